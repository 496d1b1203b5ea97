"""The outline of Estimate and `irlib fit`."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from irlib.analyses.check import sections as checks
from irlib.analyses.check.result import Check
from irlib.analyses.life import figures, tables, words
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.shared import blocks, cautions, exports
from irlib.analyses.shared.origin import Origin
from irlib.analyses.shared.words import settings
from irlib.document import Block, Chart, Document, Notes, Section, Table
from irlib.document.cells import as_text
from irlib.inference.base import JEFFREYS
from irlib.inference.estimates import Attempts, notes_of, to_record
from irlib.inference.fit import SQUARED, Fit
from irlib.inference.nonparametric.model_free import model_free
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from irlib.model.quantities import B10, Life

_PRIOR_FORMULA = (
    "Every prior on θ has this form. Under another law it is read as one on the median life m:",
    r"\pi(\theta) \propto \theta^{-(a_0+1)} e^{-b_0/\theta}, \qquad 1/\theta = m^2 \ln 2",
)


def document(
    analysis: Analysis,
    origin: Origin,
    *,
    truth: float | None = None,
    alternatives: Callable[[], tuple[Sequence[Prior], Sequence[Loss]]] | None = None,
) -> Document:
    """`truth` is the focus's true value, and `alternatives` gives priors and losses to compare."""
    fit, selection = analysis.fit, analysis.selection
    charts = [
        Chart("reliability", partial(figures.reliability, analysis)),
        Chart("posterior", partial(figures.posterior, analysis, truth)),
    ]
    estimates = partial(_estimates, analysis, origin)
    sections = [
        Section("charts", "", lambda: charts),
        Section("estimates", "All estimates", estimates, "tab", printed=True),
    ]
    if alternatives:
        grid = partial(_priors_by_losses, analysis, origin, alternatives)
        sections.append(Section("priors", "Every prior and loss", grid, "tab"))
    hazard = partial(_chart, selection.used, Chart("hazard", partial(figures.hazard, analysis)))
    sections.append(Section("hazard", "Failure rate", hazard, "tab"))
    if fit.has_free_shape:
        life = analysis.focus if isinstance(analysis.focus, Life) else B10()
        joint = partial(
            _chart, fit, Chart("joint", partial(figures.life_and_shape, fit.leading, life))
        )
        sections.append(Section("joint", "Life and shape", joint, "tab"))
    if fit.data.kinds["fuzzy"]:
        sets = [Chart("memberships", partial(figures.memberships, fit.data))]
        sections.append(Section("fuzzy", "Fuzzy rows", lambda: sets, "tab"))
    rivals = partial(_does_it_fit, analysis, origin)
    sections.append(Section("check", "Does the model fit?", rivals, "never"))
    chosen = (fit.prior, fit.shape_prior, analysis.loss)
    unusual = [each.label for each in chosen if each not in (JEFFREYS, SQUARED)]
    return Document(
        name="lifetime",
        title="Lifetime analysis",
        context=" · ".join([origin.caption(fit.data), *unusual]),
        headline=words.headline(analysis, analysis.subject),
        detail=words.detail(analysis),
        answer=analysis.answer,
        source=blocks.source(selection, words.source(analysis)),
        beside=words.beside(analysis),
        messages=[*origin.messages, *analysis.cautions],
        sections=sections,
        formulas=[blocks.law_formula(fit), _PRIOR_FORMULA, blocks.loss_formula(analysis.loss)],
        reading=exports.reading(fit.data),
        table=_table(analysis, fit, origin),
        record=partial(_record, analysis),
        script=partial(script, analysis, origin),
    )


def _table(analysis: Analysis, fit: Fit, origin: Origin) -> Table:
    return Table(
        "estimates" if fit is analysis.fit else "estimates-automatic",
        partial(tables.estimates, analysis, fit),
        partial(tables.estimates_in_full, analysis, fit, origin),
    )


