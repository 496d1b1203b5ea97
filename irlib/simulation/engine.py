"""Run a study. The results depend on the study alone, not on where or in what order it runs."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import reduce
from itertools import groupby
from operator import add

import numpy as np
import pandas as pd

from irlib.simulation.measures import Columns, measures
from irlib.simulation.study import Study
from irlib.simulation.tally import Tally

BLOCK = 5000
"""Replications that share a random stream. Changing it would change every result."""
TASK = 20 * BLOCK


@dataclass(frozen=True, eq=False)
class Results:
    """`table` has a row for each cell, quantity, estimator and measure, with the simulated
    `value`, its standard error `mcse`, the `exact` value and a `note`.

    `winners` lists, for each cell and quantity, the estimators tied for the lowest risk.
    """

    study: Study
    table: pd.DataFrame
    winners: pd.DataFrame

    @classmethod
    def join(cls, study: Study, parts: Sequence["Results"]) -> "Results":
        """The results of some or all of `study.split()`, as one."""
        table = pd.concat([part.table for part in parts], ignore_index=True)
        return cls(study, table, pd.concat([part.winners for part in parts], ignore_index=True))

    @property
    def axes(self) -> list[str]:
        """The columns that identify a cell."""
        return list(self.study.design.cell)


def simulate(
    study: Study,
    *,
    executor: Executor | None = None,
    progress: Callable[[int], object] | None = None,
) -> Results:
    """Run a study, here or on any `concurrent.futures` executor.

    `progress` is called with the number of replications just finished.
    """
    cells = study.split()
    tasks = [(cell, first) for cell in cells for first in range(0, study.replications, TASK)]
    done = (executor.map if executor else map)(_run, *zip(*tasks, strict=True))

    def reported() -> Iterable[tuple[Study, Tally]]:
        for (cell, first), tally in zip(tasks, done, strict=True):
            if progress:
                progress(min(TASK, study.replications - first))
            yield cell, tally

    parts = []
    for cell, group in groupby(reported(), key=lambda pair: pair[0]):
        exact = cell.design.exact(cell.estimators, cell.level, cell.risk)
        parts.append(measures(cell, reduce(add, (tally for _, tally in group)), exact))
    table, winners = (_frame(cells, columns) for columns in zip(*parts, strict=True))
    return Results(study, table, winners)


def _run(cell: Study, first: int) -> Tally:
    truths = np.array(list(cell.design.truths.values()))
    key = int.from_bytes(hashlib.sha256(repr(cell.design.cell).encode()).digest()[:16])

    def block(start: int) -> Tally:
        rng = np.random.default_rng([cell.seed, key, start])
        count = min(BLOCK, cell.replications - start)
        outcome = cell.design.replicate(cell.estimators, cell.level, count, rng)
        return Tally.of(outcome, truths, cell.risk)

    return reduce(add, map(block, range(first, min(first + TASK, cell.replications), BLOCK)))


def _frame(cells: list[Study], parts: Sequence[Columns]) -> pd.DataFrame:
    places, rows = [cell.design.cell for cell in cells], len(parts[0]["quantity"])
    columns: Columns = {axis: np.repeat([p[axis] for p in places], rows) for axis in places[0]}
    for name in parts[0]:
        values = np.concatenate([part[name] for part in parts])
        nullable = name in ("value", "mcse", "exact")
        columns[name] = pd.arrays.FloatingArray(values, np.isnan(values)) if nullable else values
    return pd.DataFrame(columns)
