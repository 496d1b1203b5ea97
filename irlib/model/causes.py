"""Whether a column says why units failed, and so can neither explain their lives nor group them."""

import re

import numpy as np

from irlib.model.lifetimes import Lifetimes

MOST_MODES = 20
_NO_CAUSE = {"", "-", "–", "n/a", "na", "none", "censored", "running", "suspended", "ok"}
_NAMED = re.compile(
    r"\b(causes?|reasons?|ursache|ausfallursache|causa)\b"
    r"|\b(fail(ure)?|fault) ?(modes?|mechanism|type|code|cause|reason)\b"
    r"|\b(mode|type) of failure\b|^(modes?|mechanism|status|outcome)$"
)
_SLIPS = 0.2
"""Under a name for causes, this share of the survivors may carry a cause by mistake."""


def named_like_causes(name: str) -> bool:
    return _NAMED.search(re.sub(r"[_.\-]", " ", name.lower())) is not None


def names_causes(data: Lifetimes, name: str) -> bool:
    """Whether a column is filled in for the failures alone, as their cause or their cost is.

    Where no unit is still running, only its name can tell.
    """
    running, named = data.d == np.inf, named_like_causes(name)
    if running.all() or not running.any():
        return named
    labels = data.columns.text(name)
    of_running, of_failed = labels[running].tolist(), labels[~running].tolist()
    if named:
        causes = {label for label in set(of_failed) if label.lower() not in _NO_CAUSE}
        return sum(label in causes for label in of_running) <= _SLIPS * len(of_running)
    if not all(label.lower() in _NO_CAUSE for label in set(of_running)):
        return False
    return 2 * sum(label.lower() in _NO_CAUSE for label in of_failed) < len(of_failed)
