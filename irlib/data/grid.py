"""Rows of text cells, held flat so that a million rows stay small and ragged ones cost nothing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any, Self, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from irlib.data.problems import HEAD, MOST_COLUMNS
from irlib.model.arrays import Mask

Cells: TypeAlias = Any
"""An Arrow array of trimmed strings, with no nulls."""
Integers: TypeAlias = NDArray[np.integer[Any]]


def as_mask(flags: Any) -> Mask:
    return flags.to_numpy(zero_copy_only=False)


def matches(cells: Cells, pattern: str) -> Mask:
    """Which cells match the whole pattern, in any letter case."""
    return as_mask(pc.match_substring_regex(cells, f"(?i)^(?:{pattern})$"))


def distinct(cells: Cells) -> tuple[list[str], Integers]:
    """The different values in order of appearance, and for each cell the index of its own."""
    encoded = cells.dictionary_encode()
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()


@dataclass(frozen=True, eq=False)
class Grid:
    """Row i has `lengths[i]` cells from `starts[i]`, and the user knows it as `numbers[i]`."""

    cells: Cells
    starts: Integers
    lengths: Integers
    numbers: Integers

    @classmethod
    def from_lists(cls, rows: Any) -> Self:
        """From an Arrow array of lists of strings."""
        offsets = rows.offsets.to_numpy()
        cells = pc.utf8_trim_whitespace(rows.values)
        return cls(cells, offsets[:-1], np.diff(offsets), np.arange(1, len(rows) + 1))

    @classmethod
    def from_rows(cls, rows: Iterable[Sequence[str]]) -> Self:
        rows, kind = iter(rows), pa.list_(pa.string())
        batches = [pa.array([], kind)]
        while batch := list(islice(rows, 500)):
            batches.append(pa.array(batch, kind))
        return cls.from_lists(pa.concat_arrays(batches))

    @classmethod
    def from_columns(cls, columns: Sequence[Cells]) -> Self:
        """From columns of equal length."""
        height, width = len(columns[0]), len(columns)
        by_row = np.arange(height * width, dtype=np.int32).reshape(width, height).T.ravel()
        offsets = np.arange(height + 1, dtype=np.int32) * width
        cells = pa.concat_arrays(columns).take(by_row)
        return cls.from_lists(pa.ListArray.from_arrays(offsets, cells))

    def __len__(self) -> int:
        return len(self.starts)

    def select(self, rows: Mask | Integers | slice) -> Self:
        starts, lengths, numbers = self.starts[rows], self.lengths[rows], self.numbers[rows]
        return replace(self, starts=starts, lengths=lengths, numbers=numbers)

    def column(self, index: int) -> Cells:
        """One cell of each row, blank where the row is too short."""
        places = pa.array(self.starts + index, mask=self.lengths <= index)
        return self.cells.take(places).fill_null("")

    def rows(self, most: int = HEAD) -> list[list[str]]:
        """The first rows, as lists."""
        spans = zip(self.starts[:most], np.minimum(self.lengths[:most], MOST_COLUMNS), strict=True)
        return [self.cells.slice(start, length).to_pylist() for start, length in spans]

    def filled(self, first: int = 0, last: int | None = None) -> Integers:
        """How many cells of each row hold something, from column `first` up to `last`."""
        ends = self.lengths if last is None else np.minimum(self.lengths, last)
        before = self._filled_before
        return before[self.starts + ends] - before[self.starts + np.minimum(first, ends)]

    @cached_property
    def _filled_before(self) -> Integers:
        totals = np.zeros(len(self.cells) + 1, dtype=np.int32)
        totals[1:] = as_mask(pc.not_equal(self.cells, ""))
        return np.cumsum(totals, out=totals)
