"""Tables and summaries of Monte Carlo studies."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from irlib.document.cells import ABSENT, as_text, measured
from irlib.inference.registry import EXPONENTIATED
from irlib.model.losses import Absolute, Squared
from irlib.simulation.designs.life_test import LifeTest
from irlib.simulation.designs.schemes import Complete
from irlib.simulation.engine import Results
from irlib.simulation.estimator import Estimator
from irlib.simulation.methods import METHODS
from irlib.simulation.published.papers import PAPERS
from irlib.simulation.published.reproduction import arranged
from irlib.simulation.summary.measures import MEASURES
from irlib.text import number, quoted, sentence_case


def ascending(results: Results) -> Results:
    """The same results with their cells in ascending order, however the study listed them."""
    table, tied = (
        frame.sort_values(results.axes, kind="stable", ignore_index=True)
        for frame in (results.table, results.winners)
    )
    return replace(results, table=table, winners=tied)


def study(
    results: Results, measures: Sequence[str] = ("mean", "mse", "efficiency", "coverage")
) -> pd.DataFrame:
    """A column for each measure, as `simulated ± error [exact]`."""
    results = ascending(results)
    table = results.table[results.table["measure"].isin(measures)]
    keys = [*results.axes, "quantity", "estimator"]
    cells = list(map(measured, table["value"], table["mcse"], table["exact"]))
    wide = table[keys].drop_duplicates().reset_index(drop=True)
    for measure in measures:
        chosen = zip(cells, table["measure"], strict=True)
        wide[MEASURES[measure]] = [cell for cell, name in chosen if name == measure]
    return as_text(wide).rename(columns={axis: worded(axis) for axis in results.axes})


def study_in_full(results: Results) -> pd.DataFrame:
    """Every row of the results, with the settings behind it as a study file writes them."""
    ran, keys = results.study, [*results.axes, "quantity"]
    rows = results.table.merge(results.winners, on=keys, how="left")
    standings = [
        ("tied" if tied[1:] else "best") if name in tied else ""
        for name, tied in zip(rows["estimator"], rows["winners"], strict=True)
    ]
    return results.table.assign(
        scheme=str(ran.design.scheme if isinstance(ran.design, LifeTest) else Complete()),
        replications=ran.replications,
        seed=ran.seed,
        risk=str(ran.risk),
        level=ran.level,
        reference=ran.reference,
        model=ran.design.model if isinstance(ran.design, LifeTest) else EXPONENTIATED.name,
        standing=standings,
        cells_finished=_finished(results),
        cells_planned=ran.cell_count,
    )


def stopped(results: Results) -> str:
    """A sentence on the cells that are missing, or nothing if the study ran to its end."""
    done, planned = _finished(results), results.study.cell_count
    return f"The study was stopped after {done} of its {planned} cells." if done < planned else ""


def _finished(results: Results) -> int:
    return len(results.winners.drop_duplicates(results.axes))


def winners(results: Results) -> pd.DataFrame:
    """The estimators with the lowest risk in each cell."""
    results = ascending(results)
    names = [
        ("Tie: " if len(tied) > 1 else "") + "; ".join(tied) or ABSENT
        for tied in results.winners["winners"]
    ]
    return as_text(results.winners.drop(columns="winners").assign(**{"Lowest risk": names}))


def ranking(results: Results, quantity: str) -> list[str]:
    """The estimators, best first: by cells won, then won or tied, then by their average rank."""
    cells, risks = _winners_and_risks(results, quantity)
    wins = Counter(tied[0] for tied in cells if len(tied) == 1)
    shared = Counter(name for tied in cells for name in tied)
    ranks = risks.rank(axis=1, na_option="bottom").mean()
    return sorted(risks.columns, key=lambda name: (-wins[name], -shared[name], ranks[name]))


def winner_summary(results: Results, quantity: str) -> tuple[str, str]:
    """Who is best most often and by how much, in a headline and its detail, both in Markdown."""
    headline, detail = _summary(results, quantity)
    if not stopped(results):
        return headline, detail
    done = f"{_finished(results)} of {results.study.cell_count} settings"
    return f"Stopped after {done}. {headline}", f"The rest may change this answer. {detail}"


def _summary(results: Results, quantity: str) -> tuple[str, str]:
    cells, risks = _winners_and_risks(results, quantity)
    wins = Counter(tied[0] for tied in cells if len(tied) == 1)
    ties, risk = sum(len(tied) > 1 for tied in cells), results.study.risk
    error = _ERRORS.get(risk, f"average {in_sentence(risk.label)} loss")
    meaning = "A setting, or cell, is one true value at one sample size."
    if not wins and not ties:
        detail = [f"Not one has a finite {error} here."]
        if "shape" in results.axes:
            detail.append("Study a life or R(t₀), or add the true law to those that they fit.")
        return (
            f"No estimator of {target(quantity)} can be scored",
            " ".join(detail),
        )
    if risks.shape[1] == 1:
        return (
            f"One estimator of {target(quantity)}, with nothing to compare it with",
            "Its errors are below. Add another estimator to see which does better.",
        )
    if not wins:
        return (
            f"No estimator of {target(quantity)} is clearly best",
            f"The leaders tie on {error}. More replications may separate them, unless they are "
            "the same estimator by two routes.",
        )
    best, *others = (name for name in ranking(results, quantity)[:3] if wins[name])
    settings = f"{len(cells)} {'finished ' * bool(stopped(results))}settings"
    level = sum(count == wins[best] for count in wins.values())
    if level > 1 or ties >= wins[best]:
        score = (
            f"{level} are each best in {wins[best]}" if level > 1 else f"the leaders tie in {ties}"
        )
        detail = [
            f"**{_shown(results, name)}** is best in {wins[name]}." for name in (best, *others)
        ]
        detail += [f"It is too close to call in {ties}."] * bool(ties)
        return (
            f"No estimator of {target(quantity)} is best overall: {score} of {settings}",
            " ".join([f"Estimators are judged by {error}.", *detail, meaning]),
        )
    won, reference = risks[[tied == (best,) for tied in cells]], results.study.reference
    share = f"{wins[best]} of {settings}"
    if wins[best] == len(cells):
        share = f"all {settings}" if len(cells) > 1 else "this setting"
    headline = f"{_plainly(results, best)} estimates {target(quantity)} best in {share}"
    lead = _saving(won[best], won.drop(columns=best).min(axis=1))
    margins = [f"{lead} below the next best"] if lead else []
    if (gain := _saving(won[best], won[reference])) and gain != lead:
        margins.append(f"{gain} below that of {_shown(results, reference)}")
    there = f"typically {' and '.join(margins)}" if margins else "the lowest"
    detail = [f"Where it wins, the {error} of **{_shown(results, best)}** is {there}."]
    detail += [f"{_shown(results, name)} is best in {wins[name]}." for name in others]
    if ties:
        detail.append(f"It is too close to call in {ties}.")
    return headline + (f", by about {lead}" if lead else ""), " ".join([*detail, meaning])


_SUBJECTS = {"exact": "Maximum likelihood", "unbiased": "The unbiased estimator"}
_ERRORS = {Squared(): "mean squared error", Absolute(): "mean absolute error"}


def _winners_and_risks(
    results: Results, quantity: str
) -> tuple[list[tuple[str, ...]], pd.DataFrame]:
    """Each cell's winners, and its row of risks with a column for each estimator."""
    table, names = results.table, [e.name for e in results.study.estimators]
    risks = table.loc[(table["quantity"] == quantity) & (table["measure"] == "risk"), "value"]
    values = risks.to_numpy(float, na_value=float("nan")).reshape(-1, len(names))
    cells = results.winners.loc[results.winners["quantity"] == quantity, "winners"].tolist()
    return cells, pd.DataFrame(values, columns=names)


