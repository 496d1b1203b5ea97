"""How many failures a fleet will have if each failed unit is replaced, since spares fail too.

A position's count is a delayed renewal process: what remains of its unit's life, and then new
lives. Its first three cumulants come from the renewal equation, on a lattice of times. They add
over the fleet, and the count with those cumulants is averaged over the posterior.
"""

from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
import scipy  # which loads its fft only when that is used

from irlib.caching import cached_property
from irlib.inference.posterior import WeightedLaws
from irlib.model.laws import Law
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.counts import Count, Matched
from irlib.validation import validate_level

if TYPE_CHECKING:
    from irlib.inference.forecast import Fleet, Forecast

_FIRST = np.linspace(0, 1, 25) ** 1.5
"""The edges of the spans in which a first failure may come, as shares of the horizon."""
_GAUSS = 0.5 + np.array([-1, 1]) / 12**0.5
_NEAR_ZERO = np.append(0, np.geomspace(1e-6, 1, 24))
_FEWEST_STEPS, _MOST_STEPS, _STEPS_IN_A_SPREAD = 32, 2048, 6
_MOST_AGES = 60
_SETTLED = 1000
_DAMPING = 1e-9
"""How much of a power series' tail wraps around in its discrete transform."""


@dataclass(frozen=True, eq=False)
class Renewals:
    """The failures to come if each failed unit is replaced at once, as `Forecast.replaced`.

    Attributes
    ----------
    expected : float
        The posterior mean number of failures, those of the spares included.
    interval : tuple of int
        The prediction interval.
    """

    forecast: "Forecast" = field(repr=False)

    @property
    def expected(self) -> float:
        weights, (means, *_) = self._nodes
        return max(float(weights @ means), self.forecast.expected)

    @property
    def interval(self) -> tuple[int, int]:
        level = self.forecast.level
        return self._quantile((1 - level) / 2), self._quantile((1 + level) / 2)

    def spares(self, chance: float = 0.95) -> int:
        """The fewest spares that will not run out, with this chance, though spares fail too.

        Parameters
        ----------
        chance : float, default 0.95
            That the failures are no more than the spares.

        Returns
        -------
        int

        Examples
        --------
        >>> import irlib
        >>> fit = irlib.fit(irlib.example("generator-fans"), model="weibull")
        >>> fit.forecast(within=5000).replaced.spares(0.95)
        19
        """
        return self._quantile(validate_level(chance, "The `chance`"))

    def _quantile(self, p: float) -> int:
        """Replacing units can only add failures, so rounding must not take one away."""
        return max(self.count.quantile(p), self.forecast.count.quantile(p))

    @cached_property
    def count(self) -> Count:
        weights, (means, variances, third) = self._nodes
        return Matched(means, variances, third, weights)

    @cached_property
    def _nodes(self) -> tuple[Array, Array]:
        """The weights of a rule for the posterior, and the count's cumulants under its laws."""
        posterior, within = self.forecast.posterior, self.forecast.within
        typical = posterior.draw(np.full((posterior.dimensions, 1), 0.5)).blocks[0]
        fleet = _thinned(self.forecast.fleet, typical, within)
        with quietly():  # long after the longest life, the cumulants grow in step with the time
            until = min(within, _SETTLED * np.max(fleet.own_laws(typical).time_at(np.array(2.3))))
        steps = _steps(fleet.own_laws(typical), until)

        @cache  # a rule that needs no refining is asked for twice
        def found(laws: WeightedLaws) -> Array:
            return laws.values(lambda law: cumulants(fleet, law, until, steps)) * (within / until)

        def failures(laws: WeightedLaws) -> tuple[Array, Array]:
            means, variances, _ = found(laws)
            return means, np.sqrt(np.maximum(variances, 0) + 0.25)

        conditions = 1 if fleet.changes is None else len(fleet.ages)
        cost = len(_FIRST) * len(fleet.ages) + 10 * steps * conditions
        laws = posterior.rule(failures, most=self.forecast.effort.chances / cost, negligible=1e-6)
        return laws.weights, found(laws)


