"""A study's estimators on one sample, real or simulated."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import JEFFREYS
from irlib.inference.engines.classical import NO_OPTIMUM, best_laws
from irlib.inference.engines.rayleigh.approximations import lindley
from irlib.inference.engines.rayleigh.likelihood import likelihood_of
from irlib.inference.engines.rayleigh.quantities import at_rate
from irlib.inference.engines.rayleigh.unbiased import unbiased
from irlib.inference.estimates import Attempts, finite
from irlib.inference.fit import Fit, fit
from irlib.inference.fits.base import INFINITE_MEAN, MEDIAN_NOTE
from irlib.model.laws import Scaled
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import Mean, Median, Quantity, Rate, Theta
from irlib.numerics.arrays import Real, quietly
from irlib.simulation.estimator import Estimator
from irlib.simulation.methods import METHODS

MOST_SORTED = 10**6


def stand_in(quantity: Quantity) -> Quantity:
    """Under any law θ and λ stand for the median life m, by λ = 1/θ = m² ln 2."""
    return Median() if isinstance(quantity, Theta | Rate) else quantity


@quietly()
def restored(quantity: Quantity, value: Real) -> Real:
    """The quantity, given the value of its `stand_in`."""
    if isinstance(quantity, Theta | Rate):
        return at_rate(quantity, np.square(value) * np.log(2))
    return value


@quietly()
def value_of(quantity: Quantity, law: Scaled) -> Real:
    return restored(quantity, np.exp(stand_in(quantity).log_of(law)))


@dataclass(frozen=True, eq=False)
class Answers:
    """What one estimator makes of one sample. What does not exist raises `NoEstimateError`."""

    estimator: Estimator
    data: Lifetimes

    @cached_property
    def fit(self) -> Fit:
        (prior,) = self.estimator.priors or (JEFFREYS,)
        return fit(self.data, prior=prior, model=self.estimator.model)

    def estimate(self, quantity: Quantity) -> float:
        estimator, data = self.estimator, self.data
        if estimator.criterion:
            value = value_of(quantity, self._best_law)[0]
            if isinstance(quantity, Mean) and np.isinf(value):
                raise NoEstimateError(INFINITE_MEAN)
            return finite(value)
        if estimator.method == "unbiased":
            self._require_exact_times()
            return finite(unbiased(likelihood_of(data), quantity))
        if estimator.method == "lindley":
            return finite(lindley(likelihood_of(data), self.fit.prior, quantity, estimator.loss))
        asked = self._asked(quantity)
        if estimator.prior is None:
            value = self.fit.mle(asked)
        else:
            value = self.fit.bayes(asked, estimator.loss, method=estimator.method)
        return value if asked is quantity else finite(restored(quantity, value))

    def interval(self, quantity: Quantity, level: float) -> tuple[float, float]:
        if self.estimator.method != "exact":
            raise NoEstimateError("This method gives no interval.")
        asked, fit = self._asked(quantity), self.fit
        bounds = fit.credible_interval if self.estimator.priors else fit.confidence_interval
        ends = np.array(bounds(asked, level=level))
        low, high = np.sort(ends if asked is quantity else restored(quantity, ends))
        return low, high

    def _asked(self, quantity: Quantity) -> Quantity:
        return quantity if quantity in self.fit.parameters else stand_in(quantity)

    @cached_property
    def _best_law(self) -> Scaled:
        data, criterion = self.data, self.estimator.criterion
        self._require_exact_times()
        if criterion is None or data.records or data.units > MOST_SORTED:
            raise NoEstimateError(
                f"This method needs a sample of up to {MOST_SORTED:,} independent lives, and "
                "cannot use records. Use maximum likelihood or a Bayes estimator."
            )
        times = np.repeat(data.a, data.counts.astype(int))[:, None]
        law, found = best_laws(criterion, times, self.estimator.spec.family())
        if not found[0]:
            raise NoEstimateError(NO_OPTIMUM)
        return law

    def _require_exact_times(self) -> None:
        if self.data.late or not self.data.only("exact"):
            raise NoEstimateError(
                f"The {METHODS[self.estimator.method].title.lower()} estimator needs the failure "
                f"time of every unit, watched from new, but here are {self.data.describe()}. "
                "Use maximum likelihood or a Bayes estimator."
            )


def tabulate(
    data: Lifetimes, estimators: Sequence[Estimator], quantities: Sequence[Quantity], level: float
) -> pd.DataFrame:
    """A row for each estimator and quantity."""
    rows = []
    for estimator in estimators:
        answers = Answers(estimator, data)
        for quantity in quantities:
            attempt = Attempts()
            value, ends = attempt(answers.estimate, quantity), None
            if value is not None or (estimator.prior is None and estimator.method == "exact"):
                ends = attempt(answers.interval, quantity, level)  # the MLE may have a bound alone
            if value is not None and estimator.priors and answers.fit.uses_median(quantity):
                attempt.reasons.append(MEDIAN_NOTE)
            low, high = ends or (None, None)
            rows.append(
                (estimator.name, quantity.label, value, low, high, " ".join(attempt.reasons))
            )
    frame = pd.DataFrame(rows, columns=["estimator", "quantity", "estimate", "low", "high", "note"])
    return frame.astype(dict.fromkeys(["estimate", "low", "high"], "Float64"))
