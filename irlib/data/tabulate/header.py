"""Finding the table in a grid: its header, and the titles and comments above it."""

import re
from collections import Counter
from dataclasses import replace
from itertools import islice, zip_longest

import numpy as np

from irlib.data.cells.grid import CellGrid, matches
from irlib.data.cells.patterns import COMMENT, RULE, is_missing, is_number, is_value
from irlib.data.cells.table import Table, named_table
from irlib.data.cells.vocabulary import UNITS, meaning, state, words
from irlib.data.errors import LABEL_LENGTH, no_data, validate_size
from irlib.data.tabulate.remarks import without_remarks
from irlib.errors import InputError
from irlib.text import plural, quoted

Row = list[str]

_MISTYPED = re.compile(r"\W?[\dOl][\d.,]*\w?[\d.,]*\W?")
NOT_AVAILABLE = frozenset({"NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null"})
_NEAR = 100  # Most tables begin well within this many rows.
_SAMPLE_ROWS, _SAMPLE_COLUMNS = 60, 50  # Enough of the data to show what a usual row is like.


def find_table(grid: CellGrid, separator: str = "", *, quoted_rows: bool = False) -> Table:
    """The table in a grid, with notes on the rows that are no part of it."""
    grid = grid.select(grid.filled())
    ruled = grid.first_matches(RULE, grid.has_edge_byte(b"-=_+:|<"))
    rules = grid.select(ruled)
    ruled[ruled] = ~rules.filled(1) | matches(rules.column(1), RULE)
    grid = grid.select(~ruled)
    rows = grid.rows(_NEAR)
    if sum(map(_is_data, rows[-20:])) < 20 and len(grid) > _NEAR:
        rows = grid.rows()
    at = _header_row(rows, grid)
    if at is None:
        headers, begin = list[str](), _first_data(rows)
    elif (upper := _upper_of_two(rows, at, grid)) is not None:
        at, headers, begin = upper, _joined(rows[upper], rows[upper + 1]), upper + 2
    else:
        headers, begin = _headers(rows, at)
    above = begin if at is None else at
    notes = []
    if above:
        title = quoted(" ".join(filter(None, rows[above - 1])))
        notes.append(f"Skipped {plural(above, 'row')} above the table, ending with {title}.")
    body = grid.select(slice(begin, None))
    body, skipped = without_remarks(body, [] if at is None else rows[at])
    if not len(body):
        raise no_data()
    widest = int(body.lengths.max())
    validate_size(rows=len(body), columns=widest)
    if _has_row_names(headers, body, quoted_rows):
        headers = ["", *headers]
    # Only a comma or a space can also stand inside a value, and so split a row wrongly.
    usual = len(headers) or int(np.bincount(body.lengths).argmax())
    width = usual if separator in (",", " ") else None
    if width and body.filled(width).all():
        raise InputError(
            f"Every row has more cells than the header, starting at row {body.numbers[0]}. "
            "Name every column, and put quotes round a value that holds the separator."
        )
    table = named_table(body, [*headers, *[""] * ((width or widest) - len(headers))])
    if not table.columns:
        raise no_data()
    return replace(table, width=width, separator=separator, notes=(*notes, *skipped))


def _is_comment(row: Row) -> bool:
    return re.fullmatch(COMMENT, row[0][:LABEL_LENGTH], re.IGNORECASE | re.DOTALL) is not None


def _is_data(row: Row) -> bool:
    return not _is_comment(row) and any(map(is_value, row[:_SAMPLE_COLUMNS]))


def _is_damaged(row: Row) -> bool:
    """Whether a row without values is still data: `1O`, `N/A`, or a status with no time."""
    cells = [cell for cell in row if cell]
    mistyped = any(_MISTYPED.fullmatch(cell[:50]) for cell in cells if cell != "l")
    return (
        (mistyped and not all(re.fullmatch(r"\d+\w", cell) for cell in cells[1:] or [""]))
        or all(map(is_missing, cells))
        or (not NOT_AVAILABLE.isdisjoint(cells) and not any(map(_is_name, cells)))
        or (len(cells) < len(row) and all(state(c) and not meaning(c) for c in cells))
    )


