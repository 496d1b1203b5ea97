"""Rows among the data that are not data: comments, totals, footnotes and repeated headers."""

import re

import numpy as np
import pyarrow.compute as pc

from irlib.data.cells.grid import CellGrid, as_mask
from irlib.data.cells.patterns import COMMENT, is_value, plain
from irlib.data.cells.vocabulary import is_measure
from irlib.data.errors import HEAD_ROWS, LABEL_LENGTH, rows_named
from irlib.errors import InputError
from irlib.numerics.arrays import Mask
from irlib.text import quoted

_TOTAL = (
    r"(?:grand |sub-? ?)?totals?|totale|total g[eé]n[eé]ral|(?:zwischen|gesamt)?summe"
    r"|gesamt(?:ergebnis)?|итого|合计|合計|总计"
)
_TOTAL_ENDS = b"lsetLSET:" + bytes(range(128, 256))
_SUMMARY = re.compile(
    rf"(?:{_TOTAL}|sum|suma|somme|mean|average|avg|median|mt[tb]f|variance|min(?:imum)?"
    r"|max(?:imum)?|st(?:d|andard)?\.? ?dev(?:iation)?|std|sd|count|n|anzahl|mittelwert|moyenne"
    r"|promedio|media)\b\.?(?P<of>[^:=]*)(?:[:=].*)?"
)
_FOOTNOTE = re.compile(r"(?:sources?|notes?|quelle|fuente|legend|key) ?:.*|[*†] ?[^\W\d]{2}.*")
_CUT_SHORT = re.compile(r"#.{0,12}\d more rows?")
_TAIL = 12  # Summaries and footnotes are sought in this many last rows.


def without_remarks(body: CellGrid, header: list[str]) -> tuple[CellGrid, list[str]]:
    """The rows of data alone, and notes on the others and on blank rows."""
    for row in body.select(slice(-3, None)).rows():
        if _CUT_SHORT.match(row[0]):
            raise InputError(
                f"The table was cut short when it was printed: it ends with {quoted(row[0])}. "
                "Save all of it as CSV."
            )
    notes = []
    if len(gaps := body.numbers[:-1][np.diff(body.numbers) > 1] + 1):
        notes.append(f"Skipped blank rows, at {rows_named(gaps)}.")
    for name, find in (
        ("comments", _comments),
        ("the header again", lambda grid: _repeats(grid, header)),
        ("totals, summaries or footnotes", lambda grid: _subtotals(grid) | _footer(grid)),
    ):
        if len(body) and (found := find(body)).any():
            notes.append(f"Skipped {name}, in {rows_named(body.numbers[found])}.")
            body = body.select(~found)
    return body, notes


def _comments(body: CellGrid) -> Mask:
    signed = body.has_edge_byte(b"#/%([")
    signed[-1] = True  # pandas prints a line that starts with a word under a Series.
    return body.first_matches(COMMENT, signed)


def _repeats(body: CellGrid, header: list[str]) -> Mask:
    """Copies of the header, as in files joined end to end."""
    if len(header) < 2 or any(map(is_value, header)):
        return np.zeros(len(body), dtype=bool)
    index, name = next((index, name) for index, name in enumerate(header) if name)
    found = body.has_edge_byte(name.encode()[:1]) if index == 0 else ~body.filled(0, 1)
    for index, name in enumerate(header):
        found[found] = as_mask(pc.equal(body.select(found).column(index), name))
    return found


def _subtotals(body: CellGrid) -> Mask:
    """Rows anywhere of numbers after a label such as `Total` or `Lot A Total`."""
    possible = body.has_edge_byte(_TOTAL_ENDS, last=True)
    found = body.first_matches(f"(?:.* )?(?:{_TOTAL}|ergebnis):?", possible)
    if found.sum() > min(HEAD_ROWS, len(body) / 2):  # So common that it is a value.
        return np.zeros_like(found)
    found[found] = [all(map(is_value, filter(None, row[1:]))) for row in body.select(found).rows()]
    return found


def _footer(body: CellGrid) -> Mask:
    """Summaries and footnotes below the last row of data."""
    tail = body.select(slice(-_TAIL, None)).rows()
    seen = [cell for row in body.rows(min(50, len(body) - len(tail))) + tail for cell in row]
    found = np.zeros(len(body), dtype=bool)
    for back, row in enumerate(reversed(tail), 1):
        labels = [cell for cell in row if cell and not is_value(cell)]
        valued = any(map(is_value, row))
        if not labels:
            break
        label = plain(labels[0][:LABEL_LENGTH])
        summary = _SUMMARY.fullmatch(label)
        # `N` and `Max` also name a status and a person, unless they head a block of summaries.
        sure = re.match(_TOTAL, label) or (
            row.index(labels[0]) == next(i for i, cell in enumerate(row) if cell)
            and (label != "n" or found.any())
        )
        if summary and sure and is_measure(summary["of"]) and seen.count(labels[0]) == 1:
            found[-back] = len(labels) == 1 or not valued
        elif not valued:
            found[-back] = _FOOTNOTE.fullmatch(label) is not None
        if valued and not found[-back]:
            break
    return found
