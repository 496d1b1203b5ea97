"""The likelihood of any law for any mix of observations."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from irlib.inference.condense import condense, sets_of, times_of
from irlib.inference.memo import remembered
from irlib.model.arrays import Array, log1mexp, log_failed, log_sum, quietly
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes

# A fuzzy set is the average of its cuts at heights from 0 to 1. The tanh-sinh rule crowds the
# heights at both ends, where a set in a law's tail keeps nearly all of its probability.
_T = np.linspace(-3, 3, 41)
_HEIGHTS = special.expit(np.pi * np.sinh(_T))
_WEIGHTS = np.cosh(_T) / np.cosh(np.pi * np.sinh(_T) / 2) ** 2
_LOG_WEIGHTS = np.log(_WEIGHTS / _WEIGHTS.sum())


@dataclass(frozen=True, eq=False)
class Observations:
    """A sample sorted by kind. Each field pairs times, or corners, with their weights."""

    exact: tuple[Array, Array]
    right: tuple[Array, Array]
    left: tuple[Array, Array]
    interval: tuple[Array, Array]
    fuzzy: tuple[Array, Array]
    typical: tuple[Array, Array]
    """One time for every unit, of whatever kind."""

    @quietly()
    def log_likelihood(self, law: Law) -> Array:
        """One value for each row of the law's parameters, which must be columns."""
        total = np.zeros(1)
        for (where, weights), log_term in (
            (self.exact, law.log_density),
            (self.right, law.log_reliability),
            (self.left, law.log_cdf),
            (self.interval, lambda corners: _log_between(law, corners[0], corners[3])),
            (self.fuzzy, lambda corners: _log_fuzzy(law, corners)),
        ):
            for i in range(0, len(weights), 5000):
                total = total + log_term(where[..., i : i + 5000]) @ weights[i : i + 5000]
        return total


@remembered
def observe(data: Lifetimes) -> Observations:
    return Observations(
        exact=times_of(data, "exact"),
        right=times_of(data, "right"),
        left=times_of(data, "left"),
        interval=sets_of(data, "interval"),
        fuzzy=sets_of(data, "fuzzy"),
        typical=condense(data.midpoints, data.counts),
    )


def _log_between(law: Law, low: Array, high: Array) -> Array:
    """ln P(low < T ≤ high), from the density where a difference would cancel."""
    start, end = law.log_cumulative_hazard(low), law.log_cumulative_hazard(high)
    value = log_failed(end + log1mexp(end - start)) - np.exp(start)
    narrow = high - low < 1e-4 * low
    if narrow.any():
        low, high = low[narrow], high[narrow]
        value[..., narrow] = law.log_density((low + high) / 2) + np.log(high - low)
    return np.where(np.isnan(value), -np.inf, value)


def _log_fuzzy(law: Law, corners: Array) -> Array:
    a, b, c, d = corners[..., None]
    low, high = a + _HEIGHTS * (b - a), np.where(d < np.inf, d - _HEIGHTS * (d - c), d)
    cuts = _log_between(law, low.ravel(), np.maximum(low, high).ravel())
    return log_sum(cuts.reshape(*cuts.shape[:-1], *low.shape) + _LOG_WEIGHTS, axis=-1)
