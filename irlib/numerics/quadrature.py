"""Integration over the real line of a function given by its logarithm.

The trapezoid rule converges geometrically for smooth integrands that vanish at both ends. With
x = centre + width·sinh(z) the same hundred or so nodes cover a narrow peak and a long tail.
Nodes run along the first axis; any further axes are independent integrals.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.numerics.arrays import Array, Real, column, quietly
from irlib.numerics.roots import newton
from irlib.numerics.special import log_sum

LogFunction: TypeAlias = Callable[[Array], Real]

NEGLIGIBLE = 45.0
"""How far below its peak, in logs, an integrand may be ignored."""

TOO_EXTREME = (
    "The integral behind this estimate is too extreme to compute reliably. "
    "Try a milder prior or loss."
)


class TooExtremeError(NoEstimateError):
    """The estimate may exist, but its integral cannot be computed."""


_OFFSETS = np.array([0.6, 1.2, 1.8, 2.3, 2.7, 3.1, 3.6, 4.2, 5, 6, 7, 8, 10, 13, 17, 23, 30])
_PROBES = np.concatenate([-_OFFSETS[::-1], [0], _OFFSETS])
"""Values of z at which to look for the peak and the ends: dense near 0, sparse far out."""
_FIRST_NODES, _MOST_NODES = 97, 6000
"""The nodes double from the first number until the sum settles, or they pass the second."""


@dataclass(frozen=True, eq=False)
class AdaptiveGrid:
    """Nodes placed for exp(log_f), and the probability law that it defines."""

    log_f: LogFunction
    centre: Real
    width: Real
    z: Array
    log_terms: Array
    """The log of each node's share of the integral, before dividing by the total."""

    @cached_property
    def nodes(self) -> Array:
        return self.centre + self.width * np.sinh(self.z)

    @cached_property
    def log_total(self) -> Real:
        return log_sum(self.log_terms)

    @cached_property
    def log_weights(self) -> Array:
        shifted = self.log_terms - self.log_total
        return shifted - log_sum(shifted)  # a huge total is too coarsely rounded to divide by once

    @cached_property
    def weights(self) -> Array:
        return np.exp(self.log_weights)

    @cached_property
    def settled(self) -> bool:
        """Whether more nodes would change nothing."""
        return bool(np.all(_resolved(self.weights, 1e-10, self.log_total)))

    def thinned(self) -> "AdaptiveGrid":
        """Every other node, which `adaptive_grid` has shown to be enough for smooth integrands."""
        return replace(self, z=self.z[::2], log_terms=self.log_terms[::2] + np.log(2))

    def refined(self) -> "AdaptiveGrid":
        """Twice the nodes."""
        z = (self.z[1:] + self.z[:-1]) / 2
        terms = _log_terms(self.log_f, self.centre, self.width, z) + np.log(self.z[1] - self.z[0])
        terms = _interleave(self.log_terms, terms) - np.log(2)
        return replace(self, z=_interleave(self.z, z), log_terms=terms)

    def gauss_rule(self, size: int) -> tuple[Array, Array]:
        """The few nodes and weights that integrate polynomials exactly under this law."""
        x = self.nodes - self.centre
        basis = np.linalg.qr(np.sqrt(self.weights)[:, None] * np.vander(x, size, increasing=True)).Q
        nodes, vectors = np.linalg.eigh(basis.T @ (x[:, None] * basis))
        return self.centre + nodes, vectors[0] ** 2

    @cached_property
    def _left_tail(self) -> tuple[Array, Array]:
        """A few points to the left of the nodes, and the log density there."""
        points = self.centre + self.width * np.sinh(
            self.z[0] - column(_OFFSETS[:8] / 2, self.centre)
        )
        return points, self.log_density(points)

    def mean(self, values: Array) -> Real:
        """The mean of a slowly growing function, given its values at the nodes."""
        return (self.weights * values).sum(axis=0)

    @quietly()
    def log_mean(self, tilt: LogFunction) -> Real:
        """ln E exp(tilt), which the caller knows to be finite.

        A strong tilt moves the integrand off these nodes, and is then given nodes of its own.
        """
        values = tilt(self.nodes)
        terms = self.log_weights + values
        result = log_sum(terms)
        shares = np.exp(terms - result)
        covered = (shares[0] + shares[-1] < 1e-13) & _resolved(shares, 1e-6, result)
        if np.any(result < -NEGLIGIBLE / 3):  # so small that a peak beyond the ends may count
            points, log_density = self._left_tail
            covered = covered & (log_sum(log_density + tilt(points)) < result - 30)
        if not np.all(covered):
            start = np.broadcast_to(self.centre, np.shape(result))
            tilted = adaptive_grid(lambda x: self.log_f(x) + tilt(x), start, self.width)
            result = np.where(covered, result, tilted.log_total - self.log_total)
        slight = covered & (abs(result) < 0.01)
        if np.any(slight):  # keep the digits of a result near zero, which callers divide
            precise = np.log1p(self.mean(np.expm1(np.minimum(values, 700))))
            result = np.where(slight, precise, result)
        return result[()]

    def log_density(self, x: Real) -> Real:
        return self.log_f(x) - self.log_total

    @quietly()
    def interpolated_log_density(self, x: Real) -> Real:
        """For a `log_f` that is slow: from the nodes, but for tails that they give too coarsely."""
        x = np.asarray(x)
        z = np.arcsinh((x - self.centre) / self.width)
        slope = self._series(z)[1]
        value = np.array(np.log(slope / (self.width * np.cosh(z))))
        if (far := np.isfinite(x) & ~(slope > 1e-6)).any():
            value[far] = self.log_density(x[far])
        return value[()]

    def cdf(self, x: Real) -> Real:
        return self._series(np.arcsinh((x - self.centre) / self.width))[0]

    def quantile(self, p: Real) -> Real:
        def excess(point: Real) -> tuple[Real, Real]:
            below, slope = self._series(point)
            return below - p, slope

        totals = self.weights.cumsum(axis=0)
        step = self.z[1] - self.z[0]
        start = self.z[0] + step * ((column(totals, p) if totals.ndim == 1 else totals) < p).sum(
            axis=0
        )
        root = newton(excess, start, low=start - 2 * step, high=start + 2 * step, tolerance=1e-7)
        return self.centre + self.width * np.sinh(root)

    def _series(self, point: Real) -> tuple[Real, Real]:
        """The integral up to a value of z of the sinc series through the nodes, and its slope."""
        z, weights = self.z, self.weights
        if z.ndim == 1:
            z, weights = column(z, point), column(weights, point)
        step = z[1] - z[0]
        offsets = (point - z) / step
        below = 0.5 + special.sici(np.pi * offsets)[0] / np.pi
        return (weights * below).sum(axis=0), (weights * np.sinc(offsets)).sum(axis=0) / step


