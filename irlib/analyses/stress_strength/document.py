"""The outline of Stress-strength and `irlib stress-strength`."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import pandas as pd

from irlib.analyses.shared import blocks, exports
from irlib.analyses.shared import words as shared
from irlib.analyses.shared.origin import Origin
from irlib.analyses.stress_strength import figures, words
from irlib.analyses.stress_strength.analysis import SystemAnalysis
from irlib.analyses.stress_strength.result import StressStrength
from irlib.analyses.stress_strength.words import ROLES
from irlib.document import Block, Chart, Document, Message, Notes, Section, Step, Table
from irlib.document.cells import ABSENT, figure, span
from irlib.inference.estimates import Attempts, notes_of, to_frame, to_record
from irlib.inference.registry import EXPONENTIATED
from irlib.text import as_level, number, percent, sentence_case

_INTEGRAL = (
    "With the density f and the distribution functions F, and no last factor if there is no Z:",
    r"P(T<X<Z) = \int_0^\infty f_X(t)\,F_T(t)\,\bigl(1 - F_Z(t)\bigr)\,dt",
)
_COMMON_SCALE = (
    "With a common scale σ, and the shapes α, α₁ and α₂ of X, T and Z:",
    r"P(T<X) = \frac{\alpha_1}{\alpha+\alpha_1}, \qquad "
    r"P(T<X<Z) = \frac{\alpha\,\alpha_1}{(\alpha+\alpha_2)(\alpha+\alpha_1+\alpha_2)}",
)


def document(
    analysis: SystemAnalysis,
    origins: Mapping[str, Origin],
    *,
    context: str = "",
    truth: float | None = None,
) -> Document:
    """`origins` says where each sample came from, and `truth` is a simulated system's R."""
    system, answer = analysis.system, analysis.answer
    data = " / ".join(origin.title for origin in origins.values())
    place = "between the two stresses" if "upper" in system.samples else "above the stress"
    charts = [Chart("overlap", partial(figures.observed, system))]
    if not answer.is_model_free:
        charts = [
            Chart("densities", partial(figures.densities, analysis.selection.used)),
            Chart("posterior", partial(figures.posterior, analysis, truth)),
        ]
    return Document(
        name="stress-strength",
        title="Stress-strength analysis",
        context=context or words.context(origins),
        headline=f"{shared.share(answer)} of units have a strength {place}",
        detail=_detail(analysis),
        beside=_beside(analysis),
        answer=answer,
        source=_source(analysis),
        messages=list(analysis.cautions),
        sections=[
            Section("charts", "", lambda: charts),
            Section("estimates", "Estimates", partial(_estimates, analysis, data), printed=True),
        ],
        formulas=[
            *dict.fromkeys(map(blocks.law_formula, system.fits.values())),
            _COMMON_SCALE if system.model == EXPONENTIATED.name else _INTEGRAL,
            blocks.loss_formula(analysis.loss),
        ],
        reading=[words.reading(role, sample) for role, sample in system.samples.items()],
        table=_table(analysis, system, data),
        record=partial(_record, analysis),
        script=partial(_script, analysis, origins),
    )


def _detail(analysis: SystemAnalysis) -> str:
    if analysis.answer.is_model_free:
        return shared.interval(analysis.answer, analysis.level)
    r, share = analysis.reliability, analysis.system.proportion
    text = f"There is no interval. {shared.BY_LIKELIHOOD}"
    if r.credible:
        text = shared.uncertainty(r, analysis.level)
    if share is None:
        return text
    return f"{text} With no model, the samples give {number(100 * share, 3)}%."


def _beside(analysis: SystemAnalysis) -> str:
    """The figure of a named model for which the average stands in."""
    own = analysis.system
    if own.is_average or not analysis.selection.used.is_average:
        return ""
    value = Attempts()(own.bayes, analysis.loss)
    if value is None:
        return ""
    return f"Under {own.title} it would be {percent(value)}, but the data reject that."


def _source(analysis: SystemAnalysis) -> Message:
    selection, counted = analysis.selection, analysis.answer.is_model_free
    used, step = selection.used, blocks.next_step(selection, "ss.model")
    if selection.none_fits:
        unfit = words.listed(used.judged("rejected"))
        text = (
            f"This is counted straight from the samples, because none of the models fits {unfit}."
        )
        if not counted:
            text = (
                f"This is only a rough guide: no model fits {unfit}, values that are not exact "
                f"cannot be counted, and it comes from the least bad choice, {used.title}."
            )
    elif counted:
        text = "This is counted straight from the samples, with no model, as you asked."
        step = Step("Back to the model's answer", {"ss.answer": "model"})
    elif cause := analysis.system.objection or used.preference:
        text = f"This comes from {used.title}, because {cause}."
    elif unchecked := used.judged("undecided"):
        text = (
            f"This comes from {used.title}, which cannot be checked on {words.listed(unchecked)}."
        )
    elif used.is_average:
        text = f"This comes from {used.title}, so its interval allows for doubt about the laws."
    else:
        text = f"This comes from {used.title}, which is plausible."
    detail = "" if counted or used.is_average or selection.none_fits else shared.TAKEN_AS_KNOWN
    return Message("source", text, "good" if selection.trusted else "caution", detail, step)


