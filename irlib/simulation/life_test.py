"""Studies of one inverse Rayleigh sample."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np
from numpy.random import Generator
from scipy import special

from irlib.errors import InputError, NoEstimateError
from irlib.inference.approximations import tierney_kadane
from irlib.inference.likelihood import Likelihood
from irlib.inference.mle import confidence_rates, has_peak, mle_rate
from irlib.inference.posterior import Posterior, update
from irlib.model import losses
from irlib.model.arrays import Array, check_between, check_whole, quietly
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from irlib.model.quantities import OfRate, Power, Rate, Theta
from irlib.simulation.design import Cell, Design, Exact, Outcome, distinct
from irlib.simulation.estimator import Estimator
from irlib.simulation.exact import integrate_over_s
from irlib.simulation.schemes import Complete, Grouped, Scheme
from irlib.text import quoted

NO_PEAK = "Some samples have no failures, or only failures before the first look."


@dataclass(frozen=True, kw_only=True)
class LifeTest(Design):
    """Every true `theta` with every sample size `n`, observed under one `scheme`."""

    theta: tuple[float, ...]
    n: tuple[int, ...]
    quantities: tuple[OfRate, ...] = (Theta(),)
    scheme: Scheme = Complete()  # noqa: RUF009

    def __post_init__(self) -> None:
        for key in ("theta", "n", "quantities"):
            object.__setattr__(self, key, distinct(key, getattr(self, key)))
        for theta in self.theta:
            check_between("`theta`", theta, 1e-30, 1e30)
        for n in self.n:
            check_whole("`n`", n)
            self.scheme.check_size(n)
        for quantity in self.quantities:
            if not isinstance(quantity, OfRate):
                raise InputError(
                    f"`quantities`: the inverse Rayleigh law has no {quoted(quantity)}."
                )
        distinct("quantities", [quantity.label for quantity in self.quantities])

    def split(self) -> list[Self]:
        return [replace(self, theta=(theta,), n=(n,)) for theta, n in product(self.theta, self.n)]

    def check(self, estimators: tuple[Estimator, ...], risk: Loss) -> None:
        if any(isinstance(estimator.prior, tuple) for estimator in estimators):
            raise InputError("A life test takes one `prior` an estimator. Join two with `*`.")

    def effort(self, estimator: Estimator) -> float:
        sets = len(self.scheme.corners) if isinstance(self.scheme, Grouped) else 1
        complete = isinstance(self.scheme, Complete)
        if estimator.prior is None or estimator.method != "exact":
            return len(self.quantities) * (2 if complete else 30 * sets)
        each = [_effort(estimator.loss, quantity, complete) for quantity in self.quantities]
        return sum(each) + (0 if complete else 700 + 200 * sets)

    @property
    def cell(self) -> Cell:
        return {"theta": float(self.theta[0]), "n": int(self.n[0])}

    @property
    def truths(self) -> dict[str, float]:
        return {q.label: float(q.at(1 / self.theta[0])) for q in self.quantities}

    def replicate(
        self, estimators: tuple[Estimator, ...], level: float, count: int, rng: Generator
    ) -> Outcome:
        samples, index = self.scheme.draw(1 / self.theta[0], int(self.n[0]), count, rng)
        found = self._apply(estimators, level, samples)
        values, widths, covered = (
            x[..., index] for x in (found.values, found.widths, found.covered)
        )
        return Outcome(values, widths, covered, found.reasons)

    @quietly()
    def _apply(
        self, estimators: tuple[Estimator, ...], level: float, samples: Likelihood
    ) -> Outcome:
        """The estimator code of `irlib.fit`, on an array of samples."""
        found = Outcome.empty(len(estimators), len(self.quantities), len(samples.decay))
        batches = {e.priors: _Batch(samples, *e.priors, level=level) for e in estimators}
        rate = 1 / self.theta[0]
        for i, estimator in enumerate(estimators):
            batch = batches[estimator.priors]
            if not batch.usable.all():
                found.reasons.update({(i, j): NO_PEAK for j in range(len(self.quantities))})
            if not batch.usable.any():
                continue
            for j, quantity in enumerate(self.quantities):
                try:
                    found.values[i, j, batch.rows] = batch.estimate(quantity, estimator)
                except NoEstimateError as error:
                    found.reasons[i, j] = str(error)
            if estimator.method == "exact":  # the approximation offers no interval
                low, high = batch.rates
                found.covered[i, batch.rows] = (low <= rate) & (rate <= high)
                for j, quantity in enumerate(self.quantities):
                    found.widths[i, j, batch.rows] = abs(quantity.at(high) - quantity.at(low))
        return found

    def exact(self, estimators: tuple[Estimator, ...], level: float, risk: Loss) -> Exact:
        n, rate = float(self.n[0]), 1 / self.theta[0]
        complete = isinstance(self.scheme, Complete)
        truths = np.array(list(self.truths.values()))

        def apply(some: tuple[Estimator, ...], scaled_s: Array) -> Outcome:
            return self._apply(some, level, Likelihood(n, scaled_s / rate))

        if not any(self.scheme.extremes):
            return Exact({}, {})
        exact = integrate_over_s(apply, estimators, n, truths, risk, self.scheme.extremes)
        if not complete:  # its extreme samples are those of a complete test, but nothing else is
            diverging = {k: np.where(np.isinf(v), v, np.nan) for k, v in exact.means.items()}
            return replace(exact, means=diverging)
        coverage = [_coverage(estimator, n, rate, level) for estimator in estimators]
        exact.means["coverage"] = np.outer(coverage, np.ones(len(truths)))
        return exact


class _Batch:
    """The samples that one prior, or maximum likelihood, can use, and the work they share."""

    def __init__(self, samples: Likelihood, prior: Prior | None = None, *, level: float) -> None:
        self.prior, self.level = prior, level
        self.usable = has_peak(samples.times(*prior.kernel) if prior else samples)
        self.rows = slice(None) if self.usable.all() else self.usable
        self.samples = samples if self.usable.all() else samples.select(self.usable)

    @cached_property
    def posterior(self) -> Posterior | None:
        return update(self.samples, self.prior) if self.prior else None

    @cached_property
    def mle(self) -> Array:
        return mle_rate(self.samples)

    @cached_property
    def rates(self) -> tuple[Array, Array]:
        if self.posterior is None:
            return confidence_rates(self.samples, self.level)
        return self.posterior.of(Rate()).interval(self.level)

    def estimate(self, quantity: OfRate, estimator: Estimator) -> Array:
        if self.posterior is None:
            return quantity.at(self.mle)
        if estimator.method == "exact":
            return estimator.loss.estimate(self.posterior.of(quantity))
        return tierney_kadane(self.posterior, quantity, estimator.loss)


def _coverage(estimator: Estimator, n: float, rate: float, level: float) -> float:
    """An interval covers λ when λ(b₀ + S) lies between two gamma quantiles, and λS is gamma."""
    a0, b0 = estimator.priors[0].kernel if estimator.priors else (0, 0)
    ends = special.gammaincinv(a0 + n, [(1 - level) / 2, (1 + level) / 2]) - rate * b0
    low, high = special.gammainc(n, np.maximum(ends, 0))
    return high - low if estimator.method == "exact" else np.nan


def _effort(loss: Loss, quantity: OfRate, complete: bool) -> float:
    if isinstance(loss, losses.RelativeLinex):
        return 1 if complete and isinstance(quantity, Theta) else 2000
    closed = isinstance(loss, losses.Squared | losses.Absolute) or (
        isinstance(quantity, Power) and not isinstance(loss, losses.Linex)
    )
    return 1 if closed and complete else 200
