"""Does the model fit, and if not, which one does?"""

import streamlit as st

import irlib
from irlib import tables
from irlib.analysis.check import MODELS
from irlib.analysis.lifetime import Analysis, rival_answer
from irlib.plots import reliability
from irlib.text import sentence_case
from pages._ui import navigation, show
from pages._ui.panels import advice, sources
from pages._ui.state import settings
from pages._ui.widgets import controls

navigation.enter()
sample = sources.choose()

with st.sidebar:
    st.subheader("Question", anchor=False)
    t0 = sources.mission_time(sample)
    model = controls.model("Model to test")
    check = irlib.check(sample.data, model=model)
    laws = {c.name: c.law for c in check.candidates if c.law}
    titles = {name: sentence_case(MODELS[name]) for name in laws}
    best = check.alternative or check.model
    rival = (
        controls.choice("rival", "Answer from", titles, best if best in laws else "")
        if laws
        else ""
    )
    plotted = (
        controls.choice(
            "plotted", "Probability plot for", titles, check.model if check.model in laws else ""
        )
        if laws
        else ""
    )
    level = controls.level()

verdicts = {
    "plausible": "The model is plausible",
    "rejected": "The model does not fit",
    "undecided": "The data cannot tell",
}
answer = rival_answer(check, rival, t0, level) if rival else "No model can be fitted to these data."
show.headline(sample.caption, verdicts[check.verdict], f"**{answer}**")
with st.container(key="verdict", horizontal=True, vertical_alignment="center"):
    with st.container(width="stretch"):
        show.verdict(check)
    if check.alternative in ("ir", "eir") and st.button("Estimate with that model", type="primary"):
        settings.write("model", check.alternative or "ir")
        st.switch_page(navigation.script("estimate"))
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
    lambda: check.summary(t0=t0, level=level).reset_index(),
)
show.cautions(check.notes(t0=t0, level=level))
if model in laws:
    advice.report(Analysis(irlib.fit(sample.data, model=model), t0, level=level), sample.origin)
show.formulas(
    (
        "Exact times get the Anderson-Darling test, with its null law simulated:",
        r"A^2 = -n - \frac1n \sum_i (2i-1) \left[\ln F(t_{(i)}) + \ln R(t_{(n+1-i)})\right]",
    ),
    (
        "Other data get a likelihood-ratio test of the power 2, within the wider law:",
        r"F(t) = e^{-(\sigma/t)^\beta}, \qquad 2\,(\ell_{\hat\beta} - \ell_2) \approx \chi^2_1",
    ),
    ("Models with k parameters are ranked by:", r"\mathrm{AIC} = 2k - 2\ell"),
)
show.link_note(sample.private)
