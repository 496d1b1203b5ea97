"""Does life depend on a column that the fit leaves out?"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from irlib.errors import NoEstimateError
from irlib.inference.cache import cached
from irlib.inference.diagnostics.verdicts import Test
from irlib.inference.nonparametric.log_rank import log_rank, score_test, trend_test
from irlib.model.causes import names_causes
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array

SIGNIFICANCE = 0.01
_MOST_COLUMNS, _MOST_LEVELS = 50, 30
_FEWEST_EXPECTED = 3
"""Levels whose share of the failures would be smaller are tested together, as one."""
_FEWEST_BATCHES = 12
"""With fewer rows of failures, no test could find a column that does matter."""
_RESTATES_TIME = 0.98
"""A column whose ranks correlate this closely with the times' was worked out from them."""
_DERIVED = re.compile(
    r"^(%|percent|pct|proportion|fraction|share|rate)$|\b(cum|rank|cdf|fail|surviv|reliab|hazard)"
)
"""Words in the names of columns that summarise the lives, and do not explain them."""


@dataclass(frozen=True)
class Bearing:
    """A column that bears on life."""

    column: str
    numeric: bool
    test: Test


def matters(data: Lifetimes, used: Iterable[str] = ()) -> list[Bearing]:
    """The columns that pass at the 1% level after Holm's correction, the clearest first."""
    tested = [each for each in _tests(data) if each.column not in used] if data.columns else []
    for place, each in enumerate(tested):
        if each.test.p_value > SIGNIFICANCE / (len(tested) - place):
            return tested[:place]
    return tested


@cached
def _tests(data: Lifetimes) -> list[Bearing]:
    data, found = _as_batches(data), []
    for name in list(data.columns)[:_MOST_COLUMNS] if data.failures > 1 else ():
        kind = data.columns.kind(name)
        derived = _DERIVED.search(name.lower().replace("_", " "))
        if kind in ("id", "date") or derived or name == data.mode:
            continue
        try:
            test = None if names_causes(data, name) else _TESTS[kind](data, data.columns[name])
        except NoEstimateError:
            continue
        found += [Bearing(name, kind == "number", test)] if test else []
    return sorted(found, key=lambda each: (each.test.p_value, -each.test.statistic))


def _as_batches(data: Lifetimes) -> Lifetimes:
    """Where failures come in batches, each at a time of its own, a batch is one piece of evidence.

    A tally of independent units is different: its rounded times recur from row to row.
    """
    times, counts = (each[data.masks["exact"]] for each in (data.a, data.counts))
    if len(times) < _FEWEST_BATCHES or np.median(counts) < 2:
        return data
    if len(np.unique(times)) < 0.9 * len(times):
        return data
    return replace(data, counts=np.ceil(data.counts / counts.max()))


def _of_numbers(data: Lifetimes, values: Array) -> Test | None:
    """A trend in the values' ranks, which no outlier can decide."""
    known = ~np.isnan(values)
    if len(np.unique(values[known])) < 2:
        return None
    data, ranks = data.select(known), _ranks(values[known], data.counts[known])
    times = _ranks(data.midpoints, data.counts)
    if times.std() and abs(np.corrcoef(ranks, times)[0, 1]) > _RESTATES_TIME:
        return None
    return _weaker(data, ranks[None], lambda: trend_test(data, ranks))


def _of_levels(data: Lifetimes, values: np.ndarray) -> Test | None:
    if not (known := values != "").any():
        return None
    data, codes = data.select(known), pd.factorize(values[known])[0]
    expected = np.bincount(codes, data.counts) / data.units * data.failures
    largest = np.argsort(-expected)[:_MOST_LEVELS]
    levels = largest[expected[largest] >= _FEWEST_EXPECTED]
    codes = np.where(np.isin(codes, levels), codes, -1)
    if expected.sum() - expected[levels].sum() >= _FEWEST_EXPECTED:
        levels = np.append(levels, -1)
    if len(levels) < 2:
        return None
    x = np.equal.outer(levels, codes)
    return _weaker(data, x.astype(float), lambda: log_rank([data.select(rows) for rows in x]))


def _weaker(data: Lifetimes, x: Array, by_risk_sets: Callable[[], Test]) -> Test:
    """In a small sample each form of the log-rank test errs in one tail, so both must agree.

    The permutation form is weak where censoring follows the column, as in accelerated tests. So it
    can raise the other's p-value only to its square root.
    """
    permuted = score_test(data, x)
    if not data.only("exact", "right"):
        return permuted
    test = by_risk_sets()
    return replace(test, p_value=float(np.clip(permuted.p_value, test.p_value, test.p_value**0.5)))


def _ranks(values: Array, counts: Array) -> Array:
    """Mid-ranks among the units, as shares."""
    index = np.unique(values, return_inverse=True)[1]
    sizes = np.bincount(index, counts)
    return ((sizes.cumsum() - sizes / 2) / sizes.sum())[index]


_TESTS = {"number": _of_numbers, "text": _of_levels}
