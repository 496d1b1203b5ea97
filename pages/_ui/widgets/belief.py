"""An inverse gamma prior in a teacher's terms: what it guesses, and how firmly."""

from collections.abc import Callable

import streamlit as st

from irlib.model.priors import InverseGamma
from irlib.text import exactly, number
from pages._ui.state import settings
from pages._ui.widgets import controls

GUESSES = (0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 4, 5, 7, 10)
WEIGHTS = (0.5, 1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 300)


def sliders(name: str, prior: InverseGamma) -> None:
    """Each leaves the other as it is. They set the shape and scale, which are what links hold."""

    def keep(guess: float, weight: float) -> None:
        settings.write(f"{name}.shape", exactly(weight))
        settings.write(f"{name}.scale", exactly(controls.rounded(guess * weight, 12)))

    guess, weight = prior.scale / prior.shape, prior.shape
    _slider(f"{name}/guess", "The prior's guess of θ", GUESSES, guess, lambda g: keep(g, weight))
    _slider(f"{name}/weight", "Its weight, in failures", WEIGHTS, weight, lambda w: keep(guess, w))


def _slider(
    key: str, label: str, usual: tuple[float, ...], value: float, keep: Callable[[float], None]
) -> None:
    shown = {number(stop): stop for stop in sorted({*usual, value})}
    settings.bind(
        st.select_slider,
        key,
        number(value),
        lambda new: keep(shown[new]),
        label=label,
        options=list(shown),
    )
