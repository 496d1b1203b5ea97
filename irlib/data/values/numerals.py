"""Columns of text to numbers, under one decimal mark for the whole file."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from irlib.data.cells.grid import Cells, Integers, as_mask, matches
from irlib.data.cells.patterns import (
    INFINITE,
    MISSING,
    UNIT,
    is_duration,
    is_range,
    latin,
    number_pattern,
    unit_of,
    unit_pattern,
)
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import suggests_thousands
from irlib.data.errors import HEAD_ROWS, VALUE_LENGTH, AmbiguousDataError
from irlib.data.values.durations import read_durations
from irlib.data.values.ranges import split_ranges
from irlib.numerics.arrays import Array, Mask
from irlib.text import quoted

_MARKS = {"point": ".", "comma": ","}
_AMBIGUOUS = r"[-+]?[1-9]\d{0,2}[.,]\d{3}"
# Thousands points in a workbook's text. A real number has no comma, and ends in no needless 0.
_POINTED_TEXT = r"-?[1-9]\d{0,2}(?:(?:\.\d{3})+,\d+|\.\d\d0)"
_LAST_ASCII = 127
_CENSORING = r"^[<>]=? ?| ?[+*]$|-$"
_SAMPLE = 100  # Cells from the top, and as many from all over, that show a column's form.


@dataclass(frozen=True)
class Numbers:
    """A column's values, NaN where there is none, and which were marked as censored.

    `above` is for `240+`, `240*` and `>240`, and `below` for `<15` and `15-`.
    """

    values: Array
    blank: Mask
    above: Mask
    below: Mask
    unit: str | None = None
    """The unit to which durations were converted, such as 'hours'."""
    ends: tuple[Array, Array] | None = None
    """In a column with ranges, each cell's two ends. A closed range has no single value."""


def read_numbers(
    table: Table, columns: Sequence[str], decimal: str | None
) -> tuple[list[Numbers], list[str]]:
    """The columns as numbers, and a caution on the decimal mark where it could be in doubt."""
    if not columns:
        return [], []
    cells = {column: _ascii(table.cells(column)) for column in columns}
    spans = {name: c for name, c in cells.items() if _has(is_duration, c)}
    read, notes = _durations(spans) if spans else ({}, [])
    if rest := {name: c for name, c in cells.items() if name not in spans}:
        numbers, more = _numbers(rest, table, decimal)
        read, notes = read | numbers, notes + more
    for name in cells:
        if name in rest and _is_elapsed(cells[name], table):
            read[name] = replace(read[name], unit="hours")
        notes += _marks_note(table, name, read[name])
    return [read[name] for name in columns], notes


