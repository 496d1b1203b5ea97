"""From text to a table: finding the separator, and splitting on it."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, pairwise

import pyarrow as pa
import pyarrow.compute as pc

from irlib.data.cells.grid import CellGrid, as_mask, matches
from irlib.data.cells.patterns import (
    UNIT,
    is_duration,
    is_number,
    is_range,
    is_remark,
    is_value,
    latin,
)
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import meaning
from irlib.data.errors import HEAD_ROWS, LINE_LENGTH, MOST_BYTES, MOST_CELLS, no_data, validate_size
from irlib.data.tabulate.aligned import split_aligned, tokens
from irlib.data.tabulate.header import find_table
from irlib.data.tabulate.lists import read_lists
from irlib.errors import InputError
from irlib.model.lifetimes import Caution

_DECLARED = re.compile(r'"?sep=([\t !#-/:-@^|~])"?[,;\t]*\n', re.IGNORECASE)
_END = "\x01"  # A last line, which only an open quote can keep from being a row of its own.
_SAMPLE_LINES = 60  # Each separator is tried on this many lines, evenly spread.
_QUOTED_ROWS = re.compile(r'".*\n"\d+"[,;\t][^"]')
_QUOTED = re.compile(r'(?<![^\n,;\t| ])"((?:[^"]++|"")*+)"(?![^\n,;\t| ])')
_HEAD_LENGTH = 500_000


def read_text(text: str) -> Table:
    """The table or the list of numbers in a text."""
    if "```" in text[:LINE_LENGTH]:  # A Markdown fence, from a chat or a notebook.
        text = re.sub(r"(?m)^```\w* *$", "", text)
    if declared := _DECLARED.match(text):  # Excel hides this line, so it has no row number.
        return _table(text[declared.end() :], declared[1])
    head = _head(text).split("\n", HEAD_ROWS)[:HEAD_ROWS]
    lines = [_uncommented(line[:LINE_LENGTH]) for line in head]
    lines = [line for line in lines if not is_remark(line)]
    if (listing := read_lists(text, lines)) is not None:
        return listing
    separator, unsure = _separator(lines)
    table = _table(text, separator)
    return replace(table, unsplit=_table(text, "")) if unsure else table


def _head(text: str) -> str:
    """The start of the text, with no separator or line break left inside a quoted cell."""
    if text.find('"', 0, _HEAD_LENGTH) < 0:
        return text[:_HEAD_LENGTH]
    parts, at, size = [], 0, 0
    for count, cell in enumerate(_QUOTED.finditer(text)):
        if size + cell.start() - at > _HEAD_LENGTH or count > 20 * HEAD_ROWS:
            break
        if not (marks := re.search(r"[\n,;\t|]", cell[1])) or is_value(cell[1].strip()):
            continue
        if cell.span() == (0, len(text)) and marks[0] != "\n":  # A list, copied with its quotes.
            continue
        parts += [text[at : cell.start()], re.sub(r"[\n,;\t|]", "_", f'"{cell[1][:100]}"')]
        size, at = size + cell.start() - at, cell.end()
    return "".join([*parts, text[at : at + _HEAD_LENGTH - size]])


def _table(text: str, separator: str) -> Table:
    if separator == " ":
        return find_table(split_aligned(text), separator)
    if separator == "|" and re.search(r"(?m)^ *\|.*\| *$", text):
        text = re.sub(r"(?m)^ *\|", "", text)
    grid = _split(text, separator or "\x00")
    if separator == "\t" and _tabs_only_align(grid):
        grid = _split(re.sub(r"(?m)^[\t ]+|(?<=\t)[\t ]+", "", text), separator)
    notes = _swallowed_rows(grid, text, separator or "\x00") if '"' in text else []
    return find_table(grid, separator, quoted_rows=bool(_QUOTED_ROWS.match(text))).noting(*notes)


def _uncommented(line: str) -> str:
    """A header without the comment sign that NumPy puts before it; any other line as it is."""
    names = re.split(r"[,;\t ]+", line[2:].strip())
    return line[2:] if line.startswith("# ") and all(map(meaning, names)) else line


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return tokens(line)
    return [cell.strip() for cell in next(_reader([line], separator), [])]


def _separator(lines: list[str]) -> tuple[str, bool]:
    """The separator, blank for one column; and whether the text could also be one column."""
    numbered = [line for line in lines if re.search(r"\d", line)]
    if not numbered:
        raise no_data()
    sample = numbered[:: len(numbered) // _SAMPLE_LINES + 1]
    spans = [line for line in map(str.strip, sample) if not re.match(r"\w.*(?<=\d)[ ,]+\d", line)]
    if 2 * sum(is_duration(line) or is_range(line) for line in spans) > len(sample):
        return "", False
    split = {mark: [_cells(line, mark) for line in sample] for mark in "\t;|, "}
    values = {mark: [sum(map(is_value, row)) for row in rows] for mark, rows in split.items()}
    divided = {
        mark: sum(len(row) > 1 and count > 0 for row, count in zip(rows, values[mark], strict=True))
        for mark, rows in split.items()
    }
    strong = max("\t;|", key=lambda mark: sum(values[mark]) if divided[mark] else 0)
    whole = [line for line in sample if is_number(line.strip().strip('"'))]
    if divided[strong] and 2 * divided[strong] >= divided[","] - len(whole):
        return strong, False
    if lines[0].startswith(","):
        return ",", False
    if any(re.search(r"\d  +\d", line) for line in sample) and not divided[","]:
        return " ", False
    rest = [line for line in sample if line not in whole]
    if len(whole) > sum(any(map(is_value, _cells(line, ","))) for line in rest):
        return _one_or_several(lines)
    if _is_spaced(lines):
        return " ", False
    begun = (i for i, line in enumerate(lines) if any(map(is_value, _cells(line, ","))))
    first = next(begun, 0)
    if first and len(_cells(lines[first - 1], ",")) == len(_cells(lines[first], ",")) > 1:
        return ",", False

    def score(mark: str) -> tuple[int, int]:
        broken = sum(c[:1].isdigit() and not is_value(c) for row in split[mark] for c in row)
        return min(divided[mark], sum(map(bool, values[mark])) - broken), mark == ","

    best = max(", ", key=score)
    return (best if divided[best] else ""), False


def _is_spaced(lines: list[str]) -> bool:
    """Whether spaces split the first row just as they split the header, commas or not."""
    for header, row in pairwise(lines[:50]):
        names, cells = tokens(header), tokens(row)
        alike = "," not in header and ", " not in row and len(names) == len(cells) > 1
        if alike and any(map(is_value, cells)) and sum(bool(meaning(n)) for n in names) > 1:
            return True
    return False


def _one_or_several(lines: list[str]) -> tuple[str, bool]:
    """The separator where whole lines read as numbers, as `120,5` and `1 200` do."""
    is_whole = [is_number(line.strip().strip('"')) for line in lines]
    first = is_whole.index(True)
    header = lines[first - 1].strip() if first else ""
    bare = [line.strip() for line, whole in zip(lines, is_whole, strict=True) if whole]
    bare = [latin(re.sub(f'(?i)".*"|^[<>]=? | [+]|{UNIT}$', "", line)) for line in bare]
    names = _cells(header, ",")
    if len(names) > 1 and (", " not in header or all(map(meaning, names))):
        return ",", False
    for mark in " ,":
        marked = [mark in line for line in bare]
        if not any(marked):
            continue
        if not all(marked[:-1]):
            return "", False
        if mark == " ":
            roles = [meaning(name) for name in tokens(header)]
            return " ", len(roles) < 2 or None in roles or len(set(roles)) < len(roles)
        flags = all(marked) and all(line.endswith((",0", ",1")) for line in bare)
        return ("", False) if len(names) == 1 and not flags else (",", True)
    return "", False


def _split(text: str, separator: str) -> CellGrid:
    if len(text) > MOST_CELLS:
        validate_size(cells=text.count(separator))
    grid = CellGrid.from_text(text, separator)
    if '"' not in text:
        return grid
    # Quotes that hide no separator or line end need only be trimmed, which is far quicker.
    if matches(grid.cells, '(?s)"[^"]*"|[^"].*|').all():
        inner = pc.utf8_trim_whitespace(pc.utf8_trim(grid.cells, '"'))
        return replace(grid, cells=pc.if_else(pc.starts_with(grid.cells, '"'), inner, grid.cells))
    del grid
    return CellGrid.from_rows(_records(pc.split_pattern(pa.array([text]), "\n").values, separator))


def _reader(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _records(lines: pa.Array, separator: str) -> Iterator[list[str]]:
    """Rows with quoted cells. A quote left open would swallow the rows after it, and is refused."""
    parts = (lines[at : at + 10_000].to_pylist() for at in range(0, len(lines), 10_000))
    number = 0
    csv.field_size_limit(max(csv.field_size_limit(), MOST_BYTES))
    try:
        ended = (f"{line}\n" for part in chain(parts, [[_END]]) for line in part)
        for row in _reader(ended, separator):
            if row == [_END]:
                return
            number += 1
            yield row
        number -= 1
    except csv.Error:
        pass
    raise _never_closed(number + 1)


def _never_closed(row: int) -> InputError:
    return InputError(f"A quotation mark in row {row} is never closed. Remove it, or close it.")


def _swallowed_rows(grid: CellGrid, text: str, separator: str) -> list[str]:
    """Warn of a quoted cell whose lines look like rows, and refuse one closed only by chance."""
    notes: list[str] = []
    for place in as_mask(pc.match_substring(grid.cells, "\n")).nonzero()[0][:_SAMPLE_LINES]:
        cell, row = grid.cells[place].as_py(), int(grid.starts.searchsorted(place, "right"))
        inner = [line.split(separator) for line in cell.split("\n", 20)[1:20]]
        if not all(any(is_value(part.strip()) for part in line) for line in inner):
            continue
        if not re.search(re.escape(cell[-100:].replace('"', '""')) + r'\s*"', text):
            raise _never_closed(row)
        if not notes and len(inner[0]) == grid.lengths[row - 1]:
            notes.append(
                Caution(
                    f"A quoted cell in row {row} holds lines that look like rows, and they were "
                    "read as its text. If they are data, remove the quotation marks."
                )
            )
    return notes


def _tabs_only_align(grid: CellGrid) -> bool:
    """Whether rows of the same number of cells are spread by uneven runs of tabs."""
    rows = [row for row in grid.rows() if any(row)]
    first = next((i for i, row in enumerate(rows) if any(map(is_value, row))), 0)
    rows = rows[first - 1 if first and sum(map(bool, rows[first - 1])) > 1 else first :]
    filled = {tuple(j for j, cell in enumerate(row) if cell) for row in rows}
    sizes = {len(places) for places in filled}
    ragged = len(set(map(len, rows))) > 1
    return len(sizes) == 1 and sizes != {1} and len(filled) > 1 and ragged
