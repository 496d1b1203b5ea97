"""Monte Carlo results: points with bars of two standard errors, and exact values as lines."""

from collections.abc import Collection, Mapping, Sequence
from itertools import cycle
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from irlib.document import style
from irlib.document.style import Figure, Part
from irlib.errors import NoEstimateError
from irlib.inference.registry import MODELS, RAYLEIGH
from irlib.model.losses import Asymmetric
from irlib.numerics.arrays import Array
from irlib.simulation.designs.design import Cell
from irlib.simulation.engine import Results
from irlib.simulation.estimator import Estimator
from irlib.simulation.summary.measures import MEASURES
from irlib.text import number, plural

Axis: TypeAlias = Literal["parameter", "shape", "size"]
Look: TypeAlias = tuple[str, str, str]
_LIFE_TITLES: dict[Axis, str] = {
    "size": "Sample size n",
    "parameter": "True θ",
    "shape": "True shape",
}
_STRESS_TITLES: dict[Axis, str] = {"size": "Sample sizes", "parameter": "True shapes"}
_MOST_TICKS = 9


def places(cell: Cell) -> dict[Axis, str]:
    """A cell's true parameters, any true shape of a life test, and its sample sizes, as text."""
    found: dict[Axis, list[str]] = {}
    for column, value in cell.items():
        found.setdefault(_axis(column), []).append(number(value, 6).replace(",", ""))
    return {axis: ", ".join(texts) for axis, texts in found.items()}


def titles(results: Results) -> dict[Axis, str]:
    return _LIFE_TITLES if "theta" in results.axes else _STRESS_TITLES


def place_label(results: Results, axis: Axis, place: str) -> str:
    """Such as `n = 10`."""
    life = {"parameter": "θ = ", "shape": "shape ", "size": "n = "}
    return (life[axis] if "theta" in results.axes or axis == "size" else "shapes ") + place


def _axis(column: str) -> Axis:
    return "shape" if column == "shape" else "size" if column[0] == "n" else "parameter"


