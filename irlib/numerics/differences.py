"""First and second derivatives from five points, good to the fourth power of their spacing."""

import numpy as np

from irlib.numerics.arrays import Array, Real, column

_OFFSETS: Array = np.arange(-2.0, 3.0)
_RULES = np.array([[1, -8, 0, 8, -1], [-1, 16, -30, 16, -1]]) / 12


def five_points(x: Real, step: float) -> Array:
    """x and two neighbours on either side, along a new first axis."""
    return x + column(step * _OFFSETS, x)


def derivatives(values: Array, step: float) -> tuple[Real, Real]:
    """The slope and the curvature at x, from a function's values at its `five_points`."""
    rises = values - values[2]
    first, second = ((column(rule, values[2]) * rises).sum(axis=0) for rule in _RULES)
    return first / step, second / step**2
