"""Lindley's approximation, and the methods of Al-Sultany (2019): Newton and Tierney-Kadane."""

from dataclasses import dataclass

import numpy as np

from irlib.errors import NoEstimateError
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.mle import mle_rate, peak
from irlib.inference.engines.rayleigh.posterior import RateMarginal, RatePosterior
from irlib.inference.engines.rayleigh.quantities import log_at, order_of
from irlib.model.lifetimes import Lifetimes, validate_lifetimes
from irlib.model.losses import Loss, Precautionary, Squared
from irlib.model.marginal import OfLog, require, where
from irlib.model.priors import Prior
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.differences import derivatives, five_points
from irlib.numerics.roots import newton
from irlib.validation import validate_between, validate_whole

_STEP = 0.01


@dataclass(frozen=True)
class NewtonTrace:
    rates: tuple[float, ...]
    """The start, then each step's λ."""
    converged: bool


def rank_regression(data: Lifetimes) -> float:
    """λ from the line of slope -2 through ln(-ln F) against ln t, with Benard's median ranks."""
    order = np.argsort(data.midpoints, kind="stable")
    times, counts = data.midpoints[order], data.counts[order]
    ranks = counts.cumsum() - (counts - 1) / 2
    failed = (ranks - 0.3) / (data.units + 0.4)
    return float(np.exp(np.average(np.log(-np.log(failed) * times**2), weights=counts)))


@quietly()
def modified_newton(data: Lifetimes, *, multiplier: float = 1.0, steps: int = 100) -> NewtonTrace:
    """Search for the MLE of λ by the modified Newton method of Al-Sultany (2019).

    It iterates λ ← λ - v ℓ′/ℓ″ from the rank regression. It has no safeguard, and stops
    unconverged if a step leaves the positive numbers.

    Parameters
    ----------
    data : Lifetimes
        The sample.
    multiplier : float, default 1.0
        v. Near the root each step multiplies the error by 1 - v, so it needs 0 < v < 2.
    steps : int, default 100
        The most steps to take.

    Returns
    -------
    NewtonTrace
        The `rates` visited, and whether the search `converged`.

    Raises
    ------
    NoEstimateError
        If the likelihood has no maximum.

    Examples
    --------
    >>> import irlib
    >>> trace = irlib.modified_newton(irlib.Lifetimes.from_times([1, 2, 4]), multiplier=0.8)
    >>> print(trace.converged, f"{trace.rates[-1]:.3f}")
    True 2.286
    """
    validate_lifetimes("data", data)
    multiplier, steps = (
        validate_between("The multiplier", multiplier),
        validate_whole("`steps`", steps),
    )
    likelihood = Likelihood.of(data)
    mle_rate(likelihood)  # says why, if there is no root to look for
    rates = [rank_regression(data)]
    for _ in range(steps):
        first, second = likelihood.derivatives(np.log(rates[-1]))
        change = multiplier * first / (first - second)  # λℓ′ is `first`; λ²ℓ″ is second - first
        if not -1 < change < np.inf:
            break
        rates.append(float(rates[-1] * (1 + change)))
        if abs(change) < 1e-9 * multiplier:
            return NewtonTrace(tuple(rates), converged=True)
    return NewtonTrace(tuple(rates), converged=False)


@quietly()
def tierney_kadane(posterior: RatePosterior, quantity: Quantity, loss: Loss) -> Real:
    """The Bayes estimate with E g^p as a ratio of two Laplace approximations in λ."""
    p = {Squared(): 1, Precautionary(): 2}.get(loss)
    if p is None:
        raise NoEstimateError(
            "Tierney-Kadane is offered for the squared and precautionary losses only. "
            "Choose one of those, or the exact method."
        )
    in_rate = posterior.kernel.tilted(-1)
    exists = in_rate.order + min(p * order_of(quantity), 0) > 0
    require(
        exists,
        "the Tierney-Kadane approximation needs a peak at a positive λ, and there is none. "
        "Add failures or use the exact method",
    )
    in_rate = in_rate.tilted(np.where(exists, 0, 4))  # any peak will do for the rest
    ratio = _laplace(in_rate, quantity, p) - _laplace(in_rate, quantity, 0)
    estimate = np.exp(ratio / p)
    if quantity.bounded:
        exists = exists & (estimate <= 1 + 1e-9)
        require(exists, "Tierney-Kadane gives a probability above 1. Use the exact method")
        estimate = np.minimum(estimate, 1)
    return where(exists, estimate)


def _laplace(log_density: Likelihood, quantity: Quantity, p: int) -> Real:
    """ln(√τ exp Q) at the peak of Q = log_density + p ln g, where τ = -1/Q″(λ)."""
    if p == 0 or quantity.scale_power:
        tilted = log_density.tilted(p * order_of(quantity))
        top = peak(tilted)
        curvature = -tilted.derivatives(top)[1]
    else:

        def equation(u: Real) -> tuple[Real, Real]:
            h = 1e-3
            before, here, after = (p * log_at(quantity, u + i * h) for i in (-1, 0, 1))
            first, second = log_density.derivatives(u)
            return -first - (after - before) / (2 * h), (2 * here - before - after) / h**2 - second

        top = newton(equation, peak(log_density), tolerance=1e-7)
        curvature = equation(top)[1]
    return log_density(top) + p * log_at(quantity, top) + top - np.log(curvature) / 2


@quietly()
def lindley(likelihood: Likelihood, prior: Prior, quantity: Quantity, loss: Loss) -> Real:
    """The Bayes estimate with each posterior mean expanded in θ about the MLE."""
    estimate = loss.estimate(_Lindley(likelihood, prior, quantity))
    possible = (estimate > 0) & (estimate <= (1 + 1e-9 if quantity.bounded else np.inf))
    require(
        possible,
        f"Lindley's approximation gives an impossible value of {quantity.symbol}, as the prior or "
        "the loss is too strong for so few failures. Use the exact method",
    )
    return where(possible, np.minimum(estimate, 1) if quantity.bounded else estimate)


class _Lindley(RateMarginal):
    """E h ≈ h + (h″/2 + h′ρ′)s² + ℓ‴h′s⁴/2 in θ. With derivatives in u = -ln θ that is
    h + shift·h′ + variance·h″/2. A mean that is truly infinite gets no approximation."""

    def __init__(self, likelihood: Likelihood, prior: Prior, quantity: Quantity) -> None:
        super().__init__(RatePosterior(likelihood.with_prior(prior)), quantity)
        rate, (a0, b0) = mle_rate(likelihood), prior.kernel
        u = five_points(np.log(rate), _STEP)
        second = likelihood.derivatives(u)[1]
        self.variance, third = -1 / second[2], derivatives(second, _STEP)[0]
        self.shift = self.variance * (a0 - b0 * rate + self.variance * third / 2)
        self.log_g = log_at(quantity, u)

    def log_mean(self, tilt: OfLog) -> Real:
        values = tilt(self.log_g)
        squared_slope = derivatives(values, _STEP)[0] ** 2
        return values[2] + np.log1p(self._correction(values) + self.variance * squared_slope / 2)

    def mean_log(self) -> Real:
        return self.log_g[2] + self._correction(self.log_g)

    def _correction(self, values: Array) -> Real:
        slope, curvature = derivatives(values, _STEP)
        return self.shift * slope + self.variance * curvature / 2
