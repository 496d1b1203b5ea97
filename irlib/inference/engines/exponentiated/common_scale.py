"""Samples of the exponentiated law that share a scale σ = exp(v).

Given σ, each sample's shape has the likelihood αⁿ exp(-αD), with D = Σ -ln(1 - exp(-(σ/t)²)) over
its units. So the shapes can be maximised or integrated out by hand, leaving one dimension.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from irlib.caching import cached_property
from irlib.errors import InputError, NoEstimateError
from irlib.inference.base import LARGEST_LOG_SHAPE
from irlib.inference.engines.exponentiated.mle import ALL_TIED, RUNAWAY, too_large
from irlib.inference.likelihood import observe
from irlib.model.lifetimes import LONGEST, SHORTEST, Lifetimes
from irlib.model.priors import Gamma, Jeffreys, Prior
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.optimize import maximise
from irlib.numerics.quadrature import AdaptiveGrid, LogFunction, adaptive_grid
from irlib.numerics.special import log_failed, log_sum, loglog_complement
from irlib.validation import validate_between

SCALE_GIVEN = "The scale was given, not estimated."


def validate_scale(scale: float | None) -> float | None:
    """A known scale as a float, or None for one that is to be estimated."""
    return None if scale is None else validate_between("The scale", scale, SHORTEST, LONGEST)


def shape_kernel(prior: Prior) -> tuple[float, float]:
    """(a₀, b₀) of a prior on a shape."""
    if not isinstance(prior, Jeffreys | Gamma):
        raise InputError(
            f"The prior {prior.label} describes θ, which the exponentiated model does not have. "
            "For its shape use `jeffreys` or `gamma:shape=…,rate=…`."
        )
    return prior.kernel


@dataclass(frozen=True, eq=False)
class ShapeLikelihood:
    """A shortcut for one sample of exact and right-censored times, with the prior on its shape."""

    failed: Array
    failed_weights: Array
    seen: Array
    seen_weights: Array
    a0: float = 0.0
    b0: float = 0.0

    @classmethod
    def of(cls, data: Lifetimes, prior: Prior) -> Self:
        (failed, n, _), (seen, m) = observe(data).rows["exact"], observe(data).typical
        return cls(np.log(failed), n, np.log(seen), m, *shape_kernel(prior))

    @property
    def failures(self) -> float:
        return float(np.rint(self.failed_weights.sum()))

    @property
    def shape(self) -> float:
        """A, the shape of the shape's gamma posterior."""
        return self.a0 + self.failures

    @property
    def has_spread(self) -> bool:
        return bool(self.failed.size and np.ptp(self.failed) > 1e-8)

    @property
    def steepness(self) -> float:
        """κ, where the shape's posterior grows as exp(κσ²) when σ → ∞."""
        return 0.0 if self.b0 else float(np.exp(-2 * self.seen.max()))

    def log_exposure(self, v: Real) -> Real:
        """ln D."""
        y = 2 * (np.asarray(v)[..., None] - self.seen)
        return log_sum(np.log(self.seen_weights) + loglog_complement(y), axis=-1)

    @quietly()
    def log_rate(self, v: Real) -> Real:
        """ln B, the rate of the shape's gamma posterior."""
        return np.logaddexp(np.log(self.b0), self.log_exposure(v))

    @quietly()
    def base(self, v: Real) -> Real:
        """The part of the log-likelihood that is free of the shape."""
        y = 2 * (np.asarray(v)[..., None] - self.failed)
        return (y - log_failed(y) - np.exp(y) + np.log(2) - self.failed) @ self.failed_weights

    def profile(self, v: Real) -> Real:
        """The log-likelihood at the best shape, n/D."""
        n = self.failures
        return self.base(v) + n * (np.log(n) - 1 - self.log_exposure(v))


@dataclass(frozen=True, eq=False)
class CommonScale:
    """The scale's estimate and its posterior under the prior 1/σ, unless it is `known`."""

    samples: tuple[ShapeLikelihood, ...]
    known: float | None

    def profile(self, v: Real) -> Real:
        return sum(sample.profile(v) for sample in self.samples)

    @cached_property
    def peak(self) -> float:
        """The maximum likelihood v."""
        if self.known is not None:
            v, found = np.log(self.known), True
        elif any(sample.has_spread for sample in self.samples):
            start = min(sample.failed.min() for sample in self.samples if sample.failures)
            optimum = maximise(lambda points: self.profile(points[:, 0]), np.array([start]))
            v, found = optimum.point[0], optimum.is_peak
        else:
            raise NoEstimateError(ALL_TIED)
        if not found or min(s.log_exposure(v) for s in self.samples) < -LARGEST_LOG_SHAPE:
            raise NoEstimateError(RUNAWAY if self.known is None else too_large(self.known))
        return float(v)

    @property
    def decay(self) -> float:
        """The posterior of v falls as exp(-decay·σ²) when σ → ∞."""
        return sum(
            float(np.exp(-2 * s.failed) @ s.failed_weights) - s.shape * s.steepness
            for s in self.samples
        )

    @cached_property
    def grid(self) -> AdaptiveGrid:
        if self.known is not None:
            return AdaptiveGrid(np.zeros_like, self.peak, 1.0, np.zeros(1), np.zeros(1))
        failures = sum(sample.failures for sample in self.samples)
        return adaptive_grid(self._log_density, self.peak, failures**-0.5 / 2)

    def _log_density(self, v: Real) -> Real:
        return sum(s.base(v) - s.shape * s.log_rate(v) for s in self.samples)

    def log_mean(self, tilt: LogFunction) -> Real:
        """ln E exp(tilt(v))."""
        return self.grid.log_mean(tilt) if self.known is None else tilt(self.grid.nodes)[0]
