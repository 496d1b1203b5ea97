"""Evenly spread points in the unit cube, for quasi-Monte Carlo. They never change between runs."""

import numpy as np
from scipy import special

from irlib.numerics.arrays import Array


def lattice(rows: int) -> Array:
    """Points with equal weights. The first two rows are Fibonacci's lattice."""
    size, stride = 1597, 987
    steps = np.arange(size)
    return _extended((np.array([steps, steps * stride % size]) + 0.5) / size, rows)


def weighted_lattice(rows: int) -> tuple[Array, Array]:
    """Points whose first six rows crowd towards the faces, and the weights that undo it.

    The crowding reaches further into the tails of whatever is drawn, and makes the integrand
    vanish on the faces, which suits a lattice. The strides were chosen one by one, each to
    minimise the worst-case error P₂ with product weights of 0.3.
    """
    size, strides, widening = 4093, np.array([1, 1210, 1560, 1974, 483, 809]), 1.25
    shifts = np.sqrt([2, 3, 5, 7, 11, 13])
    points = (strides[:, None] * np.arange(size) / size + shifts[:, None]) % 1
    z = special.ndtri(points[:rows])
    weights = special.softmax((1 - widening**2) * (z**2).sum(axis=0) / 2)
    return _extended(special.ndtr(widening * z), rows), weights


def _extended(points: Array, rows: int) -> Array:
    """So many rows. Any beyond those given are a Latin hypercube: even steps, shuffled."""
    size, rng = points.shape[1], np.random.default_rng(0)
    further = [(rng.permutation(size) + 0.5) / size for _ in range(rows - len(points))]
    return np.vstack([points[:rows], *further])
