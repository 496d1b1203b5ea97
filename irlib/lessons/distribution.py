"""The shape of both laws, and a sample variance that never settles."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from irlib.analyses.shared.curves import MODEL_LOOKS
from irlib.caching import cached_property
from irlib.document import style
from irlib.document.style import Part
from irlib.lessons.sweep import Chart, Step, Sweep
from irlib.model.laws import ExponentiatedInverseRayleigh, InverseRayleigh
from irlib.numerics.arrays import Array, quietly
from irlib.text import number

CURVES = {"density": "Density", "reliability": "Still working, R(t)", "hazard": "Failure rate"}
SHAPES = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.3, 1.5, 2, 2.5, 3, 4, 6, 10)
RUNS = 5
FIRST = 5
"""The fewest lives whose variance is drawn."""
HAZARD_PEAK = 1.069523
"""In units of the scale."""


@dataclass(frozen=True)
class Runs:
    """The mean and variance of the first so many lives (columns), in each run (rows)."""

    sizes: Array
    means: Array
    variances: Array


@lru_cache(maxsize=256)
@quietly()
def runs(shape: float, n: int, seed: int) -> Runs:
    """Samples at the scale 1. A seed gives every shape the same luck."""
    law = ExponentiatedInverseRayleigh(shape=shape, scale=1)
    lives = law.sample((n, RUNS), rng=np.random.default_rng(seed)).T
    k = np.unique(np.linspace(max(FIRST, n / 100), n, 100).round())
    gaps = lives - lives[:, :1]  # about a value inside the sample, no digits cancel
    total, squares = (x.cumsum(axis=1)[:, k.astype(int) - 1] for x in (gaps, gaps**2))
    return Runs(k, lives[:, :1] + total / k, (squares - total**2 / k) / (k - 1))


@dataclass(frozen=True)
class Distribution:
    """The exponentiated law at each shape, beside the inverse Rayleigh law with the same scale."""

    theta: float
    n: int
    seed: int
    curve: str = "density"

    @cached_property
    def scale(self) -> float:
        return float(InverseRayleigh(theta=self.theta).scale)

    def law(self, shape: float) -> ExponentiatedInverseRayleigh:
        return ExponentiatedInverseRayleigh(shape=shape, scale=self.scale)

    def variances(self, shape: float) -> Array:
        """Of each whole run."""
        return runs(shape, self.n, self.seed).variances[:, -1] / self.theta

    def true_variance(self, shape: float) -> float:
        law = self.law(shape)
        return law.moment(2) - law.moment(1) ** 2 if shape > 1 else np.inf

    def sentence(self, shape: float) -> str:
        plain, other = (
            f"{number(found.min(), 3)} to {number(found.max(), 3)}"
            for found in map(self.variances, (1, shape))
        )
        if self.curve == "hazard":
            return (
                f"The inverse Rayleigh failure rate peaks at t = "
                f"{number(HAZARD_PEAK * self.scale, 3)} and then falls for ever: the older a "
                f"survivor, the safer it is. With the shape {number(shape)}, the failure rate at "
                f"a great age is **{number(shape)}** times the inverse Rayleigh's."
            )
        truth = "**infinite too**" + (", as is the mean" if shape <= 0.5 else "")
        if shape > 1:
            truth = f"**finite**, {number(self.true_variance(shape), 3)}"
        return (
            f"The inverse Rayleigh's true variance is infinite: {RUNS} samples of {self.n:,} give "
            f"{plain}. With the shape {number(shape)} it is {truth}, and the samples give {other}."
        )

    def sweep(self, shapes: tuple[float, ...]) -> Sweep:
        variance, mean, curve = self._traces(1, "Inverse Rayleigh", "ir")
        lives = style.axis("Lives so far", (0, self.n))
        relative = style.axis("Ratio to the run's median", (0, 3))
        height = style.shares(CURVES[self.curve])
        if self.curve != "reliability":
            # Room for the largest shapes would flatten the inverse Rayleigh's curve.
            tallest = getattr(self.law(4), self.curve)(self._times).max()
            height = style.axis(CURVES[self.curve], (0, 1.05 * tallest))
        charts = {
            "variance": Chart(f"Sample variance, in {RUNS} runs", lives, relative, variance),
            "mean": Chart("Sample mean, in the same runs", lives, relative, mean),
            "laws": Chart("The two laws", style.axis("Time", (0, self._times[-1])), height, curve),
        }
        order = 1 if self.curve == "density" else -1  # a curve that was asked for comes first
        steps = [
            Step(a, self.sentence(a), self._traces(a, f"Shape {number(a)}", "eir")[::order])
            for a in shapes
        ]
        return Sweep(dict(list(charts.items())[::order]), steps)

    @cached_property
    def _times(self) -> Array:
        """The axis holds still over the slider for θ, so that θ is seen to act."""
        end = 8 if 0.1 <= self.theta <= 10 else 6 * self.scale
        return end * np.linspace(0, 1, 120) ** 2

    def _traces(self, shape: float, name: str, model: str) -> list[list[Part]]:
        """Each run is divided by its own median, so that one axis shows jumps of any size."""
        found, colour = runs(shape, self.n, self.seed), MODEL_LOOKS[model][0]
        x, traces = np.tile(np.append(found.sizes, np.nan), RUNS), []
        for values in (found.variances, found.means):
            y = np.minimum(values / np.median(values, axis=1, keepdims=True), 100)
            y = np.column_stack([y, np.full(RUNS, np.nan)]).ravel()
            traces.append([style.line(x, y, name, colour, width=1.3 if model == "ir" else 2.5)])
        y = getattr(self.law(shape), self.curve)(self._times)
        return [*traces, [style.line(self._times, y, name, *MODEL_LOOKS[model], width=3.5)]]