def _suffix(analysis: SystemAnalysis, system: StressStrength) -> str:
    return "" if system is analysis.system else "-automatic"


def _table(analysis: SystemAnalysis, system: StressStrength, data: str) -> Table:
    def cells() -> pd.DataFrame:
        rows = analysis.estimates(system)
        found = [(e.label, figure(e.bayes), span(e.credible), figure(e.mle)) for e in rows]
        columns = ["Quantity", "Bayes", f"{as_level(analysis.level)} credible", "MLE"]
        return pd.DataFrame(found, columns=columns).drop(columns=["MLE"] * system.is_average)

    def full() -> pd.DataFrame:
        frame, loss = to_frame(analysis.estimates(system)).reset_index(), str(analysis.loss)
        return frame.assign(model=system.model, level=analysis.level, loss=loss, data=data)

    return Table(f"stress-strength{_suffix(analysis, system)}", cells, full)


def _estimates(analysis: SystemAnalysis, data: str) -> Iterator[Block]:
    said = [message.text for message in analysis.cautions]
    for system in analysis.selection.shown:
        notes = [*system.cautions(), *notes_of(analysis.estimates(system))]
        found: list[Block] = [
            words.settings(
                system.title, system.priors, analysis.loss.label, mle=not system.is_average
            ),
            _table(analysis, system, data),
            Notes([note for note in notes if note not in said]),
            "Each sample's fit:",
            Table(f"samples{_suffix(analysis, system)}", partial(_samples, system)),
        ]
        yield from blocks.rejected(system.title, found) if system.verdict == "rejected" else found


def _samples(system: StressStrength) -> pd.DataFrame:
    """Whether each sample's law fits it, which has the lowest AIC, and any weights."""
    rows = [
        {
            "Sample": ROLES[role],
            "Values": f"{check.data.units:,}",
            "Censored": f"{check.data.units - check.data.kinds['exact']:,}",
            "Law": check.fit.short_title,
            "Verdict": sentence_case(check.verdict),
            "Test": str(check.test or ABSENT),
            "Lowest AIC": sentence_case(check.candidates[0].model.title),
        }
        for role, check in system.checks.items()
    ]
    if system.is_average:
        for row, fit in zip(rows, system.fits.values(), strict=True):
            row["Law"] = f"Average, tested as {fit.leading.title}"
            weights = Attempts()(getattr, fit, "weights")
            said = shared.weights(weights) if weights else ABSENT
            row["Weights"] = said.removeprefix("Weights: ").removesuffix(".")
    return pd.DataFrame(rows)


def _record(analysis: SystemAnalysis) -> dict[str, Any]:
    system = analysis.system
    return {
        "model": system.model,
        "models": {role: fit.model for role, fit in system.fits.items()},
        "weights": {role: exports.weights(fit) for role, fit in system.fits.items()},
        "loss": str(analysis.loss),
        "level": analysis.level,
        "log_likelihood": Attempts()(lambda: system.log_likelihood),
        "data": {role: exports.counts(data) for role, data in system.samples.items()},
        "verdicts": {role: check.verdict for role, check in system.checks.items()},
        "common_scale_p_value": system.common_scale_p_value,
        "proportion": system.proportion,
        "answer": {"reliability": analysis.answer.value},
        "estimates": to_record(analysis.estimates(system), "mle", "bayes", "credible"),
    }


def _script(analysis: SystemAnalysis, origins: Mapping[str, Origin]) -> Iterator[str]:
    system, level = analysis.selection.used, f"level={analysis.level!r}"
    yield from (*exports.IMPORTS, "system = irlib.stress_strength(")
    for role, origin in origins.items():
        yield f"    {role}={origin.code},"
        yield f"    {role}_prior={exports.prior_code(system.priors[role])},"
    yield from (f"    model={system.model!r},", f"    scale={system.known_scale!r},", ")")
    yield f"loss = losses.{analysis.loss!r}"
    if analysis.answer.is_model_free:
        yield f"answer = system.counted({level})"
    else:
        yield f"print(system.summary(loss=loss, {level}).to_string())"
        yield f"answer = system.answer(loss=loss, {level})"
    yield exports.PRINT_ANSWER
