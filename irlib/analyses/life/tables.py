"""Tables of one sample's estimates."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from irlib.analyses.life.analysis import Analysis
from irlib.analyses.shared import exports
from irlib.analyses.shared.origin import Origin
from irlib.document.cells import figure, span
from irlib.inference.diagnostics.sensitivity import prior_conflict
from irlib.inference.estimates import Attempts, to_frame
from irlib.inference.fit import Fit
from irlib.inference.fits.base import MEDIAN_NOTE
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from irlib.text import as_level, in_units, unit

_FIRST = {"reliability": 0, "b10": 1, "median": 2, "mean": 3}


def estimates(analysis: Analysis, fit: Fit) -> pd.DataFrame:
    """A row for each quantity, with those that engineers ask for first."""
    level, units, rows = as_level(analysis.level), unit(fit.data.label), []
    found, quantities = analysis.estimates(fit, hpd=True), analysis.quantities(fit)
    for name in sorted(found, key=lambda name: _FIRST.get(name, len(_FIRST))):
        e, q = found[name], quantities[name]
        row = {"Quantity": in_units(e.label, units if q.is_time else "")}
        if analysis.method_of(fit) == "exact":
            row["Bayes"] = figure(e.bayes) + (" †" if e.outside_interval else "")
        else:
            exact = Attempts()(fit.bayes, q, analysis.loss)
            row |= {"Tierney-Kadane": figure(e.bayes, 6), "Exact Bayes": figure(exact, 6)}
        row |= {f"{level} credible": span(e.credible), f"{level} shortest (HPD)": span(e.hpd)}
        rows.append(row | {"MLE": figure(e.mle), f"{level} confidence": span(e.confidence)})
    return pd.DataFrame(rows)


def estimates_in_full(analysis: Analysis, fit: Fit, origin: Origin) -> pd.DataFrame:
    """The same at full precision. Each row says what was estimated, how, and from what."""
    found, units = analysis.estimates(fit, hpd=True).values(), unit(fit.data.label)
    return (
        to_frame(found)
        .reset_index()
        .assign(
            label=[e.label for e in found],
            unit=[units if q.is_time else "" for q in analysis.quantities(fit).values()],
            **exports.columns(fit, origin, t0=analysis.t0, level=analysis.level, age=analysis.age),
            verdict=fit.verdict,
            loss=str(analysis.loss),
            method=analysis.method_of(fit),
        )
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
