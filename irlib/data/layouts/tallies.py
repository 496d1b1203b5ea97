"""What the layouts share that count the failures and survivors at each time."""

from dataclasses import replace

import numpy as np

from irlib.data.cells.grid import Integers
from irlib.data.layouts.by_roles import counted
from irlib.data.layouts.evidence import Evidence, Runs
from irlib.data.rows.bad_rows import Reading
from irlib.data.rows.readings import from_list
from irlib.data.values.status import FAILED, RIGHT
from irlib.numerics.arrays import Array

Tally = tuple[Array, str]
"""Counts, and the column to name if one of them is bad."""


def tally_readings(
    evidence: Evidence, time: str, failures: Tally, survivors: Tally, runs: Runs | None
) -> tuple[list[Reading], list[str]]:
    """The failures and the survivors of each row, with notes."""
    columns, notes = evidence.read(*time_columns(evidence, time))
    times = columns[-1]
    failed, running = (from_list(time, times, kind) for kind in (FAILED, RIGHT))
    lower, upper = failed.corners[0], failed.corners[3]
    if len(columns) > 1:
        lower = columns[0].values
    if (spans := (lower < upper) & (upper < np.inf)).any():
        ends = np.where(spans, upper, running.corners[0])
        running = replace(running, corners=(ends, ends, *running.corners[2:]))
        notes.append("Took failures to fall within each period, and survivors to reach its end.")
    else:
        notes.append(when_failed(evidence))
        if evidence.choices.tally == "since":
            lower = runs.before(times.values) if runs else _earlier(times.values)
    failed = replace(failed, corners=(lower, lower, upper, upper))
    return [counted(failed, *failures), counted(running, *survivors)], notes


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


def when_failed(evidence: Evidence) -> str:
    if evidence.choices.tally == "since":
        return "Took each count of failures to have fallen since the time before."
    return "Took each count of failures to have fallen at its time, not since the time before."
