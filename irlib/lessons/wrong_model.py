"""Lognormal lives under an inverse Rayleigh fit: more data make it narrower, and no truer.

The average over laws is not told the law, and still holds the truth.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from irlib.document import style
from irlib.document.style import Part
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.posterior import update
from irlib.inference.fits.average import AverageFit
from irlib.lessons.sweep import SIZES, Chart, Step, Sweep, holds
from irlib.model.laws import InverseRayleigh, Lognormal
from irlib.model.lifetimes import Lifetimes
from irlib.model.priors import Jeffreys
from irlib.model.quantities import Median
from irlib.numerics.arrays import Array, Real
from irlib.text import number

MEDIAN = 1000
"""The true median life, in hours."""
COUNTS = (*SIZES[3:], 1500, 2000, 3000, 5000, 10_000)
LEVEL = 0.95


@dataclass(frozen=True)
class WrongModel:
    """The `spread` is the standard deviation of the log of a life."""

    spread: float
    seed: int

    @property
    def law(self) -> Lognormal:
        return Lognormal(shape=self.spread, scale=MEDIAN)

    @property
    def limit(self) -> float:
        """The median on which the inverse Rayleigh fit closes, as its λ tends to 1/E(1/T²)."""
        return MEDIAN * np.exp(-(self.spread**2)) / np.sqrt(np.log(2))

    def lives(self, n: int) -> Array:
        """A larger sample begins with the smaller one."""
        return self.law.sample(n, rng=np.random.default_rng(self.seed))

    def sweep(self, counts: tuple[float, ...]) -> Sweep:
        lives = self.lives(int(counts[-1]))
        samples = [lives[: int(n)] for n in counts]
        wrong, right = (np.array(list(map(each, samples))) for each in (_wrong, _right))
        average = MEDIAN * np.array([_average(self.seed, int(n)) for n in counts]) ** self.spread
        t, sizes = np.linspace(0, 4 * MEDIAN, 100), np.array(counts)
        truth = style.line(t, self.law.reliability(t), "Truth", style.DATA, "dash")
        charts = {
            "intervals": Chart(
                "95% intervals for the median life",
                style.axis("Lives seen", style.around(sizes, 1.3), log=True),
                style.axis("Hours", (0, 2 * MEDIAN)),
                [style.line(style.around(sizes), [MEDIAN] * 2, "Truth", style.DATA, "dash")],
            ),
            "curves": Chart(
                "The wrong model's 95% band",
                style.axis("Hours", (0, t[-1])),
                style.shares("Still working, R(t)"),
                [truth],
            ),
        }
        steps = []
        for i, n in enumerate(counts):
            sentence = (
                f"From {n:,.0f} lognormal lives, the inverse Rayleigh's interval for the median is "
                f"{holds(wrong[i], MEDIAN)} the true {MEDIAN:,}. The lognormal's is "
                f"{holds(right[i], MEDIAN)} it. The average of four laws, not told which is true, "
                f"gives {holds(average[i], MEDIAN)} it. With endless data, the wrong model closes "
                f"on {number(self.limit, 3)}."
            )
            funnels = []
            for ends, name, colour, place in (  # side by side, or one would hide the other
                (wrong, "Inverse Rayleigh", style.ALERT, n / 1.12),
                (right, "Lognormal", style.OTHER_LAW, n * 1.12),
                (average, "Average", style.BAYES, n),
            ):
                low, high = ends[: i + 1].T
                funnels.append(_outlined(sizes[: i + 1], low, high, "", colour))
                funnels.append(style.line([place] * 2, ends[i], name, colour, width=5))
            low, high = (
                InverseRayleigh.from_rate(np.log(2) * end**2).reliability(t) for end in wrong[i]
            )
            band = _outlined(t, low, high, "Inverse Rayleigh", style.ALERT)
            steps.append(Step(n, sentence, [funnels, [band]]))
        return Sweep(charts, steps)


def _outlined(x: Real, low: Real, high: Real, name: str, colour: str) -> Part:
    """A band that can still be seen when it is very narrow."""
    outline = {"mode": "lines", "line": {"color": colour, "width": 1.5}}
    return style.band(x, low, high, name, colour) | outline


def _wrong(lives: Array) -> Array:
    """The inverse Rayleigh's interval for the median, under the Jeffreys prior."""
    likelihood = Likelihood(float(len(lives)), (lives**-2.0).sum())
    return np.array(update(likelihood, Jeffreys()).of(Median()).interval(LEVEL))


@lru_cache(maxsize=1024)
def _average(seed: int, n: int) -> tuple[Real, Real]:
    """The average's, in medians, for the spread 1. Any other spread raises the lives to a power,
    which leaves the laws' weights alone and raises the interval to that power too."""
    data = Lifetimes.from_times(WrongModel(1, seed).lives(n) / MEDIAN)
    return AverageFit(data).credible_interval(Median(), level=LEVEL)


def _right(lives: Array) -> Array:
    """The lognormal's, which is Student's interval for the mean of the logs."""
    logs, n = np.log(lives), len(lives)
    reach = special.stdtrit(n - 1, (1 + LEVEL) / 2) * logs.std(ddof=1) / np.sqrt(n)
    return np.exp(logs.mean() + np.array([-reach, reach]))
