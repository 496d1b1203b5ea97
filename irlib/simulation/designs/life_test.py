"""Studies of one inverse Rayleigh sample."""

from dataclasses import dataclass, replace
from itertools import product
from typing import Self

import numpy as np
from numpy.random import Generator
from scipy import special

from irlib.caching import cached_property
from irlib.errors import InputError
from irlib.inference.rayleigh.likelihood import Likelihood
from irlib.model.losses import Absolute, Loss
from irlib.model.quantities import OfRate, Theta, is_aged
from irlib.numerics.arrays import Array
from irlib.simulation.designs.batch import estimate_all
from irlib.simulation.designs.design import BLOCK, Cell, Design, Exact, Outcome, distinct
from irlib.simulation.designs.effort import Pilot
from irlib.simulation.designs.exact import COARSE, FINE, integrate_over_s
from irlib.simulation.designs.schemes import EACH, Complete, Scheme
from irlib.simulation.estimator import Estimator
from irlib.text import number
from irlib.validation import validate_between, validate_kind, validate_whole

SMALLEST = 1e-60
"""The least true value: its fourth power, in the error of an MSE, still fits in a float."""


@dataclass(frozen=True, kw_only=True)
class LifeTest(Design):
    """A design of inverse Rayleigh samples: every true `theta` with every sample size `n`.

    Parameters
    ----------
    theta : sequence of float
        True values of θ, between 1e-30 and 1e30.
    n : sequence of int
        Sample sizes.
    quantities : sequence of Quantity, default (Theta(),)
        What to estimate: any quantity but `Shape`.
    scheme : Scheme, default Complete()
        How the samples are observed.

    Raises
    ------
    InputError
        If a list is empty, has repeats, or holds a value out of range.

    Examples
    --------
    >>> import irlib
    >>> design = irlib.LifeTest(theta=[0.5, 2], n=[10, 30], quantities=[irlib.B10()])
    >>> len(design.split())  # cells
    4
    """

    theta: tuple[float, ...]
    n: tuple[int, ...]
    quantities: tuple[OfRate, ...] = (Theta(),)
    scheme: Scheme = Complete()  # noqa: RUF009

    def __post_init__(self) -> None:
        thetas = tuple(
            validate_between("`theta`", x, 1e-30, 1e30) for x in distinct("theta", self.theta)
        )
        object.__setattr__(self, "theta", thetas)
        object.__setattr__(
            self, "n", tuple(validate_whole("`n`", n) for n in distinct("n", self.n))
        )
        object.__setattr__(self, "quantities", distinct("quantities", self.quantities))
        validate_kind("scheme", self.scheme, Scheme, "a scheme from `irlib.schemes`")
        for n in self.n:
            self.scheme.validate_size(n)
        for quantity in self.quantities:
            validate_kind(
                "quantities", quantity, OfRate, "θ, λ, the scale, lives and reliabilities"
            )
            if is_aged(quantity):
                raise InputError("`quantities`: a study is of new units, so R takes no `age`.")
            if quantity.at(1 / max(self.theta)) < SMALLEST:
                raise InputError(
                    f"`quantities`: {quantity.label} is too near zero to study when θ is "
                    f"{number(max(self.theta))}. Choose an earlier time."
                )
        distinct("quantities", [quantity.label for quantity in self.quantities])

    def split(self) -> list[Self]:
        return [replace(self, theta=(theta,), n=(n,)) for theta, n in product(self.theta, self.n)]

    def validate(self, estimators: tuple[Estimator, ...], risk: Loss) -> None:
        if any(isinstance(estimator.prior, tuple) for estimator in estimators):
            raise InputError("A life test takes one `prior` per estimator. Join two with `*`.")

    def effort(self, estimator: Estimator) -> float:
        censored = self._pilot.censored
        return censored * self._effort(estimator, True) + self._effort(estimator, False)

    def cost(self, estimators: tuple[Estimator, ...], replications: int, risk: Loss) -> float:
        pilot, count = self._pilot, min(replications, BLOCK)
        each = pilot.censored * pilot.shared(estimators) + sum(map(self.effort, estimators))
        calls = 400 * len(estimators) * (2 + len(self.quantities)) + 40_000 * pilot.censored
        block = (pilot.distinct(count) + 30) * each + count * (1 + pilot.terms / 2) + calls
        nodes = any(self.scheme.extremes) * (FINE if isinstance(risk, Absolute) else 3 * COARSE)
        exact = nodes * sum(1 + self._effort(estimator, False) for estimator in estimators)
        return block * replications / count + exact

    def _effort(self, estimator: Estimator, censored: bool) -> float:
        return sum(self._pilot.estimate(estimator, q, censored=censored) for q in self.quantities)

    @cached_property
    def _pilot(self) -> Pilot:
        return Pilot.of(self.scheme, 1 / self.theta[0], self.n[0])

    @property
    def cell(self) -> Cell:
        return {"theta": self.theta[0], "n": self.n[0]}

    @property
    def truths(self) -> dict[str, float]:
        return {q.label: float(q.at(1 / self.theta[0])) for q in self.quantities}

    def replicate(
        self, estimators: tuple[Estimator, ...], level: float, count: int, rng: Generator
    ) -> Outcome:
        samples, index = self.scheme.draw(1 / self.theta[0], self.n[0], count, rng)
        found = self._apply(estimators, level, samples)
        if index is EACH:
            return found
        # Unlike indexing, `take` keeps each row contiguous, and so the order in which it is summed.
        spread = (x.take(index, axis=-1) for x in (found.values, found.widths, found.covered))
        values, widths, covered = spread
        return Outcome(values, widths, covered, found.errors)

    def _apply(
        self, estimators: tuple[Estimator, ...], level: float, samples: Likelihood
    ) -> Outcome:
        n, rate = self.n[0], 1 / self.theta[0]
        return estimate_all(samples, estimators, self.quantities, n=n, rate=rate, level=level)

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


def _coverage(estimator: Estimator, n: float, rate: float, level: float) -> float:
    """An interval covers λ when λ(b₀ + S) lies between two gamma quantiles, and λS is gamma."""
    a0, b0 = estimator.priors[0].kernel if estimator.priors else (0, 0)
    ends = special.gammaincinv(a0 + n, [(1 - level) / 2, (1 + level) / 2]) - rate * b0
    low, high = special.gammainc(n, np.maximum(ends, 0))
    return high - low if estimator.method == "exact" else np.nan
