"""A table of text with named columns, whose rows remember their numbers in the file."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pandas as pd

from irlib.data.cells.grid import CellGrid, Cells
from irlib.data.cells.patterns import folded
from irlib.data.errors import AmbiguousDataError, listed
from irlib.errors import InputError
from irlib.numerics.arrays import Mask
from irlib.text import quoted


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """A file's cells as text, before any column has a role. Get one from `load_table`."""

    grid: CellGrid
    places: dict[str, int]
    """Each column's name, and its index in the grid."""
    unnamed: frozenset[str] = frozenset()
    """The columns that have no header, and go by 'column 3'."""
    width: int | None = None
    """If set, a row with anything past this many cells was split in the wrong places."""
    separator: str = ""
    typed: bool = False
    """Whether the source held real numbers, as a workbook does."""
    notes: tuple[str, ...] = ()
    unsplit: "Table | None" = None
    """The other reading, where each line such as `120,5` could also be a single number."""
    sheets: tuple[str, ...] = ()
    """The sheets with data, where there are several and none was chosen."""
    labels: dict[int, str] = field(default_factory=dict)
    """A DataFrame's integer labels, each with the name of its column."""

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(self.places)

    def __len__(self) -> int:
        return len(self.grid)

    def __repr__(self) -> str:
        return f"<Table of {len(self):,} rows: {listed(self.columns)}>"

    def preview(self, rows: int = 8) -> pd.DataFrame:
        """The first rows as text, indexed by their row numbers in a spreadsheet."""
        top = self.select(slice(rows))
        cells = {name: top.cells(name).to_pylist() for name in self.columns}
        return pd.DataFrame(cells, index=pd.Index(top.grid.numbers, name="row"))

    def values(self, column: str | int, limit: int = 50) -> tuple[str, ...]:
        """The different values in a column, blanks apart; none if there are more than `limit`."""
        found = self.cells(self.find(column)).unique()[: limit + 2].to_pylist()
        values = tuple(filter(None, found))
        return values if len(values) <= limit else ()

    def cells(self, name: str) -> Cells:
        return self.grid.column(self.places[name])

    def header(self, name: str) -> str:
        return "" if name in self.unnamed else name

    def select(self, rows: Mask | slice) -> Self:
        return replace(self, grid=self.grid.select(rows))

    def numbered(self, numbers: Sequence[int]) -> Self:
        """The rows that have these numbers in a spreadsheet."""
        return self.select(np.isin(self.grid.numbers, numbers))

    def noting(self, *notes: str) -> Self:
        return replace(self, notes=(*notes, *self.notes))

    def find(self, column: str | int, option: str | None = None) -> str:
        """The name of the column with this header, label or 1-based position.

        If a label and a position disagree, the question names the `option` that gave the column.
        """
        if isinstance(column, str) and column in self.places:
            return column
        wanted = folded(str(column))
        by_header = [n for n in self.places if isinstance(column, str) and folded(n) == wanted]
        by_position = [name for name, index in self.places.items() if str(index + 1) == wanted]
        if not isinstance(column, str) and (labelled := self.labels.get(column)):
            if by_position in ([], [labelled]):
                return labelled
            question = (
                f"{quoted(column)} is the label of the column named {quoted(labelled)}, but the "
                f"position of that named {quoted(by_position[0])}. Which is meant?"
            )
            if option is None:
                raise InputError(f"{question} Give its name, as a string.")
            raise AmbiguousDataError(question, option, (labelled, *by_position))
        if len(found := by_header or by_position) == 1:
            return found[0]
        raise InputError(
            f"There is no column {quoted(column)}. Choose {listed(self.columns, 'or', most=20)}."
        )

    def doubt(self) -> AmbiguousDataError | None:
        """The question to settle before any other, if the sheet or the split is uncertain."""
        if self.sheets:
            return AmbiguousDataError("Which sheet holds the lifetimes?", "sheet", self.sheets)
        if self.unsplit is None:
            return None
        lines = self.unsplit.cells(self.unsplit.columns[0])[:100].to_pylist()
        example = quoted(next((line for line in lines if self.separator in line), lines[0]))
        return AmbiguousDataError(
            f"A line such as {example} could be one number or several. "
            "Does the file have one column or several?",
            "columns",
            ("one", "several"),
        )


def named_table(grid: CellGrid, headers: Sequence[str]) -> Table:
    """A table with a unique name for each column that has a header or any content."""
    places: dict[str, int] = {}
    unnamed = set()
    for index, header in enumerate(headers):
        if not header and not grid.filled(index, index + 1).any():
            continue
        name = " ".join(header.split()) or f"column {index + 1}"
        while name in places:
            name = f"{name} ({index + 1})"
        places[name] = index
        if not header:
            unnamed.add(name)
    return Table(grid, places, frozenset(unnamed))
