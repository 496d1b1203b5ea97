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
def importance_sample(log_f: Callable[[Array], Array], mode: Array, information: Array) -> Draws:
    """Draws from the density ∝ exp(`log_f`), which maps rows of parameters to values.

    The proposal starts at the mode, and is refitted to a pilot sample. If the effective size is
    not `ENOUGH`, it is refitted again for a larger sample. The caller must check the size.
    """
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
    from scipy.stats import qmc  # slow to import, and seldom needed

    uniform = qmc.Sobol(dimensions + 1, seed=np.random.default_rng(0)).random(size) + 2.0**-31
    chi_square = 2 * special.gammaincinv(_FREEDOM / 2, uniform[:, :1])
    points, power = special.ndtri(uniform[:, 1:]) * np.sqrt(_FREEDOM / chi_square), dimensions / 2
    constant = np.log(special.poch(_FREEDOM / 2, power)) - power * np.log(_FREEDOM * np.pi)
    return points, constant - (_FREEDOM / 2 + power) * np.log1p((points**2).sum(axis=1) / _FREEDOM)
