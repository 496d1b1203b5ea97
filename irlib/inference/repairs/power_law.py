"""The power-law process, whose mean number of repairs by age t is H(t) = (t/scale)^shape.

H is the Weibull law's cumulative hazard, and the likelihood is that law's too.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.estimates import Attempts, Estimate, Interval, finite
from irlib.inference.fit import build
from irlib.inference.fits.base import SQUARED, Fit
from irlib.inference.posterior import WeightedLaws
from irlib.inference.registry import WEIBULL
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.model.priors import Gamma, Prior
from irlib.model.quantities import Scale, Shape
from irlib.model.repairs import RepairLog
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.counts import Count, negative_binomial
from irlib.numerics.importance import sobol

_VAGUE = Gamma(shape=2, rate=0.2)
"""The prior on the shape if no system was watched from new, where the usual one is improper."""
_MOST_AGES = 200
_MOST_REPAIRS = 1e15


def as_lifetimes(log: RepairLog) -> Lifetimes:
    """Rows with the process's likelihood: the hazard at each repair, and exp(-H) for each watch."""
    ages, counts = log.tally
    watches, systems = np.unique(
        np.column_stack([log.start, log.end])[log.start < log.end], axis=0, return_counts=True
    )
    return Lifetimes.from_times(
        np.append(ages, watches[:, 1]),
        failed=np.arange(len(ages) + len(watches)) < len(ages),
        counts=np.append(counts, systems),
        entry=np.append(ages * (1 - 1e-13), watches[:, 0]),  # so that a repair adds no exposure
    )


@quietly()
def mean_repairs(law: Law, ages: Array) -> Array:
    return np.exp(law.log_cumulative_hazard(ages))


@dataclass(frozen=True, eq=False)
class RepairForecast:
    """The number of repairs to all the systems, if each runs for a further time `within`."""

    within: float
    expected: float | None
    """The posterior mean, unless shapes that are all but ruled out would decide it."""
    interval: tuple[int, int]
    plug_in: float | None
    count: Count

    @property
    def value(self) -> float:
        """The figure to quote."""
        return self.count.quantile(0.5) if self.expected is None else self.expected


@dataclass(frozen=True, eq=False)
class PowerLaw:
    log: RepairLog
    shape_prior: Prior
    level: float

    @cached_property
    def fit(self) -> Fit:
        data = as_lifetimes(self.log)
        vague = data.entry.all() and not self.shape_prior.proper
        return build(data, WEIBULL.name, shape_prior=_VAGUE if vague else self.shape_prior)

    @cached_property
    def law(self) -> Law | None:
        """At the maximum likelihood estimate, if there is one."""
        return Attempts()(getattr, self.fit, "law")

    @cached_property
    def shape(self) -> Estimate:
        return self.fit.estimate_briefly(Shape(), SQUARED, self.level)

    @cached_property
    def scale(self) -> Estimate:
        return self.fit.estimate_briefly(Scale(), SQUARED, self.level)

    @cached_property
    def _present(self) -> tuple[Array, Array]:
        """The systems' ages now, as a column, and their numbers. Close ages are merged."""
        ages, systems = np.unique(self.log.end, return_counts=True)
        if len(ages) > _MOST_AGES:
            bins = (self.log.end / ages[-1] * _MOST_AGES).astype(int)
            _, index, systems = np.unique(bins, return_inverse=True, return_counts=True)
            ages = np.bincount(index, self.log.end) / systems
        return ages[:, None], systems.astype(float)

    @quietly()
    def to_come(self, law: Law, within: float) -> Array:
        """The mean number of further repairs, under each of an array of laws."""
        ages, systems = self._present
        each = mean_repairs(law, ages + within) - mean_repairs(law, ages)
        return np.fmin(systems @ each, _MOST_REPAIRS)

    def forecast(self, within: float, excess: float = 0.0) -> RepairForecast:
        """Poisson, averaged over the posterior. An `excess` is a further relative variance."""

        @cache
        def moments(laws: WeightedLaws) -> tuple[Array, Array]:
            means = laws.values(lambda law: self.to_come(law, within))
            return means, np.sqrt(means + excess * means**2 + 0.25)

        laws = self.fit.posterior.rule(moments, most=2e4, negligible=1e-9)
        means = moments(laws)[0]
        count = negative_binomial(means, excess, laws.weights)
        if count.interval(self.level)[1] > _MOST_REPAIRS / 10:
            raise NoEstimateError("The power law sets no useful limit so far ahead.")
        expected = float(laws.weights @ means)
        trimmed = laws.weights @ np.minimum(means, count.quantile(1 - 1e-4) + 1)
        plug_in = None if self.law is None else float(self.to_come(self.law, within)[0])
        stable = trimmed > 0.98 * expected
        return RepairForecast(
            within, expected if stable else None, count.interval(self.level), plug_in, count
        )

    @quietly()
    def time_between(self) -> tuple[float, Interval]:
        """A system's present mean time between repairs: its posterior median, and an interval."""
        posterior, (ages, systems) = self.fit.posterior, self._present
        laws = posterior.draw(sobol(posterior.dimensions, 2**12).T)
        begun = ages[:, 0] > 0
        rates = laws.values(lambda law: systems[begun] @ law.hazard(ages[begun]))
        tail = (1 - self.level) / 2
        middle, low, high = systems[begun].sum() / np.quantile(rates, [0.5, 1 - tail, tail])
        return float(finite(middle)), (float(low), float(high))
