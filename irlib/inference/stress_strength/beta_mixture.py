"""The distribution function of R = P(T < X < Z), as an average of beta laws.

Write each shape as Gᵢ/Bᵢ, with Gᵢ a unit gamma variable, and call one of the stresses free.
Then R depends only on W = ln(G/G_other) and L = ln(G_free/(G + G_other)), which are independent.
On a slice, where W and the scale are fixed, R is monotone in L, whose law is known.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import ClassVar, Self

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.numerics.arrays import Array, Real, column, quietly
from irlib.numerics.quadrature import AdaptiveGrid, adaptive_grid
from irlib.numerics.special import log1mexp

POINT = AdaptiveGrid(np.zeros_like, np.inf, 1.0, np.zeros(1), np.zeros(1))
"""One node, for a variable that is absent."""


@lru_cache(maxsize=64)
def logit_beta_grid(a: float, b: float) -> AdaptiveGrid:
    """The law of ln(G₁/G₂), for independent gamma variables with shapes a and b."""
    return adaptive_grid(
        lambda x: a * special.log_expit(x) + b * special.log_expit(-x),
        np.log(a / b),
        min(1, np.sqrt(1 / a + 1 / b)),
    )


@dataclass(frozen=True, eq=False)
class Slices(ABC):
    """R in terms of p = α/(α + α_other) and x = α_free/(α + α_other).

    Arrays run over W, then the scales `v`, then replications, if any.
    """

    shapes: Sequence[float]
    log_rates: Sequence[Array]
    v: AdaptiveGrid
    w: AdaptiveGrid
    free: ClassVar[int]
    """The free stress's place among the shapes."""
    sign: ClassVar[int]
    """Whether R rises or falls with it."""

    @classmethod
    def of(cls, shapes: Sequence[float], log_rates: Sequence[Array], v: AdaptiveGrid) -> Self:
        w = logit_beta_grid(shapes[0], shapes[3 - cls.free]).thinned() if shapes[2:] else POINT
        return cls(shapes, log_rates, v, w)

    @abstractmethod
    def _log_r(self, log_p: Array, log_x: Array) -> Array: ...

    @abstractmethod
    def _log_x(self, log_p: Array, log_r: Array) -> tuple[Array, Array]:
        """The inverse of `_log_r`, and ln |d ln x / d ln R|."""

    @property
    def beta(self) -> tuple[float, float]:
        """The shapes of the law of L."""
        return self.shapes[self.free], sum(self.shapes) - self.shapes[self.free]

    @cached_property
    def _given(self) -> tuple[Array, Array]:
        """ln p, and L - ln x."""
        strength = self.log_rates[0]
        other = self.log_rates[3 - self.free] if self.shapes[2:] else 0
        nodes = column(self.w.nodes, strength)
        log_p = special.log_expit(nodes + other - strength)
        return log_p, self.log_rates[self.free] - strength + special.log_expit(nodes) - log_p

    @cached_property
    def _weights(self) -> Array:
        return np.outer(self.w.weights, self.v.weights)

    @quietly()
    def log_r(self, ell: Real) -> Array:
        """ln R on every slice, where L = `ell`."""
        log_p, shift = self._given
        return self._log_r(log_p, ell - shift)

    @cached_property
    @quietly()
    def roughness(self) -> float:
        """The weight of the slices that lie further from the next than they are wide."""
        a, b = self.beta
        low, high = (self.log_r(np.log(a / b) + s * np.sqrt(1 / a + 1 / b)) for s in (-0.5, 0.5))
        apart = abs(np.diff(low + high, axis=0)) / 2 > abs(high - low)[1:]
        return float(self._weights[1:][apart.any(axis=tuple(range(2, apart.ndim)))].sum())

    def smoothed(self) -> Self:
        """Slices close enough to hide the steps between them, as far as time allows."""
        crowded = self._weights.size > 15_000 or self._given[0].size > 500_000
        if crowded or self.roughness < 1e-5:
            return self
        return replace(self, w=self.w.refined()).smoothed()

    def middle(self) -> Real:
        """A typical ln R."""
        a, b = self.beta
        return self.log_r(np.log(a / b))[self.w.weights.argmax(), self.v.weights.argmax()]

    @cached_property
    def _weighty(self) -> tuple[Array, Array, Array]:
        """The weights, ln p and shifts of the slices that matter, along the last axis."""
        matters = self._weights > 1e-13
        log_p, shift = self._given
        return self._weights[matters], log_p[matters].T, shift[matters].T

    @quietly()
    def cdf(self, log_r: Real) -> tuple[Array, Array]:
        """The distribution function of ln R, and its density."""
        ell, log_stretch = self._ell(log_r)
        below = special.betainc(*self.beta[:: self.sign], special.expit(self.sign * ell))
        return below @ self._weighty[0], self._density(ell, log_stretch)

    @quietly()
    def density(self, log_r: Real) -> Array:
        """That of ln R."""
        return self._density(*self._ell(log_r))

    def _density(self, ell: Array, log_stretch: Array) -> Array:
        density = np.exp(logit_beta_grid(*self.beta).log_density(ell) + log_stretch)
        return np.nan_to_num(density, posinf=0) @ self._weighty[0]

    def _ell(self, log_r: Real) -> tuple[Array, Array]:
        """The free variable at which each slice gives this ln R, and the log of its slope."""
        _, log_p, shift = self._weighty
        log_x, log_stretch = self._log_x(log_p, np.asarray(log_r)[..., None])
        return log_x + shift, log_stretch


class LowerFree(Slices):
    """R = px/(1 + x). With no upper stress, p = 1."""

    free, sign = 1, 1

    def _log_r(self, log_p: Array, log_x: Array) -> Array:
        return log_p + special.log_expit(log_x)

    def _log_x(self, log_p: Array, log_r: Array) -> tuple[Array, Array]:
        u = np.minimum(log_r - log_p, 0)
        log_rest = np.log(-np.expm1(u))
        return u - log_rest, -log_rest


class UpperFree(Slices):
    """R = p(1 - p)/((p + x)(1 + x)), so x solves x² + (1 + p)x = c = p((1 - p)/R - 1)."""

    free, sign = 2, -1

    def _log_r(self, log_p: Array, log_x: Array) -> Array:
        return log1mexp(-log_p) + special.log_expit(log_p - log_x) + special.log_expit(-log_x)

    def _log_x(self, log_p: Array, log_r: Array) -> tuple[Array, Array]:
        u = np.minimum(log_r - log1mexp(-log_p), 0)
        log_c, log_b = log_p - u + np.log(-np.expm1(u)), np.log1p(np.exp(log_p))
        log_root = np.logaddexp(2 * log_b, np.log(4) + log_c) / 2
        log_x = np.log(2) + log_c - np.logaddexp(log_b, log_root)
        return log_x, log_p - u - log_root - log_x
