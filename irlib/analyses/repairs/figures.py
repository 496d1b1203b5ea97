"""The mean cumulative function, and each system's repairs on a time line."""

import numpy as np

from irlib.analyses.repairs.analysis import RepairsAnalysis
from irlib.document import style
from irlib.document.style import Figure, Part
from irlib.inference.repairs.power_law import mean_repairs
from irlib.inference.repairs.result import FEWEST
from irlib.model.repairs import RepairLog
from irlib.text import as_level, in_units, unit

MOST_SYSTEMS = 50
"""On the time line, where each needs a line of text."""
_MOST_MARKS, _PLACES = 3000, 150
"""Beyond so many marks, each line has only so many places for one."""
_NAME_LENGTH = 16


def cumulative(analysis: RepairsAnalysis) -> Figure:
    repairs, log, curve = analysis.repairs, analysis.log, analysis.curve
    first = float(log.start.min())
    ages = np.append(first, curve.ages).repeat(2)[1:]
    mean, low, high = (np.append(0, y).repeat(2)[:-1] for y in (curve.mean, curve.low, curve.high))
    traces = [
        style.band(ages, low, high, f"{as_level(repairs.level)} band", style.DATA),
        style.line(ages, mean, "The data, with no model", style.DATA),
    ]
    if log.repairs >= FEWEST and (law := repairs.power_law.law) is not None:
        grid = style.spaced(first, ages[-1], log=False)
        fitted = mean_repairs(law, grid)
        name = "Power law (rejected)" if repairs.misfits else "Power law"
        traces.append(style.line(grid, fitted - fitted[0], name, style.MLE, "dash"))
    traces.append(style.dots([analysis.t0], [analysis.mcf.mean], "At t₀", style.BAYES, size=10))
    return style.figure(
        traces,
        title="How many repairs by each age?",
        x=_ages(log),
        y=style.axis("Mean repairs to a system", (0, 1.05 * min(high.max(), 2 * mean.max()))),
        height=380,
    )


def by_repairs(log: RepairLog) -> np.ndarray:
    """The systems, from the most repaired to the least, and then from the oldest."""
    return np.lexsort((-log.end, -log.each))


def time_line(log: RepairLog) -> Figure:
    """Of many systems it shows some, evenly spread from the most repaired to the least."""
    places = np.linspace(0, log.systems - 1, min(log.systems, MOST_SYSTEMS)).round().astype(int)
    shown, lines = by_repairs(log)[places], np.arange(len(places), dtype=float)
    line_of = np.full(log.systems, -1)
    line_of[shown] = lines
    kept = line_of[log.system] >= 0
    marks = np.column_stack([log.age[kept], line_of[log.system[kept]]])
    if len(marks) > _MOST_MARKS:
        cells = np.column_stack([(marks[:, 0] / log.end.max() * _PLACES).round(), marks[:, 1]])
        marks = marks[np.unique(cells, axis=0, return_index=True)[1]]
    watches = style.segments(log.start[shown], log.end[shown]), style.segments(lines, lines)
    traces = [style.line(*watches, "Watched", style.DATA, width=1.5, hoverinfo="x+name")]
    if len(marks):
        x, y = marks.T
        traces.append(style.dots(x, y, "Repair", style.ALERT, "diamond", hoverinfo="x+name"))
    names = {"tickvals": lines.tolist(), "ticktext": [_name(log.names[i]) for i in shown]}
    return style.figure(
        traces,
        title="When was each system repaired?",
        x=_ages(log),
        y=style.axis("System", (len(lines) - 0.3, -0.7)) | names | {"showgrid": False},
        height=170 + 15 * len(lines),
    )


def _name(name: str) -> str:
    """Long names tend to differ at their ends, so the middle is left out."""
    half = _NAME_LENGTH // 2
    return style.plain(name if len(name) <= _NAME_LENGTH else f"{name[: half - 1]}…{name[-half:]}")


def _ages(log: RepairLog) -> Part:
    return style.axis(in_units("Age", unit(log.label)), (log.start.min(), 1.02 * log.end.max()))
