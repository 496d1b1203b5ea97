"""From a table and the user's choices to `Lifetimes`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from irlib.data import modes
from irlib.data.cells.grid import Integers, distinct
from irlib.data.cells.patterns import folded
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import code
from irlib.data.columns.guessing import settle_split
from irlib.data.columns.profiles import Profile, profiles
from irlib.data.entry import chosen_column, with_entry
from irlib.data.errors import listed
from irlib.data.groups import BY_COLUMNS, LABELS, with_groups
from irlib.data.layouts import LAYOUTS
from irlib.data.layouts.base import Rows
from irlib.data.layouts.choosing import accounts, choose
from irlib.data.layouts.claims import claims_only
from irlib.data.layouts.evidence import Evidence
from irlib.data.options import Choices
from irlib.data.rows.bad_rows import usable_rows
from irlib.data.rows.pitfalls import ignored_column_cautions, validate_units
from irlib.data.values.leftovers import Leftovers
from irlib.errors import InputError
from irlib.model.columns import NO_COLUMNS, Columns
from irlib.model.lifetimes import Caution, Lifetimes
from irlib.numerics.arrays import Mask
from irlib.text import number, plural, quoted


def interpret(table: Table, choices: Choices) -> Lifetimes:
    """The lifetimes in a table, with notes on everything that was decided."""
    return _interpret(table, choices, None)[0]


def interpret_groups(table: Table, choices: Choices, by: str | int) -> dict[str, Lifetimes]:
    """A sample for each value of a column. The table is read once, and alike for them all."""
    data, names, codes = _interpret(table, choices, by)
    if data.mode:
        pooled = (
            f"Groups are compared on all failures together, whatever their {quoted(data.mode)}."
        )
        data = replace(data, mode="", notes=(*data.notes, Caution(pooled)))
    order = np.argsort(codes, kind="stable")
    parts = np.split(order, np.cumsum(np.bincount(codes, minlength=len(names)))[:-1])
    if empty := [name for name, rows in zip(names, parts, strict=True) if not len(rows)]:
        lost = Caution(f"No row of {listed(empty)} can be used, so it is not among the groups.")
        data = replace(data, notes=(*data.notes, lost))
    return {
        name: replace(data.select(rows), unstarted=names[name])
        for name, rows in zip(names, parts, strict=True)
        if len(rows)
    }


def gather_evidence(
    table: Table, choices: Choices, by: str | int | None = None
) -> tuple[Evidence, list[str]]:
    """The rows to read, once the sheet and the split are settled, and the notes so far."""
    whole = settle_split(table, choices)
    if question := whole.doubt():
        raise question
    table, filters = _filtered(whole, choices)
    return Evidence(table, whole, choices, _profiles(whole, choices, by)), [*table.notes, *filters]


def _interpret(
    table: Table, choices: Choices, by: str | int | None
) -> tuple[Lifetimes, dict[str, int], np.ndarray]:
    """The sample, any groups with their units of no age yet, and the group of each of its rows."""
    evidence, notes = gather_evidence(table, choices, by)
    evidence, table = modes.with_status(evidence), evidence.table
    with modes.mentioned(evidence, None if by in (None, BY_COLUMNS) else table.find(by)):
        layout, account, doubts = choose(evidence)
        if mode := evidence.chosen("mode"):
            modes.validate_layout(layout)
        rows = with_entry(evidence, layout, account.read())
    rows = modes.naming_mode(rows, mode) if mode else rows
    codes: list[Integers] = []
    if by is not None:
        rows, codes = with_groups(table, rows, by)
    elif rows.used and len(rows.groups) > 1:
        pooled = "The groups were pooled. To read one alone, choose its column as the status."
        rows = replace(rows, notes=[*rows.notes, pooled])
    if rows.used:
        ignored = evidence.having(lambda profile: profile.name not in rows.used)
        notes += column_notes(evidence, rows.used)
        notes += ignored_column_cautions(rows.used, [evidence.profiles[name] for name in ignored])
    kept, new, skipped = usable_rows(
        table, rows.readings, choices.skip_bad_rows, note_zero_counts=not layout.passes_over_rows
    )
    notes += [*rows.notes, *doubts, *skipped, *claims_only(evidence, rows)]
    counts = [np.ones(len(table)) if r.counts is None else r.counts for r in rows.readings]
    a, b, c, d = (_kept([r.corners[i] for r in rows.readings], kept) for i in range(4))
    unstarted = _kept(counts, new)
    data = Lifetimes(
        *(a, b, c, d, _kept(counts, kept)),
        entry=_kept([r.entry for r in rows.readings if r.entry is not None], kept),
        removed=_kept([np.broadcast_to(r.removed, len(table)) for r in rows.readings], kept),
        unstarted=int(unstarted.sum()),
        columns=_left_over(table, rows, kept, choices, by),
        label=rows.label,
        notes=tuple(notes),
        layout=layout.title,
    )
    if len(kept) == 1 and not (rows.runs or rows.readings[0].ragged):
        data = _with_causes(data, evidence, table.select(kept[0]), rows, by)
    waiting = _kept(codes, new)
    groups = {
        name: int(unstarted[waiting == i].sum()) if codes else 0
        for i, name in enumerate(rows.groups)
    }
    return _as_records(data, by) if rows.records else data, groups, _kept(codes, kept)


def _with_causes(
    data: Lifetimes, evidence: Evidence, table: Table, rows: Rows, by: str | int | None
) -> Lifetimes:
    """The sample with what its rows, which are those of `table`, say of why units failed."""
    if mode := evidence.chosen("mode"):
        return modes.with_modes(data, replace(evidence, table=table), mode)
    if by not in (None, BY_COLUMNS):
        modes.validate_grouping(data, table, table.find(by))
    status = next((name for name, part in rows.used.items() if part == "the status"), None)
    return modes.keeping_causes(data, table, status) if status else data


def _kept(values: Sequence[np.ndarray], kept: list[Mask]) -> np.ndarray:
    """The values in the kept rows of each reading, end to end."""
    parts = [x if rows.all() else x[rows] for x, rows in zip(values, kept, strict=bool(values))]
    return parts[0] if len(parts) == 1 else np.concatenate(parts or [np.empty(0)])


def _left_over(
    table: Table, rows: Rows, kept: list[Mask], choices: Choices, by: str | int | None
) -> Columns:
    """The columns that gave no lifetimes, and that describe the units in their rows."""
    names = [name for name in table.columns if name not in rows.used or rows.used[name] in LABELS]
    if by not in (None, BY_COLUMNS):
        names.remove(table.find(by))
    if rows.runs:  # A value that changes while the same units are followed belongs to the time.
        cells = ((name, table.cells(name)) for name in names)
        names = [name for name, c in cells if c.equals(c.take(rows.runs.previous))]
    if not names or rows.readings[0].ragged:  # Lists side by side share lines only by chance.
        return NO_COLUMNS
    lines = np.any(kept, axis=0)
    table, index = table.select(lines), np.concatenate([np.flatnonzero(k[lines]) for k in kept])
    return Columns(Leftovers(table, names, choices.decimal), table.grid.numbers, index)


def _as_records(data: Lifetimes, by: str | int | None) -> Lifetimes:
    if by is not None:
        raise InputError("Groups of records cannot be compared. Read one series at a time.")
    if (rises := np.flatnonzero(np.diff(data.a) >= 0)).size:
        before, after = (number(data.a[rises[0] + i], 12) for i in (0, 1))
        raise InputError(
            f"Lower records must decrease, but {after} follows {before}. List them in the order "
            "in which they were set, or choose the layout `times`."
        )
    return replace(data, records=True)


def _profiles(table: Table, choices: Choices, by: str | int | None = None) -> dict[str, Profile]:
    """What the layouts see: no entry column, and groups, causes and kept columns as labels."""
    found = profiles(table)
    found.pop(chosen_column(table, choices) or "", None)
    kept = {name.strip().casefold() for name in choices.keep}
    labels = [name for name in found if name.casefold() in kept]
    labels += filter(None, [modes.mode_column(table, choices)])
    for name in labels if by in (None, BY_COLUMNS) else [*labels, table.find(by)]:
        found[name] = Profile(name, "group", ("group",), ("group",), False, False, "group")
    return found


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
        table = _filtered(whole, choices)[0]
        evidence = Evidence(table, whole, choices, _profiles(whole, choices))
        found = accounts(modes.with_status(evidence))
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
        names = set(map(folded, values))
        if alike := [v for v, k in zip(present, keep, strict=True) if not k and folded(v) in names]:
            spelt = f"Left out rows where {quoted(name)} is {listed(alike, 'or')}."
            notes.append(Caution(f"{spelt} If the same is meant, spell them alike."))
        if "" in present and not keep[present.index("")]:
            notes.append(
                Caution(f"Left out rows where {quoted(name)} is blank, as it is in merged cells.")
            )
    return table, notes


def column_notes(evidence: Evidence, used: dict[str, str]) -> list[str]:
    """Which columns were used, and which ignored. It refuses one that shows mixed units."""
    ignored = evidence.having(lambda profile: profile.name not in used)
    validate_units(evidence.table, ignored)
    by_part: dict[str, list[str]] = {}
    for name, part in used.items():
        by_part.setdefault(part, []).append(name)
    parts = ", ".join(f"{listed(names)} as {part}" for part, names in by_part.items())
    return [f"Used {parts}.", *([f"Ignored {listed(ignored, most=20)}."] if ignored else [])]
