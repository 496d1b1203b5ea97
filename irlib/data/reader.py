"""The reader's stages, joined."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from irlib.data import shapes
from irlib.data.choices import ALL, Choices
from irlib.data.decoding import decode, read_file
from irlib.data.delimited import read_text
from irlib.data.frames import read_frame
from irlib.data.grid import distinct
from irlib.data.numerals import read_numbers
from irlib.data.problems import check_size, listed
from irlib.data.roles import assign_roles, settled
from irlib.data.rows import Fault, Reading, checked, count_fault
from irlib.data.status import FAILED, RIGHT, UNKNOWN, read_status
from irlib.data.table import Table
from irlib.data.vocabulary import code, meaning
from irlib.data.workbook import is_workbook, read_workbook
from irlib.errors import InputError
from irlib.model.lifetimes import Lifetimes
from irlib.text import plural, quoted

Source: TypeAlias = str | os.PathLike[str] | bytes | pd.DataFrame
Column: TypeAlias = str | int | None

_PARTS = {"lower": "the lower bound", "upper": "the upper bound"}
_PARTS |= {"a": "the first corner", "b": "the second", "c": "the third", "d": "the last"}


def read_lifetimes(
    source: Source,
    *,
    time: Column = None,
    status: Column = None,
    count: Column = None,
    lower: Column = None,
    upper: Column = None,
    start: Column = None,
    end: Column = None,
    failed: str | int | Iterable[str | int] | None = None,
    as_of: str | date | None = None,
    where: Mapping[Any, object] | Iterable[tuple[str | int, object]] | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    columns: str | None = None,
    skip_bad_rows: bool = False,
) -> Lifetimes:
    """Read lifetimes from a text file or workbook, from its bytes, or from a DataFrame.

    Parameters
    ----------
    time, status, count, lower, upper, start, end
        A column's header or 1-based position; `"(none)"` if there is no such column.
        `time="(all)"` takes every cell as a lifetime.
    failed
        The status values that mean failure.
    as_of
        The date up to which units with no end date have run.
    where
        The rows to keep, as `{column: value}`.
    sheet
        A workbook's sheet, by name or 1-based position.
    decimal
        `"point"` or `"comma"`, for numbers such as `1,234`.
    date_order
        `"day-first"` or `"month-first"`, for dates such as `01/02/2024`.
    columns
        `"one"` or `"several"`, for lines such as `120,5` under no header.
    skip_bad_rows
        Leave out rows that cannot be used, with a note.

    Returns
    -------
    Lifetimes
        Its `notes` say how the file was read.

    Raises
    ------
    AmbiguousDataError
        If the file can be read in more than one way. It names the option that settles it.
    BadRowsError
        If rows cannot be used.

    Examples
    --------
    >>> read_lifetimes(b"hours,status\\n120,failed\\n190,failed\\n240,suspended")
    <Lifetimes of 3 units: 2 failed, 1 still running>
    """
    options: dict[str, Any] = {"failed": failed, "as_of": as_of, "where": where}
    choices = Choices(
        time=time,
        status=status,
        count=count,
        lower=lower,
        upper=upper,
        start=start,
        end=end,
        decimal=decimal,
        date_order=date_order,
        columns=columns,
        skip_bad_rows=skip_bad_rows,
        **options,
    )
    return interpret(load_table(source, sheet=sheet), choices)


def load_table(source: Source, *, sheet: str | int | None = None) -> Table:
    """The table in a file, as text, before any column has a role."""
    if isinstance(source, pd.Series):
        source = source.to_frame()
    if isinstance(source, pd.DataFrame):
        return read_frame(source)
    if isinstance(source, str | os.PathLike):
        source = read_file(source)
    if not isinstance(source, bytes | bytearray | memoryview):
        raise InputError(
            f"Give a path, bytes or a DataFrame, not a {type(source).__name__}. "
            "For a list of times, use `Lifetimes.from_times`."
        )
    check_size(size=len(source))
    content = bytes(source)
    if is_workbook(content):
        return read_workbook(content, sheet)
    if sheet is not None:
        raise InputError(f"The file is not a workbook, so it has no sheet {quoted(sheet)}.")
    text, notes = decode(content)
    return read_text(text).noting(*notes)


def interpret(table: Table, choices: Choices) -> Lifetimes:
    """The lifetimes in a table, with notes on everything that was decided."""
    whole = settled(table, choices)
    if doubt := whole.doubt():
        raise doubt
    roles = assign_roles(whole, choices)
    if roles.doubts:
        raise roles.doubts[0]
    table, kept = _filtered(whole, choices)
    ignored = list(roles.free)
    if roles.columns.get("time") == ALL:
        readings, notes = _pooled(table, ignored, choices)
    else:
        readings, notes = _readings(table, whole, roles.columns, choices)
        notes = [*_columns_used(table, roles.columns, ignored), *notes]
    data, skipped = checked(table, readings, choices.skip_bad_rows)
    # The table's own checks have passed, so only the label and notes change.
    notes = [*table.notes, *kept, *notes, *skipped, f"Read {data.describe()}."]
    label = table.header(roles.columns.get("time", ALL)).replace(ALL, "") or "time"
    return replace(data, label=label, notes=tuple(notes))


def _filtered(table: Table, choices: Choices) -> tuple[Table, list[str]]:
    """The rows that have, in each column named, one of the values given for it."""
    wanted: dict[str, list[str]] = {}
    for column, value in choices.where:
        wanted.setdefault(table.find(column), []).append(value)
    notes = []
    for name, values in wanted.items():
        present, index = distinct(table.cells(name))
        keep = np.zeros(len(present), dtype=bool)
        for value in values:
            same = str if value in present else code
            found = np.array([same(cell) for cell in present]) == same(value)
            if not found.any():
                raise InputError(
                    f"No row has {quoted(value)} in {quoted(name)}. "
                    f"Choose {listed(present, 'or', most=20)}."
                )
            keep |= found
        before, table = len(table), table.select(keep[index])
        notes.append(
            f"Kept {len(table):,} of {plural(before, 'row')}, "
            f"where {quoted(name)} is {listed(values, 'or')}."
        )
    return table, notes


def _pooled(table: Table, names: list[str], choices: Choices) -> tuple[list[Reading], list[str]]:
    check_size(rows=len(table) * len(names))
    lists, notes = read_numbers(table, names, choices.decimal)
    readings = [shapes.from_list(n, times, None) for n, times in zip(names, lists, strict=True)]
    return readings, [f"Took every cell of {listed(names)} as a lifetime.", *notes]


def _readings(
    table: Table, whole: Table, roles: dict[str, str], choices: Choices
) -> tuple[list[Reading], list[str]]:
    numeric = {role: name for role, name in roles.items() if role not in ("status", "start", "end")}
    parsed, notes = read_numbers(table, list(numeric.values()), choices.decimal)
    numbers = dict(zip(numeric, parsed, strict=True))
    kinds = None
    if "status" in roles:
        kinds, note = read_status(table, roles["status"], choices.failed, whole)
        notes.append(note)

    def counted(reading: Reading, role: str, counts: Any) -> Reading:
        counts = np.where(numbers[role].above | numbers[role].below, np.nan, counts)
        faults = [*reading.faults, count_fault(counts, roles[role])]
        return replace(reading, counts=counts, faults=faults)

    if "failures" in roles:
        readings = []
        for role, kind in (("failures", FAILED), ("survivors", RIGHT)):
            if "time" in roles:
                reading = shapes.from_list(roles["time"], numbers["time"], kind)
                tally = np.where(numbers[role].blank, 0, numbers[role].values)
                readings.append(counted(replace(reading, ragged=False), role, tally))
            else:
                readings.append(shapes.from_list(roles[role], numbers[role], kind))
        return readings, notes
    if "time" in roles:
        reading = shapes.from_times(roles["time"], numbers["time"], kinds)
        if numbers["time"].above.any() or numbers["time"].below.any():
            notes.append("Took `240+` or `>240` as still running, and `<15` as already failed.")
        elif kinds is None:
            notes.append("There is no status column, so every time is a failure.")
    elif "lower" in roles:
        names = [roles["lower"], roles["upper"]]
        reading = shapes.from_bounds(names, numbers["lower"], numbers["upper"], kinds)
    elif "start" in roles:
        reading, more = shapes.from_service(table, [roles["start"], roles["end"]], kinds, choices)
        notes += more
    else:
        corners = [corner for corner in "abcd" if corner in roles]
        reading = shapes.from_corners([roles[c] for c in corners], [numbers[c] for c in corners])
    if kinds is not None:
        unknown = Fault(kinds == UNKNOWN, [roles["status"]], "that is not a known status")
        reading = replace(reading, faults=[unknown, *reading.faults])
    if "count" in roles:
        reading = counted(reading, "count", numbers["count"].values)
    return [reading], notes


def _columns_used(table: Table, roles: dict[str, str], ignored: list[str]) -> list[str]:
    tally = "count of " if "time" in roles else "times of "
    parts = _PARTS | {side: f"the {tally}{side}" for side in ("failures", "survivors")}
    used = [f"{quoted(name)} as {parts.get(role, f'the {role}')}" for role, name in roles.items()]
    notes = [f"Used {', '.join(used)}."]
    if "a" in roles:
        notes.append(f"Each row is a fuzzy {'trapezoid' if 'c' in roles else 'triangle'}.")
    if ignored:
        notes.append(f"Ignored {listed(ignored, most=20)}.")
    entries = [name for name in ignored if meaning(table.header(name)) == "entry"]
    if meaning(roles.get("time", "")) == "end":
        entries += [name for name in ignored if meaning(table.header(name)) == "start"]
    if entries:
        notes.append(
            f"Late entry (truncation), as in {listed(entries)}, is not modelled. This biases the "
            "result: units that failed before they could enter are missing, so lives look longer."
        )
    return notes
