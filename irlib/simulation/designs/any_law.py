"""The estimators that need the lifetimes themselves, on an array of samples.

Nearly all answers come from array code, which marks any that it doubts. Those go to `irlib.fit`
one sample at a time, so that it alone decides whether an estimate exists.
"""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import product

import numpy as np

from irlib.cancellation import checkpoint, pieces
from irlib.errors import NoEstimateError
from irlib.inference.engines.classical import NO_OPTIMUM, best_laws
from irlib.inference.engines.replicated.mle import Maxima
from irlib.inference.engines.replicated.plane import Criterion
from irlib.inference.engines.replicated.posterior import NODES, Posteriors
from irlib.inference.engines.replicated.samples import Samples
from irlib.inference.fit import read_priors
from irlib.inference.fits.base import INFINITE_MEAN
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Array, Mask, quietly
from irlib.simulation.answers import Answers, restored, stand_in, value_of
from irlib.simulation.designs.design import Outcome
from irlib.simulation.estimator import Estimator

_VALUES = 100_000
"""Values of a law that are computed at once: few enough to stay in the processor's cache."""


@quietly()
def estimate_any(
    samples: Samples,
    estimators: tuple[Estimator, ...],
    quantities: tuple[Quantity, ...],
    *,
    truths: Array,
    level: float,
) -> Outcome:
    """Every estimate from every sample, and whether its interval covers the true value."""
    work = Work(samples, estimators, quantities, level)
    groups = defaultdict(list)
    for i, estimator in enumerate(estimators):
        if estimator.criterion:
            work.by_criterion(i, estimator.criterion)
        else:
            groups[estimator.spec, estimator.priors].append(i)
    for members in groups.values():
        work.on_arrays(members)
        work.one_by_one(members)
    found, (low, high) = work.found, work.ends
    found.widths[:] = high - low
    inside = (low <= truths[:, None]) & (truths[:, None] <= high)
    found.covered[:] = np.where(np.isnan(found.widths), np.nan, inside)
    return found


class Work:
    """The estimates and the ends of the intervals, each NaN until some route has found it."""

    def __init__(
        self,
        samples: Samples,
        estimators: tuple[Estimator, ...],
        quantities: tuple[Quantity, ...],
        level: float,
    ) -> None:
        self.samples, self.estimators, self.quantities = samples, estimators, quantities
        self.found = Outcome.empty(len(estimators), len(quantities), len(samples))
        self.ends, self.level = np.full((2, *self.found.values.shape), np.nan), level

    def by_criterion(self, i: int, criterion: Criterion) -> None:
        samples, family = self.samples, self.estimators[i].spec.family()
        for piece in pieces(len(samples), max(_VALUES // (7 * samples.cost), 1)):
            law, exists = best_laws(criterion, samples.exact[0][:, piece], family)
            for j, quantity in enumerate(self.quantities):
                value = value_of(quantity, law)
                usable = exists & np.isfinite(value)
                self.found.values[i, j, piece] = np.where(usable, value, np.nan)
                if not usable.all():
                    reason = INFINITE_MEAN if exists.all() else NO_OPTIMUM
                    self.found.record(i, j, NoEstimateError(reason))

    def on_arrays(self, members: list[int]) -> list[float]:
        """For estimators of one model and prior. Gives the share left open after each pass."""
        model, priors = self.estimators[members[0]].spec, self.estimators[members[0]].priors
        family, left = model.family(), []
        if priors and model.shape:  # `Posteriors` needs a free shape, so `fit` gets every sample
            return [1.0, 1.0]
        if not priors:
            left.append(self._pass(members, partial(Maxima, family=family), 7))
        for prior, slices in product(priors, (NODES, 3 * NODES)):
            grid = partial(
                Posteriors, family=family, priors=read_priors(model.name, prior), slices=slices
            )
            left.append(self._pass(members, grid, slices))
        return left

    def _pass(
        self, members: list[int], solver: Callable[[Samples], Maxima | Posteriors], points: int
    ) -> float:
        """`points` is how many laws the solver tries at once on each sample."""
        wanted = np.flatnonzero(self._open(members) & self.samples.regular)
        size = int(np.clip(_VALUES // (points * self.samples.cost), 1, 7000 // points))
        for piece in pieces(len(wanted), size):
            columns = wanted[piece]
            solved = solver(self.samples.select(columns))
            for j, quantity in enumerate(self.quantities):
                asked = stand_in(quantity)
                ends = restored(quantity, solved.interval(asked, self.level))
                for i in members:
                    checkpoint()
                    value = restored(quantity, solved.estimate(asked, self.estimators[i].loss))
                    _fill(self.found.values[i, j], columns, value)
                    _fill(self.ends[0, i, j], columns, ends.min(axis=0))
                    _fill(self.ends[1, i, j], columns, ends.max(axis=0))
        return float(self._open(members).mean())

    def one_by_one(self, members: list[int]) -> None:
        values, ends = self.found.values, self.ends
        for k in np.flatnonzero(self._open(members)):
            data = self.samples.lifetimes(int(k))  # which keeps the posterior that they share
            for i in members:
                answers = Answers(self.estimators[i], data)
                for j, quantity in enumerate(self.quantities):
                    checkpoint()
                    if np.isnan(values[i, j, k]):
                        try:
                            values[i, j, k] = answers.estimate(quantity)
                        except NoEstimateError as error:
                            self.found.record(i, j, error)
                    if np.isnan(ends[0, i, j, k]):
                        with suppress(NoEstimateError):
                            ends[:, i, j, k] = answers.interval(quantity, self.level)

    def _open(self, members: list[int]) -> Mask:
        """The samples for which something is still to be found."""
        return np.isnan(self.found.values[members] + self.ends[0, members]).any(axis=(0, 1))


def _fill(row: Array, columns: np.ndarray, values: Array) -> None:
    row[columns] = np.where(np.isnan(row[columns]), values, row[columns])
