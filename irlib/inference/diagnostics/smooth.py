"""Neyman's smooth test of fit, as a likelihood ratio, for observations of every kind.

The fitted law is cut into cells, and its density is tilted by exp(Σ θⱼ bⱼ). The bⱼ are the law's
own scores, which stand for refitting it, and the low-order waves that those cannot imitate. So the
test looks at the residuals as a whole: it sees a second hump as well as a wrong tail. It needs to
know nothing about how the units were censored or inspected.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from irlib.inference.base import Family
from irlib.inference.generic.likelihood import Observations
from irlib.inference.generic.mle import spread_at
from irlib.model.laws import Law
from irlib.numerics.arrays import Array, quietly

WAVES = 2
"""The test's degrees of freedom, if the data can tell so many waves apart."""
SMALL_SAMPLE = 2.0
"""The ratio runs high by about this many parts in the number of failures (Bartlett's factor)."""
_EVEN_CELLS = 24
_TAIL = np.geomspace(1e-6, 1 / _EVEN_CELLS, 12)[:-1]
_SHARES = np.concatenate([_TAIL, np.arange(1, _EVEN_CELLS) / _EVEN_CELLS, 1 - _TAIL[::-1], [1]])
"""Where cells end, as shares of the failures expected by the last time in the data."""
_CUTS, _CUT_WEIGHTS = np.polynomial.legendre.leggauss(4)
_BATCH = 4000


@quietly()
def smooth_test(sample: Observations, family: Family, law: Any) -> tuple[float, int]:
    """The statistic and its chi-square degrees of freedom, which are 0 if nothing can be tested."""
    edges = _edges(sample, law)
    chances = _chances(edges[:-1], edges[1:])
    rows, weights = _rows(sample, law, edges)
    whole = chances / chances.sum()
    rows, weights = np.vstack([rows, whole]), np.append(weights, -weights.sum())
    scores = _scores(family, law, edges)
    basis = _basis(scores, rows, weights, edges)
    freedom = basis.shape[1] - family.size
    if freedom <= 0:
        return 0.0, 0
    informative = min(sample.failures, weights[:-1].sum() - sample.left[1].sum())
    return 2 * _gain(rows, weights, basis) / (1 + SMALL_SAMPLE / max(informative, 1)), freedom


def _hazard(law: Law, times: Array) -> Array:
    return np.exp(law.log_cumulative_hazard(times))


def _chances(start: Array, end: Array) -> Array:
    """The chance of failing between two cumulative hazards."""
    return np.where(end > start, np.exp(-start) * -np.expm1(start - end), 0)


def _edges(sample: Observations, law: Law) -> Array:
    """The cells' ends, as cumulative hazards. The last cell is open."""
    times = [t[t < np.inf] for t, _ in (sample.exact, sample.right, sample.left, sample.interval)]
    times.append(sample.fuzzy[0][sample.fuzzy[0] < np.inf])
    seen = np.clip(law.cdf(np.concatenate(times).max()), 1e-200, 1 - 1e-9)
    return np.concatenate([[0], -np.log1p(-seen * _SHARES), [np.inf]])


def _rows(sample: Observations, law: Law, edges: Array) -> tuple[Array, Array]:
    """For each kind of row, the chance of each cell given what was seen; and how many there are.

    Rows that begin and end in the same cells are averaged, which keeps the score as it is.
    """
    cells = len(edges) - 1
    totals = np.zeros((cells * cells, cells))
    for start, end, cut_weights, counts in _cuts(sample, law):
        first, last = (
            np.minimum(np.searchsorted(edges, x, "right") - 1, cells - 1)
            for x in (start[0], end[0] * (1 - 1e-12))
        )
        inside = _chances(
            np.maximum(start[..., None], edges[:-1]), np.minimum(end[..., None], edges[1:])
        )
        given = np.tensordot(cut_weights, inside, 1)
        points = np.flatnonzero(given.sum(axis=1) < 1e-290)  # exact times, and far outliers
        given[points, first[points]] = 1
        np.add.at(totals, first * cells + last, given * (counts / given.sum(axis=1))[:, None])
    weights = totals.sum(axis=1)
    used = weights > 0
    return totals[used] / weights[used, None], weights[used]


