"""The law from which several batches seem to be drawn, as a prior for the next."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from irlib.errors import NoEstimateError
from irlib.inference.engines.rayleigh.likelihood import NO_DATA, Likelihood, likelihood_of
from irlib.inference.engines.rayleigh.mle import has_peak, mle_rate
from irlib.inference.engines.rayleigh.posterior import RatePosterior
from irlib.model.lifetimes import Lifetimes
from irlib.model.priors import Gamma, MedianBetween
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.optimize import maximise

FEWEST_GROUPS = 3
_ALIKE = 1e4
"""A prior that weighs as much as this many failures has the batches all alike."""


@quietly()
def empirical_prior(groups: Sequence[Lifetimes]) -> Gamma:
    """The prior under which the data are most likely, with each batch's rate averaged out."""
    likelihoods = [likelihood_of(data) for data in groups]
    rates = [mle_rate(each) for each in likelihoods if has_peak(each)]
    if len(rates) < FEWEST_GROUPS:
        raise NoEstimateError(
            f"A prior can be fitted to {FEWEST_GROUPS} or more groups with failures."
        )
    log_rates = np.log(rates)

    def log_marginal(points: Array) -> Array:
        shape = np.exp(np.clip(points[:, 0], -5, np.log(100 * _ALIKE)))
        rate = shape * np.exp(-log_rates.mean() - np.clip(points[:, 1], -30, 30))
        prior = _log_integral(NO_DATA, shape, rate)
        return np.sum([_log_integral(each, shape, rate) - prior for each in likelihoods], axis=0)

    start = np.array([-np.log(np.clip(log_rates.var(), 0.01, 10)), 0])
    optimum = maximise(log_marginal, start, slack=1e-9)
    shape, mean = np.exp(optimum.point + np.array([0, log_rates.mean()]))
    if not optimum.is_peak or shape > _ALIKE:
        raise NoEstimateError(
            "The groups differ no more than by chance, so there is no spread to fit. Pool them."
        )
    return Gamma(shape=shape, rate=shape / mean)


def next_median(medians: Sequence[float]) -> MedianBetween:
    """Student's 90% prediction interval for one more median life, if their logs are normal."""
    logs, k = np.log(medians), len(medians)
    if k < FEWEST_GROUPS:
        raise NoEstimateError(
            f"A prior can be fitted to {FEWEST_GROUPS} or more groups with a few failures each."
        )
    reach = special.stdtrit(k - 1, 0.95) * logs.std(ddof=1) * np.sqrt(1 + 1 / k)
    if not 0.01 < reach < 10:
        raise NoEstimateError(
            "The groups' median lives are too alike, or too far apart, to give a prior."
        )
    return MedianBetween(low=np.exp(logs.mean() - reach), high=np.exp(logs.mean() + reach))


def _log_integral(likelihood: Likelihood, shape: Array, rate: Array) -> Array:
    """ln ∫ likelihood × λ^(shape - 1) exp(-rate·λ) dλ, up to a constant."""
    kernel = likelihood.tilted(shape, rate)
    if kernel.conjugate:
        return special.gammaln(kernel.power) - kernel.power * np.log(kernel.total)
    return RatePosterior(kernel).grid.log_total - likelihood.constant
