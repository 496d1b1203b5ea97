"""A study's results, and a paper's reproduction, as LaTeX: estimators across and cells down."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from irlib.inference.models import MODELS
from irlib.model.losses import Squared
from irlib.simulation.designs.life_test import LifeTest
from irlib.simulation.designs.schemes import Complete
from irlib.simulation.engine import Results
from irlib.simulation.estimator import Estimator
from irlib.simulation.published.papers import PAPERS
from irlib.simulation.study import Study
from irlib.tables.cells import figure
from irlib.tables.latex.layout import Column, Entry, Table, document
from irlib.tables.studies import ascending, in_sentence, printed, worded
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
_ERRORS = "In brackets is the Monte Carlo standard error of the last digits: 0.257(12) is "
_ERRORS += "0.257 ± 0.012."


def study_latex(results: Results, measures: Sequence[str]) -> str:
    """A table for each quantity and measure, with the best of each row in bold."""
    results = ascending(results)
    quantities = results.table["quantity"].unique()
    return document(_measure(results, q, measure) for q in quantities for measure in measures)


def paper_latex(name: str, frame: pd.DataFrame, ours: str = "exact") -> str:
    """Each of a paper's tables in its own layout, with our figure beside every printed one."""
    return document(_printed(name, frame, ours))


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


def _measure(results: Results, quantity: str, measure: str) -> Table:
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
    stubs = [Column(_head(axis), _figures(cells[axis], 6)) for axis in results.axes]
    if measure == "mean" and quantity != "Parameter θ":
        stubs.append(Column("True value", _figures(cells["truth"], 4)))
    title = _TITLES[measure].format(
        quantity=f"the {in_sentence(quantity)}" if quantity[1:2].islower() else quantity,
        risk=in_sentence(study.risk.label),
        reference=study.reference,
        level=as_level(study.level),
    )
    return Table(f"{title}. {_setting(study)}", stubs, columns, f"{_ERRORS} {rule}".strip())


def _rows(results: Results, quantity: str, measure: str) -> pd.DataFrame:
    table = results.table
    return table[(table["quantity"] == quantity) & (table["measure"] == measure)]


def _best(results: Results, quantity: str, measure: str) -> tuple[np.ndarray, str]:
    """Which estimators no other beats, by cell, and the rule in words.

    Only the risk has paired errors. Elsewhere the errors are combined as if independent.
    """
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
        rows[key].to_numpy(float, na_value=np.nan).reshape(-1, len(names), 1)
        for key in ("value", "mcse")
    )
    miss = abs(value - (study.level if measure == "coverage" else 0))
    allowed = 2 * np.nan_to_num(np.hypot(error, error.swapaxes(1, 2))) + 1e-9 * miss
    beaten = (miss - miss.swapaxes(1, 2) > allowed).any(axis=2)
    return ~beaten & ~np.isnan(miss[..., 0]), f"{rule} standard errors of the difference."


def _column(estimator: Estimator, entries: Sequence[Entry]) -> Column:
    """Estimators that share a prior stand under one heading."""
    group, _, rest = estimator.name.partition(" · ")
    if rest and estimator.priors:
        return Column(rest.replace(" · ", ", "), entries, group)
    return Column(estimator.name.replace(" · ", ", "), entries)


def _head(axis: str) -> str:
    return sentence_case(axis) if axis == "shape" else worded(axis)


def _figures(values: pd.Series, digits: int) -> list[Entry]:
    return [Entry(number(value, digits)) for value in values]


def _setting(study: Study) -> str:
    """The law, the scheme, the replications and the seed."""
    design, law, scheme = study.design, MODELS["eir"], "complete samples with a known scale"
    if isinstance(design, LifeTest):
        law, complete = MODELS[design.model], design.scheme == Complete()
        scheme = "complete samples" if complete else in_sentence(design.scheme.label)
    return (
        f"{sentence_case(law.title)} law; {scheme}; "
        f"{study.replications:,} replications; seed {study.seed}."
    )


def _printed(name: str, frame: pd.DataFrame, ours: str) -> Iterator[Table]:
    paper = PAPERS[name]
    for table, study in paper.studies.items():
        text = printed(name, frame, table, ours)
        stubs = [
            Column(str(level), list(map(Entry, text.index.get_level_values(level))))
            for level in text.index.names
        ]
        columns = [
            Column(source, [_printed_entry(cell) for cell in cells], group)
            for (group, source), cells in text.items()
        ]
        caption = f"Table {table} of {paper.citation} as printed, beside {columns[1].head} values."
        yield Table(f"{caption} {paper.title}. {_setting(study)}", stubs, columns, _legend(text))


def _legend(text: pd.DataFrame) -> str:
    measures = " ".join(text.columns.get_level_values(0))
    return "" if "MSE" in measures or "mean" in measures else "Each figure is a mean squared error."


def _printed_entry(cell: str) -> Entry:
    differs = "Differs from the exact value by more than chance and rounding allow."
    return Entry(cell.removesuffix(" †"), note=differs if cell.endswith("†") else "")
