"""A table as the layouts see it, with whatever is costly worked out once."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from irlib.caching import cached_property
from irlib.data.cells.grid import Integers
from irlib.data.cells.table import Table
from irlib.data.columns.guessing import assign_roles
from irlib.data.columns.profiles import Profile
from irlib.data.columns.roles import Roles
from irlib.data.errors import AmbiguousDataError
from irlib.data.options import ALL, NONE, Choices
from irlib.data.values.numerals import Numbers, read_numbers
from irlib.errors import InputError
from irlib.numerics.arrays import Array, Mask

FEW = 4
"""How many columns are tried in one role, so that the work stays linear in the columns."""
_HEAD = 200


@dataclass(frozen=True)
class Runs:
    """The rows of each unit or lot, linked in the order of their times."""

    previous: Integers
    """The index of the row before, which is a first row's own."""
    first: Mask
    last: Mask

    @classmethod
    def of(cls, times: Array, groups: Integers) -> Self:
        order = np.lexsort((times, groups))
        follows = groups[order[1:]] == groups[order[:-1]]
        previous, last = np.arange(len(times)), np.ones(len(times), dtype=bool)
        previous[order[1:][follows]] = order[:-1][follows]
        last[order[:-1][follows]] = False
        return cls(previous, previous == np.arange(len(times)), last)

    def before(self, values: Array) -> Array:
        """Each row's value in the row before, or 0 in a first row."""
        return np.where(self.first, 0.0, values[self.previous])

    def rises(self, values: Array) -> Array:
        """The change into each row but the first ones."""
        return (values - values[self.previous])[~self.first]


@dataclass(frozen=True)
class Evidence:
    """The rows to read, the `whole` table that they were kept from, and the user's choices."""

    table: Table
    whole: Table
    choices: Choices
    profiles: dict[str, Profile]
    parsed: dict[tuple[str, ...], tuple[list[Numbers], list[str]]] = field(default_factory=dict)

    @cached_property
    def memo(self) -> dict[str, Any]:
        """What one layout has worked out for its kin."""
        return {}

    def roles(self, shape: str | None = None) -> Roles:
        return assign_roles(self.whole, self.choices, self.profiles, shape)

    @cached_property
    def usual(self) -> Roles:
        """The roles that the headers suggest; none if they suggest no reading."""
        try:
            return self.roles()
        except InputError:
            return Roles(dict(self.profiles))

    def sure(self, role: str) -> str | None:
        """The column that has this role in the usual reading, if there is no question about it."""
        name = self.usual.columns.get(role)
        asked = any(question.option == role for question in self.usual.questions)
        return None if asked or name == ALL else name

    def chosen(self, role: str) -> str | None:
        """The column that the user gave this role."""
        choice = getattr(self.choices, role)
        return None if choice in (None, NONE, ALL) else self.table.find(choice)

    @property
    def entry(self) -> str | None:
        """The column of entries that the user chose, which alone has no profile."""
        return next((name for name in self.table.columns if name not in self.profiles), None)

    @cached_property
    def _unfiltered(self) -> list[Profile]:
        filters = {self.table.find(column) for column, _ in self.choices.where}
        return [profile for name, profile in self.profiles.items() if name not in filters]

    def having(self, test: Callable[[Profile], object]) -> list[str]:
        return [profile.name for profile in self._unfiltered if test(profile)]

    @cached_property
    def periods(self) -> tuple[str, str] | None:
        """The columns in which each row's period begins and ends, if it has both."""
        full = [self.profiles[name] for name in self.having(lambda p: p.numeric and not p.gaps)]
        lower = [p.name for p in full if p.meaning in ("lower", "start")]
        upper = [p.name for p in full if p.meaning in ("upper", "end") and not p.flags]
        timed = self.choices.time or self.having(lambda p: p.meaning == "time")
        return (lower[0], upper[0]) if len(lower) == len(upper) == 1 and not timed else None

    @cached_property
    def times(self) -> list[str]:
        """The columns that could be the time of each row."""
        if name := self.chosen("time") or (self.periods and self.periods[1]):
            return [name]
        numeric = self.having(lambda p: p.numeric and p.meaning != "id")
        for hint in ("time", "time?"):
            if named := [name for name in numeric if self.profiles[name].meaning == hint]:
                return named[:FEW]
        return [name for name in numeric if not self.profiles[name].flags][:FEW]

    @cached_property
    def head(self) -> Self:
        """The first rows, on which to try a costly test before the rest."""
        if len(self.table) <= _HEAD:
            return self
        return replace(self, table=self.table.select(slice(_HEAD)), parsed={})

    def read(self, *names: str) -> tuple[list[Numbers], list[str]]:
        """These columns as numbers, with the notes on them. It may ask for the decimal mark."""
        if names not in self.parsed:
            self.parsed[names] = read_numbers(self.table, names, self.choices.decimal)
        numbers, notes = self.parsed[names]
        return numbers, list(notes)

    def numbers(self, name: str) -> Numbers:
        """A column to weigh as evidence: where the mark is in doubt, `1,200` is taken as whole."""
        try:
            return self.read(name)[0][0]
        except AmbiguousDataError:
            comma = any("." in cell for cell in self.profiles[name].cells)
            return read_numbers(self.table, [name], "comma" if comma else "point")[0][0]

    def tally(self, name: str) -> Array:
        """A column of counts, in which a blank is 0."""
        numbers = self.numbers(name)
        counts = np.where(numbers.above | numbers.below, np.nan, numbers.values)
        return np.where(numbers.blank, 0.0, counts)

    def groups(self, name: str | None) -> Integers:
        """A number for each different value of a column, or 0 throughout if there is none."""
        if name is None:
            return np.zeros(len(self.table), dtype=np.int64)
        return np.asarray(self.table.cells(name).dictionary_encode().indices)

    def timelines(self, time: str) -> Iterator[tuple[Runs, str | None]]:
        """The ways to order the rows so that no time comes twice: as one run, or one a group."""
        times = self.numbers(time).values
        groups = self.having(lambda p: p.cells and (not p.numeric or p.meaning in ("group", "id")))
        numbered = self.having(
            lambda p: (
                p.meaning is None and p.numeric and p.whole and 2 * len(p.codes) <= len(p.cells)
            )
        )
        for group in (None, *groups[:FEW], *numbered[:FEW]):
            runs = Runs.of(times, self.groups(group))
            if group in numbered and np.ptp(times[runs.first]) != 0:
                continue  # Under an unknown header, numbers are groups only if all start together.
            if not runs.first.all() and (runs.rises(times) > 0).all():
                yield runs, group

    def label(self, name: str) -> str:
        """What to call the times of a column: the unit they were converted to, or its header."""
        return self.numbers(name).unit or self.table.header(name) or "time"


def one_of(names: Sequence[str], option: str, question: str) -> str:
    """The only name, or else a question."""
    if len(names) > 1:
        raise AmbiguousDataError(question, option, names)
    return names[0]
