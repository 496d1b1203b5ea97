"""R(t) for one fit and for its rivals, the probability plot, and fuzzy sets."""

import re
from contextlib import suppress
from itertools import cycle

import numpy as np

from irlib.analyses.check.result import Check
from irlib.analyses.life.analysis import MODEL_FREE, Analysis
from irlib.document import style
from irlib.document.style import Figure, Part
from irlib.errors import NoEstimateError
from irlib.inference import curves
from irlib.inference.estimates import Attempts
from irlib.inference.nonparametric.model_free import empirical
from irlib.inference.registry import MODELS
from irlib.inference.sets import distinct
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import Reliability
from irlib.numerics.arrays import Array, quietly
from irlib.text import as_level, number, sentence_case, unit

_COLOURS = (style.MLE, "#9467BD", "#D6519A", "#3D9FB5", "#3FA55B", "#96705B")
_DASHES = ("dash", "solid", "dot", "dashdot", "longdash")
MODEL_LOOKS = dict(zip(MODELS, zip(cycle(_COLOURS), cycle(_DASHES)), strict=False))
MOST_SETS = 40
_FRACTIONS = np.array([1e-6, 1e-4, 0.001, 0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999, 0.99999])


def reliability(analysis: Analysis) -> Figure:
    """R(t) in its band under the model that gives the answer, over the data's own curve."""
    standing, level, attempt = analysis.standing, analysis.level, Attempts()
    fit, end = standing.fit, analysis.age + analysis.t0
    t, time_axis = time_grid(fit.data, end)
    r, colour, traces = Reliability(t), style.BAYES, []
    if not standing.rejected or analysis.answer.source == fit.model:
        if (band := attempt(curves.reliability_band, fit, t, level)) is not None:
            traces.append(style.band(t, band[0], band[2], f"{as_level(level)} band", colour))
            traces.append(style.line(t, band[1], fit.spec.short_title, colour))
        elif bounds := attempt(fit.confidence_interval, r, level=level):
            traces.append(style.band(t, *bounds, f"{as_level(level)} confidence", style.MLE))
        with suppress(NoEstimateError):
            traces.append(style.line(t, fit.mle(r), "MLE", style.MLE, "dash", width=2))
    if analysis.rejected and (standing is not analysis or not traces):
        name = f"{analysis.fit.spec.short_title} (rejected)"
        traces.append(style.line(t, analysis.fit.mle(r), name, style.ALERT, "dot", width=2))
    traces += [staircase(fit.data, t[0]), mission(end)]
    answer = analysis.answer
    if answer.source == MODEL_FREE and answer.interval and not analysis.age:
        name = f"{as_level(level)} interval"
        traces.append(style.line([end, end], answer.interval, name, style.BAYES, width=6))
    y = style.shares("Still working, R(t)")
    return style.figure(traces, title="How many last how long?", x=time_axis, y=y, height=370)


def hazard(analysis: Analysis) -> Figure:
    """The failure rate among the units still working, under the model that gives the answer."""
    fit, level, attempt = analysis.standing.fit, analysis.level, Attempts()
    t, time_axis = time_grid(fit.data, analysis.age + analysis.t0)
    colour, traces, drawn = style.BAYES, [], []
    if (band := attempt(curves.hazard_band, fit, t, level)) is not None:
        traces.append(style.band(t, band[0], band[2], f"{as_level(level)} band", colour))
        traces.append(style.line(t, band[1], fit.spec.short_title, colour))
        drawn = [band[1], np.fmin(band[2], 2 * band[1].max())]
    if law := attempt(lambda: fit.law):
        drawn.append(law.hazard(t))
        traces.append(style.line(t, drawn[-1], "MLE", style.MLE, "dash", width=2))
    if not traces:
        raise NoEstimateError(attempt.reasons[0])
    y = style.axis(
        f"Failure rate (1/{unit(fit.data.label) or 'time'})", (0, 1.05 * float(np.max(drawn)))
    )
    title = "Does the risk of failing rise with age?"
    return style.figure(traces, title=title, x=time_axis, y=y)


def rivals(check: Check, t0: float) -> Figure:
    """Each model's R(t) over the data's own curve."""
    t, time_axis = time_grid(check.data, t0)
    traces = [staircase(check.data, t[0]), mission(t0)] + [
        style.line(t, c.law.reliability(t), c.model.short_title, *MODEL_LOOKS[c.name], width=2)
        for c in check.candidates
        if c.law
    ]
    y = style.shares("Still working, R(t)")
    return style.figure(traces, title="The models over the data", x=time_axis, y=y, height=380)


