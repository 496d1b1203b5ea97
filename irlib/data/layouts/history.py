"""The one reading of several rows for a unit: whose each row is, at what age, and what happened.

However a log keeps time, each row becomes a spell of watching that ends at an age. Lifetimes
and repairs are both taken from those spells.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from irlib.caching import cached_property
from irlib.data.cells.grid import Integers
from irlib.data.cells.patterns import is_missing, unit_of
from irlib.data.errors import AmbiguousDataError, listed, rows_named
from irlib.data.layouts.events import STARTED, read_events
from irlib.data.layouts.evidence import Evidence, Runs
from irlib.data.layouts.headers import UNIT, Words
from irlib.data.rows.bad_rows import Violation
from irlib.data.rows.readings import as_of_time, read_moments
from irlib.data.values.numerals import Numbers
from irlib.data.values.status import FAILED, RIGHT, UNKNOWN
from irlib.model.lifetimes import Caution
from irlib.numerics.arrays import Array, Mask
from irlib.text import quoted, unit

_ID = Words("id serial")
_SORT = Words("type typ tipo model make class size cost price")


@dataclass(frozen=True)
class Log:
    """The columns of a log. With no `unit`, every row is of the same one."""

    time: str
    """The age or the date at which a row ends, or its length if the rows are `summed`."""
    unit: str | None = None
    status: str | None = None
    start: str | None = None
    """The age or the date at which each row begins, or else each unit."""
    end: str | None = None
    """The age or the date up to which each unit was watched."""
    summed: bool = False


@dataclass(frozen=True)
class History:
    """A log, with one entry in each array for each of its rows."""

    units: Integers
    times: Numbers
    """The ages, with any marks such as `240+`."""
    kinds: Integers
    since: Array
    """The age at which a row begins, or its unit was first watched."""
    spans: bool
    """Whether each row has a beginning of its own. If not, it goes on from the row before."""
    until: Array
    """The age of a row's unit at its own end, or NaN."""
    as_of: Array
    """Its age at the as-of date, or NaN."""
    opening: Mask
    """The rows that only start their unit's clock."""
    violations: list[Violation]
    used: dict[str, str]
    notes: list[str]
    label: str

    @cached_property
    def ages(self) -> Array:
        return self.times.values if self.times.ends is None else self.times.ends[1]

    @cached_property
    def sound(self) -> Mask:
        """The rows that have a place in their unit's history."""
        broken = np.any([violation.rows for violation in self.violations], axis=0)
        return np.asarray(np.isfinite(self.ages) & (self.ages >= 0) & ~broken)

    @cached_property
    def failed(self) -> Mask:
        return self.sound & (self.kinds != RIGHT)

    @cached_property
    def _ranks(self) -> Integers:
        """Each row's place in time. At one age, failures come before the end."""
        return np.argsort(np.lexsort((self.kinds == RIGHT, ~self.opening, self.ages)))

    @cached_property
    def _chains(self) -> Integers:
        return np.where(self.sound, self.units, -1 - np.arange(len(self.units)))

    @cached_property
    def runs(self) -> Runs:
        """Each unit's sound rows in order. Any other row stands alone."""
        return Runs.of(self._ranks.astype(float), self._chains)

    @cached_property
    def resumes(self) -> Mask:
        """The rows that begin a spell of watching: a unit's first, or one after a break."""
        later = (self.since > self.runs.before(self.ages)) & self.spans
        return self.runs.first | (later & ~np.isclose(self.since, self.runs.before(self.ages)))

    @cached_property
    def overlaps(self) -> Mask:
        before = self.runs.before(self.ages)
        return (self.since < before) & ~np.isclose(self.since, before) & self.spans

    def latest(self, values: Array, rows: Mask) -> Array:
        """The value in the latest of these rows of the unit, up to each row; or NaN."""
        order = np.argsort(self._ranks)
        known = pd.Series(np.where(rows, values, np.nan)[order])
        return np.asarray(known.groupby(self._chains[order]).ffill())[self._ranks]


def unit_columns(evidence: Evidence) -> list[str]:
    """The columns whose headers say that they name units, and whose values are no measurements."""
    return evidence.having(
        lambda p: (
            UNIT(p.header)
            and p.meaning not in ("time", "time?", "status", "start", "end")
            and not (p.dates or _SORT(p.header) or all(map(unit_of, p.codes)))
            and (p.whole or not p.numeric or _ID(p.header))
        )
    )


def each_unit(extreme: np.ufunc, values: Array, units: Integers) -> Array:
    """The least (`np.fmin`) or greatest (`np.fmax`) value of each unit; NaN if it has none."""
    found = np.full(units.max() + 1, np.nan)
    extreme.at(found, units, values)
    return found


