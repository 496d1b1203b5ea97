"""The cost of replacing at each age."""

import numpy as np

from irlib.analyses.replacement.analysis import ReplacementAnalysis
from irlib.document import style
from irlib.document.style import Figure
from irlib.text import as_level, in_units, unit


def cost(analysis: ReplacementAnalysis) -> Figure:
    assert analysis.curve is not None
    found, (mean, low, high) = analysis.replacement, analysis.curve
    top = 1.6 * max(mean.min(), 1)
    start = found.ages[np.argmax(mean < top)] / 1.5  # the cost soars as the age falls to 0
    shown = found.ages >= start
    ages = found.ages[shown]
    traces = [
        style.band(ages, low[shown], high[shown], f"{as_level(found.level)} band", style.BAYES),
        style.line(ages, mean[shown], "Expected", style.BAYES),
        style.line(ages[[0, -1]], [1, 1], "Running to failure", style.DATA, "dash", width=2),
    ]
    if age := analysis.answer.value:
        least = np.interp(age, found.ages, mean)
        traces.append(style.dots([age], [least], "Best age", style.MLE, "diamond", size=11))
    title = in_units("Planned age", unit(analysis.fit.data.label))
    return style.figure(
        traces,
        title="What does each age cost?",
        x=style.axis(title, style.around(ages, 1.01), log=True),
        y=style.shares("Relative cost", (0, top)),
    )