def _saving(risks: pd.Series, rivals: pd.Series) -> str:
    """The median share of a rival's risk that is saved, or nothing if there is none to state."""
    savings = (1 - risks / rivals).dropna()
    share = savings.median() if len(savings) else 0
    return f"{number(min(100 * share, 99), 2 if share >= 0.1 else 1)}%" if share > 0 else ""


def _plainly(results: Results, name: str) -> str:
    """An estimator as a sentence's subject, with no more detail than tells it from the others."""
    estimators = results.study.estimators
    chosen = next(e for e in estimators if e.name == name)
    if chosen != replace(chosen, name=""):
        return quoted(name)
    several = len({e.model for e in estimators}) > 1
    law = f", fitting the {chosen.spec.title} law," if several else ""
    if not chosen.priors:
        return _SUBJECTS.get(chosen.method, METHODS[chosen.method].title) + law
    priors = {e.priors: " / ".join(p.label for p in e.priors) for e in estimators if e.priors}
    brief = {key: re.sub(r" \([^()]*\)", "", label) for key, label in priors.items()}
    labels = brief if list(brief.values()).count(brief[chosen.priors]) == 1 else priors
    words = f"the {in_sentence(labels[chosen.priors])} prior"
    if len({e.loss for e in estimators if e.priors}) > 1:
        words += f" with {in_sentence(chosen.loss.label)} loss"
    method = "" if chosen.method == "exact" else f" ({METHODS[chosen.method].title})"
    return sentence_case(words) + method + law


