"""What stopping a test early costs, and what dropping its survivors does."""

from irlib.lessons.censoring import TIMES, Censoring
from irlib.lessons.sweep import stops
from pages._ui import navigation, show, stage
from pages._ui.state import settings
from pages._ui.widgets import controls

TRIES = {
    "Stop very early": {"stop.time": "600"},
    "Wait for nearly all": {"stop.time": "5000"},
    "More units are no cure": {"stop.n": "1000"},
}

navigation.enter()
scene, dials = stage.begin("Can you leave out the units that have not failed?")
with dials:
    n = controls.count("stop.n", "Units on test", 50, (5, 1000))
show.presets("stop.", TRIES)
with settings.drawer("More settings"):
    time = controls.count("stop.time", "Exact hour of the stop", 1000, (300, 10_000))
    seed = controls.seed("stop.seed")

with scene:
    sweep = stage.shared(Censoring.sweep, Censoring(n, seed), stops(TIMES, time))
    stage.play("stop.time", "Hours until the test stops", time, sweep)

show.formulas(
    (
        "Each of r failures gives its density, and each survivor its chance of outlasting the "
        "stop at T. Dropping the survivors drops the last factor:",
        r"L = \prod_{i=1}^{r} f(t_i) \times R(T)^{\,n-r}",
    )
)
show.link_note()
