"""Groups side by side: their curves, a probability plot, their ratios, and their shrinkage."""

from collections.abc import Iterable

import numpy as np

from irlib.analyses.groups import GroupsAnalysis
from irlib.analyses.shared.curves import mission, staircase, time_grid, time_title
from irlib.document import style
from irlib.document.style import Figure, Part
from irlib.errors import NoEstimateError
from irlib.inference.estimates import Attempts, Interval
from irlib.inference.fit import Fit
from irlib.inference.nonparametric.model_free import empirical
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import Reliability
from irlib.numerics.arrays import Array, quietly
from irlib.text import as_level, in_units, number, unit

COLOURS = ("#868C96", "#2B83D6", "#E08600", "#009E73", "#CC79A7", "#8A6BE2", "#9A9F1C", "#17A2B0")
_KNOTS = 24
_FAILED = np.array([0.001, 0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99])


def _alike(a: str, b: str) -> int:
    """How many characters two names share at their start."""
    return next(
        (i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b))
    )


def labels(names: Iterable[str], width: int = 24) -> dict[str, str]:
    """Names short enough for a chart, and all different. A cut name keeps what tells it apart."""
    whole, short = list(names), {}
    for name in whole:
        shared = max((_alike(name, n) for n in whole if n != name), default=0)
        if len(name) <= width:
            short[name] = name
        elif shared < width - 4:
            short[name] = f"{name[: width - 1]}…"
        else:
            start = min(shared - 4, len(name) - (width - 9))
            short[name] = f"{name[:8]}…{name[start:][: width - 9]}"
    if len(set(short.values())) < len(short):
        return {name: f"{i}. {short[name]}" for i, name in enumerate(whole, 1)}
    return short


def _drawn(analysis: GroupsAnalysis) -> list[tuple[str, Fit, str]]:
    """As many groups as colours can tell apart. The baseline and leader come first."""
    own = analysis.selection.used
    names = dict.fromkeys([own.baseline, analysis.leader or own.baseline, *own.fits])
    return [(name, own.fits[name], colour) for name, colour in zip(names, COLOURS, strict=False)]


def _title(text: str, analysis: GroupsAnalysis) -> str:
    count = len(analysis.comparison.fits)
    return f"{text} ({len(COLOURS)} of {count} groups)" if count > len(COLOURS) else text


