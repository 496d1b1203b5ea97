"""Estimates gathered for a table. What does not exist is None, with the reason in the notes."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pandas as pd

from irlib.errors import InputError, NoEstimateError
from irlib.model.answer import Answer
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Real
from irlib.text import quoted
from irlib.validation import validate_level

Interval: TypeAlias = tuple[float, float]
T = TypeVar("T")
BOUNDS = ("lower", "upper")


@dataclass(frozen=True)
class Estimate:
    """Everything estimated about one quantity. An unbounded end of an interval is infinite."""

    name: str
    label: str
    mle: float | None = None
    confidence: Interval | None = None
    bayes: float | None = None
    credible: Interval | None = None
    hpd: Interval | None = None
    notes: tuple[str, ...] = ()
    bound: str | None = field(default=None, repr=False)
    """Which end, if the intervals were asked to be one-sided."""

    @property
    def outside_interval(self) -> bool:
        """Whether the loss has pulled the Bayes estimate outside its own interval."""
        if self.bayes is None or self.credible is None:
            return False
        slack = 0.001 * min(abs(self.bayes), abs(1 - self.bayes)) + 1e-12 * abs(self.bayes)
        return not self.credible[0] - slack <= self.bayes <= self.credible[1] + slack

    @property
    def bounds(self) -> Interval | None:
        """The interval to quote: the credible one, if there is a posterior."""
        return self.credible or self.confidence

    @property
    def value(self) -> float | None:
        """The figure to quote with `bounds`, by the same method. One outside them is no guide."""
        if self.credible:
            return None if self.outside_interval else self.bayes
        return self.mle

    def answer(self, source: str, *, rough: bool = False) -> Answer:
        """The `value` and `bounds`. Raises the reasons, if there is neither."""
        if self.value is None and self.bounds is None:
            raise NoEstimateError(" ".join(self.notes))
        kind: Any = "credible" if self.credible else "confidence"
        return Answer(source, self.value, self.bounds, kind, rough, self.bound)


@dataclass
class Attempts:
    """Calls things that may not exist, and collects the reasons."""

    reasons: list[str] = field(default_factory=list)

    def __call__(self, function: Callable[..., T], *args: Any, **kwargs: Any) -> T | None:
        try:
            return function(*args, **kwargs)
        except NoEstimateError as error:
            if str(error) not in self.reasons:
                self.reasons.append(str(error))
            return None


def finite(value: Real) -> Real:
    """The last guard before a user sees an estimate."""
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    if not np.isfinite(value).all():
        raise NoEstimateError(
            "This estimate is too large to represent: it lies far beyond what the data can show. "
            "Ask for an earlier life or a reliability, or choose a milder prior or loss."
        )
    return float(value) if np.ndim(value) == 0 else value


def interval(low: Real, high: Real) -> tuple[Real, Real]:
    """Two ends in order, as floats unless they are arrays."""
    low, high = np.minimum(low, high), np.maximum(low, high)
    finite(low)
    return (float(low), float(high)) if np.ndim(low) == 0 else (low, high)


def two_sided_level(level: float, bound: str | None) -> float:
    """The level of the equal-tailed interval, one of whose ends is the `bound` at this level."""
    level = validate_level(level)
    if bound is None:
        return level
    if not (isinstance(bound, str) and bound in BOUNDS):
        raise InputError(f"`bound` must be {' or '.join(BOUNDS)}, not {quoted(bound)}.")
    if level <= 0.5:
        raise InputError("A one-sided `bound` needs a `level` above 0.5, such as 0.9.")
    return 2 * level - 1


def one_sided(ends: tuple[Real, Real], bound: str | None, quantity: Quantity) -> tuple[Real, Real]:
    """An interval with only the end that is the `bound`, if there is one."""
    (low, high), most = ends, 1.0 if quantity.bounded else np.inf
    if bound == "lower":
        return interval(low, np.full(np.shape(low), most))
    return interval(np.zeros(np.shape(high)), high) if bound else ends


def notes_of(estimates: Iterable[Estimate]) -> list[str]:
    """Each distinct note once, headed by the quantities that it concerns."""
    concerned: dict[str, list[str]] = {}
    rows = list(estimates)
    for estimate in rows:
        for note in estimate.notes:
            concerned.setdefault(note, []).append(estimate.label)
    return [
        note if len(labels) == len(rows) else f"{', '.join(labels)}: {note}"
        for note, labels in concerned.items()
    ]


def to_frame(estimates: Iterable[Estimate]) -> pd.DataFrame:
    """One row a quantity. The column names do not depend on the level."""
    rows, notes = {}, []
    for e in estimates:
        row = {"mle": e.mle, "bayes": e.bayes}
        for name in ("confidence", "credible", "hpd"):
            row[f"{name}_low"], row[f"{name}_high"] = getattr(e, name) or (None, None)
        rows[e.name] = row
        notes.append(" ".join(e.notes))
    frame = pd.DataFrame(
        list(rows.values()), index=pd.Index(rows, name="quantity"), dtype="Float64"
    )
    return frame.assign(note=notes)


def to_record(estimates: Iterable[Estimate], *fields: str) -> dict[str, dict[str, Any]]:
    """These fields of each estimate, by its name, for JSON."""
    return {e.name: {name: getattr(e, name) for name in fields} for e in estimates}
