"""A study's results as LaTeX: estimators across and cells down."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from irlib.analyses.stress_strength import ROLES
from irlib.document.cells import figure
from irlib.document.latex import literal
from irlib.inference.registry import EXPONENTIATED, MODELS, RAYLEIGH
from irlib.model.losses import Squared
from irlib.model.quantities import Theta
from irlib.numerics.arrays import Array, Mask
from irlib.simulation.designs.life_test import LifeTest
from irlib.simulation.designs.schemes import Complete
from irlib.simulation.display.latex.layout import Entry, LatexColumn, LatexTable, document
from irlib.simulation.display.tables import ascending, in_sentence, stopped, target, worded
from irlib.simulation.engine import Results
from irlib.simulation.estimator import Estimator
from irlib.simulation.study import Study
from irlib.text import as_level, number, sentence_case

_TITLES = {
    "mean": "Mean of each estimator of {quantity}",
    "bias": "Bias of each estimator of {quantity}",
    "mse": "Mean squared error of each estimator of {quantity}",
    "rmse": "Root mean squared error of each estimator of {quantity}",
    "risk": "Risk under {risk} loss of each estimator of {quantity}",
    "efficiency": "Efficiency for {quantity}: the mean squared error of {reference} over that of "
    "each estimator",
    "risk_efficiency": "Efficiency for {quantity}: the risk of {reference} under {risk} loss over "
    "that of each estimator",
    "coverage": "Coverage of {level} intervals for {quantity}",
    "width": "Mean width of {level} intervals for {quantity}",
    "missing": "Replications with no estimate of {quantity}",
}
_RANKED_BY = {"mean": "bias", "rmse": "mse", "efficiency": "mse", "risk_efficiency": "risk"}
_BEST = {
    "bias": "the least absolute bias",
    "mse": "the lowest mean squared error",
    "risk": "the lowest risk",
    "coverage": "the coverage nearest to the level",
    "width": "the shortest interval",
}
_FITTED = f"An estimator that names no law fits the {RAYLEIGH.title}."
_ERRORS = "In brackets is the Monte Carlo standard error of the last digits: 0.257(12) is "
_ERRORS += "0.257 ± 0.012."


def study_latex(results: Results, measures: Sequence[str]) -> str:
    """A table for each quantity and measure that has figures, with the best of each row in bold."""
    results = ascending(results)
    quantities = results.table["quantity"].unique()
    every = [(quantity, measure) for quantity in quantities for measure in measures]
    filled = [pair for pair in every if _rows(results, *pair)["value"].notna().any()]
    return document(_measure(results, *pair) for pair in filled or every)


def applied_latex(study: Study, found: pd.DataFrame, source: str) -> str:
    """What `study.apply` found in the data that the sentence `source` describes."""
    figures = {"estimate": "Estimate", "low": "Lower", "high": "Upper"}
    places = [(label, key) for label in found["quantity"].unique() for key in figures]
    columns = []
    for estimator in study.estimators:
        own = found[found["estimator"] == estimator.name].set_index("quantity").to_dict("index")
        entries = [
            Entry(
                figure(own[label][key]),
                note=own[label]["note"].replace("`", "") * (key == "estimate"),
            )
            for label, key in places
        ]
        columns.append(_column(estimator, entries))
    stubs = [
        LatexColumn("Quantity", [Entry(label) for label, _ in places]),
        LatexColumn("", [Entry(figures[key]) for _, key in places]),
    ]
    legend = (
        f"Lower and upper are the ends of {as_level(study.level)} intervals: confidence for the "
        f"MLE, and credible for exact Bayes estimates. {_FITTED}"
    )
    return document([LatexTable(f"Estimates from {literal(source)}", stubs, columns, legend)])


def concise(value: Any, error: Any) -> str:
    """A figure cut at its error's second digit, with the error of those digits: 0.0257(12)."""
    if pd.isna(value) or pd.isna(error) or not 1e-12 * abs(value) < error < math.inf:
        return figure(value)
    error = float(f"{error:.2g}")
    power = math.floor(math.log10(max(abs(value), error)))
    if not -4 <= power < 6:
        return f"{_cut(value / 10.0**power, error / 10.0**power)}e{power}"
    return _cut(value, error)


def _cut(value: float, error: float) -> str:
    places = 1 - math.floor(math.log10(error) + 1e-9)
    shown = max(places, 0)
    digits = f"{error:.{shown}f}" if places < 2 else f"{error * 10**places:.0f}"
    return f"{round(value, places):z.{shown}f}({digits})"


