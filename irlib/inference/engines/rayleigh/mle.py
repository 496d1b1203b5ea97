"""Maximum likelihood for the inverse Rayleigh rate, and its confidence intervals."""

import math
from typing import Any

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import MLE, DirectMLE, Family
from irlib.inference.condense import condense
from irlib.inference.engines.rayleigh.likelihood import Likelihood, likelihood_of
from irlib.inference.engines.rayleigh.quantities import at_rate
from irlib.inference.mle import ALL_FAILED, NO_FAILURES, ProfileLikelihood
from irlib.model.laws import InverseRayleigh
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Real, quietly
from irlib.numerics.roots import newton


class RateLikelihood(MLE):
    """Every quantity is monotone in the rate, so the rate's estimate and interval serve all."""

    def __init__(self, data: Lifetimes, family: Family) -> None:
        self.likelihood = likelihood_of(data)
        self._intervals: dict[float, tuple[Real, Real]] = {}

    @cached_property
    def rate(self) -> float:
        return float(mle_rate(self.likelihood))

    @property
    def law(self) -> InverseRayleigh:
        return InverseRayleigh.from_rate(self.rate)

    @property
    def log_likelihood(self) -> float:
        return float(self.likelihood(np.log(self.rate)))

    def mle(self, quantity: Any) -> Real:
        return at_rate(quantity, self.rate)

    @quietly()
    def confidence_interval(self, quantity: Any, level: float) -> tuple[Real, Real]:
        if level not in self._intervals:
            self._intervals[level] = confidence_rates(self.likelihood, level)
        low, high = self._intervals[level]
        return at_rate(quantity, low), at_rate(quantity, high)


class _RightCensored(DirectMLE):
    """A shortcut for failures and survivors alone, whose score needs little setting up.

    With z = λ/t², the score is r - Σ z over the failures + Σ z/(exp(z) - 1) over the survivors.
    Those last terms lie between 0 and 1, so at the root the first sum lies between r and n.
    """

    general = RateLikelihood

    def __init__(self, data: Lifetimes, family: Family) -> None:
        super().__init__(data, family)
        (running,) = (data.d == np.inf).nonzero()
        times, counts = condense(data.a[running], data.counts[running])
        gaps, total = times**-2.0, data.counts @ (1 / data.d / data.d)

        def equation(u: Real) -> tuple[Real, Real]:
            rate = math.exp(u)
            z = rate * gaps
            share = z / np.expm1(z)
            excess = rate * total - counts.dot(share)
            return excess - data.failures, excess + counts.dot(share * (z + share))

        start = math.log(data.failures * data.units) / 2 - math.log(total)
        self.rate = math.exp(newton(equation, start, tolerance=1e-5))  # leaves about its square

    @property
    def law(self) -> InverseRayleigh:
        return InverseRayleigh.from_rate(self.rate)

    @property
    def log_likelihood(self) -> float:
        return self._general.log_likelihood

    def mle(self, quantity: Any) -> Real:
        return at_rate(quantity, self.rate)


def rate_likelihood(data: Lifetimes, family: Family) -> MLE:
    if data.plain and 0 < data.failures < data.units:
        return _RightCensored(data, family)
    # With late entry the log-likelihood is no longer concave, so the general search takes over.
    return (ProfileLikelihood if data.late else RateLikelihood)(data, family)


def has_peak(likelihood: Likelihood) -> Real:
    """Whether it falls away on both sides. It is concave in ln λ, so the peak is then unique."""
    return np.greater(likelihood.order, 0) & (likelihood.decay > 0)


def why_no_peak(likelihood: Likelihood) -> str:
    return NO_FAILURES if np.all(likelihood.decay == 0) else ALL_FAILED


def peak(likelihood: Likelihood) -> Real:
    """The u = ln λ at which it is largest."""

    def equation(u: Real) -> tuple[Real, Real]:
        first, second = likelihood.derivatives(u)
        return -first, -second

    start = np.log(likelihood.order / likelihood.decay)
    return start if likelihood.conjugate else newton(equation, start, tolerance=1e-7)


def mle_rate(likelihood: Likelihood) -> Real:
    if not has_peak(likelihood).all():
        raise NoEstimateError(
            f"There is no maximum likelihood estimate: {why_no_peak(likelihood)}. "
            "Use the one-sided confidence bound, or a proper prior."
        )
    if likelihood.conjugate:
        return likelihood.power / likelihood.total
    return np.exp(peak(likelihood))


@quietly()
def confidence_rates(likelihood: Likelihood, level: float) -> tuple[Real, Real]:
    """The gamma pivot's interval for exact times, and the likelihood ratio's otherwise."""
    if not np.all(has_peak(likelihood)):
        return _one_sided(likelihood, level)
    if likelihood.conjugate:
        low, high = (special.gammaincinv(likelihood.power, (1 + s * level) / 2) for s in (-1, 1))
        return low / likelihood.total, high / likelihood.total
    top = peak(likelihood)
    z = special.ndtri((1 + level) / 2)
    floor = likelihood(top) - z**2 / 2
    reach = np.fmin(z / np.sqrt(-likelihood.derivatives(top)[1]), 3)
    low = _crossing(likelihood, floor, 1, top - reach, high=top)
    high = _crossing(likelihood, floor, -1, top + reach, low=top)
    return np.exp(low), np.exp(high)


def _one_sided(likelihood: Likelihood, level: float) -> tuple[Real, Real]:
    """With no peak the likelihood is the chance of what was seen: set that to 1 - level."""
    if likelihood.decay == 0:
        start = -np.log(np.append(likelihood.gaps, likelihood.sets[1] ** -2.0).min())
        return np.exp(_crossing(likelihood, np.log1p(-level), 1, start)), np.float64(np.inf)
    start = -np.log(likelihood.decay)
    return np.float64(0), np.exp(_crossing(likelihood, np.log1p(-level), -1, start))


def _crossing(likelihood: Likelihood, floor: Real, sign: int, start: Real, **bounds: Real) -> Real:
    """Where the log-likelihood rises (sign 1) or falls (sign -1) through `floor`."""
    return newton(
        lambda u: (sign * (likelihood(u) - floor), sign * likelihood.derivatives(u)[0]),
        start,
        tolerance=1e-7,
        **bounds,
    )
