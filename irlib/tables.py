"""Results as tables of text for people, and as CSV and LaTeX for other programs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from irlib.inference.analysis import Analysis
from irlib.inference.checks import MODELS, Check
from irlib.inference.estimates import Attempts, Estimate, Interval
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from irlib.model.quantities import Quantity, Reliability
from irlib.simulation.engine import Results
from irlib.simulation.measures import MEASURES
from irlib.text import as_level, cell_text, number, sentence_case

ABSENT = "–"


def figure(value: Any, digits: int = 4) -> str:
    return ABSENT if pd.isna(value) else number(value, digits)


def span(bounds: Interval | None) -> str:
    return " to ".join(map(number, bounds)) if bounds else ABSENT


def estimates(analysis: Analysis) -> pd.DataFrame:
    """A row for each quantity, with the one that engineers ask for first."""
    level, rows = as_level(analysis.level), []
    for name in sorted(analysis.estimates, key=lambda name: name != "reliability"):
        e = analysis.estimates[name]
        row = {"Quantity": e.label, "Bayes": figure(e.bayes)}
        if analysis.method != "exact":
            row = {"Quantity": e.label, "Tierney-Kadane": figure(e.bayes, 6)}
            row["Exact Bayes"] = figure(analysis.exact[name], 6)
        row |= {f"{level} credible": span(e.credible), f"{level} shortest (HPD)": span(e.hpd)}
        rows.append(row | {"MLE": figure(e.mle), f"{level} confidence": span(e.confidence)})
    return pd.DataFrame(rows)


def priors_by_losses(
    analysis: Analysis, quantity: Quantity, priors: Sequence[Prior], losses: Sequence[Loss]
) -> tuple[pd.DataFrame, list[str]]:
    """The Bayes estimate under every prior and loss, and why any are missing."""
    attempt, rows = Attempts(), []
    for prior in priors:
        fit = analysis.fit if prior == analysis.fit.prior else replace(analysis.fit, prior=prior)
        cells = {loss.label: figure(attempt(fit.bayes, quantity, loss)) for loss in losses}
        rows.append({"Prior": prior.label, **cells})
    return pd.DataFrame(rows), attempt.reasons


def rivals(check: Check, t0: float, level: float) -> pd.DataFrame:
    """A row for each model, best first, with confidence intervals in brackets."""
    rows = []
    for c in check.candidates:
        *parameters, b10, reliability = check.estimates(c.name, t0=t0, level=level)
        named = (f"{e.name.replace('theta', 'θ')} {_bracketed(e)}" for e in parameters)
        rows.append(
            {
                "Model": sentence_case(MODELS[c.name]),
                "AIC": ABSENT
                if c.aic is None
                else figure(c.aic, 5)
                if c.aic > 1e7
                else f"{c.aic:,.1f}",
                Reliability(t0).label: _bracketed(reliability),
                "B10 life": _bracketed(b10),
                "Parameters": ", ".join(named) if c.law else "Cannot be fitted",
            }
        )
    return pd.DataFrame(rows)


def system(rows: Sequence[Estimate], level: float) -> pd.DataFrame:
    """A stress-strength system's reliability, scale and shapes."""
    columns = ["Quantity", "Bayes", f"{as_level(level)} credible", "MLE"]
    cells = [(e.label, figure(e.bayes), span(e.credible), figure(e.mle)) for e in rows]
    return pd.DataFrame(cells, columns=columns)


def study(
    results: Results, measures: Sequence[str] = ("mean", "mse", "efficiency", "coverage")
) -> pd.DataFrame:
    """A column for each measure, as `simulated ± error [exact]`."""
    table = results.table[results.table["measure"].isin(measures)]
    keys = [*results.axes, "quantity", "estimator"]
    cells = [
        (figure(value) + ("" if pd.isna(error) else f" ± {number(error, 2)}"))
        + ("" if pd.isna(exact) else f" [{number(exact)}]")
        for value, error, exact in zip(table["value"], table["mcse"], table["exact"], strict=True)
    ]
    wide = table[keys].drop_duplicates().reset_index(drop=True)
    for measure in measures:
        chosen = zip(cells, table["measure"], strict=True)
        wide[MEASURES[measure]] = [cell for cell, name in chosen if name == measure]
    return as_text(wide)


def winners(results: Results) -> pd.DataFrame:
    """The estimators with the lowest risk in each cell."""
    names = [
        ("Tie: " if len(tied) > 1 else "") + "; ".join(tied) or ABSENT
        for tied in results.winners["winners"]
    ]
    return as_text(results.winners.drop(columns="winners").assign(**{"Lowest risk": names}))


def as_text(frame: pd.DataFrame, digits: int = 6) -> pd.DataFrame:
    return frame.astype(object).map(lambda v: v if isinstance(v, str) else figure(v, digits))


def to_csv(frame: pd.DataFrame) -> str:
    """Full precision, and no text that a spreadsheet would run as a formula."""
    safe = frame.rename(columns=lambda name: cell_text(str(name)))
    for name, column in safe.items():
        if not pd.api.types.is_numeric_dtype(column):
            safe[name] = column.map(lambda v: cell_text(v) if isinstance(v, str) else v)
    return safe.to_csv(index=False, lineterminator="\n")


def to_latex(table: pd.DataFrame) -> str:
    """A table of text as a booktabs `tabular` that pdfLaTeX accepts."""

    def line(cells: Sequence[Any]) -> str:
        return " & ".join(str(cell).translate(_LATEX) for cell in cells) + r" \\"

    head = [rf"\begin{{tabular}}{{{'l' * table.shape[1]}}}", r"\toprule", line(list(table))]
    body = map(line, table.itertuples(index=False))
    return "\n".join([*head, r"\midrule", *body, r"\bottomrule", r"\end{tabular}", ""])


_LATEX = str.maketrans(
    {c: f"\\{c}" for c in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"[": "{[}", "]": "{]}", "*": "{*}", "<": "$<$", ">": "$>$", "|": "$|$", ABSENT: "--"}
    | {"±": r"$\pm$", "×": r"$\times$", "·": r"$\cdot$", "∞": r"$\infty$", "₀": "$_0$"}
    | {"θ": r"$\theta$", "λ": r"$\lambda$", "σ": r"$\sigma$", "α": r"$\alpha$", "é": r"\'e"}
)


def _bracketed(e: Estimate) -> str:
    return figure(e.mle) + (f" ({span(e.confidence)})" if e.confidence else "")
