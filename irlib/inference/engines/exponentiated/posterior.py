"""Posteriors under the exponentiated law: gamma posteriors of the shape, mixed over the scale."""

from contextlib import suppress

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import JEFFREYS, ClosedForm, Family, Priors
from irlib.inference.engines.cdf_marginal import CdfMarginal, product_rule
from irlib.inference.engines.exponentiated.common_scale import (
    SCALE_GIVEN,
    CommonScale,
    ShapeLikelihood,
)
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.posterior import GammaPosterior, gamma_grid
from irlib.model.lifetimes import Lifetimes
from irlib.model.marginal import Marginal, Tails
from irlib.model.priors import Gamma, Jeffreys
from irlib.model.quantities import Life, Quantity, Rate, Reliability, Scale, Shape
from irlib.numerics.arrays import Array, Mask, Real, quietly
from irlib.numerics.special import loglog_complement


class OfShape(CdfMarginal):
    """A quantity that, given the scale, is monotone in one sample's shape α = G/B."""

    def __init__(self, scale: CommonScale, sample: ShapeLikelihood) -> None:
        self.scale, self.sample = scale, sample
        # The conditional laws are narrow beside their drift with the scale, the more so the
        # larger the shape, and the nodes must be closer than they are wide.
        grid = scale.grid
        for _ in range(5):
            self.grid, self.log_rates = grid, sample.log_rate(grid.nodes)
            apart = abs(np.diff(self.log_rates)) > sample.shape**-0.5
            if grid.weights[1:][apart].sum() < 1e-5:
                break
            grid = grid.refined()

    def below(self, log_g: Array) -> tuple[Array, Array]:
        """P(ln G < log_g) and its density, for each scale (the last axis)."""
        shape = self.sample.shape
        density = np.exp(gamma_grid(shape).log_density(np.minimum(log_g, 700)))
        return special.gammainc(shape, np.exp(log_g)), density

    def log_hazard(self, log_t: Real, v: Array) -> Array:
        """ln h, where R(t) = exp(-αh), for each scale (the last axis)."""
        return loglog_complement(2 * (v - np.asarray(log_t)[..., None]))


class ShapeMarginal(OfShape):
    symbol = "α"

    def guess(self) -> Real:
        return np.log(self.sample.shape) - self.log_rates[self.grid.weights.argmax()]

    def cdf(self, y: Array) -> tuple[Array, Array]:
        below, density = self.below(y[..., None] + self.log_rates)
        return below @ self.grid.weights, density @ self.grid.weights


class LifeMarginal(OfShape):
    """The life by which a fraction has failed is below t when α h(t) exceeds -ln(1 - fraction)."""

    symbol = "the life"

    def __init__(self, scale: CommonScale, sample: ShapeLikelihood, fraction: float) -> None:
        super().__init__(scale, sample)
        self.target = np.log(-np.log1p(-fraction))

    def guess(self) -> Real:
        return float(np.median(self.sample.seen))

    def cdf(self, y: Array) -> tuple[Array, Array]:
        log_z = 2 * (self.grid.nodes - y[..., None])
        log_h = loglog_complement(log_z)
        slope = 2 * np.exp(log_z + np.exp(log_h) - (np.exp(log_z) + log_h))  # d ln h / d ln t
        above, density = self.below(self.target - log_h + self.log_rates)
        return (1 - above) @ self.grid.weights, np.nan_to_num(density * slope) @ self.grid.weights


