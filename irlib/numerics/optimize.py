"""Maximise a log-likelihood of a few parameters, and trace its likelihood-ratio contour.

Every call takes a whole stencil of points at once, which makes a fit several times quicker
than SciPy's optimisers, which ask for one point at a time.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.ascent import derivatives, stencil
from irlib.numerics.roots import solve

_RAYS, _MOST_RAYS = 48, 3072
"""A contour is solved for along more and more rays, until it can be interpolated."""
_FARTHEST = 150
"""How far a ray is followed in any parameter before the region counts as unbounded."""


@dataclass(frozen=True, eq=False)
class Optimum:
    """The highest point found on a function, which maps rows of parameters to values."""

    function: Callable[[Array], Array]
    point: Array
    value: float
    information: Array
    is_peak: bool
    """False if the function was flat there, or still rising."""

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
            fall = self.value - self.function(self.point + radius[:, None] * rays)
            return np.sqrt(2 * np.maximum(fall, 0)) - z

        radii = np.full(2 if len(whiten) == 1 else _RAYS, z)
        while True:
            rays = directions(len(radii))
            limit = _FARTHEST / abs(rays).max(axis=1)
            radii = solve(overshoot, np.minimum(radii, limit / 2), width=z, low=0, high=limit)
            if np.any(radii > 0.999 * limit):
                return None
            if len(whiten) == 1 or len(radii) >= _MOST_RAYS:
                return self.point + radii[:, None] * rays
            # The radius is smooth and periodic, so a Fourier series interpolates it.
            series = np.fft.rfft(np.log(radii), norm="forward")
            settled = abs(series[-3:]).max() < 1e-6
            size = 4 * len(radii)
            radii = np.exp(np.fft.irfft(series, size, norm="forward"))
            if settled:
                return self.point + radii[:, None] * directions(size)


@quietly()
def loop_maximum(values: Array) -> Real:
    """The maximum of a smooth function around a closed curve, by a parabola through the best."""
    best = values.argmax(axis=0)[None]
    before, top, after = (
        np.take_along_axis(values, (best + i) % len(values), 0)[0] for i in (-1, 0, 1)
    )
    gain = (after - before) ** 2 / (8 * (2 * top - before - after))
    return top + np.nan_to_num(gain, posinf=0)


@quietly()
def maximise(
    function: Callable[[Array], Array], start: Array, *, steps: int = 80, slack: float = 1e-11
) -> Optimum:
    """Newton's method, turned uphill where the function is not concave, with a line search.

    It stops when the next step promises to gain less than `slack`.
    """
    point = np.asarray(start, dtype=float)
    strides = 2.0 ** np.arange(3, -18, -1)[:, None]
    values = function(stencil(point).T)
    for _ in range(steps):
        value = float(values[0])
        if not np.isfinite(values).all():
            break
        gradient, information = derivatives(values)
        curvatures, axes = np.linalg.eigh(information)
        step = axes @ (gradient @ axes / np.maximum(abs(curvatures), 1e-9))
        if gradient @ step < slack + 1e-14 * abs(value):
            is_peak = bool(curvatures[0] > 1e-3 and abs(step).max() < 1e-3)
            return Optimum(
                function, point + step if is_peak else point, value, information, is_peak
            )
        step /= max(1, abs(step).max())
        values = function(stencil(point + step).T)
        gain = values[0] - value
        if not (0 < gain < 0.6 * gradient @ step or gradient @ step < 1e-6):
            trials = np.nan_to_num(function(point + strides * step), nan=-np.inf)
            if not trials.max() > value + 1e-8:
                break
            step = step * strides[trials.argmax()]
            values = function(stencil(point + step).T)
        point = point + step
    return Optimum(function, point, float(function(point[None])[0]), np.eye(len(point)), False)