def target(quantity: str) -> str:
    """A quantity's label in a sentence: 'the median life', but 'R(1)'."""
    return f"the {in_sentence(quantity)}" if quantity[1:2].islower() else quantity


def in_sentence(label: str) -> str:
    """A label without its capitals, unless they belong to a name or an abbreviation."""
    return re.sub(
        r"\b(?!Jeffreys|Lévy|Lindley|Rayleigh|Weibull)[A-Z](?=[a-z])",
        lambda first: first[0].lower(),
        label,
    )


def caveats(results: Results) -> list[str]:
    """The notes on a study's mean squared errors and risks, with the estimators concerned."""
    table, found = results.table, []
    named, cells = {e.name: e for e in results.study.estimators}, len(results.winners)
    noted = table[(table["note"] != "") & table["measure"].isin(["mse", "risk", "missing"])]
    for note, rows in noted.groupby("note", sort=False):
        names, labels = rows["estimator"].unique(), rows["quantity"].unique()
        places = len(rows.drop_duplicates([*results.axes, "quantity", "estimator"]))
        every = places * table["quantity"].nunique() == cells * len(names) * len(labels)
        where = "in every cell" if every else "in some cells"
        if len(labels) < min(table["quantity"].nunique(), 3):
            where += f" for {' and '.join(map(target, labels))}"
        found.append(f"{listed([named[name] for name in names])}, {where}: {note}")
    return found


def listed(estimators: Sequence[Estimator]) -> str:
    """The first few names in Markdown: as text, those that a study file made up."""
    names = [e.name if e == replace(e, name="") else quoted(e.name) for e in estimators[:3]]
    return "; ".join(names) + (f" and {len(estimators) - 3} more" if estimators[3:] else "")


def _shown(results: Results, name: str) -> str:
    return listed([e for e in results.study.estimators if e.name == name])


def printed(paper: str, frame: pd.DataFrame, table: int, ours: str) -> pd.DataFrame:
    """A paper's table, with ours beside each figure, and † where they differ."""
    layout, decimals = arranged(paper, frame, table, ours), PAPERS[paper].decimals
    text = layout.astype(object).map(lambda v: ABSENT if pd.isna(v) else f"{v:.{decimals}f}")
    flagged = frame.assign(published=(frame["verdict"] == "differs").astype(float))
    differs = arranged(paper, flagged, table, ours) == 1
    for column in text.columns[text.columns.get_level_values(1) == "printed"]:
        text[column] = text[column].mask(differs[column], text[column] + " †")
    rows = layout.index.to_frame(index=False).rename(columns=worded)
    text.index = pd.MultiIndex.from_frame(as_text(rows).map(worded))
    return text.rename(columns=worded)


def worded(header: str) -> str:
    """A key, such as `theta` or `tk-squared`, as a heading."""
    return re.sub(
        r"[a-z_0]+|\*", lambda word: _WORDS.get(word[0], word[0].replace("_", " ")), header
    )


_WORDS = {"theta": "θ", "rate": "λ", "t0": "t₀", "loss_shape": "a", "*": " × "}
_WORDS |= {"levy": "Lévy", "jeffreys": "Jeffreys"}
_WORDS |= {word: word.upper() for word in ("mle", "mse", "rmse", "tk", "linex")}
