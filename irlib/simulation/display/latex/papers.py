"""A paper's printed figures beside ours, as LaTeX."""

import numpy as np
import pandas as pd

from irlib.document.cells import ABSENT
from irlib.simulation.display.latex.layout import Entry, LatexColumn, LatexTable, document
from irlib.simulation.display.latex.studies import cell_columns, setting, unbeaten
from irlib.simulation.display.tables import target, worded
from irlib.simulation.published.papers import PAPERS, Paper

_TITLES = {
    "mean": "Mean",
    "mse": "Mean squared error",
    "rmse": "Root mean squared error",
    "linex_risk": "Risk under relative LINEX loss",
    "linex_efficiency": "Efficiency under relative LINEX loss",
    "mse_efficiency": "Efficiency in mean squared error",
}
_ERRORS = ("mse", "rmse", "linex_risk")
_DIFFERS = "Differs from the exact value by more than chance and rounding allow."
_BOLD = {
    "exact": "Bold marks the lowest exact value in each row, and any that round to it.",
    "simulated": "Bold marks the lowest simulated value in each row, and any that no other beats "
    "by over two standard errors, combined as if independent.",
}


def paper_latex(name: str, frame: pd.DataFrame, ours: str = "exact") -> str:
    """A table for each quantity and measure of a `reproduce` frame: printed, and ours beside it.

    A study with no exact values shows the simulated ones.
    """
    ours = ours if frame[ours].notna().any() else "simulated"
    keys = [key for key in ("quantity", "statistic") if key in frame]
    groups = frame.groupby(keys, sort=False)
    return document(_table(PAPERS[name], rows, ours) for _, rows in groups)


def _table(paper: Paper, rows: pd.DataFrame, ours: str) -> LatexTable:
    across = ["estimator", *(["loss_shape"] if "loss_shape" in paper.columns else [])]
    known = [key for key in rows if key in (*paper.rows, *paper.columns)]
    down = [key for key in known if key not in (*across, "statistic")]
    down.sort(key=lambda key: key != "loss_shape")
    heads = [
        ", ".join([worded(name).replace("-", " "), *(f"a = {a:g}" for a in shape if pd.notna(a))])
        for name, *shape in rows[across].itertuples(index=False)
    ]
    wide = rows.assign(head=heads).pivot(index=down, columns="head").sort_index()
    heads, first = list(dict.fromkeys(heads)), next(rows.itertuples())
    values, errors = (wide[key][heads].to_numpy(float, na_value=np.nan) for key in (ours, "mcse"))
    ranked = first.statistic in _ERRORS and len(heads) > 1
    best = ranked & unbeaten(values.round(paper.decimals), errors * (ours == "simulated"))

    def text(value: float) -> str:
        return ABSENT if pd.isna(value) else f"{value:.{paper.decimals}f}"

    columns = []
    for i, head in enumerate(heads):
        pairs = zip(wide["published"][head], wide["verdict"][head], strict=True)
        theirs = [Entry(text(v), note=_DIFFERS * (verdict == "differs")) for v, verdict in pairs]
        beside = list(map(Entry, map(text, values[:, i]), best[:, i]))
        columns += [LatexColumn("printed", theirs, head), LatexColumn(ours, beside, head)]
    numbers = rows["table"].unique().tolist()
    source = f"Tables {numbers[0]} to {numbers[-1]}" if numbers[1:] else f"Table {numbers[0]}"
    quantity = "R(t₀)" if "t0" in down else target(paper.locate(first)[-2])
    caption = (
        f"{_TITLES[str(first.statistic)]} of each estimator of {quantity}, as printed in {source} "
        f"of {paper.citation}, beside the {ours} value. {setting(paper.studies[numbers[0]])}"
    )
    stubs = cell_columns(wide.index.to_frame(index=False))
    return LatexTable(caption, stubs, columns, _BOLD[ours] if ranked else "")
