"""Tables and summaries of Monte Carlo studies."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from irlib.simulation.engine import Results
from irlib.simulation.published.papers import PAPERS
from irlib.simulation.published.reproduction import arranged
from irlib.simulation.summary.measures import MEASURES
from irlib.tables.cells import ABSENT, as_text, measured
from irlib.text import quoted


def study(
    results: Results, measures: Sequence[str] = ("mean", "mse", "efficiency", "coverage")
) -> pd.DataFrame:
    """A column for each measure, as `simulated ± error [exact]`."""
    table = results.table[results.table["measure"].isin(measures)]
    keys = [*results.axes, "quantity", "estimator"]
    cells = list(map(measured, table["value"], table["mcse"], table["exact"]))
    wide = table[keys].drop_duplicates().reset_index(drop=True)
    for measure in measures:
        chosen = zip(cells, table["measure"], strict=True)
        wide[MEASURES[measure]] = [cell for cell, name in chosen if name == measure]
    return as_text(wide).rename(columns={axis: _worded(axis) for axis in results.axes})


def winners(results: Results) -> pd.DataFrame:
    """The estimators with the lowest risk in each cell."""
    names = [
        ("Tie: " if len(tied) > 1 else "") + "; ".join(tied) or ABSENT
        for tied in results.winners["winners"]
    ]
    return as_text(results.winners.drop(columns="winners").assign(**{"Lowest risk": names}))


def winner_summary(results: Results, quantity: str) -> tuple[str, str]:
    """Who wins most often, in a headline, and how the rest do, both in Markdown."""
    cells = results.winners.loc[results.winners["quantity"] == quantity, "winners"].tolist()
    wins = Counter(tied[0] for tied in cells if len(tied) == 1).most_common(3)
    ties = sum(len(tied) > 1 for tied in cells)
    if not wins:
        why = (
            "The lowest risks tie; more replications may separate them."
            if ties
            else "No risk is finite."
        )
        return "No estimator wins outright", why
    (best, most), *others = ((_shown(results, name), count) for name, count in wins)
    share = "every cell" if most == len(cells) else f"{most} of {len(cells)} cells"
    rest = [f"{name} wins {count}." for name, count in others]
    if ties:
        rest.append(f"Ties: {ties}.")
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
    """A paper's table, with ours beside each figure, and † where they differ."""
    layout, decimals = arranged(paper, frame, table, ours), PAPERS[paper].decimals
    text = layout.astype(object).map(lambda v: ABSENT if pd.isna(v) else f"{v:.{decimals}f}")
    flagged = frame.assign(published=(frame["verdict"] == "differs").astype(float))
    differs = arranged(paper, flagged, table, ours) == 1
    for column in text.columns[text.columns.get_level_values(1) == "printed"]:
        text[column] = text[column].mask(differs[column], text[column] + " †")
    rows = layout.index.to_frame(index=False).rename(columns=_worded)
    text.index = pd.MultiIndex.from_frame(as_text(rows).map(_worded))
    return text.rename(columns=_worded)


def _worded(header: str) -> str:
    return re.sub(
        r"[a-z_0]+|\*", lambda word: _WORDS.get(word[0], word[0].replace("_", " ")), header
    )


_WORDS = {"theta": "θ", "rate": "λ", "t0": "t₀", "loss_shape": "a", "*": " × "}
_WORDS |= {"levy": "Lévy", "jeffreys": "Jeffreys"}
_WORDS |= {word: word.upper() for word in ("mle", "mse", "rmse", "tk", "linex")}
