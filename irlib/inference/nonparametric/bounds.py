"""What a test with hardly any failures shows: the binomial bound, and Weibayes."""

import numpy as np
from scipy import special

from irlib.model.laws import Scaled, Weibull
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import Reliability
from irlib.numerics.arrays import quietly
from irlib.numerics.special import log1mexp, log_sum

USUAL_SHAPES = (1.0, 1.5, 2.0, 3.0, 4.0)
"""Weibull shapes from random failures to sharp wear-out."""


def binomial_bound(data: Lifetimes, r: Reliability, level: float) -> float | None:
    """Clopper and Pearson's lower bound, under any law; None if no unit ran long enough.

    Units that left early do not count, and one that may have failed in time counts as failed.
    """
    end = r.age + r.t0
    passed = data.counts @ ((data.entry <= r.age) & (data.a >= end) & (data.d > end))
    failed = data.counts @ (
        (data.d < np.inf) & (data.d > r.age) & ((data.a < end) | (data.d <= end))
    )
    return float(special.betaincinv(passed, failed + 1, 1 - level)) if passed else None


@quietly()
def weibayes_bound(data: Lifetimes, shape: float, level: float) -> Scaled:
    """The Weibull law of this shape whose scale is at its lower confidence bound.

    With r failures that is (Σ t^shape / G)^(1/shape), where G is the `level` quantile of a gamma
    law with the shape r + 1. Each unit counts for the time that it surely ran while watched.
    """
    ran = data.a > data.entry
    end, start = (shape * np.log(times[ran]) for times in (data.a, data.entry))
    logs = np.append(np.log(data.counts[ran]) + end + log1mexp(end - start), -np.inf)
    log_gamma = np.log(special.gammaincinv(data.failures + 1, level))
    return Scaled.of(Weibull, shape, (log_sum(logs) - log_gamma) / shape)
