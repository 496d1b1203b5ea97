"""Climb a log-likelihood of a few parameters, and trace its likelihood-ratio contour.

Every call takes a whole stencil of points at once, which makes a fit several times quicker
than SciPy's optimisers, which ask for one point at a time.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import special

from irlib.numerics.arrays import Array, quietly
from irlib.numerics.roots import solve

_STEP = 3e-4


@dataclass(frozen=True, eq=False)
class Summit:
    """The highest point found on a surface, which maps rows of parameters to heights."""

    surface: Callable[[Array], Array]
    point: Array
    height: float
    information: Array
    is_peak: bool
    """False if the surface was flat there, or still rising."""

    @quietly()
    def contour(self, level: float) -> Array | None:
        """Points on the edge of the likelihood-ratio region for one quantity, if it has one.

        The least and greatest values of any quantity on it are that quantity's profile interval.
        """
        z = special.ndtri((1 + level) / 2)
        whiten = np.linalg.inv(np.linalg.cholesky(self.information))

        def directions(count: int) -> Array:
            angles = 2 * np.pi * np.arange(count) / count
            return np.array([np.cos(angles), np.sin(angles)]).T[:, : len(whiten)] @ whiten

        def overshoot(radius: Array) -> Array:
            fall = self.height - self.surface(self.point + radius[:, None] * rays)
            return np.sqrt(2 * np.maximum(fall, 0)) - z

        rays = directions(2 if len(whiten) == 1 else 48)
        limit = 150 / abs(rays).max(axis=1)
        radii = solve(overshoot, np.minimum(z, limit / 2), width=z, low=0, high=limit)
        if np.any(radii > 0.999 * limit):
            return None
        if len(whiten) == 2:  # the radius is smooth and periodic, so interpolate by Fourier series
            radii = np.exp(15 * np.fft.irfft(np.fft.rfft(np.log(radii)), 720))
            rays = directions(720)
        return self.point + radii[:, None] * rays


@quietly()
def climb(
    surface: Callable[[Array], Array], start: Array, *, steps: int = 80, slack: float = 1e-11
) -> Summit:
    """Newton's method, turned uphill where the surface is not concave, with a line search.

    It stops when the next step promises to gain less than `slack`.
    """
    point = np.asarray(start, dtype=float)
    stencil = np.array(list(product((-1, 0, 1), repeat=len(point))))
    strides = 2.0 ** np.arange(3, -18, -1)[:, None]
    heights = surface(point + _STEP * stencil)
    for _ in range(steps):
        height = float(heights[len(heights) // 2])
        if not np.isfinite(heights).all():
            break
        gradient, information = _derivatives(heights.reshape((3,) * len(point)))
        curvatures, axes = np.linalg.eigh(information)
        step = axes @ (gradient @ axes / np.maximum(abs(curvatures), 1e-9))
        if gradient @ step < slack + 1e-14 * abs(height):
            is_peak = bool(curvatures[0] > 1e-3 and abs(step).max() < 1e-3)
            return Summit(surface, point + step * is_peak, height, information, is_peak)
        step /= max(1, abs(step).max())
        heights = surface(point + step + _STEP * stencil)
        gain = heights[len(heights) // 2] - height
        if not (0 < gain < 0.6 * gradient @ step or gradient @ step < 1e-6):
            trials = np.nan_to_num(surface(point + strides * step), nan=-np.inf)
            if not trials.max() > height + 1e-8:
                break
            step = step * strides[trials.argmax()]
            heights = surface(point + step + _STEP * stencil)
        point = point + step
    return Summit(surface, point, float(surface(point[None])[0]), np.eye(len(point)), False)


def _derivatives(heights: Array) -> tuple[Array, Array]:
    """The gradient and the negative Hessian, by central differences on a 3 × 3 × … block."""
    rules = np.array([[0, 1, 0], [-0.5, 0, 0.5], [1, -2, 1]]) / _STEP ** np.arange(3)[:, None]
    mixed = heights - heights[(1,) * heights.ndim]
    for _ in range(heights.ndim):
        mixed = np.tensordot(mixed, rules, axes=(0, 1))
    orders = np.eye(heights.ndim, dtype=int)
    gradient = np.array([mixed[tuple(i)] for i in orders])
    return gradient, -np.array([[mixed[tuple(i + j)] for i in orders] for j in orders])
