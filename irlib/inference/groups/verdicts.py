"""One verdict for several groups that each have their own parameters."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from irlib.inference.base import Family
from irlib.inference.diagnostics import verdicts
from irlib.inference.diagnostics.verdicts import (
    FEWEST_FAILURES,
    Assessment,
    Candidate,
    Test,
    candidate,
)
from irlib.inference.nonparametric.log_rank import chi_square
from irlib.inference.registry import AUTO_CANDIDATES, WEIBULL, Model
from irlib.model.lifetimes import Lifetimes


def assess(groups: Sequence[Lifetimes], model: Model, family: Family) -> Assessment:
    """The groups' tests are combined by Fisher's method, and their AICs are summed."""
    testable = _testable(groups)
    tests = [verdicts.assess(data, model, family).test for data in testable]
    test = combined("The groups' combined", tests)
    failures = max(data.failures for data in groups)
    return Assessment(_summed(testable, model, family), test, ranked(groups)[0], failures)


def combined(name: str, tests: Sequence[Test | None]) -> Test | None:
    """Independent tests as one, by Fisher's method."""
    p_values = [max(test.p_value, 1e-300) for test in tests if test]
    return chi_square(name, -2 * np.log(p_values).sum(), 2 * len(p_values)) if p_values else None


def ranked(
    groups: Sequence[Lifetimes], models: Iterable[Model] = AUTO_CANDIDATES
) -> list[Candidate]:
    testable = _testable(groups)
    return sorted((_summed(testable, m, m.family()) for m in models), key=lambda c: c.aic)


def _testable(groups: Sequence[Lifetimes]) -> list[Lifetimes]:
    """A few failures, or tied ones, would say more of a law's flexibility than of its fit."""
    enough = (data for data in groups if data.failures >= FEWEST_FAILURES)
    return [data for data in enough if candidate(data, WEIBULL, WEIBULL.family()).law]


def _summed(groups: Sequence[Lifetimes], model: Model, family: Family) -> Candidate:
    each = [candidate(data, model, family) for data in groups]
    if not each or not all(c.law for c in each):
        return Candidate(model, family)
    total = sum(c.log_likelihood or 0 for c in each)
    return replace(each[0], log_likelihood=total, samples=len(each))
