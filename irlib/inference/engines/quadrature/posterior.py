"""The posterior of any family's parameters, for any data and priors, by nested quadrature.

The outer variable is y = ln shape. The inner one, x, is the log of a life: the life that the
prior describes, or else one amid the failures. Given the shape it differs from ln scale by a
constant, so a prior that is flat in one is flat in the other. A known shape leaves one slice, and
so does a known scale, with x = -ln shape.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import LARGEST_LOG_SHAPE, Family, Priors
from irlib.inference.cache import cached
from irlib.inference.engines.quadrature.marginal import InnerMarginal, OuterMarginal
from irlib.inference.engines.quadrature.rule import rule
from irlib.inference.likelihood import Observations, observe
from irlib.inference.mle import ALL_FAILED, ALL_LATE, NO_FAILURES, spread_at, why_no_peak
from irlib.inference.posterior import Outcome, Posterior, WeightedLaws
from irlib.model.laws import Law, Scaled
from irlib.model.lifetimes import Lifetimes
from irlib.model.marginal import Marginal
from irlib.model.quantities import Quantity, Shape
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.quadrature import TOO_EXTREME
from irlib.numerics.quadrature2d.grid import TOLERANCE, NestedGrid, OfPlane
from irlib.numerics.quadrature2d.placement import Guess, Integrand, TooRough, Unbounded, integrate

TOO_ROUGH = (
    "There is no Bayes estimate: the posterior may exist, but is too rough to integrate. A prior "
    "on the shape, such as “Shape between”, or a known shape should settle it."
)
_FAR_LEFT, _STEEPEST = 1e-26, 60
"""A law may rise far more sharply than it falls. So the nodes follow a spread of at most
`_STEEPEST` times the one where a fraction `_FAR_LEFT` has failed."""


class QuadraturePosterior(Posterior):
    """The posterior of one or two parameters, on a grid. Without a `sample` it is the prior.

    The search for the grid starts from the `best` law, if one is given.
    """

    dimensions = 2

    def __init__(
        self, sample: Observations | None, family: Family, priors: Priors, best: Any = None
    ) -> None:
        self.sample, self.family, self.priors, self.best = sample, family, priors, best
        self.anchor = sample.anchor if sample else (1.0, 0.5)
        if best:
            self.anchor = self.anchor[0], float(np.clip(best.cdf(self.anchor[0]), 1e-15, 0.99))
        self.fraction = priors.life.fraction if any(priors.life.kernel) else self.anchor[1]
        self._log_hazard = np.log(-np.log1p(-self.fraction))

    def law(self, x: Real, y: Real) -> Scaled:
        """The laws at points of the plane, which may be arrays."""
        if self.family.scale is not None:
            return self.family.at(np.full(np.shape(x), np.log(self.family.scale)), -x)
        standard = self.family.at(0.0, y)
        return replace(standard, log_scale=x - standard.log_time_at(self._log_hazard))

    @quietly()
    def log_density(self, x: Array, y: Array) -> Array:
        """The log of likelihood × prior."""
        law = self.law(x, y)
        return self._log_prior(x, y, law) + self._log_likelihood(law)

    def _log_prior(self, x: Array, y: Array, law: Scaled) -> Array:
        life, known_scale = self.priors.life, self.family.scale is not None
        total = self.priors.shape.log_density(-x if known_scale else y) + np.zeros(np.shape(x))
        if not any(life.kernel):
            return total
        if known_scale:  # the shape alone decides the life, so its prior needs a Jacobian
            ends = [self.law(x + h, y).log_quantile(self.fraction) for h in (1e-4, -1e-4)]
            return total + life.log_density_of_life(law.log_quantile) + np.log(ends[0] - ends[1])
        own = law.standard.log_quantile(self.fraction)
        return total + life.log_density_of_life(lambda p: x + (law.standard.log_quantile(p) - own))

    def _log_likelihood(self, law: Scaled) -> Real:
        if self.sample is None:
            return 0.0
        shortcut = self.family.shortcut
        if shortcut and (values := shortcut(self.sample, law)) is not None:
            return values
        shapes, log_scales = np.broadcast_arrays(*law.parameters)
        vectors = np.array([shapes.ravel(), log_scales.ravel()]).T
        return self.sample.log_likelihood_at(vectors, self.family.for_rows).reshape(shapes.shape)

    @quietly()
    def _guess(self, y: Array) -> Guess:
        """Where each slice's peak is likely to be, by weighing the data against the prior."""
        failures = max(self.sample.failures if self.sample else 0, 1)
        if self.family.scale is not None:
            return Guess(*(np.full(y.shape, value) for value in (0.0, failures**-0.5, 1.0, 10.0)))
        (time, fraction), standard = self.anchor, self.family.at(0.0, y)
        spread = np.full(y.shape, spread_at(standard, fraction))
        x = np.log(time) + standard.log_quantile(self.fraction) - standard.log_quantile(fraction)
        precision = failures / spread**2 if self.sample else np.zeros(y.shape)
        finest = np.minimum(spread, _STEEPEST * spread_at(standard, _FAR_LEFT))
        widest = 3 * finest + (np.ptp(np.log(self.sample.typical[0])) if self.sample else 0) + 1
        if self.priors.life.proper:
            a0, b0 = self.priors.life.kernel
            believed = np.log(a0 / (-b0 * np.log(self.fraction))) / 2
            x = believed + (x - believed) * precision / (precision + 4 * a0)
            precision, spread = precision + 4 * a0, np.minimum(spread, 0.5)
        return Guess(np.full(y.shape, x), precision**-0.5, spread, widest)

    @property
    def integrand(self) -> Integrand:
        return Integrand(self.log_density, self._guess, LARGEST_LOG_SHAPE)

    @cached_property
    def grid(self) -> NestedGrid:
        y, width = np.log(getattr(self.best, "shape", 1)), 1.0
        if self.sample and self.best and self.priors == Priors():  # a prior may add a second peak
            width = self.sample.failures**-0.5
        try:
            return self._integrate(self.log_density, y, width, TOLERANCE)
        except Unbounded as error:
            raise NoEstimateError(self._why_none(isinstance(error, TooRough))) from None

    def log_mean(self, tilt: Callable[[Scaled], Array]) -> float:
        """ln E exp(tilt), on nodes placed for that integrand. It may raise `Unbounded`."""

        def log_f(x: Array, y: Array) -> Array:
            return self.log_density(x, y) + tilt(self.law(x, y))

        grid = self.grid
        tilted = self._integrate(log_f, grid.centre, grid.width, TOLERANCE**0.5)
        return tilted.log_total - grid.log_total

    @property
    def log_evidence(self) -> float:
        return float(self.grid.log_total)

    def marginal(self, quantity: Quantity) -> Marginal:
        if isinstance(quantity, Shape) and self.family.size == 2:
            return OuterMarginal(self.grid.outer)
        return InnerMarginal(self, quantity)

    def rule(self, outcome: Outcome, *, most: float, negligible: float) -> WeightedLaws:
        return rule(self.grid, self.law, outcome, most, negligible)

    def draw(self, uniform: Array) -> WeightedLaws:
        x, y = self.grid.finer(8).draw(*uniform)
        return WeightedLaws.of(self.law(x, y), np.ones(len(x)))

    def _integrate(self, log_f: OfPlane, y: float, width: float, tolerance: float) -> NestedGrid:
        if self.family.size == 1:
            y, width = float(np.log(self.family.shape or 1)), 0.0
        return integrate([replace(self.integrand, log_f=log_f)], y, width, tolerance)[0]

    def _why_none(self, too_rough: bool) -> str:
        if self.sample and self.sample.all_late and not self.priors.life.proper:
            return improper(ALL_LATE, "life")
        if self.family.size == 2 and too_rough:
            return TOO_ROUGH
        if self.family.size == 2 and not self.priors.shape.proper:
            return improper("the data do not bound the shape", "shape")
        if not self.priors.life.proper:
            return improper("the data do not bound the life", "life")
        return TOO_EXTREME


@cached
def posterior(
    data: Lifetimes, family: Family, priors: Priors, best: Law | None
) -> QuadraturePosterior:
    """Bayes' rule. Raises `NoEstimateError` if the posterior is improper."""
    a0, b0 = priors.life.kernel
    cause, settled = why_no_peak(data), family.scale is not None and priors.shape.proper
    if not settled and ((cause == NO_FAILURES and not b0) or (cause == ALL_FAILED and not a0)):
        raise NoEstimateError(improper(cause, "life" if family.scale is None else "shape"))
    found = QuadraturePosterior(observe(data), family, priors, best)
    _ = found.grid  # so that a refusal is remembered too
    return found


def improper(cause: str, wanted: Literal["life", "shape"]) -> str:
    """Why there is no posterior, and which prior would settle it."""
    advice = {
        "life": "Choose a proper prior on the life, such as “Median life between”",
        "shape": "Choose a prior on the shape, such as “Shape between”, or give a known shape",
    }
    return (
        f"There is no Bayes estimate, because the posterior is improper: {cause}, and neither "
        f"does this prior. {advice[wanted]}."
    )
