"""Reliability with no model at all: Kaplan-Meier's estimate, or Turnbull's."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from irlib.inference.cache import cached
from irlib.inference.estimates import Interval
from irlib.inference.nonparametric import turnbull
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, quietly

MOST_POINTS = 400
_FEW_AT_RISK = 10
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
def curve(data: Lifetimes) -> Empirical:
    """Kaplan-Meier's for exact and right-censored times, and otherwise Turnbull's."""
    if data.records:
        times, (_, failed, _) = data.a[::-1], _record_positions(data.units, 0.5)
        return Empirical(RECORDS, times, times, 1 - failed, np.ones(len(times)))
    return _kaplan_meier(data) if data.only("exact", "right") else _turnbull(data)


@cached
def empirical(data: Lifetimes) -> Empirical:
    """The `curve`, thinned if it is too long to draw."""
    full = curve(data)
    steps = len(full.times)
    if steps <= MOST_POINTS or data.records:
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


def method_for(data: Lifetimes) -> str:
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
    return Empirical(method_for(data), times[alive], times[alive], reliability[alive], sizes[alive])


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
        return ModelFree(method_for(data), r, (0.0, float(1 - tail ** (1 / size))))
    if end > times[-1]:
        return None
    if r == 1:
        size = at_risk_at(data, np.array([end]))[0]
        return ModelFree(method_for(data), r, (float(tail ** (1 / size)), 1.0)) if size else None
    reach = np.exp(special.ndtri(tail) * np.sqrt(np.sum(d / (n * (n - d)))) / np.log(r))
    return ModelFree(method_for(data), r, (float(r**reach), float(r ** (1 / reach))))


def _turnbull(data: Lifetimes) -> Empirical:
    intervals = turnbull.Intervals.of(data, MOST_POINTS)
    mass, edges = intervals.masses(), intervals.edges
    shown = (mass > 1e-4 / data.units) & (edges[1:] < np.inf)
    reliability = np.clip(1 - mass.cumsum(), 0, 1)[shown]
    sizes = np.full(len(reliability), float(data.units))
    return Empirical(method_for(data), edges[:-1][shown], edges[1:][shown], reliability, sizes)


@quietly()
def _turnbull_at(data: Lifetimes, t0: float, level: float) -> ModelFree:
    """Between two inspections the data cannot place a failure, so the estimate is interpolated, and
    the interval spans the whole step."""
    steps = empirical(data)
    levels = np.repeat(np.append(1, steps.reliability), 2)[1:-1]
    corners = np.column_stack([steps.starts, steps.times]).ravel()
    estimate = float(np.interp(t0, corners, levels)) if len(corners) else 1.0
    return ModelFree(
        method_for(data), estimate, turnbull.confidence_interval(data, t0, estimate, level)
    )
