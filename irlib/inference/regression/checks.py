"""Two checks of a regression on a few distinct conditions: its relation, and its common shape."""

from dataclasses import replace

import numpy as np

from irlib.errors import NoEstimateError
from irlib.inference.base import Family
from irlib.inference.cache import cached
from irlib.inference.diagnostics.verdicts import Test, candidate
from irlib.inference.nonparametric.log_rank import chi_square
from irlib.inference.registry import Model
from irlib.inference.regression.design import MOST_COEFFICIENTS, Condition, design
from irlib.inference.regression.model import regression
from irlib.model.columns import Columns
from irlib.model.lifetimes import Lifetimes
from irlib.model.terms import Factor, Term

_FEWEST_FOR_A_SHAPE = 3


@cached
def by_condition(data: Lifetimes, terms: tuple[Term, ...]) -> dict[Condition, Lifetimes]:
    """The rows at each distinct condition, if there are few enough to look at one by one."""
    found = design(data, terms)
    _, first, cells = np.unique(found.matrix, return_index=True, return_inverse=True, axis=1)
    if len(first) > min(MOST_COEFFICIENTS + 1, data.units / 2):
        raise NoEstimateError("This needs several units at each of a few conditions.")
    return {found.of_row(row): data.select(cells.ravel() == k) for k, row in enumerate(first)}


@cached
def relation(data: Lifetimes, terms: tuple[Term, ...], family: Family) -> Test:
    """The likelihood ratio of a scale for each condition against the terms."""
    cells, fitted = list(by_condition(data, terms).values()), regression(data, terms, family)
    if (freedom := len(cells) - 1 - len(fitted.design.slopes)) < 1:
        raise NoEstimateError("The terms pass through every condition, so nothing is left to test.")
    gain = _scale_for_each(cells, family) - fitted.maximum
    # A condition with no failures tests nothing, unless the terms expected some there.
    if sum(not cell.failures for cell in cells) >= freedom and gain < 1:
        raise NoEstimateError("Too few conditions have failures to test the terms.")
    return _likelihood_ratio(gain, freedom, data.failures, len(cells))


@cached
def common_shape(data: Lifetimes, terms: tuple[Term, ...], model: Model, family: Family) -> Test:
    """The likelihood ratio of a shape for each condition against one for all."""
    if family.shape is not None:
        raise NoEstimateError("The shape is fixed, so it cannot differ.")
    enough = (c for c in by_condition(data, terms).values() if c.failures >= _FEWEST_FOR_A_SHAPE)
    cells = [cell for cell in enough if candidate(cell, model, family).law]
    if len(cells) < 2:
        raise NoEstimateError("Fewer than two conditions have enough failures for a shape each.")
    apart = sum(candidate(cell, model, family).log_likelihood or 0 for cell in cells)
    failures = sum(cell.failures for cell in cells)
    return _likelihood_ratio(
        apart - _scale_for_each(cells, family), len(cells) - 1, failures, 1.5 * len(cells)
    )


def _scale_for_each(cells: list[Lifetimes], family: Family) -> float:
    """The greatest log-likelihood with one shape, and a scale for each cell."""
    names = np.repeat(np.arange(len(cells)), [len(cell.a) for cell in cells])
    joined = replace(Lifetimes.joined(cells), columns=Columns.of({"cell": names}, len(names)))
    return regression(joined, (Factor("cell"),), family).maximum


def _likelihood_ratio(gain: float, freedom: int, failures: int, spent: float) -> Test:
    """With a correction like Bartlett's, for the failures that the parameters have `spent`."""
    return chi_square("Likelihood-ratio", 2 * gain * max(1 - spent / failures, 0), freedom)
