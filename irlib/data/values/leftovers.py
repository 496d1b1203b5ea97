"""The columns that a reading left over, each parsed when it is first asked for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import pyarrow as pa
import pyarrow.compute as pc

from irlib.caching import cached_property
from irlib.data.cells.grid import matches
from irlib.data.cells.patterns import MISSING
from irlib.data.cells.table import Table
from irlib.data.columns.profiles import Profile, profiles
from irlib.data.values.numerals import plain_numbers, shown_mark
from irlib.model.columns import Column, Kind

_MANY_LABELS = 10
"""From this many rows, text that never repeats is taken to name them."""


@dataclass(frozen=True, eq=False)
class Leftovers(Mapping[str, Column]):
    """The columns of a table that have these `names`, under the user's decimal mark if any."""

    table: Table
    names: Sequence[str]
    decimal: str | None
    parsed: dict[str, Column] = field(default_factory=dict)

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)

    def __contains__(self, name: object) -> bool:
        return name in self.names

    def __getitem__(self, name: str) -> Column:
        if name not in self.names:
            raise KeyError(name)
        if name not in self.parsed:
            self.parsed[name] = self._parse(self._profiles[name])
        return self.parsed[name]

    @cached_property
    def _profiles(self) -> dict[str, Profile]:
        return profiles(self.table)

    @cached_property
    def _decimal(self) -> str | None:
        """The mark that the lifetimes show, or else the other numbers."""
        numeric = [profile for profile in self._profiles.values() if profile.numeric]
        samples = ([p for p in numeric if p.name not in self.names], numeric)
        cells = (pa.array([c for p in sample for c in p.cells], pa.string()) for sample in samples)
        marks = (shown_mark(each, self.table)[0] for each in cells)
        return self.decimal or next(filter(None, marks), None)

    def _parse(self, profile: Profile) -> Column:
        encoded = self.table.cells(profile.name).dictionary_encode()
        levels, index = encoded.dictionary, encoded.indices.to_numpy()
        missing, none = matches(levels, MISSING), matches(levels, "none")
        numbers = None
        if not (profile.dates or (none.any() and missing.all())):
            numbers = plain_numbers(levels, self.table, profile.name, self._decimal)
        if numbers is None:
            missing &= ~none  # Among words it is a level, as of a treatment.
        typed = pc.if_else(missing, "", levels).to_numpy(zero_copy_only=False)[index]
        kind = _kind(profile, numbers is not None, (~missing).sum(), (~missing[index]).sum())
        return Column(typed, kind) if numbers is None else Column(numbers[index], kind, typed)


def _kind(profile: Profile, numeric: bool, levels: int, filled: int) -> Kind:
    if profile.dates:
        return "date"
    named = profile.meaning == "id" and (profile.whole or not numeric)
    labels = profile.counting if numeric else filled >= _MANY_LABELS
    if (named and 2 * levels > filled) or (labels and levels == filled and not profile.meaning):
        return "id"
    return "number" if numeric else "text"
