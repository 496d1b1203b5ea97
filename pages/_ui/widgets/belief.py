"""An inverse gamma prior in a teacher's terms: what it guesses, and how firmly."""

from irlib.model.priors import InverseGamma
from irlib.text import exactly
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
    label = "The prior's guess of θ"
    controls.slider(f"{name}/guess", label, GUESSES, guess, lambda new: keep(new, weight), digits=4)
    label = "Its weight, in failures"
    controls.slider(
        f"{name}/weight", label, WEIGHTS, weight, lambda new: keep(guess, new), digits=4
    )
