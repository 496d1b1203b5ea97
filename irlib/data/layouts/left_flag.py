"""A flag named only `left`: the unit had already failed, or it left the test, or it quit."""

from dataclasses import replace

import numpy as np

from irlib.data.cells.grid import distinct
from irlib.data.cells.vocabulary import code, state, words
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.by_roles import EVERY_ROW, RoleValues, roles_beside
from irlib.data.layouts.evidence import Evidence
from irlib.data.rows.bad_rows import Violation
from irlib.data.rows.readings import from_times
from irlib.data.values.status import FAILED, LEFT
from irlib.text import quoted


def account(evidence: Evidence) -> Account | None:
    flags = evidence.having(
        lambda p: set(words(p.header)) - {"is", "flag"} == {"left"} and p.yes_or_no
    )
    if len(flags) != 1 or not (time := evidence.sure("time")) or time in flags:
        return None
    flag, choices = flags[0], evidence.choices
    # The user has made it the status, by name or by giving its codes.
    settled = evidence.usual.columns.get("status") == flag and (choices.status or choices.failed)
    sign = f"{quoted(flag)} could flag the units that had already failed (left censoring)."
    match = Match.POSSIBLE if settled else Match.LIKELY
    return Account(match, lambda: _read(evidence, time, flag), sign)


def _read(evidence: Evidence, time: str, flag: str) -> Rows:
    roles = roles_beside(
        evidence, (n for n in evidence.profiles if n not in (time, flag)), status=True
    )
    roles.columns = {"time": time} | {r: n for r, n in roles.columns.items() if n != flag}
    columns = RoleValues(evidence, roles)
    values, index = distinct(evidence.table.cells(flag))
    said = np.array(["false" if code(v) in ("f", "") else state(v) or "" for v in values])[index]
    columns.kinds = np.where(
        said == "true", LEFT, FAILED if columns.kinds is None else columns.kinds
    )
    reading = from_times(time, columns.numbers["time"], columns.kinds)
    unknown = Violation(~np.isin(said, ("true", "false")), [flag], "a flag must be yes or no")
    reading = replace(reading, violations=[unknown, *reading.violations])
    columns.names.setdefault("status", flag)
    columns.used[flag] = "the flag for already failed"
    return columns.rows(reading)


LAYOUT = Layout(
    "left-flag",
    "a list with a flag for already failed",
    "A flagged unit failed at some time before the one in its row.",
    account,
    takes=("time", *EVERY_ROW),
)
