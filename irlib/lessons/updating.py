"""From prior to posterior, one failure at a time, and how often the interval is right."""

from dataclasses import dataclass

import numpy as np

from irlib.caching import cached_property
from irlib.inference.rayleigh.likelihood import Likelihood
from irlib.inference.rayleigh.posterior import update
from irlib.lessons import large_figure
from irlib.model.marginal import Marginal
from irlib.model.priors import Double, Prior
from irlib.model.quantities import Theta
from irlib.numerics.arrays import Array, Mask, Real
from irlib.plots import style
from irlib.plots.posteriors import DensityAxis
from irlib.plots.style import Figure, Part
from irlib.text import number, plural

REPEATS = 100
LEVEL = 0.95


@dataclass(frozen=True)
class Updating:
    theta: float
    prior: Prior
    n: int
    seed: int

    @cached_property
    def sums(self) -> Array:
        """S = Σ 1/t² after each failure (rows) of each repeat of the test (columns)."""
        draws = np.random.default_rng(self.seed).standard_exponential((self.n, REPEATS))
        return self.theta * np.vstack([np.zeros(REPEATS), draws.cumsum(axis=0)])

    def after(self, failures: int) -> Marginal:
        """The posterior of θ in the first test."""
        return _marginal(self.prior, failures, self.sums[failures, 0])

    @cached_property
    def intervals(self) -> tuple[Array, Array]:
        return _marginal(self.prior, self.n, self.sums[-1]).interval(LEVEL)

    @cached_property
    def covered(self) -> Mask:
        low, high = self.intervals
        return (low <= self.theta) & (self.theta <= high)

    @property
    def sentence(self) -> str:
        a0, b0 = self.prior.kernel
        start = "The Jeffreys prior has no opinion."
        if _proper(self.prior):
            guess = number(self.after(0).quantile(0.5), 3)
            start = f"The prior says θ is near {guess}, with the weight of {number(a0)} failures."
        if isinstance(self.prior, Double) and b0:
            product = f"an inverse gamma with shape {number(a0)} and scale {number(b0)}"
            start = f"The two priors multiply out to {product}. {start}"
        low, high = (number(ends[0], 3) for ends in self.intervals)
        return (
            f"{start} After {plural(self.n, 'failure')} the 95% interval is {low} to {high}, which "
            f"{'holds' if self.covered[0] else 'misses'} the true {number(self.theta)}. In "
            f"{REPEATS} repeats of the test, **{self.covered.sum()}** intervals hold it."
        )

    def animation(self) -> Figure:
        """It opens on the last failure; Play starts again from the prior."""
        first = 0 if _proper(self.prior) else 1
        counts = (
            np.unique([*range(first, min(self.n, 6)), *np.geomspace(1, self.n, 16).round()])
            .astype(int)
            .tolist()
        )
        factors = vars(self.prior).values() if isinstance(self.prior, Double) else ()
        priors = [(p, _marginal(p, 0, 0.0)) for p in (*factors, self.prior) if _proper(p)]
        ends = [
            self.theta,
            *self.after(self.n).interval(0.998),
            *self.after(counts[0]).interval(0.8),
        ]
        low, high = np.clip([min(ends), max(ends)], self.theta / 1e6, self.theta * 1e6)
        density_axis = DensityAxis(low / 1.5, high * 1.5, log=True)
        colour, curves = (
            style.colour_of(self.prior),
            [density_axis.curve(self.after(k)) for k in counts],
        )
        top = 1.08 * max(y.max() for _, y in curves) or 1.0
        fill = {"fill": "tozeroy", "fillcolor": style.faint(colour)}
        traces = [style.line(*curves[-1], f"After {self.n:,}", colour, width=3.5, **fill)]
        for prior, marginal in priors:
            name = "Prior" if prior is self.prior else prior.title
            traces.append(
                style.line(*density_axis.curve(marginal), name, style.colour_of(prior), "dot")
            )
        traces.append(style.rule(self.theta, top, "True θ", style.DATA, "dash"))
        x, y = density_axis.axis("θ"), style.heights("Density", top)
        figure = large_figure(traces, title="One failure at a time", x=x, y=y, updatemenus=[_PLAY])
        figure.frames = [
            {"name": str(k), "traces": [0], "data": [{"x": x, "y": y, "name": f"After {k:,}"}]}
            for k, (x, y) in zip(counts, curves, strict=True)
        ]
        return figure

    def repeats(self) -> Figure:
        low, high = np.clip(self.intervals, 1e-200, 1e200)
        tests, traces = np.arange(1, REPEATS + 1), []
        for rows, name, colour in (
            (self.covered, "hold", style.faint(style.colour_of(self.prior), 0.55)),
            (~self.covered, "miss", style.ALERT),
        ):
            x, y = style.segments(tests[rows], tests[rows]), style.segments(low[rows], high[rows])
            width = 2 if name == "hold" else 3.5
            traces.append(style.line(x, y, f"{rows.sum()} {name} it", colour, width=width))
        traces.append(style.line([0, REPEATS + 1], [self.theta] * 2, "True θ", style.DATA, "dash"))
        y_axis = style.axis("95% interval for θ", style.around([*low, *high, self.theta]), log=True)
        x_axis = style.axis("Repeat of the test", (0, REPEATS + 1))
        return large_figure(traces, title=f"The same test, {REPEATS} times", x=x_axis, y=y_axis)


def _marginal(prior: Prior, failures: int, total: Real) -> Marginal:
    return update(Likelihood(float(failures), total), prior).of(Theta())


def _proper(prior: Prior) -> bool:
    return min(prior.kernel) > 0


_PLAY: Part = {
    "type": "buttons",
    "showactive": False,
    "x": 1,
    "y": 1,
    "bgcolor": "#DCE6F2",
    "font": {"color": "#1C2430", "size": 15},
    "buttons": [
        {
            "label": "▶ Play",
            "method": "animate",
            "args": [
                None,
                {"frame": {"duration": 550}, "transition": {"duration": 0}, "mode": "immediate"},
            ],
        }
    ],
}
