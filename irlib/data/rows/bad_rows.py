"""Checking rows while they still have their numbers, and keeping the good ones."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from irlib.data.cells.table import Table
from irlib.data.errors import BadRowsError, no_data, rows_named
from irlib.model.lifetimes import LONGEST, MOST_UNITS, SHORTEST
from irlib.numerics.arrays import Array, Mask
from irlib.text import number, plural, quoted

_SHOWN = 5


@dataclass(frozen=True)
class Fault:
    """The rows that break a rule, and the columns whose cells show it."""

    rows: Mask
    columns: Sequence[str]
    cause: str


@dataclass(frozen=True)
class Reading:
    """One trapezoid for each row of the table, not yet checked."""

    corners: tuple[Array, Array, Array, Array]
    columns: Sequence[str]
    blank: Mask
    faults: Sequence[Fault] = ()
    counts: Array | None = None
    ragged: bool = False
    """Whether it is one of several lists side by side, which may end before the table does."""


def count_fault(counts: Array, column: str) -> Fault:
    usable = (counts >= 0) & (counts <= MOST_UNITS) & (counts == np.rint(counts))
    cause = f"a count must be a whole number from 0 to {number(MOST_UNITS)}"
    return Fault(~usable, [column], cause)


def checked(
    table: Table, readings: Sequence[Reading], skip_bad_rows: bool
) -> tuple[list[Array], list[str]]:
    """The corners and counts of the usable rows, and notes on the rows left out."""
    blank, unused, bad = (np.zeros(len(table), dtype=bool) for _ in range(3))
    faults, kept = [], []
    split = _split_wrongly(table)
    for reading in readings:
        zero = np.zeros(len(table), dtype=bool) if reading.counts is None else reading.counts == 0
        live = ~(reading.blank | zero)
        own = [Fault(f.rows & live, f.columns, f.cause) for f in _faults(reading)]
        own = [fault for fault in [*split, *own] if fault.rows.any()]
        for fault in own:
            live &= ~fault.rows
            bad |= fault.rows
        faults += own
        kept.append(live)
        gaps = reading.blank.copy()
        if reading.ragged:
            gaps[np.flatnonzero(~gaps).max(initial=-1) + 1 :] = False
        blank |= gaps
        unused |= zero
    notes = []
    if (blank := blank & ~bad).any():
        notes.append(f"Skipped {rows_named(table.grid.numbers[blank])}, where the time is missing.")
    if (unused := unused & ~(blank | bad | np.any(kept, axis=0))).any():
        notes.append(f"Skipped {rows_named(table.grid.numbers[unused])}, where the count is 0.")
    if count := int(bad.sum()):
        details = _details(table, faults, bad)
        if not skip_bad_rows:
            raise BadRowsError(f"{plural(count, 'row')} cannot be used. {details}", count)
        notes.append(f"Left out {plural(count, 'bad row')}. {details}")
    if not np.any(kept):
        raise no_data("Every row is blank, bad or has a count of 0")
    return _gathered(readings, kept), notes


def _gathered(readings: Sequence[Reading], kept: list[Mask]) -> list[Array]:
    parts = []
    for reading, rows in zip(readings, kept, strict=True):
        counts = np.ones(len(rows)) if reading.counts is None else reading.counts
        parts.append([x if rows.all() else x[rows] for x in (*reading.corners, counts)])
    return [np.concatenate(xs) if len(xs) > 1 else xs[0] for xs in zip(*parts, strict=True)]


def _split_wrongly(table: Table) -> list[Fault]:
    if table.width is None or table.grid.lengths.max() <= table.width:
        return []
    cause = (
        "it has more cells than the table has columns; put quotes round a value with a separator"
    )
    return [Fault(table.grid.filled(table.width), [], cause)]


def _faults(reading: Reading) -> list[Fault]:
    a, b, c, d = reading.corners
    unread, extreme = (np.zeros(len(a), dtype=bool) for _ in range(2))
    for x in {id(x): x for x in reading.corners}.values():
        unread |= np.isnan(x)
        extreme |= ((x > 0) & (x < SHORTEST)) | ((x > LONGEST) & (x < np.inf))
    endless = d == np.inf
    rules = (
        (unread, "a time must be a number"),
        (
            (a < 0) | (d <= 0) | (b == np.inf) | (endless & (b == 0)),
            "a lifetime must be finite and above zero",
        ),
        ((a > b) | (b > c) | (c > d), "its bounds or corners are out of order"),
        (endless & (c < d), "an open-ended set needs both of its last corners infinite"),
        (extreme, f"a time must lie between {number(SHORTEST)} and {number(LONGEST)}"),
    )
    general = [Fault(rows, reading.columns, cause) for rows, cause in rules]
    return [*reading.faults, *general]


def _details(table: Table, faults: list[Fault], bad: Mask) -> str:
    """The first few bad rows, each with its cells and the first rule that it breaks."""
    sentences = []
    for index in np.flatnonzero(bad)[:_SHOWN]:
        fault = next(fault for fault in faults if fault.rows[index])
        row = table.select(slice(index, index + 1))
        cells = [
            f"{quoted(row.cells(name)[0].as_py())} in {quoted(name)}" for name in fault.columns
        ]
        shown = ", ".join(cells) or quoted(table.separator.join(row.grid.rows()[0]))
        sentences.append(f"Row {row.grid.numbers[0]} has {shown}: {fault.cause}.")
    if (more := int(bad.sum()) - _SHOWN) > 0:
        sentences.append(f"And {more:,} more.")
    return " ".join(sentences)
