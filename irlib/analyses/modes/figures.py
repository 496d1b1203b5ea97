"""Each mode beside the whole unit: its reliability, failure rate, incidence and gain."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np

from irlib.analyses.groups.figures import COLOURS
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.life.figures import median_curve
from irlib.analyses.modes.result import Mode, modes_of, ranked
from irlib.analyses.shared.curves import mission, staircase, time_grid
from irlib.document import style
from irlib.document.style import Figure
from irlib.errors import NoEstimateError
from irlib.inference import curves
from irlib.inference.estimates import Attempts
from irlib.inference.nonparametric.incidence import incidence_curve
from irlib.text import as_level, unit

_WHOLE = "Whole unit"
_COLOURS = COLOURS[2:]  # the first two are those of the data and the whole unit
_MOST_STEPS = 400


def _looks(analysis: Analysis) -> Iterator[tuple[Mode, str, str]]:
    return zip(modes_of(analysis), cycle(_COLOURS), cycle(style.DASHES[1:]), strict=False)


def _end(analysis: Analysis) -> float:
    return analysis.age + analysis.t0


def reliability(analysis: Analysis) -> Figure:
    fit, level = analysis.selection.used, analysis.level
    (t, time_axis), traces = time_grid(fit.data, _end(analysis)), []
    if (band := Attempts()(curves.reliability_band, fit, t, level)) is not None:
        traces.append(style.band(t, band[0], band[2], f"{as_level(level)} band", style.BAYES))
        traces.append(style.line(t, band[1], _WHOLE, style.BAYES))
    for mode, *look in _looks(analysis):
        if (curve := median_curve(mode.fit, t)) is not None:
            traces.append(style.line(t, curve, f"{mode.name} alone", *look, width=2))
    traces += [staircase(fit.data, t[0]), mission(_end(analysis))]
    y = style.shares("Still working, R(t)")
    return style.figure(traces, title="How many outlast each mode?", x=time_axis, y=y, height=370)


def hazard(analysis: Analysis) -> Figure:
    """Each curve is a posterior median."""
    fit = analysis.selection.used
    t, time_axis = time_grid(fit.data, _end(analysis))
    whole = curves.hazard_band(fit, t, analysis.level)[1]
    traces = [style.line(t, whole, _WHOLE, style.BAYES)] + [
        style.line(t, curves.hazard_band(mode.fit, t, analysis.level)[1], mode.name, *look, width=2)
        for mode, *look in _looks(analysis)
    ]
    top = 1.05 * float(whole.max())
    y = style.axis(f"Failure rate (1/{unit(fit.data.label) or 'time'})", (0, top))
    return style.figure(traces, title="Which mode strikes when?", x=time_axis, y=y, height=370)


def incidence(analysis: Analysis) -> Figure:
    """The laws' share of units that fail by each mode, against Aalen and Johansen's steps."""
    whole = modes_of(analysis)[0].whole
    t, time_axis = time_grid(whole.data, _end(analysis))
    early = np.geomspace(t[0] / 1e4, t[0], 20, endpoint=False)  # or the first step is too long
    fitted = Attempts()(whole.incidence, np.append(early, t)) or {}
    traces = []
    for mode, colour, dash in _looks(analysis):
        times, shares = incidence_curve(whole.data, mode.fit.data)
        kept = np.unique(np.linspace(0, len(times) - 1, _MOST_STEPS).round().astype(int))
        x, y = np.append(t[0], np.repeat(times[kept], 2)), np.repeat(np.append(0, shares[kept]), 2)
        name = "" if fitted else mode.name
        traces.append(style.line(np.maximum(x, t[0]), y[:-1], name, colour, width=1.2))
        if fitted:
            traces.append(style.line(t, fitted[mode.name][len(early) :], mode.name, colour, dash))
    top = min(1.02, 1.1 * max(trace["y"].max() for trace in traces))
    y_axis = style.shares("Failed by that mode", (0, top)) | {"tickformat": ".3~%"}
    traces.append(mission(_end(analysis)))
    return style.figure(traces, title="How many fail by each mode?", x=time_axis, y=y_axis)


def gains(analysis: Analysis) -> Figure:
    colours = {mode.name: colour for mode, colour, _ in _looks(analysis)}
    modes, traces, top = ranked(analysis)[::-1], [], 0.0
    for row, mode in enumerate(modes):
        if not (mode.gain and mode.gain.interval):
            raise NoEstimateError("The gains need a posterior for every mode.")
        ends, colour = 100 * np.array(mode.gain.interval), colours[mode.name]
        traces.append(style.line(ends, [row, row], "", colour, width=4, hoverinfo="x"))
        middle = [100 * (mode.gain.value or 0)]
        traces.append(style.dots(middle, [row], "", colour, size=12, hoverinfo="x"))
        top = max(top, ends[1])
    x = style.axis(f"Gain in {analysis.reliability.label}, in percentage points", (0, 1.05 * top))
    y = style.axis("", (-0.6, len(modes) - 0.4)) | {"tickvals": list(range(len(modes)))}
    y["ticktext"] = [style.plain(mode.name, 16) for mode in modes]
    height = max(340, 120 + 26 * len(modes))
    return style.figure(traces, title="What would designing it out gain?", x=x, y=y, height=height)