def _measure(results: Results, quantity: str, measure: str) -> LatexTable:
    study = results.study
    rows = _rows(results, quantity, measure)
    cells = rows[:: len(study.estimators)]
    best, rule = _best(results, quantity, _RANKED_BY.get(measure, measure))
    entries = [
        Entry(concise(value, error), bool(bold) and pd.notna(value), note.replace("`", ""))
        for value, error, note, bold in zip(
            rows["value"], rows["mcse"], rows["note"], best.ravel(), strict=True
        )
    ]
    columns = [
        _column(estimator, entries[i :: len(study.estimators)])
        for i, estimator in enumerate(study.estimators)
    ]
    stubs = cell_columns(cells[results.axes])
    if measure == "mean" and quantity != Theta().label:
        stubs.append(LatexColumn("True value", [Entry(number(truth)) for truth in cells["truth"]]))
    title = _TITLES[measure].format(
        quantity=target(quantity),
        risk=in_sentence(study.risk.label),
        reference=next(_name(e) for e in study.estimators if e.name == study.reference),
        level=as_level(study.level),
    )
    others = "shape" in results.axes or any(e.spec is not RAYLEIGH for e in study.estimators)
    tie = "Several in bold are a tie." * bool(rule and (best.sum(axis=1) > 1).any())
    legend = " ".join(filter(None, [_ERRORS, rule, tie, _FITTED * others]))
    return LatexTable(
        f"{title}. {setting(study)} {stopped(results)}".strip(), stubs, columns, legend
    )


def _rows(results: Results, quantity: str, measure: str) -> pd.DataFrame:
    table = results.table
    return table[(table["quantity"] == quantity) & (table["measure"] == measure)]


def _best(results: Results, quantity: str, measure: str) -> tuple[np.ndarray, str]:
    """Which estimators no other beats, by cell, and the rule in words. Only risks are paired."""
    study, rows = results.study, _rows(results, quantity, measure)
    names = [estimator.name for estimator in study.estimators]
    if measure not in _BEST or len(names) == 1:
        return np.zeros(len(rows), dtype=bool), ""
    rule = f"Bold marks {_BEST[measure]} in each row, and any that no other beats by over two"
    if measure == "risk" or (measure == "mse" and study.risk == Squared()):
        winners = results.winners.loc[results.winners["quantity"] == quantity, "winners"]
        best = np.array([[name in tied for name in names] for tied in winners])
        return best, f"{rule} paired standard errors."
    value, error = (
        rows[key].to_numpy(float, na_value=np.nan).reshape(-1, len(names))
        for key in ("value", "mcse")
    )
    miss = abs(value - (study.level if measure == "coverage" else 0))
    return unbeaten(miss, error), f"{rule} standard errors, combined as if independent."


def unbeaten(values: Array, errors: Array) -> Mask:
    """In each row, the values that no other is below by over two standard errors."""
    own, others = values[:, :, None], values[:, None]
    allowed = 2 * np.nan_to_num(np.hypot(errors[:, :, None], errors[:, None])) + 1e-9 * own
    return ~(own - others > allowed).any(axis=2) & ~np.isnan(values)


def cell_columns(cells: pd.DataFrame) -> list[LatexColumn]:
    """A column for each axis. A stress-strength study's shapes share one, as do its sizes."""
    columns = []
    for stem, found in groupby(
        cells.columns, lambda axis: re.sub("_(strength|lower|upper)", "", axis)
    ):
        axes = list(found)
        texts = (
            ", ".join(number(value, 6).replace(",", "") for value in row)
            for row in cells[axes].to_numpy(float)
        )
        head = {"shape": "Shapes" if axes[1:] else "Shape"}.get(stem, worded(stem))
        columns.append(LatexColumn(head, list(map(Entry, texts))))
    return columns


def _column(estimator: Estimator, entries: Sequence[Entry]) -> LatexColumn:
    """Estimators that share a prior stand under one heading."""
    group, _, rest = _name(estimator).partition(" · ")
    if rest and estimator.priors:
        return LatexColumn(rest.replace(" · ", ", "), entries, group)
    return LatexColumn(_name(estimator).replace(" · ", ", "), entries)


def _name(estimator: Estimator) -> str:
    """Only in a name that describes the estimator is `1e3` sure to be a number."""
    return estimator.name if estimator == replace(estimator, name="") else literal(estimator.name)


def setting(study: Study) -> str:
    """The law, the scheme, the replications and the seed."""
    design, law, scheme = study.design, EXPONENTIATED, "complete samples with a known scale"
    if isinstance(design, LifeTest):
        law, complete = MODELS[design.model], design.scheme == Complete()
        scheme = "complete samples" if complete else in_sentence(design.scheme.label)
    else:
        scheme += f", listed as {', '.join(list(ROLES.values())[: len(design.n[0])]).lower()}"
    return (
        f"{sentence_case(law.title)} lives; {scheme}; "
        f"{study.replications:,} replications; seed {study.seed}."
    )
