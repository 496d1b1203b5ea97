"""A fit of one law, by its closed forms or by quadrature."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from irlib.caching import cached_property
from irlib.errors import InputError, NoEstimateError
from irlib.inference.base import JEFFREYS, MLE, ClosedForm, Family
from irlib.inference.diagnostics.verdicts import (
    FEWEST_FAILURES,
    Assessment,
    assess,
    candidate,
)
from irlib.inference.engines.quadrature.posterior import QuadraturePosterior, posterior
from irlib.inference.engines.rayleigh.approximations import tierney_kadane
from irlib.inference.engines.rayleigh.posterior import RatePosterior
from irlib.inference.fits.base import SQUARED, Fit
from irlib.inference.prior_marginals import prior_marginal
from irlib.inference.registry import Model, maximum, model_named
from irlib.model.laws import Law, Scaled
from irlib.model.losses import Loss
from irlib.model.marginal import Marginal
from irlib.model.quantities import (
    Quantity,
    Reliability,
    Scale,
    Shape,
    is_aged,
)
from irlib.numerics.arrays import Real
from irlib.text import number


@dataclass(frozen=True, eq=False)
class LawFit(Fit):
    def __post_init__(self) -> None:
        family = self.family
        object.__setattr__(self, "scale", family.scale)
        object.__setattr__(self, "shape", None if self.shape is None else family.shape)
        if family.shape is not None and self.shape_prior != JEFFREYS:
            raise InputError(
                f"The shape is fixed at {number(family.shape)} here, so it takes no `shape_prior`. "
                "Choose a model with a free shape, and give no known `shape`."
            )

    @property
    def spec(self) -> Model:
        """The model's row of the registry."""
        return model_named(self.model)

    @cached_property
    def family(self) -> Family:
        return self.spec.family(self.shape, self.scale)

    @property
    def title(self) -> str:
        """The model as a sentence names it, with any parameter that was given."""
        return self.spec.describe(self.family)

    @property
    def assessment(self) -> Assessment:
        return assess(self.data, self.spec, self.family)

    @property
    def gives_way(self) -> bool:
        """Whether the data reject the model, or it makes nothing of a fair number of failures."""
        if self.assessment.candidate.law or self.data.failures < FEWEST_FAILURES:
            return self.verdict == "rejected"
        r = Reliability(self.data.typical_time)
        return self.estimate_briefly(r, SQUARED, 0.95).bounds is None

    @property
    def short_title(self) -> str:
        return self.spec.short_title

    @property
    def formula(self) -> str:
        return self.spec.formula

    @property
    def has_free_shape(self) -> bool:
        return self.family.size == 2

    def label(self, quantity: Quantity) -> str:
        return self.spec.label(quantity)

    @property
    def parameters(self) -> tuple[Quantity, ...]:
        return self.spec.parameters

    @property
    def _maximum(self) -> MLE:
        return maximum(self.data, self.spec, self.family)

    @property
    def law(self) -> Law:
        law = self._maximum.law
        if isinstance(law, self.spec.law):
            return law
        return Scaled.of(self.spec.law, self.shape, np.log(Scale().of(law))).plain()

    @property
    def log_likelihood(self) -> float:
        return self._maximum.log_likelihood

    @property
    def posterior(self) -> QuadraturePosterior:
        """The joint posterior of the parameters, by the general quadrature."""
        best = candidate(self.data, self.spec, self.family).law
        return posterior(self.data, self.family, self.priors, best)

    @cached_property
    def _closed_form(self) -> ClosedForm | None:
        closed_form = self.spec.at_shape(self.shape).closed_form
        return closed_form(self.data, self.family, self.priors) if closed_form else None

    def _mle(self, quantity: Quantity) -> Real:
        return self._maximum.mle(quantity)

    def _confidence_interval(self, quantity: Quantity, level: float) -> tuple[Real, Real]:
        return self._maximum.confidence_interval(quantity, level)

    def _marginal(self, quantity: Quantity) -> Marginal:
        found = self._closed_form.marginal(quantity) if self._closed_form else None
        return found or self.posterior.marginal(quantity)

    def prior_marginal(self, quantity: Quantity) -> Marginal | None:
        """The quantity's prior, if it has a proper one."""
        return prior_marginal(self.family, self.priors, quantity)

    def uses_median(self, quantity: Quantity) -> bool:
        """Whether the Bayes estimate is the posterior median, whatever the loss."""
        lone_shape = isinstance(quantity, Shape) and self.scale is not None
        return self.family.shape is None and not (quantity.bounded or lone_shape)

    def _approximate(self, quantity: Any, loss: Loss) -> Real:
        if not self.spec.at_shape(self.shape).approximates:
            return super()._approximate(quantity, loss)
        self._validate_unknown(quantity)
        if not isinstance(self._closed_form, RatePosterior) or is_aged(quantity):
            raise NoEstimateError("Tierney-Kadane is for new units only. Use the exact method.")
        return tierney_kadane(self._closed_form, quantity, loss)
