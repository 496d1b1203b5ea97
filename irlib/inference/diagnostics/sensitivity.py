"""What an answer rests on, besides the fit of its law: the prior, one unit, or the tail."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import special

from irlib.errors import NoEstimateError
from irlib.inference.cache import cached
from irlib.inference.diagnostics.verdicts import SLIGHT_AIC, assess, ranked
from irlib.inference.estimates import Interval
from irlib.inference.fit import Fit
from irlib.inference.fits.law import LawFit
from irlib.inference.registry import Model
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Real

FAR = 2
"""A time is far outside the data if it is beyond either end by this factor."""
_MARGIN = 0.1
"""A figure is well outside an interval if it is beyond by this share of its log-odds width."""
_FALSE_ALARMS = 0.3
"""At most this share of true samples has a failure that counts as dominant."""


@dataclass(frozen=True)
class Conflict:
    """A posterior median outside the data's own 99% confidence interval."""

    quantity: Quantity
    median: float
    allowed: Interval


@dataclass(frozen=True)
class EarlyFailure:
    """One failure that supplies most of S = Σ 1/t², and the sample without it."""

    time: float
    share: float
    rest: Lifetimes


def prior_conflict(fit: Fit) -> Conflict | None:
    for quantity in fit.described():
        with suppress(NoEstimateError):
            low, high = fit.confidence_interval(quantity, level=0.99)
            median = float(fit.marginal(quantity).quantile(0.5))
            if not low <= median <= high:
                return Conflict(quantity, median, (low, high))
    return None


@cached
def early_failure(data: Lifetimes) -> EarlyFailure | None:
    n, row = data.failures, data.d.argmin()
    if n < 2 or data.records or data.counts[row] > 1:
        return None
    share = data.d[row] ** -2.0 / (data.counts @ data.d**-2.0)
    # Among very few failures one is bound to supply half, so the bar is higher for them.
    if share <= max(0.5, 1 - (_FALSE_ALARMS / n) ** (1 / (n - 1))):
        return None
    return EarlyFailure(float(data.d[row]), float(share), data.select(data.d > data.d[row]))


def is_far(data: Lifetimes, time: float) -> bool:
    first, last = data.span
    return not first / FAR <= time <= FAR * last


def disagreeing(fit: Fit, quantity: Quantity, bounds: Interval) -> list[tuple[Model, float]]:
    """Other models that fit about as well or better, yet put R well outside the bounds."""
    odds = special.logit(np.clip(bounds, 1e-300, 1 - 1e-16))
    low, high = special.expit(odds + np.array([-1, 1]) * _MARGIN * np.ptp(odds))
    margin = min(low, bounds[0] - 1e-5), max(high, bounds[1] + 1e-5)
    return close_rivals_outside(fit, quantity.of, margin)


def close_rivals_outside(
    fit: Fit, figure: Callable[[Law], Real], bounds: Interval
) -> list[tuple[Model, float]]:
    """The unrejected models that fit about as well, and whose figure is outside the bounds."""
    own, found = fit.assessment.candidate, []
    for rival in ranked(fit.data) if own.law and type(fit) is LawFit else ():
        if rival.law and rival.model is not own.model and rival.aic <= own.aic + SLIGHT_AIC:
            value = float(figure(rival.law))
            outside = not bounds[0] <= value <= bounds[1]
            if outside and assess(fit.data, rival.model, rival.family).verdict != "rejected":
                found.append((rival.model, value))
    return found
