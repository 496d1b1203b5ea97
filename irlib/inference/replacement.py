"""When to replace a unit before it fails: an estimate under a loss, with the loss in money.

Replacing at age a costs [1 + (ratio - 1) F(a)] / ∫₀ᵃ R in each unit of time, in planned changes.
Running to failure costs ratio / mean life.
"""

from dataclasses import dataclass, field

import numpy as np

from irlib.caching import cached_property
from irlib.errors import InputError
from irlib.inference.estimates import Interval
from irlib.inference.posterior import Posterior, WeightedLaws
from irlib.model.laws import Law
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.importance import sobol
from irlib.validation import validate_between, validate_level

NO_DEARER = (
    "With a `cost_ratio` of 1 or less a failure costs no more than a planned change, so replacing "
    "early never pays: run to failure. The ratio is the whole cost of a failure, downtime "
    "included, over that of a planned change."
)
_LEAST_SAVING = 1e-4
_AGES, _DRAWS = 400, 2**11


@dataclass(frozen=True)
class Age:
    """The age with the least cost. It is None where no age beats running to failure."""

    mle: float | None
    bayes: float | None


@dataclass(frozen=True)
class Saving:
    """The share of the cost of running to failure that is saved at the Bayes age."""

    expected: float
    interval: Interval | None
    """It is missing if the mean life may well be infinite, which makes failures free."""
    chance: float
    """That there is any saving."""


@dataclass(frozen=True, eq=False)
class Replacement:
    """The best age for a planned change, as `Fit.replacement` returns it.

    Attributes
    ----------
    age : Age
        Its `mle` has the least cost at the maximum likelihood estimate, and its `bayes` the least
        posterior mean cost.
    saving : Saving or None
        Its `expected` share, its `interval`, and the `chance` that there is any.
    pays : bool
        Whether a saving is shown, with at least the chance `level`.
    """

    cost_ratio: float
    level: float
    posterior: Posterior = field(repr=False)
    law: Law | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        ratio = validate_between("The `cost_ratio`", self.cost_ratio, -np.inf)
        if ratio <= 1:
            raise InputError(NO_DEARER)
        object.__setattr__(self, "cost_ratio", validate_between("`cost_ratio`", ratio, 1, 1e9))
        object.__setattr__(self, "level", validate_level(self.level))

    @cached_property
    def age(self) -> Age:
        mle = None
        if self.law is not None:
            mle = self._best(self._costs(self.law, self.ages)[:, 0], self._unplanned(self.law))
        return Age(mle, self._best(self.costs.mean(axis=1), self.unplanned.mean()))

    @cached_property
    @quietly()
    def saving(self) -> Saving | None:
        if (age := self.age.bayes) is None:
            return None
        until = np.append(self.ages[self.ages < age], age)
        costs = self._draws.values(lambda law: self._costs(law, until)[-1])
        shares, tail = 1 - costs / self.unplanned, (1 - self.level) / 2
        low, high = np.quantile(shares, [tail, 1 - tail], method="closest_observation").tolist()
        expected = float(1 - costs.mean() / self.unplanned.mean())
        return Saving(expected, (low, high) if low > -np.inf else None, float(np.mean(shares > 0)))

    @property
    def pays(self) -> bool:
        return self.saving is not None and self.saving.chance >= self.level

    @cached_property
    @quietly()
    def ages(self) -> Array:
        """From when failures are too rare to matter at this ratio, to when nearly all are over."""
        hazards = np.array([[-6 - np.log(self.cost_ratio)], [-0.4], [2.3]])
        early, middle, late = np.median(
            self._draws.values(lambda law: law.time_at(hazards)), axis=1
        )
        if not 1e-200 < middle < 1e200:  # as when most units cannot fail
            middle = np.clip(early, 1e-200, 1e200)
        return np.geomspace(max(early / 2, middle / 1e6), min(late, middle * 100), _AGES)

    @cached_property
    def costs(self) -> Array:
        """For each of the `ages`, the cost in a unit of time under each draw of the posterior."""
        return self._draws.values(lambda law: self._costs(law, self.ages))

    @cached_property
    def unplanned(self) -> Array:
        """The cost of running to failure, under each draw."""
        return self._draws.values(self._unplanned)

    @quietly()
    def curve(self) -> tuple[Array, Array, Array]:
        """The expected cost at the `ages`, and its band, over that of running to failure."""
        tail = (1 - self.level) / 2
        low, high = np.quantile(self.costs, [tail, 1 - tail], axis=1) / self.unplanned.mean()
        return self.costs.mean(axis=1) / self.unplanned.mean(), low, high

    @cached_property
    def _draws(self) -> WeightedLaws:
        return self.posterior.draw(sobol(self.posterior.dimensions, _DRAWS).T)

    @quietly()
    def _costs(self, law: Law, ages: Array) -> Array:
        """At rising ages, by Simpson's rule between them."""
        edges = np.append(0, ages)[:, None]
        ends, middles = law.reliability(edges), law.reliability((edges[1:] + edges[:-1]) / 2)
        served = np.cumsum(
            np.diff(edges, axis=0) * (ends[:-1] + 4 * middles + ends[1:]) / 6, axis=0
        )
        return (1 + (self.cost_ratio - 1) * (1 - ends[1:])) / served

    @quietly()
    def _unplanned(self, law: Law) -> Array:
        return np.atleast_1d(self.cost_ratio * np.exp(-law.log_mean()))

    def _best(self, costs: Array, unplanned: Array | float) -> float | None:
        """The least of the costs, placed between the `ages` by a parabola."""
        i = int(costs.argmin())
        if i == _AGES - 1 or not costs[i] < (1 - _LEAST_SAVING) * unplanned:
            return None
        if i == 0:
            return float(self.ages[0])
        before, at, after = costs[i - 1 : i + 2]
        shift = (before - after) / (2 * (before - 2 * at + after))
        return float(self.ages[i] * (self.ages[1] / self.ages[0]) ** shift)
