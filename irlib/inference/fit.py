"""A model fitted to a sample: the object that pages, the command line and users ask for answers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
import pandas as pd

from irlib.errors import InputError
from irlib.inference.estimates import Attempts, Estimate, finite, interval, to_frame
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss, Squared, validate_loss
from irlib.model.marginal import Marginal
from irlib.model.priors import Jeffreys, Prior
from irlib.model.quantities import B10, Median, Quantity, Reliability, validate_single
from irlib.numerics.arrays import Real, quietly
from irlib.text import quoted
from irlib.validation import validate_level

METHODS = ("exact", "tierney-kadane")
JEFFREYS, SQUARED = Jeffreys(), Squared()
MEDIAN_NOTE = (
    "The Bayes estimate is the posterior median, whatever the loss, because under the "
    "exponentiated model the mean may be infinite."
)


def validate_method(method: str) -> None:
    if not (isinstance(method, str) and method in METHODS):
        raise InputError(f"`method` must be {' or '.join(METHODS)}, not {quoted(method)}.")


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
    def marginal(self, quantity: Quantity) -> Marginal:
        """The quantity's posterior."""

    def prior_marginal(self, quantity: Quantity) -> Marginal | None:
        """The quantity's prior, if it has a proper one."""
        return None

    def uses_median(self, quantity: Quantity) -> bool:
        """Whether the Bayes estimate is the posterior median, whatever the loss."""
        return False

    def bayes(self, quantity: Quantity, loss: Loss = SQUARED, *, method: str = "exact") -> Real:
        """The estimate with the least expected loss; `method` may be "tierney-kadane"."""
        validate_single(quantity)
        validate_loss("loss", loss)
        validate_method(method)
        with quietly():
            if method != "exact":
                return finite(self._approximate(quantity, loss))
            marginal = self.marginal(quantity)
            value = (
                marginal.quantile(0.5) if self.uses_median(quantity) else loss.estimate(marginal)
            )
        return finite(np.minimum(value, 1) if quantity.bounded else value)  # rounding may pass 1

    def _approximate(self, quantity: Quantity, loss: Loss) -> Real:
        raise InputError(
            "Tierney-Kadane applies to the inverse Rayleigh model. Use the exact method."
        )

    def credible_interval(
        self, quantity: Quantity, *, level: float = 0.95, hpd: bool = False
    ) -> tuple[Real, Real]:
        """The equal-tailed interval, or with `hpd` the shortest one."""
        if hpd:
            validate_single(quantity)
        marginal = self.marginal(quantity)
        return interval(*(marginal.shortest_interval(level) if hpd else marginal.interval(level)))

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
        validate_single(quantity)
        validate_level(level)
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
        validate_single(quantity)
        names = ", ".join(q.name for q in self.quantities())
        return InputError(
            f"The {self.model} model has no quantity {quoted(quantity)}. Try {names}."
        )
