"""What a wrong model costs: its interval narrows, about the wrong value."""

from irlib.lessons.sweep import stops
from irlib.lessons.wrong_model import COUNTS, WrongModel
from pages._ui import navigation, show, stage
from pages._ui.state import settings
from pages._ui.widgets import controls

TRIES = {
    "Too few to tell": {"wrong.n": "5"},
    "Sure and wrong": {"wrong.n": "10000"},
    "Right by luck": {"wrong.n": "1000", "wrong.spread": "0.43"},
}

navigation.enter()
scene, dials = stage.begin("Can more data mend a wrong model?")
with dials:
    note = "The standard deviation of the log of a life. The inverse Rayleigh's is always 0.64."
    spread = controls.number(
        "wrong.spread",
        "Spread of the lives",
        0.8,
        (0.2, 1.5),
        step=0.05,
        limits=(0.05, 3),
        help=note,
    )
show.presets("wrong.", TRIES)
with settings.drawer("More settings"):
    n = controls.count("wrong.n", "Exact number of lives", 100, (5, 10_000))
    seed = controls.seed("wrong.seed")

with scene:
    sweep = stage.shared(WrongModel.sweep, WrongModel(spread, seed), stops(COUNTS, n))
    stage.play("wrong.n", "Lives seen", n, sweep)

show.formulas(
    (
        "The fit's λ tends to 1/E(1/T²). For lognormal lives with the median m and the spread s, "
        "its median therefore tends to:",
        r"m\, e^{-s^2} / \sqrt{\ln 2}",
    )
)
show.link_note()
