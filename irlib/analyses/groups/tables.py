"""Tables that compare groups."""

import pandas as pd

from irlib.analyses.groups import GroupsAnalysis
from irlib.analyses.groups.words import QUESTIONS
from irlib.analyses.life.tables import context
from irlib.document.cells import ABSENT, figure, span
from irlib.inference.diagnostics.verdicts import SIGNIFICANCE
from irlib.text import as_level, p_value, percent


def groups(analysis: GroupsAnalysis, *, rejected: bool = False) -> pd.DataFrame:
    """A row for each group, by the method of the answer; or else by the `rejected` model."""
    level, own, rows = as_level(analysis.level), analysis.comparison, []
    estimates = analysis.own_reliabilities if rejected else analysis.reliabilities
    ratios = (
        analysis.ratios if rejected else analysis.standing.ratios if analysis.has_ratio else None
    )
    for name, e in estimates.items():
        data = own.fits[name].data
        row = {"Group": name, "Units": f"{data.units:,}", "Failed": f"{data.failures:,}"}
        row |= {e.label: figure(e.value), f"{level} interval": span(e.bounds)}
        if ratios is not None and (ratio := ratios.get(name)):
            chance = ABSENT if ratio.chance_longer is None else percent(ratio.chance_longer)
            row |= {
                "Times the baseline's life": figure(ratio.bayes, 3),
                "Its interval": span(ratio.credible),
            }
            row["Chance that it is longer"] = chance
        rows.append(row)
    table = pd.DataFrame(rows)
    if ratios is not None:
        table.loc[table["Group"] == own.baseline, "Times the baseline's life"] = "Baseline"
    return table.fillna(ABSENT)


def group_tests(analysis: GroupsAnalysis) -> pd.DataFrame:
    """A row for each test of a difference. Those that need a model need one that fits."""
    standing, rows = analysis.standing, []
    for name, question in QUESTIONS.items():
        test = getattr(standing.comparison, name)
        if name != "log_rank" and standing.rejected:
            rows.append((question, "No model fits, so this cannot be tested.", ABSENT, ABSENT))
        elif test is None:
            rows.append((question, standing.comparison.why_no_test(name), ABSENT, ABSENT))
        else:
            answer = "Yes" if test.p_value < SIGNIFICANCE else "Not clearly"
            rows.append((question, answer, figure(test.statistic), p_value(test.p_value)))
    return pd.DataFrame(rows, columns=["Question", "Answer", "Chi-square", "p-value"])


def groups_in_full(analysis: GroupsAnalysis, source: str) -> pd.DataFrame:
    """The figures of the law that stands, at full precision, with what they are of."""
    standing = analysis.standing
    own, free = standing.comparison, standing.reliabilities if standing.rejected else {}
    table = own.table(analysis.reliability, analysis.loss, analysis.level).reset_index()
    if free:
        table["model_free_reliability"] = [e.value for e in free.values()]
    said = {"baseline": own.baseline, "loss": str(analysis.loss), "verdict": own.verdict}
    return table.assign(
        **context(own.setup, source, analysis.t0, analysis.level),
        **said,
        age=analysis.age,
        shapes_differ=standing.shapes_differ,
    )
