"""A model fitted to a sample: the object that pages, the command line and users ask for answers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal

import numpy as np
import pandas as pd

from irlib.errors import InputError, NoEstimateError
from irlib.inference.approximations import tierney_kadane
from irlib.inference.common_scale import ALL_TIED, SCALE_GIVEN, CommonScale, Sample, shape_kernel
from irlib.inference.estimates import Attempts, Estimate, finite, interval, to_frame
from irlib.inference.families import FamilyFit, fit_family
from irlib.inference.likelihood import Likelihood
from irlib.inference.memo import remembered
from irlib.inference.mixtures import LifeBelief, ReliabilityBelief, ScaleBelief, ShapeBelief
from irlib.inference.mle import confidence_rates, mle_rate
from irlib.inference.posterior import GammaPosterior, Posterior, update
from irlib.model.arrays import LONGEST, SHORTEST, Real, check_between, quietly
from irlib.model.belief import Belief
from irlib.model.laws import InverseRayleigh, Law
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss, Squared
from irlib.model.priors import Jeffreys, Prior
from irlib.model.quantities import (
    B10,
    Life,
    Median,
    OfRate,
    Quantity,
    Rate,
    Reliability,
    Scale,
    Shape,
    Theta,
)
from irlib.text import quoted

METHODS = ("exact", "tierney-kadane")
JEFFREYS, SQUARED = Jeffreys(), Squared()
NO_DATA = Likelihood(power=0.0, total=0.0)

likelihood_of = remembered(Likelihood.of)


def fit(
    data: Lifetimes,
    *,
    prior: Prior = JEFFREYS,
    model: Literal["ir", "eir"] = "ir",
    scale: float | None = None,
) -> "Fit":
    """Fit the inverse Rayleigh law, or with `model="eir"` its exponentiated form.

    For the exponentiated law the prior is on the shape, and `scale` is estimated unless given.
    Nothing is computed until it is asked for.
    """
    if not isinstance(data, Lifetimes):
        raise InputError("Give `fit` a Lifetimes, from `read_lifetimes` or `Lifetimes.from_times`.")
    if not isinstance(prior, Prior):
        raise InputError(f"{quoted(prior)} is not a prior. Take one from `irlib.priors`.")
    if model == "eir":
        return ExponentiatedFit(data, prior, scale)
    if model != "ir":
        raise InputError(f"There is no model called {quoted(model)}. Choose ir or eir.")
    if scale is not None:
        raise InputError("A known scale applies to the exponentiated model only. Choose model eir.")
    return InverseRayleighFit(data, prior)


@dataclass(frozen=True, eq=False)
class Fit(ABC):
    """Classical and Bayesian answers from one sample. An answer that does not exist raises
    `NoEstimateError`, which says why."""

    data: Lifetimes
    prior: Prior
    scale: float | None = None
    model: ClassVar[Literal["ir", "eir"]]
    parameters: ClassVar[tuple[Quantity, ...]]

    @property
    @abstractmethod
    def law(self) -> Law:
        """The law at the maximum likelihood estimate."""

    @property
    @abstractmethod
    def log_likelihood(self) -> float:
        """The maximised log-likelihood."""

    @abstractmethod
    def mle(self, quantity: Quantity) -> Real:
        """The maximum likelihood estimate."""

    @abstractmethod
    def confidence_interval(self, quantity: Quantity, *, level: float = 0.95) -> tuple[Real, Real]:
        """Exact for exact inverse Rayleigh times, otherwise from the likelihood ratio."""

    @abstractmethod
    def belief(self, quantity: Quantity) -> Belief:
        """The quantity's posterior."""

    def prior_belief(self, quantity: Quantity) -> Belief | None:
        """The quantity's prior, if it has a proper one."""
        return None

    def uses_median(self, quantity: Quantity) -> bool:
        """Whether the Bayes estimate is the posterior median, whatever the loss."""
        return False

    def bayes(self, quantity: Quantity, loss: Loss = SQUARED, *, method: str = "exact") -> Real:
        """The estimate with the least expected loss; `method` may be "tierney-kadane"."""
        if method not in METHODS:
            raise InputError(f"There is no method {quoted(method)}. Choose {' or '.join(METHODS)}.")
        with quietly():
            if method != "exact":
                return finite(self._approximate(quantity, loss))
            belief = self.belief(quantity)
            return finite(
                belief.quantile(0.5) if self.uses_median(quantity) else loss.estimate(belief)
            )

    def _approximate(self, quantity: Quantity, loss: Loss) -> Real:
        raise InputError(
            "Tierney-Kadane applies to the inverse Rayleigh model. Use the exact method."
        )

    def credible_interval(
        self, quantity: Quantity, *, level: float = 0.95, hpd: bool = False
    ) -> tuple[Real, Real]:
        """The equal-tailed interval, or with `hpd` the shortest one."""
        belief = self.belief(quantity)
        return interval(*(belief.shortest_interval(level) if hpd else belief.interval(level)))

    def quantities(self, t0: float | None = None) -> tuple[Quantity, ...]:
        """The usual five. `t0` defaults to a round time near the middle of the data."""
        reliability = Reliability(self.data.typical_time if t0 is None else t0)
        return (*self.parameters, Median(), B10(), reliability)

    def estimate(
        self,
        quantity: Quantity,
        *,
        loss: Loss = SQUARED,
        level: float = 0.95,
        method: str = "exact",
    ) -> Estimate:
        """All the estimates of one quantity, with None and a note for any that does not exist."""
        attempt = Attempts()
        mle = attempt(self.mle, quantity)
        confidence = attempt(self.confidence_interval, quantity, level=level)
        bayes = attempt(self.bayes, quantity, loss, method=method)
        credible = attempt(self.credible_interval, quantity, level=level)
        hpd = attempt(self.credible_interval, quantity, level=level, hpd=True)
        if bayes is not None and self.uses_median(quantity):
            attempt.reasons.append(MEDIAN_NOTE)
        notes = tuple(attempt.reasons)
        return Estimate(quantity.name, quantity.label, mle, confidence, bayes, credible, hpd, notes)

    def summary(
        self,
        *,
        t0: float | None = None,
        loss: Loss = SQUARED,
        level: float = 0.95,
        method: str = "exact",
    ) -> pd.DataFrame:
        """A row for each of the usual quantities."""
        return to_frame(
            self.estimate(q, loss=loss, level=level, method=method) for q in self.quantities(t0)
        )

    def _lacks(self, quantity: Quantity) -> InputError:
        names = ", ".join(q.name for q in self.quantities())
        return InputError(
            f"The {self.model} model has no quantity {quoted(quantity)}. Try {names}."
        )


