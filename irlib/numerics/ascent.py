"""Newton's method for many small maximisations at once, one in each column of the points."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from math import isqrt
from typing import Any, TypeAlias

import numpy as np

from irlib.numerics.arrays import Array, Mask, quietly

Columnwise: TypeAlias = Callable[[Array, Any], Array]
"""Maps points, by coordinate, trial and problem, and the index of those problems, to values."""

_STEP = 2e-4
"""Of central differences: near the fourth root of rounding error, as second derivatives need."""


@dataclass(frozen=True, eq=False)
class Peaks:
    point: Array
    value: Array
    information: Array
    found: Mask
    """False where the function was flat, or still rising."""


def stencil(point: Array) -> Array:
    """The points at which `derivatives` needs values, along a new second axis."""
    return point[:, None] + _offsets(len(point)).reshape(len(point), -1, *[1] * (point.ndim - 1))


@lru_cache
def _offsets(size: int) -> Array:
    """None, and then a step forward and back along each axis and each diagonal of two axes."""
    axes = np.eye(size)
    directions = [*axes, *map(sum, combinations(axes, 2))]
    return _STEP * np.transpose([np.zeros(size), *(s * d for d in directions for s in (1, -1))])


def derivatives(values: Array) -> tuple[Array, Array]:
    """The gradient and the negative Hessian, by central differences."""
    size = isqrt(len(values))  # there are size² + size + 1 values
    ahead, behind = values[1::2] - values[0], values[2::2] - values[0]
    second = -(ahead + behind) / _STEP**2
    information = np.empty((size, size, *values.shape[1:]))
    information[range(size), range(size)] = second[:size]
    for k, (i, j) in enumerate(combinations(range(size), 2), size):
        information[i, j] = information[j, i] = (second[k] - second[i] - second[j]) / 2
    return (ahead - behind)[:size] / (2 * _STEP), information


def least_curvature(information: Array) -> Array:
    """The smallest eigenvalue."""
    if len(information) == 1:
        return information[0, 0]
    (a, b), (_, c) = information
    return (a + c) / 2 - np.hypot((a - c) / 2, b)


def divide(vector: Array, information: Array) -> Array:
    """Solve `information` · x = `vector`."""
    if len(vector) == 1:
        return vector / information[0]
    (a, b), (_, c) = information
    return np.array([c * vector[0] - b * vector[1], a * vector[1] - b * vector[0]]) / (
        a * c - b * b
    )


@quietly()
def maximise_each(function: Columnwise, start: Array, *, steps: int = 60) -> Peaks:
    """Steps are turned uphill where a function is not concave, and halved until they gain."""
    size, count = start.shape
    point, value, found = start.copy(), np.full(count, np.nan), np.zeros(count, dtype=bool)
    at_peak, active = np.full((size, size, count), np.nan), np.arange(count)
    for _ in range(steps):
        if not active.size:
            break
        values = function(stencil(point[:, active]), active)
        gradient, information = derivatives(values)
        least = least_curvature(information)
        ridge = np.eye(size)[..., None] * np.maximum(1e-9 - 2 * least, 0)
        step = divide(gradient, information + ridge)
        gain, length = (gradient * step).sum(axis=0), abs(step).max(axis=0)
        done = (gain < 1e-9 + 1e-14 * abs(values[0])) | ~np.isfinite(gain)
        found[active] = done & (least > 1e-3) & (length < 1e-3)
        value[active], at_peak[..., active] = values[0] + gain / 2, information
        step /= np.maximum(length, 1)
        unsure = np.flatnonzero(~done & (gain > 1e-6))
        for _ in range(20):
            if not unsure.size:
                break
            trial = point[:, active[unsure]] + step[:, unsure]
            unsure = unsure[~(function(trial[:, None], active[unsure])[0] > values[0, unsure])]
            step[:, unsure] /= 2
        done[unsure] = True
        point[:, active] += np.nan_to_num(step)
        active = active[~done]
    return Peaks(point, value, at_peak, found)
