"""A sample's rows of each kind, condensed so that a likelihood costs the same at any n."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from irlib.inference.cache import cached
from irlib.inference.sets import condense_sets
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, quietly

FEW = 2000
_FEW_CONDITIONS = 100
"""Rows are condensed within each condition, or set of values of the columns, up to this many."""

ColumnValues: TypeAlias = Mapping[str, np.ndarray]


class Rows(NamedTuple):
    """Rows of one kind, which run along the last axis. A set's `times` are its four corners."""

    times: Array
    weights: Array
    columns: ColumnValues


@cached
def rows_of(data: Lifetimes, kind: str, names: tuple[str, ...]) -> Rows:
    """The rows of one of the likelihood's kinds, with the named columns."""
    if kind == "right_truncated":  # each record after the first is known to be below the last
        rows = np.arange(1, len(data.a) if data.records else 0)
        return Rows(data.a[rows - 1], data.counts[rows], {n: data.columns[n][rows] for n in names})
    # Indexing by numbers is several times quicker than by a mask.
    late = data.entry if data.late else np.empty(0)
    rows = np.flatnonzero(late if kind == "entry" else data.masks[kind])
    counts, columns = data.counts[rows], {name: data.columns[name][rows] for name in names}
    if kind in ("interval", "fuzzy"):
        corners = np.array([x[rows] for x in (data.a, data.b, data.c, data.d)])
        return _by_condition(partial(condense_sets, kind=kind), Rows(corners, counts, columns))
    times = data.entry if kind == "entry" else data.d if kind == "left" else data.a
    return _by_condition(condense, Rows(times[rows], counts, columns))


def _by_condition(shrink: Callable[[Array, Array], tuple[Array, Array]], rows: Rows) -> Rows:
    """Shrink the rows that agree in every column, and never rows that differ."""
    times, counts, columns = rows
    if not (columns and len(counts)):
        return Rows(*shrink(times, counts), columns)
    conditions = pd.DataFrame(columns).groupby(list(columns), dropna=False).ngroup().to_numpy()
    if conditions.max() >= _FEW_CONDITIONS:
        return rows
    groups = [np.flatnonzero(conditions == k) for k in range(conditions.max() + 1)]
    points, weights = zip(*(shrink(times[..., g], counts[g]) for g in groups), strict=True)
    first = np.repeat([group[0] for group in groups], list(map(len, weights)))
    return Rows(np.hstack(points), np.hstack(weights), {n: x[first] for n, x in columns.items()})


def condense(times: Array, counts: Array) -> tuple[Array, Array]:
    """Times and weights over which any smooth function of ln t has the same sum, to about 1e-10."""
    return (times, counts) if len(times) <= FEW else binned(times, counts, 500, widest=0.01)


@quietly()
def binned(times: Array, counts: Array, least: int, widest: float) -> tuple[Array, Array]:
    """At `least` so many bins in ln t, each as its two-point Gauss rule, which keeps 4 moments."""
    x = np.log(times)
    low = x.min()
    width = min(widest, (x.max() - low) / least) or 1.0
    offset = np.divide(x - low, width, out=x)  # in place: fresh memory costs more than the sums
    bins = offset.astype(np.intp)
    offset -= bins
    total = np.bincount(bins, counts)
    used = np.flatnonzero(total)
    moments, term = [], counts.astype(float)
    for _ in range(3):
        term *= offset
        moments.append(np.bincount(bins, term)[used] / total[used])
    mean, square, cube = moments
    variance = np.maximum(square - mean**2, 1e-14)
    skew = np.clip((cube - 3 * mean * square + 2 * mean**3) / variance, -1, 1) / 2
    reach = np.sqrt(skew**2 + variance)
    points = used + mean + skew + np.array([-reach, reach])
    weights = total[used] * (1 + np.array([skew, -skew]) / reach) / 2
    return np.exp(low + width * points.ravel()), weights.ravel()
