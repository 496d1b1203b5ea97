"""From prior to posterior, and how often the interval holds the truth."""

from irlib.lessons.sweep import stops
from irlib.lessons.updating import FAILURES, Updating
from irlib.model.priors import InverseGamma
from pages._ui import navigation, show, stage
from pages._ui.state import settings
from pages._ui.widgets import belief, controls, pickers

WRONG = {"update.prior.shape": "10", "update.prior.scale": "40"}
TRIES = {
    "Sure and wrong": WRONG | {"update.n": "10"},
    "Outvoted at last": WRONG | {"update.n": "3000"},
    "Two priors make a third": {"update.prior.times": "levy", "update.n": "5"},
}

navigation.enter()
scene, dials = stage.begin("How many failures outvote a wrong prior?")
show.presets("update.", TRIES)
with settings.drawer("More settings"):
    prior = pickers.prior("update.prior", default=InverseGamma(shape=3, scale=9))
    n = controls.count("update.n", "Exact number of failures", 30, (1, 5000))
    theta = controls.theta("update.theta")
    seed = controls.seed("update.seed")
if isinstance(prior, InverseGamma):
    with dials:
        belief.sliders("update.prior", prior)

with scene:
    lesson = Updating(theta, prior, seed)
    stage.play(
        "update.n", "Failures seen", n, stage.shared(Updating.sweep, lesson, stops(FAILURES, n))
    )

show.formulas(
    (
        "Each failure adds 1 to the shape and 1/t² to the scale:",
        r"\theta \mid t \sim \text{InverseGamma}\left(a_0 + n,\; b_0 + \sum 1/t_i^2\right)",
    ),
    ("So the prior weighs as much as a₀ failures, and its guess is their MLE:", r"b_0 / a_0"),
    (
        "The product of two such densities in θ is a third:",
        r"a_0 = a_1 + a_2 + 1, \qquad b_0 = b_1 + b_2",
    ),
)
show.link_note()
