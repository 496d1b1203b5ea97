"""Warnings about an answer that the test of fit does not catch."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from irlib.analyses.shared import conditions
from irlib.document import Message
from irlib.errors import NoEstimateError
from irlib.inference.base import JEFFREYS
from irlib.inference.diagnostics import sensitivity
from irlib.inference.fit import Fit
from irlib.inference.fits.law import LawFit
from irlib.inference.nonparametric.model_free import thin_start
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import Median, Reliability
from irlib.text import number, percent, plural


def about_fit(fit: Fit, reliability: Reliability) -> Iterator[Message]:
    yield from about_prior(fit)
    yield from early_failure(fit, reliability)
    yield from conditions.outside(fit)
    yield from conditions.doubts(fit)
    if conditions.is_comparable(fit):
        yield from extrapolation(fit.sample, reliability, moved=bool(fit.terms))


def about_prior(fit: Fit) -> Iterator[Message]:
    if conflict := sensitivity.prior_conflict(fit):
        label, (low, high) = fit.label(conflict.quantity), map(number, conflict.allowed)
        name = label if label[1].isdigit() else label[0].lower() + label[1:]
        yield Message(
            "prior-overrides",
            f"The prior overrides the data: it pulls the estimate of the {name} to "
            f"{number(conflict.median)}, where the data alone allow {low} to {high} (99% "
            "confidence). Check that its values suit your time unit, or use the Jeffreys prior.",
        )
    elif not fit.data.failures and fit.prior != JEFFREYS:
        yield Message(
            "prior-decides",
            f"With no failures, the answer rests on the prior: {fit.prior.label}. "
            "Set its values from what you know of the product, and not from these data.",
        )


def early_failure(fit: Fit, reliability: Reliability) -> Iterator[Message]:
    sensitive = type(fit) is LawFit and fit.spec.sensitive_to_minimum
    if sensitive and (early := sensitivity.early_failure(fit.data)):
        fits = replace(fit, data=early.rest), fit
        with suppress(NoEstimateError):
            r, median = (
                " instead of ".join(number(each.mle(q)) for each in fits)
                for q in (reliability, Median())
            )
            yield Message(
                "early-failure",
                f"One early failure, at {number(early.time)}, supplies {percent(early.share)} of "
                "the weight in the fit (the sum of 1/t²). Without it the maximum likelihood "
                f"{reliability.label} would be {r}, and the median life {median}. Look at it for a "
                "typing error or a different cause of failure.",
            )


def extrapolation(
    data: Lifetimes, reliability: Reliability, *, moved: bool = False
) -> Iterator[Message]:
    which = "which, moved to the condition," if moved else "which"
    time, (first, last) = reliability.age + reliability.t0, map(number, data.span)
    if sensitivity.is_far(data, time):
        yield Message(
            "extrapolation",
            f"The time {number(time)} lies far outside the data, {which} run from {first} to "
            f"{last}. The reliability there is an extrapolation that rests on the model's "
            "tail alone.",
        )


def about_reading(data: Lifetimes) -> list[Message]:
    return [Message("reading", note) for note in data.cautions]


def about_entry(data: Lifetimes, reliability: Reliability) -> Iterator[Message]:
    if thin := thin_start(data, reliability.age, reliability.age + reliability.t0):
        yield Message(
            "thin-start",
            f"Only {plural(thin[1], 'unit')} had entered and not yet left when one failed at "
            f"{number(thin[0])}. So few decide the model-free curve from there on, and it may be "
            "far off.",
        )
    yield from unwatched(data, reliability.age)


def unwatched(data: Lifetimes, age: float) -> Iterator[Message]:
    if (first := float(data.entry.min())) > age:
        yield Message(
            "unwatched",
            f"No unit was watched before the age {number(first)}. The model-free curve is for "
            "units that reached that age, and what happens earlier rests on the model alone.",
        )


def set_aside(model: str) -> Message:
    """For a model that gave way, and took with it what was known of its parameters."""
    return Message(
        "set-aside",
        f"What you gave for the shape or scale belongs to the {model} model, so it is not used.",
    )