def _is_name(cell: str) -> bool:
    """Whether a cell can hardly be anything but a header, as `hours` is and `lot 2` is not."""
    return meaning(cell) not in (None, "id", "group") and len(cell) > 1 and not state(cell)


def _first_data(rows: list[Row]) -> int:
    """The first row with a value where the rows below have theirs, or a damaged one before it."""
    data = list(islice((i for i, row in enumerate(rows) if _is_data(row)), _SAMPLE_ROWS))
    if not data:
        raise no_data()
    sample = [rows[i][:_SAMPLE_COLUMNS] for i in data]
    valued = Counter(j for row in sample for j, cell in enumerate(row) if is_value(cell))
    most = max(valued.values())
    usual = [j for j, count in valued.items() if 2 * count > most]
    first = next(i for i in data if any(is_value(c) for j in usual for c in rows[i][j : j + 1]))

    def lacks_values(row: Row) -> bool:
        cells = [cell for j in usual for cell in row[j : j + 1]]
        return any(cells) and all(map(is_missing, cells)) and not any(map(_is_name, row))

    labels = {(j, cell) for row in sample for j, cell in enumerate(row) if state(cell)}

    def is_untimed(row: Row) -> bool:
        """Whether it has a status like those below, or blanks wherever they have values."""
        blank = not any(cell for j in usual for cell in row[j : j + 1])
        return (blank or not labels.isdisjoint(enumerate(row))) and not any(map(_is_name, row))

    while first and (_is_damaged(rows[first - 1]) or lacks_values(rows[first - 1])):
        first -= 1
    # Such rows are data only under a header that names all their cells.
    top = first
    while top and (is_untimed(rows[top - 1]) or _is_damaged(rows[top - 1])):
        top -= 1
    if 0 < top < first and any(map(_is_name, header := rows[top - 1])):
        pairs = zip_longest(header, rows[top], fillvalue="")
        if all(name or not cell for name, cell in list(pairs)[1:]):
            return top
    return first


def _familiar_share(row: Row) -> float:
    """The share of a row's cells that read as short, familiar headers."""
    cells = [cell.lstrip("# ") or cell for cell in row if cell]
    return sum(bool(meaning(cell)) and len(words(cell)) <= 4 for cell in cells) / len(cells)


def _header_row(rows: list[Row], grid: CellGrid) -> int | None:
    """The most header-like row above the data; of equals, the nearest to them."""
    first = _first_data(rows)
    sizes = [sum(map(bool, row)) for row in rows]
    body = Counter(sizes[i] for i, row in enumerate(rows[: first + _SAMPLE_ROWS]) if _is_data(row))
    usual = body.most_common(1)[0][0] if body else 1

    # Settings such as `Temperature,85` look like data, but the real header comes after them.
    def fits(i: int) -> bool:
        if _is_data(rows[i]) or _is_damaged(rows[i]) or (sizes[i] == 1 and usual > 2):
            return False
        if _is_comment(rows[i]):
            return i == first - 1 and sizes[i] == usual and _familiar_share(rows[i]) == 1
        return sizes[i] > 1 or usual == 1 or len(rows[i]) > 1 or _familiar_share(rows[i]) == 1

    above = [i for i in range(first) if fits(i) and not _is_units(rows, i)][-2:]
    best = above[-1] if above else None
    if len(above) == 2 and grid.numbers[above[1]] == grid.numbers[above[0]] + 1:
        upper, lower = (rows[i] for i in above)
        only_upper_familiar = _familiar_share(upper) >= 1 / usual and _familiar_share(lower) == 0
        if sizes[above[0]] >= usual and only_upper_familiar:
            best = above[0] if all(len(words(cell)) <= 2 for cell in upper) else best
    for i in range(first, min(first + 50, len(rows) - 1)):
        if _is_data(rows[i]):
            labels = [cell for cell in rows[i] if cell and not is_value(cell)]
            if sizes[i] >= usual and sizes[i] > 2 * len(labels):
                break
        elif fits(i) and sizes[i] >= usual and _is_data(rows[i + 1]):
            apart = grid.numbers[i] - grid.numbers[i - 1] > 1
            rival = 0 if best is None or sizes[best] < sizes[i] else _familiar_share(rows[best])
            share = _familiar_share(rows[i])
            if (apart and (share > rival or best is None)) or (share == 1 and rival < 1):
                return i
    if (best is None or sizes[best] < sizes[first]) and _has_numbers_for_names(rows, first):
        return first
    return best


