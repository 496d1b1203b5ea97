"""A loss, its expectation over the posterior, and the estimate at the bottom of that curve."""

from dataclasses import dataclass, replace

import numpy as np

from irlib.caching import cached_property
from irlib.inference.estimates import Attempts
from irlib.inference.fit import Fit
from irlib.inference.rayleigh.likelihood import likelihood_of
from irlib.inference.rayleigh.posterior import update
from irlib.lessons import large_figure
from irlib.model.losses import Absolute, Asymmetric, Entropy, Loss
from irlib.model.quantities import OfRate
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.special import log_sum
from irlib.plots import style
from irlib.plots.posteriors import DensityAxis, ceiling
from irlib.plots.style import Figure
from irlib.text import number

TALLEST = 4
"""How many times its minimum the expected loss is followed up to."""


@dataclass(frozen=True)
class Decision:
    """One quantity of an inverse Rayleigh fit, under one loss."""

    fit: Fit
    quantity: OfRate
    loss: Loss

    @cached_property
    def median(self) -> float:
        return self.fit.bayes(self.quantity, Absolute())

    @cached_property
    def best(self) -> float | None:
        return Attempts()(self.fit.bayes, self.quantity, self.loss)

    @cached_property
    def density_axis(self) -> DensityAxis:
        most = 1 if self.quantity.bounded else np.inf
        return DensityAxis.around(self.fit.marginal(self.quantity), [self.best], most=most)

    @property
    def sentence(self) -> str:
        label, attempt = self.quantity.label, Attempts()
        best = attempt(self.fit.bayes, self.quantity, self.loss)
        if best is None:
            return f"Under this loss nothing is best for {label}. {attempt.reasons[0]}"
        with quietly():
            over, under = (self.loss(np.float64(self.median * k), self.median) for k in (1.2, 0.8))
            ratio = over / under
        cost = "Errors either way cost the same"
        if abs(ratio - 1) > 0.01:
            worse, better = ("high", "low") if ratio > 1 else ("low", "high")
            times = max(ratio, 1 / max(ratio, 1e-300))
            much = f"{number(times, 3)} times as much as" if times < 1e6 else "vastly more than"
            cost = f"Guessing 20% too {worse} costs {much} 20% too {better}"
        gap = best - self.median
        side = "at" if abs(gap) <= 1e-4 * best else "above" if gap > 0 else "below"
        return (
            f"{cost}. The best estimate of {label} is **{number(best)}**, {side} the "
            f"posterior median {number(self.median)}."
        )

    @quietly()
    def log_expected_loss(self, d: Array) -> Array:
        grid = update(likelihood_of(self.fit.data), self.fit.prior).grid.refined()
        g = np.exp(self.quantity.log(grid.nodes))
        terms = grid.log_weights[:, None] + self.loss.log(d, g[:, None])
        return log_sum(np.where(terms < np.inf, terms, -np.inf))

    @quietly()
    def cost_curve(self) -> Figure:
        d, truth = self._guesses, max(self.median, 1e-200)
        log_cost = np.nan_to_num(self.loss.log(d, truth), nan=-np.inf, neginf=-1e300)
        ends = np.sort(log_cost[[0, -1]])
        top = min(ends[1], ends[0] + np.log(8)) if ends[0] > ends[1] - 50 else ends[1]
        traces = [
            style.line(
                d, np.exp(np.minimum(log_cost - top, 3)), self.loss.label, style.ALERT, width=3.5
            ),
            style.rule(truth, 1.05, "Suppose this is true", style.DATA, "dash"),
        ]
        x, y = (
            self.density_axis.axis(f"Your guess of {self.quantity.label}"),
            style.heights("Cost", 1.05),
        )
        return large_figure(traces, title="What an error costs", x=x, y=y)

    @quietly()
    def expected_curve(self) -> Figure:
        colour = style.colour_of(self.fit.prior)
        g, density = self.density_axis.curve(self.fit.marginal(self.quantity))
        traces = [style.area(g, 1.6 * density / ceiling(density), "Posterior", colour, 0.25)]
        if self.best is not None:
            d = np.union1d(self._guesses, [self.best])
            logs = self.log_expected_loss(d)
            height = np.exp(np.minimum(np.nan_to_num(logs - logs.min()), 3))
            traces.append(style.line(d, height, "Expected cost", style.ALERT, width=3.5))
            traces.append(
                style.dots([self.best], [1], f"Best: {number(self.best)}", colour, size=16)
            )
        traces.append(style.rule(self.median, TALLEST, "Median", style.DATA, "dash"))
        x, y = (
            self.density_axis.axis(f"Your guess of {self.quantity.label}"),
            style.heights("Expected cost", TALLEST),
        )
        return large_figure(traces, title="Averaged over what may be true", x=x, y=y)

    def shape_curve(self, reach: float) -> Figure:
        """The best estimate at each shape up to ±`reach`; for a loss with none, the entropy's."""
        family = self.loss if isinstance(self.loss, Asymmetric) else Entropy(0)
        shapes, attempt = np.union1d(np.linspace(-reach, reach, 21), [family.a]), Attempts()
        best = np.array(
            [attempt(self.fit.bayes, self.quantity, replace(family, a=a)) for a in shapes], float
        )
        colour = style.colour_of(self.fit.prior)
        traces = [
            style.line(shapes, best, "Best estimate", colour, width=3.5),
            style.line(shapes[[0, -1]], [self.median] * 2, "Median", style.DATA, "dash"),
        ]
        if family is self.loss and self.best is not None:
            traces.append(style.dots([family.a], [self.best], "Your shape", colour, size=16))
        x, y = style.axis(f"{family.title} loss, shape a"), style.axis(self.quantity.label)
        return large_figure(traces, title="The minimum moves with the shape", x=x, y=y, height=270)

    @property
    def _guesses(self) -> Array:
        density_axis = self.density_axis
        return style.spaced(
            density_axis.low or density_axis.high / 1000,
            density_axis.high,
            log=density_axis.log,
            size=120,
        )
