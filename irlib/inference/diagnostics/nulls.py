"""The null laws of the Anderson-Darling statistic, by seeded simulation.

Each takes the sample size, the family and its fitted law, and gives sorted values of A² with the
family's parameters estimated afresh, or None if it has no null law for that family.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from scipy import special

from irlib.inference.base import Family
from irlib.inference.diagnostics.anderson_darling import from_logs
from irlib.model.laws import Law
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.roots import newton
from irlib.numerics.special import log_failed, log_sum, loglog_complement

SETTLED = 100
"""Beyond this sample size a null law no longer changes by more than its simulation error."""


def exponential(n: int) -> Array:
    """For exponential variables whose mean is estimated."""
    return _exponential(min(n, SETTLED))


def extreme_value(n: int, family: Family, law: Law) -> Array:
    """For laws under which a power of T is exponential. A² treats both tails alike, so the power
    may be negative."""
    return exponential(n) if family.size == 1 else _weibull(min(n, SETTLED // 2))


def normal(n: int, family: Family, law: Law) -> Array:
    return _normal(min(n, SETTLED // 2), family.size == 1)


def exponentiated(n: int, family: Family, law: Any) -> Array | None:
    """With its scale known the law is exponential in another variable. With neither parameter
    known the null law depends on the shape, so this is a parametric bootstrap."""
    if family.size == 2:
        return _exponentiated(min(n, SETTLED // 2), law.shape)
    return exponential(n) if family.shape is None else None


@lru_cache(maxsize=SETTLED)
def _exponential(n: int) -> Array:
    return _of_hazards(_sorted_exponentials(20_000, n))


@lru_cache(maxsize=SETTLED)
def _weibull(n: int) -> Array:
    x = np.log(_sorted_exponentials(4999, n))
    x = (x - x.mean(axis=1, keepdims=True)) / x.std(axis=1, keepdims=True)

    def score(shape: Array) -> tuple[Array, Array]:
        weights = special.softmax(shape[:, None] * x, axis=1)
        mean = (weights * x).sum(axis=1)
        return mean - 1 / shape, (weights * x * x).sum(axis=1) - mean**2 + shape**-2

    shape = newton(score, np.full(len(x), np.pi / 6**0.5), low=0, tolerance=1e-2)
    return _of_hazards(np.exp(shape[:, None] * x))


@lru_cache(maxsize=SETTLED)
def _normal(n: int, spread_known: bool) -> Array:
    z = np.sort(np.random.default_rng(n).standard_normal((4999, n)))
    z -= z.mean(axis=1, keepdims=True)
    below = special.ndtr(z if spread_known else z / z.std(axis=1, keepdims=True))
    return np.sort(from_logs(np.log(below), np.log1p(-below), np.ones(n)))


@quietly()
def _exponentiated(n: int, shape: float) -> Array:
    # y is ln (σ/t)² at the true scale, and the estimated scale shifts it.
    y = loglog_complement(np.log(_sorted_exponentials(999, n) / shape))

    def equation(shift: Array) -> tuple[Array, Array]:
        """The first two derivatives of minus the profile log-likelihood."""
        moved = y + shift[:, None]
        z = np.exp(np.maximum(moved, -600))
        odds = 1 / np.expm1(z)
        log_r = (-np.log1p(odds) + np.minimum(moved + 600, 0)).sum(axis=1)
        slope = z * odds
        curvature = (slope * (1 - z - slope)).sum(axis=1)
        z, slope = z.sum(axis=1), slope.sum(axis=1)
        ratio = slope / log_r
        return z + slope + n * (ratio - 1), z + curvature + n * (curvature / log_r - ratio**2)

    shift = newton(equation, np.zeros(len(y)) - np.minimum(y[:, 0], 0), stride=1.0, tolerance=3e-2)
    log_h = loglog_complement(y + shift[:, None])
    log_h += np.log(n) - log_sum(log_h, axis=1)[:, None]
    return np.sort(from_logs(log_failed(log_h), -np.exp(log_h), np.ones(n)))


def _of_hazards(z: Array) -> Array:
    """A² for rows of sorted cumulative hazards, which the estimated scale makes average 1."""
    z /= z.mean(axis=1, keepdims=True)
    return np.sort(from_logs(np.log(-np.expm1(-z)), -z, np.ones(z.shape[1])))


def _sorted_exponentials(samples: int, n: int) -> Array:
    """Rényi's representation needs no sorting."""
    spacings = np.random.default_rng(n).standard_exponential((samples, n))
    return (spacings / np.arange(n, 0, -1)).cumsum(axis=1)
