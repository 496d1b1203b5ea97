"""Columns of dates to days, under one order of day and month for the whole file."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np

from irlib.data.cells.grid import Cells, distinct
from irlib.data.cells.patterns import COMPACT_DATE, DATE, is_missing, latin, month_number
from irlib.data.errors import DATE_LENGTH, AmbiguousDataError
from irlib.errors import InputError
from irlib.numerics.arrays import Array, Mask
from irlib.text import quoted

_ORDERS = ("day-first", "month-first")
_SHORT = re.compile(r"\d\d-\d\d-\d\d(?!\d)")
_NO_END = re.compile(r"9999-12-31.*|(31.12|12.31).9999.*")  # How databases write "no end yet".
_PIVOT_YEAR = 69  # As in POSIX, the year 68 is 2068 and 69 is 1969.
_EPOCH = datetime(2000, 1, 1)
# Day zero of spreadsheets, databases and Unix, and the far dates that stand for "never".
_PLACEHOLDERS = """0001-01-01 1601-01-01 1753-01-01 1800-01-01 1899-12-30 1899-12-31 1900-01-01
    1901-01-01 1904-01-01 1969-12-31 1970-01-01 2099-01-01 2099-12-31 2999-01-01 2999-12-31
    3000-01-01 4712-12-31 9999-01-01 9999-09-09"""


def read_dates(
    columns: Sequence[Cells], order: str | None
) -> tuple[list[tuple[Array, Mask]], str | None]:
    """Each column in days, NaN where it has no date, with its blanks; and the order, if any."""
    encoded = [distinct(column) for column in columns]
    order = _order([text for texts, _ in encoded for text in texts], order)
    read = []
    for texts, index in encoded:
        days = np.array([_days(text, order) for text in texts])
        blank = np.array([is_missing(text) or bool(_NO_END.fullmatch(text)) for text in texts])
        read.append((np.where(blank, np.nan, days)[index], blank[index]))
    return read, order


def are_placeholders(days: Array) -> Mask:
    """Which of these days are ones that programs write where they have no date."""
    return np.isin(np.floor(days), [_days(text, None) for text in _PLACEHOLDERS.split()])


def is_future(days: float) -> bool:
    """Whether a day is after tomorrow, which may be today where the user lives."""
    return days >= (datetime.now() - _EPOCH).days + 2


def read_as_of(text: str, order: str | None) -> float:
    days = _days(text.strip(), order or _order([text.strip()], None))
    if np.isnan(days):
        raise InputError(f"The as-of date {quoted(text)} is not a date. Write it like 2024-01-31.")
    return days


def _order(texts: list[str], given: str | None) -> str | None:
    """The order under which more of the dates exist; None if it makes no difference."""
    texts = [text for text in texts if re.match(r"\d\d?[-/. ]+\d", text)]
    if given or not texts:
        return given
    orders = (*_ORDERS, "year-first") if all(map(_SHORT.match, texts)) else _ORDERS
    days = {order: np.array([_days(text, order) for text in texts]) for order in orders}
    fewest = min(np.isnan(found).sum() for found in days.values())
    best = [order for order in orders if np.isnan(days[order]).sum() == fewest]
    if len(best) == 1:
        return best[0]
    first, *others = (np.nan_to_num(days[order], nan=np.inf) for order in best)
    if (differ := np.any([first != other for other in others], axis=0)).any():
        parts = " or ".join(f"the {order.removesuffix('-first')}" for order in best)
        question = f"In dates such as {quoted(texts[differ.argmax()])}, does {parts} come first?"
        raise AmbiguousDataError(question, "date_order", best)
    return None


def _days(text: str, order: str | None) -> float:
    if compact := COMPACT_DATE.fullmatch(text):
        text = "-".join(compact.groups())
    found = len(text) < DATE_LENGTH and DATE.fullmatch(latin(text))
    if not found:
        return np.nan
    first, first_name, second, second_name, year, *clock = found.groups()
    hour, minute, seconds, half, *zone = clock
    day, month = first or second, second
    if name := first_name or second_name:
        month = str(month_number(name) or 0)
    if first and (len(first) == 4 or order == "year-first"):
        year, day = first, year
    elif order == "month-first" and not name:
        day, month = second, first
    if not day or len(year) not in (2, 4):
        return np.nan
    century = 0 if len(year) == 4 else 2000 if int(year) < _PIVOT_YEAR else 1900
    hours = int(hour) % 12 + (12 if half.lower() == "pm" else 0) if half else int(hour or 0)
    try:
        moment = datetime(century + int(year), int(month), int(day), hours, int(minute or 0))
    except ValueError:
        return np.nan
    offset = 60 * int(zone[0]) + int(zone[0][0] + (zone[1] or "0")) if zone[0] else 0
    elapsed = moment - _EPOCH + timedelta(minutes=-offset, seconds=float(seconds or 0))
    return elapsed / timedelta(days=1)
