"""The outline of the Regression page."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from irlib.analyses.life import tables
from irlib.analyses.life import words as life
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.regression import figures
from irlib.analyses.regression.effects import Effect, coefficients, effects, times
from irlib.analyses.shared import blocks, cautions, conditions, exports, pooling, words
from irlib.analyses.shared.origin import Origin
from irlib.document import Block, Chart, Document, Message, Section, Table
from irlib.document.cells import ABSENT
from irlib.inference.estimates import to_frame
from irlib.inference.fit import Fit
from irlib.model.quantities import B10, Life, Reliability
from irlib.model.terms import Term
from irlib.text import as_level, quoted

_MOST_SAID = 3
"""More effects than this are left to their table."""
_FORMULA = (
    "Each column stretches every life by one factor, and leaves the shape as it is. Its x is "
    "11604.518/kelvin (Arrhenius), its log (power), itself (linear), or 1 at a level (factor):",
    r"\ln \text{scale} = \beta_0 + \sum_j \beta_j x_j",
)


def document(analysis: Analysis, origin: Origin, against: str | None = None) -> Document:
    """For a fit with terms. The charts are `against` one term's column, by default the first."""
    fit, selection, level = analysis.fit, analysis.selection, analysis.level
    used, subject = selection.used, analysis.subject
    conditions.validate_reach(used)
    term = next((t for t in fit.terms if t.column == against), fit.terms[0])
    found, doubts = effects(used, level), list(conditions.doubts(used))
    source = blocks.source(selection, life.source(analysis))
    table = Table(
        "regression", partial(tables.answers, analysis), partial(_in_full, analysis, origin)
    )
    sections = [
        Section("charts", "", partial(_charts, analysis, term)),
        Section("effects", "Effects", partial(_effects, found, level), "tab", True),
        *(replace(s, title="Coefficients and checks") for s in conditions.sections(used, level)),
        Section("estimates", "Estimates in use", partial(_estimates, used, table), "tab", True),
    ]
    if used.is_average:
        sections.append(Section("laws", "Each law", partial(_each_law, analysis), "tab", True))
    said = map(str, found[:_MOST_SAID])
    outline = Document(
        name="regression",
        title="Regression",
        context=" · ".join([origin.caption(fit.data), *map(words.term, fit.terms)]),
        headline=life.headline(analysis, subject),
        detail=" ".join([life.uncertainty(analysis, subject), *said]),
        answer=analysis.answer,
        source=replace(source, severity="caution") if doubts or _is_far(used) else source,
        messages=[*doubts, *_cautions(analysis, origin)],
        sections=sections,
        formulas=[_FORMULA, blocks.law_formula(fit)],
        reading=exports.reading(fit.data),
        table=table,
        record=partial(_record, analysis),
        script=partial(_script, analysis, origin),
    )
    return pooling.declared(outline, used, origin)


def _cautions(analysis: Analysis, origin: Origin) -> Iterator[Message]:
    asked, used, subject = analysis.fit, analysis.selection.used, analysis.subject
    yield from (message for message in origin.messages if message.topic != pooling.POOLED)
    yield from cautions.about_reading(asked.data)
    yield from cautions.about_prior(used)
    if analysis.selection.substituted and asked.tied_to_model:
        yield cautions.set_aside(asked.assessment.candidate.model.title)
    if not (e := analysis.estimate(used, subject)).credible:
        yield from (Message("no-posterior", note) for note in e.notes[-1:])
    if isinstance(subject, Reliability) and conditions.is_comparable(used):
        yield from cautions.extrapolation(used.sample, subject, moved=True)
    for message in conditions.outside(used):  # some of which is what an accelerated test is for
        yield message if _is_far(used) else replace(message, severity="info")


def _is_far(fit: Fit) -> bool:
    """Whether the condition lies beyond the data by more than twice their own range."""
    x, seen = fit.design.x(fit.condition), fit.design.matrix
    low, high = seen.min(axis=1), seen.max(axis=1)
    return bool((abs(x - x.clip(low, high)) > 2 * (high - low)).any())


def _charts(analysis: Analysis, term: Term) -> Iterator[Block]:
    fit, level = analysis.selection.used, analysis.level
    shown = analysis.subject if isinstance(analysis.subject, Life) else B10()
    yield Chart("life", partial(figures.life_against, fit, term, shown.fraction, level))
    yield Chart("levels", partial(figures.by_level, fit, term, level))
    held = zip(fit.terms, fit.condition, strict=True)
    if others := [each.describe(value) for each, (_, value) in held if each != term]:
        yield (
            f"Both charts are against {quoted(term.column)}. The lines are for "
            f"{words.listed(others)}, and the data are moved there by the fitted effects."
        )


def _effects(found: list[Effect], level: float) -> Iterator[Block]:
    def cells() -> pd.DataFrame:
        return pd.DataFrame(
            {
                "Change": e.label,
                "Times the life": ABSENT if e.value is None else times(e.value),
                f"{as_level(level)} interval": e.span or ABSENT,
            }
            for e in found
        )

    yield "Each change multiplies every life by one factor, with the other columns held."
    yield Chart("effects", partial(figures.forest, found, level))
    yield Table("", cells, users_text=True)


def _estimates(fit: Fit, table: Table) -> Iterator[Block]:
    yield f"All {words.condition(fit)}. {words.settings(fit)} {blocks.RELIABILITY_AND_B10}"
    yield table


def _each_law(analysis: Analysis) -> Iterator[Block]:
    yield (
        "Each law's weight is how well it predicted these data, times a prior weight: 3 for the "
        "Weibull and 1 for each of the others. Laws that agree within the data may part in use."
    )
    yield Table("", partial(tables.each_law, analysis))


def _in_full(analysis: Analysis, origin: Origin) -> pd.DataFrame:
    """The estimates in use, then the coefficients, under the model that answers."""
    fit = analysis.selection.used
    lives = tables.estimates_in_full(analysis, fit, origin)
    slopes = to_frame(coefficients(fit, analysis.level).values()).reset_index()
    slopes["quantity"] = "coefficient of " + slopes["quantity"]
    slopes["label"], slopes["unit"] = [s.term.coefficient for s in fit.design.slopes], ""
    settings = {str(name): lives[name].iloc[0] for name in lives if name not in slopes}
    return pd.concat([lives.astype(object), slopes.assign(**settings).astype(object)])


def _record(analysis: Analysis) -> dict[str, Any]:
    fit = analysis.selection.used
    about = {"model": fit.model, "level": analysis.level, "weights": exports.weights(fit)}
    return about | conditions.record(fit, analysis.level)


def _script(analysis: Analysis, origin: Origin) -> Iterator[str]:
    how = f"loss=losses.{analysis.loss!r}, level={analysis.level!r}"
    yield from exports.IMPORTS
    yield f"data = {origin.code}"
    yield f"fit = irlib.fit(data{exports.fit_arguments(analysis.selection.used)})"
    yield f"for name, each in fit.coefficients_at({analysis.level!r}).items():"
    yield "    print(name, each.bayes, each.credible, each.mle, each.confidence)"
    yield f"print(fit.summary(t0={analysis.t0!r}, {how}).to_string())"
    yield f"answer = fit.answer(irlib.{analysis.subject!r}, {how})"
    yield exports.PRINT_ANSWER