@quietly()
def adaptive_grid(log_f: LogFunction, start: Real, width: Real = 1.0) -> AdaptiveGrid:
    """Find the peak of an integrable exp(log_f), then halve the step until the sum settles."""
    centre, width = np.broadcast_arrays(np.asarray(start, dtype=float), width)
    probes = column(_PROBES, centre)
    for _ in range(100):
        values = _log_terms(log_f, centre, width, probes)
        heights = values - np.log(np.cosh(probes))
        best = np.clip(heights.argmax(axis=0), 1, len(probes) - 2)
        before, top, after = (
            np.take_along_axis(heights, (best + i)[None], 0)[0] for i in (-1, 0, 1)
        )
        drop = top - np.minimum(before, after)
        gap = np.sinh(_PROBES[best + 1]) - np.sinh(_PROBES[best - 1])
        found = (abs(_PROBES[best]) < 1) & (drop < 1.5 + 1e-13 * abs(top))
        if found.all():
            break
        centre = np.where(found, centre, centre + width * np.sinh(_PROBES[best]))
        width = np.where(found, width, np.minimum(width * gap / 4, np.maximum(1, abs(centre))))

    grid = _spread(log_f, centre, width, values, _MOST_NODES)
    if not grid.settled:  # perhaps a plateau, with the peak at one end and a cliff at the other
        centre = grid.mean(grid.nodes)
        width = grid.mean(abs(grid.nodes - centre))
        values = _log_terms(log_f, centre, width, probes)
        grid = _spread(log_f, centre, width, values, max(_MOST_NODES, 40_000 // centre.size))
        if not grid.settled:
            raise TooExtremeError(TOO_EXTREME)
    return grid


def _spread(
    log_f: LogFunction, centre: Real, width: Real, at_probes: Array, enough: int
) -> AdaptiveGrid:
    """Nodes between the probes that matter, doubled until settled or `enough`."""
    matters = at_probes > at_probes.max(axis=0) - NEGLIGIBLE
    first = _PROBES[np.maximum(matters.argmax(axis=0) - 1, 0)]
    last = _PROBES[::-1][np.maximum(matters[::-1].argmax(axis=0) - 1, 0)]
    z = np.linspace(first, last, _FIRST_NODES)
    grid = AdaptiveGrid(
        log_f, centre, width, z, _log_terms(log_f, centre, width, z) + np.log(z[1] - z[0])
    )
    while not grid.settled and len(grid.z) < enough:
        grid = grid.refined()
    return grid


@quietly()
def _log_terms(log_f: LogFunction, centre: Real, width: Real, z: Array) -> Array:
    values = log_f(centre + width * np.sinh(z)) + np.log(width * np.cosh(z))
    return np.where(values < np.inf, values, -np.inf)  # ∞ - ∞ arises only in the far tails


def _resolved(shares: Array, tolerance: float, log_size: Real) -> Real:
    """Whether the odd and the even nodes agree, as far as the rounding of the logs allows."""
    disagreement = abs(shares[::2].sum(axis=0) - shares[1::2].sum(axis=0))
    return disagreement < tolerance + 1e-14 * abs(log_size)


def _interleave(outer: Array, inner: Array) -> Array:
    merged = np.empty((len(outer) + len(inner), *outer.shape[1:]))
    merged[::2], merged[1::2] = outer, inner
    return merged
