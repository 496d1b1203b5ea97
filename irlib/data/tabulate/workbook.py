"""From an .xlsx workbook to a table."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from irlib.data.cells.grid import Grid
from irlib.data.cells.table import Table
from irlib.data.decode.archive import error_cells
from irlib.data.errors import listed, no_data, validate_size
from irlib.data.tabulate.header import find_table
from irlib.errors import InputError
from irlib.text import quoted

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def sheet_names(content: bytes) -> tuple[str, ...]:
    """The names of a workbook's sheets; none for any other file."""
    if not is_workbook(content):
        return ()
    with _opened(content) as (book, _):
        return _names(book)


def read_workbook(content: bytes, sheet: str | int | None) -> Table:
    """The table on the sheet named, or else on the first visible sheet that has one."""
    with _opened(content) as (book, errors):
        if sheet is not None:
            name = _find(_names(book), sheet)
            return _table(_grid(book, name, errors), name)
        tables, refusals = {}, []
        for about in book.sheets_metadata:
            if about.name in _names(book) and about.visible == SheetVisibleEnum.Visible:
                grid = _grid(book, about.name, errors)
                try:
                    tables[about.name] = _table(grid, about.name)
                except InputError as refusal:
                    refusals.append(refusal)
    if not tables:
        raise refusals[0] if refusals else no_data()
    return replace(next(iter(tables.values())), sheets=tuple(tables) if len(tables) > 1 else ())


@contextmanager
def _opened(content: bytes) -> Iterator[tuple[CalamineWorkbook, dict[str, set[tuple[int, int]]]]]:
    validate_size(size=len(content))
    if content.startswith(_OLD_OFFICE):
        raise InputError(
            "The file is an old .xls workbook, or is protected by a password. "
            "Save it as .xlsx or CSV, without a password."
        )
    try:
        errors = error_cells(content)
        yield CalamineWorkbook.from_filelike(io.BytesIO(content)), errors
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in the Rust parser is no Exception.
        raise InputError(
            "The file is a damaged workbook, or an archive of another kind. "
            "Open it in a spreadsheet and save it as .xlsx or CSV."
        ) from None


def _names(book: CalamineWorkbook) -> tuple[str, ...]:
    return tuple(s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet)


def _find(names: tuple[str, ...], sheet: str | int) -> str:
    wanted = str(sheet).strip().casefold()
    by_name = [n for n in names if isinstance(sheet, str) and n.strip().casefold() == wanted]
    by_position = [name for position, name in enumerate(names, 1) if str(position) == wanted]
    if found := by_name or by_position:
        return found[0]
    raise InputError(f"There is no sheet {quoted(sheet)}. Choose {listed(names, 'or', most=20)}.")


def _grid(book: CalamineWorkbook, name: str, errors: dict[str, set[tuple[int, int]]]) -> Grid:
    rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    # The parser leaves these blank, and a blank bound would mean a unit still running.
    for row, column in errors.get(name, ()):
        rows.extend([] for _ in range(row - len(rows)))
        rows[row - 1].extend([""] * (column - len(rows[row - 1])))
        rows[row - 1][column - 1] = "#ERROR!"
    return Grid.from_rows([_text(value) for value in row] for row in rows)


def _table(grid: Grid, name: str) -> Table:
    return replace(find_table(grid), typed=True).noting(f"Read the sheet {quoted(name)}.")


def _text(value: object) -> str:
    if isinstance(value, timedelta):
        return f"{value / timedelta(hours=1)!r} hours"
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
