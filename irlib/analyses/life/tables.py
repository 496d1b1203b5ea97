"""Tables of what was estimated from data."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from irlib.analyses.check.result import Check
from irlib.analyses.life.analysis import Analysis
from irlib.document.cells import figure, span
from irlib.inference.diagnostics.sensitivity import prior_conflict
from irlib.inference.estimates import Attempts, Estimate, to_frame
from irlib.inference.fit import MEDIAN_NOTE, Fit
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from irlib.model.quantities import Quantity, Reliability
from irlib.text import as_level, in_units, sentence_case, unit

_FIRST = {"reliability": 0, "b10": 1, "median": 2, "mean": 3}


def estimates(analysis: Analysis) -> pd.DataFrame:
    """A row for each quantity, with those that engineers ask for first."""
    level, units, rows = as_level(analysis.level), unit(analysis.fit.data.label), []
    found = analysis.estimates
    for name in sorted(found, key=lambda name: _FIRST.get(name, len(_FIRST))):
        e = found[name]
        label = in_units(e.label, units if analysis.quantities[name].is_time else "")
        row = {"Quantity": label, "Bayes": figure(e.bayes) + (" †" if e.outside_interval else "")}
        if analysis.method != "exact":
            row = {"Quantity": label, "Tierney-Kadane": figure(e.bayes, 6)}
            row["Exact Bayes"] = figure(analysis.exact[name], 6)
        row |= {f"{level} credible": span(e.credible), f"{level} shortest (HPD)": span(e.hpd)}
        rows.append(row | {"MLE": figure(e.mle), f"{level} confidence": span(e.confidence)})
    return pd.DataFrame(rows)


def estimates_in_full(analysis: Analysis, source: str) -> pd.DataFrame:
    """The same at full precision. Each row says what was estimated, how, and from what."""
    fit, units = analysis.fit, unit(analysis.fit.data.label)
    return (
        to_frame(analysis.estimates.values())
        .reset_index()
        .assign(
            label=[e.label for e in analysis.estimates.values()],
            unit=[units if q.is_time else "" for q in analysis.quantities.values()],
            **context(fit, source, analysis.t0, analysis.level),
            age=analysis.age,
            verdict=analysis.check.verdict,
            loss=str(analysis.loss),
            method=analysis.method,
        )
    )


def context(fit: Fit, source: str, t0: float, level: float) -> dict[str, Any]:
    """Columns that tell one download from another."""
    model = {"model": fit.model, "known_shape": fit.shape, "known_scale": fit.scale}
    priors = {"prior": str(fit.prior), "shape_prior": str(fit.shape_prior)}
    return (
        {"data": source, "time_column": fit.data.label, "t0": t0, "level": level} | model | priors
    )


def priors_by_losses(
    analysis: Analysis, quantity: Quantity, priors: Sequence[Prior], losses: Sequence[Loss]
) -> tuple[pd.DataFrame, list[str]]:
    """The Bayes estimate under every prior and loss, and why any are far off or missing."""
    attempt, rows, notes = Attempts(), [], []
    for prior in priors:
        fit = analysis.fit if prior == analysis.fit.prior else replace(analysis.fit, prior=prior)
        cells = {loss.label: figure(attempt(fit.bayes, quantity, loss)) for loss in losses}
        rows.append({"Prior": prior.label, **cells})
        if prior_conflict(fit):
            notes.append(f"{prior.label} overrides the data: it expects quite different lives.")
    if analysis.fit.uses_median(quantity):
        notes.append(MEDIAN_NOTE)
    return pd.DataFrame(rows), notes + attempt.reasons


def rivals(check: Check, t0: float, level: float) -> pd.DataFrame:
    """A row for each model, best first, with confidence intervals in brackets."""
    rows = []
    for c in check.candidates:
        each = check.of(c.name)
        *parameters, b10, reliability = each.estimates(t0=t0, level=level)
        named = (f"{e.name.replace('theta', 'θ')} {_bracketed(e)}" for e in parameters)
        rows.append(
            {
                "Model": sentence_case(c.model.title),
                "Verdict": sentence_case(each.verdict),
                "AIC": _aic(c.aic if c.law else None),
                Reliability(t0).label: _bracketed(reliability),
                in_units("B10 life", unit(check.data.label)): _bracketed(b10),
                "Parameters": ", ".join(named) if c.law else "Cannot be fitted",
            }
        )
    return pd.DataFrame(rows)


def _aic(aic: float | None) -> str:
    return figure(aic, 5) if aic is None or aic > 1e7 else f"{aic:,.1f}"


def _bracketed(e: Estimate) -> str:
    return figure(e.mle) + (f" ({span(e.confidence)})" if e.confidence else "")
