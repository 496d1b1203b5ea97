"""The colours, axes and traces that every figure shares.

The colours start from Okabe and Ito's, for colour-blind readers, and suit light and dark pages.
Dashes and symbols repeat what they say.
"""

import html
import textwrap
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

from irlib.model.priors import Double, LifeBetween, MedianBetween, Prior, ShapeBetween
from irlib.numerics.arrays import Array, Real
from irlib.text import number

Figure: TypeAlias = Any
"""Plotly's, which is imported only when one is drawn."""
Part: TypeAlias = dict[str, Any]

MLE, DATA, ALERT = "#E08600", "#868C96", "#E0483E"
BAYES = "#2B83D6"
CLASSICAL, OTHER_LAW = "#C8552B", "#8A6BE2"
"""For estimators with no prior, besides the inverse Rayleigh MLE."""
_PRIORS = (BAYES, "#17A2B0", "#009E73", "#9A9F1C", "#CC79A7", "#96705B")
_DOUBLES = ("#8A6BE2", "#C24FC9", "#56B4E9")
_ALIKE = (LifeBetween, ShapeBetween)
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x", "star")


def colour_of(prior: Prior | None) -> str:
    """An estimator has its prior's colour on every page; with no prior it is the MLE."""
    if prior is None:
        return MLE
    if isinstance(prior, Double):
        return _DOUBLES[_place(prior) % len(_DOUBLES)]
    return _PRIORS[_place(prior) % len(_PRIORS)]


def _place(prior: Prior) -> int:
    if isinstance(prior, Double):
        first, second = sorted(map(_place, (prior.first, prior.second)))
        return first + 2 * second
    # Priors that bound a life are one kind, and share a colour.
    kinds = [name for name, member in Prior.family().items() if member not in _ALIKE]
    return kinds.index(MedianBetween.name if isinstance(prior, _ALIKE) else prior.name)


def faint(colour: str, opacity: float = 0.18) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def pale(colour: str, strength: float) -> str:
    """The colour mixed with white, so that black text can be read on it on any page."""
    return "#" + bytes(round(255 - strength * (255 - c)) for c in bytes.fromhex(colour[1:])).hex()


def plain(text: str, width: int = 46) -> str:
    """Text that Plotly will not take for a link or a tag, in lines that fit a phone."""
    lines = textwrap.wrap(text, width, max_lines=3, placeholder="…")
    return "<br>".join(html.escape(line, quote=False) for line in lines)


def figure(
    traces: Iterable[Part],
    *,
    title: str,
    x: Part,
    y: Part,
    height: int = 340,
    large: bool = False,
    **layout: Any,
) -> Figure:
    """A `large` figure suits a projector."""
    import plotly.graph_objects as go

    traces = list(traces)
    left, foot = 73 if y.get("showticklabels", True) else 38, _foot(traces)
    top = {"x": 0, "xref": "container", "xanchor": "left", "y": 1, "yanchor": "top"}
    bottom = {"orientation": "h", "x": 0, "xref": "container", "y": 0, "yref": "container"}
    defaults: Part = {
        "title": {"text": plain(title, 80), "pad": {"t": 8}, **top},
        "legend": {**bottom, "yanchor": "bottom", "traceorder": "normal", "tracegroupgap": 0},
        # Room enough from the start spares Plotly from drawing twice, and aligns neighbours.
        "margin": {"l": left, "r": 26, "t": 36, "b": foot},
        "dragmode": False,  # or a finger cannot scroll past the chart
        "showlegend": True,
        # Each trace has its own colours. A full template would be copied and sent with each figure.
        "template": {"layout": {"colorway": [BAYES]}},
    }
    # A downloaded SVG lacks the page's font, and a wider one would be cut at the legend's edge.
    defaults["legend"]["font"] = {"family": "Arial, sans-serif", "size": 14 if large else 11}
    y["title"]["standoff"] = 16
    if large:
        for each in (x, y):
            each["tickfont"], each["title"]["font"] = {"size": 15}, {"size": 16}
        defaults["title"]["font"] = {"size": 18}
        defaults["margin"] = {side: 1.15 * room for side, room in defaults["margin"].items()}
        # Above the curves, the legend stays on a screen that cuts off the foot of the chart.
        defaults["legend"] |= {"y": 0.91, "yanchor": "top"}
        defaults["margin"] |= {"t": 88, "b": 61, "r": 30}
    sized = {"xaxis": x, "yaxis": y, "height": height + 30 if large else height}
    # Plotly's check of every property is most of a figure's cost. The tests make it instead.
    return go.Figure(traces, defaults | sized | layout, _validate=False)


