"""Several rows for a unit: visits, of which the last counts, or repairs, whose gaps count."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow.compute as pc

from irlib.data.cells.patterns import unit_of
from irlib.data.cells.vocabulary import names_group, polarity, state
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.by_roles import RoleValues
from irlib.data.layouts.evidence import FEW, Evidence, Runs
from irlib.data.layouts.headers import UNIT
from irlib.data.rows.bad_rows import Violation
from irlib.data.rows.readings import from_times
from irlib.data.values.status import RIGHT
from irlib.text import quoted


def _account(read: Callable[[Evidence, str, Runs], Rows], evidence: Evidence) -> Account | None:
    roles = evidence.usual.columns
    if not (time := evidence.sure("time")) or roles.keys() & {"count", "failures"}:
        return None
    ids = [name for name in evidence.having(lambda p: UNIT(p.header)) if name not in roles.values()]
    for unit in ids[:FEW]:
        top = evidence.head.table.cells(unit)
        profile = evidence.profiles[unit]
        if len(profile.codes) < 2 or profile.gaps or all(map(unit_of, profile.codes)):
            continue
        # Ids that repeat do so near the top, or else each round of visits lists them all again.
        cells = evidence.table.cells(unit)
        if pc.sum(pc.is_in(cells, top[:20])).as_py() <= 20 and len(top.unique()) == len(top):
            continue
        runs = Runs.of(evidence.numbers(time).values, evidence.groups(unit))
        codes = evidence.groups(roles.get("status"))
        # A history has a status, such as `dead` or `end`, that only ever comes last.
        final = np.setdiff1d(codes[runs.last], codes[~runs.last]).size
        sign = f"Several rows have the same {quoted(unit)}, so they may not be separate units."
        match = Match.LIKELY if final else Match.MIGHT
        return Account(match, partial(read, evidence, unit, runs), sign)
    others = evidence.having(lambda p: p.meaning in (None, "id") and not names_group(p.header))
    for unit in [name for name in others if name not in roles.values()][:FEW]:
        if _ends_in_failure(evidence.head, time, unit):
            runs = Runs.of(evidence.numbers(time).values, evidence.groups(unit))
            sign = f"Rows with the same {quoted(unit)} could be the history of one unit."
            return Account(Match.MIGHT, partial(read, evidence, unit, runs), sign)
    return None


def _ends_in_failure(evidence: Evidence, time: str, unit: str) -> bool:
    """Whether rows alike in an unknown column are seen at shared times, and only the last fails."""
    if not (status := evidence.sure("status")):
        return False
    times, codes = evidence.numbers(time).values, evidence.groups(status)
    runs = Runs.of(times, evidence.groups(unit))
    earlier = ~runs.last
    if runs.last.sum() < 3 or earlier.mean() < 1 / 3 or not (runs.rises(times) > 0).all():
        return False
    if len(set(codes[earlier])) > 1 or len(set(codes)) < 2 or len(set(times)) == len(times):
        return False
    said = state(evidence.table.cells(status)[int(earlier.argmax())].as_py())
    return said == "right" or (said, polarity(status)) in (("false", "failed"), ("true", "right"))


def _visits(evidence: Evidence, unit: str, runs: Runs) -> Rows:
    columns = RoleValues(evidence, evidence.usual)
    time, kinds = columns.names["time"], columns.kinds
    reading = from_times(time, columns.numbers["time"], kinds)
    if kinds is not None:
        # A unit is followed to its first failure, whatever is recorded after it.
        times, groups = columns.numbers["time"].values, evidence.groups(unit)
        rank = np.where(kinds == RIGHT, -1 / (1 + times), 1 / (1 + np.abs(times)))
        runs = Runs.of(np.where(reading.blank, -np.inf, rank), groups)
    reading = replace(reading, counts=runs.last.astype(float), blank=reading.blank & runs.last)
    note = f"Kept one row for each {quoted(unit)}: its failure, or else its last visit."
    return replace(columns.rows(reading, note), used={unit: "the unit"} | columns.used)


def _repairs(evidence: Evidence, unit: str, runs: Runs) -> Rows:
    columns = RoleValues(evidence, evidence.usual)
    time, times, kinds = columns.names["time"], columns.numbers["time"], columns.kinds
    running = times.above if kinds is None else kinds == RIGHT
    runs = Runs.of(
        np.where(running, np.nextafter(times.values, np.inf), times.values), evidence.groups(unit)
    )
    gaps = times.values - runs.before(times.values)
    reading = from_times(time, replace(times, values=gaps), kinds)
    early = Violation(running & ~runs.last, [unit, time], "only a unit's last row can be its end")
    counts = 1.0 * ~(running & (gaps == 0))
    reading = replace(reading, counts=counts, violations=[early, *reading.violations])
    note = f"Took the gaps between the times of each {quoted(unit)}, as if repair made it new."
    return replace(columns.rows(reading, note), used={unit: "the unit"} | columns.used)


VISITS = Layout(
    "visits",
    "a log of visits",
    "Several rows for a unit, of which its failure or its last visit counts.",
    partial(_account, _visits),
    passes_over_rows=True,
    takes=("time", "status", "failed"),
)
REPAIRS = Layout(
    "repairs",
    "a log of repairs",
    "Several rows for a unit, with its age at each repair; each gap is a lifetime.",
    partial(_account, _repairs),
    passes_over_rows=True,
    takes=("time", "status", "failed"),
)
