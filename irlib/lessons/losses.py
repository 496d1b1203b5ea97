"""A loss, its expectation over the posterior, and the estimate at the bottom of that curve."""

from dataclasses import dataclass, replace

import numpy as np

from irlib.analyses.shared.densities import DensityAxis, ceiling
from irlib.caching import cached_property
from irlib.document import style
from irlib.document.style import Part
from irlib.inference.cache import cached
from irlib.inference.engines.rayleigh.likelihood import likelihood_of
from irlib.inference.engines.rayleigh.posterior import update
from irlib.inference.engines.rayleigh.quantities import log_at
from irlib.inference.estimates import Attempts
from irlib.inference.fit import Fit, fit
from irlib.lessons.sweep import Chart, Step, Sweep, stops
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Absolute, Asymmetric, Entropy, Loss, Squared
from irlib.model.priors import Prior
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.quadrature import AdaptiveGrid
from irlib.numerics.special import log_sum
from irlib.text import number

TALLEST = 4
"""How many times its minimum the expected loss is followed up to."""


def shape_of(loss: Loss) -> float:
    return loss.a if isinstance(loss, Asymmetric) else 0.0


def sweep(fitted: Fit, quantity: Quantity, loss: Loss, reach: float) -> Sweep:
    """The loss at each shape up to ±`reach`. A loss that has no shape has one step."""
    shapes: tuple[float, ...] = (0,)
    if isinstance(loss, Asymmetric):
        shapes = stops((float(f"{i * reach / 10:.10g}") for i in range(-10, 11)), loss.a)
    return _sweep(fitted.data, fitted.prior, quantity, _reshaped(loss, 0), shapes)


@cached
def _sweep(
    data: Lifetimes, prior: Prior, quantity: Quantity, loss: Loss, shapes: tuple[float, ...]
) -> Sweep:
    return Decision(fit(data, prior=prior), quantity).sweep(loss, shapes)


@dataclass(frozen=True)
class Decision:
    """One quantity of an inverse Rayleigh fit, under any loss."""

    fit: Fit
    quantity: Quantity

    @cached_property
    def median(self) -> float:
        return self.fit.bayes(self.quantity, Absolute())

    def best(self, loss: Loss) -> float | None:
        if loss not in self._bests:
            self._bests[loss] = Attempts()(self.fit.bayes, self.quantity, loss)
        return self._bests[loss]

    @quietly()
    def sentence(self, loss: Loss) -> str:
        """It compares errors that the loss takes for equal in size, so costs and aim agree."""
        label, best = self.quantity.label, self.best(loss)
        if best is None:
            attempt = Attempts()
            attempt(self.fit.bayes, self.quantity, loss)
            return f"Under this loss nothing is best for {label}. {attempt.reasons[0]}"
        error, low = ("a factor of 1.2", 1 / 1.2) if isinstance(loss, Entropy) else ("20%", 0.8)
        over, under = (loss.log(np.float64(self.median * k), self.median) for k in (1.2, low))
        answer, excess = f"The best estimate of {label} is **{number(best)}**", over - under
        if not abs(excess) > 1e-9:
            return f"Missing by {error} costs the same on either side. {answer}."
        worse = "high" if excess > 0 else "low"
        times = number(np.exp(abs(excess)), 3)
        much = "a little more" if times == "1" else f"{times} times as much"
        if abs(excess) > np.log(1e6):
            much = "vastly more"
        even = self.best(_reshaped(loss, 0) if isinstance(loss, Asymmetric) else Squared())
        if even is not None and number(even) != number(best):
            side = "above" if best > even else "below"
            answer += f", **{side}** the {number(even)} that even costs would give"
        return f"Missing by {error} costs {much} on the {worse} side. {answer}."

    @quietly()
    def log_expected_loss(self, loss: Loss, d: Array) -> Array:
        g = np.exp(log_at(self.quantity, self._grid.nodes))
        terms = self._grid.log_weights[:, None] + loss.log(d, g[:, None])
        return log_sum(np.where(terms < np.inf, terms, -np.inf))

    @quietly()
    def sweep(self, loss: Loss, shapes: tuple[float, ...]) -> Sweep:
        family = [_reshaped(loss, a) for a in shapes]
        bests, marginal = list(map(self.best, family)), self.fit.marginal(self.quantity)
        axis = DensityAxis.around(marginal, bests, most=1 if self.quantity.bounded else np.inf)
        label, colour = self.quantity.label, style.colour_of(self.fit.prior)
        guess, (g, density) = axis.axis(f"Your guess of {label}"), axis.curve(marginal)
        charts = {
            "expected-cost": Chart(
                "The cost to expect",
                guess,
                style.heights("Expected cost", TALLEST),
                [style.area(g, 1.6 * density / ceiling(density), "Posterior", colour, 0.25)],
            ),
            "cost": Chart(
                "What an error costs",
                guess,
                style.heights("Cost", 1.05),
                [style.rule(self.median, 1.05, "If this is true", style.DATA, "dash")],
            ),
        }
        if len(shapes) > 1:
            path = style.line(shapes, np.array(bests, float), "At each shape", colour)
            across = style.axis("Shape a", (1.1 * shapes[0], 1.1 * shapes[-1]))
            charts["shapes"] = Chart("The best estimate", across, axis.axis(label), [path])
        d = style.spaced(axis.low or axis.high / 1000, axis.high, log=axis.log, size=60)
        steps = [
            Step(a, self.sentence(each), self._traces(each, d)[: len(charts)])
            for a, each in zip(shapes, family, strict=True)
        ]
        return Sweep(charts, steps)

    @cached_property
    def _bests(self) -> dict[Loss, float | None]:
        return {}

    @cached_property
    def _grid(self) -> AdaptiveGrid:
        return update(likelihood_of(self.fit.data), self.fit.prior).grid.refined()

    def _traces(self, loss: Loss, guesses: Array) -> list[list[Part]]:
        best, colour = self.best(loss), style.colour_of(self.fit.prior)
        marks = d = height = np.empty(0)
        if best is not None:
            marks, d = np.array([best]), np.union1d(guesses, [best])
            logs = self.log_expected_loss(loss, d)
            height = np.exp(np.minimum(np.nan_to_num(logs - logs.min()), 3))
        ones, truth = np.ones_like(marks), max(self.median, 1e-200)
        near = np.union1d(guesses, [truth])
        log_cost = np.nan_to_num(loss.log(near, truth), nan=-np.inf, neginf=-1e300)
        ends = np.sort(log_cost[[0, -1]])
        top = min(ends[1], ends[0] + np.log(8)) if ends[0] > ends[1] - 50 else ends[1]
        cost = np.exp(np.minimum(log_cost - top, 3))
        return [
            [
                style.line(d, height, "Expected cost", style.ALERT, width=3.5),
                style.dots(marks, ones, "Best", colour, size=16),
            ],
            [style.line(near, cost, "Cost", style.ALERT, width=3.5)],
            [style.dots(shape_of(loss) * ones, marks, "Now", colour, size=16)],
        ]


def _reshaped(loss: Loss, a: float) -> Loss:
    return replace(loss, a=a) if isinstance(loss, Asymmetric) else loss
