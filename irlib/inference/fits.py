"""`fit`, and what it returns for each of the two models."""

from functools import cached_property
from typing import Literal

import numpy as np

from irlib.errors import InputError, NoEstimateError
from irlib.inference.cache import cached
from irlib.inference.estimates import finite, interval
from irlib.inference.exponentiated.common_scale import (
    ALL_TIED,
    SCALE_GIVEN,
    CommonScale,
    Sample,
    shape_kernel,
    validate_scale,
)
from irlib.inference.exponentiated.posterior import (
    LifeMarginal,
    ReliabilityMarginal,
    ScaleMarginal,
    ShapeMarginal,
)
from irlib.inference.fit import JEFFREYS, Fit
from irlib.inference.generic.mle import FamilyFit, fit_family
from irlib.inference.rayleigh.approximations import tierney_kadane
from irlib.inference.rayleigh.likelihood import Likelihood
from irlib.inference.rayleigh.mle import confidence_rates, mle_rate
from irlib.inference.rayleigh.posterior import GammaPosterior, Posterior, update
from irlib.model.laws import InverseRayleigh, Law
from irlib.model.lifetimes import Lifetimes, validate_lifetimes
from irlib.model.losses import Loss
from irlib.model.marginal import Marginal
from irlib.model.priors import Prior, validate_prior
from irlib.model.quantities import Life, OfRate, Quantity, Rate, Reliability, Scale, Shape, Theta
from irlib.numerics.arrays import Real, quietly
from irlib.text import quoted
from irlib.validation import validate_level

NO_DATA = Likelihood(power=0.0, total=0.0)

likelihood_of = cached(Likelihood.of)


def fit(
    data: Lifetimes,
    *,
    prior: Prior = JEFFREYS,
    model: Literal["ir", "eir"] = "ir",
    scale: float | None = None,
) -> Fit:
    """Fit the inverse Rayleigh law, or with `model="eir"` its exponentiated form.

    For the exponentiated law the prior is on the shape, and `scale` is estimated unless given.
    Nothing is computed until it is asked for.
    """
    validate_lifetimes("data", data)
    validate_prior("prior", prior)
    if model == "eir":
        return ExponentiatedFit(data, prior, scale)
    if model != "ir":
        raise InputError(f"There is no model called {quoted(model)}. Choose ir or eir.")
    if scale is not None:
        raise InputError("A known scale applies to the exponentiated model only. Choose model eir.")
    return InverseRayleighFit(data, prior)


class InverseRayleighFit(Fit):
    model, parameters = "ir", (Theta(), Rate())

    @cached_property
    def _rate(self) -> float:
        return float(mle_rate(likelihood_of(self.data)))

    @cached_property
    def _posterior(self) -> Posterior:
        return update(likelihood_of(self.data), self.prior)

    def _own(self, quantity: Quantity) -> OfRate:
        if not isinstance(quantity, OfRate):
            raise self._lacks(quantity)
        return quantity

    @property
    def law(self) -> InverseRayleigh:
        return InverseRayleigh.from_rate(self._rate)

    @property
    def log_likelihood(self) -> float:
        return float(likelihood_of(self.data)(np.log(self._rate)))

    def mle(self, quantity: Quantity) -> Real:
        return finite(self._own(quantity).at(self._rate))

    @quietly()
    def confidence_interval(self, quantity: Quantity, *, level: float = 0.95) -> tuple[Real, Real]:
        rates = _confidence_rates(self.data, validate_level(level))
        return interval(*map(self._own(quantity).at, rates))

    def marginal(self, quantity: Quantity) -> Marginal:
        return self._posterior.of(self._own(quantity))

    def prior_marginal(self, quantity: Quantity) -> Marginal | None:
        proper = min(self.prior.kernel) > 0
        return update(NO_DATA, self.prior).of(self._own(quantity)) if proper else None

    def _approximate(self, quantity: Quantity, loss: Loss) -> Real:
        return tierney_kadane(self._posterior, self._own(quantity), loss)


@cached
def _confidence_rates(data: Lifetimes, level: float) -> tuple[Real, Real]:
    return confidence_rates(likelihood_of(data), level)


class ExponentiatedFit(Fit):
    model, parameters = "eir", (Shape(), Scale())

    def __init__(self, data: Lifetimes, prior: Prior, scale: float | None) -> None:
        shape_kernel(prior)  # refuses a prior on θ
        super().__init__(data, prior, validate_scale(scale))

    @property
    def _family(self) -> FamilyFit:
        tied = self.data.only("exact", "right") and not self._sample.has_spread
        if tied and self.scale is None:
            raise NoEstimateError(ALL_TIED)
        return fit_family(self.data, "eir", self.scale)

    @cached_property
    def _sample(self) -> Sample:
        return Sample.of(self.data, self.prior)

    @cached_property
    def _scale(self) -> CommonScale:
        if not self.data.only("exact", "right"):
            raise NoEstimateError(
                "The exponentiated model has a Bayesian answer for exact and right-censored times "
                "only. Use its maximum likelihood estimates, or the inverse Rayleigh model."
            )
        if not self._sample.shape:
            raise NoEstimateError("With no failures the posterior is improper. Use a gamma prior.")
        return CommonScale((self._sample,), self.scale)

    def _own(self, quantity: Quantity) -> Quantity:
        if not isinstance(quantity, Shape | Scale | Life | Reliability):
            raise self._lacks(quantity)
        return quantity

    @property
    def law(self) -> Law:
        return self._family.law

    @property
    def log_likelihood(self) -> float:
        return self._family.log_likelihood

    def mle(self, quantity: Quantity) -> Real:
        return finite(self._family.mle(self._own(quantity)))

    def confidence_interval(self, quantity: Quantity, *, level: float = 0.95) -> tuple[Real, Real]:
        if isinstance(quantity, Scale) and self.scale is not None:
            raise NoEstimateError(SCALE_GIVEN)
        return interval(*self._family.confidence_interval(self._own(quantity), level=level))

    def marginal(self, quantity: Quantity) -> Marginal:
        quantity, scale, sample = self._own(quantity), self._scale, self._sample
        match quantity:
            case Reliability(t0=t0):
                return ReliabilityMarginal(scale, sample, t0)
            case Life() as life:
                return LifeMarginal(scale, sample, life.fraction)
            case Scale():
                return ScaleMarginal(scale)
        if self.scale is None:
            return ShapeMarginal(scale, sample)
        return _gamma_marginal(sample.shape, np.exp(sample.log_rate(scale.peak)))

    def prior_marginal(self, quantity: Quantity) -> Marginal | None:
        proper = isinstance(quantity, Shape) and min(self.prior.kernel) > 0
        return _gamma_marginal(*self.prior.kernel) if proper else None

    def uses_median(self, quantity: Quantity) -> bool:
        gamma = isinstance(quantity, Shape) and self.scale is not None
        return not (quantity.bounded or gamma)


def _gamma_marginal(shape: float, rate: float) -> Marginal:
    marginal = GammaPosterior(Likelihood(shape, rate)).of(Rate())
    marginal.symbol = Shape.symbol
    return marginal