def against(
    results: Results,
    measure: str,
    along: Axis,
    *,
    at: Mapping[Axis, str],
    quantity: str,
    highlight: Collection[str] | None = None,
) -> Figure:
    """A measure along one axis of the design, at one place on each of the others.

    The measure "relative" is the MSE over the reference's, the inverse of the efficiency. If some
    estimators are named to `highlight`, the rest are faint lines behind them.
    """
    study, relative = results.study, measure == "relative"
    fixed = {axis: place for axis, place in at.items() if axis != along}
    rows, labels = _placed(results, quantity, "efficiency" if relative else measure, along, fixed)
    numeric = "theta" in results.axes
    column = next(c for c in results.axes if _axis(c) == along)
    _require_values(rows)
    traces: list[Part] = []
    behind: list[Part] = []
    drawn, numbers = [], np.array(_numbers(rows))
    names = rows["estimator"].to_numpy()
    positions = rows[column].to_numpy() if numeric else np.array(labels, dtype=object)
    present = [e for e in study.estimators if np.isfinite(numbers[::2, names == e.name]).any()]
    looks = _looks([e for e in present if highlight is None or e.name in highlight])
    for estimator in present:
        own = names == estimator.name
        value, error, exact = numbers[:, own]
        if relative:
            value, exact = (np.divide(1, v, where=v > 0, out=v * np.nan) for v in (value, exact))
            error = error * value**2
        if look := looks.get(estimator.name):
            traces += _series(positions[own], value, error, exact, estimator.name, look)
            drawn += [value, exact, value + 2 * error, np.maximum(value - 2 * error, value / 2)]
        else:
            behind.append(_faint(positions[own], value, estimator.name))
            drawn.append(value)
    if behind:
        behind[0] |= {"name": plural(len(behind), "other"), "showlegend": True, "legendrank": 2000}
    traces = behind + traces
    x = style.axis(titles(results)[along]) | {"type": "category"}
    if numeric:
        x = style.axis(titles(results)[along], style.around(positions), log=True)
        ticks = np.unique(positions)
        ticks = ticks[:: 1 + len(ticks) // _MOST_TICKS]
        x |= {"tickvals": ticks, "ticktext": [number(tick) for tick in ticks]}
    name = f"MSE ÷ that of {study.reference}" if relative else MEASURES[measure]
    y = style.axis(name)
    if measure in ("mse", "rmse", "risk", "width", "relative"):
        y = style.axis(
            name, style.around(np.concatenate(drawn), 1.03 if relative else 1.15), log=True
        )
    elif measure == "coverage":
        y["tickformat"] = ".1%"
    target = {"coverage": study.level, "bias": 0, "relative": 1}.get(measure)
    title = f"{quantity}: {'relative MSE' if relative else MEASURES[measure]}"
    title += " at " + ", ".join(place_label(results, *pair) for pair in fixed.items())
    shapes = [] if target is None else [_level(target)]
    return style.figure(traces, title=title, x=x, y=y, **_legend_space(traces), shapes=shapes)


def against_shape(results: Results) -> Figure:
    """The MSE against the loss's shape, from a `shape_sweep`."""
    rows = results.table[results.table["measure"] == "mse"]
    _require_values(rows)
    value, error, exact = _numbers(rows)
    estimators = results.study.estimators
    shapes = np.array([e.loss.a if isinstance(e.loss, Asymmetric) else np.nan for e in estimators])
    family = next(e.loss.title for e in estimators if isinstance(e.loss, Asymmetric))
    traces, groups = [], dict.fromkeys((e.priors, e.model) for e in estimators)
    for i, (priors, model) in enumerate(groups):
        own = np.flatnonzero([(e.priors, e.model) == (priors, model) for e in estimators])
        x = shapes[own]
        if not priors:  # the MLE has no shape, and runs across them all
            own, x = np.repeat(own, 2), np.array([np.nanmin(shapes), np.nanmax(shapes)])
        name = " / ".join(prior.label for prior in priors) or "MLE"
        name += "" if MODELS[model] is RAYLEIGH else f" · {MODELS[model].short_title}"
        dash, symbol = style.DASHES[i % len(style.DASHES)], style.SYMBOLS[i % len(style.SYMBOLS)]
        look = (colour(estimators[own[0]]), dash, symbol)
        traces += _series(x, value[own], error[own], exact[own], name, look)
    y = style.axis("MSE", style.around([value, exact], 1.25), log=True)
    x_axis, title = style.axis(f"{family} loss, shape a"), "Which shape does best?"
    return style.figure(traces, title=title, x=x_axis, y=y, **_legend_space(traces))


def printed(frame: pd.DataFrame) -> Figure:
    """A paper's figures against ours: exact where we have them, otherwise simulated."""
    ours = frame["exact"].fillna(frame["simulated"]).to_numpy(float, na_value=np.nan)
    theirs = frame["published"].to_numpy()
    span = style.around([ours[theirs > 0], theirs[theirs > 0]], 1.5)
    traces = [
        style.line(span, span, "Equal", style.DATA, "dot", width=1),
        *_by_verdict(frame, ours, theirs),
    ]
    source = "Exact" if frame["exact"].notna().any() else "Simulated with our sets"
    x, y = (style.axis(title, span, log=True) for title in (source, "Printed"))
    return style.figure(traces, title="Printed against ours", x=x, y=y)


def _by_verdict(frame: pd.DataFrame, x: Array, y: Array) -> list[Part]:
    keys = frame.drop(columns=["published", "exact", "simulated", "mcse", "verdict"])
    labels = np.array(
        [
            "<br>".join(f"{k} {v}" for k, v in row.items() if pd.notna(v))
            for row in keys.to_dict("records")
        ]
    )
    looks = {
        "agrees": (style.faint("#3FA55B", 0.6), "circle"),
        "differs": (style.ALERT, "x"),
        "not comparable": (style.DATA, "diamond"),
    }
    return [
        style.dots(x[rows], y[rows], verdict.capitalize(), *look, text=labels[rows])
        for verdict, look in looks.items()
        if (rows := (frame["verdict"] == verdict).to_numpy()).any()
    ]


def _placed(
    results: Results, quantity: str, measure: str, along: Axis, at: Mapping[Axis, str]
) -> tuple[pd.DataFrame, list[str]]:
    """A measure's rows at these places, in ascending order, and each one's place along an axis."""
    table, axes = results.table, results.axes
    rows = np.flatnonzero((table["quantity"] == quantity) & (table["measure"] == measure))
    values = np.column_stack([table[axis].to_numpy(float)[rows] for axis in axes])
    cells, index = np.unique(values, axis=0, return_inverse=True)
    texts = [places(dict(zip(axes, cell, strict=True))) for cell in cells]
    index = index.ravel()
    kept = [i for i in index.argsort(kind="stable") if at.items() <= texts[index[i]].items()]
    return table.iloc[rows[kept]], [texts[i][along] for i in index[kept]]


def _require_values(rows: pd.DataFrame) -> None:
    if rows["value"].isna().all():
        reasons = " ".join(rows["note"].unique()[:2]) or "These cells have not been run."
        raise NoEstimateError(f"There is nothing to draw here. {reasons}")


def _numbers(rows: pd.DataFrame) -> list[Array]:
    found = (rows[name].to_numpy(float, na_value=np.nan) for name in ("value", "mcse", "exact"))
    return [np.where(np.isfinite(values), values, np.nan) for values in found]


def _series(x: Any, value: Array, error: Array, exact: Array, name: str, look: Look) -> list[Part]:
    ink, dash, symbol = look
    bars = {"array": 2 * error, "color": ink, "thickness": 1.2, "width": 3}
    known, group = np.isfinite(exact).any(), style.plain(name)
    stroke = {"width": 2 if known else 0.8, "hoverinfo": "y" if known else "skip"}
    return [
        style.line(x, exact if known else value, "", ink, dash, legendgroup=group, **stroke),
        style.dots(x, value, name, ink, symbol, size=9, error_y=bars, legendgroup=group),
    ]


def _faint(x: Any, value: Array, name: str) -> Part:
    grey = style.faint(style.DATA, 0.35)
    hover = {"text": style.plain(name), "hoverinfo": "y+text", "legendgroup": "others"}
    dots = {"mode": "lines+markers", "marker": {"color": grey, "size": 3}}
    return style.line(x, value, "", grey, width=1, **hover) | dots


def colour(estimator: Estimator) -> str:
    if estimator.priors:
        return style.colour_of(estimator.priors[0])
    if estimator.spec is not RAYLEIGH:
        return style.OTHER_LAW
    return style.MLE if estimator.method == "exact" else style.CLASSICAL


def _looks(estimators: Sequence[Estimator]) -> dict[str, Look]:
    """Each has a dash and a symbol of its own while they last, so that none needs its colour."""
    looks = zip(estimators, cycle(style.DASHES), cycle(style.SYMBOLS))
    return {e.name: (colour(e), dash, symbol) for e, dash, symbol in looks}


def _level(y: float) -> Part:
    stroke = {"color": style.DATA, "dash": "dot", "width": 1}
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y, "line": stroke}


def _legend_space(traces: list[Part]) -> Part:
    """Room for the legend, which Plotly scrolls once it needs half of the figure."""
    lines = sum(1 + trace["name"].count("<br>") for trace in traces if trace["name"])
    legend = min(20 * lines + 12, 400)
    return {"height": max(310 + legend, 2 * legend)}
