"""Tables of a stress-strength system."""

from collections.abc import Sequence

import pandas as pd

from irlib.analyses.stress_strength import ROLES, StressStrength
from irlib.document.cells import ABSENT, figure, span
from irlib.inference.estimates import Estimate
from irlib.text import as_level, sentence_case


def system(rows: Sequence[Estimate], level: float) -> pd.DataFrame:
    """A stress-strength system's reliability and its laws' parameters."""
    columns = ["Quantity", "Bayes", f"{as_level(level)} credible", "MLE"]
    cells = [(e.label, figure(e.bayes), span(e.credible), figure(e.mle)) for e in rows]
    return pd.DataFrame(cells, columns=columns)


def samples(fitted: StressStrength) -> pd.DataFrame:
    """Whether each sample's law fits it, and which has the lowest AIC."""
    rows = [
        (
            ROLES[role],
            f"{check.data.units:,}",
            f"{check.data.units - check.data.kinds['exact']:,}",
            check.fit.spec.short_title,
            sentence_case(check.verdict),
            str(check.test or ABSENT),
            sentence_case(check.candidates[0].model.title),
        )
        for role, check in fitted.checks.items()
    ]
    return pd.DataFrame(
        rows, columns=["Sample", "Values", "Censored", "Law", "Verdict", "Test", "Lowest AIC"]
    )
