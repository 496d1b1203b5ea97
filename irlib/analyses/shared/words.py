"""Estimates in plain sentences."""

import math
from collections.abc import Callable, Iterable
from typing import TypeAlias

from irlib.text import about, as_level, number, percent, with_unit

Bounds: TypeAlias = tuple[float, float]

PULLED = "† The loss pulls the Bayes estimate outside its own interval, so it is no guide."
ONE_SHAPE = "A LINEX shape has the unit 1/quantity, so one shape suits only one quantity."


def outlasting(t0: float, age: float, label: str) -> str:
    """What follows a share, as in '… of units last beyond 50 hours'."""
    if age:
        return f"of units aged {with_unit(age, label)} last another {with_unit(t0, label)}"
    return f"of units last beyond {with_unit(t0, label)}"


def share(value: float | None, bounds: Bounds | None, subject: str, *, rough: bool = False) -> str:
    """A headline. Where there is no single figure to give, it gives the bounds."""
    if bounds is None or (value is not None and 0 < value < 1):
        assert value is not None
        return f"{f'Perhaps {percent(value)}' if rough else about(value)} {subject}"
    low, high = bounds
    if high == 1 and low < 0.99999:
        return f"At least {percent(low)} {subject}"
    if low == 0 and high > 0.00001:
        return f"At most {percent(high)} {subject}"
    if percent(low) == percent(high):
        return f"{about(low)} {subject}"
    return f"From {percent(low)} to {percent(high)} {subject}"


def subject_of(label: str, fraction: float | None) -> str:
    """What comes before a size, as in '10% of units fail by …'."""
    if fraction is not None:
        return f"{number(100 * fraction)}% of units fail by"
    return f"The {label[0].lower()}{label[1:]} is"


def size(
    value: float | None,
    bounds: Bounds | None,
    subject: str,
    show: Callable[[float], str],
    *,
    rough: bool = False,
) -> str:
    """A headline for a life or a parameter. With no single figure, it gives the bounds."""
    if value is not None or bounds is None:
        return f"{subject} {'perhaps' if rough else 'about'} {show(value or 0)}"
    low, high = bounds
    if high == math.inf or low == 0:
        return f"{subject} {show(low)} or more" if low else f"{subject} {show(high)} or less"
    return f"{subject} somewhere from {show(low)} to {show(high)}"


def uncertainty(
    bounds: Bounds | None, kind: str, level: float, show: Callable[[float], str] = percent
) -> str:
    if bounds is None:
        return "The data are too few for an interval."
    low, high = map(show, bounds)
    return f"{as_level(level)} {kind} interval: {low if low == high else f'{low} to {high}'}."


def one_sided(level: float) -> str:
    return f"A one-sided {as_level(level)} confidence bound is all that these data give."


def pulled_to(value: str) -> str:
    return f"The loss pulls the estimate outside it, to {value}."


BY_LIKELIHOOD = "The estimate is by maximum likelihood."


def lives(b10: float, median: float, horizon: float, label: str) -> str:
    """The B10 and median lives, as far as they lie within the `horizon`."""
    if b10 > horizon:
        return "the B10 and median lives lie far beyond the data"
    early = f"10% fail by {with_unit(b10, label, 3)} (the B10 life)"
    if median > horizon:
        return f"{early}; the median life lies far beyond the data"
    return f"{early}, and half by {with_unit(median, label, 3)}"


def by_model(
    model: str,
    subject: str,
    label: str,
    r: tuple[float, Bounds | None],
    b10: tuple[float, Bounds | None],
) -> str:
    """One model's reliability and B10 life, each with its interval."""
    shares = f" ({' to '.join(map(percent, r[1]))})" if r[1] else ""
    times = f" ({' to '.join(number(t, 3) for t in b10[1])})" if b10[1] else ""
    return (
        f"By the {model} model, {percent(r[0])}{shares} {subject}, and 10% fail by "
        f"{with_unit(b10[0], label, 3)}{times}."
    )


def kept_rows(where: Iterable[tuple[object, str]]) -> str:
    """A filter in words, such as 'Supplier = Borg or Acme'."""
    values: dict[object, list[str]] = {}
    for column, value in where:
        values.setdefault(column, []).append(value or "(blank)")
    return " and ".join(f"{column} = {' or '.join(kept)}" for column, kept in values.items())
