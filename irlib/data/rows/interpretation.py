"""From a table and the user's choices to `Lifetimes`."""

from dataclasses import replace
from typing import Any

import numpy as np

from irlib.data.cells.grid import distinct
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import code
from irlib.data.columns.guessing import assign_roles, settle_split
from irlib.data.errors import listed, validate_size
from irlib.data.options import ALL, Choices
from irlib.data.rows import layouts
from irlib.data.rows.bad_rows import Reading, Violation, bad_counts, usable_rows
from irlib.data.rows.pitfalls import ignored_column_cautions, unlabelled_total, validate_units
from irlib.data.values.numerals import read_numbers
from irlib.data.values.status import FAILED, RIGHT, UNKNOWN, read_status
from irlib.errors import InputError
from irlib.model.lifetimes import Lifetimes
from irlib.text import plural, quoted

_PARTS = {"lower": "the lower bound", "upper": "the upper bound"}
_PARTS |= {"a": "the first corner", "b": "the second", "c": "the third", "d": "the last"}


def interpret(table: Table, choices: Choices) -> Lifetimes:
    """The lifetimes in a table, with notes on everything that was decided."""
    whole = settle_split(table, choices)
    if question := whole.doubt():
        raise question
    roles = assign_roles(whole, choices)
    if roles.questions:
        raise roles.questions[0]
    table, kept = _filtered(whole, choices)
    ignored = list(roles.free)
    if roles.columns.get("time") == ALL:
        readings, notes = _pooled(table, ignored, choices)
    else:
        validate_units(table, ignored)
        readings, notes = _readings(table, whole, roles.columns, choices)
        notes = [*_columns_used(table, roles.columns, ignored), *notes]
    arrays, skipped = usable_rows(table, readings, choices.skip_bad_rows)
    notes = [*table.notes, *kept, *notes, *skipped]
    name = roles.columns.get("time", "")
    label = name if name in table.places and table.header(name) else "time"
    return Lifetimes(*arrays, label=label, notes=tuple(notes))


def _filtered(table: Table, choices: Choices) -> tuple[Table, list[str]]:
    """The rows that have, in each column named, one of the values given for it."""
    wanted: dict[str, list[str]] = {}
    for column, value in choices.where:
        wanted.setdefault(table.find(column), []).append(value)
    notes = []
    for name, values in wanted.items():
        present, index = distinct(table.cells(name))
        keep = np.zeros(len(present), dtype=bool)
        for value in values:
            same = str if value in present else code
            found = np.array([same(cell) for cell in present]) == same(value)
            if not found.any():
                raise InputError(
                    f"No row has {quoted(value)} in {quoted(name)}. "
                    f"Choose {listed(present, 'or', most=20)}."
                )
            keep |= found
        before, table = len(table), table.select(keep[index])
        notes.append(
            f"Kept {len(table):,} of {plural(before, 'row')}, "
            f"where {quoted(name)} is {listed(values, 'or')}."
        )
        if "" in present and not keep[present.index("")]:
            notes.append(f"Left out rows where {quoted(name)} is blank, as it is in merged cells.")
    return table, notes


def _pooled(table: Table, names: list[str], choices: Choices) -> tuple[list[Reading], list[str]]:
    validate_size(rows=len(table) * len(names))
    lists, notes = read_numbers(table, names, choices.decimal)
    readings = [layouts.from_list(n, times, None) for n, times in zip(names, lists, strict=True)]
    return readings, [f"Took every cell of {listed(names)} as a lifetime.", *notes]


def _readings(
    table: Table, whole: Table, roles: dict[str, str], choices: Choices
) -> tuple[list[Reading], list[str]]:
    numeric = {role: name for role, name in roles.items() if role not in ("status", "start", "end")}
    parsed, notes = read_numbers(table, list(numeric.values()), choices.decimal)
    numbers = dict(zip(numeric, parsed, strict=True))
    kinds = None
    if "status" in roles:
        kinds, note = read_status(table, roles["status"], choices.failed, whole)
        notes.append(note)

    def counted(reading: Reading, role: str, counts: Any) -> Reading:
        counts = np.where(numbers[role].above | numbers[role].below, np.nan, counts)
        violations = [*reading.violations, bad_counts(counts, roles[role])]
        return replace(reading, counts=counts, violations=violations)

    if "failures" in roles:
        readings = []
        for role, kind in (("failures", FAILED), ("survivors", RIGHT)):
            if "time" in roles:
                reading = layouts.from_list(roles["time"], numbers["time"], kind)
                tally = np.where(numbers[role].blank, 0, numbers[role].values)
                readings.append(counted(replace(reading, ragged=False), role, tally))
            else:
                readings.append(layouts.from_list(roles[role], numbers[role], kind))
        return readings, notes
    if "time" in roles:
        reading = layouts.from_times(roles["time"], numbers["time"], kinds)
        if numbers["time"].above.any() or numbers["time"].below.any():
            notes.append("Took `240+` or `>240` as still running, and `<15` as already failed.")
        elif kinds is None:
            notes.append("There is no status column, so every time is a failure.")
        violations, cautions = unlabelled_total(table, roles["time"], numbers["time"].values)
        reading = replace(reading, violations=[*violations, *reading.violations])
        notes += cautions
    elif "lower" in roles:
        names = [roles["lower"], roles["upper"]]
        reading = layouts.from_bounds(names, numbers["lower"], numbers["upper"], kinds)
    elif "start" in roles:
        reading, more = layouts.from_service(table, [roles["start"], roles["end"]], kinds, choices)
        notes += more
    else:
        corners = [corner for corner in "abcd" if corner in roles]
        names = [roles[corner] for corner in corners]
        reading = layouts.from_corners(names, [numbers[corner] for corner in corners], kinds)
    if kinds is not None:
        unknown = Violation(kinds == UNKNOWN, [roles["status"]], "that is not a known status")
        reading = replace(reading, violations=[unknown, *reading.violations])
    if "count" in roles:
        reading = counted(reading, "count", numbers["count"].values)
    return [reading], notes


def _columns_used(table: Table, roles: dict[str, str], ignored: list[str]) -> list[str]:
    tally = "count of " if "time" in roles else "times of "
    parts = _PARTS | {side: f"the {tally}{side}" for side in ("failures", "survivors")}
    used = [f"{quoted(name)} as {parts.get(role, f'the {role}')}" for role, name in roles.items()]
    notes = [f"Used {', '.join(used)}."]
    if "a" in roles:
        notes.append(f"Each row is a fuzzy {'trapezoid' if 'c' in roles else 'triangle'}.")
    if ignored:
        notes.append(f"Ignored {listed(ignored, most=20)}.")
    return [*notes, *ignored_column_cautions(table, roles, ignored)]