def _estimates(analysis: Analysis, origin: Origin) -> Iterator[Block]:
    said = [message.text for message in analysis.cautions]
    for fit in analysis.selection.shown:
        is_rejected = fit.verdict == "rejected"
        own = cautions.about_fit(fit, analysis.reliability) if is_rejected else ()
        notes = [*map(str, own), *notes_of(analysis.estimates(fit, hpd=True).values())]
        found: list[Block] = [
            f"{settings(fit)} Loss: {analysis.loss.label}. {blocks.RELIABILITY_AND_B10} MLE is "
            "the maximum likelihood estimate, which uses no prior.",
            _table(analysis, fit, origin),
            Notes([note for note in notes if note not in said]),
        ]
        yield from blocks.rejected(f"the {fit.title} model", found) if is_rejected else found


def _chart(fit: Fit, chart: Chart) -> list[Block]:
    rejected = fit.verdict == "rejected"
    return [blocks.rejection(f"the {fit.title} model"), chart] if rejected else [chart]


def _priors_by_losses(
    analysis: Analysis, origin: Origin, alternatives: Callable[[], Any]
) -> Iterator[Block]:
    fit, label = analysis.fit, (analysis.focus or analysis.reliability).label
    grid, notes = tables.priors_by_losses(analysis, *alternatives())
    about = exports.columns(fit, origin, t0=analysis.t0, level=analysis.level, age=analysis.age)
    del about["prior"]  # each row names its own
    if fit.verdict == "rejected":
        yield blocks.rejection(f"the {fit.title} model")
    yield (
        f"Bayes estimates of {label}. The first prior is yours; the others have typical values, "
        "with any scale set to suit your data."
    )
    full = partial(grid.assign, **about, quantity=label)
    yield Table("priors-and-losses", partial(as_text, grid, 4), full)
    yield Notes(notes)


def _does_it_fit(analysis: Analysis, origin: Origin) -> Iterator[Block]:
    check, used = Check(analysis.fit), analysis.selection.used
    yield from (checks.verdict(Check(fit)) for fit in blocks.judged(analysis.selection))
    yield from checks.ranking(check, origin, analysis.t0, analysis.level)
    yield from checks.charts(check, used.model, analysis.t0, analysis.level)


def _record(analysis: Analysis) -> dict[str, Any]:
    fit, loss = analysis.fit, analysis.loss
    rows = analysis.estimates(fit, hpd=True).values()
    estimates = to_record(rows, "mle", "confidence", "bayes", "credible", "hpd")
    for name, quantity in analysis.quantities(fit).items() if analysis.method != "exact" else ():
        estimates[name]["exact"] = Attempts()(fit.bayes, quantity, loss)
    free = model_free(fit.data, analysis.t0, analysis.age, analysis.level)
    return {
        "model": fit.model,
        "prior": str(fit.prior),
        "shape_prior": str(fit.shape_prior),
        "loss": str(loss),
        **{key: getattr(analysis, key) for key in ("method", "t0", "age", "level")},
        "log_likelihood": Attempts()(lambda: fit.log_likelihood),
        "data": exports.counts(fit.data),
        **exports.verdict(fit.assessment),
        "weights": exports.weights(fit),
        "answer": {"reliability": analysis.answer_on(analysis.reliability).value},
        "model_free": {key: getattr(free, key, None) for key in ("reliability", "confidence")},
        "estimates": estimates,
    }


def script(analysis: Analysis, origin: Origin) -> Iterator[str]:
    level, used = f"level={analysis.level!r}", analysis.selection.used
    checked = f"irlib.check(data{exports.model_arguments(analysis.fit)})"
    yield from exports.IMPORTS
    yield f"data = {origin.code}"
    yield f"print({checked}.message)"
    yield f"print({checked}.summary(t0={analysis.t0!r}, {level}).to_string())"
    yield f"loss = losses.{analysis.loss!r}"
    for fit in dict.fromkeys([analysis.fit, used]):
        method = analysis.method_of(fit)
        how = f"loss=loss, {level}" + ("" if method == "exact" else f", method={method!r}")
        yield f"\nfit = irlib.fit(data{exports.fit_arguments(fit)})"
        yield f"summary = fit.summary(t0={analysis.t0!r}, {how})"
        yield "print(summary.to_string())"
        for q in analysis.quantities(fit).values():
            if q not in fit.quantities(analysis.t0):
                yield f"print(fit.estimate(irlib.{q!r}, {how}))"
    yield f"\nanswer = fit.answer(irlib.{analysis.subject!r}, {how})"
    yield exports.PRINT_ANSWER
