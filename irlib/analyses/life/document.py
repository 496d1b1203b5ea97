"""The outline of Estimate and `irlib fit`."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from irlib.analyses.check import sections as checks
from irlib.analyses.check.result import Check
from irlib.analyses.life import figures, tables, words
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.modes import record as modes_record
from irlib.analyses.modes import words as modes_words
from irlib.analyses.modes.tables import each_mode
from irlib.analyses.shared import blocks, cautions, conditions, exports, limited, pooling
from irlib.analyses.shared.origin import Origin
from irlib.analyses.shared.words import settings
from irlib.document import Block, Chart, Document, Message, Notes, Section, Step, Table
from irlib.document.cells import as_text
from irlib.inference.base import JEFFREYS
from irlib.inference.estimates import Attempts, notes_of, to_record
from irlib.inference.fit import SQUARED, Fit
from irlib.inference.nonparametric.model_free import model_free
from irlib.inference.registry import WEIBULL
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
    used, has_bound = selection.used, analysis.too_few and analysis.answer.source != fit.model
    conditions.validate_reach(used)
    charts = [Chart("reliability", partial(figures.reliability, analysis))]
    if not has_bound:
        charts.append(Chart("posterior", partial(figures.posterior, analysis, truth)))
    sections = [
        Section("charts", "", lambda: charts),
        Section("estimates", "Estimates", partial(_estimates, analysis, origin), "tab", True),
        *conditions.sections(used, analysis.level),
        *limited.sections(used, analysis.level, analysis.t0, analysis.burn_in),
    ]
    if used.modes:
        sections.append(Section("modes", "Each mode", partial(_each_mode, analysis), "tab", True))
    if used.is_average and not (has_bound or used.modes):
        laws = partial(_each_law, analysis)
        sections.append(Section("laws", "Each law", laws, "tab", not selection.none_fits))
    if not has_bound:
        title = "Shortest intervals" if fit.is_average else "MLE and shortest intervals"
        details = partial(_details, analysis, origin)
        sections.append(Section("details", title, details, "tab", not fit.is_average))
    if alternatives:
        grid = partial(_priors_by_losses, analysis, origin, alternatives)
        sections.append(Section("priors", "Every prior and loss", grid, "tab"))
    hazard = partial(_chart, selection.used, Chart("hazard", partial(figures.hazard, analysis)))
    sections.append(Section("hazard", "Failure rate", hazard, "tab"))
    if fit.has_free_shape and not (has_bound or fit.terms or fit.limited or fit.modes):
        life = focus if isinstance(focus := analysis.focus, Life) and not focus.age else B10()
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
    outline = Document(
        name="lifetime",
        title="Lifetime analysis",
        context=" · ".join([origin.caption(fit.data), *unusual]),
        headline=words.headline(analysis, analysis.subject),
        detail=words.detail(analysis),
        answer=analysis.answer,
        source=blocks.source(selection, words.source(analysis)),
        beside=words.beside(analysis),
        beside_step=blocks.to_the_rayleigh(fit),
        messages=[*origin.messages, *analysis.cautions],
        sections=sections,
        formulas=[blocks.law_formula(fit), _PRIOR_FORMULA, blocks.loss_formula(analysis.loss)],
        reading=exports.reading(fit.data, with_terms=bool(fit.terms)),
        table=_table(analysis, origin, partial(tables.answers, analysis)),
        record=partial(_record, analysis),
        script=partial(script, analysis, origin),
    )
    return pooling.declared(outline, used, origin)


def _table(analysis: Analysis, origin: Origin, cells: Callable[[], Any]) -> Table:
    """Its download has the figures of the model that was asked for."""
    return Table(
        "estimates", cells, partial(tables.estimates_in_full, analysis, analysis.fit, origin)
    )


def _notes(analysis: Analysis, fit: Fit, *, hpd: bool = False) -> Notes:
    """Why some estimates are missing, or are not what was asked for."""
    own = cautions.about_fit(fit, analysis.reliability) if fit.verdict == "rejected" else ()
    notes = [*map(str, own), *notes_of(analysis.estimates(fit, hpd=hpd, brief=not hpd).values())]
    said = [message.text for message in analysis.cautions]
    return Notes([note for note in notes if note not in said])


def _estimates(analysis: Analysis, origin: Origin) -> Iterator[Block]:
    used, by_model = (
        analysis.selection.used,
        analysis.answer.source == analysis.selection.used.model,
    )
    how = f"{settings(used)} Loss: {analysis.loss.label}." if by_model else ""
    if analysis.too_few and not by_model:
        how = "Each life's bound holds for Weibull shapes from 1 to 4."
    yield f"{how} {blocks.RELIABILITY_AND_B10}".strip()
    yield _table(analysis, origin, partial(tables.answers, analysis))
    if by_model:
        yield _notes(analysis, used)
    if analysis.too_few and analysis.answer.bound:
        known = {"model": WEIBULL.name, "shape-prior": "known", "shape": "2"}
        step = Step("Use Weibayes", known, hint="Give it as `--model weibull --shape 2`, say.")
        said = "If you know the Weibull shape from like products, a Weibayes analysis shows more."
        bounds = tables.weibayes(analysis)
        yield Message("weibayes", said, "info", step=step)
        yield Table("weibayes", partial(as_text, bounds, 4), lambda: bounds)


def _each_mode(analysis: Analysis) -> Iterator[Block]:
    yield (
        "The share of units seen to fail by each mode needs no law. The gain is how much the whole "
        f"unit's {analysis.reliability.label} would rise, were that mode designed out."
    )
    yield Table("modes", partial(each_mode, analysis))
    yield Notes(list(modes_words.notes(analysis)))


def _each_law(analysis: Analysis) -> Iterator[Block]:
    yield (
        "Each law's weight is how well it predicted these data, times a prior weight: 3 for the "
        "Weibull and 1 for each of the others, which share a long tail."
    )
    yield Table("laws", partial(tables.each_law, analysis))
    yield Chart("laws", partial(figures.each_law, analysis))


def _details(analysis: Analysis, origin: Origin) -> Iterator[Block]:
    for fit in analysis.selection.shown:
        if fit.verdict == "rejected":
            yield blocks.rejection(fit.named)
        yield f"{settings(fit)} MLE is the maximum likelihood estimate, which uses no prior."
        yield Table(
            "estimates" if fit is analysis.fit else "estimates-automatic",
            partial(tables.estimates, analysis, fit),
            partial(tables.estimates_in_full, analysis, fit, origin),
        )
        if fit is not analysis.selection.used or analysis.selection.none_fits:
            yield _notes(analysis, fit, hpd=True)


def _chart(fit: Fit, chart: Chart) -> list[Block]:
    rejected = fit.verdict == "rejected"
    return [blocks.rejection(fit.named), chart] if rejected else [chart]


def _priors_by_losses(
    analysis: Analysis, origin: Origin, alternatives: Callable[[], Any]
) -> Iterator[Block]:
    fit, label = analysis.fit, (analysis.focus or analysis.reliability).label
    grid, notes = tables.priors_by_losses(analysis, *alternatives())
    about = exports.columns(fit, origin, t0=analysis.t0, level=analysis.level, age=analysis.age)
    del about["prior"]  # each row names its own
    if fit.verdict == "rejected":
        yield blocks.rejection(fit.named)
    yield (
        f"Bayes estimates of {label}. The first prior is yours; the others have typical values, "
        "with any scale set to suit your data."
    )
    full = partial(grid.assign, **about, quantity=label)
    yield Table("priors-and-losses", partial(as_text, grid, 4), full)
    yield Notes(notes)


def _does_it_fit(analysis: Analysis, origin: Origin) -> Iterator[Block]:
    check, used = Check(analysis.fit.leading), analysis.selection.used.leading
    yield from (checks.verdict(Check(fit)) for fit in blocks.judged(analysis.selection))
    yield from checks.ranking(check, origin, analysis.t0, analysis.level)
    yield from checks.charts(check, used.model, analysis.t0, analysis.level)


def _record(analysis: Analysis) -> dict[str, Any]:
    fit, loss = analysis.fit, analysis.loss
    rows = analysis.estimates(fit, hpd=True).values()
    estimates = to_record(rows, "mle", "confidence", "bayes", "credible", "hpd")
    for name, quantity in analysis.quantities(fit).items() if analysis.method != "exact" else ():
        estimates[name]["exact"] = Attempts()(fit.bayes, quantity, loss)
    free = None if fit.terms else model_free(fit.data, analysis.t0, analysis.age, analysis.level)
    return {
        "model": fit.model,
        "prior": str(fit.prior),
        "shape_prior": str(fit.shape_prior),
        "loss": str(loss),
        **{key: getattr(analysis, key) for key in ("method", "t0", "age", "level", "bound")},
        "log_likelihood": Attempts()(lambda: fit.log_likelihood),
        "data": exports.counts(fit.data),
        **exports.verdict(fit.assessment),
        "weights": exports.weights(fit),
        "answer": {"reliability": analysis.answer_on(analysis.reliability).value},
        "model_free": None
        if fit.terms
        else {key: getattr(free, key, None) for key in ("reliability", "confidence")},
        "estimates": estimates,
        **conditions.record(fit, analysis.level),
        **modes_record.record(analysis),
        "limited": fit.limited,
        **limited.record(fit, analysis.level, analysis.t0, analysis.burn_in),
        "laws": {
            name: to_record(
                analysis.estimates(law).values(), "mle", "confidence", "bayes", "credible"
            )
            for name, law in (fit.laws if fit.is_average and not fit.modes else {}).items()
        },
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
        bound = f", bound={analysis.bound!r}" if analysis.bound else ""
        how = f"loss=loss, {level}{bound}" + ("" if method == "exact" else f", method={method!r}")
        yield f"\nfit = irlib.fit(data{exports.fit_arguments(fit)})"
        yield f"summary = fit.summary(t0={analysis.t0!r}, {how})"
        yield "print(summary.to_string())"
        for q in analysis.quantities(fit).values():
            if q not in fit.quantities(analysis.t0):
                yield f"print(fit.estimate(irlib.{q!r}, {how}))"
    yield f"\nanswer = fit.answer(irlib.{analysis.subject!r}, {how})"
    yield exports.PRINT_ANSWER
