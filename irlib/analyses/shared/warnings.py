"""Warnings about an answer that the test of fit does not catch."""

from collections.abc import Sequence

from irlib.text import number, percent, plural

NO_PRIOR_NEEDED = "Your prior and loss play no part in this answer, which uses no model."


def prior_overrides(quantity: str, median: float, allowed: tuple[float, float]) -> str:
    low, high = map(number, allowed)
    return (
        f"The prior overrides the data: it pulls the estimate of the {quantity} to "
        f"{number(median)}, where the data alone allow {low} to {high} (99% confidence). "
        "Make sure that its values suit your time unit, or use the Jeffreys prior."
    )


def prior_decides(prior: str) -> str:
    return (
        f"With no failures, the answer rests on the prior: {prior}. "
        "Set its values from what you know of the product, and not from these data."
    )


def early_failure(
    time: float, share: float, label: str, reliability: Sequence[float], median: Sequence[float]
) -> str:
    """Each pair gives the estimate without that failure, then with it."""
    r, m = (" instead of ".join(map(number, pair)) for pair in (reliability, median))
    return (
        f"One early failure, at {number(time)}, supplies {percent(share)} of the weight in the "
        f"fit (the sum of 1/t²). Without it the maximum likelihood {label} would be {r}, and the "
        f"median life {m}. Look at it for a typing error or a different cause of failure."
    )


def thin_start(time: float, at_risk: int) -> str:
    return (
        f"Only {plural(at_risk, 'unit')} had entered and not yet left when one failed at "
        f"{number(time)}. So few decide the model-free curve from there on, and it may be far off."
    )


def none_watched_before(age: float) -> str:
    return (
        f"No unit was watched before the age {number(age)}. The model-free curve is for units that "
        "reached that age, and what happens earlier rests on the model alone."
    )


def extrapolation(time: float, span: tuple[float, float]) -> str:
    first, last = map(number, span)
    return (
        f"The time {number(time)} lies far outside the data, which run from {first} to {last}. "
        "The reliability there is an extrapolation that rests on the model's tail alone."
    )


def models_disagree(label: str, others: Sequence[tuple[str, float]]) -> str:
    figures = ", ".join(f"the {model} gives {percent(value)}" for model, value in others)
    return (
        f"Models that fit about as well disagree on {label} by more than its interval: {figures}. "
        "The interval does not allow for the choice of model."
    )


def priors_set_aside(model: str) -> str:
    return f"What you gave for the shape or scale belongs to the {model} model, so it is not used."
