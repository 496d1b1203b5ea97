"""Special functions in logs, accurate in both tails."""

import numpy as np

from irlib.numerics.arrays import Array, Real, quietly

LOG_EPSILON = -37
"""Below this y, 1 - exp(-exp(y)) equals exp(y) to the last digit."""
_LOG_LOG_TINY = 3.7
"""Above this ln(-ln p), p is under 1e-17 and -ln(1 - p) equals p to the last digit."""


@quietly()
def log1mexp(z: Real) -> Real:
    """ln(1 - exp(-z)) for z ≥ 0. Written as -ln(1 + odds), it needs no branch at either end."""
    return -np.log1p(1 / np.expm1(z + 0.0))  # the sum makes 0 of -0


@quietly()
def log_failed(y: Real) -> Real:
    """ln(1 - exp(-exp(y))): the log chance of failure, given the log cumulative hazard."""
    value: Real = np.where(y < LOG_EPSILON, y, log1mexp(np.exp(y)))
    return value[()]


@quietly()
def loglog_complement(y: Real) -> Real:
    """Turn ln(-ln p) into ln(-ln(1 - p)). It is its own inverse."""
    z = np.exp(y)
    log_complement: Real = np.where(y < LOG_EPSILON, y, log1mexp(z))  # `log_failed`, sharing z
    return np.where(y > _LOG_LOG_TINY, -z, np.log(-log_complement))[()]


@quietly()
def log_sum(terms: Array, axis: int = 0) -> Real:
    """ln Σ exp(terms); SciPy's logsumexp costs ten times as much on short arrays."""
    top = terms.max(axis=axis, keepdims=True)
    top = np.where(np.isfinite(top), top, 0.0)
    return np.log(np.exp(terms - top).sum(axis=axis)) + top.squeeze(axis)


@quietly()
def log_mean_exp(log_weights: Array, values: Array) -> tuple[Real, Array]:
    """ln Σ weights × exp(values) along the first axis, and each term's share of that sum.

    The weights sum to 1. A result near zero keeps its digits, because callers divide it.
    """
    terms = np.where(log_weights > -np.inf, log_weights + values, -np.inf)
    result = log_sum(terms)
    shares = np.exp(terms - result)
    if np.any(slight := abs(result) < 0.01):
        excess = (np.exp(log_weights) * np.expm1(np.fmin(values, 700))).sum(axis=0)
        result = np.where(slight, np.log1p(excess), result)[()]
    return result, shares
