"""The Weibull's shortcuts: at each shape, exact and right-censored times have a sufficient sum."""

import numpy as np

from irlib.caching import cached_property
from irlib.inference.base import MLE, DirectMLE, Family
from irlib.inference.likelihood import Observations
from irlib.inference.mle import ProfileLikelihood
from irlib.model.laws import Law, Scaled
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.roots import newton

_TIED = 1e-6
"""If the failures average this near the last time, in logs, the shape may run off to infinity."""


def likelihood(data: Lifetimes, family: Family) -> MLE:
    if family.size == 2 and data.plain and data.failures:
        direct = _ProfileInShape(data, family)
        if direct.lead > _TIED:
            return direct
    return ProfileLikelihood(data, family)


class _ProfileInShape(DirectMLE):
    """The best scale is explicit at each shape, which leaves one equation to solve."""

    general = ProfileLikelihood

    def __init__(self, data: Lifetimes, family: Family) -> None:
        super().__init__(data, family)
        self.counts, self.failures = data.counts, data.failures
        self.last = np.log(data.a.max())
        self.x = np.log(data.a) - self.last
        self.lead = -((self.counts * (data.d < np.inf)) @ self.x) / self.failures

    @cached_property
    @quietly()
    def _peak(self) -> tuple[float, float]:
        """The shape, and the log of Σ (t/last)^shape."""
        x, counts, powers = self.x, self.counts, np.empty(len(self.x))
        first = counts * x
        second = first * x

        def total_at(shape: Real) -> Real:
            """It refills `powers`, as fresh memory would cost more than the exponentials."""
            return counts @ np.exp(np.multiply(shape, x, powers), powers)

        def equation(log_shape: Real) -> tuple[Real, Real]:
            """The score is zero where shape × (lead + the tilted mean of x) is 1."""
            shape = np.exp(log_shape)
            total = total_at(shape)
            mean, square = first @ powers / total, second @ powers / total
            product = shape * (self.lead + mean)
            return product - 1, product + shape**2 * (square - mean**2)

        least = -np.log(self.lead)
        shape = np.exp(newton(equation, least + 1, low=least - 1, stride=1.0, tolerance=1e-6))
        return shape, np.log(total_at(shape))

    @cached_property
    def law(self) -> Law:
        shape, log_total = self._peak
        log_scale = self.last + (log_total - np.log(self.failures)) / shape
        return Scaled.of(self.family.law, shape, log_scale).plain()

    @property
    def log_likelihood(self) -> float:
        (shape, log_total), r = self._peak, self.failures
        return float(r * (np.log(shape * r) - log_total - (shape - 1) * self.lead - self.last - 1))


@quietly()
def log_likelihood(sample: Observations, law: Scaled) -> Array | None:
    """For a column of shapes, each with a row of scales. None if other kinds of row are present."""
    if any(rows.weights.size for k, rows in sample.rows.items() if k not in ("exact", "right")):
        return None
    exact, right = sample.rows["exact"], sample.rows["right"]
    times, weights = np.append(exact.times, right.times), np.append(exact.weights, right.weights)
    last, failed = np.log(times.max()), exact.weights
    x = np.log(times) - last
    log_sum_of_powers = np.log(np.exp(law.shape * x) @ weights)[..., None]
    shift, r, total = law.shape * (last - law.log_scale), failed.sum(), x[: len(failed)] @ failed
    log_hazards = r * (np.log(law.shape) + shift - last) + (law.shape - 1) * total
    return log_hazards - np.exp(log_sum_of_powers + shift)
