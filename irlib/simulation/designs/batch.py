"""The estimator code of `irlib.fit`, on an array of samples."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np

from irlib.caching import cached_property
from irlib.cancellation import checkpoint, pieces
from irlib.errors import NoEstimateError
from irlib.inference.engines.rayleigh.approximations import lindley, tierney_kadane
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.mle import confidence_rates, has_peak, mle_rate
from irlib.inference.engines.rayleigh.posterior import RatePosterior, update
from irlib.inference.engines.rayleigh.quantities import at_rate
from irlib.inference.engines.rayleigh.unbiased import unbiased
from irlib.model.priors import Prior
from irlib.model.quantities import Quantity, Rate
from irlib.numerics.arrays import Array, Real, quietly
from irlib.simulation.designs.design import BLOCK, Outcome
from irlib.simulation.designs.effort import closed_form
from irlib.simulation.estimator import Estimator

NO_PEAK = (
    "A sample with no failures, or only failures before the first look, has no estimate "
    "without a proper prior."
)


@quietly()
def estimate_all(
    samples: Likelihood,
    estimators: tuple[Estimator, ...],
    quantities: tuple[Quantity, ...],
    *,
    n: int,
    rates: Array,
    level: float,
) -> Outcome:
    """Every estimate from every sample of `n` units. An interval covers a quantity if it covers
    that one of the `rates`, at which the quantity has its true value."""
    found = Outcome.empty(len(estimators), len(quantities), len(samples.total))
    for rows, alike in _by_kind(samples, n):
        groups = defaultdict(list)
        for i, estimator in enumerate(estimators):
            # Lindley's approximation starts from the MLE, so it can use only the MLE's samples.
            priors = () if estimator.method == "lindley" else estimator.priors
            groups[priors, _piece_size(alike, estimator, quantities)].append(i)
        for (priors, size), members in groups.items():
            for piece in pieces(len(alike.total), size):
                whole = piece.stop - piece.start == len(alike.total)
                batch = _Batch(
                    alike if whole else alike.select(piece),
                    piece if rows is None else rows[piece],
                    *priors,
                )
                batch.fill(found, {i: estimators[i] for i in members}, quantities)
                # The other methods offer no interval.
                exact = [i for i in members if estimators[i].method == "exact"]
                batch.fill_intervals(found, exact, quantities, rates, level)
    return found


def _by_kind(samples: Likelihood, n: int) -> Iterator[tuple[Any, Likelihood]]:
    """Where every unit failed in time the sample is complete, and has the closed forms."""
    if samples.conjugate:
        yield None, samples
        return
    complete = np.broadcast_to(samples.power == n, samples.total.shape)
    yield np.flatnonzero(complete), Likelihood(float(n), samples.total[complete])
    cancellable = _Cancellable(**{f.name: getattr(samples, f.name) for f in fields(samples)})
    yield np.flatnonzero(~complete), cancellable.select(~complete)


class _Cancellable(Likelihood):
    """A strong loss may call for a likelihood thousands of times within one estimate."""

    def __call__(self, u: Real) -> Real:
        checkpoint()
        return super().__call__(u)


def _piece_size(samples: Likelihood, estimator: Estimator, quantities: tuple[Quantity, ...]) -> int:
    """Quadrature takes hundreds of nodes a sample, so it gets a few samples at a time.

    The size must not depend on the other estimators, as it can change the last digits.
    """
    terms = samples.gaps.shape[-1] + 8 * samples.sets.shape[-1]
    if estimator.prior is None or estimator.method != "exact":
        return min(BLOCK, 200_000 // (1 + terms))
    if samples.conjugate and all(closed_form(estimator.loss, q) for q in quantities):
        return BLOCK
    return min(260, 10_000 // (1 + terms))


class _Batch:
    """The samples that one prior, or maximum likelihood, can use, and the work they share."""

    def __init__(self, samples: Likelihood, rows: Any, prior: Prior | None = None) -> None:
        self.samples, self.rows, self.prior = samples, rows, prior
        self.partial = self.empty = False
        if not samples.conjugate:
            usable = has_peak(samples.with_prior(prior) if prior else samples)
            self.samples, self.rows = samples.select(usable), rows[usable]
            self.partial, self.empty = not usable.all(), not usable.any()

    @cached_property
    def posterior(self) -> RatePosterior | None:
        return update(self.samples, self.prior) if self.prior else None

    @cached_property
    def mle(self) -> Array:
        return mle_rate(self.samples)

    def estimate(self, quantity: Quantity, estimator: Estimator) -> Array:
        if estimator.method == "unbiased":
            return unbiased(self.samples, quantity)
        if estimator.method == "lindley":
            return lindley(self.samples, estimator.priors[0], quantity, estimator.loss)
        if self.posterior is None:
            return at_rate(quantity, self.mle)
        if estimator.method == "exact":
            return estimator.loss.estimate(self.posterior.of(quantity))
        return tierney_kadane(self.posterior, quantity, estimator.loss)

    def fill(
        self, found: Outcome, members: dict[int, Estimator], quantities: tuple[Quantity, ...]
    ) -> None:
        for i, estimator in members.items():
            for j, quantity in enumerate(quantities):
                checkpoint()
                if self.partial:
                    found.errors.setdefault((i, j), NoEstimateError(NO_PEAK))
                if self.empty:
                    continue
                try:
                    found.values[i, j, self.rows] = self.estimate(quantity, estimator)
                except NoEstimateError as error:
                    found.record(i, j, error)

    def fill_intervals(
        self,
        found: Outcome,
        members: list[int],
        quantities: tuple[Quantity, ...],
        rates: Array,
        level: float,
    ) -> None:
        if self.empty or not members:
            return
        try:
            if self.posterior is None:
                low, high = confidence_rates(self.samples, level)
            else:
                low, high = self.posterior.of(Rate()).interval(level)
        except NoEstimateError:
            return
        for j, quantity in enumerate(quantities):
            width = abs(at_rate(quantity, high) - at_rate(quantity, low))
            covered = (low <= rates[j]) & (rates[j] <= high)
            for i in members:
                found.widths[i, j, self.rows], found.covered[i, j, self.rows] = width, covered
