"""Which group lives longer, and by how much?"""

import streamlit as st

from irlib import tables
from irlib.analyses.groups import GroupsAnalysis
from irlib.analyses.groups import figures as plots
from irlib.inference.registry import AUTO
from irlib.report.groups import report
from pages._ui import navigation, show
from pages._ui.panels import advice, groups, method, sources
from pages._ui.state import settings
from pages._ui.widgets import controls, pickers

VIEWS = {"table": "Groups and tests", "probability": "Probability plot", "next": "The next batch"}

navigation.enter()
samples, pooled = groups.choose()

with st.sidebar:
    st.subheader("Question", anchor=False)
    question = st.container()
    t0 = sources.mission_time(pooled)
    st.subheader("Method", anchor=False)
    options = method.options(pooled, with_scale=False)
    loss = pickers.loss("loss")
    with settings.drawer("Age and level"):
        age, level = method.age(pooled), controls.level()
    with question:
        first = next((name for name, data in samples.items() if data.failures), "")
        baseline = controls.choice("baseline", "Measure against", {n: n for n in samples}, first)

comparison = groups.compared(samples, baseline, options)
analysis = GroupsAnalysis(comparison, t0, loss, level, age)
standing = analysis.standing

show.headline(f"{pooled.caption} · {len(samples)} groups", *analysis.lead)
with advice.box(analysis.source, trusted=analysis.trusted):
    if standing is not analysis and not standing.rejected:
        advice.switch("Use the model that fits", AUTO, "primary")
show.cautions([*method.cautions(pooled, comparison.setup), *analysis.cautions])
show.sidebar_hint("your own data, the baseline and the model")
left, right = st.columns([6, 5], gap="medium")
with left:
    show.chart("curves", plots.curves, analysis)
with right:
    show.chart("forest", plots.forest, analysis)

view, tab = show.tabs("groups.view", VIEWS)
with tab:
    if view == "table":
        st.caption(analysis.settings)
        st.dataframe(tables.groups(analysis), hide_index=True, alt="A row for each group")
        show.csv("group-estimates", lambda: tables.groups_in_full(analysis, pooled.origin.title))
        show.notes([*analysis.notes, *(() if pooled.private else comparison.setup.data.notes)])
        show.table("group-tests", tables.group_tests(analysis))
        if analysis.rejected:
            show.rejection(analysis.rejection)
            with st.expander("The rejected model's figures"):
                st.dataframe(tables.groups(analysis, rejected=True), hide_index=True)
    elif view == "probability":
        show.chart("probability", plots.probability_plot, analysis)
        st.caption("If the model fits, each group follows its line. Like shapes run parallel.")
    else:
        if analysis.rejected:
            show.rejection(analysis.rejection)
        st.markdown(analysis.fitted_prior)
        if prior := comparison.empirical_prior:
            show.chart("shrinkage", plots.shrinkage, analysis)
            groups.carry(prior)

origin = method.origin(pooled, comparison.setup)
advice.download_report("groups-report.html", lambda: report(analysis, origin))
show.formulas(
    (f"The {standing.comparison.setup.spec.title} law:", standing.comparison.setup.spec.formula),
    (
        "With one shape, every life of a group is the same multiple of the baseline's:",
        r"T_g = \text{scale}_g \times Z(\text{shape}), \qquad "
        r"\text{ratio} = \text{scale}_g / \text{scale}_0",
    ),
    (
        "For exact inverse Rayleigh times, the prior fitted to the groups maximises:",
        r"\prod_g \frac{b^a\, \Gamma(a + n_g)}{\Gamma(a)\, (b + S_g)^{a + n_g}}",
    ),
)
show.link_note(pooled.private)
