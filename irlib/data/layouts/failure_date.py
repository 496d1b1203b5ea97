"""Dates in and out of service, and a third that is filled only for the units that failed."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from irlib.data.cells.grid import CellGrid, matches
from irlib.data.cells.patterns import MISSING
from irlib.data.cells.table import Table
from irlib.data.columns.roles import QUESTIONS
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.by_roles import RoleValues, roles_beside
from irlib.data.layouts.evidence import FEW, Evidence, one_of
from irlib.data.layouts.headers import FOLLOW_UP, says_failed
from irlib.data.rows.readings import from_service
from irlib.data.values.status import FAILED, RIGHT
from irlib.text import quoted, unit


def account(evidence: Evidence) -> Account | None:
    dates = evidence.having(lambda p: p.dates) or _readings(evidence)
    if len(dates) < 3 or evidence.sure("time"):
        return None
    profiles, end = evidence.profiles, evidence.chosen("end")
    gapped = [n for n in dates if profiles[n].gaps and n not in (end, evidence.chosen("start"))]
    named = [name for name in gapped if says_failed(name)]
    found = named or [name for name in gapped if profiles[name].meaning not in ("start", "end")]
    if len(found) != 1:
        return None
    failure, others = found[0], [name for name in dates if name != found[0]]
    ended = end or any(profiles[n].meaning == "end" or FOLLOW_UP(n) for n in others)
    if evidence.sure("status") and not evidence.usual.questions:
        match = Match.MIGHT if named and evidence.sure("end") != failure else Match.POSSIBLE
    elif named and (ended or evidence.sure("end") == failure):
        match = Match.SHOWN if ended else Match.MIGHT
    else:
        likely = named or evidence.usual.questions or _copies(evidence, failure, others)
        match = Match.LIKELY if likely else Match.MIGHT
    sign = f"{quoted(failure)} is filled for only some units, as a date of failure would be."
    return Account(match, lambda: _read(evidence, failure, others), sign)


def _readings(evidence: Evidence) -> list[str]:
    """A start, an end and a failure after the start, as numbers: a meter's, or serial dates."""
    start, end = evidence.sure("start"), evidence.sure("end")
    if not (start and end):
        return []
    head = evidence.head
    names = evidence.having(lambda p: p.numeric and p.gaps and not p.flags and says_failed(p.name))
    for name in names[:FEW]:
        failed = head.numbers(name)
        later = failed.blank | (failed.values > head.numbers(start).values)
        if name != end and evidence.profiles[name].meaning != "count" and later.all():
            return [start, end, name]
    return []


def _copies(evidence: Evidence, failure: str, others: list[str]) -> bool:
    """Whether the column repeats another wherever it is filled."""
    cells = evidence.table.cells(failure)
    filled = ~matches(cells, MISSING)
    return any(cells.filter(filled).equals(evidence.table.cells(n).filter(filled)) for n in others)


def _read(evidence: Evidence, failure: str, others: list[str]) -> Rows:
    table, profiles = evidence.table, evidence.profiles
    ends = [name for name in others if profiles[name].meaning == "end" or FOLLOW_UP(name)]
    starts = [name for name in others if profiles[name].meaning == "start"]
    starts = starts or [name for name in others if name not in ends] or others
    start = evidence.chosen("start") or one_of(starts, "start", QUESTIONS["start"])
    ends = [name for name in ends if name != start] or [name for name in others if name != start]
    end = evidence.chosen("end") or one_of(ends, "end", QUESTIONS["end"])
    failed = ~matches(table.cells(failure), MISSING)
    last = pc.if_else(pa.array(failed), table.cells(failure), table.cells(end))
    grid = replace(CellGrid.from_columns([table.cells(start), last]), numbers=table.grid.numbers)
    reading, notes = from_service(
        Table(grid, {start: 0, end: 1}),
        [start, end],
        np.where(failed, FAILED, RIGHT),
        evidence.choices,
    )
    names = [start, end, failure]
    violations = [replace(violation, columns=names) for violation in reading.violations]
    roles = roles_beside(evidence, (name for name in profiles if name not in names), status=False)
    note = f"A unit with a date in {quoted(failure)} failed then. The others had not failed."
    rows = RoleValues(evidence, roles).rows(replace(reading, violations=violations), *notes, note)
    used = {start: "the start", end: "the end", failure: "the date of failure"}
    label = "days" if profiles[start].dates else unit(end) or "time"
    return replace(rows, used=used | rows.used, label=label)


LAYOUT = Layout(
    "failure-date",
    "a service record with failure dates",
    "Beside the start and the end, a third date is filled only for the units that failed.",
    account,
    takes=("start", "end", "count"),
)
