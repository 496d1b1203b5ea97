"""The reader's stages, joined."""

import os
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, TypeAlias

import pandas as pd

from irlib.data.cells.table import Table
from irlib.data.decode.text import decode, read_file
from irlib.data.errors import validate_size
from irlib.data.options import Choices
from irlib.data.rows.interpretation import interpret
from irlib.data.tabulate.delimited import read_text
from irlib.data.tabulate.frames import read_frame
from irlib.data.tabulate.workbook import is_workbook, read_workbook
from irlib.errors import InputError
from irlib.model.lifetimes import Lifetimes
from irlib.text import quoted

Source: TypeAlias = str | os.PathLike[str] | bytes | pd.DataFrame
Column: TypeAlias = str | int | None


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
        `"day-first"`, `"month-first"` or `"year-first"`, for dates such as `01-02-24`.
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
    options |= {"time": time, "status": status, "count": count, "lower": lower, "upper": upper}
    options |= {"start": start, "end": end, "decimal": decimal, "date_order": date_order}
    choices = Choices(**options, columns=columns, skip_bad_rows=skip_bad_rows)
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
    validate_size(size=len(source))
    content = bytes(source)
    if is_workbook(content):
        return read_workbook(content, sheet)
    if sheet is not None:
        raise InputError(f"The file is not a workbook, so it has no sheet {quoted(sheet)}.")
    text, notes = decode(content)
    return read_text(text).noting(*notes)
