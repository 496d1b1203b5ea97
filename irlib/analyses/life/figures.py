"""One sample's reliability, failure rate, posterior and fuzzy sets."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from irlib.analyses.life.analysis import Analysis
from irlib.analyses.shared import conditions, densities
from irlib.analyses.shared.curves import (
    MODEL_LOOKS,
    look_aside,
    mission,
    time_grid,
    time_title,
)
from irlib.document import style
from irlib.document.style import Figure
from irlib.errors import NoEstimateError
from irlib.inference import curves
from irlib.inference.base import JEFFREYS
from irlib.inference.estimates import Attempts
from irlib.inference.fit import Fit
from irlib.inference.fits.law import LawFit
from irlib.inference.nonparametric.bounds import USUAL_SHAPES, weibayes_bound
from irlib.inference.sets import distinct
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import Life, Reliability, Shape
from irlib.numerics.arrays import Array
from irlib.text import as_level, in_units, number, unit

MOST_SETS = 40


def reliability(analysis: Analysis) -> Figure:
    """R(t) in its band under the model that gives the answer, over the data's own curve."""
    selection, level, attempt = analysis.selection, analysis.level, Attempts()
    fit, end = selection.used, analysis.age + analysis.t0
    answer = attempt(analysis.answer_on, analysis.reliability)
    is_free = answer is not None and answer.source != fit.model
    t, time_axis = time_grid(fit.sample, end)
    r, colour, traces = Reliability(t), style.BAYES, []
    if is_free and analysis.too_few:
        for shape, dash in zip(USUAL_SHAPES[::2], style.DASHES, strict=False):
            low = weibayes_bound(fit.data, shape, level).reliability(t)
            traces.append(
                style.line(t, low, f"Bound, shape {number(shape)}", colour, dash, width=2)
            )
    elif not is_free:
        if (band := attempt(curves.reliability_band, fit, t, level)) is not None:
            traces.append(style.band(t, band[0], band[2], f"{as_level(level)} band", colour))
            traces.append(style.line(t, band[1], fit.short_title, colour))
        elif bounds := attempt(fit.confidence_interval, r, level=level):
            traces.append(style.band(t, *bounds, f"{as_level(level)} confidence", style.MLE))
        with suppress(NoEstimateError):
            traces.append(style.line(t, fit.mle(r), "MLE", style.MLE, "dash", width=2))
    for other, dash in zip(analysis.aside if answer else (), ("dot", "dashdot"), strict=False):
        if (curve := median_curve(other, t)) is not None:
            traces.append(style.line(t, curve, *look_aside(other), dash, width=2))
    traces += [*conditions.data_curve(fit, t[0]), mission(end)]
    if answer and answer.is_model_free and answer.interval and not analysis.age:
        name = f"{as_level(level)} interval"
        traces.append(style.line([end, end], answer.interval, name, style.BAYES, width=6))
    y = style.shares("Still working, R(t)")
    return style.figure(traces, title="How many last how long?", x=time_axis, y=y, height=370)


def each_law(analysis: Analysis) -> Figure:
    """Where the laws of the average part."""
    fit, end = analysis.selection.used, analysis.age + analysis.t0
    t, time_axis = time_grid(fit.sample, end)
    traces = [*conditions.data_curve(fit, t[0]), mission(end)] + [
        style.line(t, curve, law.short_title, *MODEL_LOOKS[name], width=2)
        for name, law in fit.laws.items()
        if (curve := median_curve(law, t)) is not None
    ]
    y = style.shares("Still working, R(t)")
    return style.figure(traces, title="Where do the laws part?", x=time_axis, y=y)


def median_curve(fit: Fit, times: Array) -> Array | None:
    """R(t) as its posterior median, or else at the maximum likelihood."""
    attempt = Attempts()
    band = attempt(curves.reliability_band, fit, times, 0.5)
    return attempt(fit.mle, Reliability(times)) if band is None else band[1]


def hazard(analysis: Analysis) -> Figure:
    """The failure rate among the units still working, under the model that gives the answer."""
    fit, level, attempt = analysis.selection.used, analysis.level, Attempts()
    t, time_axis = time_grid(fit.sample, analysis.age + analysis.t0)
    colour, traces, drawn = style.BAYES, [], []
    if (band := attempt(curves.hazard_band, fit, t, level)) is not None:
        traces.append(style.band(t, band[0], band[2], f"{as_level(level)} band", colour))
        traces.append(style.line(t, band[1], fit.short_title, colour))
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


def posterior(analysis: Analysis, truth: float | None = None) -> Figure:
    """The posterior of the focus. A stated prior comes with the likelihood, so that all three show.

    If the prior says nothing definite of that quantity, the chart is of the one that it describes.
    """
    quantity = analysis.focus or analysis.reliability
    fit = analysis.fit if quantity in analysis.fit.parameters else analysis.selection.used
    estimate, prior = analysis.estimate(fit, quantity), fit.prior_marginal(quantity)
    if prior is None and (described := fit.described()) and quantity.bounded:
        quantity, truth, prior = described[0], None, fit.prior_marginal(described[0])
        estimate = fit.estimate_briefly(quantity, analysis.loss, analysis.level)
    flat = replace(fit, prior=JEFFREYS, shape_prior=JEFFREYS)
    named = analysis.fit  # which keeps its curve when it gives way
    rival = None if named is fit else Attempts()(named.marginal, quantity)
    return densities.posterior(
        fit.marginal(quantity),
        estimate,
        analysis.level,
        prior=prior,
        likelihood=Attempts()(flat.marginal, quantity) if fit.described() else None,
        units=unit(fit.data.label) if quantity.is_time else "",
        bounded=quantity.bounded,
        truth=truth,
        rival=(rival, *look_aside(named)) if rival else None,
        title=f"{fit.short_title}, which is rejected" if fit.verdict == "rejected" else "",
    )


def life_and_shape(fit: Fit, life: Life) -> Figure:
    """The joint posterior of a life and the shape, as contours."""
    assert isinstance(fit, LawFit)
    levels, colour = (0.95, 0.8, 0.5), style.BAYES
    outlines = curves.regions(fit, life, levels)
    fill = {"fill": "toself", "fillcolor": style.faint(colour, 0.16), "hoverinfo": "skip"}
    traces = [
        style.line(*outline, f"{as_level(level)} region", colour, dash, width=1.5, **fill)
        for outline, level, dash in zip(outlines, levels, ("dot", "dash", "solid"), strict=True)
    ]
    with suppress(NoEstimateError):
        traces.append(style.dots([fit.mle(life)], [fit.mle(Shape())], "MLE", style.MLE, size=10))
    x = style.axis(
        in_units(life.label, unit(fit.data.label)), style.around(outlines[0][0]), log=True
    )
    y = style.axis(fit.label(Shape()), style.around(outlines[0][1]), log=True)
    title = f"{fit.short_title}: the life and the shape together"
    return style.figure(traces, title=title, x=x, y=y)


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
