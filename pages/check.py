"""Does the model fit, and if not, which one does?"""

import streamlit as st

import irlib
from irlib import tables
from irlib.analyses.life import figures as reliability
from irlib.analyses.life.analysis import Analysis
from irlib.inference.registry import RAYLEIGH
from pages._ui import navigation, show
from pages._ui.panels import advice, method, sources
from pages._ui.state import settings
from pages._ui.widgets import controls

navigation.enter()
sample = sources.choose()

with st.sidebar:
    st.subheader("Question", anchor=False)
    t0 = sources.mission_time(sample)
    check = irlib.check(sample.data, model=method.model(sample, "Model to test"))
    laws = {c.name: c.law for c in check.candidates if c.law}
    titles = {c.name: c.model.short_title for c in check.candidates if c.law}
    rival = controls.choice("rival", "Also answer from", {"none": "No other model"} | titles)
    own = check.model if check.model in laws else ""
    plotted = controls.choice("plotted", "Probability plot for", titles, own) if laws else ""
    level = controls.level()

analysis = Analysis(check.fit, t0, level=level)
show.headline(sample.caption, check.title, analysis.in_brief)
with st.container(key="verdict", horizontal=True, vertical_alignment="center"):
    with st.container(width="stretch"):
        show.verdict(check)
    if check.alternative and st.button("Estimate with that model", type="primary"):
        settings.write("model", check.alternative.name)
        st.switch_page(navigation.script("estimate"))
if check.model != RAYLEIGH.name:
    st.caption(check.of(RAYLEIGH.name).headline)
if rival in laws:
    st.info(f"{check.of(rival).headline} {check.of(rival).answer(t0, level)}")
show.cautions(sample.data.cautions)
show.sidebar_hint("your own data and the time of interest")

left, right = st.columns(2, gap="medium")
if plotted:
    with left:
        show.chart(
            "probability", reliability.probability_plot, sample.data, laws[plotted], plotted, level
        )
with right:
    show.chart("rivals", reliability.rivals, check, t0)

st.subheader("The models, best first", anchor=False)
st.caption(
    "A lower AIC is a better fit: a gap under 2 means little, and one over 10 is decisive. "
    "B10 is the time by which 10% have failed. Confidence intervals are in brackets."
)
show.table(
    "models",
    tables.rivals(check, t0, level),
    lambda: (
        check.summary(t0=t0, level=level)
        .reset_index()
        .assign(data=sample.origin.title, time_column=sample.data.label, t0=t0, level=level)
    ),
)
show.notes(check.notes(t0=t0, level=level))
if own:
    advice.report(analysis, sample.origin)
show.formulas(
    (
        "Exact times get the Anderson-Darling test, with its null law simulated:",
        r"A^2 = -n - \frac1n \sum_i (2i-1) \left[\ln F(t_{(i)}) + \ln R(t_{(n+1-i)})\right]",
    ),
    (
        "Other data get Neyman's smooth test, against the law with two waves in it:",
        r"f(t)\, e^{c_1 b_1(F(t)) + c_2 b_2(F(t))}, \qquad "
        r"2\,(\ell_{\hat c} - \ell_0) \approx \chi^2_2",
    ),
    ("Models with k parameters are ranked by:", r"\mathrm{AIC} = 2k - 2\ell"),
)
show.link_note(sample.private)
