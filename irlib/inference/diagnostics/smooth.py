"""Neyman's smooth test of fit, as a likelihood ratio, for observations of every kind.

The fitted density f is embedded in the family f·exp(Σ θⱼ bⱼ), normalised, and the statistic is
twice the log-likelihood gained by fitting θ. The bⱼ are the law's own score functions, which allow
for its estimated parameters, and two polynomials in F that are orthogonal to those. So the test
sees a second hump as well as a wrong tail. Unlike the usual test it holds each bⱼ constant within
narrow cells of time, so that it need not know how the units were censored or inspected.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from irlib.caching import cached_property
from irlib.inference.base import Family
from irlib.inference.mle import spread_at
from irlib.model.lifetimes import SHORTEST, Lifetimes
from irlib.numerics.arrays import Array, quietly

WAVES = 2
"""The test's degrees of freedom, if the data can tell so many waves apart."""
_EVEN_CELLS = 24
_TAIL = np.geomspace(1e-6, 1 / _EVEN_CELLS, 12)[:-1]
_SHARES = np.concatenate([_TAIL, np.arange(1, _EVEN_CELLS) / _EVEN_CELLS, 1 - _TAIL[::-1], [1]])
"""Where cells end, as shares of the failures expected by the last time in the data."""
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)
_BATCH = 4000
_STEP = 2e-4
"""Of central differences: the cube root of the rounding error in a narrow cell's log chance."""


@dataclass(frozen=True)
class _Survivors:
    """A law among the units that reach an age, before which nothing was watched."""

    law: Any
    age: float

    @cached_property
    def _spent(self) -> float:
        return -self.law.log_reliability(self.age) if self.age else 0.0

    def hazard(self, times: Array) -> Array:
        """The cumulative hazard since that age."""
        return np.maximum(-self.law.log_reliability(times) - self._spent, 0)

    def time_at(self, hazard: Array) -> Array:
        return self.law.time_at(np.log(hazard + self._spent))


@quietly()
def smooth_test(data: Lifetimes, family: Family, law: Any) -> tuple[float, int]:
    """The statistic and its chi-square degrees of freedom, which are 0 if nothing can be tested."""
    watched = _Survivors(law, data.entry.min())
    edges = _edges(data, watched)
    rows, weights = _rows(data, watched, edges)
    whole = _chances(edges[:-1], edges[1:])
    basis = _basis(_scores(family, watched, edges), whole, rows, weights)
    freedom = basis.shape[1] - family.size
    if freedom <= 0:
        return 0.0, 0
    # A tilted law must be scaled to total 1 beyond each unit's entry, so that row counts -1.
    entries, entered = whole[None], weights.sum(keepdims=True)
    if data.late:
        ages = np.maximum(data.entry, SHORTEST)
        entries, entered = _rows(
            Lifetimes.from_times(ages, failed=0 * ages, counts=data.counts), watched, edges
        )
    gain = _gain(np.vstack([rows, entries]), np.append(weights, -entered), basis)
    return 2 * gain / bartlett_factor(data), freedom


def bartlett_factor(data: Lifetimes) -> float:
    """How far the ratio runs high in a small sample. The constants are from simulation.

    It is one part in the number of failures, and more where they have bounds that no other unit
    shares: a tilt can then part the failed from the running, as in a sparse logistic regression.
    That is easiest where each unit was seen only once.
    """
    bounded = (data.a < data.d) & (data.d < np.inf)
    group = pd.factorize(data.a[bounded] + 1j * data.d[bounded])[0]
    lone = np.sum(np.bincount(group, data.counts[bounded]) == 1) / max(data.failures, 1)
    informative = min(data.failures, data.units - data.kinds["left"])
    left = data.kinds["left"] / max(data.failures, 1)
    return float(1 + (1 + lone * (2.5 + 4 * left)) / max(informative, 1))


def _chances(start: Array, end: Array) -> Array:
    """The chance of failing between two cumulative hazards."""
    return np.where(end > start, np.exp(-start) * -np.expm1(start - end), 0)


def _edges(data: Lifetimes, law: _Survivors) -> Array:
    """The cells' ends, as cumulative hazards. The last cell is open."""
    # Just beyond the last time, so that rounding cannot put a failure there in the open cell.
    last = np.clip(law.hazard(np.array(data.span[1:])) * (1 + 1e-9), 1e-200, 20)
    return np.concatenate([[0], -np.log1p(np.expm1(-last) * _SHARES[:-1]), last, [np.inf]])


