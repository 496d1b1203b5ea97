"""Bare lists of numbers, as pasted from a paper, R or Python."""

import re
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from irlib.data.cells.grid import CellGrid
from irlib.data.cells.patterns import is_missing, is_number
from irlib.data.cells.table import Table, named_table
from irlib.data.cells.vocabulary import meaning, side, state
from irlib.data.errors import LINE_LENGTH, MOST_COLUMNS, MOST_ROWS, no_data, validate_size
from irlib.errors import InputError
from irlib.text import plural, quoted

_NAME = r"""["']?([^\W\d][\w. ]{0,40}?)["']? *(?:=|<-|:)\s*"""
_OPEN = r"(?:[\w.]{1,20}\(\[?|[\[({])"
_LITERAL = re.compile(rf"(?:{_NAME})?{_OPEN}([^\[\](){{}}]*)[\])}}]")
_CODE = re.compile(rf"(?:\s*(?:#|import |from ).*\n)*\s*\{{?\s*(?:{_NAME})?{_OPEN}")
_LABELLED = re.compile(r"([^\W\d][^:=\d,;\t]{0,40})[:=,;\t]\s*(.*)")
_CALCULATION = re.compile(r"(?:[\w.]+ *(?:<-|=) *)?(?:c\(|np\.array\()|\w+ *= *\[ *\d")
_HEADING = re.compile(r"(?m)^ *([^\W\d][^:\d,;\t\n]{0,40})(?::|$)")
_LEAD_IN = re.compile(r"\A[^\d\n][^\n:]{0,200}: +(?=\d.*[,; ]\d)")
_SAMPLE = 100  # Enough lines or items to tell a list from a table.
_MOST_LABELLED = 10  # More lines that start with a label are rows, not lists.
_PROSE = re.compile(r"\b(?:to|of|in|for|the|at|de|des|bis|zum|en) \w|[:(\[]", re.IGNORECASE)
_R_INDEX = re.compile(r"(?m)^ *\[\d+\] ")


def read_lists(text: str, lines: list[str]) -> Table | None:
    """The table of a list, or of several named ones; None if the text is laid out otherwise."""
    if not lines:
        return None
    if any(_R_INDEX.match(line) for line in lines[:3]):
        return _one_list(_R_INDEX.sub("", re.sub(r"(?m)^> .*", "", text)))
    if _CODE.match(text[:LINE_LENGTH]) and (table := _literals(text)) is not None:
        return table
    if _CALCULATION.match(lines[0]):
        raise InputError(
            f"{quoted(lines[0])} is code that would have to be run. Run it, and give the numbers."
        )
    if side(lines[0].partition(":")[0]) and (table := _stacked(text, lines)) is not None:
        return table
    if len(lines) <= _MOST_LABELLED and (table := _labelled(text)) is not None:
        return table
    if _is_one_list([_LEAD_IN.sub("", lines[0]), *lines[1:_SAMPLE]]):
        return _one_list(_LEAD_IN.sub("", text))
    return None


def _items(text: str) -> list[str]:
    """The items of a list. Where a space follows the commas between them, others are decimal."""
    text = re.sub(r"\\\\|\band\b|[&|]", " ", text).strip().removesuffix(".")
    text = re.sub(r"(?<=[<>]) | (?=\+(?!\d))", "", text)
    inner = ";" in text or re.search(r",\s", text) or re.search(r"[^\s,]\s+[^\s,]", text)
    items = re.split(r"[\s;]+" if inner else r"[\s;,]+", text, maxsplit=MOST_ROWS + 1)
    validate_size(rows=len(items) - 1)
    items = [item.strip(",\"'") for item in items]
    # A comma that cannot belong to a number is a separator whose space was left out.
    parts = (item.split(",") if "," in item and not is_number(item) else [item] for item in items)
    return [item for part in parts for item in part if item]


def _mostly_numbers(items: list[str]) -> bool:
    return 2 * sum(map(is_number, items[:_SAMPLE])) > len(items[:_SAMPLE])


