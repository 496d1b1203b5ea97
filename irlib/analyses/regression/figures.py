"""Life against a stress, a probability plot for each of its levels, and the effects."""

from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np

from irlib.analyses.check.figures import probability_plot
from irlib.analyses.regression.effects import Effect
from irlib.analyses.shared.curves import time_title
from irlib.document import style
from irlib.document.style import Figure, Part
from irlib.errors import NoEstimateError
from irlib.inference.estimates import Attempts
from irlib.inference.fit import SQUARED, Fit
from irlib.inference.nonparametric.model_free import empirical
from irlib.inference.regression.verdicts import moved
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import LifeQuantile
from irlib.model.terms import TEMPERATURES, Arrhenius, Factor, Term
from irlib.numerics.arrays import Array, Real, quietly
from irlib.text import as_level, number, plural

_MOST_ROWS, _MOST_LEVELS, _STOPS = 500, 8, 7
_COLOURS = ("#17A2B0", "#009E73", "#9A9F1C", "#E08600", "#E0483E", "#CC79A7", "#8A6BE2", "#96705B")
_FRACTIONS = np.array([1e-4, 0.001, 0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999])


def adjusted(fit: Fit, term: Term) -> Lifetimes:
    """The data as if every other term's column were at the fit's condition."""
    if len(fit.terms) == 1:
        return fit.data
    family = fit.leading.assessment.candidate.family
    return moved(fit.data, fit.terms, family, fit.design.x(fit.condition), but=term.column)


@quietly()
def life_against(fit: Fit, term: Term, fraction: float, level: float) -> Figure:
    """The data and some quantiles, on axes that make them straight, with a band on one."""
    data, use = adjusted(fit, term), dict(fit.condition)[term.column]
    axis = _Levels(fit, term) if isinstance(term, Factor) else _Stress(fit, term)
    fits, x = [fit.at({term.column: value}) for value in axis.stops], axis.place(axis.stops)
    value, low, high = np.array([_bounded(each, fraction, level) for each in fits]).T
    others = {
        p: np.array([_life(each, p) for each in fits]) for p in (0.1, 0.5, 0.9) if p != fraction
    }
    answer = _bounded(fit, fraction, level)
    span = style.around([*data.span, *value, *low, *high, *np.ravel(list(others.values()))], 1.4)
    low, high, band = low.clip(*span), high.clip(*span), f"{as_level(level)} interval"
    if isinstance(term, Factor):
        bars = style.segments(x, x), style.segments(low, high)
        traces = [style.line(*bars, band, style.faint(style.BAYES, 0.3), width=14)]
    else:
        traces = [style.band(x, low, high, band, style.BAYES)]
    for (p, y), dash in zip({fraction: value, **others}.items(), style.DASHES, strict=False):
        stroke: Part = {"width": 2.5 if p == fraction else 1.3, "hoverinfo": "y+name"}
        ends = (style.segments(x - 0.3, x + 0.3), style.segments(y, y))
        across, up = ends if isinstance(term, Factor) else (x, y)
        traces.append(style.line(across, up, f"{as_level(p)} failed", style.BAYES, dash, **stroke))
    traces += _rows(data, axis.place(_values(data, term)))
    star = {"size": 14, "hoverinfo": "y+name"}
    traces.append(style.dots(axis.place([use]), answer[:1], "In use", style.MLE, "star", **star))
    unit = f" ({TEMPERATURES[term.unit]})" if isinstance(term, Arrhenius) else ""
    ticks = {"tickvals": axis.place(axis.ticks).tolist(), "ticktext": axis.labels}
    return style.figure(
        traces,
        title="How life changes, out to the use condition",
        x=style.axis(term.column + unit, axis.span) | ticks,
        y=style.axis(time_title(data), span, log=True),
        height=420,
    )


class _Stress:
    """An axis on which a term is a straight line, marked in the column's own values."""

    def __init__(self, fit: Fit, term: Term) -> None:
        use = float(dict(fit.condition)[term.column])
        self.term, values = term, np.unique(np.append(fit.design.values[term.column], use))
        ends = self.place(values[[0, -1]])
        self.span = ends[0] - 0.05 * np.ptp(ends), ends[1] + 0.05 * np.ptp(ends)
        even: Array = np.interp(np.linspace(ends[0], ends[1], _STOPS), self.place(values), values)
        self.stops: list[float] = np.unique(np.append(even, use)).tolist()
        rounded = even.round(1 - int(np.floor(np.log10(np.ptp(values)))))
        within = rounded[(rounded >= values[0]) & (rounded <= values[-1])]
        self.ticks = [use]
        for value in values if len(values) <= _MOST_LEVELS else within:
            if abs(self.place(self.ticks) - self.place(value)).min() > np.ptp(ends) / 12:
                self.ticks.append(float(value))
        self.labels = [number(tick, 6) for tick in self.ticks]

    def place(self, values: Sequence[float] | Real) -> Array:
        return self.term.x(np.asarray(values)) * (-1 if isinstance(self.term, Arrhenius) else 1)


class _Levels:
    def __init__(self, fit: Fit, term: Term) -> None:
        self.stops = self.ticks = list(fit.design.levels[term.column])
        self.labels = [style.plain(level, 14) for level in self.ticks]
        self.span = -0.5, len(self.ticks) - 0.5

    def place(self, values: Sequence[object] | Array) -> Array:
        places = {level: i for i, level in enumerate(self.ticks)}
        return np.array([places[str(value)] for value in values], dtype=float)


def _values(data: Lifetimes, term: Term) -> Array:
    return data.columns.text(term.column) if isinstance(term, Factor) else data.columns[term.column]


