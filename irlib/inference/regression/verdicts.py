"""Whether a law fits a regression: its residuals are tested as one sample would be."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from irlib.errors import NoEstimateError
from irlib.inference.base import Family
from irlib.inference.cache import cached
from irlib.inference.diagnostics.verdicts import Assessment, Candidate, goodness_of_fit
from irlib.inference.registry import AUTO_CANDIDATES, Model
from irlib.inference.regression.model import regression
from irlib.inference.selection import choose_among
from irlib.model.lifetimes import LONGEST, SHORTEST, Lifetimes
from irlib.model.terms import Term
from irlib.numerics.arrays import Array


def moved(
    data: Lifetimes, terms: tuple[Term, ...], family: Family, x: Array, *, but: str = ""
) -> Lifetimes:
    """The sample as it would have been at one condition, by the maximum likelihood slopes.

    Rows of a level in which nothing failed cannot be moved, and are left out. The column `but`
    keeps each row's own value.
    """
    model = regression(data, terms, family)
    moving = np.array([slope.term.column != but for slope in model.design.slopes])
    unbounded = model.unbounded_at(moving)
    rows = np.flatnonzero(model.design.matrix[unbounded].sum(axis=0) == 0)
    logs = (model.peak[1:-1] * (moving & ~unbounded)) @ (x[:, None] - model.design.matrix[:, rows])
    kept, factors = data.select(rows), np.exp(logs.clip(-130, 130))

    def scaled(times: Array) -> Array:
        inside = (times > 0) & (times < np.inf)
        return np.where(inside, (times * factors).clip(SHORTEST, LONGEST), times)

    a, b, c, d, entry = (scaled(getattr(kept, name)) for name in ("a", "b", "c", "d", "entry"))
    return replace(kept, a=a, b=b, c=c, d=d, entry=entry)


def candidate(data: Lifetimes, terms: tuple[Term, ...], model: Model, family: Family) -> Candidate:
    """Its law is that at x = 0."""
    found = regression(data, terms, family)
    slopes = len(found.design.slopes)
    try:
        law = found.laws(found.peak, np.zeros(slopes)).plain()
    except NoEstimateError as error:
        return Candidate(model, family, reason=str(error))
    return Candidate(model, family, law, found.maximum, extra=slopes)


def ranked(
    data: Lifetimes, terms: tuple[Term, ...], models: Iterable[Model] = AUTO_CANDIDATES
) -> list[Candidate]:
    return sorted((candidate(data, terms, m, m.family()) for m in models), key=lambda c: c.aic)


@cached
def assess(data: Lifetimes, terms: tuple[Term, ...], model: Model, family: Family) -> Assessment:
    own = candidate(data, terms, model, family)
    test = (
        goodness_of_fit(moved(data, terms, family, np.zeros(own.extra)), own) if own.law else None
    )
    return Assessment(own, test, ranked(data, terms)[0], data.failures - own.extra)


def choose(data: Lifetimes, terms: tuple[Term, ...]) -> Model:
    return choose_among(ranked(data, terms), partial(assess, data, terms))
