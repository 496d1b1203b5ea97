"""Which group each row belongs to, and which columns look like groups."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from irlib.data.cells.grid import Integers, distinct
from irlib.data.cells.patterns import folded
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import names_group
from irlib.data.columns.profiles import Profile, profiles
from irlib.data.errors import causes_as_groups, listed, two_roles
from irlib.data.layouts.base import Rows
from irlib.data.values import removals
from irlib.data.values.causes import causes_among
from irlib.errors import InputError
from irlib.model.lifetimes import MOST_GROUPS, Caution
from irlib.text import quoted

BY_COLUMNS = "(columns)"
"""In place of the column of groups: each group has a column of its own."""
LABELS = ("the group", "the lot", removals.FLAG)
"""The parts in a reading that only sort its rows, so that the column is still free for others."""
_USUAL_MOST = 30


def with_groups(table: Table, rows: Rows, by: str | int) -> tuple[Rows, list[Integers]]:
    """The rows with the names of their groups, and for each reading the group of each row."""
    if by == BY_COLUMNS:
        if not rows.groups:
            raise InputError(
                "The groups have no columns of their own. Name the column that lists them."
            )
        names, used = list(rows.groups), rows.used
        codes: list[Integers] = [np.full(len(table), i) for i in range(len(names))]
    else:
        column = table.find(by)
        if column in rows.used and rows.used[column] not in LABELS:
            raise two_roles(column)
        if "the status" not in rows.used.values() and _is_status(profiles(table)[column]):
            if len(causes_among(table.values(column))) > 1:
                raise causes_as_groups(column)
            raise InputError(
                f"{quoted(column)} says which units failed, so grouping by it would count the "
                "survivors as failures. Choose a column such as the supplier or batch."
            )
        values, index = distinct(table.cells(column))
        names, used = [value or "(blank)" for value in values], rows.used | {column: "the group"}
        codes = [index] * len(rows.readings)
    if len(names) > MOST_GROUPS:
        raise InputError(
            f"{quoted(by)} has {len(names):,} different values, as an id would, and at most "
            f"{MOST_GROUPS} groups can be compared. Choose a column such as the supplier or batch."
        )
    notes = [*rows.notes, *_spelling_cautions(names)]
    return replace(rows, used=used, groups=names, notes=notes), codes


def _spelling_cautions(names: list[str]) -> list[str]:
    spellings: dict[str, list[str]] = {}
    for name in names:
        spellings.setdefault(folded(name), []).append(name)
    if not (alike := [listed(found) for found in spellings.values() if len(found) > 1]):
        return []
    return [
        Caution(
            f"Names that differ only in letter case or spacing were taken as separate groups: "
            f"{'; '.join(alike[:5])}. If they are one group, spell them alike."
        )
    ]


def _is_status(column: Profile) -> bool:
    """Under another header, only whole words count: F and S could be two sites."""
    if column.meaning == "status":
        return column.flags or column.state_share > 0
    return column.state_share == 1 and any(len(value) > 2 for value in column.codes)


def likely_groups(table: Table, used: Iterable[str]) -> dict[str, int]:
    """The unused columns that look like groups, likeliest first, with their numbers of values."""
    found, taken = [], set(used)
    for name, profile in list(profiles(table).items())[:50]:
        named = names_group(profile.header)
        if name in taken or profile.dates or profile.state_share or (profile.numeric and not named):
            continue
        count = len(table.values(name, limit=MOST_GROUPS if named else _USUAL_MOST))
        if 1 < count <= len(table) / 2:
            found.append((not named, name, count))
    return {name: count for _, name, count in sorted(found, key=lambda each: each[0])}
