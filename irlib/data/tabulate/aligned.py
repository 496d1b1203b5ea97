"""Text in columns separated by spaces, as programs print it."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from irlib.data.cells.grid import CellGrid
from irlib.data.cells.patterns import RULE, UNIT, is_missing, is_remark, is_value
from irlib.data.cells.vocabulary import meaning, state
from irlib.data.errors import HEAD_ROWS, LABEL_LENGTH, LINE_LENGTH, MOST_COLUMNS, validate_size
from irlib.data.tabulate.header import NOT_AVAILABLE
from irlib.errors import InputError
from irlib.text import quoted

# A unit, a time of day and a censoring sign belong to the word beside them.
_TOKEN = re.compile(
    r'"[^"]*"|(?:right|left|interval) censored|still running|not failed|run out'
    rf"|[\d.,]*\d{UNIT}(?!\S)"
    r"|(?:[<>]=? )?[^ \t]+(?: [(\[][^)\]]{0,20}[)\]]| \d\d?:\d\d\S*| \+(?!\S))?",
    re.IGNORECASE,
)
_MOST_ALIGNED_ROWS, _MOST_ALIGNED_WIDTH = 20_000, 500  # Splitting by position is slow.
_MOST_TABS = 1_000_000  # Expanding more than these would take too much memory.


def tokens(line: str) -> list[str]:
    return [token.strip('"') for token in _TOKEN.findall(line)]


def split_aligned(text: str) -> CellGrid:
    """Rows split at spaces; by position on the line, where a cell is blank or has two words."""
    lines = text.expandtabs().split("\n") if text.count("\t") < _MOST_TABS else text.split("\n")
    validate_size(columns=max(map(len, lines)) // MOST_COLUMNS)
    first = _first_row(lines[:HEAD_ROWS])
    body = [i for i in range(first, len(lines)) if not is_remark(lines[i])]
    above = next((i for i in reversed(range(first)) if not _is_rule(lines[i])), None)
    sizes = Counter(len(tokens(lines[i])) for i in body[:_MOST_ALIGNED_ROWS])
    width = max(sizes, key=lambda size: (sizes[size], size), default=1)
    header = None if above is None else _header(lines[above], width, lines[first])
    edges = None
    names = [] if above is None else _wide_cells(lines[above])
    wide = len(names) != width and _split_wide(names, [lines[i] for i in body[:_MOST_ALIGNED_ROWS]])
    if wide:
        header = names
    elif len(sizes) > 1 or header is None:
        edges = _edges([lines[i] for i in body], None if above is None else lines[above])
    if edges is not None and above is not None:
        placed = _cut(lines[above], edges)
        header = placed if sum(map(bool, placed)) > 1 else None
    if header is None and above is not None and len(sizes) == 1:
        edges = None

    def rows() -> Iterator[list[str]]:
        for i, line in enumerate(lines):
            if i == above and header:
                yield header
            elif i < first or is_remark(line):
                yield [line]
            elif wide:
                yield _wide_cells(line)
            elif edges is not None:
                yield _cut(line, edges)
            else:
                yield _whole_row(line, i + 1, width)

    return CellGrid.from_rows(rows())


def _wide_cells(line: str) -> list[str]:
    return [cell.strip('"') for cell in re.split(r"\s{2,}", line.strip())]


def _split_wide(names: list[str], body: list[str]) -> bool:
    """Whether wide gaps alone give every row one cell for each name, so that cells hold spaces."""
    return len(names) > 1 and all(
        len(row) == len(names)
        and not any(len(parts := tokens(c)) > 1 and all(map(_is_entry, parts)) for c in row)
        for row in map(_wide_cells, body)
    )


def _is_entry(token: str) -> bool:
    return is_value(token) or token in NOT_AVAILABLE or state(token) is not None


def _is_rule(line: str) -> bool:
    return re.fullmatch(f"{RULE}|", line.strip()[:LABEL_LENGTH]) is not None


def _first_row(lines: list[str]) -> int:
    """Where the data begin: prose has numbers too, but far more words than the rows below it."""
    rows = {i: tokens(line[:LINE_LENGTH]) for i, line in enumerate(lines) if not is_remark(line)}
    shapes = {
        i: (is_value(row[0]), sum(not (is_value(c) or is_missing(c) or state(c)) for c in row))
        for i, row in rows.items()
        if any(map(is_value, row))
    }
    if not shapes:
        return 0
    usual = Counter(reversed(shapes.values())).most_common(1)[0][0]
    first = next(i for i, shape in shapes.items() if shape == usual)
    while first - 1 in shapes and (shapes[first - 1][0] or not usual[0]):
        wordy = shapes[first - 1][1] > usual[1] + 2
        above, below = (_wide_cells(lines[i][:LINE_LENGTH]) for i in (first - 1, first))
        alike = len(above) == len(below) > 1 and any(
            is_value(a) and is_value(b) for a, b in zip(above, below, strict=True)
        )
        if not alike and (wordy or "time" in map(meaning, rows[first - 1])):
            break
        first -= 1
    while first - 2 in rows and not NOT_AVAILABLE.isdisjoint(rows.get(first - 1, ())):
        if "time" in map(meaning, rows[first - 1]):
            break
        first -= 1
    return first


def _header(line: str, width: int, first_row: str) -> list[str] | None:
    """The line as one name for each column, if it can be split so."""
    line = re.sub(r"^#+ ", "", line)
    for names in (re.split(r"\s{2,}", line.strip()), tokens(line)):
        if len(names) == width:
            return [name.strip('"') for name in names]
    # R and pandas print row names under no header.
    row_names = line.startswith((" ", '"')) and re.match(r"\S|\s*\d+\s", first_row)
    return ["", *tokens(line)] if row_names and len(tokens(line)) == width - 1 else None


def _edges(body: list[str], header: str | None) -> list[int] | None:
    """Where the later columns start, if spaces run down the whole table between them."""
    if len(body) > _MOST_ALIGNED_ROWS or max(map(len, body), default=0) > _MOST_ALIGNED_WIDTH:
        return None
    attempts = [[header, *body], body] if header and len(header) <= _MOST_ALIGNED_WIDTH else [body]
    for lines in attempts:
        occupied = np.zeros(_MOST_ALIGNED_WIDTH + 3, dtype=bool)
        for line in lines:
            occupied[2 : len(line) + 2] |= np.array([c != " " for c in line], dtype=bool)
        for gap in (~occupied[:-2] & ~occupied[1:-1], ~occupied[1:-1]):
            edges = np.flatnonzero(occupied[2:] & gap).tolist()
            cells = (cell for line in body for cell in _cut(line, edges[1:]))
            merged = any(sum(map(is_value, tokens(cell))) > 1 for cell in cells)
            if len(edges) > 1 and not merged:
                return edges[1:]
    return None


def _cut(line: str, edges: list[int]) -> list[str]:
    return [line[a:b].strip() for a, b in zip([0, *edges], [*edges, None], strict=True)]


def _whole_row(line: str, number: int, width: int) -> list[str]:
    row = tokens(line)
    if 1 < len(row) < width and any(map(is_value, row)):
        raise InputError(
            f"Row {number} ({quoted(line)}) has too few cells, and spaces do not show which is "
            "missing. Write NA in its place, or save the file as CSV."
        )
    return row
