"""How many units of a fleet will fail within a horizon.

Given the parameters, the count is a sum of binomials. The units share those parameters, so its
whole distribution is averaged over the posterior.
"""

from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Self

import numpy as np

from irlib.caching import cached_property
from irlib.errors import InputError
from irlib.inference.condense import binned
from irlib.inference.periods import Period, by_period
from irlib.inference.posterior import Posterior, WeightedLaws
from irlib.inference.renewals import Renewals
from irlib.model.laws import Law
from irlib.model.lifetimes import LONGEST, MOST_UNITS, SHORTEST, Lifetimes
from irlib.numerics.arrays import Array, Mask, Real, quietly
from irlib.numerics.counts import Count, sum_of_binomials
from irlib.numerics.special import log1mexp
from irlib.text import quoted
from irlib.validation import validate_between, validate_level, validate_whole

NONE_RUNNING = (
    "No unit is still running, so there is no fleet to forecast. Add the survivors to the data, or "
    "give a number of new units."
)
ALL_REMOVED = (
    "Every unit that did not fail is out of service, so there is no fleet to forecast. Give a "
    "number of new units, or choose the fleet `censored` to count those units too."
)
FLEETS = {
    "in-service": "Units still in service",
    "censored": "Every censored unit",
    "new": "New units only",
}
"""Which of the data's units a forecast may be of."""
_MOST_AGES = 300
"""More distinct ages than this are binned."""


@dataclass(frozen=True)
class Effort:
    """How many chances of failure may be worked out, and the least weight of a node that counts."""

    chances: float
    nodes: float
    negligible: float


FULL, FOR_A_CHART = Effort(4e6, 2e5, 1e-9), Effort(2e5, 1e4, 3e-6)


