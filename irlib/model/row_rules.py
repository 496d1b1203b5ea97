"""What makes a row a possible lifetime, for `Lifetimes` and for the reader alike."""

from typing import TypeAlias

import numpy as np

from irlib.numerics.arrays import Array, Mask
from irlib.text import number

SHORTEST, LONGEST = 1e-60, 1e60
"""The times that irlib accepts: their fourth powers still fit in a float."""
MOST_UNITS = 1e12
_POSITIVE = "a lifetime must be finite and above zero"
_MOST_UNITS = number(MOST_UNITS)
_IN_RANGE = f"a time must lie between {number(SHORTEST)} and {number(LONGEST)}"

Rule: TypeAlias = tuple[Mask, str]
"""The rows that break a rule, and the rule in words."""


def corner_rules(a: Array, b: Array, c: Array, d: Array) -> list[Rule]:
    """The rules for a trapezoid. They let a unit be running at time 0, which the reader skips."""
    unread, extreme = (np.zeros(a.shape, dtype=bool) for _ in range(2))
    for x in {id(x): x for x in (a, b, c, d)}.values():  # exact times share one array
        unread |= np.isnan(x)
        extreme |= ((x > 0) & (x < SHORTEST)) | ((x > LONGEST) & (x < np.inf))
    half_open = (d == np.inf) & (c < d)
    return [
        (unread, "a time must be a number"),
        ((a < 0) | (d <= 0) | (b == np.inf) | (half_open & (b == 0)), _POSITIVE),
        ((a > b) | (b > c) | (c > d), "its bounds or corners are out of order"),
        (half_open, "an open-ended set needs both of its last corners infinite"),
        (extreme, _IN_RANGE),
    ]


def count_rule(counts: Array, least: int) -> Rule:
    usable = (counts >= least) & (counts <= MOST_UNITS) & (counts == np.rint(counts))
    return ~usable, f"a count must be a whole number from {least} to {_MOST_UNITS}"


def row_rules(a: Array, b: Array, c: Array, d: Array, counts: Array) -> list[Rule]:
    """The rules for the rows of a `Lifetimes`."""
    one_missing = (np.isnan(a) & (d > 0)) | (np.isnan(d) & (a >= 0))
    return [
        (one_missing, "a bound is missing. For an open end, give 0 below or `inf` above"),
        ((b == 0) & (d == np.inf), _POSITIVE),
        *corner_rules(a, b, c, d),
        count_rule(counts, 1),
    ]


def entry_rules(entry: Array, a: Array, b: Array, c: Array, d: Array) -> list[Rule]:
    """The rules for the age at entry."""
    possible = (entry == 0) | ((entry >= SHORTEST) & (entry < np.inf))
    left_at = np.where(d < np.inf, d, b)
    in_time = (entry == 0) | ~(entry >= left_at)
    # Only a failure between two crisp bounds may have its lower bound raised to the entry.
    vague = (a < b) | (c < d)
    return [
        (~possible, "its entry must be an age, with 0 for a unit watched from new"),
        (possible & ~in_time, "its entry must come before its exit"),
        (possible & in_time & vague & (entry > a), "its entry must not be after its first corner"),
    ]


def surely_sound(a: Array, b: Array, c: Array, d: Array, counts: Array) -> bool:
    """A quick proof that a plain list of times, failed or running, keeps all the row rules."""
    return bool(
        a is b
        and c is d
        and a.size
        and ((a >= SHORTEST) & (a <= LONGEST) & ((d == a) | (d == np.inf)) & (counts == 1)).all()
    )


def record_rules(a: Array, d: Array, counts: Array, entry: Array) -> list[Rule]:
    return [
        ((a < d) | (counts > 1) | entry.any(), "a record is one exact value, with no entry"),
        (np.diff(a, prepend=np.inf) >= 0, "a lower record must be below the one before it"),
    ]