def curves(analysis: GroupsAnalysis) -> Figure:
    """Each group's own fitted curve over its steps. If no law fits, only the steps."""
    end = analysis.age + analysis.t0
    t, x = time_grid(Lifetimes.joined(analysis.comparison.samples), end)
    traces = [mission(end)]
    short = labels(analysis.comparison.fits)
    for i, (group, fit, colour) in enumerate(_drawn(analysis)):
        name = short[group]
        curve = None if analysis.selection.none_fits else Attempts()(_curve, fit, t)
        steps = staircase(fit.data, t[0])
        width, label = (2, name) if curve is None else (1, "")
        traces.append(style.line(steps["x"], steps["y"], label, colour, width=width))
        if curve is not None:
            traces.append(style.line(t, curve, name, colour, style.DASHES[i // 4]))
    y = style.shares("Still working, R(t)")
    return style.figure(
        traces, title=_title("How many last how long?", analysis), x=x, y=y, height=370
    )


@quietly()
def _curve(fit: Fit, t: Array) -> Array:
    """A law at its maximum likelihood, or the average's posterior median. That is slow to find and
    nearly straight on Weibull paper, so a few points do."""
    if not fit.is_average:
        return np.asarray(fit.law.reliability(t))
    knots = np.geomspace(t[0], t[-1], _KNOTS)
    median = np.clip(fit.marginal(Reliability(knots)).quantile(0.5), 1e-300, 1 - 1e-15)
    return np.exp(-np.exp(np.interp(np.log(t), np.log(knots), np.log(-np.log(median)))))


@quietly()
def probability_plot(analysis: GroupsAnalysis) -> Figure:
    """On the paper of the baseline's law, groups with one shape lie on parallel lines."""
    fits, attempt = analysis.selection.used.leading.fits, Attempts()
    short = labels(fits)
    drawn = [(short[name], fits[name], colour) for name, _, colour in _drawn(analysis)]
    laws = [attempt(getattr, fit, "law") for _, fit, _ in drawn]
    paper = next(filter(None, laws), None)
    if paper is None:
        raise NoEstimateError(attempt.reasons[0])
    pooled = Lifetimes.joined([fit.data for _, fit, _ in drawn])
    t, traces, heights = np.geomspace(*style.around(pooled.span, 1.3), 40), [], []
    for (name, fit, colour), law, symbol in zip(drawn, laws, style.SYMBOLS, strict=False):
        steps = empirical(fit.data)
        heights.append(np.clip(paper.log_quantile(steps.positions()[1]), -600, 600))
        traces.append(
            style.dots(steps.times, heights[-1], name, colour, symbol, hoverinfo="x+name")
        )
        if law:
            line = np.log(paper.time_at(law.log_cumulative_hazard(t)))
            traces.append(
                style.line(t, np.clip(line, -600, 600), "", colour, width=1.5, hoverinfo="skip")
            )
    seen = np.concatenate(heights)
    y = style.axis("Failed", (seen.min() - 0.2, seen.max() + 0.2))
    y |= {
        "tickvals": paper.log_quantile(_FAILED),
        "ticktext": [f"{number(100 * p)}%" for p in _FAILED],
    }
    x = style.axis(time_title(pooled), (t[0], t[-1]), log=True)
    title = _title(f"{drawn[0][1].short_title} probability plot", analysis)
    return style.figure(traces, title=title, x=x, y=y, height=400)


def forest(analysis: GroupsAnalysis) -> Figure:
    """Each group's ratio with its interval, or, where no ratio will serve, its reliability."""
    baseline = analysis.comparison.baseline
    if not analysis.ratio:
        rows = {name: (e.value, e.bounds) for name, e in analysis.reliabilities.items()}
        x = style.axis(analysis.reliability.label) | {"tickformat": ".0%"}
        return _forest(rows, "How many last that long?", x, analysis.level, [])
    rows = {baseline: (1.0, (1.0, 1.0))}
    rows |= {name: (r.bayes, r.credible) for name, r in analysis.ratios.items()}
    ends = [end for _, bounds in rows.values() for end in bounds or ()]
    x = style.axis("Times the baseline's life", style.around(ends), log=True)
    equal = style.line([1, 1], [-1, len(rows)], "", style.DATA, "dot", width=1, hoverinfo="skip")
    return _forest(rows, "How many times as long?", x, analysis.level, [equal])


def shrinkage(analysis: GroupsAnalysis) -> Figure:
    """Each group's own median life, and where the prior fitted to all the groups draws it."""
    shrunk = analysis.shrunk
    rows = {name: (e.bayes, e.credible) for name, (_, e) in shrunk.items()}
    own = np.array([alone for alone, _ in shrunk.values()], dtype=float)
    alone = style.dots(own, np.arange(len(own)), "On its own", style.MLE, "circle-open", size=11)
    ends = [*own, *(end for _, bounds in rows.values() for end in bounds or ())]
    x = style.axis(in_units("Median life", unit(analysis.label)), style.around(ends), log=True)
    return _forest(rows, "Each group, with what the others teach", x, analysis.level, [alone])


def _forest(
    rows: dict[str, tuple[float | None, Interval | None]],
    title: str,
    x: Part,
    level: float,
    under: list[Part],
) -> Figure:
    places = np.arange(len(rows))
    values = np.array([value for value, _ in rows.values()], dtype=float)
    low, high = np.clip([bounds or (np.nan, np.nan) for _, bounds in rows.values()], 0, 1e290).T
    if np.isnan(low).all():
        raise NoEstimateError("No group has an interval to draw. The table says why.")
    bars = style.segments(low, high), style.segments(places, places)
    traces = [
        *under,
        style.line(*bars, f"{as_level(level)} interval", style.BAYES, hoverinfo="x"),
        style.dots(values, places, "Estimate", style.BAYES, size=11, hoverinfo="x"),
    ]
    y = style.axis("", (len(rows) - 0.4, -0.6))
    y |= {"tickvals": places, "ticktext": [style.plain(x, 24) for x in labels(rows).values()]}
    return style.figure(traces, title=title, x=x, y=y, height=max(370, 120 + 18 * len(rows)))
