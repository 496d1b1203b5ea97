"""Warnings about an answer that the fit test does not catch."""

from contextlib import suppress
from dataclasses import replace

from irlib.errors import NoEstimateError
from irlib.inference.cache import cached
from irlib.inference.fit import Fit
from irlib.model.lifetimes import Lifetimes
from irlib.model.priors import Jeffreys
from irlib.model.quantities import Median, Reliability
from irlib.text import number, percent

FAR = 2
"""A time is far outside the data if it is beyond either end by this factor."""


def cautions(fit: Fit, t0: float) -> list[str]:
    """Every warning that applies to this fit at this time."""
    found = (
        prior_overrides(fit) or prior_decides(fit),
        early_failure(fit, t0),
        extrapolation(fit.data, t0),
    )
    return [caution for caution in found if caution]


def prior_overrides(fit: Fit) -> str | None:
    """The posterior median lies outside the data's own 99% confidence interval."""
    quantity = Median() if fit.model == "ir" else fit.parameters[0]
    with suppress(NoEstimateError):
        if not isinstance(fit.prior, Jeffreys):
            low, high = fit.confidence_interval(quantity, level=0.99)
            middle = fit.marginal(quantity).quantile(0.5)
            if not low <= middle <= high:
                name = quantity.label[0].lower() + quantity.label[1:]
                return (
                    f"The prior overrides the data: it puts the {name} at {number(middle)}, where "
                    f"the data alone allow {number(low)} to {number(high)} (99% confidence). "
                    "Check that its values suit your time unit, or use the Jeffreys prior."
                )
    return None


def prior_decides(fit: Fit) -> str | None:
    if fit.data.failures or isinstance(fit.prior, Jeffreys):
        return None
    return (
        f"With no failures, the answer rests on the prior: {fit.prior.label}. "
        "Set its values from what you know of the product, and not from these data."
    )


def early_failure(fit: Fit, t0: float) -> str | None:
    """One failure supplies most of S = Σ 1/t², and so decides the answer by itself."""
    found = _dominant(fit.data)
    with suppress(NoEstimateError):
        if found:
            time, share, rest = found
            r, other = Reliability(t0), replace(fit, data=rest)
            return (
                f"One early failure, at {number(time)}, supplies {percent(share)} of the weight "
                f"in the fit (the sum of 1/t²). Without it the maximum likelihood {r.label} "
                f"would be {number(other.mle(r))} instead of {number(fit.mle(r))}, and the median "
                f"life {number(other.mle(Median()))} instead of {number(fit.mle(Median()))}. "
                "Check it for a typing error or a different cause of failure."
            )
    return None


def extrapolation(data: Lifetimes, t0: float) -> str | None:
    first, last = data.span
    if first / FAR <= t0 <= FAR * last:
        return None
    return (
        f"t₀ = {number(t0)} lies far outside the data, which run from {number(first)} to "
        f"{number(last)}. R(t₀) is an extrapolation that rests on the model's tail alone."
    )


@cached
def _dominant(data: Lifetimes) -> tuple[float, float, Lifetimes] | None:
    """The dominant failure's time, its share of S, and the sample without it."""
    n, row = data.failures, data.d.argmin()
    if n < 2 or data.counts[row] > 1:
        return None
    share = data.d[row] ** -2.0 / (data.counts @ data.d**-2.0)
    # Among very few failures one is bound to supply half, so the bar is higher for them.
    if share <= max(0.5, 1 - (0.3 / n) ** (1 / (n - 1))):
        return None
    return float(data.d[row]), float(share), data.select(data.d > data.d[row])
