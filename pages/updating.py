"""From prior to posterior, and how often the interval holds the truth."""

import streamlit as st

from irlib.lessons.updating import Updating
from irlib.model.priors import InverseGamma
from pages._ui import navigation, show
from pages._ui.widgets import controls, pickers

WRONG = {"update.prior.shape": "10", "update.prior.scale": "40"}
TRIES = {
    "Sure and wrong": WRONG | {"update.n": "10"},
    "Outvoted at last": WRONG | {"update.n": "3000"},
    "Two priors make a third": {"update.prior.times": "levy", "update.n": "5"},
}

navigation.enter()
answer, inputs = show.lesson("How many failures outvote a wrong prior?")
with inputs:
    n = controls.count("update.n", "Failures seen", 30, (1, 5000))
    theta = controls.theta("update.theta")
    prior = pickers.prior("update.prior", default=InverseGamma(shape=3, scale=9))
    seed = controls.seed("update.seed")
show.presets("update.", TRIES)

lesson = Updating(theta, prior, n, seed)
answer.markdown(lesson.sentence)
left, right = st.columns(2, gap="medium")
with left:
    show.chart("updating", lesson.animation)
with right:
    show.chart("repeats", lesson.repeats)

show.formulas(
    (
        "Each failure adds 1 to the shape and 1/t² to the scale:",
        r"\theta \mid t \sim \text{InverseGamma}\left(a_0 + n,\; b_0 + \sum 1/t_i^2\right)",
    ),
    (
        "The product of two such densities in θ is a third:",
        r"a_0 = a_1 + a_2 + 1, \qquad b_0 = b_1 + b_2",
    ),
)
show.link_note()
