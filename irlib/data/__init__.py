"""Reading lifetimes: bytes → text → grid → table → column roles → `Lifetimes`."""

from irlib.data.choices import ALL, NONE, Choices
from irlib.data.guessing import guess_roles
from irlib.data.interpretation import interpret
from irlib.data.problems import AmbiguousDataError, BadRowsError
from irlib.data.reader import load_table, read_lifetimes
from irlib.data.table import Table
from irlib.data.templates import TEMPLATES
from irlib.data.workbook import sheet_names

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
