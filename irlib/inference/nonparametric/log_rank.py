"""The log-rank test that several groups have the same reliability curve."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from irlib.errors import NoEstimateError
from irlib.inference.diagnostics.verdicts import Test
from irlib.inference.nonparametric.model_free import at_risk_at
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import quietly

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
    variances, axes = np.linalg.eigh(covariance)
    told = variances > 1e-10 * max(variances.max(), 1)
    if not told.any():
        raise NoEstimateError("The log-rank test needs a failure while two groups are at risk.")
    statistic = float(np.sum((excess @ axes[:, told]) ** 2 / variances[told]))
    return chi_square("Log-rank", statistic, int(told.sum()))


def chi_square(name: str, statistic: float, freedom: int) -> Test:
    statistic = max(float(statistic), 0.0)
    return Test(name, statistic, float(special.chdtrc(freedom, statistic)), "likelihood_ratio")
