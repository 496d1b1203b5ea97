"""What the entries in a column of causes mean."""

from collections.abc import Iterable

import numpy as np

from irlib.data.cells.grid import Integers, distinct
from irlib.data.cells.patterns import is_missing
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import code, state, words
from irlib.data.errors import listed
from irlib.data.values.status import FAILED, RIGHT
from irlib.errors import InputError
from irlib.model.lifetimes import Caution
from irlib.text import quoted

_UNFAILED = {"nil", "nofault", "withdrawn", "removed", "retired", "endoftest", "endofstudy"}
_ALSO_CAUSES = {"suspension", "right", "pass"}
"""Words for a survivor that also name parts. Beside a plainer word they are causes."""
_INITIALS = {"s", "c", "r", "n"}
"""Letters that may mean still running, though modes are often A, B and C, or S and W."""


def without_cause(values: Iterable[str]) -> set[str]:
    """The values that name no cause: blanks, 0, and the words for a unit that is still running."""
    codes = {value: code(value) for value in values}
    found = {
        value
        for value, short in codes.items()
        if is_missing(value)
        or (state(value) in ("right", "false") and short not in _INITIALS | _ALSO_CAUSES)
        or "".join(words(value)) in _UNFAILED
        or {"censored", "suspended"} & set(words(value))
    }
    if "f" in codes.values() and "e" not in codes.values():
        found |= {value for value, short in codes.items() if short in _INITIALS}
    return found or {value for value, short in codes.items() if short in _ALSO_CAUSES}


def causes_among(values: Iterable[str]) -> list[str]:
    """The values that say why a unit failed, and not merely that it did."""
    values = list(values)
    none, bare = without_cause(values), {"failed", "fail", "failure", "f"}
    named = [value for value in values if value not in none and code(value) not in bare]
    if all(state(value) in ("failed", "true", "left", "interval") for value in named):
        return []
    return named


def read_causes(
    table: Table, column: str, failed: tuple[str, ...] | None, whole: Table
) -> tuple[Integers, list[str]]:
    """Each row's kind, where the causes are the only status; and notes on them."""
    every = distinct(whole.cells(column))[0]
    running = without_cause(every) if failed is None else _unlisted(every, column, failed)
    values, index = distinct(table.cells(column))
    parts = [
        f"{listed(found)} as {phrase}"
        for phrase, found in (
            ("failures", [value for value in values if value not in running]),
            ("still running", [value for value in values if value in running]),
        )
        if found
    ]
    notes = [f"In {quoted(column)}, took {'; '.join(parts)}."]
    if failed is None and not running and (odd := [v for v in values if code(v) in _INITIALS]):
        notes.append(
            Caution(
                f"Took {listed(odd)} as a mode, so no unit is still running. If it marks the "
                "survivors, list the values that mean failure."
            )
        )
    return np.array([RIGHT if v in running else FAILED for v in values], np.int8)[index], notes


def _unlisted(values: list[str], column: str, failed: tuple[str, ...]) -> set[str]:
    def key(value: str) -> str:
        return code(value) or "(blank)"

    present, wanted = set(map(key, values)), set(map(key, failed))
    if absent := [value for value in failed if key(value) not in present]:
        raise InputError(
            f"{quoted(column)} never holds {listed(absent, 'or')}. "
            f"Choose the causes that count as failures from {listed(values, most=20)}."
        )
    return {value for value in values if key(value) not in wanted}