def _rows(data: Lifetimes, law: _Survivors, edges: Array) -> tuple[Array, Array]:
    """For each kind of row, the chance of each cell given what was seen; and how many there are.

    Rows that begin and end in the same cells are averaged, which keeps the score as it is.
    """
    cells = len(edges) - 1
    start, end = law.hazard(data.a), law.hazard(data.d)
    first = np.searchsorted(edges[1:-1], start, "right")
    last = np.maximum(np.searchsorted(edges[1:-1], end), first)
    kinds, kind = np.unique(first * cells + last, return_inverse=True)
    totals = np.zeros(len(kinds) * cells)
    wide = np.flatnonzero((first < last) & (_chances(start, end) > 1e-280))
    within_one = np.ones(len(kind), bool)
    # A crisp row holds its middle cells whole, which spares it a pass over every cell.
    crisp, wide = (wide[data.masks["fuzzy"][wide] == flag] for flag in (False, True))
    share = data.counts[crisp] / _chances(start[crisp], end[crisp])
    middle = (kinds[:, None] // cells < np.arange(cells)) & (
        np.arange(cells) < kinds[:, None] % cells
    )
    held = np.bincount(kind[crisp], share, len(kinds))[:, None] * middle
    totals += (held * _chances(edges[:-1], edges[1:])).ravel()
    for cell in (first[crisp], last[crisp]):
        part = _chances(
            np.maximum(start[crisp], edges[cell]), np.minimum(end[crisp], edges[cell + 1])
        )
        totals += np.bincount(kind[crisp] * cells + cell, share * part, len(totals))
    within_one[crisp], corners = False, data.corners
    for i in range(0, len(wide), _BATCH):
        batch = wide[i : i + _BATCH]
        joint = _joint(law, corners[:, batch], edges)
        chance = joint.sum(axis=1)
        batch, given = batch[chance > 0], (joint / chance[:, None])[chance > 0]
        places = kind[batch, None] * cells + np.arange(cells)
        np.add.at(totals, places.ravel(), (given * data.counts[batch, None]).ravel())
        within_one[batch] = False
    totals += np.bincount(kind * cells + first, data.counts * within_one, len(totals))
    weights = np.bincount(kind, data.counts).astype(float)
    return totals.reshape(-1, cells) / weights[:, None], weights


def _joint(law: _Survivors, corners: Array, edges: Array) -> Array:
    """∫ membership × density over each cell, for each row: a core and two ramps."""

    def pieces(low: Array, high: Array) -> tuple[Array, Array]:
        start = np.maximum(law.hazard(low)[:, None], edges[:-1])
        return start, np.minimum(law.hazard(high)[:, None], edges[1:])

    a, b, c, d = corners
    joint = _chances(*pieces(b, c))
    for foot, top in ((a, b), (d, c)):
        if (foot == top).all():
            continue
        start, end = pieces(np.minimum(foot, top), np.maximum(foot, top))
        met = end > start
        start, end, row = start[met], end[met], np.nonzero(met)[0]
        hazards = start - np.log1p((_NODES[:, None] + 1) / 2 * np.expm1(start - end))
        membership = (law.time_at(hazards) - foot[row]) / (top - foot)[row]
        joint[met] += _chances(start, end) * (_WEIGHTS / 2 @ np.clip(membership, 0, 1))
    return joint


def _scores(family: Family, survivors: _Survivors, edges: Array) -> Array:
    """The slope of each cell's log chance in each free parameter."""
    law = survivors.law
    log_scale, log_shape = np.log(law.scale), np.log(family.shape or law.shape)
    times = survivors.time_at(edges)
    steps = []
    if family.scale is None:
        steps.append((_STEP * spread_at(family.at(0.0, log_shape), 0.5), 0.0))
    if family.shape is None:
        steps.append((0.0, _STEP))

    def log_chances(shift: float, stretch: float) -> Array:
        hazards = _Survivors(
            family.at(log_scale + shift, log_shape + stretch), survivors.age
        ).hazard(times)
        return np.log(_chances(hazards[:-1], hazards[1:]))

    slopes = [(log_chances(u, v) - log_chances(-u, -v)) / (2 * _STEP) for u, v in steps]
    return np.nan_to_num(np.transpose(slopes), posinf=0, neginf=0)


def _basis(scores: Array, whole: Array, rows: Array, weights: Array) -> Array:
    """The scores and the waves, in as many independent combinations as the rows can measure."""
    size = scores.shape[1]
    # The open cell lies further out the more it holds, so that a wave can tell it from the last.
    middles = np.append((np.append(0, _SHARES[:-1]) + _SHARES) / 2, 1 + whole[-1] / 2)
    waves = np.polynomial.legendre.legvander(2 * middles - 1, size + WAVES)
    own = np.column_stack([np.ones(len(whole)), scores])
    root = np.sqrt(whole)[:, None]
    waves = waves - own @ np.linalg.lstsq(root * own, root * waves, rcond=None)[0]
    directions = np.linalg.svd(root * waves, full_matrices=False).Vh[:WAVES]
    basis = np.column_stack([scores, waves @ directions.T])
    basis = basis - whole @ basis
    basis = basis @ np.linalg.pinv(np.linalg.qr(root * basis, mode="r"))  # now orthonormal
    seen = np.sqrt(weights[:, None] / weights.sum()) * (rows @ basis)
    _, sizes, axes = np.linalg.svd(seen, full_matrices=False)
    return basis @ axes[sizes > 1e-4].T


def _gain(rows: Array, weights: Array, basis: Array) -> float:
    """How far the best tilt raises the log-likelihood, by Newton's method with a line search."""
    strides = 2.0 ** np.append(np.arange(1, -6, -1), np.arange(-6, -40, -2))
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
