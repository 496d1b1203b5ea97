"""What a fit with terms adds to a document: its data at the condition, its slopes, its checks."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import pandas as pd

from irlib.analyses.shared import words
from irlib.analyses.shared.curves import staircase
from irlib.document import Block, Message, Notes, Section, Table
from irlib.document.cells import ABSENT
from irlib.document.style import Part
from irlib.errors import InputError, NoEstimateError
from irlib.inference.diagnostics.verdicts import Test
from irlib.inference.estimates import Attempts, Interval, notes_of, to_record
from irlib.inference.fit import Fit
from irlib.inference.regression import checks
from irlib.model.terms import Factor
from irlib.text import as_level, number, p_value, quoted, sentence_case

MOVED = "Data, moved to the condition"
_SIGNIFICANCE = 0.05
_FARTHEST = 1e50
"""The greatest factor on the lives in the data at which they can still be worked with."""
_DOUBTS = {
    "Relation": "Life does not follow the terms across the conditions in the data",
    "Common shape": "The spread of the lives differs between the conditions",
}


def is_comparable(fit: Fit) -> bool:
    """Whether `fit.sample` stands for the units that the fit speaks of."""
    if not fit.terms:
        return True
    at = zip(fit.design.slopes, fit.design.x(fit.condition), strict=True)
    return fit.sample is not fit.data and not any(slope.unbounded and x for slope, x in at)


def data_curve(fit: Fit, start: float) -> list[Part]:
    """The data's own curve, if it can be drawn beside the fit's."""
    if not is_comparable(fit):
        return []
    return [staircase(fit.sample, start) | ({"name": MOVED} if fit.terms else {})]


def validate_reach(fit: Fit) -> None:
    """Refuse a condition at which lives would round to 0, or to infinity."""
    factor = fit.sample.typical_time / fit.data.typical_time if fit.terms else 1
    if not 1 / _FARTHEST < factor < _FARTHEST:
        raise InputError(
            f"Lives {words.condition(fit)} would be too {'long' if factor > 1 else 'short'} to "
            "work out, because that is so far from the conditions in the data. Check the value "
            "and its unit, or choose a nearer one."
        )


def outside(fit: Fit) -> Iterator[Message]:
    """How far the condition lies beyond those in the data."""
    for term, (column, value) in zip(fit.terms, fit.condition, strict=True):
        if isinstance(term, Factor):
            continue
        low, high = fit.design.values[column].min(), fit.design.values[column].max()
        if not low <= value <= high:
            x, *ends = (float(term.x(float(v))) for v in (value, low, high))
            share = min(abs(x - end) for end in ends) / abs(ends[1] - ends[0])
            yield Message(
                f"outside-{column}",
                f"The condition {term.describe(value)} lies outside the data, which run from "
                f"{term.describe(low)} to {term.describe(high)}, by "
                f"{number(share, 2)} times their range on the "
                "term's own scale. The interval takes the relation to hold that far.",
            )


def doubts(fit: Fit) -> Iterator[Message]:
    """The checks of the terms that fail."""
    for name, run in _tests(fit).items() if fit.terms else ():
        if (test := Attempts()(run)) and test.p_value < _SIGNIFICANCE:
            yield Message(
                name.lower().replace(" ", "-"),
                f"{_DOUBTS[name]} ({p_value(test.p_value)}), so the answer may be far off. Look "
                "for another cause of failure at the harshest, or try another kind of term.",
            )


def sections(fit: Fit, level: float) -> list[Section]:
    """The coefficients and the checks, if there are terms."""
    blocks = partial(_blocks, fit, level)
    return [Section("terms", "Terms", blocks, "tab", True)] if fit.terms else []


def record(fit: Fit, level: float) -> dict[str, Any]:
    rows = fit.coefficients_at(level).values()
    keys = ("mle", "confidence", "bayes", "credible")
    return {"at": dict(fit.condition), "coefficients": to_record(rows, *keys)}


def _tests(fit: Fit) -> dict[str, Callable[[], Test]]:
    law = fit.leading.assessment.candidate
    return {
        "Relation": partial(checks.relation, fit.data, fit.terms, law.family),
        "Common shape": partial(checks.common_shape, fit.data, fit.terms, law.model, law.family),
    }


def _blocks(fit: Fit, level: float) -> Iterator[Block]:
    yield f"Coefficients under {fit.named}. Terms: {'; '.join(map(words.term, fit.terms))}."
    yield Table("", partial(_coefficients, fit, level), users_text=True)
    yield Notes(notes_of(fit.coefficients_at(level).values()))
    yield Table("", partial(_checks, fit))


def _coefficients(fit: Fit, level: float) -> pd.DataFrame:
    def cell(value: float | None) -> str:
        return ABSENT if value is None else number(value)

    def span(ends: Interval | None) -> str:
        if ends is None:
            return ABSENT
        low, high = map(number, ends)
        return f"{low} or more" if ends[1] == float("inf") else f"{low} to {high}"

    found = zip(fit.design.slopes, fit.coefficients_at(level).values(), strict=True)
    table = pd.DataFrame(
        {
            "Term": slope.name,
            "Coefficient": slope.term.coefficient,
            "Bayes": cell(e.bayes),
            f"{as_level(level)} credible": span(e.credible),
            "MLE": cell(e.mle),
            f"{as_level(level)} confidence": span(e.confidence),
        }
        for slope, e in found
    )
    return table.loc[:, (table != ABSENT).any()]


def _checks(fit: Fit) -> pd.DataFrame:
    law = fit.leading
    test = law.assessment.test if law.verdict != "undecided" else None
    rows = [(f"{law.short_title} law", sentence_case(law.verdict), str(test or ABSENT))]
    for name, run in _tests(fit).items():
        try:
            test = run()
        except NoEstimateError as error:
            rows.append((name, "Undecided", str(error)))
        else:
            rows.append(
                (name, "Rejected" if test.p_value < _SIGNIFICANCE else "Plausible", str(test))
            )
    return pd.DataFrame(rows, columns=["Check", "Verdict", "Evidence"])


def unfailed(fit: Fit) -> Iterator[Message]:
    """For a forecast: running units in a level that has had no failure."""
    for slope in fit.design.slopes if fit.terms else ():
        if slope.unbounded and not slope.term.prior:
            yield Message(
                f"unfailed-{slope.name}",
                f"No unit has failed where {quoted(slope.term.column)} is {quoted(slope.level)}, "
                "so the forecast counts no failures there, and may be too low. A prior on that "
                "term's slope would count them.",
            )
