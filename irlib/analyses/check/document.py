"""The outline of Check the fit and `irlib check`."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from irlib.analyses.check import sections
from irlib.analyses.check.result import Check
from irlib.analyses.life import words as life_words
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.life.document import script
from irlib.analyses.shared import cautions, conditions, exports, limited, pooling, words
from irlib.analyses.shared.origin import Origin
from irlib.document import Block, Document, Message, Notes, Section, Step
from irlib.inference.estimates import Attempts, Estimate, notes_of, to_record
from irlib.inference.fits.base import NEVER_REACHED
from irlib.inference.registry import AUTO, AVERAGE, RAYLEIGH
from irlib.model.answer import Answer
from irlib.text import number, percent, sentence_case, with_unit

_FORMULAS = (
    (
        "Exact times get the Anderson-Darling test, with its null law simulated:",
        r"A^2 = -n - \frac1n \sum_i (2i-1) \left[\ln F(t_{(i)}) + \ln R(t_{(n+1-i)})\right]",
    ),
    (
        "Other data get Neyman's smooth test, against the law with two waves in it:",
        r"f(t)\, e^{c_1 b_1(F(t)) + c_2 b_2(F(t))}, \qquad "
        r"2\,(\ell_{\hat c} - \ell_0) \approx \chi^2_2",
    ),
    ("Models with k parameters are ranked by:", r"\mathrm{AIC} = 2k - 2\ell"),
)


def document(analysis: Analysis, origin: Origin, *, rival: str = "", plotted: str = "") -> Document:
    """A `rival` gives its own answer too, and `plotted` is the model of the probability plot."""
    check, t0, level = Check(analysis.fit.leading), analysis.t0, analysis.level
    conditions.validate_reach(analysis.selection.used)
    step, messages = None, [*origin.messages, *cautions.about_reading(check.data)]
    if better := check.alternative:
        hint = (
            f"For estimates, use `irlib fit` with `--model {AVERAGE}` or `--model {better.name}`."
        )
        if check.fit.modes or check.fit.under(check.fit.fallback).limited != check.fit.limited:
            hint = f"For estimates, use `irlib fit` with `--model {AVERAGE}`."
        step = Step("Estimate with laws that fit", {"model": AUTO}, "estimate", hint, True)
    messages += [*conditions.outside(check.fit), *conditions.doubts(check.fit)]
    messages += limited.notes(analysis.selection.used, analysis.fit)
    modes = [Section("modes", "Each mode", lambda: [sections.each_mode(check)], printed=True)]
    at = f", restated {words.condition(check.fit)}" if check.fit.terms else ""
    if rival:
        messages.append(Message("rival", _by(check.of(rival), t0, level), "info"))
    charts = partial(sections.charts, check, plotted or check.model, t0, level)
    ranking = partial(_ranking, analysis, origin)
    outline = Document(
        name="check",
        title="Check of the fit",
        context=origin.caption(check.data),
        headline=check.title + at,
        detail=life_words.in_brief(analysis),
        answer=Attempts()(lambda: analysis.answer) or Answer(check.model, None, None),
        source=sections.verdict(check, step),
        beside="" if check.model == RAYLEIGH.name else check.of(RAYLEIGH.name).headline,
        messages=messages,
        sections=[
            Section("charts", "", charts),
            Section("models", "The models, best first", ranking, printed=True),
            *(modes if check.fit.modes else []),
            *conditions.sections(analysis.selection.used, level),
        ],
        formulas=_FORMULAS,
        reading=exports.reading(check.data, with_terms=bool(check.fit.terms)),
        table=sections.table(check, origin, t0, level),
        record=partial(_record, analysis),
        script=partial(script, analysis, origin),
    )
    return pooling.declared(outline, analysis.selection.used, origin)


def _ranking(analysis: Analysis, origin: Origin) -> Iterator[Block]:
    check, t0, level = Check(analysis.fit.leading), analysis.t0, analysis.level
    yield from sections.ranking(check, origin, t0, level)
    missing = [
        f"{sentence_case(c.model.title)}: {note}"
        for c in check.candidates
        for note in notes_of(check.of(c.name).estimates(t0=t0, level=level))
        if not note.endswith(NEVER_REACHED)  # which the table says
    ]
    said = [*conditions.outside(check.fit), *conditions.doubts(check.fit)]
    others = (m for m in cautions.about_fit(check.fit, analysis.reliability) if m not in said)
    yield Notes([*map(str, others), *missing])


def _by(check: Check, t0: float, level: float) -> str:
    """One model's verdict, reliability and B10 life, each with its interval."""
    *_, b10, r = check.estimates(t0=t0, level=level)
    if r.mle is None or (b10.mle is None and not check.fit.limited):
        return " ".join([check.headline, *(r.notes or b10.notes)])

    def bounds(e: Estimate, show: Any) -> str:
        return f" ({words.span(*e.confidence, show)})" if e.confidence else ""

    label = check.data.label
    model = f"{check.fit.title} model {words.condition(check.fit)}".rstrip()
    said = (
        f"{check.headline} By the {model}, {percent(r.mle)}{bounds(r, percent)} "
        f"{words.outlasting(t0, 0, label)}"
    )
    if b10.mle is None:
        return f"{said}, and fewer than 10% ever fail."
    return (
        f"{said}, and 10% fail by "
        f"{with_unit(b10.mle, label, 3)}{bounds(b10, partial(number, digits=3))}."
    )


def _record(analysis: Analysis) -> dict[str, Any]:
    check, t0, level = Check(analysis.fit.leading), analysis.t0, analysis.level
    models = {
        c.name: {
            "log_likelihood": c.log_likelihood,
            "aic": c.aic,
            **exports.verdict((each := check.of(c.name)).assessment),
            "estimates": to_record(each.estimates(t0=t0, level=level), "mle", "confidence"),
            "reason": c.reason or None,
        }
        for c in check.candidates
    }
    modes = {name: exports.verdict(own.assessment) for name, own in check.fit.modes.items()}
    return {
        "model": analysis.fit.model,
        "weights": exports.weights(analysis.fit),
        "t0": t0,
        "level": level,
        "data": exports.counts(check.data),
        **exports.verdict(check.assessment),
        "models": models,
        "limited": analysis.fit.limited,
        **({"modes": modes} if modes else {}),
        **conditions.record(analysis.fit, level),
    }
