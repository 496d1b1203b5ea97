"""Read lifetimes from a file, in five stages: decode → tabulate → columns → values → rows.

`reader` joins the stages, and `cells` holds what they share. No stage imports a later one.
In the last stage, `interpretation` lets the `layouts` compete to explain the table.
"""

from irlib.data.cells.table import Table
from irlib.data.columns.guessing import guess_roles
from irlib.data.errors import AmbiguousDataError, BadRowsError
from irlib.data.examples import TEMPLATES
from irlib.data.interpretation import interpret, possible_layouts
from irlib.data.layouts import LAYOUTS
from irlib.data.options import ALL, NONE, Choices
from irlib.data.reader import load_table, read_groups, read_lifetimes
from irlib.data.repairs import RepairChoices, interpret_repairs, looks_like_repairs, read_repairs
from irlib.data.tabulate.workbook import sheet_names

__all__ = [
    "ALL",
    "LAYOUTS",
    "NONE",
    "TEMPLATES",
    "AmbiguousDataError",
    "BadRowsError",
    "Choices",
    "RepairChoices",
    "Table",
    "guess_roles",
    "interpret",
    "interpret_repairs",
    "load_table",
    "looks_like_repairs",
    "possible_layouts",
    "read_groups",
    "read_lifetimes",
    "read_repairs",
    "sheet_names",
]
