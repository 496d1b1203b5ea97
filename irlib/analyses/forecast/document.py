"""The outline of Forecast and `irlib forecast`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from irlib.analyses.forecast import figures, fleet, periods
from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.forecast.spares import Spares
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.life.figures import reliability
from irlib.analyses.shared import blocks, conditions, exports, limited, pooling, words
from irlib.analyses.shared.origin import Origin
from irlib.document import Block, Chart, Document, Notes, Section, Table
from irlib.document.cells import ABSENT
from irlib.inference.estimates import Attempts
from irlib.inference.fit import Fit
from irlib.inference.forecast import Forecast
from irlib.text import as_level, count, percent, plural, quoted

_CHANCES = (0.5, 0.8, 0.9, 0.95, 0.99)
_FIGURES = ("running", "expected", "interval", "chance_of_any", "plug_in")
_FORMULAS = (
    ("A unit of age t fails within w with the chance:", r"p_t = 1 - R(t + w)/R(t)"),
    (
        "The count K is a sum of binomials, averaged over the posterior of the parameters φ:",
        r"P(K \le k) = \int P\Big(\sum_t \mathrm{Bin}(n_t, p_t) \le k \,\Big|\, \phi\Big)"
        r"\, \pi(\phi \mid \text{data})\, d\phi",
    ),
    (
        "Spares can fail too. With L what remains of a unit's life, and T₁, T₂… new lives, its "
        "place uses N spares:",
        r"P(N > k) = P(L + T_1 + \dots + T_k \le w)",
    ),
)


def document(analysis: ForecastAnalysis, origin: Origin) -> Document:
    data, selection = analysis.fit.data, analysis.selection
    conditions.validate_reach(selection.used)
    charts = [
        Chart("fan", partial(figures.fan, analysis)),
        Chart("count", partial(figures.distribution, analysis)),
    ]
    table = Table("forecast", partial(_spares, analysis), partial(_in_full, analysis, origin))
    laws = [Table("laws", partial(_each_law, analysis))]
    lives = Analysis(analysis.fit, selection.used.sample.typical_time, level=analysis.level)
    curve: list[Block] = [Chart("reliability", partial(reliability, lives))]
    if analysis.fit.terms:
        curve.insert(0, f"Lives {words.condition(analysis.fit)}.")
    settings = exports.columns(selection.used, origin, within=analysis.within, level=analysis.level)
    by_period = analysis.by_period
    outline = Document(
        name="forecast",
        title="Forecast of failures",
        context=origin.caption(data),
        headline=_headline(analysis),
        detail=_detail(analysis),
        answer=analysis.answer,
        source=blocks.source(selection, words.source(selection)),
        beside=_beside(analysis),
        messages=[*origin.messages, *analysis.cautions],
        sections=[
            Section("charts", "", lambda: charts),
            Section("spares", "Spares", partial(_spares_section, analysis, table), "tab", True),
            *([periods.section(by_period, settings)] if by_period else []),
            *(
                [Section("laws", "Each law", lambda: laws, "tab", True)]
                if selection.used.is_average and not selection.used.modes
                else []
            ),
            *conditions.sections(selection.used, analysis.level),
            *limited.sections(selection.used, analysis.level),
            Section("lives", "What it rests on", lambda: curve, "never"),
        ],
        formulas=_FORMULAS,
        reading=exports.reading(data, with_terms=bool(analysis.fit.terms)),
        table=periods.table(by_period, settings) if by_period else table,
        record=partial(_record, analysis),
        script=partial(_script, analysis, origin),
    )
    return pooling.declared(outline, selection.used, origin)


def _headline(analysis: ForecastAnalysis) -> str:
    f, new, rough = analysis.forecast, analysis.forecast.fleet.new, analysis.answer.rough
    units = plural(f.running, "new unit" if new else "running unit")
    if 0 < new < f.running:
        units = f"{f.running:,} units ({f.running - new:,} running, {new:,} new)"
    horizon = f"will fail {words.in_the_next(f.within, analysis.fit.data.label)}"
    if terms := analysis.fit.terms:
        own = f"at its own {words.listed([quoted(term.column) for term in terms])}"
        at = words.condition(analysis.fit)
        mixed = f", the new {at} and each other {own}" if new else f", each {own}"
        horizon += f" {at}" if new == f.running else mixed
    if f.expected < 0.5:
        return f"{'Perhaps' if rough else 'Probably'} none of {units} {horizon}"
    return f"{'Perhaps' if rough else 'About'} {count(f.expected)} of {units} {horizon}"


def _detail(analysis: ForecastAnalysis) -> str:
    f, stock = analysis.forecast, analysis.spares.needed(analysis.chance)
    enough = f"Keep {plural(stock, 'spare')}" if stock else "No spare is needed"
    why = ", since spares fail too" if stock > max(f.interval[1], f.spares(analysis.chance)) else ""
    return (
        f"{as_level(f.level)} prediction interval: {words.counts(f.interval)}. The chance of any "
        f"failure is {percent(f.chance_of_any)}. {enough} for a {as_level(analysis.chance)} chance "
        f"of not running out{why}."
    )


def _beside(analysis: ForecastAnalysis) -> str:
    own = analysis.own
    if own is None or own is analysis.forecast:
        return ""
    return words.would_say(analysis.fit, f"{count(own.expected)} ({words.counts(own.interval)})")


def _each_law(analysis: ForecastAnalysis) -> pd.DataFrame:
    fit, rows = analysis.selection.used, []
    for name, weight in fit.weights.items():
        own = Attempts()(analysis.under, fit.laws[name]) if weight else None
        figures = (count(own.expected), words.counts(own.interval)) if own else (ABSENT, ABSENT)
        rows.append((fit.laws[name].short_title, percent(weight), *figures))
    interval = f"{as_level(analysis.level)} prediction interval"
    return pd.DataFrame(rows, columns=["Law", "Weight", "Expected failures", interval])


def _spares_section(analysis: ForecastAnalysis, table: Table) -> Iterator[Block]:
    f, data = analysis.forecast, analysis.fit.data
    spares = analysis.spares
    notes = [
        "The spares needed allow for each failed unit being replaced at once by a new one, which "
        f"can fail too. Then the expected failures are {count(spares.expected)}, with the "
        f"{as_level(f.level)} prediction interval {words.counts(spares.interval)}.",
        "The headline counts only first failures: every unit runs for the whole horizon unless it "
        "fails, and none is replaced.",
    ]
    if data.units - data.failures > data.kinds["right"]:
        notes.append("A running unit whose age is vague counts as the middle of that range.")
    if f.plug_in is not None and f.plug_in_count:
        notes.append(
            f"The usual plug-in forecast is {count(f.plug_in)}, with the interval "
            f"{words.counts(f.plug_in_count.interval(f.level))}. It takes the maximum likelihood "
            "estimate for the truth, and so leaves out its uncertainty."
        )
    yield from (words.settings(analysis.selection.used), table, Notes(notes))


def _spares(analysis: ForecastAnalysis) -> pd.DataFrame:
    chances = sorted({*_CHANCES, analysis.chance})
    rows = [
        (as_level(p), f"{analysis.spares.needed(p):,}", f"{analysis.forecast.spares(p):,}")
        for p in chances
    ]
    columns = ["Chance of not running out", "Spares needed", "If spares never failed"]
    return pd.DataFrame(rows, columns=columns)


def _in_full(analysis: ForecastAnalysis, origin: Origin) -> pd.DataFrame:
    """A row for each chance of not running out, with the forecast and what it is of."""
    f, spares, used = analysis.forecast, analysis.spares, analysis.selection.used
    chances = list(dict.fromkeys([analysis.chance, *_CHANCES]))
    return pd.DataFrame({"chance": chances}).assign(
        replaced_spares=[spares.needed(p) for p in chances],
        spares=[f.spares(p) for p in chances],
        within=f.within,
        running=f.running,
        new_units=analysis.new_units,
        fleet=analysis.fleet,
        expected=f.expected,
        interval_low=f.interval[0],
        interval_high=f.interval[1],
        chance_of_any=f.chance_of_any,
        plug_in=f.plug_in,
        replaced_expected=spares.expected,
        replaced_low=spares.interval[0],
        replaced_high=spares.interval[1],
        verdict=used.verdict,
        **exports.columns(used, origin, level=f.level),
    )


def _record(analysis: ForecastAnalysis) -> dict[str, Any]:
    f, fit = analysis.forecast, analysis.fit
    return {
        "model": fit.model,
        "within": f.within,
        "level": f.level,
        "data": exports.counts(fit.data),
        "fleet": {
            "choice": analysis.fleet,
            **fleet.counts(fit.data, analysis.fleet),
            "new_units": analysis.new_units,
        },
        **exports.verdict(fit.assessment),
        **{key: getattr(analysis.own, key, None) for key in _FIGURES},
        **_further(analysis, fit, analysis.own),
        "weights": exports.weights(fit),
        **conditions.record(fit, f.level),
        "limited": fit.limited,
        "answer": {
            "spares": f.spares(analysis.chance),
            **{key: getattr(f, key) for key in _FIGURES},
            **_further(analysis, analysis.selection.used, f),
        },
    }


def _further(analysis: ForecastAnalysis, fit: Fit, f: Forecast | None) -> dict[str, Any]:
    """The figures with failed units replaced, and those by period."""
    if f is None:
        return {"replaced": None, "periods": []}
    spares, by_period = analysis.spares, analysis.by_period
    if f is not analysis.forecast:
        spares = Spares.of(fit, f, (analysis.fleet, analysis.new_units))
        by_period = by_period and replace(by_period, forecast=f)
    rows = by_period.records() if by_period else []
    return {"replaced": spares.record(analysis.chance), "periods": rows}


def _script(analysis: ForecastAnalysis, origin: Origin) -> list[str]:
    new = f", new_units={analysis.new_units}" if analysis.new_units else ""
    new += "" if analysis.fleet == "in-service" else f", fleet={analysis.fleet!r}"
    return [
        *exports.IMPORTS,
        f"data = {origin.code}",
        f"fit = irlib.fit(data{exports.fit_arguments(analysis.selection.used)})",
        f"forecast = fit.forecast(within={analysis.within!r}, level={analysis.level!r}{new})",
        f"print(forecast.chance_of_any, forecast.replaced.spares({analysis.chance!r}))",
        *([analysis.by_period.code()] if analysis.by_period else []),
        "print(forecast.expected, forecast.interval)",
    ]
