"""The reader's stages, joined."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from datetime import date
from numbers import Real
from typing import IO, Any, TypeAlias, TypeVar, cast

import pandas as pd

from irlib.data.cells.table import Table
from irlib.data.decode.text import decode, read_file, read_stream
from irlib.data.errors import validate_size
from irlib.data.interpretation import interpret, interpret_groups
from irlib.data.options import NONE, ROLES, Choices
from irlib.data.tabulate.delimited import read_text
from irlib.data.tabulate.frames import ArrowTable, read_arrow, read_frame
from irlib.data.tabulate.workbook import is_workbook, read_workbook
from irlib.errors import InputError
from irlib.model.lifetimes import Lifetimes
from irlib.text import quoted
from irlib.validation import validate_kind

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[Any] | pd.DataFrame | ArrowTable
ColumnChoice: TypeAlias = str | int | None
_C = TypeVar("_C", bound=Choices)
_COLUMNS = (*ROLES, "entry", "mode", "system")


def read_lifetimes(
    source: Source,
    *,
    time: ColumnChoice = None,
    status: ColumnChoice = None,
    count: ColumnChoice = None,
    lower: ColumnChoice = None,
    upper: ColumnChoice = None,
    start: ColumnChoice = None,
    end: ColumnChoice = None,
    entry: ColumnChoice = None,
    mode: ColumnChoice = None,
    failed: str | int | Iterable[str | int] | None = None,
    as_of: str | date | None = None,
    where: Mapping[Any, object] | Iterable[tuple[str | int, object]] | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    columns: str | None = None,
    layout: str | None = None,
    tally: str | None = None,
    skip_bad_rows: bool = False,
    keep: str | Iterable[str] = (),
) -> Lifetimes:
    """Read lifetimes from a text file or workbook, from its bytes, or from a DataFrame.

    The reader finds the columns from their headers and contents, so most files need no option.
    A column is given by its header or 1-based position, or as `"(none)"` if there is none.

    Parameters
    ----------
    source : str, path-like, bytes, open file or DataFrame
        A CSV, text, .xlsx, .xls or .ods file, or a DataFrame of pandas or of any library that
        offers Arrow's interface. A string is always a path, and `"-"` is standard input.
    time : str or int, optional
        The column of lifetimes. `"(all)"` takes every cell of the table as a lifetime.
    status : str or int, optional
        The column that says whether each unit failed or is still running.
    count : str or int, optional
        The column that gives the number of units in each row.
    lower, upper : str or int, optional
        The columns of bounds on each lifetime, in place of `time`.
    start, end : str or int, optional
        The columns of dates or meter readings in and out of service, in place of `time`.
        The lifetime is their difference, in days for dates.
    entry : str or int, optional
        The column of ages at which units were first watched. Beside service dates it may be a
        column of dates, or the one date on which watching began.
    mode : str or int, optional
        The column that names each failure's cause, so that the modes are fitted apart. With no
        status beside it, a blank, 0 or a word such as "running" means still running.
    failed : str, int or iterable of these, optional
        The status values that mean failure, which may include `"(blank)"`. Other values mean
        still running, apart from the words for left and interval censoring.
    as_of : str or date, optional
        The date, or meter reading, up to which units with no end have run.
    where : mapping or iterable of pairs, optional
        The rows to keep, as `{column: value}`. Pairs may give one column several values.
    sheet : str or int, optional
        A workbook's sheet, by name or 1-based position.
    decimal : {"point", "comma"}, optional
        The decimal mark, for numbers such as `1,234`.
    date_order : {"day-first", "month-first", "year-first"}, optional
        The order of the parts of a date such as `01-02-24`.
    columns : {"one", "several"}, optional
        Whether a line such as `120,5` is one number or several.
    layout : str, optional
        How the table is laid out, as a name in `irlib.data.LAYOUTS`.
    tally : {"at", "since"}, optional
        Whether the failures counted in a row fell at its time, or since the row before.
    skip_bad_rows : bool, default False
        Leave out rows that cannot be used, with a note, instead of raising `BadRowsError`.
    keep : str or iterable of str, optional
        Columns that describe the units, as those of terms do. The reader gives them no role.

    Returns
    -------
    Lifetimes
        The sample. Its `notes` say which columns were used and which rows were skipped,
        and its `columns` hold those that were left over.

    Raises
    ------
    AmbiguousDataError
        If the file can be read in more than one way. It names the option that settles it.
    BadRowsError
        If some rows cannot be used, and `skip_bad_rows` is false.
    InputError
        If the file cannot be opened, holds no data or is too large (50 MB or 1,000,000 rows),
        or if an option names a column, value or sheet that it does not have.

    Examples
    --------
    >>> import irlib
    >>> irlib.read_lifetimes(b"hours,status\\n120,failed\\n190,failed\\n240,suspended")
    <Lifetimes of 3 units: 2 failed, 1 still running>

    Read one lot from a file in which 2 means failed:

    >>> content = b"hours,status,lot\\n120,2,A\\n190,1,A\\n240,2,B"
    >>> irlib.read_lifetimes(content, failed=2, where={"lot": "A"})
    <Lifetimes of 2 units: 1 failed, 1 still running>
    """
    # Every keyword is a field of `Choices`.
    options = {name: value for name, value in locals().items() if name != "source"}
    return interpret(*opened(source, options, Choices))


def read_groups(source: Source, *, by: str | int, **options: Any) -> dict[str, Lifetimes]:
    """Read a sample for each group in a table.

    Parameters
    ----------
    source : path, bytes, file or DataFrame
        As for `read_lifetimes`.
    by : str or int
        The column that names each row's group: its header, or its position from 1. Where each
        group has a column of its own, give "(columns)".
    **options
        Those of `read_lifetimes`, but for `mode`.

    Returns
    -------
    dict of str to Lifetimes
        The groups in the order of the file. Rows with no name form the group "(blank)".

    Raises
    ------
    InputError
        As for `read_lifetimes`, and if the column has over 200 different values or names the
        causes of failure.

    Examples
    --------
    >>> import irlib
    >>> irlib.read_groups(b"hours,lot\\n120,A\\n190,B\\n240,A", by="lot")
    {'A': <Lifetimes of 2 units: 2 failed>, 'B': <Lifetimes of 1 unit: 1 failed>}
    """
    validate_kind("by", by, str | Real, "a column's name or position")
    if unknown := options.keys() - {field.name for field in fields(Choices)}:
        raise InputError(f"There is no option {quoted(unknown.pop())}. See `read_lifetimes`.")
    if options.get("mode") not in (None, NONE):
        raise InputError(
            "Groups are compared on all their failures together, so they take no `mode`. Leave it "
            "out, or fit the modes of one group at a time, with `--where` and `--mode`."
        )
    return interpret_groups(*opened(source, options, Choices), by)


def opened(source: Source, given: dict[str, Any], kind: type[_C]) -> tuple[Table, _C]:
    """The table, and the options as one value."""
    options = {name: value for name, value in given.items() if value is not None}
    for option in (*_COLUMNS, "sheet"):
        if not isinstance(value := options.get(option, ""), str | Real):
            raise InputError(
                f"`{option}` takes a name or a position, not a {type(value).__name__}. "
                "For arrays of times, use `Lifetimes.from_times`."
            )
    choices = kind(**options)
    table = load_table(source, sheet=choices.sheet)
    labelled = [role for role in _COLUMNS if options.get(role) in table.labels]
    names: dict[str, Any] = {role: table.find(options[role], role) for role in labelled}
    return table, replace(choices, **names)


def load_table(source: Source, *, sheet: str | int | None = None) -> Table:
    """The table in a file, as text, before any column has a role."""
    if isinstance(source, pd.Series):
        source = source.to_frame()
    if isinstance(source, pd.DataFrame):
        return read_frame(source)
    if isinstance(source, str | os.PathLike):
        source = read_file(source)
    elif isinstance(source, ArrowTable):
        return read_arrow(source)
    elif hasattr(source, "read"):
        source = read_stream(cast("IO[Any]", source))
    if not isinstance(source, bytes | bytearray | memoryview):
        raise InputError(
            f"Give a path, bytes, an open file or a DataFrame, not a {type(source).__name__}. "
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
