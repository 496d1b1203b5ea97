"""Tables of one sample's estimates."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from irlib.analyses.life.analysis import Analysis
from irlib.analyses.shared import exports
from irlib.analyses.shared.limited import NONEXISTENT
from irlib.analyses.shared.origin import Origin
from irlib.document.cells import ABSENT, figure, span
from irlib.errors import NoEstimateError
from irlib.inference.answers import from_data
from irlib.inference.diagnostics.sensitivity import prior_conflict
from irlib.inference.estimates import Attempts, to_frame
from irlib.inference.fit import Fit
from irlib.inference.fits.base import MEDIAN_NOTE, NEVER_REACHED
from irlib.inference.nonparametric.bounds import USUAL_SHAPES, weibayes_bound
from irlib.model.answer import Answer
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from irlib.model.quantities import B10, Life, Mean, Quantity, is_aged
from irlib.text import as_level, in_units, number, percent, sentence_case, unit

_FIRST = {
    name: i
    for i, name in enumerate(
        ["reliability", "remaining_median", "remaining_mean", "b10", "median", "mean"]
    )
}


def answers(analysis: Analysis) -> pd.DataFrame:
    """One estimate and one interval for each quantity: those that we stand behind."""
    fit, rows = analysis.selection.used, []
    for label, q in _rows(analysis, fit, brief=True):
        answer = Attempts()(analysis.answer_on, q) or Answer(fit.model, None, None)
        if analysis.selection.none_fits and not (answer.is_model_free or fit.terms):
            continue
        cells = {"Estimate": figure(answer.value)}
        if answer.source == fit.model:
            cells = _bayes(analysis, fit, q, "Estimate")
        rows.append(
            {"Quantity": label, **cells, _interval(analysis, answer): span(answer.interval)}
        )
    if not rows:
        raise NoEstimateError("No model fits, and the data alone reach none of these quantities.")
    table = pd.DataFrame(rows).fillna(ABSENT)
    return table.loc[:, (table != ABSENT).any()]


def estimates(analysis: Analysis, fit: Fit) -> pd.DataFrame:
    """One model's estimates by every method, whether or not it fits."""
    level, rows = as_level(analysis.level), []
    for label, q in _rows(analysis, fit):
        e = analysis.estimate(fit, q, hpd=True)
        row = {"Quantity": label, **_bayes(analysis, fit, q, "Bayes")}
        row |= {f"{level} credible": span(e.credible), f"{level} shortest (HPD)": span(e.hpd)}
        classical = {"MLE": figure(e.mle), f"{level} confidence": span(e.confidence)}
        rows.append(row if fit.is_average else row | classical)
    return pd.DataFrame(rows)


def _rows(analysis: Analysis, fit: Fit, *, brief: bool = False) -> list[tuple[str, Quantity]]:
    """Each quantity with its label and unit. Those that engineers ask for come first."""
    rows = []
    for q in sorted(
        analysis.quantities(fit, brief=brief).values(),
        key=lambda q: _FIRST.get(q.name, len(_FIRST)),
    ):
        is_from_new = analysis.age and isinstance(q, Life | Mean) and not is_aged(q)
        label = fit.label(q) + (", from new" if is_from_new else "")
        rows.append((in_units(label, unit(fit.data.label) if q.is_time else ""), q))
    return rows


def _bayes(analysis: Analysis, fit: Fit, q: Quantity, title: str) -> dict[str, str]:
    """The estimate's cell, or two if it is approximate."""
    e = analysis.estimate(fit, q)
    if analysis.method_of(fit) != "exact":
        exact = Attempts()(fit.bayes, q, analysis.loss)
        return {"Tierney-Kadane": figure(e.bayes, 6), "Exact Bayes": figure(exact, 6)}
    value = e.mle if title == "Estimate" and not e.credible else e.bayes
    if value is None and NEVER_REACHED in e.notes:
        return {title: NONEXISTENT}
    return {title: figure(value) + (" †" if e.outside_interval else "")}


def _interval(analysis: Analysis, answer: Answer) -> str:
    level, bound = as_level(analysis.level), answer.bound or analysis.bound
    return f"{level} {bound} bound" if bound else f"{level} interval"


def each_law(analysis: Analysis) -> pd.DataFrame:
    """Each law of the average, with its weight and its own answer."""
    fit, level, rows = analysis.selection.used, as_level(analysis.level), []
    for name, weight in exports.weights(fit).items():
        e = analysis.estimate(law := fit.laws[name], analysis.subject)
        rows.append(
            {
                "Law": law.short_title,
                "Weight": ABSENT if weight is None else percent(weight),
                "Verdict": sentence_case(law.verdict),
                e.label: figure(e.bayes),
                f"{level} credible": span(e.credible),
                "MLE": figure(e.mle),
                f"{level} confidence": span(e.confidence),
            }
        )
    return pd.DataFrame(rows)


def weibayes(analysis: Analysis) -> pd.DataFrame:
    """Lower bounds for each of the usual Weibull shapes, as numbers."""
    data, rows = analysis.fit.data, []
    for shape in USUAL_SHAPES:
        law = weibayes_bound(data, shape, analysis.level)
        bounds = {
            f"{label} at least": q.of(law)
            for label, q in _rows(analysis, analysis.fit)
            if q in (analysis.reliability, B10())
        }
        rows.append({"Weibull shape": number(shape), **bounds})
    return pd.DataFrame(rows)


def estimates_in_full(analysis: Analysis, fit: Fit, origin: Origin) -> pd.DataFrame:
    """One model's `estimates` at full precision. Each row says what it is, and of what."""
    found, units = analysis.estimates(fit, hpd=True).values(), unit(fit.data.label)
    frame = to_frame(found).reset_index()
    if analysis.selection.none_fits and not fit.terms:
        free = (
            from_data(fit.data, q, analysis.level, analysis.bound)
            for q in analysis.quantities(fit).values()
        )
        cells = [(a.value, *a.interval) if a and a.interval else (None,) * 3 for a in free]
        frame[["model_free", "model_free_low", "model_free_high"]] = cells
    return frame.assign(
        label=[e.label for e in found],
        unit=[units if q.is_time else "" for q in analysis.quantities(fit).values()],
        **exports.columns(fit, origin, t0=analysis.t0, level=analysis.level, age=analysis.age),
        verdict=fit.verdict,
        loss=str(analysis.loss),
        method=analysis.method_of(fit),
    )


def priors_by_losses(
    analysis: Analysis, priors: Sequence[Prior], losses: Sequence[Loss]
) -> tuple[pd.DataFrame, list[str]]:
    """The Bayes estimate under every prior and loss, and why any are far off or missing."""
    quantity, attempt, rows, notes = analysis.focus or analysis.reliability, Attempts(), [], []
    for prior in priors:
        fit = analysis.fit if prior == analysis.fit.prior else replace(analysis.fit, prior=prior)
        cells = {loss.label: attempt(fit.bayes, quantity, loss) for loss in losses}
        rows.append({"Prior": prior.label, **cells})
        if prior_conflict(fit):
            notes.append(f"{prior.label} overrides the data: it expects quite different lives.")
    if analysis.fit.uses_median(quantity):
        notes.append(MEDIAN_NOTE)
    return pd.DataFrame(rows), notes + attempt.reasons
