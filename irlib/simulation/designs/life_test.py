"""Studies of one sample of lives."""

from copy import deepcopy
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.random import Generator

from irlib.caching import cached_property
from irlib.inference.engines.classical import least_squares
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.posterior import exact_coverage
from irlib.inference.engines.rayleigh.quantities import has_formula
from irlib.inference.registry import RAYLEIGH, Model, model_named
from irlib.model.losses import Absolute, Loss
from irlib.model.quantities import Quantity, Theta
from irlib.numerics.arrays import Array
from irlib.simulation.designs.any_law import estimate_any
from irlib.simulation.designs.applicability import impossible, validate_estimator, validate_lives
from irlib.simulation.designs.batch import estimate_all
from irlib.simulation.designs.design import BLOCK, Cell, Design, Exact, Outcome, distinct
from irlib.simulation.designs.effort import Pilot, on_lives
from irlib.simulation.designs.exact import COARSE, FINE, divergences, integrate_over_s
from irlib.simulation.designs.schemes import Complete, Scheme
from irlib.simulation.designs.truth import Truth, validate_shapes
from irlib.simulation.estimator import Estimator
from irlib.validation import validate_between, validate_kind, validate_whole


@dataclass(frozen=True, kw_only=True)
class LifeTest(Design):
    """A design of life tests: every true `theta`, with every `shape`, with every sample size `n`.

    Parameters
    ----------
    theta : sequence of float
        True values of θ, between 1e-30 and 1e30. Under any law θ fixes the median life m, by
        1/θ = m² ln 2.
    n : sequence of int
        Sample sizes.
    quantities : sequence of Quantity, default (Theta(),)
        What to estimate. `Shape` and `Scale` need every estimator to fit the true law.
    scheme : Scheme, default Complete()
        How the samples are observed.
    model : str, default "ir"
        The true law: any that `irlib.fit` names.
    shape : sequence of float, optional
        Its true shapes, between 0.001 and 1e6. A law with a free shape needs them.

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
    >>> irlib.LifeTest(theta=[1], n=[10], model="weibull", shape=[1.5, 3]).split()[1].cell
    {'theta': 1.0, 'shape': 3.0, 'n': 10}
    """

    theta: tuple[float, ...]
    n: tuple[int, ...]
    quantities: tuple[Quantity, ...] = (Theta(),)
    scheme: Scheme = Complete()  # noqa: RUF009
    model: str = RAYLEIGH.name
    shape: tuple[float, ...] = ()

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
        object.__setattr__(self, "shape", validate_shapes(self.spec, self.shape))
        extremes = np.array([[min(thetas)], [max(thetas)]])
        truth = Truth(self.spec, extremes, self.spec.shape or np.array(self.shape))
        truth.validate_range(self.scheme.deepest(max(self.n)))
        for quantity in self.quantities:
            truth.validate_quantity(quantity)
        distinct("quantities", [quantity.label for quantity in self.quantities])

    @property
    def spec(self) -> Model:
        """The true law's row of the registry."""
        return model_named(self.model)

    @property
    def truth(self) -> Truth:
        """That of the first cell. It is not kept, as a pickled model would lose its identity."""
        return Truth(self.spec, self.theta[0], self.spec.shape or self.shape[0])

    def split(self) -> list[Self]:
        shapes: list[tuple[float, ...]] = [(shape,) for shape in self.shape] or [()]
        cells = product(self.theta, shapes, self.n)
        return [replace(self, theta=(theta,), shape=shape, n=(n,)) for theta, shape, n in cells]

    def validate(self, estimators: tuple[Estimator, ...], risk: Loss) -> None:
        for estimator in estimators:
            validate_estimator(estimator, self.spec, self.scheme, self.quantities)
        validate_lives(estimators, self.spec, self.scheme, max(self.n))

    def impossible(self, estimator: Estimator) -> dict[str, str]:
        return impossible(estimator, self.quantities, max(self.n), max(self.theta))

    def effort(self, estimator: Estimator) -> float:
        censored = self._pilot.censored
        return censored * self._effort(estimator, True) + self._effort(estimator, False)

    def cost(self, estimators: tuple[Estimator, ...], replications: int, risk: Loss) -> float:
        others = tuple(estimator for estimator in estimators if not estimator.by_rate)
        estimators = tuple(estimator for estimator in estimators if estimator.by_rate)
        pilot, count = self._pilot, min(replications, BLOCK)
        each = pilot.censored * pilot.shared(estimators) + sum(map(self.effort, estimators))
        calls = 400 * len(estimators) * (2 + len(self.quantities)) + 40_000 * pilot.censored
        block = (pilot.distinct(count) + 30) * each + count * (1 + pilot.terms / 2) + calls
        if others:
            block += (pilot.distinct(count) + 10) * _on_lives(self, others) + 50_000 * len(others)
        if others or not (self.truth.is_rayleigh and self.scheme.summed):
            block += count * 1.5 * self.scheme.drawn(self.n[0])
        nodes = any(self.scheme.extremes) * (FINE if isinstance(risk, Absolute) else 3 * COARSE)
        exact = nodes * sum(1 + self._effort(estimator, False) for estimator in estimators)
        return block * replications / count + exact * self.truth.is_rayleigh

    def _effort(self, estimator: Estimator, censored: bool) -> float:
        return sum(self._pilot.estimate(estimator, q, censored=censored) for q in self._of_rate)

    @cached_property
    def _pilot(self) -> Pilot:
        return Pilot.of(self._draw, 1 / self.theta[0], self.n[0])

    @property
    def cell(self) -> Cell:
        shape = {"shape": self.shape[0]} if self.shape else {}
        return {"theta": self.theta[0], **shape, "n": self.n[0]}

    @property
    def truths(self) -> dict[str, float]:
        return {q.label: float(self.truth.value(q)) for q in self.quantities}

    @property
    def _truths(self) -> Array:
        return np.array(list(self.truths.values()))

    @property
    def _of_rate(self) -> tuple[Quantity, ...]:
        """All the quantities, wherever the true law or a fitted one is the inverse Rayleigh."""
        return tuple(q for q in self.quantities if has_formula(q))

    @cached_property
    def _rates(self) -> Array:
        return np.array([self.truth.rate_for(q) for q in self._of_rate])

    def replicate(
        self, estimators: tuple[Estimator, ...], level: float, count: int, rng: Generator
    ) -> Outcome:
        by_rate = [i for i, estimator in enumerate(estimators) if estimator.by_rate]
        others = [i for i, estimator in enumerate(estimators) if not estimator.by_rate]
        if not others:
            likelihoods, index = self._draw(count, rng)
            return self._apply(estimators, level, likelihoods).spread(index)
        found = Outcome.empty(len(estimators), len(self.quantities), count)
        if by_rate:  # a copy of the stream gives them the same samples
            some = tuple(estimators[i] for i in by_rate)
            found.include(by_rate, self.replicate(some, level, count, deepcopy(rng)))
        samples, index = self.scheme.replicate(self.truth.law, self.n[0], count, rng)
        some = tuple(estimators[i] for i in others)
        part = estimate_any(samples, some, self.quantities, truths=self._truths, level=level)
        found.include(others, part.spread(index))
        return found

    def _draw(self, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        """The inverse Rayleigh likelihoods of the distinct samples, and their index."""
        if self.truth.is_rayleigh:
            return self.scheme.draw(1 / self.theta[0], self.n[0], count, rng)
        samples, index = self.scheme.replicate(self.truth.law, self.n[0], count, rng)
        return samples.rayleigh(), index

    def _apply(
        self, estimators: tuple[Estimator, ...], level: float, samples: Likelihood
    ) -> Outcome:
        n, rates = self.n[0], self._rates
        return estimate_all(samples, estimators, self._of_rate, n=n, rates=rates, level=level)

    def exact(self, estimators: tuple[Estimator, ...], level: float, risk: Loss) -> Exact:
        if not any(self.scheme.extremes):
            return Exact({}, {})
        parts = []
        if places := [i for i, estimator in enumerate(estimators) if estimator.by_rate]:
            some = tuple(estimators[i] for i in places)
            find = self._integrals if self.truth.is_rayleigh else self._divergences
            parts.append((places, find(some, level, risk)))
        for i, estimator in enumerate(estimators):
            if estimator.criterion and estimator.spec is RAYLEIGH:
                # Both grow as the MLE does, but least squares ignores one very short life.
                short = estimator.criterion is not least_squares
                like_mle = self._divergences((Estimator(),), level, risk, short=short)
                del like_mle.means["width"]
                parts.append(([i], like_mle))
        return Exact.gathered((len(estimators), len(self.quantities)), parts)

    def _integrals(self, estimators: tuple[Estimator, ...], level: float, risk: Loss) -> Exact:
        n, rate, truths = float(self.n[0]), 1 / self.theta[0], self._truths

        def apply(some: tuple[Estimator, ...], scaled_s: Array) -> Outcome:
            return self._apply(some, level, Likelihood(n, scaled_s / rate))

        exact = integrate_over_s(apply, estimators, n, truths, risk, self.scheme.extremes)
        if not self.scheme.gamma_total:  # only its extreme samples are those of a complete test
            diverging = {k: np.where(np.isinf(v), v, np.nan) for k, v in exact.means.items()}
            return replace(exact, means=diverging)
        coverage = [_coverage(estimator, n, rate, level) for estimator in estimators]
        exact.means["coverage"] = np.outer(coverage, np.ones(len(truths)))
        return exact

    def _divergences(
        self, estimators: tuple[Estimator, ...], level: float, risk: Loss, *, short: bool = True
    ) -> Exact:
        n, extremes = float(self.n[0]), (self.scheme.extremes[0], self.scheme.extremes[1] and short)

        def apply(some: tuple[Estimator, ...], s: Array) -> Outcome:
            return self._apply(some, level, Likelihood(n, s))

        return divergences(apply, estimators, n, self._truths, risk, extremes, self.truth.law)


@lru_cache(maxsize=256)
def _on_lives(cell: LifeTest, estimators: tuple[Estimator, ...]) -> float:
    samples, _ = cell.scheme.replicate(cell.truth.law, cell.n[0], 32, np.random.default_rng(0))
    few = samples.select(slice(max(1500 // samples.cost, 3)))
    return on_lives(few, estimators, cell.quantities)


def _coverage(estimator: Estimator, n: float, rate: float, level: float) -> float:
    kernel = estimator.priors[0].kernel if estimator.priors else (0, 0)
    return exact_coverage(kernel, n, rate, level) if estimator.method == "exact" else np.nan
