"""What the layouts share that count the failures and survivors at each time."""

from dataclasses import replace

import numpy as np

from irlib.data.cells.grid import Integers
from irlib.data.layouts.by_roles import counted
from irlib.data.layouts.evidence import Evidence, Runs
from irlib.data.rows.bad_rows import Reading
from irlib.data.rows.readings import from_list
from irlib.data.values.removals import OUT_OF_SERVICE
from irlib.data.values.status import FAILED, RIGHT
from irlib.numerics.arrays import Array

Tally = tuple[Array, str]
"""Counts, and the column to name if one of them is bad."""
_AT_ITS_TIME = "Took each count of failures to have fallen at its time, not since the time before."
WITHDRAWALS = f"Took the units withdrawn as {OUT_OF_SERVICE}."


def tally_readings(
    evidence: Evidence,
    time: str,
    failures: Tally,
    survivors: Tally,
    runs: Runs | None,
    *,
    withdrawn: Array | None = None,
    returns: bool = False,
) -> tuple[list[Reading], list[str]]:
    """The failures and the survivors of each row, with notes.

    Of the survivors, so many were `withdrawn`. Warranty `returns` lie within their period.
    """
    columns, notes = evidence.read(*time_columns(evidence, time))
    times = columns[-1]
    if returns and runs:  # A lot that is only listed, with no age and no return, is new.
        new = times.blank & runs.first & runs.last & (failures[0] == 0)
        times = replace(times, values=np.where(new, 0.0, times.values), blank=times.blank & ~new)
    failed, running = (from_list(time, times, kind) for kind in (FAILED, RIGHT))
    lower, upper = failed.corners[0], failed.corners[3]
    if len(columns) > 1:
        lower = columns[0].values
    if (spans := (lower < upper) & (upper < np.inf)).any():
        ends = np.where(spans, upper, running.corners[0])
        running = replace(running, corners=(ends, ends, *running.corners[2:]))
        notes.append("Took failures to fall within each period, and survivors to reach its end.")
    elif returns:
        lower, note = returned_after(evidence, upper, _period_before(times.values))
        notes.append(note)
    elif evidence.choices.tally == "since":
        lower = runs.before(times.values) if runs else _earlier(times.values)
        notes.append("Took each count of failures to have fallen since the time before.")
    else:
        notes.append(_AT_ITS_TIME)
    failed = replace(failed, corners=(lower, lower, upper, upper))
    readings, (counts, column) = [counted(failed, *failures)], survivors
    if withdrawn is not None and withdrawn.any():
        readings.append(counted(replace(running, removed=True), withdrawn, column))
        counts = counts - withdrawn
        notes.append(WITHDRAWALS)
    return [*readings, counted(running, counts, column)], notes


def returned_after(evidence: Evidence, ends: Array, starts: Array) -> tuple[Array, str]:
    """The age after which each period's returns failed, with a note."""
    if evidence.choices.tally == "at":
        return ends, _AT_ITS_TIME
    return starts, "Took each return to have failed within its period, and not at the end of it."


def time_columns(evidence: Evidence, time: str) -> dict[str, str]:
    """The time column, or the two that bound each period, with what each is used for."""
    if evidence.periods and evidence.periods[1] == time:
        return {evidence.periods[0]: "the start of a period", time: "its end"}
    return {time: "the time"}


def lots_left(
    evidence: Evidence, size: str, back: str, groups: Integers, runs: Runs
) -> Array | None:
    """In each lot's last row, the units that never came back; None if these are not lots."""
    units, held = evidence.tally(size), np.zeros(groups.max() + 1)
    np.fmax.at(held, groups, units)
    rest = (held - np.bincount(groups, evidence.tally(back)))[groups]
    steady = ((units == held[groups]) | (units == 0)).all() and not runs.first.all()
    return np.where(runs.last, rest, 0.0) if steady and (rest >= 0).all() else None


def _earlier(times: Array) -> Array:
    """The next earlier time in the table, or 0."""
    steps = np.unique(np.append(times[times > 0], 0.0))
    return np.asarray(steps[np.maximum(np.searchsorted(steps, times) - 1, 0)])


def _period_before(ages: Array) -> Array:
    """Where each age's period starts. If periods are equal, one with no returns may have no row."""
    steps = np.diff(np.unique(ages[ages > 0]), prepend=0.0)
    if len(steps) and 2 * np.isclose(steps, steps.min()).sum() > len(steps):
        return np.asarray(np.maximum(ages - steps.min(), 0))
    return _earlier(ages)
