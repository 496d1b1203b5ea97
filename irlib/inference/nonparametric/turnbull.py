"""Turnbull's self-consistent masses for interval data, and the likelihood-ratio interval of R."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from irlib.cancellation import checkpoint
from irlib.inference.estimates import Interval
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, Mask, quietly

_INTERVAL_EDGES = 100
"""The interval solves many problems, so it is found on fewer edges than the curve."""


@dataclass(frozen=True, eq=False)
class Intervals:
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


@quietly()
def confidence_interval(data: Lifetimes, t0: float, estimate: float, level: float) -> Interval:
    """Each R(t₀) around the `estimate` that the nonparametric likelihood ratio does not reject."""
    from scipy import optimize  # slow to import, and seldom needed

    intervals = Intervals.of(data, _INTERVAL_EDGES, also=[0, t0, np.inf])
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

    return bound(0.0), bound(1.0)
