"""Named values that go with the rows of a sample: a temperature, a supplier, a serial number."""

import math
from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from numbers import Real
from typing import Any, Literal, NamedTuple, Self, TypeAlias

import numpy as np

from irlib.errors import InputError
from irlib.text import plural, quoted

Kind: TypeAlias = Literal["number", "text", "date", "id"]


class Column(NamedTuple):
    """A value for each row, what they are, and how they were typed if that is known."""

    values: np.ndarray
    kind: Kind
    typed: np.ndarray | None = None


class Columns(Mapping[str, np.ndarray]):
    """A read-only mapping from each column's name to an array with a value for each row.

    An array holds floats, with NaN for a missing value, or `str` objects, with "".

    Attributes
    ----------
    lines : ndarray of int
        The number of each row in its file, or else its position, from 1, in the arrays given.

    Examples
    --------
    >>> import irlib
    >>> columns = irlib.Lifetimes.from_times([120, 190], columns={"volts": [5, None]}).columns
    >>> columns["volts"], columns.text("volts").tolist(), columns.kind("volts")
    (array([ 5., nan]), ['5', ''], 'number')
    """

    def __init__(self, source: Mapping[str, Column], lines: np.ndarray, rows: np.ndarray) -> None:
        # Selections share their source, in which the reader parses a column on its first use.
        self._source, self._lines, self._rows = source, lines, rows

    @classmethod
    def of(cls, given: Any, rows: int) -> "Columns":
        """The columns of a mapping or a DataFrame, which must have this many rows."""
        if given is None:
            return NO_COLUMNS
        if isinstance(given, Columns) and (len(given._rows) == rows or not given):
            return given
        if not hasattr(given, "items"):
            raise InputError(
                "`columns` takes a DataFrame, or a mapping such as `{'volts': [5, 5, 12]}`, "
                f"not a {type(given).__name__}."
            )
        columns = {}
        for label, values in given.items():
            if (name := str(label)) in columns or not name.strip():
                raise InputError(f"Each column needs a name of its own, unlike {quoted(name)}.")
            columns[name] = _validated(name, values, rows)
        return cls(columns, np.arange(1, rows + 1), np.arange(rows))

    def __getitem__(self, name: str) -> np.ndarray:
        return self._taken(self._source[name].values)

    def __contains__(self, name: object) -> bool:
        return name in self._source

    def __iter__(self) -> Iterator[str]:
        return iter(self._source)

    def __len__(self) -> int:
        return len(self._source)

    def __repr__(self) -> str:
        return f"<Columns: {', '.join(self) or 'none'}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds these rows alone, and not the file that they came from."""
        source = {name: _joined(name, [self], [len(self._rows)]) for name in self}
        return Columns, (source, self.lines, np.arange(len(self._rows)))

    @property
    def lines(self) -> np.ndarray:
        return self._taken(self._lines)

    def text(self, name: str) -> np.ndarray:
        """A column as it was typed, with "" where it is missing: the levels of a factor."""
        values, _, typed = self._source[name]
        if typed is not None or values.dtype != float:
            return self._taken(values if typed is None else typed)
        levels, index = np.unique(self[name], return_inverse=True)
        return np.array([_as_text(level) for level in levels.tolist()], dtype=object)[index]

    def kind(self, name: str) -> Kind:
        """What a column holds: "number", "text", "date", or "id" if it only names the rows."""
        return self._source[name].kind

    def select(self, rows: np.ndarray | slice) -> "Columns":
        """The columns of these rows alone."""
        return Columns(self._source, self._lines, self._rows[rows]) if self else self

    def adding(self, name: str, labels: np.ndarray, lines: np.ndarray) -> "Columns":
        """These columns and one of text, for a sample just read: a row for each of `lines`."""
        added = {name: Column(labels, "text")}
        return Columns(ChainMap(added, self._source), lines, np.arange(len(lines)))  # type: ignore[arg-type]

    @classmethod
    def joined(cls, parts: Sequence[Self], sizes: Sequence[int]) -> "Columns":
        """One part after another. A column that a part lacks is missing in its rows."""
        first = parts[0]
        if all(part._source is first._source for part in parts):
            rows = np.concatenate([part._rows for part in parts])
            return cls(first._source, first._lines, rows) if first else first
        names = dict.fromkeys(name for part in parts for name in part)
        lines = [p.lines if p else np.arange(1, n + 1) for p, n in zip(parts, sizes, strict=True)]
        source = {name: _joined(name, parts, sizes) for name in names}
        return cls(source, np.concatenate(lines), np.arange(sum(sizes)))

    def _taken(self, values: np.ndarray) -> np.ndarray:
        taken: np.ndarray = values[self._rows]
        taken.setflags(write=False)
        return taken


NO_COLUMNS = Columns({}, np.arange(0), np.arange(0))


def _joined(name: str, parts: Sequence[Columns], sizes: Sequence[int]) -> Column:
    """The column holds numbers if it does in every part that has it."""
    sized = list(zip(parts, sizes, strict=True))
    values = [part[name] if name in part else np.full(n, np.nan) for part, n in sized]
    typed = np.concatenate(
        [p.text(name) if name in p else np.full(n, "", object) for p, n in sized]
    )
    kinds = {part.kind(name) for part in parts if name in part}
    kind: Kind = kinds.pop() if len(kinds) == 1 else "id" if "id" in kinds else "text"
    numeric = all(each.dtype == float for each in values)
    return Column(np.concatenate(values), kind, typed) if numeric else Column(typed, kind)


def _validated(name: str, given: Any, rows: int) -> Column:
    plain = hasattr(given, "dtype") and not np.ma.isMaskedArray(given)
    array = np.asarray(given) if plain else np.ma.asarray(given, dtype=object).filled(np.nan)
    if array.shape != (rows,):
        raise InputError(
            f"The column {quoted(name)} must be a flat list of {plural(rows, 'value')}, one for "
            "each row. Give None where a value is missing."
        )
    if array.dtype.kind not in "biuf":
        cells = [None if _is_missing(cell) else cell for cell in array]
        types = {type(cell) for cell in cells if cell is not None}
        if array.dtype.kind == "m" or not all(issubclass(t, Real | np.bool_) for t in types):
            dated = all(issubclass(t, date | np.datetime64) for t in types)
            text = np.array([_as_text(cell) for cell in cells], dtype=object)
            return Column(text, "date" if dated else "text")
        array = np.array(cells)
    if np.isinf(values := array.astype(float)).any():
        raise InputError(
            f"The column {quoted(name)} is infinite in row {np.isinf(values).argmax() + 1}. "
            "Give a number, or NaN if it is missing."
        )
    return Column(values, "number")


def _is_missing(cell: object) -> bool:
    """Whether it is "", None, NaN, or the NA or NaT of pandas."""
    return not cell if isinstance(cell, str) else str(cell) in ("None", "nan", "<NA>", "NaT")


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else str(cell + 0.0).removesuffix(".0")
    return "" if cell is None else str(cell)
