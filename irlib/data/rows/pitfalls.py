"""Signs that a table would be misread: mixed units, an unlabelled total, an ignored column."""

import numpy as np

from irlib.data.cells.patterns import is_missing, unit_of
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import meaning, side, words
from irlib.data.columns.profiles import Profile
from irlib.data.errors import listed
from irlib.data.rows.bad_rows import Violation
from irlib.errors import InputError
from irlib.model.lifetimes import Caution
from irlib.numerics.arrays import Array
from irlib.text import quoted

_SAMPLE = 20  # Enough rows to tell whether a column holds only units.


def validate_units(table: Table, ignored: list[str]) -> None:
    """Refuse times whose unit, given in a column of its own, changes from row to row."""
    for name in ignored:
        top = [cell for cell in table.select(slice(_SAMPLE)).cells(name).to_pylist() if cell]
        if not top or not all(map(unit_of, top)):
            continue
        values = [value for value in table.values(name) if not is_missing(value)]
        if len({unit_of(value) for value in values} - {None}) > 1:
            raise InputError(
                f"{quoted(name)} mixes the units {listed(values)}. Convert the times to one "
                "unit, or keep only the rows with one of them."
            )


def unlabelled_total(table: Table, name: str, times: Array) -> tuple[list[Violation], list[str]]:
    """A last time that is the sum of the others: a bad row if set apart, else a caution."""
    with np.errstate(all="ignore"):
        total = np.nansum(times[:-1]) if np.isnan(times).any() else times[:-1].sum()
        if len(times) < 4 or not np.isclose(times[-1], total, rtol=1e-9, atol=0):
            return [], []
    end = table.grid.select(slice(-3, None))
    steps, labelled = np.diff(end.numbers), end.filled(0, table.places[table.columns[0]] + 1)
    if (steps[0] == 1 and steps[1] > 1) or labelled.tolist() == [True, True, False]:
        last = np.arange(len(times)) == len(times) - 1
        reason = "it is the sum of the times above it, so seems a total"
        return [Violation(last, [name], reason)], []
    return [], [
        Caution(
            f"Row {end.numbers[-1]} was read as a lifetime, but equals the sum of the times "
            "above it. If it is a total, delete it."
        )
    ]


def ignored_column_cautions(used: dict[str, str], ignored: list[Profile]) -> list[str]:
    """Cautions on ignored columns that would have changed the result."""
    cautions = []
    parts = set(used.values())
    time = next((name for name, part in used.items() if part == "the time"), "")
    late = ("entry", "start") if meaning(time) == "end" else ("entry",)
    if entries := [p.name for p in ignored if meaning(p.header) in late]:
        cautions.append(
            f"{listed(entries)} was not used. If it is the age at late entry (truncation), choose "
            "it as the entry: without it the result is biased, and lives look longer."
        )
    if parts <= {"the time", "the count", "the count of failures", "the start", "the end"}:
        at_risk = [
            p.name for p in ignored if "risk" in words(p.name) and {"at", "n"} & set(words(p.name))
        ]
        if at_risk:
            cautions.append(
                f"Units still running are not worked out from {listed(at_risk)}. If there are any, "
                "add a column that counts them, or lives will look shorter than they are."
            )
        if survivors := [p.name for p in ignored if p.cells and side(p.header) == "right"]:
            cautions.append(
                f"{listed(survivors)} may tell of units still running, but was not used. "
                "If it does, lives look shorter than they are."
            )
    return [Caution(caution) for caution in cautions]
