"""The law of a count, such as a sum of binomials, averaged over a weighted set of cases."""

from abc import ABC, abstractmethod

import numpy as np
from scipy import special

from irlib.numerics.arrays import Array, quietly

FEW_TRIALS = 40
"""Up to this many trials, each case's distribution is built exactly, trial by trial."""
_NORMAL = 150
"""From this variance on, a normal law with a term for skewness errs by under 1e-4."""
_LEAST_CHANCE = 1e-9


class Count(ABC):
    """A whole number from 0 to `most`."""

    most: int

    @abstractmethod
    def cdf(self, k: int) -> float:
        """The chance of at most k."""

    def quantile(self, p: float) -> int:
        """The least count whose cumulative chance reaches p."""
        low, high = -1, self.most
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if self.cdf(middle) >= p else (middle, high)
        return high

    def interval(self, level: float) -> tuple[int, int]:
        return self.quantile((1 - level) / 2), self.quantile((1 + level) / 2)


def sum_of_binomials(trials: Array, chances: Array, weights: Array) -> Count:
    """`chances` has a row for each weighted case, and a column for each number of `trials`."""
    if trials.sum() <= FEW_TRIALS:
        return _Convolved(trials, chances, weights / weights.sum())
    spreads = chances * (1 - chances)
    third = (spreads * (1 - 2 * chances)) @ trials
    return Matched(chances @ trials, spreads @ trials, third, weights, most=trials.sum())


def negative_binomial(means: Array, excess: float, weights: Array) -> Count:
    """Each case has the variance mean + excess × mean². With no excess it is Poisson."""
    variances = means * (1 + excess * means)
    return Matched(means, variances, variances * (1 + 2 * excess * means), weights)


class _Convolved(Count):
    def __init__(self, trials: Array, chances: Array, weights: Array) -> None:
        self.most = int(trials.sum())
        masses = np.zeros((self.most + 1, len(weights)))
        masses[0] = 1
        for done, p in enumerate(np.repeat(chances.T, trials.astype(int), axis=0), start=1):
            moved = masses[:done] * p
            masses[:done] -= moved
            masses[1 : done + 1] += moved
        self._below = np.minimum(np.cumsum(masses @ weights), 1)

    def cdf(self, k: int) -> float:
        return 0.0 if k < 0 else 1.0 if k >= self.most else float(self._below[k])


class Matched(Count):
    """Each case becomes the shifted binomial with the same mean, variance and third moment.

    Where that would need a chance p below 0, it is a negative binomial.
    """

    @quietly()
    def __init__(
        self, means: Array, variances: Array, third: Array, weights: Array, most: float = 1e300
    ) -> None:
        self._weights, self._means = weights / weights.sum(), means
        self._variances = np.maximum(variances, _LEAST_CHANCE**2)
        p = np.minimum((1 - third / self._variances) / 2, 1 - _LEAST_CHANCE)
        self._p = np.where(abs(p) < _LEAST_CHANCE, _LEAST_CHANCE, p)
        # Beyond this lies a chance under 1e-10.
        self._reach = 7 * np.sqrt(self._variances) + 7 - 25 * np.minimum(p, 0)
        self.most = round(min(most, np.max(self._means + self._reach)))
        self._known: dict[int, float] = {}

    def cdf(self, k: int) -> float:
        if k < 0 or k >= self.most:
            return float(k >= 0)
        if k not in self._known:
            gaps = float(k) - self._means
            below, near = (gaps > 0).astype(float), abs(gaps) < self._reach
            long, wide = self._p < 0, self._variances > _NORMAL * (1 - np.minimum(self._p, 0)) ** 3
            rules = {_skewed_normal: wide, _binomial: ~wide & ~long, _pascal: ~wide & long}
            for rule, fitting in rules.items():
                cases = near & fitting
                below[cases] = rule(gaps[cases], self._variances[cases], self._p[cases])
            self._known[k] = min(float(self._weights @ below), 1.0)
        return self._known[k]


def _binomial(gaps: Array, variances: Array, p: Array) -> Array:
    """The distribution function so far above the mean. Neither n nor k need be whole."""
    n = variances / (p * (1 - p))
    k = n * p + gaps
    tiny = np.finfo(float).eps
    below = special.betainc(np.maximum(n - k, tiny), np.maximum(k + 1, tiny), 1 - p)
    return np.where(k <= -1, 0, np.where(k >= n, 1, below))


def _pascal(gaps: Array, variances: Array, p: Array) -> Array:
    """`_binomial`, for n and p below 0."""
    n = variances / (p * (1 - p))
    k = n * p + gaps
    return np.where(k <= -1, 0, special.betainc(-n, np.maximum(k + 1, 1e-16), 1 / (1 - p)))


def _skewed_normal(gaps: Array, variances: Array, p: Array) -> Array:
    z, skewness = (gaps + 0.5) / np.sqrt(variances), (1 - 2 * p) / np.sqrt(variances)
    return special.ndtr(z - skewness * (z**2 - 1) / 6)
