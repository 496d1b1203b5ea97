"""Calendar periods, such as `2024-01`, `Jan` or `2024-Q1`, to their places in a sequence."""

import re

import numpy as np

from irlib.data.cells.grid import Cells, distinct
from irlib.data.cells.patterns import month_number
from irlib.data.errors import DATE_LENGTH, AmbiguousDataError
from irlib.data.values.dates import read_dates
from irlib.numerics.arrays import Array

_YEAR_FIRST = re.compile(r"(?P<year>\d{4})[-/. ]?(?P<kind>[mq]?)(?P<part>\d\d?)", re.IGNORECASE)
_YEAR_LAST = re.compile(r"(?P<kind>q?)(?P<part>\d\d?)[-/. ](?P<year>\d{4})", re.IGNORECASE)
_NAMED = re.compile(r"([^\W\d]{3,10})\.?(?:[-/ ']*(\d\d|\d{4}))?")
_MONTH = 365.25 / 12


def is_period(cell: str) -> bool:
    """Whether a cell names a month or a quarter."""
    return not np.isnan(_place(cell))


def read_periods(starts: Cells, ends: Cells) -> tuple[Array, Array]:
    """Both columns in months or quarters, with NaN where a cell names neither."""
    encoded = [distinct(cells) for cells in (starts, ends)]
    start, end = (np.array([_place(text) for text in texts])[index] for texts, index in encoded)
    if not (np.maximum(start, end) <= 12).all():
        return start, end
    # With no year, the record begins after the longest run of months that it never names.
    months = np.unique([start, end])
    gaps = np.diff(months, prepend=months[-1] - 12)
    since = (start - (months[gaps.argmax()] if gaps.max() > 1 else start[0])) % 12
    return since, since + (end - start) % 12


def dates_as_periods(starts: Cells, ends: Cells, order: str | None) -> tuple[Array, Array]:
    """Two columns of dates in weeks, if they are whole weeks apart, or else in months."""
    try:
        ((start, _), (end, _)), _ = read_dates([starts, ends], order)
    except AmbiguousDataError as question:  # The wrong order makes days of the months.
        readings = (dates_as_periods(starts, ends, order) for order in question.candidates)
        return max(readings, key=lambda both: np.ptp(both[1]))
    days = np.array([start, end]) - start.min()
    periods = np.rint(days / (_MONTH if (days % 7).any() else 7))
    return periods[0], periods[1]


def _place(cell: str) -> float:
    text = cell[:DATE_LENGTH]
    if found := _YEAR_FIRST.fullmatch(text) or _YEAR_LAST.fullmatch(text):
        parts, part = 4 if found["kind"].lower() == "q" else 12, int(found["part"])
        return parts * int(found["year"]) + part if 1 <= part <= parts else np.nan
    if (found := _NAMED.fullmatch(text)) and (month := month_number(found[1])):
        return 12 * int(found[2] or 0) + month
    return np.nan
