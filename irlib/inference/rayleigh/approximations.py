"""The methods of Al-Sultany (2019): modified Newton, and the Tierney-Kadane approximation."""

from dataclasses import dataclass

import numpy as np

from irlib.errors import NoEstimateError
from irlib.inference.rayleigh.likelihood import Likelihood
from irlib.inference.rayleigh.mle import mle_rate, peak
from irlib.inference.rayleigh.posterior import RatePosterior
from irlib.model.lifetimes import Lifetimes, validate_lifetimes
from irlib.model.losses import Loss, Precautionary, Squared
from irlib.model.marginal import require, where
from irlib.model.quantities import OfRate, Power
from irlib.numerics.arrays import Real, quietly
from irlib.numerics.roots import newton
from irlib.validation import validate_between, validate_whole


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
def tierney_kadane(posterior: RatePosterior, quantity: OfRate, loss: Loss) -> Real:
    """The Bayes estimate with E g^p as a ratio of two Laplace approximations in λ."""
    p = {Squared(): 1, Precautionary(): 2}.get(loss)
    if p is None:
        raise NoEstimateError(
            "Tierney-Kadane is offered for the squared and precautionary losses only. "
            "Choose one of those, or the exact method."
        )
    in_rate = posterior.kernel.tilted(-1)
    exists = in_rate.order + min(p * quantity.order, 0) > 0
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


def _laplace(log_density: Likelihood, quantity: OfRate, p: int) -> Real:
    """ln(√τ exp Q) at the peak of Q = log_density + p ln g, where τ = -1/Q″(λ)."""
    if p == 0 or isinstance(quantity, Power):
        tilted = log_density.tilted(p * quantity.order)
        top = peak(tilted)
        curvature = -tilted.derivatives(top)[1]
    else:

        def equation(u: Real) -> tuple[Real, Real]:
            h = 1e-3
            before, here, after = (p * quantity.log(u + i * h) for i in (-1, 0, 1))
            first, second = log_density.derivatives(u)
            return -first - (after - before) / (2 * h), (2 * here - before - after) / h**2 - second

        top = newton(equation, peak(log_density), tolerance=1e-7)
        curvature = equation(top)[1]
    return log_density(top) + p * quantity.log(top) + top - np.log(curvature) / 2
