"""The posterior of the inverse Rayleigh rate λ, and through it of every quantity."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import ClosedForm, Family, Priors
from irlib.inference.engines.quadrature.posterior import improper
from irlib.inference.engines.rayleigh.likelihood import Likelihood, likelihood_of
from irlib.inference.engines.rayleigh.mle import has_peak, peak, why_no_peak
from irlib.inference.engines.rayleigh.quantities import (
    at_rate,
    has_formula,
    invert,
    log_at,
    order_of,
)
from irlib.model.lifetimes import Lifetimes
from irlib.model.marginal import Marginal, OfLog, Tails
from irlib.model.priors import Prior
from irlib.model.quantities import Quantity, Rate, Reliability, Theta
from irlib.numerics.arrays import Real, column, quietly
from irlib.numerics.quadrature import AdaptiveGrid, adaptive_grid

_MANY_SETS = 200
"""With more fuzzy sets than this, a value of the likelihood costs more than interpolating it."""


@dataclass(frozen=True, eq=False)
class RatePosterior(ClosedForm):
    """The law of u = ln λ with log density `kernel`, up to a constant, by quadrature."""

    kernel: Likelihood

    @cached_property
    def grid(self) -> AdaptiveGrid:
        top = peak(self.kernel)
        width = np.maximum(-self.kernel.derivatives(top)[1], 1) ** -0.5
        return adaptive_grid(self.kernel, top, width)

    def rate_quantile(self, p: Real) -> Real:
        return np.exp(self.grid.quantile(p))

    def log_density(self, u: Real) -> Real:
        if self.kernel.sets.shape[-1] > _MANY_SETS:
            return self.grid.interpolated_log_density(u)
        return self.grid.log_density(u)

    def of(self, quantity: Quantity) -> Marginal:
        return RateMarginal(self, quantity)

    def marginal(self, quantity: Quantity) -> Marginal | None:
        return self.of(quantity) if has_formula(quantity) else None


@dataclass(frozen=True, eq=False)
class GammaPosterior(RatePosterior):
    """λ ~ Gamma(A, rate B), as for exact times. Closed forms replace quadrature where they can."""

    @cached_property
    def grid(self) -> AdaptiveGrid:
        unit, shift = gamma_grid(float(self.kernel.power)), -np.log(self.kernel.total)
        z, terms = column(unit.z, shift), column(unit.log_terms, shift)
        return AdaptiveGrid(
            lambda u: unit.log_f(u - shift), unit.centre + shift, unit.width, z, terms
        )

    def rate_quantile(self, p: Real) -> Real:
        return special.gammaincinv(self.kernel.power, p) / self.kernel.total

    def log_density(self, u: Real) -> Real:
        return gamma_grid(float(self.kernel.power)).log_density(u + np.log(self.kernel.total))

    def of(self, quantity: Quantity) -> Marginal:
        return GammaMarginal(self, quantity)


def update(likelihood: Likelihood, prior: Prior) -> RatePosterior:
    """Bayes' rule."""
    kernel = likelihood.with_prior(prior)
    if not np.all(has_peak(kernel)):
        raise NoEstimateError(improper(why_no_peak(kernel), "life"))
    shared = kernel.conjugate and np.ndim(kernel.power) == 0
    return GammaPosterior(kernel) if shared else RatePosterior(kernel)


def closed_form(data: Lifetimes, family: Family, priors: Priors) -> RatePosterior | None:
    return None if data.late else update(likelihood_of(data), priors.life)


@lru_cache(maxsize=256)
def gamma_grid(shape: float) -> AdaptiveGrid:
    """The law of ln G, for G ~ Gamma(shape, 1)."""
    mode = np.log(shape)
    return adaptive_grid(
        lambda v: shape * (v - mode - np.expm1(v - mode)), mode, max(shape, 1) ** -0.5
    )


def log_gamma_moment(shape: Real, p: Real) -> Real:
    """ln E G^p, for G ~ Gamma(shape, 1). The ratio keeps digits that a difference would lose."""
    with quietly():
        direct = np.log(special.poch(shape, p))
    return np.where(abs(direct) < 600, direct, special.gammaln(shape + p) - special.gammaln(shape))


class RateMarginal(Marginal):
    """The posterior of a quantity that is monotone in λ."""

    def __init__(self, posterior: RatePosterior, quantity: Quantity) -> None:
        self.posterior, self.quantity, self.symbol = posterior, quantity, quantity.symbol
        order, decay, k = posterior.kernel.order, posterior.kernel.decay, order_of(quantity)

        def growth(power: float) -> Real:
            """The largest s for which E exp(s λ^power) may be finite."""
            return decay if power == 1 else np.inf if 0 < power < 1 else 0.0

        self.tails = Tails(
            lowest=-order / k if k > 0 else -np.inf,
            highest=-order / k if k < 0 else np.inf,
            growth=np.inf if quantity.bounded else growth(k),
            inverse_growth=growth(-k),
        )

    def log_mean(self, tilt: OfLog) -> Real:
        return self.posterior.grid.log_mean(lambda u: tilt(log_at(self.quantity, u)))

    def mean_log(self) -> Real:
        grid = self.posterior.grid
        return grid.mean(log_at(self.quantity, grid.nodes))

    @quietly()
    def quantile(self, p: Real) -> Real:
        rising = order_of(self.quantity) > 0
        return at_rate(self.quantity, self.posterior.rate_quantile(p if rising else 1 - p))

    @quietly()
    def density(self, g: Real) -> Real:
        u, stretch = invert(self.quantity, g)
        return np.where(np.isfinite(u), np.exp(self.posterior.log_density(u)) * stretch, 0.0)[()]


class GammaMarginal(RateMarginal):
    """The same, with the closed forms that a gamma posterior allows."""

    @property
    def _gamma(self) -> tuple[Real, Real]:
        return self.posterior.kernel.power, self.posterior.kernel.total

    @property
    def inverse_gamma(self) -> tuple[Real, Real] | None:
        return self._gamma if isinstance(self.quantity, Theta) else None

    def mean(self) -> Real:
        if isinstance(self.quantity, Reliability):
            shape, rate = self._gamma
            return -np.expm1(-shape * np.log1p(self.quantity.t0**-2.0 / rate))
        return super().mean()

    def mean_log(self) -> Real:
        if self.quantity.scale_power:
            shape, rate = self._gamma
            return log_at(self.quantity, special.digamma(shape) - np.log(rate))
        return super().mean_log()

    def _log_moment(self, p: Real) -> Real:
        if self.quantity.scale_power:
            shape, rate = self._gamma
            unit = log_gamma_moment(shape, p * order_of(self.quantity))
            return unit + p * log_at(self.quantity, -np.log(rate))
        return super()._log_moment(p)

    def _log_mgf(self, s: Real) -> Real:
        if isinstance(self.quantity, Rate):
            shape, rate = self._gamma
            return -shape * np.log1p(-s / rate)
        return super()._log_mgf(s)


def exact_coverage(kernel: tuple[float, float], n: float, rate: float, level: float) -> float:
    """The chance that the equal-tailed interval from a complete sample holds the true λ.

    It does when λ(b₀ + S) lies between two gamma quantiles, and λS is gamma with the shape n.
    """
    a0, b0 = kernel
    ends = special.gammaincinv(a0 + n, [(1 - level) / 2, (1 + level) / 2]) - rate * b0
    low, high = special.gammainc(n, np.maximum(ends, 0))
    return float(high - low)
