"""A posterior that is known by weighted draws."""

from functools import cache

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import select
from irlib.inference.engines.cdf_marginal import CdfMarginal
from irlib.inference.posterior import Outcome, Posterior, WeightedLaws
from irlib.model.laws import Law
from irlib.model.marginal import Marginal, OfLog, Tails
from irlib.model.quantities import Quantity, Reliability
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.special import log_mean_exp
from irlib.validation import validate_level

HIGHEST_LEVEL = 0.999
_SCORES = np.linspace(-3.6, 3.6, 73)
"""The normal scores at which the quantile function is kept."""
_FINE_SCORES = np.linspace(-4.2, 4.2, 1681)
_SCORE_ERRORS = np.sqrt(2 * np.pi * special.ndtr(_SCORES) * special.ndtr(-_SCORES)) * np.exp(
    _SCORES**2 / 2
)
"""The standard error of each, for one draw. Smoothing moves no quantile by more."""
_BANDWIDTH = 0.55
_STEEPEST = 0.4
"""An integrand may grow as the tail probability to minus this power. At 0.5 its variance is
infinite, and at 1 its mean."""

_FEWEST_LAWS = 200
"""A rule is never thinned to fewer."""


class SampledPosterior(Posterior):
    """An array of laws with their weights. Draws from it are evenest along the array's order."""

    dimensions = 1

    def __init__(self, law: Law, weights: Array, log_evidence: float) -> None:
        self.law, self.weights, self._log_evidence = law, weights, log_evidence

    @property
    def log_evidence(self) -> float:
        return self._log_evidence

    @quietly()
    def marginal(self, quantity: Quantity) -> Marginal:
        if isinstance(quantity, Reliability) and np.ndim(quantity.t0):
            points = [Reliability(t0, age=quantity.age) for t0 in quantity.t0.flat]
            return _Curve([self._marginal(point) for point in points], quantity.t0.shape)
        return self._marginal(quantity)

    def _marginal(self, quantity: Quantity) -> "DrawnMarginal":
        draws = np.broadcast_to(quantity.coordinate(self.law), self.weights.shape)
        return DrawnMarginal(draws, self.weights, quantity.symbol, bounded=quantity.bounded)

    def rule(self, outcome: Outcome, *, most: float, negligible: float) -> WeightedLaws:
        if most >= len(self.weights):
            return WeightedLaws.of(self.law, self.weights)
        size = int(max(most, _FEWEST_LAWS))
        return self.draw((np.arange(size)[None] + 0.5) / size)

    def draw(self, uniform: Array) -> WeightedLaws:
        places = np.searchsorted(self.weights.cumsum(), uniform[0]).clip(max=len(self.weights) - 1)
        return WeightedLaws.of(select(self.law, places), np.ones(len(places)))


