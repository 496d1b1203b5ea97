"""Validation of arguments. Each refusal names the argument and says what it takes."""

import numbers
from contextlib import suppress
from types import UnionType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from irlib.errors import InputError
from irlib.numerics.arrays import Array, Real
from irlib.text import quoted


def floats(name: str, values: ArrayLike, *, copy: bool = False) -> Array:
    """The values as an array of floats. NumPy alone would make numbers of dates and of None."""
    with suppress(TypeError, ValueError, OverflowError):
        array = np.asarray(values)
        if array.dtype.kind not in "mMc" and values is not None:
            array = array.astype(float, copy=copy)
            masked = isinstance(values, np.ma.MaskedArray)
            return np.where(np.ma.getmask(values), np.nan, array) if masked else array
    dated = getattr(getattr(values, "dtype", None), "kind", None) in ("m", "M")
    message = f"{name} must be numbers, not {quoted(values)}."
    if dated:
        message += " Subtract the start from a date, and divide a duration by your time unit."
    raise InputError(message)


def validate_between(name: str, value: Any, low: float = 0.0, high: float = np.inf) -> float:
    """One number strictly between the bounds, as a float: NumPy's other types would overflow."""
    number = value[()] if isinstance(value, np.ndarray) else value
    with suppress(TypeError, OverflowError):
        if _is_number(number) and low < float(number) < high:
            return float(number)
    if high < np.inf:
        wanted = f"a number between {low:g} and {high:g}"
    else:
        wanted = "a finite number" + (f" above {low:g}" if low > -np.inf else "")
    raise InputError(f"{name} must be {wanted}, not {_shown(value)}.")


def validate_each(name: str, values: Any, low: float = 0.0, high: float = np.inf) -> Real:
    """`validate_between` for a number, or for an array, list or Series of them."""
    several = np.iterable(values) and not isinstance(values, str | bytes)
    if not several:
        return validate_between(name, values, low, high)
    values = floats(name, values)
    if not values.size:
        raise InputError(f"{name} must be one number or more, but is empty.")
    inside = (low < values) & (values < high)
    return values if inside.all() else validate_between(name, values[~inside][0], low, high)


def validate_whole(name: str, value: Any, least: int = 1, most: int = 10**9) -> int:
    """A whole number within the bounds, as an int."""
    if not (_is_number(value) and least <= value <= most and value % 1 == 0):
        raise InputError(
            f"{name} must be a whole number from {least} to {most:,}, not {_shown(value)}."
        )
    return int(value)


def validate_seed(seed: Any) -> int:
    """A random seed, small enough for a study file's integers."""
    return validate_whole("`seed`", seed, least=0, most=2**63 - 1)


def validate_kind(key: str, value: object, kind: type | UnionType, wanted: str) -> None:
    """Refuse an argument of the wrong type, such as a name in place of the thing that it names."""
    if not isinstance(value, kind):
        raise InputError(f"`{key}` takes {wanted}, not {_shown(value)}.")


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool | np.timedelta64)


def _shown(value: object) -> str:
    """A refused value, with a hint where it would look just like the one that is wanted."""
    if isinstance(value, type):
        return f"the class `{value.__name__}`. Call it, as in `{value.__name__}(…)`"
    if isinstance(value, str):
        return f"the text {quoted(value)}"
    return quoted(value if _is_number(value) else repr(value))


def validate_level(level: float, name: str = "The level") -> float:
    return validate_between(f"{name} (0.95 for 95%)", level, 0.001, 0.999999)
