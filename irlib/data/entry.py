"""Late entry: the age at which each row's units were first watched."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pyarrow as pa

from irlib.data.cells.patterns import are_dates
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import meaning
from irlib.data.columns.profiles import Profile
from irlib.data.errors import two_roles
from irlib.data.layouts.base import Layout, Rows
from irlib.data.layouts.evidence import Evidence
from irlib.data.layouts.headers import AGE, ENTERING
from irlib.data.options import ALL, NONE, ROLES, Choices
from irlib.data.rows.bad_rows import Violation
from irlib.data.values.dates import read_dates
from irlib.data.values.numerals import read_numbers
from irlib.errors import InputError
from irlib.model.row_rules import entry_rules
from irlib.numerics.arrays import Array, Mask
from irlib.text import quoted, unit

_SLIPS = 0.2
"""A column that is named like an entry is taken for one unless over this share of rows deny it."""


def chosen_column(table: Table, choices: Choices) -> str | None:
    """The entry column that the user named, unless they gave a date or declined."""
    entry = choices.entry
    if (
        entry is None
        or entry == NONE
        or (str(entry) not in table.places and are_dates([str(entry)]))
    ):
        return None
    name = table.find(entry)
    if len(table.columns) == 1:
        raise InputError(f"{quoted(name)} is the only column. The entry needs one of its own.")
    others = (getattr(choices, role) for role in ROLES)
    if any(other not in (None, NONE, ALL) and table.find(other) == name for other in others):
        raise two_roles(name)
    return name


def with_entry(evidence: Evidence, layout: Layout, rows: Rows) -> Rows:
    """The rows with their ages at entry, if the table or the user gives any."""
    choice, by_unit = evidence.choices.entry, "status" in layout.takes and not layout.tallied
    if choice == NONE:
        return rows
    if choice is not None and not by_unit:
        raise InputError(
            f"Late entry cannot be added to {layout.title}. Give a row for each unit, with its "
            "entry, its time and its status."
        )
    if choice is not None or rows.entry:
        return _entered(
            evidence, rows, chosen_column(evidence.table, evidence.choices) or rows.entry
        )
    for name in _named_like_an_entry(evidence, rows) if by_unit else ():
        with suppress(InputError):
            late = _entered(evidence, rows, name)
            added = late.readings[0].violations[len(rows.readings[0].violations) :]
            broken = np.any([v.rows for v in added], axis=0)
            if broken.sum() <= _SLIPS * len(broken):
                return late
    return rows


def _named_like_an_entry(evidence: Evidence, rows: Rows) -> list[str]:
    time = next((name for name, part in rows.used.items() if part == "the time"), "")
    metered = any(evidence.profiles[name].numeric for name in _span(rows))

    def suits(profile: Profile) -> bool:
        name, role = profile.name, meaning(profile.header)
        named = (
            role == "entry"
            or (role == "start" and meaning(time) == "end")
            or (AGE(name) and ENTERING(name))
        )
        # Beside a follow-up time, an age at enrolment is a covariate, and often in another unit.
        alike = AGE(time) or not AGE(name)
        # Beside meter readings, a number could be an age or another reading.
        ages = profile.numeric and not (profile.flags or profile.counting or metered)
        usable = profile.dates or ages
        return bool(named and alike and usable and name not in rows.used)

    return evidence.having(suits)


def _span(rows: Rows) -> list[str]:
    """The columns of the start and the end of service, if the lives were read from such."""
    return [n for part in ("the start", "the end") for n, p in rows.used.items() if p == part]


def _entered(evidence: Evidence, rows: Rows, name: str | None) -> Rows:
    """With no column `name`, the choice is the date on which watching began."""
    table, given = evidence.table, name or str(evidence.choices.entry)
    if name and name in rows.used:
        raise two_roles(name)
    cells = table.cells(name) if name else pa.array([given] * len(table))
    dated = not name or are_dates([cell for cell in cells[:200].to_pylist() if cell])
    ages, blank = _ages_on(evidence, rows, cells) if dated else _ages_in(evidence, rows, given)
    if not name and np.isnan(ages).all():
        raise InputError(f"The entry {quoted(given)} is not a date. Write it as 2024-01-31.")
    ages, readings = np.where(blank, 0.0, ages), []
    for reading in rows.readings:
        shown = [name, *reading.columns] if name else reading.columns
        valid = reading.corners[3] > 0
        for violation in reading.violations:
            valid &= ~violation.rows
        broken = [
            Violation(bad & valid, shown, why) for bad, why in entry_rules(ages, *reading.corners)
        ]
        readings.append(replace(reading, entry=ages, violations=[*reading.violations, *broken]))
    since = f"its {'date' if dated else 'age'} in {quoted(name)}" if name else quoted(given)
    note = f"Each unit counts as watched only from {since}, which allows for late entry."
    notes = [*rows.notes, note] + (["A blank entry was taken as 0."] if blank.any() else [])
    used = rows.used | ({name: "the entry"} if name else {})
    return replace(rows, readings=readings, used=used, notes=notes)


def _ages_on(evidence: Evidence, rows: Rows, dates: pa.Array) -> tuple[Array, Mask]:
    """Each unit's age on its date, which is 0 if it started later; and the blank dates."""
    span = _span(rows)
    if not (span and evidence.profiles[span[0]].dates):
        raise InputError(
            "An entry that is a date needs the dates on which the units went into service. "
            "Choose the start and the end, or give each unit's age at entry."
        )
    columns = [dates, *map(evidence.table.cells, span)]
    (watched, blank), (start, _), *_ = read_dates(columns, evidence.choices.date_order)[0]
    return np.maximum(watched - start, 0), blank


def _ages_in(evidence: Evidence, rows: Rows, name: str) -> tuple[Array, Mask]:
    """A column of ages, and its blanks. It shares the times' decimal mark and unit."""
    table, decimal = evidence.table, evidence.choices.decimal
    times = [n for n in rows.readings[0].columns if evidence.profiles[n].numeric]
    (ages, *beside), _ = read_numbers(table, [name, *times], decimal)
    alone, _ = read_numbers(table, times, decimal)
    units = {ages.unit or unit(name), unit(rows.label)} - {""}
    if len(units) > 1 or not all(
        np.array_equal(x.values, y.values, equal_nan=True)
        for x, y in zip(alone, beside, strict=True)
    ):
        raise InputError(
            f"The ages in {quoted(name)} are not written as the lifetimes are. "
            "Give both in the same unit, and with the same decimal mark."
        )
    return np.where(ages.above | ages.below, np.nan, ages.values), ages.blank
