"""How often does a strength lie above one stress, and below another?"""

import streamlit as st

from irlib import tables
from irlib.analyses.stress_strength import SystemAnalysis
from irlib.analyses.stress_strength import figures as stress_strength
from irlib.analyses.stress_strength.words import symbols
from irlib.inference.estimates import to_frame
from irlib.inference.registry import AUTO, EXPONENTIATED, MODELS
from irlib.report.stress_strength import report
from pages._ui import navigation, show
from pages._ui.panels import advice, systems
from pages._ui.state import settings
from pages._ui.widgets import controls, pickers

navigation.enter()
chosen = systems.choose()

with st.sidebar:
    st.subheader("Method", anchor=False)
    system = systems.fit(chosen)
    loss, level = pickers.loss("loss"), controls.level()

count = settings.read("ss.answer", "model", str) == "free"
analysis = SystemAnalysis(system, loss, level, count)
show.headline(chosen.caption, analysis.headline, analysis.uncertainty)
with advice.box(analysis.source, trusted=analysis.trusted):
    if count and analysis.is_counted and not system.standing.rejected:
        st.button("Back to the model's answer", on_click=settings.replace, args=("ss.answer", {}))
    elif len(analysis.tabulated) > 1:
        switch = ("ss.model", AUTO)
        st.button("Use the model that fits", type="primary", on_click=settings.write, args=switch)
show.cautions(analysis.cautions)
show.sidebar_hint("the samples, the model, the priors and the loss")

if analysis.is_counted:
    show.chart("overlap", stress_strength.overlap, analysis)
else:
    left, right = st.columns(2, gap="medium")
    with left:
        show.chart("densities", stress_strength.overlap, analysis)
    with right:
        show.chart("posterior", stress_strength.posterior, analysis, chosen.truth)


def figures(each: SystemAnalysis, suffix: str) -> None:
    """One model's estimates, and its fit to each sample."""
    st.caption(f"{each.settings} {symbols('upper' in system.samples)}")
    show.table(
        f"stress-strength{suffix}",
        tables.system(each.estimates, level),
        lambda: (
            to_frame(each.estimates)
            .reset_index()
            .assign(
                model=each.system.model,
                level=level,
                loss=str(loss),
                data=" / ".join(origin.title for origin in chosen.origins.values()),
            )
        ),
    )
    show.notes(each.notes)
    st.markdown("**Each sample's fit**")
    show.table(f"samples{suffix}", tables.samples(each.system))


for each in analysis.tabulated:
    if each.rejection:
        show.rejection(each.rejection)
        with st.expander("The rejected model's figures"):
            figures(each, "")
    else:
        figures(each, "" if each is analysis else "-automatic")

advice.download_report("stress-strength-report.html", lambda: report(analysis, chosen.origins))
laws = dict.fromkeys(check.fit.spec for check in system.checks.values())
definition = (
    "With the density f and the distribution functions F, and no last factor if there is no Z:",
    r"P(T<X<Z) = \int_0^\infty f_X(t)\,F_T(t)\,\bigl(1 - F_Z(t)\bigr)\,dt",
)
if MODELS.get(system.model) is EXPONENTIATED:
    definition = (
        "With a common scale σ, and the shapes α, α₁ and α₂ of X, T and Z:",
        r"P(T<X) = \frac{\alpha_1}{\alpha+\alpha_1}, \qquad "
        r"P(T<X<Z) = \frac{\alpha\,\alpha_1}{(\alpha+\alpha_2)(\alpha+\alpha_1+\alpha_2)}",
    )
show.formulas(
    *((f"The {law.title} law:", law.formula) for law in laws),
    definition,
    (f"The {loss.title} loss of an estimate d of g, and the best estimate:", loss.formula),
)
show.link_note(chosen.private)
