"""Array types, input checks, and the few special functions that keep both tails accurate."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from irlib.errors import InputError
from irlib.text import quoted

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Real: TypeAlias = Any
"""A float, or an array of floats with one entry for each time or replication."""

SHORTEST, LONGEST = 1e-60, 1e60
"""The times that irlib accepts: their fourth powers still fit in a float."""


def quietly() -> np.errstate:
    """Let overflow and log(0) give their limits, which the log-scale formulas rely on."""
    return np.errstate(all="ignore")


def floats(name: str, values: ArrayLike) -> Array:
    """A private copy of the values as floats."""
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be numbers, not {quoted(values)}.") from None


def check_between(name: str, value: Real, low: float = 0.0, high: float = np.inf) -> None:
    """Refuse a value unless it lies strictly between the bounds."""
    try:
        inside = (low < value) & (value < high)
        if inside is True or np.all(inside):
            return
    except TypeError:
        pass
    if high < np.inf:
        wanted = f"a number between {low:g} and {high:g}"
    else:
        wanted = "a finite number" + (f" above {low:g}" if low > -np.inf else "")
    raise InputError(f"{name} must be {wanted}, not {quoted(value)}.")


def check_whole(name: str, value: Any, least: int = 1, most: int = 10**9) -> None:
    """Refuse a value unless it is a whole number within the bounds."""
    numeric = isinstance(value, int | float | np.number) and not isinstance(value, bool)
    if not (numeric and least <= value <= most and value % 1 == 0):
        raise InputError(
            f"{name} must be a whole number from {least} to {most:,}, not {quoted(value)}."
        )


@quietly()
def log1mexp(z: Real) -> Real:
    """ln(1 - exp(-z)) for z ≥ 0."""
    return np.where(z < np.log(2), np.log(-np.expm1(-z)), np.log1p(-np.exp(-z)))[()]


@quietly()
def log_failed(y: Real) -> Real:
    """ln(1 - exp(-exp(y))): the log chance of failure, given the log cumulative hazard."""
    value: Real = np.where(y < -37, y, log1mexp(np.exp(y)))
    return value[()]


@quietly()
def flip(y: Real) -> Real:
    """Turn ln(-ln p) into ln(-ln(1 - p)). It is its own inverse."""
    return np.where(y > 3.7, -np.exp(y), np.log(-log_failed(y)))[()]


@quietly()
def log_sum(terms: Array, axis: int = 0) -> Real:
    """ln Σ exp(terms); SciPy's logsumexp costs ten times as much on short arrays."""
    top = terms.max(axis=axis, keepdims=True)
    top = np.where(np.isfinite(top), top, 0.0)
    return np.log(np.exp(terms - top).sum(axis=axis)) + top.squeeze(axis)


def column(values: Array, like: Real) -> Array:
    """The values along a new first axis, ready to broadcast against `like`."""
    return values.reshape(-1, *[1] * np.ndim(like))