@quietly()
def cumulants(fleet: "Fleet", law: Law, within: float, steps: int) -> Array:
    """The mean, variance and third central moment of the fleet's count, under each law."""
    own, edges = fleet.own_laws(law), _FIRST * within
    hazards = np.exp(own.log_cumulative_hazard(fleet.ages[:, None] + edges[:, None, None]))
    # Where a law leaves no chance of reaching the age, the unit fails at once.
    failed = -np.expm1(np.nan_to_num(hazards[0] - hazards[1:], nan=-np.inf))
    first = np.diff(failed, axis=0, prepend=0)
    left = 1 - (_FIRST[1:] + _FIRST[:-1]) / 2
    one, two, three = (
        np.sum(first * k, axis=0) for k in _after_a_failure(own, within, steps, left)
    )
    variance = 2 * two + one - one**2
    third = 6 * (three + two) + one - 3 * one * variance - one**3
    return np.array([fleet.counts @ k for k in (one, variance, third)])


def _after_a_failure(law: Law, within: float, steps: int, left: Array) -> list[Array]:
    """E N, E C(N, 2) and E C(N, 3), for a failure and those in the shares of the horizon `left`.

    With f the generating function of a new life, that of the k-th is f^(k-1) / (1 - f)^k.
    """
    length = scipy.fft.next_fast_len(2 * steps + 2, real=True)
    damping = (_DAMPING ** (np.arange(steps + 1) / length))[:, None, None]
    # A life is shared between the two nearest lattice times, which keeps its mean. Then
    # 1 - f has these coefficients.
    surviving = _mean_reliability(law, within / steps, steps + 1)
    renewed = 1 / scipy.fft.rfft(np.diff(surviving, axis=0, prepend=0) * damping, length, axis=0)
    places = np.append(0, np.arange(steps + 1) + 0.5) / steps
    between = np.array([np.interp(left, places, row) for row in np.eye(steps + 2)]).T
    found = []
    for k in range(3):
        series = (
            scipy.fft.irfft(renewed * (renewed - 1) ** k, length, axis=0)[: steps + 1] / damping
        )
        at_once = between[:, :1, None] * (k == 0)
        found.append(at_once + np.tensordot(between[:, 1:], series.cumsum(axis=0), 1))
    return found


def _mean_reliability(law: Law, step: float, steps: int) -> Array:
    """The mean of R over each step. In the first it may fall at once, so that is cut finer."""
    edges = np.append(_NEAR_ZERO, np.arange(2, steps + 1))
    widths = np.diff(edges)[:, None, None]
    means = sum(law.reliability((edges[:-1, None, None] + x * widths) * step) for x in _GAUSS) / 2
    starts = np.append(0, np.arange(len(_NEAR_ZERO) - 1, len(widths)))
    return np.maximum(np.add.reduceat(means * widths, starts), 1e-9)


@quietly()
def _steps(law: Law, within: float) -> int:
    """Enough to resolve the spread of a typical life."""
    early, middle, late = (np.min(law.time_at(np.array(y))) for y in (-1.5, -0.4, 0.5))
    wanted = np.nan_to_num(_STEPS_IN_A_SPREAD * within / min(late - early, middle))
    return int(np.clip(wanted, _FEWEST_STEPS, _MOST_STEPS))


def _thinned(fleet: "Fleet", law: Law, within: float) -> "Fleet":
    """Many ages become a few: those with much the same chance of failure are one typical age."""
    if len(fleet.ages) <= _MOST_AGES:
        return fleet
    chances = -np.expm1(fleet.log_survival(law, within)[:, 0])
    order = np.lexsort((fleet.ages, chances))
    counts = fleet.counts[order]
    reach = np.cumsum(counts * (chances[order] + np.average(chances, weights=fleet.counts) + 1e-99))
    starts = np.unique(np.searchsorted(reach, np.arange(_MOST_AGES) / _MOST_AGES * reach[-1]))
    totals = np.add.reduceat(counts, starts)
    rows = order[np.searchsorted(counts.cumsum(), totals.cumsum() - totals / 2)]
    changes = None if fleet.changes is None else fleet.changes[rows]
    return replace(fleet, ages=fleet.ages[rows], counts=totals, changes=changes)
