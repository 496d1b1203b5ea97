"""What the layouts share that count the failures and survivors at each time."""

from dataclasses import replace

import numpy as np

from irlib.data.layouts.by_roles import counted
from irlib.data.layouts.evidence import Evidence, Runs
from irlib.data.rows.bad_rows import Reading
from irlib.data.rows.layouts import from_list
from irlib.data.values.status import FAILED, RIGHT
from irlib.numerics.arrays import Array

Tally = tuple[Array, str]
"""Counts, and the column to name if one of them is bad."""


def tally_readings(
    evidence: Evidence, time: str, failures: Tally, survivors: Tally, runs: Runs | None
) -> tuple[list[Reading], list[str]]:
    """The failures and the survivors of each row, with notes."""
    (times,), notes = evidence.read(time)
    failed, running = (from_list(time, times, kind) for kind in (FAILED, RIGHT))
    if evidence.choices.tally == "since":
        # With no runs to follow, the row before is the one with the next earlier time.
        steps = np.unique(np.append(times.values[times.values > 0], 0.0))
        earlier = steps[np.maximum(np.searchsorted(steps, times.values) - 1, 0)]
        lower = runs.before(times.values) if runs else earlier
        failed = replace(failed, corners=(lower, lower, *failed.corners[2:]))
    notes.append(when_failed(evidence))
    return [counted(failed, *failures), counted(running, *survivors)], notes


def when_failed(evidence: Evidence) -> str:
    if evidence.choices.tally == "since":
        return "Took each count of failures to have fallen since the time before."
    return "Took each count of failures to have fallen at its time, not since the time before."
