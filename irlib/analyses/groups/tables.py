"""Tables that compare groups."""

import pandas as pd

from irlib.analyses.groups.analysis import GroupsAnalysis
from irlib.analyses.groups.result import RatioEstimate
from irlib.analyses.shared import exports
from irlib.analyses.shared.origin import Origin
from irlib.document.cells import ABSENT, figure, span
from irlib.inference.diagnostics.verdicts import SIGNIFICANCE
from irlib.inference.estimates import Estimate
from irlib.inference.nonparametric.model_free import model_free
from irlib.text import as_level, p_value, percent

QUESTIONS = {
    "log_rank": "Do the curves differ? (log-rank, no model)",
    "equal_lives": "Do the lives differ? (equal lives)",
    "equal_shapes": "Do the shapes differ? (equal shapes)",
}


def groups(
    analysis: GroupsAnalysis, estimates: dict[str, Estimate], ratios: dict[str, RatioEstimate]
) -> pd.DataFrame:
    """A row for each group, with its reliability and any ratio."""
    level, own, rows = as_level(analysis.level), analysis.comparison, []
    for name, e in estimates.items():
        data = own.fits[name].data
        row = {"Group": name, "Units": f"{data.units:,}", "Failed": f"{data.failures:,}"}
        row |= {e.label: figure(e.value), f"{level} interval": span(e.bounds)}
        if ratio := ratios.get(name):
            chance = ABSENT if ratio.chance_longer is None else percent(ratio.chance_longer)
            row["Times the baseline's life"] = figure(ratio.bayes, 3)
            row |= {"Its interval": span(ratio.credible), "Chance that it is longer": chance}
        elif ratios:
            row["Times the baseline's life"] = "Baseline"
        rows.append(row)
    return pd.DataFrame(rows).fillna(ABSENT)


def laws(analysis: GroupsAnalysis, name: str, other: str) -> pd.DataFrame:
    """A row for each law of the average, with its weight and its own ratio for one group."""
    rows = []
    for model, law in analysis.selection.used.laws.items():
        ratio = law.against(other).ratio(name, level=analysis.level)
        rows.append(
            {
                "Law": law.setup.short_title,
                "Weight": f"{analysis.selection.used.weights[model]:.0%}",
                "Its ratio": figure(ratio.bayes, 3),
                f"{as_level(analysis.level)} interval": span(ratio.credible),
                "MLE": figure(ratio.mle, 3),
            }
        )
    return pd.DataFrame(rows)


def tests(analysis: GroupsAnalysis) -> pd.DataFrame:
    """A row for each test of a difference. Those that need a model need one that fits."""
    used, rows = analysis.selection.used, []
    for name, asked in QUESTIONS.items():
        test, question = getattr(used, name), asked
        if used.is_average and name != "log_rank":
            question = f"{asked.removesuffix(')')}, {used.leading.title})"
        if name != "log_rank" and analysis.selection.none_fits:
            rows.append((question, "No model fits, so this cannot be tested.", ABSENT, ABSENT))
        elif test is None:
            rows.append((question, used.why_no_test(name), ABSENT, ABSENT))
        else:
            answer = "Yes" if test.p_value < SIGNIFICANCE else "Not clearly"
            if name != "log_rank" and not all(data.failures for data in used.samples):
                answer += ", among the groups with failures"
            rows.append((question, answer, figure(test.statistic), p_value(test.p_value)))
    return pd.DataFrame(rows, columns=["Question", "Answer", "Chi-square", "p-value"])


def in_full(analysis: GroupsAnalysis, origin: Origin) -> pd.DataFrame:
    """The selected law's figures at full precision, with what they are of."""
    used = analysis.selection.used
    table = used.table(analysis.reliability, analysis.loss, analysis.level).reset_index()
    shown = [(e.value, *(e.bounds or (None, None))) for e in analysis.reliabilities.values()]
    table[["shown_reliability", "shown_low", "shown_high"]] = shown
    if analysis.selection.none_fits:
        fits, r = used.fits.values(), analysis.reliability
        each = (model_free(fit.data, r.t0, r.age, analysis.level) for fit in fits)
        free = [(e.reliability, *e.confidence) if e else (None, None, None) for e in each]
        table[["model_free_reliability", "model_free_low", "model_free_high"]] = free
    return table.assign(
        **exports.columns(used.setup, origin, t0=analysis.t0, level=analysis.level),
        baseline=used.baseline,
        loss=str(analysis.loss),
        verdict=used.verdict,
        age=analysis.age,
        shapes_differ=used.shapes_differ,
    )