def _has(form: Callable[[str], bool], cells: Cells) -> bool:
    spread = cells[_SAMPLE :: len(cells) // _SAMPLE + 1]
    return any(map(form, {*cells[:_SAMPLE].to_pylist(), *spread.to_pylist()}))


def _is_elapsed(cells: Cells, table: Table) -> bool:
    """Whether these are a workbook's `[h]:mm` cells, which arrive as `36.5 hours`."""
    return table.typed and bool(matches(cells[:_SAMPLE], ".* hours").any())


def _durations(columns: dict[str, Cells]) -> tuple[dict[str, Numbers], list[str]]:
    bare, above, below = zip(*map(_unmarked, columns.values()), strict=True)
    values, unit, note = read_durations(list(bare), list(columns))
    read = {}
    for i, (name, cells) in enumerate(columns.items()):
        blank = np.isnan(values[i])
        valid = ~blank & ~(above[i] & below[i])
        blank[blank] = matches(cells.filter(blank), MISSING)
        times = np.where(valid, values[i], np.nan)
        read[name] = Numbers(times, blank, above[i] & valid, below[i] & valid, unit)
    return read, [note]


def _numbers(
    columns: dict[str, Cells], table: Table, decimal: str | None
) -> tuple[dict[str, Numbers], list[str]]:
    # Ranges repeat, so each is read once.
    ranged = {name: c.dictionary_encode() for name, c in columns.items() if _has(is_range, c)}
    cells, notes = _without_unit(
        [ranged[name].dictionary if name in ranged else c for name, c in columns.items()]
    )
    parts = {
        name: split_ranges(c) if name in ranged else (c,)
        for name, c in zip(columns, cells, strict=True)
    }
    if decimal is None:
        each = [part for ends in parts.values() for part in ends]
        every = pa.concat_arrays(each) if len(each) > 1 else each[0]
        decimal, cautions = _decimal_mark(every, table, list(columns))
        notes += cautions
    if decimal == "comma":
        notes.append("A comma in a number was read as the decimal mark.")
    read = {}
    for name, ends in parts.items():
        low, *high = (_parse(end, _MARKS[decimal], table.typed) for end in ends)
        read[name] = _ranges(low, high[0], ranged[name].indices.to_numpy()) if high else low
    return read, notes


def _ranges(low: Numbers, high: Numbers, index: Integers) -> Numbers:
    single = np.where(low.values == high.values, low.values, np.nan)
    ends = low.values[index], high.values[index]
    return Numbers(single[index], low.blank[index], low.above[index], low.below[index], ends=ends)


def _marks_note(table: Table, name: str, numbers: Numbers) -> list[str]:
    """How marks and ranges were taken, each shown by a cell of the file."""
    forms = {"still running": numbers.above, "already failed": numbers.below}
    if numbers.ends is not None:
        forms["failed within that range"] = numbers.ends[0] < numbers.ends[1]
    firsts = {meaning: int(rows.argmax()) for meaning, rows in forms.items() if rows.any()}
    parts = [
        f"{quoted(table.select(slice(i, i + 1)).cells(name)[0].as_py())} as {meaning}"
        for meaning, i in firsts.items()
    ]
    return [f"In {quoted(name)}, took times such as {'; '.join(parts)}."] if parts else []


def _unmarked(cells: Cells) -> tuple[Cells, Mask, Mask]:
    """The cells without their marks of censoring, and which were marked above and below."""
    plus, star, minus = (as_mask(pc.ends_with(cells, mark)) for mark in "+*-")
    over, under = (as_mask(pc.starts_with(cells, mark)) for mark in "><")
    if (suffixed := plus | star | minus).any():
        shorter = pc.ascii_rtrim(pc.utf8_slice_codeunits(cells, 0, -1), " ")
        cells = pc.if_else(suffixed, shorter, cells)
    if (over | under).any():
        cells = pc.replace_substring_regex(cells, "^[<>]=? ?", "")
    return cells, plus | star | over, minus | under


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


def plain_numbers(cells: Cells, table: Table, name: str, decimal: str | None) -> Array | None:
    """The cells as numbers, NaN where missing; None if any is not one, or the mark is in doubt."""
    cells = _ascii(cells)
    try:
        point = _MARKS[decimal or _decimal_mark(cells, table, [name])[0]]
    except AmbiguousDataError:
        return None
    read = _parse(cells, point, table.typed)
    plain = read.blank | (np.isfinite(read.values) & ~(read.above | read.below))
    return read.values if plain.all() else None


def shown_mark(cells: Cells, table: Table) -> tuple[str | None, Cells]:
    """The decimal mark that most numbers show, and the cells with one. `1,234` shows neither."""
    if table.typed:  # Real numbers were written with a point, and say nothing of the text cells.
        cells = cells.filter(pc.match_substring(cells, ","))
    for part in (cells[:HEAD_ROWS], cells):
        marked = part.filter(pc.or_(pc.match_substring(part, "."), pc.match_substring(part, ",")))
        marked = pc.replace_substring_regex(marked, _CENSORING, "")
        point, comma = (matches(marked, f"[-+]?{number_pattern(mark)}") for mark in ".,")
        if (point != comma).any():
            return "comma" if comma.sum() > point.sum() else "point", marked
    return None, marked


def _decimal_mark(cells: Cells, table: Table, columns: Sequence[str]) -> tuple[str, list[str]]:
    """The mark that the numbers show, or else a point with any caution, or a question."""
    shown, marked = shown_mark(cells, table)
    if shown:
        return shown, []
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
    bare, above, below = _unmarked(cells)
    if point == ".":
        with suppress(pa.ArrowInvalid):
            valid = (pc.binary_length(bare).to_numpy() > 0) & ~(above & below)
            values = _floats(bare, valid)
            if not np.isnan(values).any():
                return Numbers(values, nowhere, above, below)
    valid = matches(bare, f"[-+]?(?:{number_pattern(point)}|{INFINITE})") & ~(above & below)
    digits = pc.replace_substring_regex(bare, "[,' ]" if point == "." else "[.' ]", "")
    digits = pc.replace_substring(pc.replace_substring(pc.ascii_lower(digits), ",", "."), "d", "e")
    valid &= matches(digits, r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf|infinity)")
    values = _floats(digits, valid)
    if typed:
        real = matches(cells, r"-?\d+\.\d+(?:e[-+]?\d+)?")
        if point == "," and matches(cells, _POINTED_TEXT).any():
            real &= ~matches(cells, _AMBIGUOUS)
        values = np.where(real, _floats(cells, real), values)
    return Numbers(values, matches(cells, MISSING), above & valid, below & valid)


def _floats(cells: Cells, usable: Mask) -> Array:
    # A cast that fails is slow over many cells, so fail on the first few if possible.
    cells[:HEAD_ROWS].filter(usable[:HEAD_ROWS]).cast(pa.float64())
    if usable.all():
        return cells.cast(pa.float64()).to_numpy(zero_copy_only=False, writable=True)
    values = np.full(len(cells), np.nan)
    values[usable] = cells.filter(usable).cast(pa.float64()).to_numpy()
    return values
