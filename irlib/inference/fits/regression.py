"""A fit of one law whose scale depends on columns. It answers for one condition."""

from dataclasses import dataclass, replace

import numpy as np

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import MLE, ClosedForm
from irlib.inference.diagnostics.verdicts import Assessment
from irlib.inference.engines.sampled import SampledPosterior
from irlib.inference.fits.base import Fit
from irlib.inference.fits.law import LawFit
from irlib.inference.regression import verdicts
from irlib.inference.regression.coefficients import Coefficient, only_a_bound
from irlib.inference.regression.model import Accelerated, Regression, draws, regression
from irlib.model.laws import Law
from irlib.model.losses import Loss
from irlib.model.marginal import Marginal
from irlib.model.quantities import Quantity, Reliability
from irlib.numerics.arrays import Array, Mask, Real, quietly


@dataclass(frozen=True, eq=False)
class RegressionFit(LawFit):
    @property
    def _regression(self) -> Regression:
        return regression(self.data, self.terms, self.family)

    @cached_property
    def _x(self) -> Array:
        return self.design.x(self.condition)

    @property
    def assessment(self) -> Assessment:
        return verdicts.assess(self.data, self.terms, self.spec, self.family)

    @cached_property
    def _maximum(self) -> MLE:
        return _AtCondition(self._regression, self._x)

    @property
    def _plug_in(self) -> Accelerated:
        return self._regression.laws(self._regression.peak, self._x)

    @cached_property
    def posterior(self) -> SampledPosterior:  # type: ignore[override]
        _require_bounded(self._regression, self._x, with_priors=True)
        use = self.use if any(self.prior.kernel) else ()
        found = draws(self.data, self.terms, self.family, self.priors, use)
        order = (found.points[:, :-1] @ np.append(1, self._x)).argsort()
        laws = self._regression.laws(found.points[order], self._x)
        return SampledPosterior(laws, found.weights[order], found.log_total)

    @property
    def _closed_form(self) -> ClosedForm | None:
        return None

    def prior_marginal(self, quantity: Quantity) -> Marginal | None:
        """The prior on a life speaks of the use condition alone."""
        return super().prior_marginal(quantity) if self.condition == self.use else None

    def uses_median(self, quantity: Quantity) -> bool:
        return not quantity.bounded

    def _approximate(self, quantity: Quantity, loss: Loss) -> Real:
        return Fit._approximate(self, quantity, loss)


class _AtCondition(MLE):
    def __init__(self, model: Regression, x: Array) -> None:
        self.model, self.x = model, x

    @property
    def law(self) -> Law:
        _require_bounded(self.model, self.x)
        return self.model.laws(self.model.peak, self.x).plain()

    @property
    def log_likelihood(self) -> float:
        return self.model.maximum

    def mle(self, quantity: Quantity) -> Real:
        _require_bounded(self.model, self._involved(quantity))
        return np.exp(quantity.log_of(self.model.laws(self.model.peak, self.x)))

    def _involved(self, quantity: Quantity) -> Array:
        if isinstance(quantity, Coefficient):
            return quantity.x(self.model.design)
        return self.x * (quantity.name != "shape")

    @quietly()
    def confidence_interval(self, quantity: Quantity, level: float) -> tuple[Real, Real]:
        if isinstance(quantity, Reliability) and np.ndim(quantity.t0):
            points = (replace(quantity, t0=t0) for t0 in quantity.t0.flat)
            low, high = np.array([self.confidence_interval(point, level) for point in points]).T
            return low.reshape(quantity.t0.shape), high.reshape(quantity.t0.shape)
        unbounded: Mask = self.model.unbounded_at(self._involved(quantity))
        ends = np.array(
            self.model.profile(
                lambda v: quantity.coordinate(self.model.laws(v, self.x)), level, unbounded
            )
        )
        if np.isinf(ends).all():
            raise NoEstimateError(
                "The data are too few to bound this at this level. Drop a term, or lower the level."
            )
        low, high = np.exp(-np.exp(-ends)) if quantity.bounded else np.exp(ends)
        return low, high


def _require_bounded(model: Regression, x: Array, *, with_priors: bool = False) -> None:
    if (unbounded := model.unbounded_at(x, with_priors=with_priors)).any():
        raise NoEstimateError(only_a_bound(model.design.slopes[unbounded.argmax()]))
