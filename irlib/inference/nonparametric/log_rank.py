"""Log-rank tests: that several groups have one reliability curve, or that it has no trend."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from irlib.errors import NoEstimateError
from irlib.inference.diagnostics.verdicts import Test
from irlib.inference.nonparametric.model_free import at_risk_at, curve, risk_sets
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, quietly

_BATCH = 2_000_000
"""Times by groups that are held at once."""


@quietly()
def log_rank(groups: Sequence[Lifetimes]) -> Test:
    if not all(data.only("exact", "right") for data in groups):
        raise NoEstimateError("The log-rank test needs exact and right-censored times.")
    failures = [(d.a[d.masks["exact"]], d.counts[d.masks["exact"]]) for d in groups]
    times, rows = np.unique(np.concatenate([t for t, _ in failures]), return_inverse=True)
    failing = np.bincount(rows, np.concatenate([counts for _, counts in failures]))
    excess = np.array([counts.sum() for _, counts in failures], dtype=float)
    covariance, size = np.zeros((len(groups), len(groups))), _BATCH // len(groups)
    for i in range(0, len(times), size):
        at_risk = np.array([at_risk_at(data, times[i : i + size]) for data in groups])
        n, d = at_risk.sum(axis=0), failing[i : i + size]
        shares, spread = at_risk / n, d * (n - d) / np.maximum(n - 1, 1)
        excess -= shares @ d
        covariance += np.diag(shares @ spread) - (shares * spread) @ shares.T
    return _quadratic_form(excess, covariance)


@quietly()
def trend_test(data: Lifetimes, x: Array) -> Test:
    """The log-rank test of a trend in x, which is Cox's score test. Times are exact or censored."""
    times, failing, at_risk = risk_sets(data)

    def sums(values: Array) -> Array:
        """Over the units at risk at each time."""
        weights = data.counts * values
        left, entered = (
            np.bincount(np.searchsorted(times, ages, "right"), weights, len(times) + 1)
            for ages in (data.a, data.entry)
        )
        return (left - entered)[::-1].cumsum()[::-1][1:]

    mean, square = sums(x) / at_risk, sums(x**2) / at_risk
    excess = (data.counts * data.masks["exact"]) @ x - failing @ mean
    spread = failing * (at_risk - failing) / np.maximum(at_risk - 1, 1)
    return _quadratic_form(np.array([excess]), np.array([[spread @ (square - mean**2)]]))


@quietly()
def score_test(data: Lifetimes, x: Array) -> Test:
    """The log-rank test for any kind of row, with Peto and Peto's scores from Turnbull's curve.

    `x` has a row for each covariate. The variance is that over all permutations of the units.
    """
    steps = curve(data)
    knots = np.append(0, np.column_stack([steps.starts, steps.times]))
    levels = np.repeat(np.append(1, steps.reliability), 2)[:-1]
    lower, upper = (data.a + data.b) / 2, (data.c + data.d) / 2
    start, end, entry = (
        np.interp(t, knots, levels).clip(1e-12) for t in (lower, upper, data.entry)
    )
    end = np.where(upper == np.inf, 0, end)
    between = (special.xlogy(start, start) - special.xlogy(end, end)) / (start - end)
    scores = np.where(start - end > 1e-9, between, 1 + np.log(start)) - np.log(entry)
    scores = scores - np.average(scores, weights=data.counts)
    x = x - np.average(x, axis=1, weights=data.counts)[:, None]
    covariance = (x * data.counts) @ x.T * (data.counts @ scores**2) / (data.units - 1)
    return _quadratic_form(x @ (data.counts * scores), covariance)


def _quadratic_form(excess: Array, covariance: Array) -> Test:
    variances, axes = np.linalg.eigh(covariance)
    told = variances > 1e-10 * max(variances.max(), 1)
    if not told.any():
        raise NoEstimateError("The log-rank test needs a failure while two groups are at risk.")
    statistic = float(np.sum((excess @ axes[:, told]) ** 2 / variances[told]))
    return chi_square("Log-rank", statistic, int(told.sum()))


def chi_square(name: str, statistic: float, freedom: int) -> Test:
    statistic = max(float(statistic), 0.0)
    return Test(name, statistic, float(special.chdtrc(freedom, statistic)), "likelihood_ratio")
