"""A grid's nodes as weighted laws, close enough together to predict an outcome."""

from collections.abc import Callable

import numpy as np

from irlib.inference.posterior import Outcome, WeightedLaws
from irlib.model.laws import Law
from irlib.numerics.arrays import Array, Mask, quietly
from irlib.numerics.quadrature2d.grid import NestedGrid, stretched

_LARGEST_STEP = 1.5
"""Of the outcome's mean between nodes, in its standard deviations. It leaves a ripple of 1e-4."""


@quietly()
def rule(
    grid: NestedGrid,
    law: Callable[[Array, Array], Law],
    outcome: Outcome,
    most: float,
    negligible: float,
) -> WeightedLaws:
    """See `Posterior.rule`. The grid gets `across` times the slices, of `along` times the nodes."""

    def laws(x: Array, y: Array, weights: Array, kept: Mask) -> WeightedLaws:
        return WeightedLaws.of(law(x[kept], y[kept.nonzero()[0]]), weights[kept])

    kept = grid.weights > negligible
    coarse = laws(grid.x, grid.y, grid.weights, kept)
    means, spreads = np.full((2, *kept.shape), np.nan)
    means[kept], spreads[kept] = outcome(coarse)
    means[grid.weights < 1e-3 * grid.weights.max()] = np.nan
    between, within = abs(np.diff(means, axis=0)), abs(np.diff(means, axis=1, prepend=np.nan))
    # A slice is about two of its own steps wide, which smooths the gaps between slices.
    steps = between / np.hypot(spreads, 2 * within)[1:], within / spreads
    across, along = (np.nanmax(step, initial=_LARGEST_STEP) / _LARGEST_STEP for step in steps)
    affordable = max(most / kept.sum(), 1)
    across = 2 ** int(min(np.ceil(np.log2(across)), np.log2(affordable) / 2))
    along = int(min(np.ceil(along), affordable / across))
    if across * along <= 1:
        return coarse
    finer = grid.finer(across)
    offsets = stretched(np.linspace(grid.z[0], grid.z[-1], (len(grid.z) - 1) * along + 1))
    x = finer.centres[:, None] + finer.widths[:, None] * offsets
    shares = finer.conditional(x)[1] * np.gradient(offsets)
    weights = finer.masses[:, None] * shares / shares.sum(axis=1, keepdims=True)
    return laws(x, finer.y, weights, weights > negligible * grid.weights.size / weights.size)
