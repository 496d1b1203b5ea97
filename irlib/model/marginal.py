"""What a loss needs to know about the posterior of one positive quantity g."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import special

from irlib.errors import NoEstimateError
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.roots import interpolated_root
from irlib.validation import validate_level

OfLog: TypeAlias = Callable[[Array], Array]
"""A function of ln g."""

_COARSE_POINTS = 13
"""Lower-tail probabilities tried first, to bracket that of the shortest interval."""
_NEARLY_ZERO = 1e-3
"""Under a falling density, an interval whose ends are in a smaller ratio starts at 0."""


@dataclass(frozen=True)
class Tails:
    """Which expectations are finite. Quadrature cannot tell: it returns a number for them all."""

    lowest: Real = -np.inf
    highest: Real = np.inf
    """E g^p is finite for `lowest` < p < `highest`."""
    growth: Real = np.inf
    """E exp(sg) is finite for s < `growth`, and for every s < 0."""
    inverse_growth: Real = 0.0
    """E exp(s/g) is finite for s < `inverse_growth`, and for every s < 0."""


class Marginal(ABC):
    """The posterior of one quantity, for one sample or for an array of replications.

    An expectation that is infinite raises `NoEstimateError`. Where only some replications are
    affected, those are marked NaN for the simulator to count.
    """

    symbol: str
    tails: Tails

    @abstractmethod
    def log_mean(self, tilt: OfLog) -> Real:
        """ln E exp(tilt(ln g)), known to be finite."""

    @abstractmethod
    def mean_log(self) -> Real:
        """E ln g."""

    @abstractmethod
    def quantile(self, p: Real) -> Real: ...

    @abstractmethod
    def density(self, g: Real) -> Real: ...

    @property
    def inverse_gamma(self) -> tuple[Real, Real] | None:
        """The shape and scale, if g follows an inverse gamma law."""
        return None

    def mean(self) -> Real:
        return np.exp(self.log_moment(1))

    def log_moment(self, p: float) -> Real:
        """ln E g^p."""
        finite = (self.tails.lowest < p) & (p < self.tails.highest)
        side = "large" if p > 0 else "small"
        moment = self.symbol if p == 1 else f"{self.symbol} to the power {p:g}"
        require(
            finite,
            f"the posterior leaves so much weight on {side} values that the mean of {moment} is "
            "infinite. Add failures, use a stronger prior, or choose the absolute loss",
        )
        return where(finite, self._log_moment(p * finite))

    def log_mgf(self, s: float) -> Real:
        """ln E exp(sg)."""
        finite = (s < 0) | (s < self.tails.growth)
        require(
            finite,
            f"the posterior tail of {self.symbol} is too long for a shape this negative, and "
            "the expected loss is infinite. Use a positive shape or the relative LINEX loss",
        )
        return where(finite, self._log_mgf(s * finite))

    def _log_moment(self, p: Real) -> Real:
        return self.log_mean(lambda log_g: p * log_g)

    def _log_mgf(self, s: Real) -> Real:
        return self.log_mean(lambda log_g: s * np.exp(log_g))

    def interval(self, level: float) -> tuple[Real, Real]:
        """The equal-tailed credible interval."""
        level = validate_level(level)
        return self.quantile((1 - level) / 2), self.quantile((1 + level) / 2)

    @quietly()
    def shortest_interval(self, level: float) -> tuple[float, float]:
        """The highest-density interval: the shortest one with this probability."""
        level = validate_level(level)
        least = max(1e-7 * (1 - level), 1e-10)  # a smaller tail is lost in rounding
        below = np.linspace(least, 1 - level - least, _COARSE_POINTS)
        lows, highs, ratios = self._intervals(below, level)
        best = int(np.argmin(np.nan_to_num(highs - lows, nan=np.inf, posinf=np.inf)))
        left, right = max(best - 1, 0), min(best + 1, len(below) - 1)
        low, high = lows[best], highs[best]
        if ratios[left] < 0 < ratios[right]:
            p = self._equal_densities(below[[left, right]], level)
            low, high = self.quantile(np.array([p, p + level]))
        elif best == 0 and low < _NEARLY_ZERO * high and ratios[0] > 0:
            low = 0.0
        return float(low), float(high)

    def _equal_densities(self, bracket: Array, level: float) -> float:
        """The chance below the interval whose ends are equally dense.

        Their ratio is smooth in the log odds of the two tails, so its root is interpolated.
        """
        ends = special.logit(bracket / (1 - level))
        while True:
            odds = np.linspace(ends[0], ends[1], _COARSE_POINTS)
            ratios = self._intervals((1 - level) * special.expit(odds), level)[2]
            if odds[1] - odds[0] < 0.15:
                return (1 - level) * special.expit(interpolated_root(odds, ratios))
            after = max(int(np.argmax(ratios > 0)), 1)
            ends = odds[after - 1 : after + 1]

    def _intervals(self, below: Array, level: float) -> tuple[Array, Array, Array]:
        """The ends of the intervals that leave so much below, and their log density ratios."""
        ends = self.quantile(np.array([below, below + level]))
        heights = self.density(ends)
        # An end that has rounded to 0, or to a probability of 1, lies on a spike.
        low, high = np.where(np.isin(ends, (0, 1)) & ~(heights > 0), np.inf, heights)
        return ends[0], ends[1], np.log(low / high)


def require(exists: Real, reason: str) -> None:
    """Raise unless an estimate exists for at least one replication."""
    if not np.any(exists):
        raise NoEstimateError(f"This estimate does not exist: {reason}.")


def where(exists: Real, value: Real) -> Real:
    """The value, with NaN for the replications in which it does not exist."""
    return value if np.all(exists) else np.where(exists, value, np.nan)


def chance_above(first: Marginal, second: Marginal) -> float:
    """The chance that one quantity exceeds an independent other, to about three digits."""
    scores = np.linspace(-5, 5, 101)
    own, other = (each.quantile(special.ndtr(scores)) for each in (first, second))
    below = special.ndtr(np.interp(own, other, scores))
    return float(np.average(below, weights=np.exp(-(scores**2) / 2)))
