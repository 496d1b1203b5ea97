"""Newton's method in many parameters, and the ends of profile likelihood intervals."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from irlib.cancellation import checkpoint
from irlib.numerics.arrays import Array, quietly

Curved: TypeAlias = Callable[[Array], tuple[float, Array, Array]]
"""A function's value at a point, with its gradient and its information: minus its Hessian."""

_FLAT = 1e-7
"""A curvature below this share of the largest is none."""
_FARTHEST = 150
"""A parameter that has moved this far has run off to infinity."""


@quietly()
def climb(function: Curved, start: Array, steps: int = 100) -> Array | None:
    """The peak, by Newton's method with halved steps; None if the function is flat or unbounded."""
    point, (value, gradient, information) = start, function(start)
    for _ in range(steps):
        checkpoint()
        if not np.isfinite([value, gradient.sum(), information.sum()]).all():
            return None
        curvatures, axes = np.linalg.eigh(information)
        step = axes @ (gradient @ axes / np.maximum(abs(curvatures), 1e-12))
        if gradient @ step < 1e-9 + 1e-12 * abs(value):
            is_peak = curvatures[0] > _FLAT * min(curvatures[-1], 1e3) and abs(step).max() < 1e-2
            return point + step if is_peak else None
        step /= max(1, abs(step).max() / 2)
        while not (trial := function(point + step))[0] >= value - 1e-13 * abs(value):
            step /= 2
            if abs(step).max() < 1e-12:
                return None
        point, (value, gradient, information) = point + step, trial
    return None


@quietly()
def profile_end(
    function: Curved, slope: Callable[[Array], Array], start: Array, floor: float
) -> Array | None:
    """The point at which a quantity is greatest while the function is at least `floor`.

    `slope` gives the quantity's gradient. As in Venzon and Moolgavkar (1988), each step goes to the
    answer for the function's local parabola. None means that the quantity has no limit.
    """
    point, (value, gradient, information), damping, last = start, function(start), 1.0, 0 * start
    for _ in range(300):
        checkpoint()
        curvatures, axes = np.linalg.eigh(information)
        covariance = axes / np.maximum(abs(curvatures), 1e-9) @ axes.T
        direction = slope(point)
        room = 2 * (value - floor) + gradient @ covariance @ gradient
        reach = np.sqrt(max(room, 0) / (direction @ covariance @ direction))
        step = covariance @ (gradient + reach * direction)
        if not np.isfinite(step).all() or abs(point - start).max() > _FARTHEST:
            return None
        if abs(step @ information @ step) < 1e-8:
            return point + step
        damping = damping / 2 if step @ information @ last < 0 else min(1.5 * damping, 1)
        last = step = damping * step / max(1, abs(step).max())
        while not (trial := function(point + step))[0] > min(value, floor) - 1:
            step = step / 2
            if abs(step).max() < 1e-12:
                return None
        point, (value, gradient, information) = point + step, trial
    return None


def differences(
    function: Callable[[Array], Array], point: Array, step: float = 1e-4
) -> tuple[float, Array, Array]:
    """The value, gradient and information of a function of rows of parameters, in one call."""
    axes = step * np.eye(len(point))
    i, j = np.triu_indices(len(point), 1)
    moves = np.vstack([axes, axes[i] + axes[j]])
    values = function(point + np.vstack([np.zeros(len(point)), moves, -moves]))
    after, before = (values[1:] - values[0]).reshape(2, -1)
    bends, pairs = np.split(after + before, [len(point)])
    hessian = np.diag(bends)
    hessian[i, j] = hessian[j, i] = (pairs - bends[i] - bends[j]) / 2
    return float(values[0]), (after - before)[: len(point)] / (2 * step), -hessian / step**2
