"""From columns with roles to a `Reading`, which holds a trapezoid for each row."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from irlib.data.cells.grid import Integers, matches
from irlib.data.cells.patterns import MISSING, are_dates
from irlib.data.cells.table import Table
from irlib.data.errors import AmbiguousDataError, listed, rows_named
from irlib.data.options import Choices
from irlib.data.rows.bad_rows import Reading, Violation
from irlib.data.values import removals
from irlib.data.values.dates import are_placeholders, is_future, read_as_of, read_dates
from irlib.data.values.numerals import Numbers, read_numbers
from irlib.data.values.status import FAILED, INTERVAL, LEFT, RIGHT
from irlib.errors import InputError
from irlib.model.lifetimes import Caution
from irlib.numerics.arrays import Array, Mask
from irlib.text import plural, quoted


def from_times(name: str, times: Numbers, kinds: Integers | None) -> Reading:
    """Times, censored by their status or by a sign, as in `240+`; or ranges."""
    above, below, violations = times.above, times.below, []
    first, last = times.ends or (times.values, times.values)
    if kinds is not None:
        clash = (above & (kinds != RIGHT)) | (below & (kinds != LEFT) & (kinds != FAILED))
        violations = [
            Violation(clash, [name], "its sign and its status disagree"),
            Violation(
                (kinds == INTERVAL) & (first == last),
                [name],
                "an interval needs a lower and an upper bound",
            ),
            Violation(first > last, [name], "its range is out of order"),
        ]
        above, below = kinds == RIGHT, below | (kinds == LEFT)
    lower, upper = np.where(below, 0.0, first), np.where(above, np.inf, last)
    assumed = kinds is None and not above.any()
    corners = lower, lower, upper, upper
    return Reading(corners, [name], times.blank, violations, running=above, all_failed=assumed)


def from_list(name: str, times: Numbers, kind: int | None) -> Reading:
    """One of several lists side by side, all of one kind if that is given."""
    kinds = None if kind is None else np.full(len(times.values), kind)
    return replace(from_times(name, times, kinds), ragged=True, all_failed=False)


def from_bounds(names: list[str], low: Numbers, high: Numbers, kinds: Integers | None) -> Reading:
    """Intervals, where an open end is blank, infinite or -1."""
    lower = np.where(low.blank | (low.values == -1) | (low.values == -np.inf), 0.0, low.values)
    upper = np.where(high.blank | (high.values == -1), np.inf, high.values)
    violations = [Violation(low.below | high.above, names, "a bound cannot itself be censored")]
    blank = low.blank & high.blank
    if kinds is not None and _flags_exact(lower[~blank], upper[~blank], kinds[~blank]):
        note = "The status marks just the times seen exactly, so other rows go by their bounds."
        return Reading((lower, lower, upper, upper), names, blank, violations, notes=[note])
    if kinds is not None:
        if (kinds == INTERVAL).any():  # R ignores the second time of any other row.
            upper = np.where((upper == 0) & (kinds != INTERVAL), lower, upper)
        # With a status, tools give a single time in either column, or the same in both.
        single = (lower == upper) | (lower == 0) | (upper == np.inf)
        time = np.where(lower == 0, upper, lower)
        right, left = single & (kinds == RIGHT), single & (kinds == LEFT)
        exact = (kinds == FAILED) & (low.blank | high.blank) & (upper == np.inf)
        clash = ~single & ((kinds == RIGHT) | (kinds == LEFT))
        clash |= (upper == np.inf) & ~(right | left | exact)
        violations.append(Violation(clash, names, "its bounds and its status disagree"))
        lower = np.select([right, left], [time, 0.0], lower)
        upper = np.select([right, left | exact], [np.inf, time], upper)
    running = None if kinds is None else kinds == RIGHT
    return Reading((lower, lower, upper, upper), names, blank, violations, running=running)


def _flags_exact(lower: Array, upper: Array, kinds: Integers) -> bool:
    """Whether the status says only that a time was seen exactly, as lifelines' flag does."""
    if not np.array_equal(kinds, np.where(lower == upper, FAILED, RIGHT)):
        return False
    closed = (lower < upper) & (upper < np.inf)
    return bool((closed & (lower > 0)).any() or (closed.any() and (upper == np.inf).any()))


def from_corners(names: list[str], corners: list[Numbers], kinds: Integers | None) -> Reading:
    """Trapezoids, or triangles. The last two of four corners may both be blank, for no end."""
    a, b, c, d = (corners[i].values for i in (0, 1, -2, -1))
    endless = corners[-2].blank & corners[-1].blank
    c, d = np.where(endless, np.inf, c), np.where(endless, np.inf, d)
    signed = np.any([corner.above | corner.below for corner in corners], axis=0)
    blank = np.all([corner.blank for corner in corners], axis=0)
    violations = [Violation(signed, names, "a corner takes no sign")]
    if kinds is not None:
        reason = "its corners and its status disagree; a unit still running has c and d infinite"
        violations.append(Violation((kinds == RIGHT) != (d == np.inf), names, reason))
    return Reading((a, b, c, d), names, blank, violations)


