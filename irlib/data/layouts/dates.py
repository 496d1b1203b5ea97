"""The dates, or meter readings, at which each unit went into and came out of service."""

from dataclasses import replace

import numpy as np

from irlib.data.columns.roles import Roles
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.by_roles import EVERY_ROW, RoleValues, account_by_roles
from irlib.data.layouts.evidence import Evidence
from irlib.data.rows.readings import from_service
from irlib.data.values.dates import read_dates
from irlib.text import quoted, unit

_PERIODS = {"years": 365.25, "months": 365.25 / 12, "weeks": 7}
_COARSE = 10  # Rounding matters to lives of fewer periods than this.


def account(evidence: Evidence) -> Account | None:
    found = account_by_roles(evidence, "dates", "start" in evidence.usual.columns, read)
    time, dates = evidence.sure("time"), evidence.having(lambda p: p.dates)
    if not (found and time and len(dates) == 2 and evidence.profiles[time].whole):
        return found
    if not (period := _rounded_to(evidence.head, time, dates)):
        return found
    times = evidence.numbers(time).values
    coarse = Match.LIKELY if np.nanmax(times) < _COARSE else Match.MIGHT
    sign = f"{quoted(time)} is in whole {period}, but the dates give each life to the day."
    return replace(found, match=Match.SHOWN if (times == 0).any() else coarse, sign=sign)


def _rounded_to(evidence: Evidence, time: str, dates: list[str]) -> str | None:
    """The period in which the time is the span between the dates, rounded."""
    times = evidence.numbers(time).values
    for order in ("day-first", "month-first"):
        ((start, _), (end, _)), _ = read_dates([evidence.table.cells(n) for n in dates], order)
        for period, days in _PERIODS.items():
            errors = np.abs(np.abs(end - start) / days - times)
            errors = errors[~np.isnan(errors)]
            if len(errors) > 1 and 0.1 < errors.max() < 1.05:
                return period
    return None


def read(evidence: Evidence, roles: Roles) -> Rows:
    columns = RoleValues(evidence, roles)
    names = [columns.names["start"], columns.names["end"]]
    reading, notes = from_service(evidence.table, names, columns.kinds, evidence.choices)
    dated = evidence.profiles[names[0]].dates
    label = "days" if dated else unit(names[1]) or "time"
    return replace(columns.rows(reading, *notes), label=label)


LAYOUT = Layout(
    "dates",
    "a service record",
    "Each life runs from a start to an end, which are dates or meter readings.",
    account,
    takes=("start", "end", *EVERY_ROW),
)
