"""The reliability curve that the data give with no model at all."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from irlib.inference.cache import cached
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, quietly

MOST_POINTS = 400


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
        rank = np.maximum(self.sizes * (1 - self.reliability), 0.5)
        low, middle, high = (
            special.betaincinv(rank, np.maximum(self.sizes - rank, 0) + 1, p)
            for p in ((1 - level) / 2, 0.5, (1 + level) / 2)
        )
        return low, middle, high


@cached
def empirical(data: Lifetimes) -> Empirical:
    """Kaplan-Meier for exact and right-censored times, otherwise Turnbull; thinned if long."""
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


@quietly()
def _kaplan_meier(data: Lifetimes) -> Empirical:
    """SciPy's `ecdf` gives the same curve, but takes no counts."""
    times, rows = np.unique(data.a, return_inverse=True)
    leaving = np.bincount(rows, data.counts)
    failing = np.bincount(rows, data.counts * data.masks["exact"])
    at_risk = leaving[::-1].cumsum()[::-1]
    steps = failing > 0
    times, failing, at_risk = times[steps], failing[steps], at_risk[steps]
    reliability = np.cumprod(1 - failing / at_risk)
    greenwood = np.cumsum(failing / (at_risk * (at_risk - failing)))
    before = np.append(1, reliability)[:-1]
    sizes = np.where(reliability > 0, (1 / reliability - 1) / greenwood, at_risk / before)
    return Empirical(
        "Observed" if data.only("exact") else "Kaplan-Meier", times, times, reliability, sizes
    )


def _turnbull(data: Lifetimes) -> Empirical:
    """Self-consistent masses on the innermost intervals. A fuzzy set counts as its cut at ½."""
    low, high = (data.a + data.b) / 2, (data.c + data.d) / 2
    low = np.where(low == high, np.nextafter(low, 0), low)
    edges = np.unique(np.append(low, high))
    if len(edges) > 2 * MOST_POINTS:  # widen to a coarser set of edges, to bound the work
        edges = edges[np.linspace(0, len(edges) - 1, MOST_POINTS).astype(int)]
    pairs = (np.searchsorted(edges, low, "right") - 1) * len(edges) + np.searchsorted(edges, high)
    pairs, rows = np.unique(pairs, return_inverse=True)
    first, last = np.divmod(pairs, len(edges))
    shares = np.bincount(rows, data.counts) / data.units
    cells = np.arange(len(edges) - 1)
    innermost = np.isin(cells, first) & np.isin(cells + 1, last)
    mass = innermost / innermost.sum()
    for _ in range(2000):
        failed = np.append(0, mass.cumsum())
        pull = shares / (failed[last] - failed[first])
        growth = (
            np.bincount(first, pull, len(edges)) - np.bincount(last, pull, len(edges))
        ).cumsum()
        mass = mass * growth[:-1]
        if growth[:-1][innermost].max() < 1 + 1e-6:
            break
    shown = (mass > 1e-4 / data.units) & (edges[1:] < np.inf)
    reliability = np.clip(1 - mass.cumsum(), 0, 1)[shown]
    sizes = np.full(len(reliability), float(data.units))
    method = "Turnbull, sets cut at ½" if data.kinds["fuzzy"] else "Turnbull"
    return Empirical(method, edges[:-1][shown], edges[1:][shown], reliability, sizes)
