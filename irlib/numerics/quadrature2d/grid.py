"""Integration over the plane of a function given by its logarithm, one slice at a time.

An outer trapezoid rule runs over y. At each of its nodes an inner rule runs over x, placed on
that slice's own peak, so a narrow or curved ridge costs no more than a round hill. Slices run
along the first axis of every array.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.numerics.arrays import Array, Real, column, quietly
from irlib.numerics.special import log_sum

TOLERANCE = 1e-7
"""The error allowed in a distribution function."""
STRETCH = 6.0
"""Nodes are evenly spaced for about this many widths from a peak, and spread out beyond."""
_TABLE = 4
"""Entries in a slice's distribution table for each node. Cubics between them err by 1e-7."""
_STENCIL = 8
"""The neighbouring slices from which one between them is interpolated."""
_MOST_ENTRIES = 250_000

OfPlane: TypeAlias = Callable[[Array, Array], Array]


def stretched(z: Real) -> Real:
    """The distance from a peak, in widths, of the node at the even step z."""
    return STRETCH * np.sinh(z / STRETCH)


@dataclass(frozen=True, eq=False)
class NestedGrid:
    """Nodes for a function of (x, y), and the probability law that it defines.

    Slice k lies at y = centre + width·stretched(s[k]), and its nodes at
    x = centres[k] + widths[k]·stretched(z).
    """

    centre: float
    width: float
    s: Array
    centres: Array
    widths: Array
    z: Array
    log_masses: Array
    """The log of each slice's part of the integral."""
    shares: Array
    """Each node's share of its slice."""
    _finer: dict[int, "NestedGrid"] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def y(self) -> Array:
        return self.centre + self.width * stretched(self.s)

    @cached_property
    def x(self) -> Array:
        return self.centres[:, None] + self.widths[:, None] * stretched(self.z)

    @cached_property
    def log_total(self) -> float:
        return log_sum(self.log_masses)

    @cached_property
    def masses(self) -> Array:
        """Each slice's share of the whole."""
        return special.softmax(self.log_masses)

    @cached_property
    def weights(self) -> Array:
        """Each node's share of the whole."""
        return self.masses[:, None] * self.shares

    @property
    def outer(self) -> "NestedGrid":
        """The law of y alone, as a single slice."""
        one = np.ones(1)
        placed = self.centre * one, self.width * one, self.s
        return NestedGrid(0.0, 1.0, np.zeros(1), *placed, np.zeros(1), self.masses[None])

    def refinement(self, jumps: Array) -> float:
        """The factor for `finer` that a quantity's distribution function needs.

        `jumps` are its moves from slice to slice, in units of its spread within one. With one
        failure, the slowest case, the error falls as exp(-9/jump).
        """
        needed = jumps * column(np.log(self.masses[1:] / TOLERANCE), jumps.sum(axis=0)) / 9
        return min(np.nanmax(needed, initial=1), 1e6)

    def finer(self, factor: float) -> "NestedGrid":
        """At least so many times the slices, as far as memory allows.

        About their own peaks the slices hardly change, so the new ones are interpolated.
        """
        most = _MOST_ENTRIES / (_TABLE * self.shares.size)
        times = 2 ** int(min(np.ceil(np.log2(max(factor, 1))), np.log2(max(most, 1))))
        if times == 1 or len(self.s) < _STENCIL:
            return self
        if times not in self._finer:
            between = _interpolation(len(self.s), times)
            self._finer[times] = replace(
                self,
                s=between @ self.s,
                centres=between @ self.centres,
                widths=np.exp(between @ np.log(self.widths)),
                log_masses=between @ (self.log_masses - self.log_total),
                shares=between @ self.shares,
            )
        return self._finer[times]

    @quietly()
    def conditional(self, x: Array) -> tuple[Array, Array]:
        """Each slice's distribution function and density, at its own values of x."""
        below, slopes = self._tables
        size = below.shape[1]
        widths, step = column(self.widths, x[0]), (self.z[1] - self.z[0]) / _TABLE
        distance = (x - column(self.centres, x[0])) / (widths * STRETCH)
        position = (STRETCH * np.arcsinh(distance) - self.z[0]) / step
        inside = np.fmax(np.fmin(position, size - 1.000001), 0)
        entry = inside.astype(np.intp)
        t = inside - entry
        entry += column(size * np.arange(len(below)), x[0])
        start, first, last = below.take(entry), slopes.take(entry), slopes.take(entry + 1)
        rise = below.take(entry + 1) - start
        square, cube = 3 * rise - 2 * first - last, first + last - 2 * rise  # Hermite's cubic
        slope = (first + t * (2 * square + 3 * t * cube)) * (inside == position)
        density = slope / (step * widths * np.hypot(1, distance))
        return start + t * (first + t * (square + t * cube)), np.fmax(density, 0)

    def draw(self, outer: Array, inner: Array) -> tuple[Array, Array]:
        """The points (x, y) that two arrays of uniform numbers stand for."""
        k = np.minimum(np.searchsorted(self.masses.cumsum(), outer), len(self.s) - 1)
        below = np.maximum.accumulate(np.clip(self._tables[0], 0, 1), axis=1)
        z = np.linspace(self.z[0], self.z[-1], below.shape[1])
        offsets = 2.0 * np.arange(len(below))  # lay the tables end to end, to search them at once
        joined = (below + offsets[:, None]).ravel()
        found = np.interp(inner + offsets[k], joined, np.tile(z, len(below)))
        return self.centres[k] + self.widths[k] * stretched(found), self.y[k]

    @cached_property
    def _tables(self) -> tuple[Array, Array]:
        """Each slice's distribution function at even steps, and its rise in one step.

        Both come from the sinc series through the nodes, which is a convolution.
        """
        last = _TABLE * (len(self.z) - 1)
        offsets, size = np.arange(-last, last + 1) / _TABLE, 2 ** (2 * last).bit_length()
        kernels = 0.5 + special.sici(np.pi * offsets)[0] / np.pi, np.sinc(offsets) / _TABLE
        # Spacing the nodes out with zeros repeats their spectrum.
        spectrum = np.tile(np.fft.fft(self.shares, size // _TABLE), _TABLE)[:, : size // 2 + 1]
        below, slopes = (
            np.fft.irfft(spectrum * np.fft.rfft(kernel, size))[:, last : 2 * last + 1]
            for kernel in kernels
        )
        return (below - below[:, :1]) / (below[:, -1:] - below[:, :1]), slopes.copy()


@lru_cache(maxsize=64)
def _interpolation(size: int, times: int) -> Array:
    """The matrix of Lagrange weights from `size` even steps to steps so many `times` finer."""
    points = np.arange((size - 1) * times + 1) / times
    first = np.clip(points.astype(int) - (_STENCIL // 2 - 1), 0, size - _STENCIL)
    nodes, matrix = np.arange(_STENCIL), np.zeros((len(points), size))
    for node in nodes:
        others = nodes[nodes != node]
        factors = ((points - first)[:, None] - others) / (node - others)
        matrix[np.arange(len(points)), first + node] = factors.prod(axis=1)
    return matrix