def _foot(traces: list[Part]) -> int:
    """Pixels for the axis and for a legend of one row, or two, in half of a laptop's page."""
    width = sum(45 + 5 * len(t["name"]) for t in traces if t.get("showlegend", "name" in t))
    return 83 if width < 440 else 102


def axis(title: str, span: tuple[float, float] | None = None, *, log: bool = False) -> Part:
    made: Part = {"title": {"text": plain(title), "standoff": 8}, "automargin": True}
    made |= {"zeroline": False, "exponentformat": "e", "separatethousands": True}
    if span and log:
        ticks = _round_values(*span)
        made |= {"type": "log", "range": np.log10(span).tolist()}
        return made | {"tickvals": ticks, "ticktext": [number(tick) for tick in ticks]}
    if span:
        made["range"] = list(map(float, span))
        if 1e3 < max(map(abs, span)) < 1e7:
            made["exponentformat"] = "none"
    return made


def heights(title: str, top: float) -> Part:
    """An axis for densities, whose numbers would tell the reader nothing."""
    return axis(title, (0, top)) | {"showticklabels": False, "showgrid": False}


def shares(title: str, span: tuple[float, float] = (0, 1.02)) -> Part:
    return axis(title, span) | {"tickformat": ".0%"}


def around(values: Real, margin: float = 1.15) -> tuple[float, float]:
    """A range for a log axis that holds the finite, positive values."""
    values = np.asarray(values, dtype=float)
    kept = np.clip(values[np.isfinite(values) & (values > 0)], 1e-290, 1e290)
    return (kept.min() / margin, kept.max() * margin) if kept.size else (0.1, 10)


def spaced(low: float, high: float, *, log: bool, size: int = 200) -> Array:
    return np.geomspace(low, high, size) if log else np.linspace(low, high, size)


def line(x: Real, y: Real, name: str, colour: str, dash: str = "solid", **more: Any) -> Part:
    stroke = {"color": colour, "dash": dash, "width": more.pop("width", 2.5)}
    return _trace(x, y, name, mode="lines", line=stroke, **more)


def area(x: Real, y: Real, name: str, colour: str, opacity: float = 0.18, **more: Any) -> Part:
    fill = {"fill": "tozeroy", "fillcolor": faint(colour, opacity), "hoverinfo": "skip"}
    return _trace(x, y, name, mode="none", **fill | more)


def band(x: Real, low: Real, high: Real, name: str, colour: str) -> Part:
    return area(np.append(x, x[::-1]), np.append(low, high[::-1]), name, colour, fill="toself")


def rule(x: float, top: float, name: str, colour: str, dash: str = "solid", **more: Any) -> Part:
    """A vertical line, with its place in the legend."""
    return line([x, x], [0, top], name, colour, dash, hoverinfo="x+name", **{"width": 2} | more)


def dots(x: Real, y: Real, name: str, colour: str, symbol: str = "circle", **more: Any) -> Part:
    marker = {"color": colour, "symbol": symbol, "size": more.pop("size", 7)}
    return _trace(x, y, name, marker=marker, **{"mode": "markers"} | more)


def segments(starts: Real, ends: Real) -> Array:
    """One coordinate of many separate strokes, drawn as a single line with gaps."""
    starts, ends = np.broadcast_arrays(starts, ends)
    return np.column_stack([starts, ends, np.full(len(starts), np.nan)]).ravel()


def _trace(x: Real, y: Real, name: str, **style: Any) -> Part:
    points = {"x": np.asarray(x), "y": np.asarray(y)}
    return {"type": "scatter", **points, "name": plain(name), "showlegend": bool(name), **style}


def _round_values(low: float, high: float) -> list[float]:
    """At most seven round values, evenly spread on a log axis."""
    if high < 3 * low:
        steps = 10 ** np.floor(np.log10((high - low) / 6)) * np.array([1, 2, 5, 10])
        step = steps[steps >= (high - low) / 6][0]
        return (step * np.arange(np.ceil(low / step), high / step + 1e-9)).tolist()
    decades = range(int(np.floor(np.log10(low))), int(np.log10(high)) + 1)
    for leading in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        ticks = [t for d in decades for m in leading if low <= (t := m * 10.0**d) <= high]
        if len(ticks) <= 7:
            break
    return ticks[:: 1 + (len(ticks) - 1) // 7]
