"""Importance sampling on fixed Sobol points, so that every run gives the same digits."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from irlib.numerics.arrays import Array, quietly
from irlib.numerics.special import log_sum

_FREEDOM = 5
"""Of the Student proposal, whose tails must be heavier than the posterior's."""
_PILOT, _USUAL, _MOST = 2**10, 2**13, 2**16
ENOUGH = 3000
"""An effective size at which a 2.5% point is good to about 0.03 standard deviations."""
FEWEST = 500
_COSTLY, _PROBES = 10_000, 400
_MISFIT = 0.025
"""An error of this size in the log density moves a 2.5% point by under 0.035 deviations."""


@dataclass(frozen=True, eq=False)
class Draws:
    """Rows of parameters, with weights that sum to 1, and the log of the function's integral."""

    points: Array
    weights: Array
    log_total: float

    @property
    def effective_size(self) -> float:
        return float(1 / (self.weights @ self.weights))


@quietly()
def importance_sample(
    log_f: Callable[[Array], Array], mode: Array, information: Array, *, cost: float = 0
) -> Draws:
    """Draws from the density ∝ exp(`log_f`), which maps rows of parameters to values.

    The proposal starts at the mode, and is refitted to a pilot sample. If the effective size is
    not `ENOUGH`, it is refitted again for a larger sample. The caller must check the size.
    `cost` is the number of terms in one value. If they are many, a parabola may stand in.
    """
    if cost > _COSTLY:
        log_f = _parabola(log_f, mode, information) or log_f
    centre, covariance = mode, np.linalg.inv(information).astype(float)
    draws, size = _weighted(log_f, centre, covariance, _PILOT), _USUAL
    while True:
        if draws.effective_size > 5 * len(mode):
            centre = draws.weights @ draws.points
            covariance = 0.8 * np.atleast_2d(np.cov(draws.points.T, aweights=draws.weights))
        draws = _weighted(log_f, centre, covariance, size)
        if draws.effective_size >= ENOUGH or size >= _MOST:
            return draws
        size *= 2


def _parabola(
    log_f: Callable[[Array], Array], mode: Array, information: Array
) -> Callable[[Array], Array] | None:
    """The parabola with this curvature that is nearest to the function, if it is near enough."""

    def bend(points: Array) -> Array:
        return ((points - mode) @ information * (points - mode)).sum(axis=1) / 2

    normal = np.random.default_rng(0).standard_normal((_PROBES, len(mode)))
    gaps = normal @ np.linalg.inv(np.linalg.cholesky(information))
    rest, x = log_f(mode + gaps) + bend(mode + gaps), np.column_stack([np.ones(_PROBES), gaps])
    if not np.isfinite(rest).all():
        return None
    line = np.linalg.lstsq(x, rest, rcond=None)[0]
    if np.std(rest - x @ line) > _MISFIT:
        return None
    return lambda points: line[0] + (points - mode) @ line[1:] - bend(points)


def _weighted(log_f: Callable[[Array], Array], centre: Array, scatter: Array, size: int) -> Draws:
    standard, log_proposal = _student(len(centre), size)
    root = np.linalg.cholesky(scatter)
    points = centre + standard @ root.T
    logs = np.nan_to_num(log_f(points), nan=-np.inf, posinf=-np.inf, neginf=-np.inf) - log_proposal
    log_total = log_sum(logs) + np.log(root.diagonal()).sum() - np.log(size)
    return Draws(points, special.softmax(logs), float(log_total))


@lru_cache(maxsize=16)
def _student(dimensions: int, size: int) -> tuple[Array, Array]:
    """Points of the standard Student law, and its log density at each."""
    uniform = sobol(dimensions + 1, size)
    chi_square = 2 * special.gammaincinv(_FREEDOM / 2, uniform[:, :1])
    points, power = special.ndtri(uniform[:, 1:]) * np.sqrt(_FREEDOM / chi_square), dimensions / 2
    constant = np.log(special.poch(_FREEDOM / 2, power)) - power * np.log(_FREEDOM * np.pi)
    return points, constant - (_FREEDOM / 2 + power) * np.log1p((points**2).sum(axis=1) / _FREEDOM)


def sobol(dimensions: int, size: int) -> Array:
    """Scrambled Sobol points, as rows. They are the same in every run, and none is on a face."""
    from scipy.stats import qmc  # slow to import, and seldom needed

    return qmc.Sobol(dimensions, seed=np.random.default_rng(0)).random(size) + 2.0**-31
