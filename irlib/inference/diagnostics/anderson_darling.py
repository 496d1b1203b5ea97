"""The Anderson-Darling test for exact times, with its null law found by seeded simulation."""

from functools import lru_cache

import numpy as np

from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.roots import newton
from irlib.numerics.special import log_failed, log_sum, loglog_complement

SETTLED = 100
"""Beyond this sample size the null law no longer changes by more than its simulation error."""


@quietly()
def statistic(data: Lifetimes, law: Law) -> float:
    """A², with counts as weights."""
    order = np.argsort(data.a)
    times, counts = data.a[order], data.counts[order]
    value = _from_logs(law.log_cdf(times), law.log_reliability(times), counts)
    return float(min(value, 1e300))


def p_value(observed: float, null: Array) -> float:
    """The share of the sorted null values, and of the observed one, that are at least as large."""
    return float((len(null) - np.searchsorted(null, observed) + 1) / (len(null) + 1))


@lru_cache(maxsize=SETTLED)
def rayleigh_null(n: int) -> Array:
    """A² under the inverse Rayleigh with its rate estimated, which depends on n alone.

    It also serves the exponentiated law with a known scale: both are exponential samples.
    """
    z = _sorted_exponentials(20_000, n)
    z /= z.mean(axis=1, keepdims=True)
    return np.sort(_from_logs(np.log(-np.expm1(-z)), -z, np.ones(n)))


@quietly()
def exponentiated_null(n: int, shape: float) -> Array:
    """A² under the exponentiated law at this shape, with shape and scale estimated afresh."""
    n = min(n, SETTLED // 2)
    y = loglog_complement(
        np.log(_sorted_exponentials(999, n) / shape)
    )  # ln (σ/t)² at the true scale

    def profile(shift: Array) -> Array:
        moved = y + shift[:, None]
        z = np.exp(moved)
        log_r = np.where(z > 30, -np.exp(-z), log_failed(moved))
        return (moved - z - log_r).sum(axis=1) - n * np.log(-log_r.sum(axis=1))

    def equation(shift: Array) -> tuple[Array, Array]:
        before, here, after = (profile(shift + h) for h in (-1e-3, 0, 1e-3))
        return (before - after) / 2e-3, (2 * here - before - after) / 1e-6

    shift = newton(equation, np.zeros(len(y)) - np.minimum(y[:, 0], 0), stride=1.0, tolerance=3e-2)
    log_h = loglog_complement(y + shift[:, None])
    log_h += np.log(n) - log_sum(log_h, axis=1)[:, None]
    return np.sort(_from_logs(log_failed(log_h), -np.exp(log_h), np.ones(n)))


def _sorted_exponentials(samples: int, n: int) -> Array:
    """Rényi's representation needs no sorting."""
    spacings = np.random.default_rng(n).standard_exponential((samples, n))
    return (spacings / np.arange(n, 0, -1)).cumsum(axis=1)


def _from_logs(log_cdf: Array, log_reliability: Array, counts: Array) -> Real:
    n, ranks = counts.sum(), 2 * counts.cumsum() - counts
    return -n - (log_cdf @ (counts * ranks) + log_reliability @ (counts * (2 * n - ranks))) / n
