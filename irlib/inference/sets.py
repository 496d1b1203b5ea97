"""A sample's interval or fuzzy rows: merged where identical, and condensed if very many."""

import numpy as np
import pandas as pd

from irlib.numerics.arrays import Array, quietly

MANY = 20_000
_BINS = {"interval": 20, "fuzzy": 3}
"""Across the least spread that the sets leave a law. Four corners cannot afford as many as two."""
_SIGNS = np.array([[1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]])
_DESIGNS = {
    "interval": np.vstack([_SIGNS[:2], -_SIGNS[:2]])[:, :2],
    "fuzzy": np.vstack([_SIGNS, -_SIGNS]),
}
"""Two-level designs: their points have mean 0, no correlation and no skewness."""


def condense_sets(corners: Array, counts: Array, kind: str) -> tuple[Array, Array]:
    """Fewer sets with the same likelihood, as four rows of corners, and their weights."""
    if len(counts) > MANY and len(np.unique(corners[0])) > MANY:
        return _condensed(corners, counts, kind)
    return distinct(corners, counts)


def distinct(corners: Array, counts: Array) -> tuple[Array, Array]:
    if not len(counts):
        return corners, counts
    order = np.lexsort(corners)
    corners = corners[:, order]
    starts = np.flatnonzero(np.append(True, (corners[:, 1:] != corners[:, :-1]).any(axis=0)))
    return corners[:, starts], np.add.reduceat(counts[order], starts)


@quietly()
def _condensed(corners: Array, counts: Array, kind: str) -> tuple[Array, Array]:
    """Each crowded bin of like sets becomes a few sets with the same means and covariances."""
    logs, design = np.log(corners), _DESIGNS[kind]
    # A quarter of the sets lie wholly above another quarter by this much, so no law that is much
    # narrower can fit, and the log chance of a set is smooth on this scale.
    spread = np.quantile(logs[0], 0.75, method="lower") - np.quantile(
        logs[3], 0.25, method="higher"
    )
    if not spread > 0:
        return corners, counts
    points = _coordinates(logs)[: design.shape[1]]
    closed = np.isfinite(points.sum(axis=0))
    places = logs if kind == "fuzzy" else logs[::3]
    bins = _bins([*(places * _BINS[kind] / spread), points[1] * _BINS[kind] ** 0.5 / 2], closed)
    crowded = closed & (np.bincount(bins)[bins] > len(design))
    points, weights = _cubature(points[:, crowded], counts[crowded], bins[crowded], design)
    return np.hstack([corners[:, ~crowded], _corners(*points)]), np.append(
        counts[~crowded], weights
    )


def _coordinates(logs: Array) -> Array:
    """A set's place and log width, and its core's start and end as shares of what is left."""
    a, b, c, d = logs
    return np.array([a, np.log(d - a), (b - a) / (d - a), np.where(d > b, (c - b) / (d - b), 1)])


def _corners(a: Array, log_width: Array, start: Array | float = 0, end: Array | float = 1) -> Array:
    d = a + np.exp(log_width)
    b = a + np.clip(start, 0, 1) * (d - a)
    return np.exp([a, np.minimum(b, d), np.maximum(d - (1 - np.clip(end, 0, 1)) * (d - b), b), d])


def _bins(axes: list[Array], closed: np.ndarray) -> np.ndarray:
    """Number the cells of a unit grid. Sets with an open end all go in one."""
    bins = np.zeros(len(closed), dtype=np.intp)
    for axis in axes:
        steps, found = pd.factorize(np.where(closed, np.floor(axis), np.inf))
        bins = pd.factorize(bins * len(found) + steps)[0]
    return bins


def _cubature(points: Array, counts: Array, bins: np.ndarray, design: Array) -> tuple[Array, Array]:
    bins = pd.factorize(bins)[0]
    totals = np.bincount(bins, counts)
    means = np.array([np.bincount(bins, counts * x) for x in points]) / totals
    offsets = points - means[:, bins]
    products = [[np.bincount(bins, counts * x * y) for x in offsets] for y in offsets]
    variances, axes = np.linalg.eigh((np.array(products) / totals).T)
    roots = (axes * np.sqrt(np.maximum(variances, 0))[:, None]) @ axes.mT
    placed = means.T[:, None] + design @ roots
    return placed.reshape(-1, len(points)).T, np.repeat(totals / len(design), len(design))
