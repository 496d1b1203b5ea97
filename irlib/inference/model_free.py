"""Reliability with no model at all: Kaplan-Meier's estimate, or Turnbull's."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from irlib.cancellation import checkpoint
from irlib.inference.cache import cached
from irlib.inference.estimates import Interval
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, Mask, quietly

MOST_POINTS = 400
_FEW_AT_RISK = 10
_INTERVAL_EDGES = 100
"""Turnbull's interval solves many problems, so it is found on fewer edges."""
RECORDS = "record ranks"


def _record_positions(n: int, level: float) -> tuple[Array, Array, Array]:
    """Quantiles of the fraction failed at each lower record, last first: -ln F is Gamma(i)."""
    low, middle, high = (
        np.exp(-np.minimum(special.gammaincinv(np.arange(n, 0, -1), p), 700))
        for p in ((1 + level) / 2, 0.5, (1 - level) / 2)
    )
    return low, middle, high


@dataclass(frozen=True, eq=False)
class Empirical:
    """A staircase: R falls to `reliability[i]` somewhere from `starts[i]` to `times[i]`.

    `sizes` are the numbers of fully observed units that would give each step's precision.
    """

    method: str
    starts: Array
    times: Array
    reliability: Array
    sizes: Array

    def positions(self, level: float = 0.95) -> tuple[Array, Array, Array]:
        """The fraction failed at each step for a probability plot, between its pointwise bounds.

        For a complete sample these are the quantiles of the order statistics.
        """
        if self.method == RECORDS:
            return _record_positions(len(self.times), level)
        rank = np.maximum(self.sizes * (1 - self.reliability), 0.5)
        low, middle, high = (
            special.betaincinv(rank, np.maximum(self.sizes - rank, 0) + 1, p)
            for p in ((1 - level) / 2, 0.5, (1 + level) / 2)
        )
        return low, middle, high


