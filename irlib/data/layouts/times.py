"""A time in each row, with or without a status and a count."""

from dataclasses import replace

import numpy as np

from irlib.data.columns.roles import QUESTIONS, Roles
from irlib.data.errors import AmbiguousDataError, rows_named
from irlib.data.layouts.base import Account, Layout, Rows
from irlib.data.layouts.by_roles import EVERY_ROW, RoleValues, account_by_roles
from irlib.data.layouts.evidence import Evidence
from irlib.data.layouts.headers import says_failed
from irlib.data.options import ALL
from irlib.data.rows.pitfalls import unlabelled_total
from irlib.data.rows.readings import from_times
from irlib.data.values.numerals import Numbers
from irlib.data.values.status import RIGHT
from irlib.text import quoted


def account(evidence: Evidence) -> Account | None:
    roles = evidence.usual.columns
    usual = roles.get("time", ALL) != ALL and "failures" not in roles
    return account_by_roles(evidence, "times", usual, read)


def read(evidence: Evidence, roles: Roles) -> Rows:
    if evidence.choices.layout and roles.questions and ALL in roles.questions[0].candidates:
        names = [name for name in roles.questions[0].candidates if name != ALL]
        raise AmbiguousDataError(QUESTIONS["time"], "time", names)  # Pooling is another layout.
    columns = RoleValues(evidence, roles)
    name, kinds = columns.names["time"], columns.kinds
    times, notes = _with_untimed_survivors(evidence, columns)
    reading = from_times(name, times, kinds)
    if reading.all_failed:
        notes.append("There is no status column, so every time is a failure.")
    violations, cautions = unlabelled_total(evidence.table, name, times.values)
    reading = replace(reading, violations=[*violations, *reading.violations])
    return columns.rows(reading, *notes, *cautions)


def _with_untimed_survivors(evidence: Evidence, columns: RoleValues) -> tuple[Numbers, list[str]]:
    """Survivors with no time run to the as-of time, if there is one."""
    name, times, kinds = columns.names["time"], columns.numbers["time"], columns.kinds
    untimed = times.blank & (says_failed(name) if kinds is None else kinds == RIGHT)
    if not untimed.any():
        return times, []
    rows, as_of = rows_named(evidence.table.grid.numbers[untimed]), evidence.choices.as_of or ""
    if as_of.replace(".", "", 1).isdecimal():
        values = np.where(untimed, float(as_of), times.values)
        times = replace(
            times, values=values, blank=times.blank & ~untimed, above=times.above | untimed
        )
        return times, [f"Took {rows} as still running at {quoted(as_of)}."]
    return times, []


LAYOUT = Layout(
    "times",
    "a list of times",
    "Each row is a separate unit, or a count of like units, with its time and perhaps a status.",
    account,
    takes=("time", *EVERY_ROW),
)
