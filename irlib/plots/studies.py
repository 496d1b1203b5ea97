"""Monte Carlo results: points with bars of two standard errors, and exact values as lines."""

from collections.abc import Collection, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from irlib.errors import NoEstimateError
from irlib.model.losses import Asymmetric
from irlib.numerics.arrays import Array
from irlib.plots import style
from irlib.plots.style import Figure, Part
from irlib.simulation.designs.design import Cell
from irlib.simulation.engine import Results
from irlib.simulation.estimator import Estimator
from irlib.simulation.summary.measures import MEASURES
from irlib.text import number, plural

Axis: TypeAlias = Literal["size", "parameter"]
Look: TypeAlias = tuple[str, str, str]
_LIFE_TITLES = {"size": "Sample size n", "parameter": "True θ"}
_STRESS_TITLES = {"size": "Sample sizes", "parameter": "True shapes"}
_MOST_TICKS = 9


def places(cell: Cell) -> tuple[str, str]:
    """A cell's true parameters and its sample sizes, as text."""
    texts = [number(value, 6).replace(",", "") for value in cell.values()]
    return ", ".join(texts[: len(texts) // 2]), ", ".join(texts[len(texts) // 2 :])


def against(
    results: Results,
    measure: str,
    along: Axis,
    *,
    at: str,
    quantity: str,
    highlight: Collection[str] | None = None,
) -> Figure:
    """A measure along one axis of the design, at one place on the other.

    The measure "relative" is the MSE over the reference's, the inverse of the efficiency. If some
    estimators are named to `highlight`, the rest are faint lines behind them.
    """
    study, relative = results.study, measure == "relative"
    wanted = results.table["measure"] == ("efficiency" if relative else measure)
    rows = _placed(results, results.table[wanted], quantity)
    rows = rows[rows["parameter" if along == "size" else "size"] == at]
    numeric = len(results.axes) == 2
    column = ("n" if along == "size" else "theta") if numeric else along
    rows = rows.sort_values(column, kind="stable") if numeric else rows
    _require_values(rows)
    traces: list[Part] = []
    behind: list[Part] = []
    drawn, numbers = [], np.array(_numbers(rows))
    names, positions = rows["estimator"].to_numpy(), rows[column].to_numpy()
    for estimator, look in zip(study.estimators, _looks(study.estimators), strict=True):
        own = names == estimator.name
        value, error, exact = numbers[:, own]
        if relative:
            value, exact = (np.divide(1, v, where=v > 0, out=v * np.nan) for v in (value, exact))
            error = error * value**2
        if highlight is None or estimator.name in highlight:
            traces += _series(positions[own], value, error, exact, estimator.name, look)
            drawn += [value, exact, value + 2 * error, np.maximum(value - 2 * error, value / 2)]
        else:
            behind.append(_faint(positions[own], value, estimator.name))
            drawn.append(value)
    if behind:
        behind[0] |= {"name": plural(len(behind), "other"), "showlegend": True, "legendrank": 2000}
    traces = behind + traces
    x = style.axis(_STRESS_TITLES[along]) | {"type": "category"}
    if numeric:
        x = style.axis(_LIFE_TITLES[along], style.around(rows[column]), log=True)
        ticks = rows[column].unique()[:: 1 + rows[column].nunique() // _MOST_TICKS]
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
    title = "Where does a prior help?" if relative else f"{quantity}: {MEASURES[measure]}"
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
    traces, groups = [], dict.fromkeys(e.priors for e in estimators)
    for i, priors in enumerate(groups):
        own = np.flatnonzero([e.priors == priors for e in estimators])
        x = shapes[own]
        if not priors:  # the MLE has no shape, and runs across them all
            own, x = np.repeat(own, 2), np.array([np.nanmin(shapes), np.nanmax(shapes)])
        name = " / ".join(prior.label for prior in priors) or "MLE"
        look = (_colour(estimators[own[0]]), "solid", style.SYMBOLS[i % len(style.SYMBOLS)])
        traces += _series(x, value[own], error[own], exact[own], name, look)
    y = style.axis("MSE", style.around([value, exact], 1.25), log=True)
    x_axis, title = style.axis(f"{family} loss, shape a"), "Which shape does best?"
    return style.figure(traces, title=title, x=x_axis, y=y, **_legend_space(traces))


def winners(results: Results, quantity: str) -> Figure:
    """Each cell, marked with the number of its winner, or of all that tie."""
    rows, estimators = _placed(results, results.winners, quantity), results.study.estimators
    numbers = {e.name: str(i) for i, e in enumerate(estimators, 1)}
    placed = [e for e in estimators if any(e.name in tied for tied in rows["winners"])]
    groups = [((e.name,), f"{numbers[e.name]}: {e.name}", _colour(e)) for e in placed]
    traces = []
    for winner, name, colour in [*groups, (None, "Tie (=) or no estimate (–)", style.DATA)]:
        own = rows[[tied == winner if winner else len(tied) != 1 for tied in rows["winners"]]]
        text = [
            "=".join(sorted(map(numbers.__getitem__, tied), key=int)) or "–"
            for tied in own["winners"]
        ]
        x, y = (own[axis].tolist() or [None] for axis in ("parameter", "size"))
        short = [label if len(label) <= 5 else f"{label.count('=') + 1} tie" for label in text]
        labels: Part = {
            "mode": "markers+text",
            "text": short,
            "hovertext": text,
            "hoverinfo": "text",
        }
        labels["textfont"] = {"color": "black", "size": 14}
        traces.append(
            style.dots(x, y, name, style.faint(colour, 0.85), "square", size=44, **labels)
        )
    axes, titles = {}, _LIFE_TITLES if len(results.axes) == 2 else _STRESS_TITLES
    for key, along in (("x", "parameter"), ("y", "size")):
        order = rows.sort_values(results.axes)[along].unique().tolist()
        axes[key] = style.axis(titles[along], (-0.5, len(order) - 0.5))
        axes[key] |= {"type": "category", "categoryarray": order, "showgrid": False}
    height = _legend_space(traces)["height"] + 50 * rows["size"].nunique() - 170
    return style.figure(
        traces, title="Who has the lowest risk?", x=axes["x"], y=axes["y"], height=height
    )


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


def _placed(results: Results, table: pd.DataFrame, quantity: str) -> pd.DataFrame:
    """One quantity's rows, with each cell's size and parameter as text."""
    rows = table[table["quantity"] == quantity]
    cells, index = np.unique(rows[results.axes].to_numpy(), axis=0, return_inverse=True)
    texts = np.array([places(dict(zip(results.axes, cell, strict=True))) for cell in cells])[
        index.ravel()
    ]
    return rows.assign(parameter=texts[:, 0], size=texts[:, 1])


def _require_values(rows: pd.DataFrame) -> None:
    if rows["value"].isna().all():
        reasons = " ".join(rows["note"].unique()[:2]) or "These cells have not been run."
        raise NoEstimateError(f"There is nothing to draw here. {reasons}")


def _numbers(rows: pd.DataFrame) -> list[Array]:
    found = (rows[name].to_numpy(float, na_value=np.nan) for name in ("value", "mcse", "exact"))
    return [np.where(np.isfinite(values), values, np.nan) for values in found]


def _series(x: Any, value: Array, error: Array, exact: Array, name: str, look: Look) -> list[Part]:
    colour, dash, symbol = look
    bars = {"array": 2 * error, "color": colour, "thickness": 1.2, "width": 3}
    known = np.isfinite(exact).any()
    stroke = {"width": 2 if known else 0.6, "hoverinfo": "y" if known else "skip"}
    return [
        style.line(
            x, exact if known else value, "", colour, dash, legendgroup=style.plain(name), **stroke
        ),
        style.dots(x, value, name, colour, symbol, error_y=bars, legendgroup=style.plain(name)),
    ]


def _faint(x: Any, value: Array, name: str) -> Part:
    colour = style.faint(style.DATA, 0.35)
    hover = {"text": style.plain(name), "hoverinfo": "y+text", "legendgroup": "others"}
    dots = {"mode": "lines+markers", "marker": {"color": colour, "size": 3}}
    return style.line(x, value, "", colour, width=1, **hover) | dots


def _colour(estimator: Estimator) -> str:
    return style.colour_of(estimator.priors[0] if estimator.priors else None)


def _looks(estimators: Sequence[Estimator]) -> list[Look]:
    """Estimators that share a colour differ in dash, and neighbours differ in symbol."""
    colours = [_colour(estimator) for estimator in estimators]
    return [
        (
            colour,
            style.DASHES[colours[:i].count(colour) % len(style.DASHES)],
            style.SYMBOLS[i % len(style.SYMBOLS)],
        )
        for i, colour in enumerate(colours)
    ]


def _level(y: float) -> Part:
    stroke = {"color": style.DATA, "dash": "dot", "width": 1}
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y, "line": stroke}


def _legend_space(traces: list[Part]) -> Part:
    """Room for the legend, which Plotly scrolls once it needs half of the figure."""
    lines = sum(1 + trace["name"].count("<br>") for trace in traces if trace["name"])
    legend = min(20 * lines + 12, 400)
    return {"height": max(310 + legend, 2 * legend)}
