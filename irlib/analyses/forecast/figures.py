"""A forecast as it grows with the horizon, and the distribution of its count."""

import numpy as np

from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.shared.curves import look_aside
from irlib.document import style
from irlib.document.style import Figure, Part
from irlib.numerics.arrays import Array
from irlib.numerics.counts import Count
from irlib.text import as_level, in_units, unit

_HORIZONS = np.array([0.02, 0.08, 0.18, 0.3, 0.45, 0.62, 0.8])
"""As shares of the one that was asked for. They are closer early, where the curve bends most."""
_MOST_BARS = 40
_APART = 1.1
"""Where spares that fail raise the stock by more than this factor, their count is drawn too."""


def fan(analysis: ForecastAnalysis) -> Figure:
    last, level = analysis.forecast, analysis.level
    forecasts = [*(last.at(last.within * share) for share in _HORIZONS), last]
    times = np.array([0, *(f.within for f in forecasts)])
    traces: list[Part] = []
    top = max(last.interval[1], last.expected, 1)
    for each, opacity in {min(level, 0.5): 0.4, level: 0.18}.items():
        low, high = np.array([(0, 0), *(f.count.interval(each) for f in forecasts)]).T
        band = style.band(times, low, high, f"{as_level(each)} interval", style.BAYES)
        traces.insert(0, band | {"fillcolor": style.faint(style.BAYES, opacity)})
    traces.append(style.line(times, [0, *(f.expected for f in forecasts)], "Expected", style.BAYES))
    if (own := analysis.own) and own is not last:  # a law that was named, and gave way
        expected = [0, *(own.at(time).expected for time in times[1:])]
        traces.append(style.line(times, expected, *look_aside(analysis.fit), "dot", width=2))
        top = max(top, min(own.expected, 3 * top))
    return style.figure(
        traces,
        title="How many fail, by when?",
        x=style.axis(in_units("From now", unit(analysis.fit.data.label)), (0, last.within)),
        y=_whole(style.axis("Failures", (0, 1.05 * top)), top),
    )


def distribution(analysis: ForecastAnalysis) -> Figure:
    forecast, stock = analysis.forecast, analysis.spares.needed(analysis.chance)
    needed, parted = analysis.spares.count, stock > _APART * forecast.spares(analysis.chance) + 1
    low, high = forecast.count.interval(0.995)
    last = max(high, needed.quantile(0.99) if parted else 0, stock, low + 3)
    width = int(np.ceil((last + 1 - low) / _MOST_BARS))
    ends = np.arange(low - 1, last + width, width, dtype=float)
    middles, chances = ends[:-1] + (width + 1) / 2, _between(forecast.count, ends)
    bars = {"type": "bar", "x": middles, "y": chances, "name": "Forecast"}
    traces, top = [bars | {"marker": {"color": style.faint(style.BAYES, 0.6)}}], chances.max()
    if forecast.plug_in_count:
        narrow = _between(forecast.plug_in_count, ends)
        traces.append(style.dots(middles, narrow, "Plug-in", style.MLE, "diamond", size=6))
        top = min(max(top, narrow.max()), 2 * top)
    if parted:  # the bars alone would not explain the stock
        renewed = _between(needed, ends)
        traces.append(style.line(middles, renewed, "If replaced", style.OTHER_LAW, width=2))
        top = max(top, renewed.max())
    traces.append(style.rule(stock + 0.5, 1.08 * top, "Spares run out", style.DATA, "dash"))
    return style.figure(
        traces,
        title="How likely is each number?",
        x=_whole(
            style.axis("Failures" if width == 1 else f"Failures, {width:,} to a bar"), last - low
        ),
        y=style.shares("Chance", (0, 1.08 * top)),
        bargap=0.1,
    )


def _between(count: Count, ends: Array) -> Array:
    return np.maximum(np.diff([count.cdf(int(k)) for k in ends]), 0)


def _whole(axis: Part, span: float) -> Part:
    """No ticks between whole numbers."""
    return axis | {"dtick": 1} if span < 7 else axis