def from_service(
    table: Table, names: list[str], kinds: Integers | None, choices: Choices
) -> tuple[Reading, list[str]]:
    """The time from a start to an end, which are dates or the readings of a meter."""
    starts = table.cells(names[0])
    dated = are_dates(starts.filter(~matches(starts, MISSING))[:200].to_pylist())
    (first, last), order, notes = read_moments(table, names, choices, dated=dated)
    start, end = (np.where(x.above | x.below, np.nan, x.values) for x in (first, last))
    unstarted, unended = first.blank, last.blank
    if choices.as_of is not None:
        with suppress(InputError):  # It is refused below, if it is needed.
            now = as_of_time(choices.as_of, order, [], dated=dated)
            late = (np.floor(end) if dated else end) > now
            notes += _late_cautions(table, names[1], late, choices.as_of)
    running = unended if kinds is None else kinds == RIGHT
    if (waiting := unended & running & ~unstarted).any():
        if choices.as_of is None:
            raise AmbiguousDataError(
                f"{quoted(names[1])} is blank in {rows_named(table.grid.numbers[waiting])}. "
                f"Up to what {'date, such as 2024-01-31,' if dated else 'reading'} "
                "are those units known to have run?",
                "as_of",
            )
        units = plural(int(waiting.sum()), "row")
        notes.append(f"Took {units} with no end as still running at {quoted(choices.as_of)}.")
        end = np.where(waiting, as_of_time(choices.as_of, order, notes, dated=dated), end)
    if kinds is None:
        notes.append(f"Took every unit with an entry in {quoted(names[1])} to have failed then.")
    with np.errstate(all="ignore"):
        life: Array = end - start
    unit = ", in days" if dated else ""
    notes.insert(0, f"A lifetime is the time between {listed(names)}{unit}.")
    never = np.zeros(len(life), dtype=bool)
    times = Numbers(life, unstarted & unended, running, never)
    reading = from_times(names[1], times, kinds)
    violations = [
        Violation(np.isnan(life), names, f"it needs two {'dates' if dated else 'numbers'}"),
        Violation(
            (life < 0) | ((life == 0) & ~running),
            names,
            "its end, or the as-of date, must come after its start",
        ),
    ]
    violations += reading.violations
    removed, said = removals.by_end(names[1], end, ~unended, running)
    return replace(reading, columns=names, violations=violations, removed=removed), notes + said


def read_moments(
    table: Table, names: list[str], choices: Choices, *, dated: bool
) -> tuple[list[Numbers], str | None, list[str]]:
    """Columns of dates as days, or else of numbers; the order within the dates; and notes."""
    if not dated:
        numbers, notes = read_numbers(table, names, choices.decimal)
        return numbers, None, notes
    dates, order = read_dates([table.cells(name) for name in names], choices.date_order)
    notes = [f"Dates were read {order}."] if order else []
    notes += _placeholder_cautions(table, names, [days for days, _ in dates])
    never = np.zeros(len(table), dtype=bool)
    return [Numbers(days, blank, never, never) for days, blank in dates], order, notes


def as_of_time(as_of: str, order: str | None, notes: list[str], *, dated: bool) -> float:
    """The as-of date in days, or the as-of reading. A date to come adds a caution to `notes`."""
    if not dated:
        return _meter_reading(as_of)
    if is_future(now := read_as_of(as_of, order)):
        notes.append(
            Caution(
                f"The as-of date {quoted(as_of)} is in the future, so units still "
                "running are credited with time that they have not run, and lives look "
                "longer. Give the date on which the records end."
            )
        )
    return now


def _placeholder_cautions(table: Table, names: list[str], columns: list[Array]) -> list[str]:
    return [
        Caution(
            f"{quoted(name)} has a date such as {quoted(table.cells(name)[rows.argmax()].as_py())} "
            f"in {rows_named(table.grid.numbers[rows])}, which programs write for an unknown "
            "date. It was taken as real. If it is not, correct it or delete the row."
        )
        for name, days in zip(names, columns, strict=True)
        if (rows := are_placeholders(days)).any()
    ]


def _late_cautions(table: Table, name: str, late: Mask, as_of: str) -> list[str]:
    if not late.any():
        return []
    return [
        Caution(
            f"{quoted(name)} is later than the as-of value {quoted(as_of)} in "
            f"{rows_named(table.grid.numbers[late])}, and was taken as written. If the records "
            "run past it, give a later one, or units still running get too short a time."
        )
    ]


def _meter_reading(as_of: str) -> float:
    try:
        return float(as_of)
    except ValueError:
        raise InputError(
            f"The times are numbers, so as-of must be one too, not {quoted(as_of)}."
        ) from None
