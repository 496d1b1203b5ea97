"""The same lives, with the test stopped ever earlier, and the error of dropping survivors."""

from dataclasses import dataclass

import numpy as np

from irlib.analyses.shared.densities import DensityAxis
from irlib.caching import cached_property
from irlib.document import style
from irlib.document.style import Part
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.posterior import update
from irlib.lessons.sweep import PEAK, Chart, Step, Sweep, holds, peaked, peaks
from irlib.model.laws import InverseRayleigh
from irlib.model.marginal import Marginal
from irlib.model.priors import Jeffreys
from irlib.model.quantities import Median
from irlib.numerics.arrays import Array
from irlib.text import number

MEDIAN = 1000
"""The true median life, in hours."""
TIMES = (500, 550, 600, 650, 700, 800, 900, 1000, 1200, 1500, 2000, 2500, 3000, 4000, 5000)
MOST_DRAWN = 50
_AXIS = DensityAxis(0.3 * MEDIAN, 1.7 * MEDIAN, log=False)


@dataclass(frozen=True)
class Censoring:
    n: int
    seed: int

    @cached_property
    def lives(self) -> Array:
        law = InverseRayleigh.from_rate(np.log(2) * MEDIAN**2)
        return np.sort(law.sample(self.n, rng=np.random.default_rng(self.seed)))

    def posteriors(self, stop: float) -> list[Marginal]:
        """Of the median life, with the survivors and without. With no failure there is none."""
        failed = self.lives[self.lives <= stop]
        power, total = float(len(failed)), (failed**-2.0).sum()
        survivors = {"gaps": np.array([stop**-2.0]), "gap_counts": np.array([self.n - power])}
        both = Likelihood(power, total, 0.0, **survivors), Likelihood(power, total)
        return [update(each, Jeffreys()).of(Median()) for each in both if power]

    def sweep(self, times: tuple[float, ...]) -> Sweep:
        drawn = min(self.n, MOST_DRAWN)
        charts = {
            "medians": Chart(
                "The posterior of the median life",
                _AXIS.axis("Median life, in hours"),
                peaks(),
                [style.rule(MEDIAN, PEAK, "Truth", style.DATA, "dash")],
            ),
            "lives": Chart(
                "The lives" if drawn == self.n else f"{drawn} of the lives, evenly picked",
                style.axis("Hours", (0, 1.04 * times[-1])),
                style.heights("Units, shortest first", drawn + 1),
            ),
        }
        return Sweep(charts, list(map(self._step, times)))

    def _step(self, stop: float) -> Step:
        failures, found = (self.lives <= stop).sum(), self.posteriors(stop)
        start = f"By {number(stop, 6)} hours, {failures:,} of {self.n:,} have failed."
        sentence = f"{start} Without a failure, the data give the median life no upper bound."
        curves = [(np.empty(0), np.empty(0))] * 2
        if found:
            kept, dropped = (holds(each.interval(0.95), MEDIAN) for each in found)
            other = f"Dropping them gives {dropped} it."
            if failures == self.n:
                other = "There are none left to drop."
            sentence = (
                f"{start} Counting the survivors, the median life's 95% interval is {kept} the "
                f"true {MEDIAN:,}. {other}"
            )
            curves = list(map(_AXIS.curve, found))
        densities = [
            peaked(*curves[0], "Survivors counted", style.BAYES),
            peaked(*curves[1], "Dropped", style.ALERT, "dash"),
        ]
        return Step(stop, sentence, [densities, self._bars(stop)])

    def _bars(self, stop: float) -> list[Part]:
        drawn = min(self.n, MOST_DRAWN)
        lives = self.lives[((np.arange(drawn) + 0.5) * self.n / drawn).astype(int)]
        seen, units = np.minimum(lives, stop), np.arange(1, drawn + 1)
        bars = [
            style.line(style.segments(0, seen[k]), style.segments(units[k], units[k]), name, colour)
            for k, name, colour in (
                (lives <= stop, "Failed", style.DATA),
                (lives > stop, "Still running", style.BAYES),
            )
        ]
        return [*bars, style.rule(stop, drawn + 1, "Stop", style.MLE, "dash")]