def _cuts(sample: Observations, law: Law) -> Iterator[tuple[Array, Array, Array, Array]]:
    """Batches of rows, each a weighted average of intervals: a fuzzy set is that of its cuts."""
    crisp = np.zeros((1, 1)), np.ones(1)
    (exact, _), (right, _), (left, _) = sample.exact, sample.right, sample.left
    for corners, counts, (heights, cut_weights) in (
        (np.array([exact] * 4), sample.exact[1], crisp),
        (np.array([right, right, right + np.inf, right + np.inf]), sample.right[1], crisp),
        (np.array([0 * left, 0 * left, left, left]), sample.left[1], crisp),
        (*sample.interval, crisp),
        (*sample.fuzzy, ((_CUTS[:, None] + 1) / 2, _CUT_WEIGHTS)),
    ):
        for i in range(0, len(counts), _BATCH):
            a, b, c, d = corners[:, i : i + _BATCH]
            low, high = a + heights * (b - a), np.where(d < np.inf, d - heights * (d - c), d)
            yield _hazard(law, low), _hazard(law, high), cut_weights, counts[i : i + _BATCH]


def _scores(family: Family, law: Any, edges: Array) -> Array:
    """The slope of each cell's log chance in each free parameter."""
    log_scale, log_shape = np.log(law.scale), np.log(family.shape or law.shape)
    times = law.time_at(np.log(edges))
    steps = []
    if family.scale is None:
        steps.append((1e-5 * spread_at(family.at(0.0, log_shape), 0.5), 0.0))
    if family.shape is None:
        steps.append((0.0, 1e-5))

    def log_chances(shift: float, stretch: float) -> Array:
        hazards = _hazard(family.at(log_scale + shift, log_shape + stretch), times)
        return np.log(_chances(hazards[:-1], hazards[1:]))

    slopes = [(log_chances(u, v) - log_chances(-u, -v)) / 2e-5 for u, v in steps]
    return np.nan_to_num(np.transpose(slopes), posinf=0, neginf=0)


def _basis(scores: Array, rows: Array, weights: Array, edges: Array) -> Array:
    """The scores and the waves, in as many independent combinations as the rows can measure."""
    whole, size = rows[-1], scores.shape[1]
    middles = np.append((np.append(0, _SHARES[:-1]) + _SHARES) / 2, 1)
    waves = np.polynomial.legendre.legvander(2 * middles - 1, size + WAVES)
    own = np.column_stack([np.ones(len(whole)), scores])
    root = np.sqrt(whole)[:, None]
    waves = waves - own @ np.linalg.lstsq(root * own, root * waves, rcond=None)[0]
    directions = np.linalg.svd(root * waves, full_matrices=False).Vh[:WAVES]
    basis = np.column_stack([scores, waves @ directions.T])
    basis = basis - whole @ basis
    basis = basis @ np.linalg.pinv(np.linalg.qr(root * basis, mode="r"))  # now orthonormal
    seen = np.sqrt(weights[:-1, None] / -weights[-1]) * (rows[:-1] @ basis)
    _, sizes, axes = np.linalg.svd(seen, full_matrices=False)
    return basis @ axes[sizes > 1e-4].T


def _gain(rows: Array, weights: Array, basis: Array) -> float:
    """How far the best tilt raises the log-likelihood, by Newton's method with a line search."""
    strides = 2.0 ** np.arange(1, -12, -1)
    tilt, best = np.zeros(len(basis)), 0.0
    for _ in range(30):
        given = rows * np.exp(tilt - tilt.max())
        given /= given.sum(axis=1, keepdims=True)
        means = given @ basis
        information = (means.T * weights) @ means - (basis.T * (weights @ given)) @ basis
        if not np.isfinite(information).all():
            break
        curvatures, axes = np.linalg.eigh(information)
        step = basis @ axes @ (weights @ means @ axes / np.maximum(abs(curvatures), 1e-9))
        trials = tilt[:, None] + step[:, None] * strides
        gains = weights @ np.log(rows @ np.exp(trials - trials.max(axis=0)))
        gains = np.nan_to_num(gains, nan=-np.inf, posinf=-np.inf, neginf=-np.inf)
        if gains.max() < best + 1e-4:
            break
        tilt, best = trials[:, gains.argmax()], float(gains.max())
    return best
