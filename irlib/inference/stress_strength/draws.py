"""The posterior of R when each sample has its own parameters, by quasi-Monte Carlo."""

from collections.abc import Sequence
from functools import cache
from weakref import WeakKeyDictionary, ref

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.posterior import Posterior
from irlib.inference.stress_strength.any_laws import paired_log_odds
from irlib.model.marginal import Marginal, OfLog, Tails
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.lattice import weighted_lattice
from irlib.numerics.special import log_mean_exp
from irlib.validation import validate_level

HIGHEST_LEVEL = 0.999
_SCORES = np.linspace(-3.6, 3.6, 73)
"""The normal scores at which the quantile function is kept."""
_FINE_SCORES = np.linspace(-4.2, 4.2, 1681)
_BANDWIDTH = 0.55
_STEEPEST = 0.4
"""An integrand may grow as the tail probability to minus this power. At 0.5 its variance is
infinite, and at 1 its mean."""

_latest: WeakKeyDictionary[Posterior, tuple[list[list[ref[Posterior]]], "DrawnMarginal"]]
_latest = WeakKeyDictionary()


def drawn_marginal(
    posteriors: Sequence[Posterior], parts: Sequence[Sequence[Posterior]] = ()
) -> "DrawnMarginal":
    """From the strength's posterior and the stresses'. The latest is kept with the strength's.

    A mixture is made anew for each fit, so it is known by its `parts`, which stay with the data.
    """
    parts = parts or [[posterior] for posterior in posteriors]
    key = [[ref(part) for part in own] for own in parts]
    known, found = _latest.get(parts[0][0], (None, None))
    if found is None or known != key:
        ends = np.cumsum([posterior.dimensions for posterior in posteriors])
        points, weights = weighted_lattice(ends[-1])
        with quietly():
            laws = [p.draw(u) for p, u in zip(posteriors, np.split(points, ends[:-1]), strict=True)]
        found = DrawnMarginal(paired_log_odds(laws), weights)
        _latest[parts[0][0]] = key, found
    return found


class DrawnMarginal(Marginal):
    """A probability's posterior, from weighted draws of its log odds."""

    symbol = "R"
    tails = Tails()

    def __init__(self, draws: Array, weights: Array) -> None:
        order = draws.argsort()
        self.draws, self.weights = draws[order], weights[order]
        self.log_values = special.log_expit(self.draws)

    @cached_property
    def _curve(self) -> tuple[Array, Array]:
        """Normal scores, and the log odds at each. It is nearly a line, so local cubics smooth
        away the steps between the draws. Beyond the draws it goes straight on."""
        z = special.ndtri(np.clip(self.weights.cumsum() - self.weights / 2, 1e-12, 1 - 1e-12))
        values = _local_cubics() @ np.interp(_FINE_SCORES, z, self.draws)
        y = np.maximum.accumulate(np.clip(values, *self.draws[[0, -1]])) + 1e-9 * _SCORES
        first, last = y[0] - 10 * (y[5] - y[0]), y[-1] + 10 * (y[-1] - y[-6])
        return np.r_[_SCORES[0] - 5, _SCORES, _SCORES[-1] + 5], np.r_[first, y, last]

    def _log_odds(self, p: Real) -> Real:
        return np.interp(special.ndtri(p), *self._curve)

    def quantile(self, p: Real) -> Real:
        return special.expit(self._log_odds(p))

    @quietly()
    def density(self, g: Real) -> Real:
        scores, y = self._curve
        z = np.interp(special.logit(g), y, scores, -np.inf, np.inf)
        slope = np.interp(z, scores, np.gradient(y, scores))
        density = np.exp(-(z**2) / 2) / (np.sqrt(2 * np.pi) * slope * g * (1 - g))
        return np.where(np.isfinite(z), density, 0.0)[()]

    def interval(self, level: float) -> tuple[Real, Real]:
        return super().interval(_within_reach(level))

    def shortest_interval(self, level: float) -> tuple[float, float]:
        return super().shortest_interval(_within_reach(level))

    @quietly()
    def log_mean(self, tilt: OfLog) -> Real:
        self._require_support(tilt)
        return self._log_average(tilt(self.log_values))

    def _log_moment(self, p: Real) -> Real:
        """R and R² are bounded, so no tail can move their means by more than its own weight."""
        return self._log_average(p * self.log_values) if 0 < p <= 2 else super()._log_moment(p)

    def mean_log(self) -> Real:
        self._require_support(lambda log_g: np.log1p(-log_g))
        return self.weights @ self.log_values

    def _log_average(self, values: Array) -> Real:
        return log_mean_exp(np.log(self.weights), values)[0]

    def _require_support(self, tilt: OfLog) -> None:
        """Draws give a number for every mean, even an infinite one, so look at each tail."""
        tails = np.array([[5e-3, 5e-4], [1 - 5e-3, 1 - 5e-4]])
        near, far = tilt(special.log_expit(self._log_odds(tails))).T
        if np.any((far > -np.inf) & ~(far <= near + _STEEPEST * np.log(10))):
            raise NoEstimateError(
                "This loss gives no estimate: its expected value is infinite, or rests on values "
                "of R too rare for the posterior draws to measure. Choose a milder shape, or the "
                "squared or the absolute loss."
            )


@cache
def _local_cubics() -> Array:
    """The matrix from values at the fine scores to their smoothed values at the kept ones."""
    gaps = (_FINE_SCORES - _SCORES[:, None]) / _BANDWIDTH
    roots = np.exp(-(gaps**2) / 4)  # of the normal weights
    design = roots[..., None] * np.polynomial.polynomial.polyvander(gaps, 3)
    return np.linalg.pinv(design)[:, 0] * roots


def _within_reach(level: float) -> float:
    if validate_level(level) > HIGHEST_LEVEL:
        raise NoEstimateError(
            f"The posterior draws of R support intervals up to the level {HIGHEST_LEVEL}. "
            "Choose a lower level."
        )
    return level
