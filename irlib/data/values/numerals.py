"""Columns of text to numbers, under one decimal mark for the whole file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from irlib.data.cells.grid import Cells, as_mask, matches
from irlib.data.cells.patterns import (
    INFINITE,
    MISSING,
    UNIT,
    latin,
    number_pattern,
    unit_of,
    unit_pattern,
)
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import suggests_thousands
from irlib.data.errors import HEAD_ROWS, VALUE_LENGTH, AmbiguousDataError
from irlib.numerics.arrays import Array, Mask
from irlib.text import quoted

_MARKS = {"point": ".", "comma": ","}
_AMBIGUOUS = r"[-+]?[1-9]\d{0,2}[.,]\d{3}"
_LAST_ASCII = 127
_CENSORING = r"^[<>]=? ?| ?\+$"


@dataclass(frozen=True)
class Numbers:
    """A column's values, NaN where there is none, and which were written `240+` or `<15`."""

    values: Array
    blank: Mask
    above: Mask
    below: Mask


def read_numbers(
    table: Table, columns: Sequence[str], decimal: str | None
) -> tuple[list[Numbers], list[str]]:
    """The columns as numbers, and a caution on the decimal mark where it could be in doubt."""
    if not columns:
        return [], []
    cells = [_ascii(table.cells(column)) for column in columns]
    cells, notes = _without_unit(cells)
    if decimal is None:
        decimal, cautions = _decimal_mark(pa.concat_arrays(cells), table, columns)
        notes += cautions
    if decimal == "comma":
        notes.append("A comma in a number was read as the decimal mark.")
    return [_parse(column, _MARKS[decimal], table.typed) for column in cells], notes


def _ascii(cells: Cells) -> Cells:
    if np.frombuffer(cells.buffers()[2] or b"", dtype=np.uint8).max(initial=0) <= _LAST_ASCII:
        return cells
    foreign = pc.invert(pc.string_is_ascii(cells))
    changed = [latin(cell) for cell in cells.filter(foreign).to_pylist()]
    return pc.replace_with_mask(cells, foreign, pa.array(changed, pa.string()))


def _without_unit(columns: list[Cells]) -> tuple[list[Cells], list[str]]:
    """Drop a unit from columns where every number has it, as in `120 h`. Mixed units stay bad."""
    top = (cell[:VALUE_LENGTH] for cells in columns for cell in cells[:50].to_pylist())
    found = next(filter(None, (re.search(rf"(?i)\d({UNIT})$", cell) for cell in top)), None)
    if found is None or (name := unit_of(found[1])) is None:
        return columns, []
    unit = unit_pattern(name)
    columns = [
        pc.replace_substring_regex(cells, f"(?i){unit}", "")
        if matches(cells, f".*{unit}|{MISSING}").all()
        else cells
        for cells in columns
    ]
    return columns, [f"The numbers carry the unit {quoted(found[1])}."]


def _decimal_mark(cells: Cells, table: Table, columns: Sequence[str]) -> tuple[str, list[str]]:
    """The mark that most numbers show. `1,234` shows neither, and follows the others."""
    if table.typed:  # Real numbers were written with a point, and say nothing of the text cells.
        cells = cells.filter(pc.match_substring(cells, ","))
    for part in (cells[:HEAD_ROWS], cells):
        marked = part.filter(pc.or_(pc.match_substring(part, "."), pc.match_substring(part, ",")))
        marked = pc.replace_substring_regex(marked, _CENSORING, "")
        point, comma = (matches(marked, f"[-+]?{number_pattern(mark)}") for mark in ".,")
        if (point != comma).any():
            return "comma" if comma.sum() > point.sum() else "point", []
    either = marked.filter(matches(marked, _AMBIGUOUS))
    if not len(either):
        return "point", []
    commas = either.filter(pc.match_substring(either, ","))
    example = (commas if len(commas) else either)[0].as_py()
    # Thousands tend to be round, whereas decimals seldom all end in a needless zero.
    hints = [matches(either, ".*0").all(), any(map(suggests_thousands, columns))]
    if len(commas) or table.separator == ";" or all(hints) or _is_far_smaller(either, cells):
        raise AmbiguousDataError(
            f"{quoted(example)} could have a decimal mark or a thousands separator. "
            "Which is the decimal mark in this file?",
            "decimal",
            tuple(_MARKS),
        )
    caution = f"The point in numbers such as {quoted(example)} was read as a decimal mark."
    return "point", [caution] if any(hints) else []


def _is_far_smaller(pointed: Cells, cells: Cells) -> bool:
    """Whether whole numbers stand beside much smaller pointed ones, as 850 does beside 1.200."""
    whole = cells.filter(matches(cells, r"\d{2,3}")).cast(pa.float64()).to_numpy()
    return bool(whole.max(initial=0) > 10 * np.abs(pointed.cast(pa.float64()).to_numpy()).min())


def _parse(cells: Cells, point: str, typed: bool) -> Numbers:
    nowhere = np.zeros(len(cells), dtype=bool)
    if point == ".":
        try:
            values = _floats(cells, pc.binary_length(cells).to_numpy() > 0)
            return Numbers(values, np.isnan(values), nowhere, nowhere)
        except pa.ArrowInvalid:
            pass
    above = as_mask(pc.or_(pc.starts_with(cells, ">"), pc.ends_with(cells, "+")))
    below = as_mask(pc.starts_with(cells, "<"))
    bare = pc.replace_substring_regex(cells, _CENSORING, "") if (above | below).any() else cells
    valid = matches(bare, f"[-+]?(?:{number_pattern(point)}|{INFINITE})") & ~(above & below)
    digits = pc.replace_substring_regex(bare, "[,' ]" if point == "." else "[.' ]", "")
    digits = pc.replace_substring(pc.replace_substring(pc.ascii_lower(digits), ",", "."), "d", "e")
    valid &= matches(digits, r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf|infinity)")
    values = _floats(digits, valid)
    if typed:
        real = matches(cells, r"-?\d+\.\d+(?:e[-+]?\d+)?")
        values = np.where(real, _floats(cells, real), values)
    return Numbers(values, matches(cells, MISSING), above & valid, below & valid)


def _floats(cells: Cells, usable: Mask) -> Array:
    values = np.full(len(cells), np.nan)
    values[usable] = (cells if usable.all() else cells.filter(usable)).cast(pa.float64()).to_numpy()
    return values
