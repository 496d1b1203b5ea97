"""One time column, and a status column for each group, as GraphPad Prism keeps them."""

from dataclasses import replace

import numpy as np

from irlib.data.columns.roles import QUESTIONS
from irlib.data.errors import listed
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.evidence import Evidence, one_of
from irlib.data.layouts.headers import says_failed, says_running
from irlib.data.rows.bad_rows import Violation
from irlib.data.rows.readings import from_times
from irlib.data.values.status import FAILED, RIGHT


def account(evidence: Evidence) -> Account | None:
    groups = evidence.having(lambda p: p.gaps and p.cells and p.codes <= {"0", "1"})
    times = [name for name in evidence.times if name not in groups]
    if len(groups) < 2 or not times or evidence.sure("status") not in (None, *groups):
        return None
    if any(map(says_running, groups)) or evidence.usual.columns.keys() & {"lower", "start"}:
        return None
    filled = np.sum([~evidence.numbers(name).blank for name in groups], axis=0)
    if (filled == 1).mean() < 0.5 or (any(map(says_failed, groups)) and filled.max() > 1):
        return None
    sign = f"{listed(groups)} could each hold the status of one group."
    match = Match.SHOWN if (filled == 1).all() else Match.LIKELY
    return Account(match, lambda: _read(evidence, times, groups, filled == 0), sign)


def _read(evidence: Evidence, names: list[str], groups: list[str], nowhere: np.ndarray) -> Rows:
    time = evidence.sure("time") or one_of(names, "time", QUESTIONS["time"])
    (times,), notes = evidence.read(time)
    groups = [only] if (only := evidence.chosen("status")) in groups else groups
    codes = [evidence.numbers(name) for name in groups]
    readings = []
    for name, code in zip(groups, codes, strict=True):
        reading = from_times(time, times, np.where(code.values == 1, FAILED, RIGHT))
        unknown = Violation(
            nowhere | ~(code.blank | np.isin(code.values, (0, 1))), [name], "a status is 1 or 0"
        )
        counts = 1.0 * (~code.blank | nowhere)
        readings.append(replace(reading, counts=counts, violations=[unknown, *reading.violations]))
    notes.append(f"Took 1 as failed and 0 as still running, in {listed(groups)}.")
    used = {time: "the time"} | dict.fromkeys(groups, "a group's status")
    return Rows(readings, used, notes, evidence.label(time), groups=groups)


LAYOUT = Layout(
    "group-columns",
    "a table with a status column for each group",
    "One time column, and 1 (failed) or 0 (still running) under each unit's group, as in Prism.",
    account,
    takes=("time", "status"),
    passes_over_rows=True,
)
