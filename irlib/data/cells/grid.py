"""Rows of text cells, held flat so that a million rows stay small and ragged ones cost nothing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, Self, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from irlib.data.errors import HEAD_ROWS, MOST_COLUMNS
from irlib.numerics.arrays import Mask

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
class CellGrid:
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
    def from_text(cls, text: str, separator: str) -> Self:
        """Split at every line end and separator: several times quicker than Arrow's own split."""
        content = f"{text}\n".encode()
        raw = np.frombuffer(content, dtype=np.uint8)
        cuts = np.flatnonzero((raw == ord(separator)) | (raw == ord("\n"))).astype(np.int32)
        bounds = np.concatenate([[0], np.flatnonzero(raw[cuts] == ord("\n")) + 1], dtype=np.int32)
        offsets = np.zeros(len(cuts) + 1, dtype=np.int32)
        np.subtract(cuts, np.arange(len(cuts), dtype=np.int32), out=offsets[1:])
        kept = content.translate(None, f"{separator}\n".encode())
        cells = pa.StringArray.from_buffers(len(cuts), pa.py_buffer(offsets), pa.py_buffer(kept))
        if not kept.isascii() or np.frombuffer(kept, dtype=np.uint8).min(initial=255) <= ord(" "):
            cells = pc.utf8_trim_whitespace(cells)
        return cls(cells, bounds[:-1], np.diff(bounds), np.arange(1, len(bounds)))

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

    def select(self, rows: Mask | slice) -> Self:
        if isinstance(rows, np.ndarray) and rows.all():
            return self
        starts, lengths, numbers = self.starts[rows], self.lengths[rows], self.numbers[rows]
        return replace(self, starts=starts, lengths=lengths, numbers=numbers)

    def column(self, index: int) -> Cells:
        """One cell of each row, blank where the row is too short."""
        if self.lengths.min(initial=index + 1) > index:
            return self.cells.take(self.starts + index)
        places = pa.array(self.starts + index, mask=self.lengths <= index)
        return self.cells.take(places).fill_null("")

    def distinct(self, index: int) -> tuple[list[str], Integers]:
        """`distinct` of a column. It is kept, since several stages ask about the status."""
        kept = vars(self).setdefault("_distinct", {})
        if index not in kept:
            kept[index] = distinct(self.column(index))
        return kept[index]

    def rows(self, most: int = HEAD_ROWS) -> list[list[str]]:
        """The first rows, as lists."""
        starts, lengths = self.starts[:most], np.minimum(self.lengths[:most], MOST_COLUMNS)
        spans = zip(starts.tolist(), lengths.tolist(), strict=True)
        return [self.cells.slice(start, length).to_pylist() for start, length in spans]

    def filled(self, first: int = 0, last: int | None = None) -> Mask:
        """Which rows hold anything, from column `first` up to `last`."""
        ends = self.lengths if last is None else np.minimum(self.lengths, last)
        begins = self.starts + np.minimum(first, ends) if first else self.starts
        return self._offsets[self.starts + ends] > self._offsets[begins]

    def has_edge_byte(self, allowed: bytes, *, last: bool = False) -> Mask:
        """A quick filter: the rows whose first cell may start, or end, with one of these bytes."""
        text = np.frombuffer(self.cells.buffers()[2] or b" ", dtype=np.uint8)
        places = (
            self._offsets[1:].take(self.starts) - 1 if last else self._offsets.take(self.starts)
        )
        edges = text.take(places, mode="clip").tobytes()
        lookup = bytes(byte in allowed for byte in range(256))
        return np.frombuffer(edges.translate(lookup), dtype=bool).copy()

    def first_matches(self, pattern: str, among: Mask) -> Mask:
        """Which of these rows have a first cell that matches the pattern."""
        found = among.copy()
        if among.any():
            found[among] = matches(self.select(among).column(0), pattern)
        return found

    @property
    def _offsets(self) -> Integers:
        """Where each cell begins in Arrow's buffer of text."""
        return np.frombuffer(self.cells.buffers()[1], dtype=np.int32)[self.cells.offset :]
