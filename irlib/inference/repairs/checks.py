"""Is there a trend, does the power law fit, and do systems differ by more than chance?"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from irlib.inference.repairs.power_law import mean_repairs
from irlib.model.laws import Law
from irlib.model.repairs import RepairLog
from irlib.numerics.arrays import Array, quietly

SIGNIFICANT = 0.05
_PER_BIN, _MOST_BINS = 6, 8


@dataclass(frozen=True)
class Finding:
    statistic: float
    p_value: float

    @property
    def significant(self) -> bool:
        return self.p_value < SIGNIFICANT


def laplace(log: RepairLog) -> Finding | None:
    """Positive if repairs come later in their systems' watches than a steady rate would have it."""
    if not log.repairs:
        return None
    lateness = log.count @ (log.age - (log.start + log.end)[log.system] / 2)
    z = float(lateness / np.sqrt(log.each @ (log.end - log.start) ** 2 / 12))
    return Finding(z, float(2 * special.ndtr(-abs(z))))


def lack_of_fit(log: RepairLog, law: Law) -> Finding | None:
    """The G test, in spans of age with about equal numbers of repairs. It needs three spans."""
    ages, counts = log.tally
    bins = min(log.repairs // _PER_BIN, _MOST_BINS)
    last = np.unique(np.searchsorted(counts.cumsum(), np.arange(1, bins) / bins * log.repairs))
    last = last[last < len(ages) - 1]
    if len(last) < 2:
        return None
    edges = np.r_[0, (ages[last] + ages[last + 1]) / 2, log.end.max()]
    reached = mean_repairs(law, np.clip(edges[:, None], log.start, log.end))
    due, seen = np.diff(reached.sum(axis=1)), np.add.reduceat(counts, np.r_[0, last + 1])
    g = float(2 * special.kl_div(seen, due).sum())
    return Finding(g, float(special.chdtrc(len(seen) - 2, g))) if np.isfinite(g) else None


def _due(log: RepairLog, law: Law) -> Array:
    return mean_repairs(law, log.end) - mean_repairs(law, log.start)


def dispersion(log: RepairLog, law: Law) -> Finding | None:
    """The variance of the systems' rates, over their mean squared, and the test that it is 0.

    It is the score test for a gamma frailty, referred to a chi-square law of matching skewness.
    """
    due = _due(log, law)
    shares = due / due.sum()
    variance = 2 * (due @ due) * (1 - 2 * np.sum(shares**3) / (shares @ shares) + shares @ shares)
    if log.systems < 2 or log.repairs < 2 or not variance > 1e-9:
        return None
    surplus = np.sum((log.each - due) ** 2 - log.each * (1 - shares))
    freedom = min(float((due @ due) ** 3 / (np.sum(due**3) + due @ due / 2) ** 2), log.systems - 1)
    chi_square = freedom + surplus * np.sqrt(2 * freedom / variance)
    spread = max(surplus / (due**2 @ (1 - shares)), 0)
    return Finding(float(spread), float(special.chdtrc(freedom, max(chi_square, 0))))


@quietly()
def excess(log: RepairLog, law: Law, within: float, spread: float) -> float:
    """The relative variance that unequal rates add to the error of a forecast.

    A system's rate moves its own future, and through the fit it moves the forecast. The two cancel
    if all have been watched alike. This is the first-order variance of what is left.
    """

    def moments(ages: Array) -> Array:
        """The integrals of 1, u and u² against dH, where u = ln H."""
        h = mean_repairs(law, ages)
        u = np.log(np.where(h > 0, h, 1))
        return h * np.array([np.ones_like(u), u - 1, u**2 - 2 * u + 2])

    past = moments(log.end) - moments(log.start)
    future = moments(log.end + within) - moments(log.end)
    zeroth, first, second = past.sum(axis=1)
    pull = np.linalg.pinv([[zeroth, first], [first, second]]) @ future[:2].sum(axis=1)
    left = (future[0] - pull @ past[:2]) / future[0].sum()
    return float(np.nan_to_num(spread * (left @ left)))
