"""Coordinates for a family's laws in which each sample's best law lies near the origin."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Self, TypeAlias

import numpy as np

from irlib.inference.base import Family
from irlib.inference.engines.replicated.samples import Samples
from irlib.inference.mle import spread_at
from irlib.model.laws import Law, Scaled
from irlib.numerics.arrays import LARGEST_LOG, Array, Real, quietly
from irlib.numerics.ascent import Peaks, maximise_each

Criterion: TypeAlias = Callable[[Samples, Scaled], Array]
"""What an estimator maximises."""


@dataclass(frozen=True, eq=False)
class Plane:
    """The first coordinate moves a life amid the failures, in units of the law's own spread. The
    second, if the shape is free, moves the log of that spread."""

    samples: Samples
    family: Family
    log_life: Array
    fraction: Array
    log_shape: Array
    stretch: Array

    @classmethod
    @quietly()
    def of(cls, samples: Samples, family: Family) -> Self:
        times, counts = samples.exact
        x, seen = np.log(times), np.maximum(counts.sum(axis=0), 1)
        mean = (counts * x).sum(axis=0) / seen
        fraction = seen / samples.units / 2
        spread = np.sqrt((counts * (x - mean) ** 2).sum(axis=0) / seen)
        if samples.records:  # -ln F grows by about 1 from each record to the next
            fraction = np.exp(-np.minimum((seen + 1) / 2, LARGEST_LOG))
        if family.shape is not None:
            log_shape = np.full_like(mean, np.log(family.shape))
            return cls(samples, family, mean, fraction, log_shape, np.zeros_like(mean))
        log_spread = np.log(np.where(spread > 1e-9, spread, 0.5))
        log_shape, stretch = (np.interp(log_spread, *table) for table in _shapes(family.law))
        return cls(samples, family, mean, fraction, log_shape, stretch)

    def select(self, columns: Any) -> Self:
        own = {k: v[columns] for k, v in vars(self).items() if isinstance(v, np.ndarray)}
        return replace(self, samples=self.samples.select(columns), **own)

    def slices(self, v: Real) -> tuple[Scaled, Array]:
        """The laws whose first coordinate is 0, and how far a unit of it moves ln scale."""
        standard = self.family.at(0.0, self.log_shape + self.stretch * v)
        log_scale = self.log_life - standard.log_quantile(self.fraction)
        return replace(standard, log_scale=log_scale), spread_at(standard, self.fraction)

    def laws(self, points: Array) -> Scaled:
        """The coordinates run along the first axis."""
        law, unit = self.slices(points[1] if len(points) > 1 else np.zeros_like(points[0]))
        return replace(law, log_scale=law.log_scale + unit * points[0])

    def maximise(self, criterion: Criterion) -> Peaks:
        def function(points: Array, columns: Any) -> Array:
            some = self.select(columns)
            return criterion(some.samples, some.laws(points))

        return maximise_each(function, np.zeros((self.family.size, len(self.samples))))


@lru_cache
def _shapes(law: type[Law]) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
    """Against the log of the spread of ln T: the log shape, and its slope."""
    y = law.spread_power * np.linspace(-20, 20, 161)
    log_spread = np.log(spread_at(Scaled.of(law, np.exp(y), 0.0), 0.5))
    return (log_spread, y), (log_spread, np.gradient(y, log_spread))
