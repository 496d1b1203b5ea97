"""How often does a strength lie above one stress, and below another?"""

import streamlit as st

import irlib
from irlib import tables
from irlib.analysis.stress_strength import ROLES
from irlib.inference.estimates import notes_of, to_frame
from irlib.plots import posteriors, stress_strength, style
from pages._ui import navigation, show
from pages._ui.panels import systems
from pages._ui.state import settings
from pages._ui.widgets import controls, pickers

navigation.enter()
chosen = systems.choose()

with st.sidebar:
    st.subheader("Method", anchor=False)
    scale = controls.known_scale("ss.scale", chosen.unit)
    loss = pickers.loss("loss")
    with settings.drawer("Priors on the shapes"):
        priors = {
            f"{role}_prior": pickers.shape_prior(f"ss.{role}.prior", ROLES[role])
            for role in chosen.samples
        }
    level = controls.level()

fitted = irlib.stress_strength(**chosen.samples, **priors, scale=scale)  # type: ignore[arg-type]
rows = fitted.estimates(loss=loss, level=level)
other = fitted.second_opinion(level) if fitted.doubted else None
free = other and settings.read("ss.answer", "model", str) == "free"
show.headline(chosen.caption, *(other if other and free else fitted.answer(rows[0], level)))
for role, check in fitted.checks.items():
    if check.verdict != "plausible":
        show.verdict(check, f"{ROLES[role]}: ")
if not fitted.doubted and all(check.verdict == "plausible" for check in fitted.checks.values()):
    st.success(
        "**The exponentiated inverse Rayleigh model is plausible for each sample.**",
        icon=":material/check_circle:",
    )
show.cautions(fitted.cautions())
if other:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Back to the model's answer" if free else "Get an answer without this model",
            type="secondary" if free else "primary",
            on_click=settings.write,
            args=("ss.answer", "model" if free else "free"),
        )
        st.caption("The charts and tables below are the exponentiated model's.", width="content")
show.sidebar_hint("the samples, the priors and the loss")

left, right = st.columns(2, gap="medium")
with left:
    show.chart("densities", stress_strength.densities, fitted)
with right:
    colour = style.colour_of(fitted.priors["strength"])
    show.chart(
        "posterior",
        posteriors.posterior,
        fitted.marginal,
        rows[0],
        level,
        colour=colour,
        bounded=True,
        truth=chosen.truth,
    )

stresses = "T the lower stress and Z the upper" if "upper" in chosen.samples else "and T the stress"
st.caption(
    f"X is the strength, {stresses}. Loss: {loss.label}. MLE is the maximum likelihood estimate."
)
show.table("stress-strength", tables.system(rows, level), lambda: to_frame(rows).reset_index())
show.notes(notes_of(rows))
st.subheader("Each sample's fit", anchor=False)
show.table("samples", tables.samples(fitted))
show.formulas(
    (
        "Each sample follows an exponentiated law, with its own shape and a common scale σ:",
        r"R(t) = \left(1 - e^{-(\sigma/t)^2}\right)^\alpha",
    ),
    (
        "With the shapes α, α₁ and α₂ of X, T and Z:",
        r"P(T<X) = \frac{\alpha_1}{\alpha+\alpha_1}, \qquad "
        r"P(T<X<Z) = \frac{\alpha\,\alpha_1}{(\alpha+\alpha_2)(\alpha+\alpha_1+\alpha_2)}",
    ),
    (f"The {loss.title} loss of an estimate d of g, and the best estimate:", loss.formula),
)
show.link_note(chosen.private)
