"""What a layout is: a judge of how well it accounts for a table, and a reader of its rows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum

from irlib.data.layouts.evidence import Evidence, Runs
from irlib.data.rows.bad_rows import Reading


class Match(IntEnum):
    """How well a layout accounts for a table, beside the reading that the headers suggest."""

    POSSIBLE = 1
    """It could read the table, if the user says so."""
    USUAL = 2
    """It is the reading that the headers suggest."""
    MIGHT = 3
    """It might explain what the usual reading leaves over: warn."""
    LIKELY = 4
    """It explains more than the usual reading, but either could be meant: ask."""
    SHOWN = 5
    """The headers or the arithmetic leave no doubt: take it."""


@dataclass(frozen=True)
class Rows:
    """What a layout made of a table."""

    readings: Sequence[Reading]
    used: dict[str, str]
    """Each column used, and what for, as in 'the time'."""
    notes: Sequence[str] = ()
    label: str = "time"
    groups: Sequence[str] = ()
    """The name of each reading, if each is a group with a column of its own."""
    entry: str | None = None
    """The column of ages at entry, if the layout has one."""
    records: bool = False
    runs: Runs | None = None
    """The rows that follow the same units through time, if a unit is counted in several."""


@dataclass(frozen=True)
class Account:
    """A layout's claim on one table."""

    match: Match
    read: Callable[[], Rows]
    sign: str = ""
    """The sentence that says what points to this layout, for a question or a warning."""
    excludes: tuple[str, ...] = ()
    """The layouts that the sign rules out as answers."""


@dataclass(frozen=True)
class Layout:
    """One way in which people lay lifetimes out in a table."""

    name: str
    title: str
    hint: str
    account: Callable[[Evidence], Account | None]
    takes: tuple[str, ...] = ("time",)
    """The options on columns that it follows. Any other that the user gives counts against it."""
    tallied: bool = False
    """Whether its failures are tallies, which may have fallen since the row before."""
    tally: str = "at"
    """When they fell, unless the user says."""
    passes_over_rows: bool = False
    """Whether rows that add no unit are part of the layout, and so need no note."""
    readable: bool = True
    """False if such a table holds too little to fit, and is recognised only to be refused."""
