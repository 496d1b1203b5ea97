"""The shape of both laws, and a sample variance that never settles."""

from dataclasses import dataclass

import numpy as np

from irlib.caching import cached_property
from irlib.lessons import large_figure
from irlib.model.laws import ExponentiatedInverseRayleigh, InverseRayleigh
from irlib.numerics.arrays import Array, quietly
from irlib.plots import style
from irlib.plots.reliability import MODEL_LOOKS
from irlib.plots.style import Figure
from irlib.text import number

CURVES = {"density": "Density", "reliability": "Still working, R(t)", "hazard": "Failure rate"}
RUNS = 5
FIRST = 5
"""The fewest lives whose variance is drawn."""
HAZARD_PEAK = 1.069523
"""In units of the scale."""


@dataclass(frozen=True)
class Distribution:
    theta: float
    shape: float
    n: int
    seed: int

    @cached_property
    def laws(self) -> dict[str, InverseRayleigh | ExponentiatedInverseRayleigh]:
        plain = InverseRayleigh(theta=self.theta)
        return {
            "ir": plain,
            "eir": ExponentiatedInverseRayleigh(shape=self.shape, scale=plain.scale),
        }

    @cached_property
    def sizes(self) -> Array:
        return np.unique(np.geomspace(FIRST, self.n, 120).round())

    @cached_property
    @quietly()
    def variances(self) -> dict[str, Array]:
        """For each law, the variance of the first so many lives, in each of a few runs."""
        k, found = self.sizes, {}
        for name, law in self.laws.items():
            lives = law.sample((self.n, RUNS), rng=np.random.default_rng(self.seed)).T
            lives = lives - lives[:, :1]  # about a value inside the sample, no digits cancel
            total, squares = (x.cumsum(axis=1)[:, k.astype(int) - 1] for x in (lives, lives**2))
            found[name] = (squares - total**2 / k) / (k - 1)
        return found

    @cached_property
    def true_variance(self) -> float:
        """That of the exponentiated law."""
        law = self.laws["eir"]
        return law.moment(2) - law.moment(1) ** 2 if self.shape > 1 else np.inf

    def sentence(self, curve: str) -> str:
        plain, other = (
            f"{number(runs[:, -1].min(), 3)} to {number(runs[:, -1].max(), 3)}"
            for runs in self.variances.values()
        )
        samples = f"{RUNS} inverse Rayleigh samples of {self.n:,} give variances from {plain}."
        if curve == "hazard":
            peak = number(HAZARD_PEAK * self.laws["ir"].scale, 3)
            return (
                f"The failure rate peaks at t = {peak} and then falls for ever: the older a "
                f"survivor, the safer it is. So a few units last enormously long, and {samples}"
            )
        truth = "is still infinite" + (", as is the mean" if self.shape <= 0.5 else "")
        if self.shape > 1:
            truth = f"is finite, {number(self.true_variance, 3)}"
        return (
            f"Because the true variance is infinite: {samples} With the shape "
            f"{number(self.shape)} it {truth}, and the samples give {other}."
        )

    def curves(self, curve: str) -> Figure:
        scale = self.laws["ir"].scale  # the axis holds still for a while, so that θ is seen to act
        t = np.linspace(0, 6 if 0.3 <= scale <= 2 else 5 * scale, 300)
        traces = [
            style.line(t, getattr(law, curve)(t), self._name(name), *MODEL_LOOKS[name], width=3.5)
            for name, law in self.laws.items()
        ]
        y = style.shares(CURVES[curve]) if curve == "reliability" else style.axis(CURVES[curve])
        return large_figure(
            traces, title="The two laws", x=style.axis("Time"), y=y | {"rangemode": "tozero"}
        )

    def running_variance(self) -> Figure:
        traces = []
        for name, runs in self.variances.items():
            x, y = (
                np.tile(np.append(self.sizes, np.nan), RUNS),
                np.pad(runs, ((0, 0), (0, 1)), constant_values=np.nan),
            )
            traces.append(style.line(x, y.ravel(), self._name(name), *MODEL_LOOKS[name], width=2))
        if np.isfinite(self.true_variance):
            level = [self.true_variance] * 2
            traces.append(
                style.line([FIRST, self.n], level, "Its true variance", style.DATA, "dot")
            )
        x_axis = style.axis("Lives so far", (FIRST, self.n), log=True)
        y_axis = style.axis(
            "Sample variance", style.around(np.array([*self.variances.values()]), 1.5), log=True
        )
        return large_figure(traces, title=f"{RUNS} runs of each", x=x_axis, y=y_axis)

    def _name(self, law: str) -> str:
        return "Inverse Rayleigh" if law == "ir" else f"Exponentiated, shape {number(self.shape)}"
