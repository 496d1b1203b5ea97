"""Results as tables of text for people, and as CSV and LaTeX for other programs."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from irlib.inference.analysis import Analysis
from irlib.inference.checks import MODELS, Check
from irlib.inference.estimates import Attempts, Estimate, Interval
from irlib.inference.stress_strength import ROLES, StressStrength
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from irlib.model.quantities import Quantity, Reliability
from irlib.simulation.engine import Results
from irlib.simulation.measures import MEASURES
from irlib.simulation.papers import PAPERS
from irlib.simulation.reproduction import arranged
from irlib.text import as_level, cell_text, number, quoted, sentence_case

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


def samples(fitted: StressStrength) -> pd.DataFrame:
    """Whether the exponentiated law fits each sample, and which model fits it best."""
    rows = [
        (
            ROLES[role],
            check.data.describe(),
            sentence_case(check.verdict),
            str(check.test or ABSENT),
            sentence_case(MODELS[check.candidates[0].name]),
        )
        for role, check in fitted.checks.items()
    ]
    return pd.DataFrame(rows, columns=["Sample", "Data", "Verdict", "Test", "Lowest AIC"])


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


def champion(results: Results, quantity: str) -> tuple[str, str]:
    """Who wins most often, in a headline, and how the rest do, both in Markdown."""
    cells = results.winners.loc[results.winners["quantity"] == quantity, "winners"].tolist()
    wins = Counter(tied[0] for tied in cells if len(tied) == 1).most_common(3)
    ties = sum(len(tied) > 1 for tied in cells)
    if not wins:
        why = (
            "The lowest risks tie; more replications may part them."
            if ties
            else "No risk is finite."
        )
        return "No estimator wins outright", why
    (best, most), *others = ((_shown(results, name), count) for name, count in wins)
    share = "every cell" if most == len(cells) else f"{most} of {len(cells)} cells"
    rest = [f"{name} wins {count}." for name, count in others] + [f"Ties: {ties}."] * bool(ties)
    meaning = "A cell is one true value at one sample size, and the lowest risk wins it."
    return f"{best} wins {share}", " ".join([meaning, *rest])


def caveats(results: Results) -> list[str]:
    """The notes on a study's mean squared errors and risks, with the estimators concerned."""
    table, found = results.table, []
    noted = table[(table["note"] != "") & table["measure"].isin(["mse", "risk", "missing"])]
    for note, rows in noted.groupby("note", sort=False):
        names = [_shown(results, name) for name in rows["estimator"].unique()]
        more = f" and {len(names) - 3} more" if len(names) > 3 else ""
        found.append(f"{'; '.join(names[:3])}{more}, in some cells: {note}")
    return found


def _shown(results: Results, name: str) -> str:
    """An estimator's name in Markdown: as text, if it is one that a study file made up."""
    estimator = next(e for e in results.study.estimators if e.name == name)
    return name if estimator == replace(estimator, name="") else quoted(name)


def printed(paper: str, frame: pd.DataFrame, table: int, ours: str) -> pd.DataFrame:
    """A paper's table to its own decimals, with ours beside each figure, and † where they differ."""
    layout, decimals = arranged(paper, frame, table, ours), PAPERS[paper].decimals
    text = layout.astype(object).map(lambda v: ABSENT if pd.isna(v) else f"{v:.{decimals}f}")
    flagged = frame.assign(published=1.0 * (frame["verdict"] == "differs"))
    differs = arranged(paper, flagged, table, ours) == 1
    for column in (column for column in text if column[1] == "printed"):
        text[column] = text[column].mask(differs[column], text[column] + " †")
    rows = layout.index.to_frame(index=False).rename(columns=_worded)
    text.index = pd.MultiIndex.from_frame(as_text(rows).map(_worded))
    return text.rename(columns=_worded)


def _worded(header: str) -> str:
    return re.sub(
        r"[a-z_0]+|\*", lambda word: _WORDS.get(word[0], word[0].replace("_", " ")), header
    )


_WORDS = {"theta": "θ", "rate": "λ", "t0": "t₀", "loss_shape": "a", "*": " × ", "levy": "Lévy"}
_WORDS |= {word: word.upper() for word in ("mle", "mse", "rmse", "tk", "linex")}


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
