"""A lower and an upper bound on each life."""

from dataclasses import replace

import numpy as np

from irlib.data.columns.roles import Roles
from irlib.data.errors import listed
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.by_roles import EVERY_ROW, RoleValues, account_by_roles
from irlib.data.layouts.evidence import Evidence
from irlib.data.layouts.headers import LOWER, UPPER
from irlib.data.rows.readings import from_bounds


def account(evidence: Evidence) -> Account | None:
    usual = "lower" in evidence.usual.columns
    found = None if usual else _by_other_names(evidence)
    return found or account_by_roles(evidence, "bounds", usual, read)


def _by_other_names(evidence: Evidence) -> Account | None:
    """Two columns of which one never passes the other, where no third is plainly the time."""
    names = evidence.having(
        lambda p: p.numeric and not (p.flags or p.counting) and p.meaning not in ("id", "count")
    )
    lower, upper = [n for n in names if LOWER(n)], [n for n in names if UPPER(n)]
    lower = [name for name in lower if name not in upper] or lower
    upper = [name for name in upper if name not in lower]
    named = len(lower) == len(upper) == 1
    pair, time = [*lower, *upper] if named else names, evidence.sure("time")
    if len(pair) != 2 or evidence.choices.time or evidence.sure("start") or evidence.sure("a"):
        return None
    if "failures" in evidence.usual.columns or (time and not (named and time in pair)):
        return None
    low, high = (evidence.numbers(name).values for name in pair)
    if not named and (low > high).any():
        pair, low, high = pair[::-1], high, low
    # Inspections share their times, so one unit's upper bound is another's lower.
    if ((low > high) & (high != -1)).any() or not (named or np.isin(low, high).sum() > 1):
        return None
    choices = replace(evidence.choices, lower=pair[0], upper=pair[1])
    bounded = replace(evidence, choices=choices)
    alone = not set(evidence.having(lambda p: p.meaning == "time")) - set(pair)
    match = Match.SHOWN if named and alone else Match.LIKELY if alone else Match.POSSIBLE
    sign = f"{listed(pair)} could be bounds on each life."
    return Account(match, lambda: read(bounded, bounded.roles()), sign)


def read(evidence: Evidence, roles: Roles) -> Rows:
    columns = RoleValues(evidence, roles)
    names = [columns.names["lower"], columns.names["upper"]]
    low, high = columns.numbers["lower"], columns.numbers["upper"]
    return columns.rows(from_bounds(names, low, high, columns.kinds))


LAYOUT = Layout(
    "bounds",
    "a list of bounds",
    "Each unit failed between a lower and an upper bound; an open end is blank.",
    account,
    takes=("lower", "upper", *EVERY_ROW),
)
