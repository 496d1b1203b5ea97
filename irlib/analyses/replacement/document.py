"""The outline of Forecast's tab "When to replace", and of `irlib replacement`."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from typing import Any

import pandas as pd

from irlib.analyses.replacement import figures
from irlib.analyses.replacement.analysis import ReplacementAnalysis
from irlib.analyses.shared import blocks, conditions, exports, pooling, words
from irlib.analyses.shared.origin import Origin
from irlib.document import Block, Chart, Document, Notes, Section, Table
from irlib.document.cells import ABSENT
from irlib.inference.replacement import Replacement, Saving
from irlib.text import as_level, in_units, number, percent, unit, with_unit

FORMULAS = (
    (
        "Replacing at the age a, or at failure, costs this many planned changes in a unit of time:",
        r"C(a) = \frac{1 + (\text{ratio} - 1)\, F(a)}{\int_0^a R(t)\, dt}",
    ),
    (
        "The Bayes age has the least posterior mean cost, and saves the share:",
        r"1 - \mathrm{E}\, C(a) \,/\, \mathrm{E}\, C(\infty)",
    ),
)
_SLIGHT = 0.05
"""An expected saving above this, though unproved, is too much to call the two alike."""
_ASSUMED = (
    "Each unit is replaced by a new one at that age, or when it fails. Costs are averaged over a "
    "long run, and not discounted."
)
_FREE = (
    "There is no cost curve. Under this model some units last for ever, or nearly, so in the long "
    "run it costs next to nothing to run to failure."
)


def document(analysis: ReplacementAnalysis, origin: Origin) -> Document:
    data, selection = analysis.fit.data, analysis.selection
    conditions.validate_reach(selection.used)
    table = Table("replacement", partial(_cells, analysis), partial(_in_full, analysis, origin))
    outline = Document(
        name="replacement",
        title="When to replace",
        context=origin.caption(data),
        headline=_headline(analysis),
        detail=_detail(analysis),
        answer=analysis.answer,
        source=blocks.source(selection, words.source(selection)),
        beside=_beside(analysis),
        messages=[*origin.messages, *analysis.cautions],
        sections=[Section("cost", "", partial(_blocks, analysis, table), printed=True)],
        formulas=FORMULAS,
        reading=exports.reading(data, with_terms=bool(analysis.fit.terms)),
        table=table,
        record=partial(_record, analysis),
        script=partial(_script, analysis, origin),
    )
    return pooling.declared(outline, selection.used, origin)


def _headline(analysis: ReplacementAnalysis) -> str:
    answer, at = analysis.answer, words.condition(analysis.fit)
    if answer.value is None:
        saving = analysis.replacement.saving
        in_doubt = answer.rough or (saving and saving.expected > _SLIGHT)
        said = f"Running to failure {'may be' if in_doubt else 'is'} as good as replacing early"
    else:
        said = f"Replace at an age of {words.size(answer, partial(_age, analysis))}"
    return f"{said}, for units {at}" if at else said


def _detail(analysis: ReplacementAnalysis) -> str:
    found, saving = analysis.replacement, analysis.replacement.saving
    given = f"If a failure costs {number(found.cost_ratio, 6)} times as much as a planned change"
    if saving and found.pays:
        interval = (
            f"{as_level(found.level)} credible interval: {_span(saving)}."
            if saving.interval
            else "The saving has no interval, because the mean life may be infinite."
        )
        return (
            f"{given}, that saves {percent(saving.expected)} of the cost of running to failure. "
            f"{interval} The chance of any saving is {_chance(saving)}."
        )
    said = f"{given}, wear-out is not shown to be strong enough for a planned change to pay."
    if saving is None or found.age.bayes is None:
        return f"{said} No age is expected to cost less than running to failure."
    return (
        f"{said} The best age would be {_age(analysis, found.age.bayes)}, but the chance that it "
        f"saves anything is {_chance(saving)}, short of {as_level(found.level)}."
    )


def _beside(analysis: ReplacementAnalysis) -> str:
    own = analysis.own
    if own is None or own is analysis.replacement:
        return ""
    age = own.age.bayes if own.pays else None
    return words.would_say(analysis.fit, _age(analysis, age) if age else "to run to failure")


def _age(analysis: ReplacementAnalysis, age: float) -> str:
    return with_unit(age, analysis.fit.data.label, 3)


def _chance(saving: Saving) -> str:
    """It is a share of some thousands of draws, which cannot tell rarer chances apart."""
    if 0.001 <= saving.chance <= 0.999:
        return percent(saving.chance)
    return "over 99.9%" if saving.chance > 0.5 else "under 0.1%"


def _span(saving: Saving) -> str:
    if saving.interval is None:
        return ABSENT
    low, high = saving.interval
    return words.span(low, high) if low > 0 else f"{_gain(low)} to {_gain(high)}"


def _brief_span(saving: Saving) -> str:
    """For a narrow table, with a loss as a saving below 0."""
    if saving.interval is None or saving.interval[0] > 0:
        return _span(saving)
    return " to ".join(f"{number(round(100 * end, 1))}%" for end in saving.interval)


def _gain(share: float) -> str:
    if share < -1:
        return f"{number(1 - share, 2)} times the cost"
    return f"a {'saving' if share > 0 else 'loss'} of {percent(abs(share))}"


def _blocks(analysis: ReplacementAnalysis, table: Table) -> Iterator[Block]:
    if analysis.curve:
        yield Chart("cost", partial(figures.cost, analysis))
    yield from (words.settings(analysis.selection.used), table)
    yield Notes([_ASSUMED] if analysis.curve else [_ASSUMED, _FREE])


def _cells(analysis: ReplacementAnalysis) -> pd.DataFrame:
    found, units = analysis.replacement, unit(analysis.fit.data.label)
    ages = {"Bayes": found.age.bayes} | ({"MLE": found.age.mle} if found.law else {})
    rows = [
        (in_units(f"Best age, {name}", units), number(age) if age else ABSENT)
        for name, age in ages.items()
    ]
    if saving := found.saving:
        rows += [
            ("Expected saving at the Bayes age", percent(saving.expected)),
            (f"Its {as_level(found.level)} credible interval", _brief_span(saving)),
            ("Chance of any saving", _chance(saving)),
        ]
    return pd.DataFrame(rows, columns=["Figure", "Value"])


def _in_full(analysis: ReplacementAnalysis, origin: Origin) -> pd.DataFrame:
    """A row for each best age, and then the curve."""
    found, used = analysis.replacement, analysis.selection.used
    rows: list[dict[str, Any]] = [
        {"point": "bayes", "planned_age": found.age.bayes},
        {"point": "mle", "planned_age": found.age.mle},
    ]
    if saving := found.saving:
        low, high = saving.interval or (None, None)
        rows[0] |= {"saving": saving.expected, "saving_low": low, "saving_high": high}
        rows[0]["chance_of_saving"] = saving.chance
    curve = ("planned_age", "relative_cost", "relative_cost_low", "relative_cost_high")
    for point in zip(found.ages, *analysis.curve, strict=True) if analysis.curve else ():
        rows.append({"point": "curve", **dict(zip(curve, point, strict=True))})
    savings = ("saving", "saving_low", "saving_high", "chance_of_saving")
    return pd.DataFrame(rows, columns=["point", *curve, *savings]).assign(
        cost_ratio=found.cost_ratio,
        pays=found.pays,
        verdict=used.verdict,
        **exports.columns(used, origin, level=found.level),
    )


def _figures(found: Replacement | None) -> dict[str, Any]:
    if found is None:
        return {"age": {"mle": None, "bayes": None}, "saving": None, "pays": None}
    saving = found.saving and asdict(found.saving)
    return {"age": asdict(found.age), "saving": saving, "pays": found.pays}


def _record(analysis: ReplacementAnalysis) -> dict[str, Any]:
    found, fit = analysis.replacement, analysis.fit
    return {
        "model": fit.model,
        "cost_ratio": found.cost_ratio,
        "level": found.level,
        "data": exports.counts(fit.data),
        **exports.verdict(fit.assessment),
        **_figures(analysis.own),
        "weights": exports.weights(fit),
        **conditions.record(fit, found.level),
        "limited": fit.limited,
        "answer": _figures(found),
    }


def _script(analysis: ReplacementAnalysis, origin: Origin) -> list[str]:
    found = analysis.replacement
    return [
        *exports.IMPORTS,
        f"data = {origin.code}",
        f"fit = irlib.fit(data{exports.fit_arguments(analysis.selection.used)})",
        f"replacement = fit.replacement(cost_ratio={found.cost_ratio!r}, level={found.level!r})",
        "print(replacement.saving)",
        'print(replacement.age.bayes if replacement.pays else "Run to failure")',
    ]