@quietly()
def probability_plot(data: Lifetimes, law: Law, model: str, level: float = 0.95) -> Figure:
    """The fractions failed, on axes where `law` is a straight line, in a pointwise band."""
    steps = empirical(data)
    low, middle, high = (np.clip(law.log_quantile(p), -600, 600) for p in steps.positions(level))
    span = style.around([*steps.times, *np.exp(middle), *data.span], 1.3)
    y_span = (middle.min() - 0.25, middle.max() + 0.25) if middle.size else tuple(np.log(span))
    look, failed = (
        MODEL_LOOKS[model],
        [f"{number(100 * p, 3)}% failed" for p in steps.positions()[1]],
    )
    edges = np.exp(np.append(low, high[::-1])), np.append(middle, middle[::-1])
    traces = [
        style.area(*edges, f"{as_level(level)} band", look[0], fill="toself"),
        style.line(span, np.log(span), MODELS[model].short_title, *look, hoverinfo="skip"),
        style.dots(steps.times, middle, "Data", style.DATA, text=failed, hoverinfo="x+text"),
    ]
    ticks: dict[float, str] = {}
    for p, y in zip(_FRACTIONS, law.log_quantile(_FRACTIONS), strict=True):
        if y > max(ticks, default=-np.inf) + (y_span[1] - y_span[0]) / 14:
            ticks[y] = f"{number(100 * p, 6)}%"
    y = style.axis("Failed", y_span) | {"tickvals": list(ticks), "ticktext": list(ticks.values())}
    x = style.axis(time_title(data), span, log=True)
    return style.figure(traces, title="Do the points follow the line?", x=x, y=y, height=380)


def memberships(data: Lifetimes) -> Figure:
    """The commonest fuzzy sets in a sample."""
    masks = (data.masks[kind] for kind in ("fuzzy", "interval", "left", "right"))
    kinds = [distinct(data.corners[:, rows], data.counts[rows]) for rows in masks]
    corners, counts = (np.concatenate(parts, axis=-1) for parts in zip(*kinds, strict=True))
    shown = np.sort(np.argsort(-counts, kind="stable")[:MOST_SETS])
    corners, counts = corners[:, shown], counts[shown]
    end = 1.25 * corners[corners < np.inf].max()
    traces = []
    for i, row in enumerate(corners.T[np.argsort(corners[0] + corners[1])]):
        label = f"({', '.join(map(number, row))})"
        x, y = np.minimum(row, 2 * end), [float(row[1] == 0), 1, 1, 0]
        fill = {"fill": "tozeroy", "fillcolor": style.faint(style.DATA, 0.12)}
        traces.append(
            style.line(
                x, y, "", style.DATA, style.DASHES[i % 2], hovertext=label, hoverinfo="text", **fill
            )
        )
    most = (
        f"The {MOST_SETS} commonest sets" if len(shown) == MOST_SETS else "What each report means"
    )
    x_axis, y_axis = style.axis(time_title(data), (0, end)), style.axis("Membership", (0, 1.05))
    return style.figure(traces, title=most, x=x_axis, y=y_axis)


def time_title(data: Lifetimes) -> str:
    """The header as typed, since case matters in a unit. Only plain words are tidied."""
    plain = re.fullmatch(r"[a-z]{4,}([ _][a-z]{2,})*", data.label)
    return sentence_case(data.label.replace("_", " ")) if plain else data.label


def time_grid(data: Lifetimes, t0: float) -> tuple[Array, Part]:
    """Times that cover the data and t₀, in logs if most would crowd at the left."""
    first, last = min(data.span[0], t0), max(data.span[1], t0)
    log = last > 8 * min(data.typical_time, t0)
    span = (first / 1.5, last * 1.5) if log else (0, last * 1.1)
    t = style.spaced(span[0] or last / 100, span[1], log=log, size=80)
    return t, style.axis(time_title(data), span, log=log)


def mission(t0: float) -> Part:
    return style.rule(t0, 1.02, "", style.DATA, "dot", width=1)


def staircase(data: Lifetimes, start: float) -> Part:
    """Where a step's place is known only to an interval, the line slopes across it."""
    steps = empirical(data)
    levels = np.append(1, steps.reliability)
    x = [
        start,
        *np.maximum(np.column_stack([steps.starts, steps.times]).ravel(), start),
        data.span[1],
    ]
    name = steps.method if steps.method == "Observed" else f"Data ({steps.method})"
    if first := data.entry.min():
        x[0], name = max(first, start), f"{name}, from the age {number(first)}"
    return style.line(x, np.repeat(levels, 2), name, style.DATA, width=1.5)
