"""A fit of one law, under which only a share of the units can ever fail."""

from dataclasses import dataclass

import numpy as np

from irlib.errors import NoEstimateError
from irlib.inference import limited
from irlib.inference.diagnostics.verdicts import Assessment
from irlib.inference.engines.sampled import SampledPosterior
from irlib.inference.fits.base import Fit
from irlib.inference.fits.law import LawFit
from irlib.inference.likelihood import observe
from irlib.inference.mle import profile_interval
from irlib.model.laws import Law
from irlib.model.losses import Loss
from irlib.model.marginal import Marginal
from irlib.model.quantities import Quantity, Share
from irlib.numerics.arrays import Real


@dataclass(frozen=True, eq=False)
class LimitedFit(LawFit):
    @property
    def title(self) -> str:
        return f"limited {super().title}"

    @property
    def short_title(self) -> str:
        return f"Limited {self.spec.nickname or self.spec.title}"

    @property
    def formula(self) -> str:
        return r"F(t) = p\,\bigl(1 - R(t)\bigr), \text{ where for the weak } " + super().formula

    @property
    def parameters(self) -> tuple[Quantity, ...]:
        return (Share(), *super().parameters)

    @property
    def assessment(self) -> Assessment:
        return limited.assess(self.data, self.spec, self.family)

    @property
    def law(self) -> Law:
        found = limited.candidate(self.data, self.spec, self.family)
        if found.law is None:
            raise NoEstimateError(found.reason)
        return found.law

    @property
    def log_likelihood(self) -> float:
        return float(observe(self.data).log_likelihood(self.law)[0])

    @property
    def posterior(self) -> SampledPosterior:  # type: ignore[override]
        return limited.posterior(self.data, self.spec, self.family, self.priors)

    def _mle(self, quantity: Quantity) -> Real:
        return np.exp(quantity.log_of(self.law))

    def _confidence_interval(self, quantity: Quantity, level: float) -> tuple[Real, Real]:
        model = limited.limited_model(self.data, self.family)
        if model.peak is None:
            raise NoEstimateError(
                "The likelihood is highest where every unit can fail, so it gives no interval."
            )
        return profile_interval(model.curved, model.laws, model.peak, quantity, level)

    def _marginal(self, quantity: Quantity) -> Marginal:
        return self.posterior.marginal(quantity)

    def prior_marginal(self, quantity: Quantity) -> Marginal | None:
        return None

    def uses_median(self, quantity: Quantity) -> bool:
        return not quantity.bounded

    def _approximate(self, quantity: Quantity, loss: Loss) -> Real:
        return Fit._approximate(self, quantity, loss)