@dataclass(frozen=True, eq=False)
class Fleet:
    """Distinct ages, with the number of units at each."""

    ages: Array
    counts: Array
    changes: Array | None = None
    """In a regression, how far the x's of each age's units are from the fit's condition."""
    new: int = 0
    """How many of the units start now: those asked for, and those in the data with no age yet."""

    @classmethod
    def of(
        cls,
        data: Lifetimes | None,
        new_units: int = 0,
        changes: Array | None = None,
        *,
        fleet: str = "in-service",
    ) -> Self:
        """The units in one of the `FLEETS`, and so many new ones. A vague age counts as its middle.

        `changes` has a row for each row of the data. New units are at the fit's own condition.
        """
        new_units = validate_whole("`new_units`", new_units, least=0, most=int(MOST_UNITS))
        ages: Array = np.empty(0)
        counts: Array = np.empty(0)
        if data is not None:
            running, new_units = members(data, fleet), new_units + data.unstarted
            ages, counts = (data.a + data.b)[running] / 2, data.counts[running]
            if changes is not None:
                rows, counts = _distinct(np.column_stack([ages, changes[running]]), counts)
                ages, changes = rows[:, 0], rows[:, 1:]
            else:
                ages, counts = _distinct(ages, counts)
        if len(ages) > _MOST_AGES and changes is None:
            ages, counts = binned(ages, counts, _MOST_AGES // 3, widest=0.05)
        if new_units:
            ages, counts = np.append(ages, 0), np.append(counts, new_units)
            changes = None if changes is None else np.pad(changes, [(0, 1), (0, 0)])
        if not len(ages):
            if fleet == "new":
                raise InputError("A forecast of new units only needs a number of new units.")
            raise InputError(ALL_REMOVED if data and data.out_of_service else NONE_RUNNING)
        return cls(ages, counts, changes, new_units)

    @property
    def size(self) -> int:
        return round(self.counts.sum())

    def own_laws(self, law: Any) -> Law:
        """Each age's laws, at its units' own condition."""
        return law if self.changes is None else law.shifted(self.changes)

    @quietly()
    def log_survival(self, law: Law, within: Real) -> Array:
        """ln R(age + within)/R(age), with a row for each age and a column for each law."""
        law = self.own_laws(law)
        end, start = (law.log_cumulative_hazard(self.ages[:, None] + t) for t in (within, 0))
        # Where a law leaves no chance of reaching the age, the unit fails at once.
        added = np.where(start == np.inf, np.inf, end + log1mexp(np.fmax(end - start, 0)))
        return -np.exp(added)


def members(data: Lifetimes, fleet: str = "in-service") -> Mask:
    """The rows whose units are in one of the `FLEETS`."""
    if not isinstance(fleet, str) or fleet not in FLEETS:
        raise InputError(f"`fleet` must be `in-service`, `censored` or `new`, not {quoted(fleet)}.")
    if fleet == "new":
        return np.zeros_like(data.removed)
    censored: Mask = data.d == np.inf
    return censored if fleet == "censored" else censored & ~data.removed


def _distinct(rows: Array, counts: Array) -> tuple[Array, Array]:
    found, index = np.unique(rows, axis=0 if rows.ndim > 1 else None, return_inverse=True)
    return found, np.bincount(index.ravel(), counts).astype(float)


@dataclass(frozen=True, eq=False)
class Forecast:
    """The number of failures to come, as `Fit.forecast` returns it. Failed units are not replaced.

    Attributes
    ----------
    running : int
        The units in the forecast: those still in service, and any new ones.
    expected : float
        The posterior mean number of failures.
    interval : tuple of int
        The prediction interval, which holds the number with at least the chance `level`.
    chance_of_any : float
        The chance of one failure or more.
    plug_in : float or None
        The expected number if the maximum likelihood estimate were the truth.
    replaced : Renewals
        The `expected`, `interval` and `spares(chance)` if each failed unit is replaced.
    """

    within: float
    level: float
    fleet: Fleet = field(repr=False)
    posterior: Posterior = field(repr=False)
    law: Law | None = field(default=None, repr=False)
    """The law at the maximum likelihood estimate, if there is one."""
    effort: Effort = field(default=FULL, repr=False)

    def __post_init__(self) -> None:
        within = validate_between("The horizon `within`", self.within)
        object.__setattr__(self, "within", validate_between("`within`", within, SHORTEST, LONGEST))
        object.__setattr__(self, "level", validate_level(self.level))

    @property
    def running(self) -> int:
        return self.fleet.size

    @property
    def expected(self) -> float:
        weights, log_survival = self._nodes
        return float(weights @ -np.expm1(log_survival) @ self.fleet.counts)

    @property
    def chance_of_any(self) -> float:
        weights, log_survival = self._nodes
        return min(float(weights @ -np.expm1(log_survival @ self.fleet.counts)), 1.0)

    @property
    def interval(self) -> tuple[int, int]:
        return self.count.interval(self.level)

    @property
    def plug_in(self) -> float | None:
        return None if self.law is None else self.expected_under(self.law)

    def spares(self, chance: float = 0.95) -> int:
        """The fewest spares that would do with this chance, if spares never failed.

        They do fail, so stock `replaced.spares(chance)`.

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
        >>> fit = irlib.fit(irlib.example("generator-fans"), model="lognormal")
        >>> fit.forecast(within=5000).spares(0.975)
        16
        """
        return self.count.quantile(validate_level(chance, "The `chance`"))

    @cached_property
    def replaced(self) -> Renewals:
        return Renewals(self)

    def periods(self, number: int, *, cover: float | None = None, joining: int = 0) -> list[Period]:
        """The failures in each of so many equal parts of the horizon.

        Parameters
        ----------
        number : int
            Of periods.
        cover : float, optional
            The age beyond which failures do not count, as at the end of a warranty.
        joining : int, default 0
            New units that start at the beginning of each period.

        Returns
        -------
        list of Period
            Each has its `start`, `end`, `expected` and `interval`, and the running `total` with
            its `total_interval`.

        Examples
        --------
        >>> import irlib
        >>> fit = irlib.fit(irlib.example("generator-fans"), model="lognormal")
        >>> print(f"{fit.forecast(within=5000).periods(5)[-1].total:.1f}")
        7.8
        """
        return by_period(self, number, cover, joining)

    def expected_under(self, law: Law) -> float:
        return float(self.fleet.counts @ -np.expm1(self.fleet.log_survival(law, self.within)[:, 0]))

    def at(self, within: float) -> Self:
        """The forecast for another horizon, good enough to draw."""
        return replace(self, within=within, effort=FOR_A_CHART)

    @cached_property
    def count(self) -> Count:
        weights, log_survival = self._nodes
        return sum_of_binomials(self.fleet.counts, -np.expm1(log_survival), weights)

    @cached_property
    def plug_in_count(self) -> Count | None:
        if self.law is None:
            return None
        chances = -np.expm1(self.fleet.log_survival(self.law, self.within))
        return sum_of_binomials(self.fleet.counts, chances.T, np.ones(1))

    @cached_property
    def _nodes(self) -> tuple[Array, Array]:
        """The weights of a rule for the posterior, and each age's log survival under its laws."""
        fleet, effort = self.fleet, self.effort

        @cache  # a rule that needs no refining is asked for twice
        def log_survival(laws: WeightedLaws) -> Array:
            return laws.values(lambda law: fleet.log_survival(law, self.within)).T

        def failures(laws: WeightedLaws) -> tuple[Array, Array]:
            chances = -np.expm1(log_survival(laws))
            variances = (chances * (1 - chances)) @ fleet.counts
            return chances @ fleet.counts, np.sqrt(variances + 0.25)  # half a failure is too fine

        most = min(effort.chances / len(fleet.ages), effort.nodes)
        laws = self.posterior.rule(failures, most=most, negligible=effort.negligible)
        return laws.weights, log_survival(laws)