@cached
def empirical(data: Lifetimes) -> Empirical:
    """Kaplan-Meier for exact and right-censored times, otherwise Turnbull; thinned if long."""
    if data.records:
        times, (_, failed, _) = data.a[::-1], _record_positions(data.units, 0.5)
        return Empirical(RECORDS, times, times, 1 - failed, np.ones(len(times)))
    full = _kaplan_meier(data) if data.only("exact", "right") else _turnbull(data)
    steps = len(full.times)
    if steps <= MOST_POINTS:
        return full
    # Even steps in log odds keep the tails, where a model goes wrong, as well as the middle.
    shares = special.expit(np.log(steps) * np.linspace(-1, 1, MOST_POINTS // 2))
    shares = np.append(shares, np.linspace(0, 1, MOST_POINTS // 2))
    keep = np.unique(np.rint(shares * (steps - 1)).astype(int))
    times = full.times[keep]
    return Empirical(
        full.method, full.starts[keep], times, full.reliability[keep], full.sizes[keep]
    )


@dataclass(frozen=True)
class ModelFree:
    """One reliability, with its confidence interval."""

    method: str
    reliability: float
    confidence: Interval


@cached
def model_free(data: Lifetimes, t0: float, age: float, level: float) -> ModelFree | None:
    """R(age + t₀)/R(age), or None where the data do not reach."""
    if data.records:
        return None
    if data.only("exact", "right"):
        return _kaplan_meier_at(data, age, age + t0, level)
    if age or t0 <= data.entry.min() or (t0 > data.span[1] and data.failures < data.units):
        return None
    return _turnbull_at(data, t0, level)


def _method(data: Lifetimes) -> str:
    if data.only("exact", "right"):
        return "Observed" if data.only("exact") and not data.late else "Kaplan-Meier"
    return "Turnbull, sets cut at ½" if data.kinds["fuzzy"] else "Turnbull"


@cached
def risk_sets(data: Lifetimes) -> tuple[Array, Array, Array]:
    """Each distinct time, the units that failed then, and those at risk just before."""
    times, rows = np.unique(data.a, return_inverse=True)
    failing = np.bincount(rows, data.counts * data.masks["exact"]).astype(float)
    return times, failing, at_risk_at(data, times)


def at_risk_at(data: Lifetimes, times: Array) -> Array:
    """How many units had entered before each of these sorted times, and had not yet left."""

    def not_before(ages: Array) -> Array:
        reached = np.bincount(np.searchsorted(times, ages, "right"), data.counts, len(times) + 1)
        return reached[::-1].cumsum()[::-1][1:].astype(float)

    return not_before(data.a) - not_before(data.entry) if data.late else not_before(data.a)


def thin_start(data: Lifetimes, start: float, end: float) -> tuple[float, int] | None:
    """A failure in this span among so few early entrants that it decides the curve: its time,
    and the number at risk then."""
    if not (data.late and data.only("exact", "right")):
        return None
    times, failing, at_risk = risk_sets(data)
    later = np.maximum.accumulate(at_risk[::-1])[::-1]
    thin = (failing > 0) & (at_risk < _FEW_AT_RISK) & (3 * at_risk <= later)
    thin &= (start < times) & (times <= end)
    return (float(times[thin][0]), int(at_risk[thin][0])) if thin.any() else None


@quietly()
def _kaplan_meier(data: Lifetimes) -> Empirical:
    """SciPy's `ecdf` gives the same curve, but takes no counts."""
    times, failing, at_risk = risk_sets(data)
    steps = failing > 0
    times, failing, at_risk = times[steps], failing[steps], at_risk[steps]
    reliability = np.cumprod(1 - failing / at_risk)
    greenwood = np.cumsum(failing / (at_risk * (at_risk - failing)))
    before = np.append(1, reliability)[:-1]
    sizes = np.where(reliability > 0, (1 / reliability - 1) / greenwood, at_risk / before)
    alive = before > 0  # late units may fail after the curve has reached 0
    return Empirical(_method(data), times[alive], times[alive], reliability[alive], sizes[alive])


@quietly()
def _kaplan_meier_at(data: Lifetimes, start: float, end: float, level: float) -> ModelFree | None:
    """Greenwood's interval on the log-log scale; where none or all failed, the binomial one."""
    times, failing, at_risk = risk_sets(data)
    within = (start < times) & (times <= end)
    d, n, tail = failing[within], at_risk[within], (1 - level) / 2
    r = float(np.prod(1 - d / n))
    if r == 0:
        last = int(np.argmax(d == n))
        size = n[last] / np.prod(1 - d[:last] / n[:last])
        return ModelFree(_method(data), r, (0.0, float(1 - tail ** (1 / size))))
    if end > times[-1]:
        return None
    if r == 1:
        size = at_risk_at(data, np.array([end]))[0]
        return ModelFree(_method(data), r, (float(tail ** (1 / size)), 1.0)) if size else None
    reach = np.exp(special.ndtri(tail) * np.sqrt(np.sum(d / (n * (n - d)))) / np.log(r))
    return ModelFree(_method(data), r, (float(r**reach), float(r ** (1 / reach))))


@dataclass(frozen=True, eq=False)
class _Intervals:
    """Rows as runs of the cells between edges. A fuzzy set counts as its cut at ½."""

    edges: Array
    first: np.ndarray
    last: np.ndarray
    counts: Array
    entered: Array | None
    """With late entry, the number of units first watched at each edge."""

    @classmethod
    def of(cls, data: Lifetimes, most: int, also: Sequence[float] = ()) -> Self:
        low, high = (data.a + data.b) / 2, (data.c + data.d) / 2
        low = np.where(low == high, np.nextafter(low, 0), low)
        edges = np.unique(np.concatenate([low, high, data.entry if data.late else []]))
        if len(edges) > 2 * most:  # round to a coarser set of edges, to bound the work
            edges = edges[np.linspace(0, len(edges) - 1, most).astype(int)]
        edges = np.union1d(edges, also)
        # To the nearest edge: rounding outwards would move an inspection by what it found.
        first, last = np.searchsorted((edges[:-1] + edges[1:]) / 2, [low, high], "right")
        outer = np.searchsorted(edges, low, "right") - 1, np.searchsorted(edges, high)
        narrow = (first == last) | (outer[1] - outer[0] == 1)
        first, last = np.where(narrow, outer, (first, last))
        entered = None
        if data.late:
            entry = np.minimum(np.searchsorted((edges[:-1] + edges[1:]) / 2, data.entry), first)
            entered = np.bincount(entry, data.counts, len(edges)).astype(float)
        pairs = first * len(edges) + last
        pairs, rows = np.unique(pairs, return_inverse=True)
        first, last = np.divmod(pairs, len(edges))
        return cls(edges, first, last, np.bincount(rows, data.counts).astype(float), entered)

    @property
    def innermost(self) -> Mask:
        """The only cells to which the estimate gives any mass."""
        cells = np.arange(len(self.edges) - 1)
        closing = np.isin(cells + 1, self.last)
        if self.entered is not None:  # mass just before an entry spares that unit's divisor
            closing |= self.entered[1:] > 0
        return np.isin(cells, self.first) & closing

    def chances(self, mass: Array) -> tuple[Array, Array]:
        """Each row's chance, and the chance of reaching each edge."""
        failed = np.append(0, mass.cumsum())
        rows = failed.take(self.last) - failed.take(self.first)
        return np.maximum(rows, 1e-15), np.maximum(failed[-1] - failed, 1e-15)

    def log_likelihood(self, rows: Array, reached: Array) -> float:
        late = 0 if self.entered is None else self.entered @ np.log(reached)
        return float(self.counts @ np.log(rows) - late)

    def growth(self, rows: Array, reached: Array) -> Array:
        """The factor by which one EM step multiplies each mass."""
        pull, size = self.counts / rows, len(self.edges)
        growth = np.bincount(self.first, pull, size) - np.bincount(self.last, pull, size)
        growth = np.maximum(growth.cumsum()[:-1], 0)
        if self.entered is None:
            return growth / self.counts.sum()
        # Each late unit stands for others like it that failed unseen, before they could enter.
        cohorts = self.entered / reached
        unseen = cohorts[::-1].cumsum()[::-1][1:]
        return (growth + unseen) / cohorts.sum()

    def masses(self) -> Array:
        """The self-consistent masses."""
        innermost = self.innermost
        mass = innermost / innermost.sum()
        for _ in range(2000):
            checkpoint()
            growth = self.growth(*self.chances(mass))
            mass = mass * growth
            if growth[innermost].max() < 1 + 1e-6:
                break
        return mass


def _turnbull(data: Lifetimes) -> Empirical:
    intervals = _Intervals.of(data, MOST_POINTS)
    mass, edges = intervals.masses(), intervals.edges
    shown = (mass > 1e-4 / data.units) & (edges[1:] < np.inf)
    reliability = np.clip(1 - mass.cumsum(), 0, 1)[shown]
    sizes = np.full(len(reliability), float(data.units))
    return Empirical(_method(data), edges[:-1][shown], edges[1:][shown], reliability, sizes)


@quietly()
def _turnbull_at(data: Lifetimes, t0: float, level: float) -> ModelFree:
    """The interval holds each R that the nonparametric likelihood ratio does not reject.

    Between two inspections the data cannot place a failure, so the estimate is interpolated, and
    the interval spans the whole step.
    """
    from scipy import optimize  # slow to import, and seldom needed

    curve = empirical(data)
    levels = np.repeat(np.append(1, curve.reliability), 2)[1:-1]
    corners = np.column_stack([curve.starts, curve.times]).ravel()
    estimate = float(np.interp(t0, corners, levels)) if len(corners) else 1.0
    intervals = _Intervals.of(data, _INTERVAL_EDGES, also=[0, t0, np.inf])
    later = intervals.edges[:-1] >= t0
    beside = np.isin(np.arange(len(later)), later.argmax() + np.array([-1, 0]))
    start = 1.0 * (intervals.innermost | beside)
    side = later.astype(int)

    def profile(r: float) -> float:
        """The best log-likelihood with R(t₀) = r, by EM in strides that grow while they gain."""
        shares = np.array([1 - r, r])
        mass, growth, best, stride = start, np.ones(len(start)), -np.inf, 1.0
        for _ in range(500):
            checkpoint()
            trial = mass * np.minimum(growth, 1e9) ** stride + 1e-100 * start
            trial *= (shares / np.bincount(side, trial, 2))[side]
            chances = intervals.chances(trial)
            if (log_likelihood := intervals.log_likelihood(*chances)) > best + 1e-4:
                mass, growth, best = trial, intervals.growth(*chances), log_likelihood
                stride = min(1.5 * stride, 30)
            elif stride > 1:
                stride = 1.0
            else:
                break
        return best

    peak, reach = profile(estimate), special.ndtri((1 + level) / 2)

    def excess(r: float) -> float:
        return float(np.sqrt(2 * max(peak - profile(r), 0)) - reach)

    def bound(outer: float) -> float:
        if excess(outer) <= 0:
            return outer
        return float(optimize.brentq(excess, estimate, outer, xtol=1e-3 / data.units, rtol=1e-5))

    return ModelFree(_method(data), estimate, (bound(0.0), bound(1.0)))
