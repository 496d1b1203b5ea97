"""The likelihood of any law for any mix of observations."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from irlib.cancellation import checkpoint
from irlib.inference.cache import cached
from irlib.inference.condense import condense, times_of
from irlib.inference.sets import sets_of
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.special import log1mexp, log_failed, log_sum

# The tanh-sinh rule on [0, 1], which bears singularities at both ends.
_T = np.linspace(-2.7, 2.7, 19)
_SHARES = special.expit(np.pi * np.sinh(_T))
_WEIGHTS = np.cosh(_T) * _SHARES * _SHARES[::-1]
_WEIGHTS /= _WEIGHTS.sum()

# Gauss's rule on [0, 1], and the last two Legendre coefficients that its nodes can measure.
_X, _W = np.polynomial.legendre.leggauss(10)
_NODES = (_X + 1) / 2
_RULES = _W / 2 * special.eval_legendre(np.array([[0], [8], [9]]), _X)


@dataclass(frozen=True, eq=False)
class Observations:
    """A sample sorted by kind. Each field pairs times, or corners, with their weights."""

    exact: tuple[Array, Array]
    right: tuple[Array, Array]
    left: tuple[Array, Array]
    interval: tuple[Array, Array]
    fuzzy: tuple[Array, Array]
    entry: tuple[Array, Array]
    """The ages at which units entered late. Their chances are divided by R at those ages."""
    right_truncated: tuple[Array, Array]
    """The records that a lower one followed. Its chance is divided by F at those values."""
    typical: tuple[Array, Array]
    """One time for every unit, of whatever kind."""
    failures: int
    all_late: bool
    anchor: tuple[float, float]
    """A time amid the failures, and roughly the fraction failed by then, to start searches at."""

    @property
    def cost(self) -> int:
        """Roughly how many values of a law one value of the likelihood takes."""
        kinds = self.exact, self.right, self.left, self.entry, self.right_truncated
        times = sum(len(weights) for _, weights in kinds)
        return times + 2 * len(self.interval[1]) + 20 * len(self.fuzzy[1])

    @quietly()
    def log_likelihood(self, law: Law) -> Array:
        """One value for each row of the law's parameters, which must be columns."""
        total = np.zeros(1)
        for (where, weights), log_term, batch in (  # batches keep the arrays in the cache
            (self.exact, law.log_density, 2000),
            (self.right, law.log_reliability, 2000),
            (self.left, law.log_cdf, 2000),
            (self.entry, lambda ages: _divided(law.log_reliability(ages)), 2000),
            (self.right_truncated, lambda values: _divided(law.log_cdf(values)), 2000),
            (self.interval, lambda corners: _log_between(law, corners[0], corners[3]), 2000),
            (self.fuzzy, lambda corners: _log_fuzzy(law, corners), 200),
        ):
            for i in range(0, len(weights), batch):
                checkpoint()
                total = total + log_term(where[..., i : i + batch]) @ weights[i : i + batch]
        return total


@cached
def observe(data: Lifetimes) -> Observations:
    late = np.flatnonzero(data.entry) if data.late else np.empty(0, dtype=int)
    return Observations(
        exact=times_of(data, "exact"),
        right=times_of(data, "right"),
        left=times_of(data, "left"),
        interval=sets_of(data, "interval"),
        fuzzy=sets_of(data, "fuzzy"),
        entry=condense(data.entry[late], data.counts[late]),
        right_truncated=(data.a[:-1], data.counts[:-1])
        if data.records
        else (np.empty(0), np.empty(0)),
        typical=condense(data.midpoints, data.counts),
        failures=data.failures,
        all_late=data.late == data.units,
        anchor=_anchor(data),
    )


