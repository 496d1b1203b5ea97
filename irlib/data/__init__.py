"""Reading lifetimes: bytes → text → grid → table → column roles → `Lifetimes`."""

from irlib.data.cells.table import Table
from irlib.data.columns.guessing import guess_roles
from irlib.data.errors import AmbiguousDataError, BadRowsError
from irlib.data.options import ALL, NONE, Choices
from irlib.data.reader import load_table, read_lifetimes
from irlib.data.rows.interpretation import interpret
from irlib.data.tabulate.workbook import sheet_names
from irlib.data.templates import TEMPLATES

__all__ = [
    "ALL",
    "NONE",
    "TEMPLATES",
    "AmbiguousDataError",
    "BadRowsError",
    "Choices",
    "Table",
    "guess_roles",
    "interpret",
    "load_table",
    "read_lifetimes",
    "sheet_names",
]