def _is_one_list(lines: list[str]) -> bool:
    """Whether the lines hold one run of numbers, wrapped anywhere, rather than columns."""
    rows = [_items(line) for line in lines]
    first = next((i for i, row in enumerate(rows) if _mostly_numbers(row)), None)
    if first is None or not all(map(_mostly_numbers, rows[first:])):
        return False
    if any(state(item) and not is_number(item) for row in rows[first:] for item in row):
        return False
    above = lines[first - 1].strip() if first else ""
    rows, lines = rows[first:], [line.strip() for line in lines[first:]]
    if re.fullmatch(r"[^,;]+[,;]{2,}", above) and len(set(map(len, rows[:-1]))) == 1:
        # A spreadsheet pads a title, and the last row of a grid, to the width of the rest.
        above, lines = above.rstrip(",;"), [*lines[:-1], lines[-1].rstrip(",;")]
    widest = max(map(len, rows))
    spaced = len(above.split()) in (widest, widest - 1) and not re.search("[,;]", lines[0])
    if len(set(map(len, rows))) > 1 and (len(above.split()) != widest or _PROSE.search(above)):
        spaced = len(set(map(meaning, above.split())) & {"time", "count", "id", "group"}) > 1
        spaced = spaced and not _PROSE.search(above)  # Otherwise a title, over a ragged grid.
    heads = re.search(r"[\t;|]|\S  +\S|,\S", above) or len(above.split(",")) == widest
    if widest == 1 or heads or (above and spaced and (len(rows) > 1 or " " in above)):
        return False
    if len(rows) == 1:
        return not above or widest > 2 or not is_number(lines[0])
    if all(line.endswith(",") for line in lines[:-1]) and not lines[-1].endswith(","):
        return True
    if all(map(is_number, lines)) and widest < 4:
        return False
    columns = [[item for item in column if item] for column in zip_longest(*rows)]
    counting = [str(i + 1) for i in range(len(rows))]
    coded = any(len(c) > 1 and (set(c) <= {"0", "1", "2"} or c == counting) for c in columns)
    gaps = any(re.search(r"[,;\t] *[,;\t]", line) for line in lines)
    missing = any(is_missing(item) for row in rows for item in row)
    ragged = len(set(map(len, rows))) > 1
    return not (coded or gaps or missing) and widest >= (3 if ragged else 5)


def _one_list(text: str) -> Table:
    """One column of every item, each numbered by the line that it stands on."""
    items: list[str] = []
    numbers: list[int] = []
    titles = []
    for number, line in enumerate(text.split("\n"), 1):
        row = [] if line.lstrip().startswith("#") else _items(line)
        if len(row) == 2 and is_number(line.strip()) and any("," in item for item in items[-9:]):
            row = [line.strip()]  # Alone on its line, among others with a decimal comma.
        if items or _mostly_numbers(row) or re.search(r"\d, *$", line[-10:]):
            items += row
            numbers += [number] * len(row)
            validate_size(rows=len(items))
        elif row:
            titles.append(line)
    if not items:
        raise no_data()
    grid = replace(CellGrid.from_rows([item] for item in items), numbers=np.array(numbers))
    notes = [f"Read the text as one list of {plural(len(items), 'number')}."]
    if titles:
        notes.append(f"Skipped the text above the list, ending with {quoted(titles[-1])}.")
    return named_table(grid, [""]).noting(*notes)


def _literals(text: str) -> Table | None:
    """Lists in brackets: named ones are columns, and several without names are rows."""
    text = re.sub(r"(?m)(?:^|\s)#.*|^(?:import|from) .*", "", text)
    text = re.sub(r"np\.(?:float|int)\d+\(([^()]*)\)|(?<=\d)L\b", r"\1", text)
    validate_size(rows=text.count(",") - MOST_ROWS)
    found = [(match[1] or "", match[2]) for match in _LITERAL.finditer(text)]
    outside = re.sub(r"dtype=\S+", "", _LITERAL.sub("", text))
    if not found or re.search(r"(?<![\w.])\d", outside):
        return None
    names = [name for name, _ in found]
    lists = [_items(body.replace(",", ", ")) for _, body in found]
    if not any(map(_mostly_numbers, lists)):
        return None
    if len(lists) == 1 or all(names):
        return _side_by_side(names, lists)
    width = max(map(len, lists))
    validate_size(rows=len(lists), columns=width)
    return named_table(CellGrid.from_rows(lists), [""] * width)


def _labelled(text: str) -> Table | None:
    """Lines such as `Failures: 12, 19, 24`, each a column."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    found = [match for line in lines[: _MOST_LABELLED + 1] if (match := _LABELLED.fullmatch(line))]
    if len(found) < len(lines):
        return None
    names = [match[1].strip() for match in found]
    lists = [_items(match[2]) for match in found]
    familiar = all(meaning(name) in ("time", "status", "count") or side(name) for name in names)
    if len(set(names)) < len(names) or not _mostly_numbers(lists[0]) or len(lists[0]) < 2:
        return None
    return _side_by_side(names, lists) if familiar or len(names) == 1 else None


def _stacked(text: str, lines: list[str]) -> Table | None:
    """A list of failures and one of survivors, one below the other, each after its heading."""
    if not _HEADING.match(lines[0]) or len(found := _HEADING.split(text, maxsplit=3)) != 5:
        return None
    before, names, lists = found[0], found[1::2], found[2::2]
    if before.strip() or set(map(side, names)) != {"failed", "right"}:
        return None
    # Rows of several numbers under a bare heading may be columns, such as time and count.
    for part in lists:
        rows = [row.strip() for row in part.split("\n", _SAMPLE)[:_SAMPLE] if row.strip()]
        single = all(is_number(row.rstrip(",")) and " " not in row for row in rows)
        if not (single or _is_one_list(rows)):
            return None
    return _side_by_side([name.strip() for name in names], [_items(part) for part in lists])


def _side_by_side(names: list[str], lists: list[list[str]]) -> Table:
    height = max(map(len, lists))
    validate_size(rows=height, columns=len(lists), cells=height * min(len(lists), MOST_COLUMNS))
    table = named_table(CellGrid.from_rows(zip_longest(*lists, fillvalue="")), names)
    return table.noting("Read each list as a column, so a row is a place in the list.")
