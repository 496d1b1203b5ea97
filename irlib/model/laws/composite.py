"""Laws made of laws: competing modes of failure, and a limited share that can fail."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from irlib.model.laws.base import Law, Scaled
from irlib.numerics.arrays import Array, Real, column, quietly
from irlib.numerics.roots import newton
from irlib.numerics.special import LOG_EPSILON, log1mexp, log_failed, log_sum

_STEP = 0.125
_NODES = np.arange(-6, 6.01, _STEP)
"""A trapezoid rule in u, for ln t = the median's log + the spread × sinh u."""
_DIVERGENT = np.log(1e-4)
"""An integral whose last node still adds this share is infinite."""


@dataclass(frozen=True, kw_only=True)
class Composite(Law):
    def __post_init__(self) -> None:
        """Its parts have been checked."""


@dataclass(frozen=True, kw_only=True)
class Assorted(Composite):
    """An array of laws of several types, as drawn from an average. `kind` indexes the `types`."""

    types: tuple[type[Law], ...]
    kind: np.ndarray
    shape: Array
    log_scale: Array

    def _each(self, function: Callable[[Scaled, Array], Real], x: Real) -> Array:
        x, kind = np.broadcast_arrays(x, self.kind)[0], np.ravel(self.kind)
        found = np.empty(x.shape)
        for k, law in enumerate(self.types):
            own = np.flatnonzero(kind == k)
            part = Scaled.of(law, self.shape[own], self.log_scale[own])
            found[..., own] = function(part, x[..., own])
        return found

    def _log_density(self, x: Real) -> Real:
        return self._each(Scaled._log_density, x)

    def _log_hazard(self, x: Real) -> Real:
        return self._each(Scaled._log_hazard, x)

    def _log_cumulative_hazard(self, x: Real) -> Real:
        return self._each(Scaled._log_cumulative_hazard, x)

    def _log_time(self, y: Real) -> Real:
        return self._each(Scaled._log_time, y)


@dataclass(frozen=True, kw_only=True)
class Competing(Composite):
    """The first of several independent failures. Their hazards add, so R is a product."""

    parts: tuple[Law, ...]

    def _log_total(self, function: Callable[[Law], Real]) -> Real:
        return log_sum(np.array(np.broadcast_arrays(*map(function, self.parts))))

    def _log_hazard(self, x: Real) -> Real:
        return self._log_total(lambda part: part._log_hazard(x))

    def _log_cumulative_hazard(self, x: Real) -> Real:
        return self._log_total(lambda part: part._log_cumulative_hazard(x))

    def _log_density(self, x: Real) -> Real:
        return self._log_hazard(x) - np.exp(self._log_cumulative_hazard(x))

    @quietly()
    def _log_time(self, y: Real) -> Real:
        """It lies between the times at which one mode alone has that hazard, and an even share."""
        low, high = (
            np.min(np.broadcast_arrays(*(part._log_time(own) for part in self.parts)), axis=0)
            for own in (y - np.log(len(self.parts)), y)
        )
        finite = np.isfinite(low + high)

        def equation(x: Real) -> tuple[Real, Real]:
            log_cumulative = self._log_cumulative_hazard(x)
            excess = np.where(finite, log_cumulative - y, 0)
            return excess, np.exp(self._log_hazard(x) - log_cumulative)

        start, low, top = (np.where(finite, x, 0) for x in (high, low - 1e-9, high + 1e-9))
        root = newton(equation, start, low=low, high=top, stride=top - low, tolerance=1e-7)
        return np.where(finite, root, high)[()]

    def _log_mean(self) -> Real:
        return self._log_area(-np.inf, *(self._log_time(y) for y in (-0.5, 0.5)))

    def _log_mean_remaining(self, x: Real) -> Real:
        return self._log_area(x, *(x + self._log_remaining(x, y) for y in (-0.5, 0.5))) - x

    def _log_area(self, log_age: Real, early: Real, late: Real) -> Real:
        """ln ∫ R(age + t)/R(age) dt, given the logs of two remaining lives near the middle."""
        u, spread = column(_NODES, early), late - early
        x = early + spread * np.sinh(u)
        hazards = (
            np.exp(self._log_cumulative_hazard(t)) for t in (np.logaddexp(log_age, x), log_age)
        )
        terms = x - np.subtract(*hazards) + np.log(spread * np.cosh(u) * _STEP)
        total = log_sum(terms)
        return np.where(terms[-1] - total < _DIVERGENT, total, np.inf)[()]


@dataclass(frozen=True, kw_only=True)
class Limited(Composite):
    """F = p F₀: only a `share` p can ever fail. F₀ is the law of the `weak`."""

    weak: Scaled
    log_share: Real

    @property
    def share(self) -> Real:
        return np.exp(self.log_share)

    @property
    def shape(self) -> Real:
        return self.weak.shape

    @property
    def log_scale(self) -> Real:
        return self.weak.log_scale

    def _log_density(self, x: Real) -> Real:
        return self.log_share + self.weak._log_density(x)

    def _log_cumulative_hazard(self, x: Real) -> Real:
        return _log_hazard_of(self.log_share + log_failed(self.weak._log_cumulative_hazard(x)))

    @quietly()
    def _log_time(self, y: Real) -> Real:
        among_weak = log_failed(y) - self.log_share
        return np.where(among_weak < 0, self.weak._log_time(_log_hazard_of(among_weak)), np.inf)[()]

    def _log_mean(self) -> Real:
        return np.where(self.log_share < 0, np.inf, self.weak._log_mean())[()]

    def _log_mean_remaining(self, x: Real) -> Real:
        return np.where(self.log_share < 0, np.inf, self.weak._log_mean_remaining(x))[()]


@quietly()
def _log_hazard_of(log_failed: Real) -> Real:
    """ln(-ln(1 - F)), given ln F."""
    return np.where(log_failed < LOG_EPSILON, log_failed, np.log(-log1mexp(-log_failed)))[()]
