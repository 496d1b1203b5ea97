"""Evenly spread points in the unit cube, for quasi-Monte Carlo. They never change between runs."""

import numpy as np

from irlib.numerics.arrays import Array


def square_lattice() -> Array:
    """Fibonacci's lattice, as two rows."""
    size, stride = 1597, 987
    steps = np.arange(size)
    return (np.array([steps, steps * stride % size]) + 0.5) / size
