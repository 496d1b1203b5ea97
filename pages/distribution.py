"""The two laws, and what their long tail does to a sample variance."""

import streamlit as st

from irlib.lessons.distribution import CURVES, SHAPES, Distribution
from irlib.lessons.sweep import stops
from pages._ui import navigation, show, stage
from pages._ui.state import settings
from pages._ui.widgets import controls

TRIES = {
    "Old units get safer": {"law.curve": "hazard"},
    "Even the mean runs away": {"law.shape": "0.4"},
    "Finite, but still unsettled": {"law.n": "100000", "law.shape": "1.1"},
}

navigation.enter()
scene, dials = stage.begin("Why does the sample variance never settle?")
with dials:
    theta = controls.theta("law.theta", "Parameter θ")
    curve = controls.choice("law.curve", "Curve", CURVES, buttons=True)
    st.caption("Each run is divided by its own median, so one that settles lies flat at 1.")
show.presets("law.", TRIES)
with settings.drawer("More settings"):
    note = "Shape 1 is the inverse Rayleigh law. A larger shape thins the tail of long lives."
    shape = controls.number("law.shape", "Exact shape", 3, (0.2, 10), limits=(0.1, 1000), help=note)
    n = controls.count("law.n", "Lives in each run", 10_000, (10, 100_000))
    seed = controls.seed("law.seed")

with scene:
    lesson = Distribution(theta, n, seed, curve)
    stage.play(
        "law.shape",
        "Shape α",
        shape,
        stage.shared(Distribution.sweep, lesson, stops(SHAPES, shape)),
    )

show.formulas(
    (
        "The inverse Rayleigh tail falls only as 1/t², too slowly for a variance:",
        r"R(t) = 1 - e^{-1/(\theta t^2)} \approx \frac{1}{\theta t^2}",
    ),
    (
        "The exponentiated law, here with σ² = 1/θ, has moments of order r < 2α:",
        r"R(t) = \left(1 - e^{-(\sigma/t)^2}\right)^\alpha \approx (\sigma/t)^{2\alpha}",
    ),
)
show.link_note()
