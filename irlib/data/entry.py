"""Late entry: the age at which each row's units were first watched."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pyarrow as pa

from irlib.data.cells.patterns import are_dates
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import meaning
from irlib.data.columns.profiles import Profile
from irlib.data.layouts.base import Layout, Rows
from irlib.data.layouts.evidence import Evidence
from irlib.data.layouts.headers import AGE, ENTERING
from irlib.data.options import NONE, Choices
from irlib.data.rows.bad_rows import Violation
from irlib.data.values.dates import read_dates
from irlib.data.values.numerals import read_numbers
from irlib.errors import InputError
from irlib.model.lifetimes import entry_rules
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
    return table.find(entry)


def with_entry(evidence: Evidence, layout: Layout, rows: Rows) -> Rows:
    """The rows with their ages at entry as an extra, if the table or the user gives any."""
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
            broken = np.any([v.rows for v in late.readings[0].violations[-2:]], axis=0)
            if broken.sum() <= _SLIPS * len(broken):
                return late
    return rows


def _named_like_an_entry(evidence: Evidence, rows: Rows) -> list[str]:
    time = next((name for name, part in rows.used.items() if part == "the time"), "")

    def suits(profile: Profile) -> bool:
        name, role = profile.name, meaning(profile.header)
        named = (
            role == "entry"
            or (role == "start" and meaning(time) == "end")
            or (AGE(name) and ENTERING(name))
        )
        # Beside a follow-up time, an age at enrolment is a covariate, and often in another unit.
        alike = (AGE(time) or not AGE(name)) and len({unit(name), unit(time)} - {""}) < 2
        usable = profile.dates or (profile.numeric and not (profile.flags or profile.counting))
        return bool(named and alike and usable and name not in rows.used)

    return evidence.having(suits)


def _entered(evidence: Evidence, rows: Rows, name: str | None) -> Rows:
    """With no column `name`, the choice is the date on which watching began."""
    table, choices = evidence.table, evidence.choices
    if name in rows.used:
        raise InputError(f"{quoted(name)} was chosen for two roles. Give it only one.")
    cells = table.cells(name) if name else pa.array([str(choices.entry)] * len(table))
    if are_dates([cell for cell in cells[:200].to_pylist() if cell]):
        span = [n for part in ("the start", "the end") for n, p in rows.used.items() if p == part]
        if not (span and evidence.profiles[span[0]].dates):
            raise InputError(
                "An entry that is a date needs the dates on which the units went into service. "
                "Choose the start and the end, or give each unit's age at entry."
            )
        (watched, blank), (start, _), *_ = read_dates(
            [cells, *map(table.cells, span)], choices.date_order
        )[0]
        ages = np.maximum(watched - start, 0)
    else:
        (numbers,), _ = read_numbers(table, [name or ""], choices.decimal)
        ages, blank = np.where(numbers.above | numbers.below, np.nan, numbers.values), numbers.blank
    ages, readings = np.where(blank, 0.0, ages), []
    for reading in rows.readings:
        shown = [*filter(None, [name]), *reading.columns]
        valid = ~np.any([v.rows for v in reading.violations] or [False], axis=0) & (
            reading.corners[3] > 0
        )
        broken = [
            Violation(bad & valid, shown, why) for bad, why in entry_rules(ages, *reading.corners)
        ]
        readings.append(replace(reading, extras=(ages,), violations=[*reading.violations, *broken]))
    since = f"its entry in {quoted(name)}" if name else quoted(choices.entry)
    note = f"Each unit counts as watched only from {since}, which allows for late entry."
    notes = [*rows.notes, note] + (["A blank entry was taken as 0."] if blank.any() else [])
    used = rows.used | ({name: "the entry"} if name else {})
    return replace(
        rows, readings=readings, used=used, notes=notes, entry=name or str(choices.entry)
    )
