"""The Weibull's shortcuts: at each shape, exact and right-censored times have a sufficient sum."""

import weakref

import numpy as np

from irlib.caching import cached_property
from irlib.inference.base import Family, Maximum
from irlib.inference.generic.likelihood import Observations
from irlib.inference.generic.mle import ProfileLikelihood
from irlib.model.laws import Law, Scaled
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.roots import newton

_TIED = 1e-6
"""If the failures average this near the last time, in logs, the shape may run off to infinity."""


def likelihood(data: Lifetimes, family: Family) -> Maximum:
    if family.size == 2 and data.failures and data.only("exact", "right") and not data.truncated:
        direct = _ProfileInShape(data, family)
        if direct.lead > _TIED:
            return direct
    return ProfileLikelihood(data, family)


class _ProfileInShape(Maximum):
    """The best scale is explicit at each shape, which leaves one equation to solve."""

    def __init__(self, data: Lifetimes, family: Family) -> None:
        self._data = weakref.ref(data)  # this is cached with the data, and must not keep them alive
        self.family, self.counts, self.failures = family, data.counts, data.failures
        self.last = np.log(data.a.max())
        self.x = np.log(data.a) - self.last
        self.lead = -((self.counts * data.masks["exact"]) @ self.x) / self.failures

    @cached_property
    @quietly()
    def _peak(self) -> tuple[float, float]:
        """The shape, and the log of Σ (t/last)^shape."""
        moments = np.array([self.counts, first := self.counts * self.x, first * self.x])

        def equation(log_shape: Real) -> tuple[Real, Real]:
            """The score is zero where shape × (lead + the tilted mean of x) is 1."""
            shape = np.exp(log_shape)
            total, mean, square = moments @ np.exp(shape * self.x)
            mean, square = mean / total, square / total
            return shape * (self.lead + mean) - 1, shape * (
                self.lead + mean + shape * (square - mean**2)
            )

        least = -np.log(self.lead)
        shape = np.exp(newton(equation, least + 1, low=least - 1, stride=1.0, tolerance=1e-6))
        return shape, np.log(self.counts @ np.exp(shape * self.x))

    @cached_property
    def law(self) -> Law:
        shape, log_total = self._peak
        log_scale = self.last + (log_total - np.log(self.failures)) / shape
        return Scaled.of(self.family.law, shape, log_scale).plain()

    @property
    def log_likelihood(self) -> float:
        (shape, log_total), r = self._peak, self.failures
        return float(r * (np.log(shape * r) - log_total - (shape - 1) * self.lead - self.last - 1))

    @cached_property
    def _general(self) -> ProfileLikelihood:
        data = self._data()
        assert data is not None
        return ProfileLikelihood(data, self.family)

    def confidence_interval(self, quantity: Quantity, level: float) -> tuple[Real, Real]:
        return self._general.confidence_interval(quantity, level)


@quietly()
def log_likelihood(sample: Observations, law: Scaled) -> Array | None:
    """For a column of shapes, each with a row of scales. None if other kinds of row are present."""
    others = (sample.left, sample.interval, sample.fuzzy, sample.entry, sample.beaten)
    if any(weights.size for _, weights in others):
        return None
    times, weights = (np.concatenate(pair) for pair in zip(sample.exact, sample.right, strict=True))
    last, failed = np.log(times.max()), sample.exact[1]
    x = np.log(times) - last
    log_sum_of_powers = np.log(np.exp(law.shape * x) @ weights)[..., None]
    shift, r, total = law.shape * (last - law.log_scale), failed.sum(), x[: len(failed)] @ failed
    log_hazards = r * (np.log(law.shape) + shift - last) + (law.shape - 1) * total
    return log_hazards - np.exp(log_sum_of_powers + shift)
