"""A sheet's cells as its user sees them: merged cells filled, and cells with no value marked."""

from irlib.data.cells.patterns import is_value
from irlib.data.decode.sheets import MOST_AREA, Sheet
from irlib.data.errors import too_large

UNCALCULATED = "#FORMULA NOT RECALCULATED"


def shown_rows(sheet: Sheet) -> list[list[str]]:
    """The sheet's rows, completed in place."""
    rows = sheet.rows
    width = max(map(len, rows), default=0)
    # The parser leaves these blank, and a blank bound would mean a unit still running.
    marks = dict.fromkeys(sheet.uncalculated, UNCALCULATED) | dict.fromkeys(sheet.errors, "#ERROR!")
    for (row, column), mark in sorted(marks.items()):
        if 0 <= row <= len(rows) and column < width:  # Any other stands apart from the table.
            if row == len(rows):
                rows.append([])
            _put(rows[row], column, mark)
    if sheet.merged:
        _fill_merged(sheet, width)
    return rows


def _put(row: list[str], column: int, text: str) -> None:
    row.extend([""] * (column + 1 - len(row)))
    row[column] = text


def _fill_merged(sheet: Sheet, width: int) -> None:
    """Give a merged value to all its cells, but add no row or column that is there for looks."""
    rows = sheet.rows
    firsts = [next((j for j, cell in enumerate(row) if cell), None) for row in rows]
    used = {j for row in rows for j, cell in enumerate(row) if cell}
    area = 0
    for down, across in sheet.merged:
        top, left = down.start, across.start
        if not (0 <= top < len(rows) and left < len(rows[top]) and (text := rows[top][left])):
            continue
        down, across = down[: len(rows) - top], across[: width - left]
        if (area := area + len(down) * len(across)) > MOST_AREA:
            raise too_large(f"{MOST_AREA:,} merged cells")
        if len(across) > 1 and firsts[top] == left and not is_value(text):
            beside = [cell for cell in rows[top][left + 1 :] if cell]
            if not beside or any(map(is_value, beside)):  # A title, or the label of a total.
                across = across[:1]
        for i in down:
            for j in used.intersection(across) if firsts[i] is not None else ():
                _put(rows[i], j, text)
