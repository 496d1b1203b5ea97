"""From a table and the user's choices to `Lifetimes`."""

import numpy as np

from irlib.data.cells.grid import distinct
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import code
from irlib.data.columns.guessing import settle_split
from irlib.data.columns.profiles import profiles
from irlib.data.errors import listed
from irlib.data.layouts import LAYOUTS
from irlib.data.layouts.choosing import accounts, choose
from irlib.data.layouts.evidence import Evidence
from irlib.data.options import Choices
from irlib.data.rows.bad_rows import usable_rows
from irlib.data.rows.pitfalls import ignored_column_cautions, validate_units
from irlib.errors import InputError
from irlib.model.lifetimes import Caution, Lifetimes
from irlib.text import plural, quoted


def interpret(table: Table, choices: Choices) -> Lifetimes:
    """The lifetimes in a table, with notes on everything that was decided."""
    whole = settle_split(table, choices)
    if question := whole.doubt():
        raise question
    table, kept = _filtered(whole, choices)
    evidence = Evidence(table, whole, choices, profiles(whole))
    layout, account, doubts = choose(evidence)
    rows = account.read()
    notes = [*table.notes, *kept]
    if rows.used:
        ignored = evidence.having(lambda profile: profile.name not in rows.used)
        validate_units(table, ignored)
        notes += _columns_used(rows.used, ignored)
        notes += ignored_column_cautions(rows.used, [evidence.profiles[name] for name in ignored])
    arrays, skipped = usable_rows(table, rows.readings, choices.skip_bad_rows)
    if layout.passes_over_rows:
        skipped = [note for note in skipped if not note.endswith("where the count is 0.")]
    notes += [*rows.notes, *doubts, *skipped]
    return Lifetimes(*arrays, label=rows.label, notes=tuple(notes), layout=layout.title)


def possible_layouts(table: Table, choices: Choices) -> list[str]:
    """The names of the layouts that could read a table, best first.

    Parameters
    ----------
    table : Table
        A table from `load_table`.
    choices : Choices
        What the user has said so far.

    Returns
    -------
    list of str
        Keys of `LAYOUTS`; none if the choices do not suit the table.

    Examples
    --------
    >>> from irlib.data import Choices, load_table, possible_layouts
    >>> table = load_table(b"day,dead,alive\\n10,1,29\\n20,4,25\\n30,7,18")
    >>> possible_layouts(table, Choices())[0]
    'life-table'
    """
    try:
        whole = settle_split(table, choices)
        found = accounts(Evidence(_filtered(whole, choices)[0], whole, choices, profiles(whole)))
    except InputError:
        return []
    return [name for name in found if LAYOUTS[name].readable]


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
            notes.append(
                Caution(f"Left out rows where {quoted(name)} is blank, as it is in merged cells.")
            )
    return table, notes


def _columns_used(used: dict[str, str], ignored: list[str]) -> list[str]:
    by_part: dict[str, list[str]] = {}
    for name, part in used.items():
        by_part.setdefault(part, []).append(name)
    parts = ", ".join(f"{listed(names)} as {part}" for part, names in by_part.items())
    return [f"Used {parts}.", *([f"Ignored {listed(ignored, most=20)}."] if ignored else [])]
