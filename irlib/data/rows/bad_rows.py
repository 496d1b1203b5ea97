"""Find the bad rows while they still have their numbers, and keep the others."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from irlib.data.cells.table import Table
from irlib.data.errors import BadRowsError, no_data, rows_named
from irlib.data.rows.omissions import lost_survivors, possible_survivors, unread_statuses
from irlib.model.row_rules import corner_rules
from irlib.numerics.arrays import Array, Mask
from irlib.text import plural, quoted

_SHOWN = 5  # Bad rows that a message explains.
_NAMED = 30  # Further ones whose numbers it gives.


@dataclass(frozen=True)
class Violation:
    """The rows that break a rule, and the columns whose cells show it."""

    rows: Mask
    columns: Sequence[str]
    reason: str


@dataclass(frozen=True)
class Reading:
    """One trapezoid for each row of the table, not yet validated."""

    corners: tuple[Array, Array, Array, Array]
    columns: Sequence[str]
    blank: Mask
    violations: Sequence[Violation] = ()
    counts: Array | None = None
    ragged: bool = False
    """Whether it is one of several lists side by side, which may end before the table does."""
    running: Mask | None = None
    """The rows known to be of units still running, whether or not they have a time."""
    all_failed: bool = False
    """Whether every unit was taken to have failed, only because nothing says otherwise."""
    notes: Sequence[str] = ()
    entry: Array | None = None
    """The ages at entry."""
    removed: Mask | bool = False
    """The rows whose units, if censored, are no longer in service."""


def usable_rows(
    table: Table, readings: Sequence[Reading], skip_bad_rows: bool, *, note_zero_counts: bool
) -> tuple[list[Mask], list[Mask], list[str]]:
    """Each reading's usable rows and its rows of new units, and notes on the rows left out."""
    blank, unused, bad, unstarted, lost = (np.zeros(len(table), dtype=bool) for _ in range(5))
    violations, kept, new = [], [], []
    split = split_wrongly(table)
    for reading in readings:
        zero = np.zeros(len(table), dtype=bool) if reading.counts is None else reading.counts == 0
        usable = ~(reading.blank | zero)
        own = [Violation(f.rows & usable, f.columns, f.reason) for f in _violations(reading)]
        own = [violation for violation in [*split, *own] if violation.rows.any()]
        for violation in own:
            usable &= ~violation.rows
            bad |= violation.rows
        violations += own
        if reading.running is not None and not reading.ragged:
            lost |= reading.running & ~usable & ~zero
        at_zero = usable & (reading.corners[1] == 0) & (reading.corners[2] == np.inf)
        unstarted |= at_zero
        kept.append(usable & ~at_zero)
        new.append(at_zero & np.logical_not(reading.removed))
        gaps = reading.blank.copy()
        if reading.ragged:
            gaps[np.flatnonzero(~gaps).max(initial=-1) + 1 :] = False
        blank |= gaps
        unused |= zero
    notes = [note for reading in readings for note in reading.notes]
    if (blank := blank & ~bad).any():
        notes.append(f"Skipped {rows_named(table.grid.numbers[blank])}, where the time is missing.")
    if note_zero_counts and (unused := unused & ~(blank | bad | np.any(kept, axis=0))).any():
        notes.append(f"Skipped {rows_named(table.grid.numbers[unused])}, where the count is 0.")
    if unstarted.any():
        rows = rows_named(table.grid.numbers[unstarted])
        notes.append(
            f"Skipped {rows}: a unit still running at time 0 says nothing of its life. "
            "A forecast counts it as new, if it is in service."
        )
    notes += settle_bad_rows(table, violations, skip_bad_rows)
    if not np.any(kept):
        raise no_data("Every row is blank, bad or has a count of 0")
    notes += lost_survivors(table, lost)
    if len(readings) == 1 and readings[0].all_failed:
        notes += possible_survivors(table, readings[0].columns[-1], blank)
        notes += unread_statuses(table, readings[0].columns)
    return kept, new, notes


def settle_bad_rows(table: Table, violations: list[Violation], skip: bool) -> list[str]:
    """Refuse the rows that break a rule, or give a note on leaving them out."""
    bad = np.asarray(np.any([violation.rows for violation in violations], axis=0))
    if not (count := int(bad.sum())):
        return []
    details = _details(table, violations, bad)
    if not skip:
        problem = f"{plural(count, 'row')} cannot be used. {details}"
        raise BadRowsError(problem, count, rows=_reasons(table, violations))
    return [f"Left out {plural(count, 'bad row')}. {details}"]


def split_wrongly(table: Table) -> list[Violation]:
    if table.width is None or table.grid.lengths.max() <= table.width:
        return []
    reason = (
        "it has more cells than the table has columns; put quotes round a value with a separator"
    )
    return [Violation(table.grid.filled(table.width), [], reason)]


def _violations(reading: Reading) -> list[Violation]:
    rules = corner_rules(*reading.corners)
    return [*reading.violations, *(Violation(rows, reading.columns, why) for rows, why in rules)]


def _reasons(table: Table, violations: list[Violation]) -> dict[int, str]:
    """The first rule that each bad row breaks, by its number."""
    reasons: dict[int, str] = {}
    for violation in reversed(violations):
        reasons |= dict.fromkeys(table.grid.numbers[violation.rows].tolist(), violation.reason)
    return dict(sorted(reasons.items()))


def _details(table: Table, violations: list[Violation], bad: Mask) -> str:
    """The first few bad rows, each with its cells and the first rule that it breaks."""
    sentences = []
    for index in np.flatnonzero(bad)[:_SHOWN]:
        violation = next(violation for violation in violations if violation.rows[index])
        row = table.select(slice(index, index + 1))
        cells = [
            f"{quoted(row.cells(name)[0].as_py())} in {quoted(name)}" for name in violation.columns
        ]
        shown = ", ".join(cells) or quoted(table.separator.join(row.grid.rows()[0]))
        sentences.append(f"Row {row.grid.numbers[0]} has {shown}: {violation.reason}.")
    if (more := int(bad.sum()) - _SHOWN) > 0:
        sentences.append(
            f"And {more:,} more: {rows_named(table.grid.numbers[bad][_SHOWN:], most=_NAMED)}."
        )
    return " ".join(sentences)