def _life(fit: Fit, fraction: float) -> float:
    life, attempt = LifeQuantile(fraction), Attempts()
    return float(attempt(fit.bayes, life) or attempt(fit.mle, life) or np.nan)


def _bounded(fit: Fit, fraction: float, level: float) -> tuple[float, float, float]:
    """A life and its interval. The likelihood is searched only if there is no posterior."""
    life = LifeQuantile(fraction)
    ends = Attempts()(fit.credible_interval, life, level=level)
    low, high = ends or fit.estimate_briefly(life, SQUARED, level).bounds or (np.nan, np.nan)
    return _life(fit, fraction), float(low), float(high)


def _rows(data: Lifetimes, x: Array) -> Iterator[Part]:
    exact, running = data.a == data.d, data.d == np.inf
    early = (data.a == 0) & ~running
    for name, chosen, times, symbol in (
        ("Failed", exact, data.a, "circle"),
        ("Still running", running, data.a, "triangle-up-open"),
        ("Failed before", early, data.d, "triangle-down"),
        ("Failed between", ~(exact | running | early), data.a, ""),
    ):
        rows = np.flatnonzero(chosen)
        rows = rows[:: 1 + len(rows) // _MOST_ROWS]
        if rows.size and symbol:
            hover = {"text": [plural(n, "unit") for n in data.counts[rows]]}
            yield style.dots(
                x[rows],
                times[rows],
                name,
                style.DATA,
                symbol,
                hoverinfo="y+text+name",
                size=8,
                **hover,
            )
        elif rows.size:
            bars = style.segments(x[rows], x[rows]), style.segments(times[rows], data.d[rows])
            ends = {"mode": "lines+markers", "marker": {"symbol": "line-ew-open", "size": 10}}
            yield style.line(*bars, name, style.DATA, hoverinfo="y+name") | ends


@quietly()
def by_level(fit: Fit, term: Term, level: float) -> Figure:
    """Each level's fractions failed, on axes that make the leading law's lines parallel."""
    law, data, use = fit.leading, adjusted(fit, term), dict(fit.condition)[term.column]
    if (paper := law.assessment.candidate.law) is None:
        raise NoEstimateError(law.assessment.candidate.reason)
    values = _values(data, term)
    if len(levels := np.unique(values).tolist()) > _MOST_LEVELS:
        return probability_plot(fit.sample, law.law, law.model, level)
    steps = {v: empirical(part) for v in levels if (part := data.select(values == v)).failures}
    shares = {v: each.positions()[1] for v, each in steps.items()}
    seen = np.concatenate([[0.1, 0.9], *shares.values()])
    reach = np.array([seen.min() / 1.5, 1 - (1 - seen.max()) / 2])
    y_span, traces, times = tuple(paper.log_quantile(reach)), [], [*data.span]
    colours = cycle(_COLOURS[:: max(len(_COLOURS) // len(levels), 1)])
    looks = dict(zip(levels, zip(colours, style.SYMBOLS, strict=False), strict=False))
    for value in dict.fromkeys([*levels, use]):
        name = term.describe(value) if isinstance(term, Arrhenius) else _named(value)
        colour, symbol = looks.get(value, (style.BAYES, ""))
        name += ", in use" * (value == use)
        if own := Attempts()(getattr, law.at({term.column: value}), "law"):
            ends, dash = np.exp(own.log_quantile(reach)), "solid" if value in steps else "dash"
            listed = "" if value in steps else name
            traces.append(
                style.line(ends, y_span, listed, colour, dash, width=1.5, hoverinfo="skip")
            )
            times += [*np.exp(own.log_quantile(np.array([reach[0], 0.5])))] * (value == use)
        if value in steps:
            hover = {"text": [f"{number(100 * p, 3)}% failed" for p in shares[value]]}
            y = paper.log_quantile(shares[value])
            traces.append(
                style.dots(
                    steps[value].times, y, name, colour, symbol, hoverinfo="x+text+name", **hover
                )
            )
    ticks: dict[float, str] = {}
    for p, y in zip(_FRACTIONS, paper.log_quantile(_FRACTIONS), strict=True):
        if y > max(ticks, default=-np.inf) + (y_span[1] - y_span[0]) / 14:
            ticks[y] = as_level(p)
    return style.figure(
        traces,
        title=f"Does each level follow its {law.assessment.candidate.model.title} line?",
        x=style.axis(time_title(data), style.around(times, 1.4), log=True),
        y=style.axis("Failed", y_span) | {"tickvals": list(ticks), "ticktext": [*ticks.values()]},
        height=420,
    )


def _named(value: float | str) -> str:
    return value if isinstance(value, str) else number(value, 6)


def forest(effects: Sequence[Effect], level: float) -> Figure:
    """Each effect with its interval. One that crosses the line at 1 may be no effect at all."""
    values = np.array([np.nan if e.value is None else e.value for e in effects])
    ends = np.array([e.interval or (np.nan, np.nan) for e in effects]).T
    span, y = style.around([1, *values, *ends.ravel()], 1.3), -np.arange(len(effects))
    bars = style.segments(*ends.clip(*span)), style.segments(y, y)
    traces = [
        style.line([1, 1], [0.6, y[-1] - 0.6], "No effect", style.DATA, "dot", width=1.5),
        style.line(*bars, f"{as_level(level)} interval", style.BAYES, hoverinfo="x"),
        style.dots(values, y, "", style.BAYES, size=10, hoverinfo="x"),
    ]
    names = {"tickvals": y.tolist(), "ticktext": [style.plain(e.label, 20) for e in effects]}
    return style.figure(
        traces,
        title="What each change does to life",
        x=style.axis("Times the life", span, log=True),
        y=style.axis("", (y[-1] - 0.6, 0.6)) | names,
        height=150 + 50 * len(effects),
    )