class DrawnMarginal(CdfMarginal):
    """A quantity's posterior, from weighted draws of its coordinate y. Some may be infinite."""

    tails = Tails()

    def __init__(self, draws: Array, weights: Array, symbol: str, *, bounded: bool) -> None:
        self.symbol, self.bounded = symbol, bounded
        order = draws.argsort()
        self.draws, self.weights = draws[order], weights[order]
        self._finite = np.isfinite(self.draws)
        self._least, self._share = weights[draws == -np.inf].sum(), self.weights[self._finite].sum()

    def log_value(self, y: Array) -> Array:
        """ln g, given y."""
        return -np.exp(-y) if self.bounded else y

    @cached_property
    def _curve(self) -> tuple[Array, Array]:
        """Normal scores, and the y at each among the finite draws. It is nearly a line, so local
        cubics smooth away the steps between the draws. Beyond the draws it goes straight on."""
        if self._share < 1e-6:
            return _SCORES, _SCORES
        draws, weights = self.draws[self._finite], self.weights[self._finite] / self._share
        z = special.ndtri(np.clip(weights.cumsum() - weights / 2, 1e-12, 1 - 1e-12))
        values = self._smoothed(np.interp(_FINE_SCORES, z, draws))
        reach = _SCORE_ERRORS * np.sqrt(weights @ weights)  # a cubic overshoots at a sharp bend
        values = np.clip(values, *(np.interp(_SCORES + way * reach, z, draws) for way in (-1, 1)))
        y = np.maximum.accumulate(np.clip(values, *draws[[0, -1]])) + 1e-9 * _SCORES
        first, last = y[0] - 10 * (y[5] - y[0]), y[-1] + 10 * (y[-1] - y[-6])
        return np.r_[_SCORES[0] - 5, _SCORES, _SCORES[-1] + 5], np.r_[first, y, last]

    def _smoothed(self, fine: Array) -> Array:
        """Long tails are pulled in first, or a cubic could not follow them."""
        low, middle, high = np.interp([-1, 0, 1], _FINE_SCORES, fine)
        width = high - low + 1e-300
        return middle + width * np.sinh(local_cubics() @ np.arcsinh((fine - middle) / width))

    def guess(self) -> Real:
        return np.interp(0, *self._curve)

    @quietly()
    def _y(self, p: Real) -> Real:
        own = (p - self._least) / self._share
        y = np.interp(special.ndtri(np.clip(own, 0, 1)), *self._curve)
        return np.where(own < 0, -np.inf, np.where(own > 1 + 1e-9, np.inf, y))[()]

    @quietly()
    def quantile(self, p: Real) -> Real:
        return self.value(self._y(p))

    @quietly()
    def cdf(self, y: Array) -> tuple[Array, Array]:
        scores, values = self._curve
        z = np.interp(y, values, scores, -np.inf, np.inf)
        slope = np.interp(z, scores, np.gradient(values, scores))
        density = np.exp(-(z**2) / 2) / (np.sqrt(2 * np.pi) * slope)
        return self._least + self._share * special.ndtr(z), self._share * density

    def interval(self, level: float) -> tuple[Real, Real]:
        return super().interval(_within_reach(level))

    def shortest_interval(self, level: float) -> tuple[float, float]:
        return super().shortest_interval(_within_reach(level))

    @quietly()
    def log_mean(self, tilt: OfLog) -> Real:
        self._require_support(tilt)
        return self._log_average(tilt(self.log_value(self.draws)))

    @quietly()
    def _log_moment(self, p: Real) -> Real:
        """R and R² are bounded, so no tail can move their means by more than its own weight."""
        if self.bounded and 0 < p <= 2:
            return self._log_average(p * self.log_value(self.draws))
        return super()._log_moment(p)

    @quietly()
    def mean_log(self) -> Real:
        self._require_support(lambda log_g: np.log1p(abs(log_g)))
        return self.weights @ self.log_value(self.draws)

    def _log_average(self, values: Array) -> Real:
        return log_mean_exp(np.log(self.weights), values)[0]

    def _require_support(self, tilt: OfLog) -> None:
        """Draws give a number for every mean, even an infinite one, so look at each tail."""
        tails = np.array([[5e-3, 5e-4], [1 - 5e-3, 1 - 5e-4]])
        near, far = tilt(self.log_value(self._y(tails))).T
        if np.any((far > -np.inf) & ~(far <= near + _STEEPEST * np.log(10))):
            raise NoEstimateError(
                "This loss gives no estimate: its expected value is infinite, or rests on values "
                f"of {self.symbol} too rare for the posterior draws to measure. Choose a milder "
                "shape, or the squared or the absolute loss."
            )


class _Curve(CdfMarginal):
    """The reliability's posterior at each of an array of times."""

    symbol, bounded = Reliability.symbol, True

    def __init__(self, points: list[DrawnMarginal], shape: tuple[int, ...]) -> None:
        self.points, self.shape = points, shape

    def guess(self) -> Real:
        return np.reshape([point.guess() for point in self.points], self.shape)

    def cdf(self, y: Array) -> tuple[Array, Array]:
        y = y + np.zeros(self.shape)
        columns = y.reshape(-1, len(self.points)).T
        found = np.array([point.cdf(own) for point, own in zip(self.points, columns, strict=True)])
        return found[:, 0].T.reshape(y.shape), found[:, 1].T.reshape(y.shape)


@cache
def local_cubics() -> Array:
    """The matrix from values at the fine scores to their smoothed values at the kept ones."""
    gaps = (_FINE_SCORES - _SCORES[:, None]) / _BANDWIDTH
    roots = np.exp(-(gaps**2) / 4)  # of the normal weights
    design = roots[..., None] * np.polynomial.polynomial.polyvander(gaps, 3)
    return np.linalg.pinv(design)[:, 0] * roots


def _within_reach(level: float) -> float:
    if validate_level(level) > HIGHEST_LEVEL:
        raise NoEstimateError(
            f"The posterior draws support intervals up to the level {HIGHEST_LEVEL}. "
            "Choose a lower level."
        )
    return level
