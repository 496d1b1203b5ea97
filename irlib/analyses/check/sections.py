"""The parts of a check, which other documents borrow."""

from functools import partial

import pandas as pd

from irlib.analyses.check import figures
from irlib.analyses.check.result import Check
from irlib.analyses.shared import conditions, exports, words
from irlib.analyses.shared.limited import NONEXISTENT
from irlib.analyses.shared.origin import Origin
from irlib.document import Block, Chart, Message, Step, Table
from irlib.document.blocks import Severity
from irlib.document.cells import figure, span
from irlib.inference.estimates import Estimate
from irlib.inference.fits.base import NEVER_REACHED
from irlib.inference.registry import MODELS
from irlib.model.quantities import Reliability
from irlib.text import in_units, sentence_case, unit

_SEVERITIES: dict[str, Severity] = {"plausible": "good", "rejected": "bad", "undecided": "caution"}


def verdict(check: Check, step: Step | None = None) -> Message:
    return Message("verdict", check.headline, _SEVERITIES[check.verdict], check.advice, step)


def charts(check: Check, plotted: str, t0: float, level: float) -> list[Block]:
    """A probability plot for one model, if it can be fitted, and every model's curve."""
    curves = Chart("rivals", partial(figures.rivals, check, t0))
    plotted = plotted if plotted in MODELS else check.candidates[0].name  # for the modes' average
    if not (law := figures.law_of(check, plotted)):
        return [curves]
    data, name = check.of(plotted).fit.sample, conditions.MOVED if check.fit.terms else "Data"
    plot = partial(figures.probability_plot, data, law, plotted, level, name)
    return [Chart("probability", plot), curves]


def ranking(check: Check, origin: Origin, t0: float, level: float) -> list[Block]:
    at = f" Every model has the terms, and answers {words.condition(check.fit)}."
    return [
        "A lower AIC is a better fit: a gap under 2 means little, and one over 10 is decisive. "
        "B10 is the time by which 10% have failed. Confidence intervals are in brackets."
        + (at if check.fit.terms else "")
        + (" Every model has a limited share that can fail." if check.fit.limited else "")
        + (" Each mode has the law, with its own parameters." if check.fit.modes else ""),
        table(check, origin, t0, level),
    ]


def table(check: Check, origin: Origin, t0: float, level: float) -> Table:
    def full() -> pd.DataFrame:
        frame = check.summary(t0=t0, level=level).reset_index()
        return frame.assign(
            data=origin.title,
            time_column=check.data.label,
            t0=t0,
            level=level,
            **exports.term_columns(check.fit),
        )

    return Table("models", partial(_rows, check, t0, level), full)


def _rows(check: Check, t0: float, level: float) -> pd.DataFrame:
    """A row for each model, best first."""
    rows = []
    for c in check.candidates:
        each = check.of(c.name)
        *parameters, b10, reliability = each.estimates(t0=t0, level=level)
        named = (f"{e.name.replace('theta', 'θ')} {_bracketed(e)}" for e in parameters)
        rows.append(
            {
                "Model": sentence_case(c.model.title),
                "Verdict": sentence_case(each.verdict),
                "AIC": f"{c.aic:,.1f}" if c.aic < 1e7 else figure(c.aic if c.law else None, 5),
                Reliability(t0).label: _bracketed(reliability),
                in_units("B10 life", unit(check.data.label)): _bracketed(b10),
                "Parameters": ", ".join(named) if c.law else "Cannot be fitted",
            }
        )
    return pd.DataFrame(rows).drop(columns=["Parameters"] if check.fit.modes else [])


def each_mode(check: Check) -> Table:
    """The verdict on each mode's law, or on the best of its laws."""

    def rows() -> pd.DataFrame:
        each = ((name, Check(fit.leading)) for name, fit in check.fit.modes.items())
        cells = [
            (name, f"{c.data.failures:,}", c.fit.short_title, sentence_case(c.verdict), c.evidence)
            for name, c in each
        ]
        return pd.DataFrame(cells, columns=["Mode", "Failures", "Law", "Verdict", "Evidence"])

    return Table("modes", rows)


def _bracketed(e: Estimate) -> str:
    if NEVER_REACHED in e.notes:
        return NONEXISTENT
    return figure(e.mle) + (f" ({span(e.confidence)})" if e.confidence else "")