def _anchor(data: Lifetimes) -> tuple[float, float]:
    if data.records:  # the i-th lies near the fraction exp(-i)
        middle = min(data.units // 2, 20)
        return float(data.a[middle]), np.exp(-middle - 1)
    failed = data.d < np.inf
    time = data.span[1]
    if failed.any():
        time = np.exp(np.average(np.log(data.midpoints[failed]), weights=data.counts[failed]))
    latest, earliest = data.a.max(), data.d.min()
    if 0 < latest < earliest < np.inf:  # a law of no spread explains every row, if it lies here
        time = (latest + earliest) / 2
    watched = data.counts[(failed | (data.midpoints >= time))].sum()
    return float(time), max(data.failures, 1) / (2 * watched)


def _divided(log_chance: Array) -> Array:
    """The term for dividing by a chance; none where it is too small to cancel a unit's own term."""
    return np.where(log_chance > -1e10, -log_chance, -np.inf)


@quietly()
def log_chances(law: Law, corners: Array) -> Array:
    """Each set's log probability, crisp or fuzzy, for each row of the law's parameters."""
    a, b, c, d = corners
    if (a == b).all() and (c == d).all():
        return _log_between(law, a, d)
    return _log_fuzzy(law, corners)


def _log_densities(law: Law, times: Array) -> Array:
    """The axes are the law's rows, then those of the times."""
    return law.log_density(times.ravel()).reshape(-1, *times.shape)


def _log_between(law: Law, low: Array, high: Array) -> Array:
    """ln P(low < T ≤ high), from the density where a difference would cancel."""
    start, end = law.log_cumulative_hazard(low), law.log_cumulative_hazard(high)
    value = log_failed(end + log1mexp(end - start)) - np.exp(start)
    narrow = high - low < 1e-4 * low
    if narrow.any():
        width = (high - low)[narrow]
        logs = _log_densities(law, low[narrow] + _NODES[:, None] * width)
        value[:, narrow] = log_sum(logs + np.log(_RULES[0, :, None] * width), axis=1)
    return np.where(np.isnan(value), -np.inf, value)


def _log_fuzzy(law: Law, corners: Array) -> Array:
    """ln ∫ membership × density, over two ramps and a core."""
    a, b, c, d = corners
    value = np.logaddexp(_log_ramp(law, a, b), _log_ramp(law, d, c))
    core = b < c
    if core.any():
        value[:, core] = np.logaddexp(value[:, core], _log_between(law, b[core], c[core]))
    return value


def _log_ramp(law: Law, foot: Array, top: Array) -> Array:
    """A ramp's log probability by Gauss's rule in ln t, wherever the integrand is so near a
    polynomial that its last two Legendre coefficients are slight."""
    upright = foot == top
    width = np.where(upright | (foot == 0), 1, np.log1p((top - foot) / foot))
    rise = np.expm1(_NODES[:, None] * width)
    times = foot * (1 + rise)
    logs = _log_densities(law, times)
    peak = logs.max(axis=1)
    heights = np.exp(logs - peak[:, None]) * (times * rise / np.expm1(width))
    total, *slight = (_RULES @ heights).swapaxes(0, 1)
    value = np.where(upright, -np.inf, peak + np.log(total * abs(width)))
    steep = ~(upright | (abs(slight[0]) + abs(slight[1]) < 3e-3 * total).all(axis=0))
    if steep.any():
        value[:, steep] = _log_steep_ramp(law, foot[steep], top[steep])
    return value


def _log_steep_ramp(law: Law, foot: Array, top: Array) -> Array:
    """The chance of failing on the ramp, times the mean membership of the units that do.

    The nodes are the law's own quantiles, so they find it however narrow it is.
    """
    start, end = (law.log_cumulative_hazard(f(foot, top)) for f in (np.minimum, np.maximum))
    log_chance = log_failed(end + log1mexp(end - start))  # for a unit that reaches the ramp
    shares = _SHARES[:, None, None]
    gained = np.log(-np.log1p(-shares * np.exp(log_chance)))
    gained = np.where(log_chance < -37, np.log(shares) + log_chance, gained)
    times = law.time_at(np.logaddexp(start, gained))
    mean = np.tensordot(_WEIGHTS, np.clip((times - foot) / (top - foot), 1e-300, 1), 1)
    value = log_chance - np.exp(start) + np.log(mean)
    return np.where(np.isnan(value), -np.inf, value)
