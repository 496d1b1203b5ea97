"""Tables as files for other programs."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from irlib.document.latex import escape
from irlib.text import cell_text


def to_csv(frame: pd.DataFrame) -> str:
    """Full precision, and no text that a spreadsheet would run as a formula."""
    safe = frame.rename(columns=lambda name: cell_text(str(name)))
    for name, column in safe.items():
        if not pd.api.types.is_numeric_dtype(column):
            safe[name] = column.map(lambda v: cell_text(v) if isinstance(v, str) else v)
    return safe.to_csv(index=False, lineterminator="\n")


def to_latex(table: pd.DataFrame) -> str:
    """A table of text as a booktabs `tabular` that pdfLaTeX accepts."""

    def line(cells: Sequence[Any]) -> str:
        return " & ".join(escape(str(cell)) for cell in cells) + r" \\"

    head = [rf"\begin{{tabular}}{{{'l' * table.shape[1]}}}", r"\toprule", line(list(table))]
    body = map(line, table.itertuples(index=False))
    return "\n".join([*head, r"\midrule", *body, r"\bottomrule", r"\end{tabular}", ""])
