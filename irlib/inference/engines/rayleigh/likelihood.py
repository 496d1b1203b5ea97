"""A shortcut: the inverse Rayleigh likelihood in closed form, as a function of u = ln λ.

An exact time contributes λ exp(-λ/t²), and a failure between a and d contributes
exp(-λ/d²)(1 - exp(-λ·gap)) with gap = 1/a² - 1/d². Censoring is the case a = 0 or d = ∞.
"""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from irlib.caching import cached_property
from irlib.cancellation import checkpoint
from irlib.errors import NoEstimateError
from irlib.inference.cache import cached
from irlib.inference.condense import rows_of
from irlib.inference.engines.rayleigh import fuzzy
from irlib.model.lifetimes import Lifetimes
from irlib.model.priors import Prior
from irlib.numerics import differences
from irlib.numerics.arrays import Array, Mask, Real, quietly
from irlib.numerics.special import log1mexp

_NONE = np.empty(0)
_STEP = 5e-3


@dataclass(frozen=True, eq=False)
class Likelihood:
    """power·u - total·exp(u) + constant, plus a term for each gap and each fuzzy set.

    Fields may have a leading axis of replications. Gaps and sets run along the last axis.
    """

    power: Real
    total: Real
    constant: float = 0.0
    gaps: Array = field(default_factory=_NONE.copy)
    gap_counts: Array = field(default_factory=_NONE.copy)
    sets: Array = field(default_factory=lambda: np.empty((4, 0)))
    set_counts: Array = field(default_factory=_NONE.copy)

    @classmethod
    def of(cls, data: Lifetimes) -> Self:
        if data.late:
            raise NoEstimateError(
                "This method is for units that were watched from new, and some entered late. "
                "Use the exact estimates of `irlib.fit`, or the Estimate page."
            )
        masks, counts = data.masks, data.counts
        exact, n = (x.compress(masks["exact"]) for x in (data.a, counts))
        power, is_plain = n.sum(), data.only("exact", "right")
        if data.records:  # each is divided by F at the one before, which leaves the last one's term
            total = exact[-1] ** -2.0
        else:
            total = n @ (1 / exact**2) if is_plain else (counts * ~masks["fuzzy"]) @ (1 / data.d**2)
        times, weights, _ = rows_of(data, "right", ())
        likelihood = cls(
            power=power,
            total=total,
            constant=power * np.log(2) - 3 * (n @ np.log(exact)),
            gaps=times**-2.0,
            gap_counts=weights,
        )
        if is_plain:
            return likelihood
        if masks["interval"].any():
            corners, weights, _ = rows_of(data, "interval", ())
            gaps = np.append(likelihood.gaps, fuzzy.inverse_square_gap(corners[0], corners[3]))
            weights = np.append(likelihood.gap_counts, weights)
            likelihood = replace(likelihood, gaps=gaps, gap_counts=weights)
        if masks["fuzzy"].any():
            corners, weights, _ = rows_of(data, "fuzzy", ())
            likelihood = replace(likelihood, sets=corners, set_counts=weights)
        return likelihood

    @classmethod
    def grouped(cls, sets: Lifetimes, counts: Array) -> Self:
        """Replications that differ only in how many units fell in each of the same sets."""
        zero = np.zeros(len(counts))
        if sets.kinds["fuzzy"]:
            return cls(zero, zero, sets=sets.corners, set_counts=counts)
        later = sets.a > 0
        gaps = fuzzy.inverse_square_gap(sets.a[later], sets.d[later])
        return cls(zero, counts @ sets.d**-2.0, gaps=gaps, gap_counts=counts[:, later])

    @property
    def conjugate(self) -> bool:
        """Whether it is a gamma kernel in λ, as for exact times."""
        return not (self.gaps.size or self.sets.size)

    @cached_property
    def order(self) -> Real:
        """The power of λ that it behaves as when λ → 0."""
        order = self.power
        if self.gaps.size:  # condensed weights sum to a whole number only up to rounding
            order = order + np.rint(self.gap_counts.sum(axis=-1))
        if self.sets.size:
            a, b = self.sets[:2]
            order = order + self.set_counts @ np.where(a > 0, 1, np.where(b > 0, 0.5, 0))
        return order

    @cached_property
    def decay(self) -> Real:
        """The rate at which it falls exponentially when λ → ∞."""
        return self.total + self.set_counts @ self.sets[3] ** -2.0 if self.sets.size else self.total

    def tilted(self, power: Real, total: Real = 0.0) -> Self:
        """This likelihood multiplied by λ^power exp(-total·λ)."""
        return replace(self, power=self.power + power, total=self.total + total)

    def with_prior(self, prior: Prior) -> Self:
        """The posterior density of u, up to a constant."""
        return self.tilted(*prior.kernel)

    def select(self, replications: Mask | slice) -> Self:
        """The chosen replications."""
        own = {"power": 1, "total": 1, "gaps": 2, "gap_counts": 2, "set_counts": 2}
        chosen = {
            k: getattr(self, k)[replications] for k in own if np.ndim(getattr(self, k)) == own[k]
        }
        return replace(self, **chosen)

    @quietly()
    def __call__(self, u: Real) -> Real:
        """The log-likelihood."""
        value = self.power * u - self.total * np.exp(u) + self.constant
        if self.conjugate:
            return value
        safe = np.clip(u, *self._bounds)  # beyond these it follows its asymptotes
        value = value + (self.order - self.power) * np.minimum(u - safe, 0)
        if self.sets.size:
            value = value - np.fmax((self.decay - self.total) * (np.exp(u) - np.exp(safe)), 0)
        return value + self._censored(np.asarray(safe))

    @quietly()
    def derivatives(self, u: Real) -> tuple[Real, Real]:
        """The first and second derivatives of the log-likelihood."""
        rate = np.exp(u)
        second = -self.total * rate
        first = self.power + second
        if self.gaps.size:
            z = np.minimum(rate[..., None] * self.gaps, 700) + 1e-300
            share = z / np.expm1(z)
            weighted = share * self.gap_counts
            first = first + weighted.sum(axis=-1)
            second = second + (weighted * (1 - z - share)).sum(axis=-1)
        if self.sets.size:
            points = differences.five_points(np.clip(u, *self._bounds), _STEP)
            slope, curvature = differences.derivatives(self._fuzzy(np.exp(points)), _STEP)
            first, second = first + slope, second + curvature
        return first, second

    @cached_property
    def _bounds(self) -> tuple[float, float]:
        corners = self.sets[(self.sets > 0) & (self.sets < np.inf)]
        scales = np.append(self.gaps, corners**-2.0)
        return -np.log(scales.max()) - 80, 600 - np.log(max(scales.max(), 1))

    def _censored(self, u: Array) -> Array:
        if u.ndim and len(u) > 1 and u.ndim > np.ndim(self.decay) and self._cost(u) > 2e5:
            return np.concatenate([self._censored(half) for half in np.array_split(u, 2)])
        checkpoint()
        rate = np.exp(u)
        z = rate[..., None] * self.gaps
        many = self.gap_counts.max(initial=0) > 1000  # would magnify the quicker form's rounding
        value = ((log1mexp(z) if many else np.log(-np.expm1(-z))) * self.gap_counts).sum(axis=-1)
        return value + self._fuzzy(rate) if self.sets.size else value

    def _cost(self, u: Array) -> int:
        """The size of the temporary arrays, which are kept small enough for the cache."""
        return u.size * (self.gaps.shape[-1] + 8 * self.sets.shape[-1])

    def _fuzzy(self, rate: Array) -> Array:
        terms = fuzzy.log_probability(rate, self.sets)
        return np.where(self.set_counts > 0, terms * self.set_counts, 0).sum(axis=-1)


likelihood_of = cached(Likelihood.of)
NO_DATA = Likelihood(power=0.0, total=0.0)
