"""From a workbook (.xlsx, .xls or .ods) to a table."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from irlib.data.cells.grid import CellGrid, as_mask
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import meaning
from irlib.data.decode.ods import Ods
from irlib.data.decode.sheets import Archive, Book
from irlib.data.decode.xlsx import Xlsx
from irlib.data.errors import TooLargeError, listed, no_data, rows_named, validate_size
from irlib.data.tabulate.header import find_table
from irlib.data.tabulate.spans import UNCALCULATED, shown_rows
from irlib.errors import InputError
from irlib.model.lifetimes import Caution
from irlib.text import quoted

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_RECALCULATE = "Open the workbook in a spreadsheet, recalculate it and save it."


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def sheet_names(content: bytes) -> tuple[str, ...]:
    """The names of a workbook's sheets; none for any other file."""
    return tuple(_open(content).visible) if is_workbook(content) else ()


def read_workbook(content: bytes, sheet: str | int | None) -> Table:
    """The table on the sheet named, or else on the first visible sheet that has one."""
    book = _open(content)
    if sheet is not None:
        return _table(book, _find(tuple(book.visible), sheet))
    tables, refusals, unread = {}, [], []
    for name in (name for name, visible in book.visible.items() if visible):
        try:
            tables[name] = _table(book, name)
        except _UnreadError as refusal:
            unread.append(refusal)
        except InputError as refusal:
            refusals.append(refusal)
    if not tables:
        raise InputError(str([*unread, *refusals, no_data()][0]))
    table = replace(next(iter(tables.values())), sheets=tuple(tables) if len(tables) > 1 else ())
    return table.noting(*(Caution(refusal) for refusal in unread))


class _UnreadError(InputError):
    """A sheet that may well hold data cannot be read."""


@contextmanager
def _parsing() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in the Rust parser is no Exception.
        raise _UnreadError(
            "The file is a damaged workbook, one with a password, or an archive of another kind. "
            "Open it in a spreadsheet and save it as .xlsx or CSV."
        ) from None


def _open(content: bytes) -> Book:
    validate_size(size=len(content))
    with _parsing():
        if content.startswith(_OLD_OFFICE):
            from irlib.data.decode.xls import Xls  # few files need its parser

            return Xls(content)
        archive = Archive(content)
        return Ods(archive) if "content.xml" in archive else Xlsx(archive)


def _find(names: tuple[str, ...], sheet: str | int) -> str:
    wanted = str(sheet).strip().casefold()
    by_name = [n for n in names if isinstance(sheet, str) and n.strip().casefold() == wanted]
    by_position = [name for position, name in enumerate(names, 1) if str(position) == wanted]
    if found := by_name or by_position:
        return found[0]
    raise InputError(f"There is no sheet {quoted(sheet)}. Choose {listed(names, 'or', most=20)}.")


def _table(book: Book, name: str) -> Table:
    try:
        with _parsing():
            sheet = book.sheet(name)
            grid = CellGrid.from_rows(shown_rows(sheet))
    except (TooLargeError, _UnreadError) as error:
        raise _UnreadError(f"The sheet {quoted(name)} was not read. {error}") from None
    try:
        table = replace(find_table(grid), typed=True)
    except InputError:
        if sheet.uncalculated:
            raise _uncalculated(f"the sheet {quoted(name)}") from None
        raise
    notes = [f"Read the sheet {quoted(name)}."]
    if sheet.uncalculated:
        notes += _formula_cautions(table)
    if len(hidden := table.grid.numbers[np.isin(table.grid.numbers - 1, sheet.hidden)]):
        notes.append(
            Caution(
                f"Rows hidden by a filter or by hand were read with the rest: {rows_named(hidden)}."
                " To leave them out, delete them or choose rows with `--where`."
            )
        )
    return table.noting(*notes)


def _uncalculated(place: str) -> InputError:
    return _UnreadError(f"The formulas in {place} were never worked out. {_RECALCULATE}")


def _formula_cautions(table: Table) -> list[str]:
    """Warn of formulas with no value, and refuse if a whole column that matters has none."""
    marked = {name: as_mask(pc.equal(table.cells(name), UNCALCULATED)) for name in table.columns}
    roles = {name: meaning(table.header(name)) for name in table.columns}
    lost = [name for name in table.columns if marked[name].all()]
    needed = {"status", "count", "lower", "upper", "start", "end", "time"}
    needed -= {role for name, role in roles.items() if name not in lost}
    if missing := [name for name in lost if roles[name] in needed]:
        raise _uncalculated(listed(missing))
    if not (some := [name for name in table.columns if marked[name].any()]):
        return []
    return [Caution(f"Formulas in {listed(some)} were never worked out. {_RECALCULATE}")]