class ReliabilityMarginal(OfShape):
    """R(t₀) = exp(-G·h/B), on the axis y = -ln(-ln R)."""

    symbol, bounded = "R(t₀)", True

    def __init__(self, scale: CommonScale, sample: ShapeLikelihood, t0: Real) -> None:
        super().__init__(scale, sample)
        self.log_t0 = np.log(t0)
        self.log_ratios = self.log_hazard(self.log_t0, self.grid.nodes) - self.log_rates

    @cached_property
    @quietly()
    def tails(self) -> Tails:  # type: ignore[override]
        """E R^p = E (1 + p·h/B)^-A needs p·h/B > -1 at every scale."""
        if self.scale.known is not None:
            return Tails(lowest=-np.exp(-self.log_ratios.max()))
        if not self.sample.b0 and self.log_t0 > self.sample.seen.max():
            return Tails(lowest=0)
        v = self.log_t0 + np.append(-np.logspace(12, 1, 100), np.linspace(-10, 6, 800))
        return Tails(lowest=-np.exp(-self._log_ratio(v).max()))

    def _log_ratio(self, v: Array) -> Array:
        return self.log_hazard(self.log_t0, v) - self.sample.log_rate(v)

    def guess(self) -> Real:
        return -np.log(self.sample.shape) - self.log_ratios[..., self.grid.weights.argmax()]

    def cdf(self, y: Array) -> tuple[Array, Array]:
        above, density = self.below(-y[..., None] - self.log_ratios)
        return (1 - above) @ self.grid.weights, density @ self.grid.weights

    @quietly()
    def _log_moment(self, p: Real) -> Real:
        return self.scale.log_mean(
            lambda v: -self.sample.shape * np.log1p(p * np.exp(np.fmin(self._log_ratio(v), 700)))
        )

    @quietly()
    def nodes(self) -> tuple[Array, Array, Mask]:
        gamma = gamma_grid(self.sample.shape)
        log_weights, outermost = product_rule(gamma, self.grid)
        log_g = -np.exp(np.fmin(np.add.outer(gamma.nodes, self.log_ratios), 600))
        return log_weights, log_g.ravel(), outermost


class ScaleMarginal(CdfMarginal):
    symbol = "σ"

    def __init__(self, scale: CommonScale) -> None:
        if scale.known is not None:
            raise NoEstimateError(SCALE_GIVEN)
        self.grid = scale.grid

    def guess(self) -> Real:
        return self.grid.centre

    def cdf(self, y: Array) -> tuple[Array, Array]:
        return self.grid.cdf(y), np.nan_to_num(np.exp(self.grid.log_density(y)))


class ExponentiatedPosterior(ClosedForm):
    def __init__(self, scale: CommonScale) -> None:
        self.scale = scale

    def marginal(self, quantity: Quantity) -> Marginal | None:
        scale, (sample,) = self.scale, self.scale.samples
        match quantity:
            case Reliability(t0=t0, age=0):
                return ReliabilityMarginal(scale, sample, t0)
            case _ if scale.known is None and 10 <= sample.failures <= 1e6:
                return None  # the general quadrature is then as good, and several times quicker
            case Life(age=0) as life:
                return LifeMarginal(scale, sample, life.fraction)
            case Scale():
                return ScaleMarginal(scale)
            case Shape() if scale.known is None:
                return ShapeMarginal(scale, sample)
            case Shape():
                return gamma_marginal(sample.shape, np.exp(sample.log_rate(scale.peak)))
        return None


def closed_form(data: Lifetimes, family: Family, priors: Priors) -> ClosedForm | None:
    """The shape can be integrated out by hand for exact and right-censored times, if its prior
    is gamma and the scale's is flat."""
    conjugate = priors.life == JEFFREYS and isinstance(priors.shape, Jeffreys | Gamma)
    if not (conjugate and family.shape is None and data.plain):
        return None
    scale = CommonScale((ShapeLikelihood.of(data, priors.shape),), family.scale)
    with suppress(NoEstimateError):
        if scale.samples[0].shape and np.isfinite(scale.peak):
            return ExponentiatedPosterior(scale)
    return None


def gamma_marginal(shape: float, rate: float) -> Marginal:
    """The law of a shape that is gamma."""
    marginal = GammaPosterior(Likelihood(shape, rate)).of(Rate())
    marginal.symbol = Shape.symbol
    return marginal
