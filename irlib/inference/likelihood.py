"""The likelihood of any law for any mix of observations.

`TERMS` states it. The engines' closed forms are shortcuts, which are tested against it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.cancellation import checkpoint
from irlib.inference.base import select
from irlib.inference.cache import cached
from irlib.inference.condense import ColumnValues, Rows, condense, rows_of
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.special import LOG_EPSILON, log1mexp, log_failed, log_sum

TERMS: Mapping[str, Callable[[Law, Array], Array]] = {
    "exact": lambda law, times: law.log_density(times),
    "right": lambda law, times: law.log_reliability(times),
    "left": lambda law, times: law.log_cdf(times),
    "entry": lambda law, ages: _divided(law.log_reliability(ages)),
    "right_truncated": lambda law, limits: _divided(law.log_cdf(limits)),
    "interval": lambda law, corners: _log_between(law, corners[0], corners[3]),
    "fuzzy": lambda law, corners: _log_fuzzy(law, corners),
}
"""What a row of each kind adds to the log-likelihood. A unit that entered late, or a record that
had to be below the one before, has a second row that divides by the chance of being seen."""

# These many values of a law, rows and fuzzy sets at a time stay in the processor's cache.
_VALUES, _ROWS, _SETS = 60_000, 2000, 200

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
    """A sample's rows, sorted by the kinds in `TERMS`."""

    rows: Mapping[str, Rows]
    typical: tuple[Array, Array]
    """One time for every unit, of whatever kind."""
    failures: int
    all_late: bool
    anchor: tuple[float, float]
    """A time amid the failures, and roughly the fraction failed by then, to start searches at."""

    @cached_property
    def cost(self) -> int:
        """Roughly how many values of a law one value of the likelihood takes."""
        each = {"interval": 2, "fuzzy": 20}
        return sum(each.get(kind, 1) * len(rows.weights) for kind, rows in self.rows.items())

    def log_likelihood(self, law: Law) -> Array:
        """One value for each of an array of laws, whose parameters have the shape (laws, 1)."""
        return self._total(lambda columns: law)

    def log_likelihood_at(
        self, vectors: Array, model: Callable[[Array, ColumnValues], Law]
    ) -> Array:
        """One value for each parameter vector, where each row may have a law of its own.

        `model` takes some of the vectors and some rows' columns. It returns laws whose parameters
        have the shape (vectors, rows), or (vectors, 1) where the rows share them.
        """
        size = _VALUES // min(self.cost, 2 * _ROWS)
        starts = range(0, len(vectors), size)
        return np.concatenate([self._total(partial(model, vectors[i : i + size])) for i in starts])

    @quietly()
    def _total(self, laws: Callable[[ColumnValues], Law]) -> Array:
        total = np.zeros(1)
        for kind, (times, weights, columns) in self._batches:
            checkpoint()
            total = total + TERMS[kind](laws(columns), times) @ weights
        return total

    @cached_property
    def _batches(self) -> list[tuple[str, Rows]]:
        batches = []
        for kind, (times, weights, columns) in self.rows.items():
            size = _SETS if kind == "fuzzy" else _ROWS
            for part in (slice(i, i + size) for i in range(0, len(weights), size)):
                own = {name: values[part] for name, values in columns.items()}
                batches.append((kind, Rows(times[..., part], weights[part], own)))
        return batches


@cached
def observe(data: Lifetimes, columns: tuple[str, ...] = ()) -> Observations:
    """The sample as the likelihood needs it, with the named columns that a model asks for."""
    return Observations(
        rows={kind: rows_of(data, kind, columns) for kind in TERMS},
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
    if 0 < latest <= earliest < np.inf:  # a law of no spread can explain every row, if it is here
        time = (latest + earliest) / 2
    watched = data.counts[(failed | (data.midpoints >= time))].sum()
    return float(time), max(data.failures, 1) / (2 * watched)


def _divided(log_chance: Array) -> Array:
    """The term for dividing by a chance; none where it is too small to cancel a unit's own term."""
    return np.where(log_chance > -1e10, -log_chance, -np.inf)


@quietly()
def log_chances(law: Law, corners: Array) -> Array:
    """Each set's log probability, crisp or fuzzy, under each of an array of laws."""
    a, b, c, d = corners
    return TERMS["interval" if (a == b).all() and (c == d).all() else "fuzzy"](law, corners)


def _log_densities(law: Law, times: Array) -> Array:
    """At several times for each row. The axes are the parameter vectors, the times and the rows."""
    law = select(law, np.arange(times.size) % times.shape[-1])
    return law.log_density(times.ravel()).reshape(-1, *times.shape)


def _log_between(law: Law, low: Array, high: Array) -> Array:
    """ln P(low < T ≤ high), from the density where a difference would cancel."""
    start, end = law.log_cumulative_hazard(low), law.log_cumulative_hazard(high)
    value = log_failed(end + log1mexp(end - start)) - np.exp(start)
    narrow = high - low < 1e-4 * low
    if narrow.any():
        width = (high - low)[narrow]
        logs = _log_densities(select(law, narrow), low[narrow] + _NODES[:, None] * width)
        value[:, narrow] = log_sum(logs + np.log(_RULES[0, :, None] * width), axis=1)
    return np.where(np.isnan(value), -np.inf, value)


def _log_fuzzy(law: Law, corners: Array) -> Array:
    """ln ∫ membership × density, over two ramps and a core."""
    a, b, c, d = corners
    value = np.logaddexp(_log_ramp(law, a, b), _log_ramp(law, d, c))
    core = b < c
    if core.any():
        inside = _log_between(select(law, core), b[core], c[core])
        value[:, core] = np.logaddexp(value[:, core], inside)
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
        value[:, steep] = _log_steep_ramp(select(law, steep), foot[steep], top[steep])
    return value


def _log_steep_ramp(law: Law, foot: Array, top: Array) -> Array:
    """The chance of failing on the ramp, times the mean membership of the units that do.

    The nodes are the law's own quantiles, so they find it however narrow it is.
    """
    start, end = (law.log_cumulative_hazard(f(foot, top)) for f in (np.minimum, np.maximum))
    log_chance = log_failed(end + log1mexp(end - start))  # for a unit that reaches the ramp
    shares = _SHARES[:, None, None]
    gained = np.log(-np.log1p(-shares * np.exp(log_chance)))
    gained = np.where(log_chance < LOG_EPSILON, np.log(shares) + log_chance, gained)
    times = law.time_at(np.logaddexp(start, gained))
    mean = np.tensordot(_WEIGHTS, np.clip((times - foot) / (top - foot), 1e-300, 1), 1)
    value = log_chance - np.exp(start) + np.log(mean)
    return np.where(np.isnan(value), -np.inf, value)