MEDIAN_NOTE = (
    "The Bayes estimate is the posterior median, whatever the loss, because under the "
    "exponentiated model the mean may be infinite."
)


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
        return interval(*map(self._own(quantity).at, _confidence_rates(self.data, level)))

    def belief(self, quantity: Quantity) -> Belief:
        return self._posterior.of(self._own(quantity))

    def prior_belief(self, quantity: Quantity) -> Belief | None:
        proper = min(self.prior.kernel) > 0
        return update(NO_DATA, self.prior).of(self._own(quantity)) if proper else None

    def _approximate(self, quantity: Quantity, loss: Loss) -> Real:
        return tierney_kadane(self._posterior, self._own(quantity), loss)


@remembered
def _confidence_rates(data: Lifetimes, level: float) -> tuple[Real, Real]:
    return confidence_rates(likelihood_of(data), level)


class ExponentiatedFit(Fit):
    model, parameters = "eir", (Shape(), Scale())

    def __init__(self, data: Lifetimes, prior: Prior, scale: float | None) -> None:
        super().__init__(data, prior, scale)
        shape_kernel(prior)
        if scale is not None:
            check_between("The scale", scale, SHORTEST, LONGEST)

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

    def belief(self, quantity: Quantity) -> Belief:
        scale, sample = self._scale, self._sample
        match self._own(quantity):
            case Reliability(t0=t0):
                return ReliabilityBelief(scale, sample, t0)
            case Life() as life:
                return LifeBelief(scale, sample, life.fraction)
            case Scale():
                return ScaleBelief(scale)
        if self.scale is None:
            return ShapeBelief(scale, sample)
        return _gamma_belief(sample.shape, np.exp(sample.log_rate(scale.peak)))

    def prior_belief(self, quantity: Quantity) -> Belief | None:
        proper = isinstance(quantity, Shape) and min(self.prior.kernel) > 0
        return _gamma_belief(*self.prior.kernel) if proper else None

    def uses_median(self, quantity: Quantity) -> bool:
        gamma = isinstance(quantity, Shape) and self.scale is not None
        return not (quantity.bounded or gamma)


def _gamma_belief(shape: float, rate: float) -> Belief:
    belief = GammaPosterior(Likelihood(shape, rate)).of(Rate())
    belief.symbol = Shape.symbol
    return belief
