"""Run a study. The results depend on the study alone, not on where or in what order it runs."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from functools import partial, reduce
from operator import add

import numpy as np
import pandas as pd

from irlib.cancellation import checkpoint, listening
from irlib.errors import InputError
from irlib.simulation.designs.design import BLOCK, Exact
from irlib.simulation.dispatch import in_order
from irlib.simulation.study import Study
from irlib.simulation.summary.measures import Columns, measures
from irlib.simulation.summary.tally import Tally
from irlib.validation import validate_kind

TASK = 20 * BLOCK
"""The most replications that go to a worker at once. Slow cells go in smaller tasks."""
_WORK_PER_TASK = 5e6
"""About half a second: long enough to repay sending it, and short enough to show progress."""


@dataclass(frozen=True, eq=False)
class Results:
    """What `simulate` returns.

    Parameters
    ----------
    study : Study
        The study that was run.
    table : DataFrame
        A row for each cell, quantity, estimator and measure, with the simulated `value`, its
        standard error `mcse`, the `exact` value and a `note`.
    winners : DataFrame
        For each cell and quantity, the estimators tied for the lowest risk.

    Examples
    --------
    >>> import irlib
    >>> design = irlib.LifeTest(theta=[2], n=[10, 20])
    >>> study = irlib.Study(design=design, estimators=[irlib.Estimator()])
    >>> irlib.simulate(study).winners["winners"].tolist()
    [('MLE',), ('MLE',)]
    """

    study: Study
    table: pd.DataFrame
    winners: pd.DataFrame

    @classmethod
    def join(cls, study: Study, parts: Sequence["Results"]) -> "Results":
        """The results of some or all of `study.split()`, as one."""
        validate_kind("study", study, Study, "a Study")
        if not isinstance(parts, Sequence) or not all(isinstance(p, Results) for p in parts):
            raise InputError("`parts` takes a list of results from `irlib.simulate`.")
        if not parts:
            raise InputError("There are no results to join. Run at least one cell.")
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
    """Run a study. Its results do not depend on where it runs.

    Parameters
    ----------
    study : Study
        What to simulate.
    executor : concurrent.futures.Executor, optional
        Where to run it. The default is this thread.
    progress : callable, optional
        Called with the number of replications just finished. It is also called with 0 during slow
        steps, and an exception raised in it stops the study.

    Returns
    -------
    Results
        The `table` of measures, and the `winners`.

    Examples
    --------
    >>> import irlib
    >>> design = irlib.LifeTest(theta=[2], n=[10, 20])
    >>> study = irlib.Study(design=design, estimators=[irlib.Estimator()])
    >>> table = irlib.simulate(study).table
    >>> table.loc[table["measure"] == "mse", "exact"].round(3).tolist()  # θ²/n
    [0.4, 0.2]
    """
    validate_kind("study", study, Study, "a Study, such as one from `irlib.load_study`")
    validate_kind("executor", executor, Executor | None, "a `concurrent.futures.Executor`")
    if not (progress is None or callable(progress)):
        raise InputError("`progress` takes a function of the number of replications finished.")
    report = progress or (lambda count: None)
    cells = study.split()
    tasks = (partial(_run, cell, span) for cell in cells for span in _plan(cell))
    done = in_order(tasks, executor)
    exact: list[Exact] = []

    def tallies(left: int) -> Iterator[Tally]:
        while left:
            count, blocks, known = next(done)
            left -= count
            exact.extend(known)
            report(count)
            yield from blocks

    with closing(done), listening(lambda: report(0)):
        # Blocks are added one by one and in order, so the size of a task changes no digit.
        parts = [
            measures(cell, reduce(add, tallies(cell.replications)), exact.pop()) for cell in cells
        ]
    table, winners = (_frame(cells, columns) for columns in zip(*parts, strict=True))
    return Results(study, table, winners)


def _plan(cell: Study) -> Iterator[range]:
    """The replications of each task: whole blocks."""
    total, size = cell.replications, TASK
    if total > BLOCK:
        size = BLOCK * int(np.clip(_WORK_PER_TASK / cell.work * total / BLOCK, 1, TASK / BLOCK))
    return (range(first, min(first + size, total)) for first in range(0, total, size))


def _run(cell: Study, span: range) -> tuple[int, list[Tally], list[Exact]]:
    """The count, and a tally for each block. A cell's first task also finds its exact values."""
    design, truths = cell.design, np.array(list(cell.design.truths.values()))
    key = int.from_bytes(hashlib.sha256(repr(design.cell).encode()).digest()[:16])

    def block(start: int) -> Tally:
        rng = np.random.default_rng([cell.seed, key, start])
        outcome = design.replicate(cell.estimators, cell.level, min(BLOCK, span.stop - start), rng)
        checkpoint()
        return Tally.of(outcome, truths, cell.risk)

    exact = [design.exact(cell.estimators, cell.level, cell.risk)] if span.start == 0 else []
    return len(span), [block(start) for start in span[::BLOCK]], exact


def _frame(cells: list[Study], parts: Sequence[Columns]) -> pd.DataFrame:
    places, rows = [cell.design.cell for cell in cells], len(parts[0]["quantity"])
    columns: Columns = {axis: np.repeat([p[axis] for p in places], rows) for axis in places[0]}
    for name in parts[0]:
        values = np.concatenate([part[name] for part in parts])
        nullable = name in ("value", "mcse", "exact")
        columns[name] = pd.arrays.FloatingArray(values, np.isnan(values)) if nullable else values
    return pd.DataFrame(columns)