def read_history(evidence: Evidence, log: Log) -> History:
    """Put every row on its unit's own clock."""
    table, units = evidence.table, evidence.groups(log.unit)
    roles = {"unit": log.unit, "time": log.time, "status": log.status}
    used = {n: f"the {r}" for r, n in (roles | {"start": log.start, "end": log.end}).items() if n}
    names = list(filter(None, (log.time, log.start, log.end)))
    dated = any(evidence.profiles[name].dates for name in names)
    moments, order, notes = read_moments(table, names, evidence.choices, dated=dated)
    times, nothing = moments[0], np.full(len(table), np.nan)
    start = moments[1].values if log.start else nothing
    until = moments[-1].values if log.end else nothing
    kinds = np.where(times.above, RIGHT, FAILED)
    violations = _unreadable(evidence, log, dict(zip(names, moments, strict=True)), dated=dated)
    if log.status:
        kinds, note = read_events(evidence, log.status)
        notes.append(note)
        violations.append(Violation(kinds == UNKNOWN, [log.status], "that is not a known status"))
    opening, ages = kinds == STARTED, times.values
    spans = bool((start > each_unit(np.fmin, start, units)[units]).any())
    as_of = evidence.choices.as_of
    now = np.nan if as_of is None else as_of_time(as_of, order, notes, dated=dated)
    if spans and (waiting := times.blank & ~np.isnan(start)).any():
        if as_of is None:
            rows = rows_named(table.grid.numbers[waiting])
            question = f"{quoted(log.time)} is blank in {rows}. Up to when were they watched?"
            raise AmbiguousDataError(question, "as_of")
        ages, times = np.where(waiting, now, ages), replace(times, blank=times.blank & ~waiting)
        kinds = kinds if log.status else np.where(waiting, RIGHT, kinds)
    origin = np.zeros(len(table))
    if log.summed:
        lengths = ages - start if log.start else ages
        violations.append(Violation(lengths < 0, names, "a stint cannot be shorter than 0"))
        ages, start, spans = _summed(lengths, start, units), nothing, False
        now = np.nan if dated else now
    elif dated:
        origin, assumed = _origins(ages, np.where(opening, ages, start), units)
        opening |= assumed & (ages == origin)
        notes.append(f"Ages are in days, from the dates in {listed(names)}.")
        if assumed.any():
            notes.append(
                Caution(
                    "With no date of going into service, a unit's clock starts at its first row, "
                    "which is not counted. If it ran before that, add a column `installed`."
                )
            )
    elif opening.any():
        start = np.where(opening, ages, start)
    since = np.nan_to_num((start if spans else each_unit(np.fmin, start, units)[units]) - origin)
    if log.start or opening.any():
        early = (ages - origin < since) | (since < 0)
        violations.append(Violation(early, names, "it must not come before its start"))
    if spans:
        violations.append(Violation(np.isnan(start) & ~times.blank, names, "it needs a start"))
    plain = not (dated or log.summed)
    return History(
        units=units,
        times=replace(times, values=ages - origin, ends=times.ends if plain else None),
        kinds=np.where(opening, RIGHT, kinds),
        since=since,
        spans=spans,
        until=until - origin,
        as_of=now - origin,
        opening=opening,
        violations=violations,
        used=used,
        notes=notes,
        label="days" if dated else _label(evidence, log, times),
    )


def _label(evidence: Evidence, log: Log, times: Numbers) -> str:
    header = unit(log.time) if log.start else evidence.table.header(log.time)
    return times.unit or header or "time"


def _unreadable(
    evidence: Evidence, log: Log, moments: dict[str, Numbers], *, dated: bool
) -> list[Violation]:
    """The rows with a time that cannot be read, or with no unit."""
    reason = f"a time must be a {'date' if dated else 'number'}"
    violations = [
        Violation(np.isnan(x.values if x.ends is None else x.ends[1]) & ~x.blank, [name], reason)
        for name, x in moments.items()
    ]
    if log.unit:
        nameless = np.array([is_missing(name) for name in unit_names(evidence, log)])
        rows = nameless[evidence.groups(log.unit)]
        violations.append(Violation(rows, [log.unit], "each row must name its unit"))
    return violations


def unit_names(evidence: Evidence, log: Log) -> list[str]:
    """The names of the units, in the order of their numbers."""
    return list(evidence.table.cells(log.unit).unique().to_pylist()) if log.unit else ["1"]


def _summed(lengths: Array, starts: Array, units: Integers) -> Array:
    """Each unit's running total, in the order of the starts or else of the file."""
    order = np.argsort(starts, kind="stable")
    usable = pd.Series(np.where(lengths >= 0, lengths, np.nan)[order])
    return np.asarray(usable.groupby(units[order]).cumsum())[np.argsort(order)]


def _origins(dates: Array, starts: Array, units: Integers) -> tuple[Array, Mask]:
    """The date of age 0 for each row, and where it is only taken to be the unit's first date."""
    known, first = (each_unit(np.fmin, x, units)[units] for x in (starts, dates))
    return np.where(np.isnan(known), first, known), np.isnan(known)
