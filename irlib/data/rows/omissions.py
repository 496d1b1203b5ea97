"""Cautions on survivors that a reading may have lost: in skipped rows, or in an unread status."""

from collections.abc import Sequence

from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import side, words
from irlib.data.columns.profiles import profiles
from irlib.data.errors import listed, rows_named
from irlib.model.lifetimes import Caution
from irlib.numerics.arrays import Mask
from irlib.text import quoted

_MANY = 0.2  # A share of missing times too large to put down to slips.
_MOST_NAMED = 3


def lost_survivors(table: Table, rows: Mask) -> list[str]:
    """A caution on these rows, of units still running, which were left out."""
    if not rows.any():
        return []
    return [
        Caution(
            f"Units still running were left out with {rows_named(table.grid.numbers[rows])}. "
            "This biases the result: lives look shorter. Give the time that each has run."
        )
    ]


def possible_survivors(table: Table, column: str, blank: Mask) -> list[str]:
    """A caution on missing times in a table with no status, where they may be its survivors."""
    to_failure = side(column) == "failed" or "ttf" in words(column)
    if not blank.any() or not (to_failure or blank.mean() >= _MANY):
        return []
    return [
        Caution(
            f"{quoted(column)} has no time in {rows_named(table.grid.numbers[blank])}. If those "
            "units were still running, leaving them out biases the result: lives look shorter. "
            "Give the time that each has run, with a plus sign after it."
        )
    ]


def unread_statuses(table: Table, used: Sequence[str]) -> list[str]:
    """Cautions on columns of a few unknown words, where every unit was taken to have failed."""
    if set(table.columns) <= set(used):
        return []
    found = [p for p in profiles(table).values() if p.name not in used and p.unknown_words]
    return [
        Caution(
            f"Every unit was taken to have failed, but {quoted(p.name)} holds "
            f"{listed(list(dict.fromkeys(p.cells)))}. If that tells failures from units still "
            "running, choose it as the status."
        )
        for p in found[:_MOST_NAMED]
    ]
