"""The mean cumulative function: the repairs to a system by each age, with no model."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from irlib.model.repairs import RepairLog
from irlib.numerics.arrays import Array, quietly


@dataclass(frozen=True, eq=False)
class MeanCumulative:
    """Nelson's estimate at some ages, with Lawless and Nadeau's standard error, and a band.

    The standard error comes from how systems differ, so with one system it is 0.
    """

    ages: Array
    mean: Array
    standard_error: Array
    low: Array
    high: Array


@quietly()
def mean_cumulative(log: RepairLog, ages: Array, level: float) -> MeanCumulative:
    """`ages` must rise."""
    times, counts = log.tally
    watched = log.watched(times)

    def so_far(terms: Array, until: Array, side: Literal["left", "right"] = "right") -> Array:
        return np.append(0, terms.cumsum())[np.searchsorted(times, until, side)]

    # Each system's share of the estimate, less what an average system would have added.
    due = counts / watched**2
    mean, poisson = so_far(counts / watched, ages), so_far(due, ages)
    before, by_end = so_far(due, log.start, "left"), so_far(due, log.end)
    shares, step = log.count / log.watched(log.age), np.searchsorted(ages, log.age)
    order = step.argsort(kind="stable")
    edges = np.searchsorted(step[order], np.arange(len(ages) + 1))
    own, robust = np.zeros(log.systems), np.zeros(len(ages))
    for i, rows in enumerate(np.split(order, edges[1:])[:-1]):
        own += np.bincount(log.system[rows], shares[rows], log.systems)
        robust[i] = np.sum((own - np.clip(poisson[i], before, by_end) + before) ** 2)

    # A few systems may be alike by luck, so the band allows for one more that is off by half.
    unseen = (poisson / 2) ** 2 * (log.systems > 1)
    low, high = _band(mean, robust + unseen, poisson, np.maximum(log.watched(ages), 1), level)
    return MeanCumulative(ages, mean, np.sqrt(robust) * (log.systems > 1), low, high)


def _band(
    mean: Array, robust: Array, poisson: Array, watched: Array, level: float
) -> tuple[Array, Array]:
    """Fay and Feuer's gamma interval, which for one system is the exact Poisson one.

    Its variance is the larger of the Poisson one and the robust one, which is first raised by
    Student's factor, since few systems understate how much they differ.
    """
    systems = np.fmax(mean / poisson, 2)  # how many were watched at a typical repair
    tail, freedom = (1 - level) / 2, systems - 1
    student = (special.stdtrit(freedom, tail) / special.ndtri(tail)) ** 2 * systems / freedom
    variance = np.maximum(poisson, robust * student)
    low = np.nan_to_num(special.gammaincinv(mean**2 / variance, tail) * variance / mean)
    more, wider = mean + 1 / watched, variance + 1 / watched**2  # with one more repair
    return low, special.gammainccinv(more**2 / wider, tail) * wider / more