def _has_numbers_for_names(rows: list[Row], at: int) -> bool:
    """Whether a row such as `unit,2023,2024`, or pandas' `,0,1`, is a header."""
    row, below = rows[at], rows[at + 1 :]
    if len(row) > 1 and row == ["", *map(str, range(len(row) - 1))]:
        return True
    return bool(below) and any(
        meaning(cell) in ("id", "time", "group")
        and len(cell) > 1
        and cell.isalpha()
        and all(other[j : j + 1] != [cell] for other in below)
        for j, cell in enumerate(row)
    )


def _is_units(rows: list[Row], at: int) -> bool:
    """Whether a row such as `(h),-` only gives the units of the header above it."""
    cells = [cell for cell in rows[at] if not is_missing(cell)]
    if not at or not cells or _is_data(rows[at]) or _is_comment(rows[at - 1]):
        return False
    if sum(map(bool, rows[at - 1])) < sum(map(bool, rows[at])):
        return False
    return all(cell[0] + cell[-1] in ("()", "[]") or cell.lower() in UNITS for cell in cells)


def _upper_of_two(rows: list[Row], at: int, grid: CellGrid) -> int | None:
    """Where the header starts, if it takes two rows and the lower cannot stand alone."""
    first = _first_data(rows)
    for top in (at - 1, at):
        if top < 0 or top + 2 > first or grid.numbers[top + 1] != grid.numbers[top] + 1:
            continue
        upper, lower = rows[top : top + 2]
        if any(_is_data(r) or _is_comment(r) or _is_damaged(r) for r in (upper, lower)):
            continue
        names = [cell.lower() for cell in lower if cell]
        if sum(map(bool, upper)) < 2 or _is_units(rows, top + 1) or any(map(is_value, upper)):
            continue
        pairs = list(zip_longest(upper, lower, fillvalue=""))
        repeated = len(set(names)) < len(names) and len(set(filter(None, upper))) > 1
        unnamed = any(_is_name(above) and below in ("", above) for above, below in pairs)
        measures = all(name.strip("()[]") in UNITS or meaning(name) == "count?" for name in names)
        counted = any(meaning(a) in ("count", "count?") and state(b) for a, b in pairs)
        if repeated or unnamed or ((measures or counted) and all(a for a, b in pairs if b)):
            return top
    return None


def _joined(upper: Row, lower: Row) -> Row:
    """One header from two rows. A name above runs on over the blanks to its right."""
    headers, over = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        spanning = above or (over if below else "")
        headers.append(below if below == spanning else f"{spanning} {below}".strip())
        over = spanning if below and below != spanning else ""
    return headers


def _headers(rows: list[Row], at: int) -> tuple[Row, int]:
    """The column headers, and the row at which the data begin."""
    headers = [rows[at][0].lstrip("# ") or rows[at][0], *rows[at][1:]]
    if at + 1 < len(rows) and _is_units(rows, at + 1):
        pairs = zip_longest(headers, rows[at + 1], fillvalue="")
        return [h if is_missing(u) else f"{h} ({u.strip('()[]')})" for h, u in pairs], at + 2
    return headers, at + 1


def _has_row_names(headers: Row, body: CellGrid, quoted_rows: bool) -> bool:
    """Whether each row starts with a name that has no header, as R writes them."""
    if not headers or (body.lengths != len(headers) + 1).any():
        return False
    names = body.select(slice(100)).column(0).to_pylist()
    if len(set(names)) < len(names) or not body.filled(len(headers)).any():
        return False
    counting = names in ([str(i + first) for i in range(len(names))] for first in (0, 1))
    return quoted_rows or counting or not any(map(is_number, names))
