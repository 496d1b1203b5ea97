"""The Anderson-Darling test for exact times."""

import numpy as np

from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, Real, quietly


@quietly()
def statistic(data: Lifetimes, law: Law) -> float:
    """A², with counts as weights."""
    order = np.argsort(data.a)
    times, counts = data.a[order], data.counts[order]
    value = from_logs(law.log_cdf(times), law.log_reliability(times), counts)
    return float(min(value, 1e300))


@quietly()
def of_records(data: Lifetimes, law: Law) -> float:
    """A² for the rises in -ln F from one lower record to the next, which are exponential."""
    rises = np.sort(np.diff(-law.log_cdf(data.a), prepend=0))
    rises = np.fmax(rises / rises.mean(), 1e-300)
    return float(from_logs(np.log(-np.expm1(-rises)), -rises, data.counts))


def p_value(observed: float, null: Array) -> float:
    """The share of the sorted null values, and of the observed one, that are at least as large."""
    return float((len(null) - np.searchsorted(null, observed) + 1) / (len(null) + 1))


def from_logs(log_cdf: Array, log_reliability: Array, counts: Array) -> Real:
    n, ranks = counts.sum(), 2 * counts.cumsum() - counts
    return -n - (log_cdf @ (counts * ranks) + log_reliability @ (counts * (2 * n - ranks))) / n
