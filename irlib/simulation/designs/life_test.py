"""Studies of one sample of lives."""

from copy import deepcopy
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.random import Generator

from irlib.caching import cached_property
from irlib.errors import InputError
from irlib.inference.engines.classical import least_squares
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.posterior import exact_coverage
from irlib.inference.engines.rayleigh.quantities import at_rate, has_formula, invert
from irlib.inference.registry import MODELS, RAYLEIGH, Model, model_named
from irlib.model.laws import Scaled
from irlib.model.lifetimes import LONGEST, SHORTEST
from irlib.model.losses import Absolute, Loss
from irlib.model.quantities import Quantity, Reliability, Theta, is_aged
from irlib.numerics.arrays import Array, Real
from irlib.simulation.answers import value_of
from irlib.simulation.designs.any_law import estimate_any
from irlib.simulation.designs.applicability import impossible, validate_estimator, validate_lives
from irlib.simulation.designs.batch import estimate_all
from irlib.simulation.designs.design import BLOCK, Cell, Design, Exact, Outcome, distinct
from irlib.simulation.designs.effort import Pilot, on_lives
from irlib.simulation.designs.exact import COARSE, FINE, divergences, integrate_over_s
from irlib.simulation.designs.schemes import Complete, Scheme
from irlib.simulation.designs.schemes.base import time_of
from irlib.simulation.estimator import Estimator
from irlib.text import number
from irlib.validation import validate_between, validate_kind, validate_whole

SMALLEST = 1e-60
"""The least true value: its fourth power, in the error of an MSE, still fits in a float."""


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
    model : {"ir", "eir", "inverse-weibull", "weibull", "lognormal"}, default "ir"
        The true law.
    shape : sequence of float, optional
        Its true shapes, between 0.001 and 1e6. Every law but "ir" needs them.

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
        self._validate_shapes()
        for quantity in self.quantities:
            self._validate_quantity(quantity)
        distinct("quantities", [quantity.label for quantity in self.quantities])

    def _validate_shapes(self) -> None:
        given = not (
            self.shape is None or (isinstance(self.shape, tuple | list) and not self.shape)
        )
        if given and self.spec.shape:
            others = ", ".join(name for name, model in MODELS.items() if not model.shape)
            raise InputError(
                f"The {self.spec.title} law has no `shape` to set. Remove it, or choose a "
                f"`model` that has one: {others}."
            )
        if not (given or self.spec.shape):
            raise InputError(
                f"The {self.spec.title} `model` needs its true shapes, such as `shape = [2]`."
            )
        listed = distinct("shape", self.shape) if given else ()
        shapes = tuple(validate_between("`shape`", x, 1e-3, 1e6) for x in listed)
        object.__setattr__(self, "shape", shapes)
        if shapes:
            depths = np.array([self.scheme.deepest(max(self.n)), 1e-13])[:, None, None]
            shortest, longest = time_of(self._extreme_laws, depths)
            if shortest.min() < SHORTEST or longest.max() > LONGEST:
                raise InputError(
                    f"With this `shape` some lives would lie outside {number(SHORTEST)} to "
                    f"{number(LONGEST)}. Choose a shape with less scatter, or fewer records."
                )

    def _validate_quantity(self, quantity: Quantity) -> None:
        validate_kind("quantities", quantity, Quantity, "parameters, lives and reliabilities")
        if is_aged(quantity):
            raise InputError("`quantities`: a study is of new units, so R takes no `age`.")
        if not self.shape:
            if not has_formula(quantity):
                raise InputError(
                    f"`quantities`: the {self.spec.title} law has no shape. Remove that quantity, "
                    "or choose another true `model`."
                )
            truths = at_rate(quantity, 1 / max(self.theta))
        else:
            truths = value_of(quantity, self._extreme_laws)
        if np.min(truths) < SMALLEST:
            shapes = " with these shapes" if self.shape else ""
            raise InputError(
                f"`quantities`: {quantity.label} is too near zero to study when θ is "
                f"{number(max(self.theta))}{shapes}. Choose an earlier time."
            )
        if np.isinf(truths).any():
            raise InputError(
                f"`quantities`: the true {quantity.label.lower()} is infinite at the smallest "
                "`shape`, whose tail of long lives is too heavy. Study the median life."
            )

    @property
    def spec(self) -> Model:
        """The true law's entry in the registry."""
        return model_named(self.model)

    @property
    def law(self) -> Scaled:
        """The true law of the first cell."""
        return self._laws(self.theta[0], self.spec.shape or self.shape[0])

    @property
    def _extreme_laws(self) -> Scaled:
        return self._laws(np.array([[min(self.theta)], [max(self.theta)]]), np.array(self.shape))

    def _laws(self, theta: Real, shape: Real) -> Scaled:
        standard = Scaled.of(self.spec.law, shape, 0.0)
        log_median = -np.log(theta * np.log(2)) / 2
        return replace(standard, log_scale=log_median - standard.log_quantile(0.5))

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
        if others or self.shape or not self.scheme.summed:
            block += count * 1.5 * self.scheme.drawn(self.n[0])
        nodes = any(self.scheme.extremes) * (FINE if isinstance(risk, Absolute) else 3 * COARSE)
        exact = nodes * sum(1 + self._effort(estimator, False) for estimator in estimators)
        return block * replications / count + exact * (not self.shape)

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
        if self.shape:
            return {q.label: float(value_of(q, self.law)) for q in self.quantities}
        return {q.label: float(at_rate(q, 1 / self.theta[0])) for q in self._of_rate}

    @property
    def _truths(self) -> Array:
        return np.array(list(self.truths.values()))

    @property
    def _of_rate(self) -> tuple[Quantity, ...]:
        """All the quantities, wherever the true law or a fitted one is the inverse Rayleigh."""
        return tuple(q for q in self.quantities if has_formula(q))

    @cached_property
    def _rates(self) -> Array:
        """For each quantity, the λ at which the inverse Rayleigh law gives it its true value."""
        if not self.shape:
            return np.full(len(self.quantities), 1 / self.theta[0])
        law = self.law
        return np.array(
            [
                -law.log_cdf(q.t0) * q.t0**2
                if isinstance(q, Reliability)
                else np.exp(invert(q, value_of(q, law))[0])
                for q in self._of_rate
            ]
        )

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
        samples, index = self.scheme.replicate(self.law, self.n[0], count, rng)
        some = tuple(estimators[i] for i in others)
        part = estimate_any(samples, some, self.quantities, truths=self._truths, level=level)
        found.include(others, part.spread(index))
        return found

    def _draw(self, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        """The inverse Rayleigh likelihoods of the distinct samples, and their index."""
        if not self.shape:
            return self.scheme.draw(1 / self.theta[0], self.n[0], count, rng)
        samples, index = self.scheme.replicate(self.law, self.n[0], count, rng)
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
            find = self._divergences if self.shape else self._integrals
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

        return divergences(apply, estimators, n, self._truths, risk, extremes, self.law)


@lru_cache(maxsize=256)
def _on_lives(cell: LifeTest, estimators: tuple[Estimator, ...]) -> float:
    samples, _ = cell.scheme.replicate(cell.law, cell.n[0], 32, np.random.default_rng(0))
    few = samples.select(slice(max(1500 // samples.cost, 3)))
    return on_lives(few, estimators, cell.quantities)


def _coverage(estimator: Estimator, n: float, rate: float, level: float) -> float:
    kernel = estimator.priors[0].kernel if estimator.priors else (0, 0)
    return exact_coverage(kernel, n, rate, level) if estimator.method == "exact" else np.nan
