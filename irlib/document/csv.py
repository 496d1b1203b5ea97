"""Tables as CSV."""

import pandas as pd

from irlib.document.blocks import Document, Table
from irlib.text import cell_text

_SETTINGS = ("data", "time_column", "t0", "age", "level", "prior", "loss")
"""The columns that hold for the answer as they do for the other rows."""


def render(document: Document, table: Table | None = None) -> str:
    """One of a document's tables, led by a row that holds the answer.

    A table whose rows have no names already has the answer's row first, which is then marked.
    """
    table, answer = table or document.table, document.answer
    frame = (table.full or table.cells)().astype(object).reset_index(drop=True)
    first = frame.columns[0]
    if isinstance(frame[first].iloc[0], str):
        settings = {c: frame[c].iloc[0] for c in _SETTINGS if c in frame}
        row = pd.DataFrame([{first: "answer", **settings}], columns=frame.columns, dtype=object)
        frame = pd.concat([row, frame], ignore_index=True)
    low, high = answer.interval or (None, None)
    marks = {"row": "answer", "answer": answer.value, "answer_low": low, "answer_high": high}
    marks |= {"answer_source": answer.source, "headline": document.headline.replace("`", "")}
    for place, (name, value) in enumerate(marks.items(), 1):
        frame.insert(place, name, pd.Series([value], dtype=object))
    return to_csv(frame)


def to_csv(frame: pd.DataFrame) -> str:
    """Full precision, and no text that a spreadsheet would run as a formula."""
    safe = frame.rename(columns=lambda name: cell_text(str(name)))
    for name, column in safe.items():
        if not pd.api.types.is_numeric_dtype(column):
            cells = [cell_text(v) if isinstance(v, str) else v for v in column]
            safe[name] = pd.Series(cells, column.index, dtype=object)
    return safe.to_csv(index=False, lineterminator="\n")
