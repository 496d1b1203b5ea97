"""Read a log of repairs, of one system or of a fleet."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np

from irlib.data.cells.table import Table
from irlib.data.errors import AmbiguousDataError, listed, rows_named
from irlib.data.interpretation import column_notes, gather_evidence
from irlib.data.layouts.choosing import Doubt
from irlib.data.layouts.evidence import Evidence, Runs
from irlib.data.layouts.headers import Words
from irlib.data.layouts.histories import REPAIRS
from irlib.data.layouts.history import History, Log, each_unit, read_history, unit_names
from irlib.data.layouts.repair_columns import repair_columns
from irlib.data.options import Choices
from irlib.data.reader import ColumnChoice, Source, opened
from irlib.data.rows.bad_rows import Violation, settle_bad_rows, split_wrongly
from irlib.data.values.status import FAILED, RIGHT
from irlib.errors import InputError
from irlib.model.lifetimes import Caution, Lifetimes
from irlib.model.repairs import RepairLog
from irlib.model.row_rules import LONGEST, SHORTEST, count_rule
from irlib.numerics.arrays import Array, Mask
from irlib.text import plural, quoted

_BETWEEN = Words("between tbf tbr gap gaps interarrival* inter_arrival since_last since_previous")


@dataclass(frozen=True, kw_only=True)
class RepairChoices(Choices):
    """The options of `read_repairs`, as one hashable value."""

    system: str | int | None = None


def read_repairs(
    source: Source,
    *,
    system: ColumnChoice = None,
    time: ColumnChoice = None,
    status: ColumnChoice = None,
    count: ColumnChoice = None,
    start: ColumnChoice = None,
    end: ColumnChoice = None,
    failed: str | int | Iterable[str | int] | None = None,
    as_of: str | float | date | None = None,
    where: Mapping[Any, object] | Iterable[tuple[str | int, object]] | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    columns: str | None = None,
    layout: str | None = None,
    skip_bad_rows: bool = False,
) -> RepairLog:
    """Read the repairs of one system or of a fleet, with a row for each repair.

    A system's end is a row of its own, or is in a column. With neither it is watched up to
    `as_of`, or else to its last repair, with a warning. A column is given by its header or
    1-based position, or as `"(none)"` if there is none.

    Parameters
    ----------
    source : str, path-like, bytes, open file or DataFrame
        As for `read_lifetimes`.
    system : str or int, optional
        The column that names each row's system.
    time : str or int, optional
        The column of ages, or of dates. Dates become ages in days.
    status : str or int, optional
        The column that tells a repair from the end of watching.
    count : str or int, optional
        The column that gives the number of repairs in each row.
    start, end : str or int, optional
        The columns that say from when, and up to when, each system was watched. With dates and
        no start, a system's first row starts its clock, and is not counted as a repair.
    failed : str, int or iterable of these, optional
        The status values that mean a repair. Other values mean that the system was watched
        until then.
    as_of : str, float or date, optional
        The date, or the age, up to which systems with no end were watched.
    where, sheet, decimal, date_order, columns : optional
        As for `read_lifetimes`.
    layout : {"repairs", "stints"}, optional
        Whether each time is the system's age, or the time since its row before.
    skip_bad_rows : bool, default False
        Leave out rows that cannot be used, with a note, instead of raising `BadRowsError`.

    Returns
    -------
    RepairLog
        The log. Its `notes` say how it was read, and its `label` gives the unit of time.

    Raises
    ------
    AmbiguousDataError, BadRowsError, InputError
        As for `read_lifetimes`. A repair after its system's end is a bad row.

    Examples
    --------
    >>> import irlib
    >>> log = irlib.read_repairs(b"pump,days,event\\nA,90,repair\\nA,200,end\\nB,150,end")
    >>> log.age.tolist(), log.end.tolist()
    ([90.0], [200.0, 150.0])
    """
    options = {name: value for name, value in locals().items() if name != "source"}
    return interpret_repairs(*opened(source, options, RepairChoices))


def looks_like_repairs(data: Lifetimes) -> bool:
    """Whether lifetimes came from a table that is, or may be, a log of repairs.

    Parameters
    ----------
    data : Lifetimes
        A sample from `read_lifetimes`.

    Returns
    -------
    bool

    Examples
    --------
    >>> from irlib.data import looks_like_repairs, read_lifetimes
    >>> looks_like_repairs(read_lifetimes(b"pump,days\\nA,90\\nA,200\\nB,150"))
    True
    """
    doubts = (note for note in data.notes if isinstance(note, Doubt))
    return data.layout == REPAIRS.title or any(REPAIRS.name in note.layouts for note in doubts)


def interpret_repairs(table: Table, choices: RepairChoices) -> RepairLog:
    """The repairs in a table, with notes on everything that was decided.

    Parameters
    ----------
    table : Table
        A table from `load_table`.
    choices : RepairChoices
        What the user has said so far.

    Returns
    -------
    RepairLog

    Examples
    --------
    >>> from irlib.data import RepairChoices, interpret_repairs, load_table
    >>> interpret_repairs(load_table(b"days\\n90\\n200"), RepairChoices(as_of="365")).repairs
    2
    """
    evidence, notes = gather_evidence(table, choices)
    log, counted = repair_columns(evidence)
    history = _history(evidence, log)
    used = {n: "the system" if n == log.unit else part for n, part in history.used.items()}
    notes += column_notes(evidence, used | ({counted: "the count"} if counted else {}))
    counts = evidence.tally(counted) if counted else np.ones(len(history.units))
    repair = (history.kinds == FAILED) & ~history.times.blank & (counts != 0)
    violations = _violations(evidence, log, history, repair)
    if counted:
        evidence.read(counted)  # Asks for the decimal mark, if that is in doubt.
        violations += _count_violations(history, counts, counted)
    sound = ~np.any([violation.rows for violation in violations], axis=0)
    ends = _given_ends(history, sound)
    late = sound & repair & (history.ages > ends[history.units])
    shown = list(filter(None, (log.unit, log.time, log.end)))
    violations.append(Violation(late, shown, "a repair cannot come after its system's end"))
    notes += [*history.notes, *settle_bad_rows(evidence.table, violations, choices.skip_bad_rows)]
    sound &= ~late
    repair &= sound
    names = np.array(unit_names(evidence, log), dtype=object)
    starts = each_unit(np.fmin, history.since, history.units)
    last = each_unit(np.fmax, np.where(sound, history.ages, np.nan), history.units)
    stopped = each_unit(np.fmax, np.where(repair, history.ages, np.nan), history.units)
    unended = np.isnan(ends) & (last == stopped) & (not history.spans)
    ends = np.where(np.isnan(ends), last, ends)
    if not (watched := ends > starts).any():
        raise InputError(
            "No system was watched for any time. Give the age or the date of each repair, and "
            "a row with the status `end` for each system."
        )
    notes += _cautions(evidence, history, names, unended, watched)
    return RepairLog(
        (np.cumsum(watched) - 1)[history.units[repair]],
        history.ages[repair],
        counts[repair],
        ends[watched],
        names=tuple(names[watched]),
        start=starts[watched],
        label=history.label,
        notes=tuple(notes),
    )


def _history(evidence: Evidence, log: Log) -> History:
    """The history, with each time taken as an age or as the time since the row before."""
    layout = evidence.choices.layout
    if layout not in (None, "repairs", "stints"):
        raise InputError(f"The layout of repairs is `repairs` or `stints`, not {quoted(layout)}.")
    history = read_history(evidence, replace(log, summed=layout == "stints"))
    if layout == "stints":
        note = "Added up each system's times, as those between its repairs."
        return replace(history, notes=[*history.notes, note])
    if not (layout or log.start or evidence.profiles[log.time].dates):
        rises = Runs.of(np.arange(len(history.ages), dtype=float), history.units).rises(
            history.ages
        )
        ends = _given_ends(replace(history, as_of=history.as_of * np.nan), history.sound)
        last = each_unit(np.fmax, history.ages, history.units)
        unordered = (rises < 0).any() and (rises > 0).any()
        unbounded = np.isnan(ends).all() or (last > ends).sum() > max(1, len(ends) / 2)
        if _BETWEEN(log.time) or (unordered and unbounded):
            raise AmbiguousDataError(
                f"Does {quoted(log.time)} give a system's age, as in a log of repairs, or the time "
                "since its last repair, as in a list of stints?",
                "layout",
                ("repairs", "stints"),
            )
    return history


def _violations(evidence: Evidence, log: Log, history: History, repair: Mask) -> list[Violation]:
    ages, times = history.ages, history.times
    vague = times.below | (np.isnan(times.values) & ~times.blank) | (history.kinds > RIGHT)
    possible = (ages == 0) | ((ages >= SHORTEST) & (ages <= LONGEST)) | times.blank
    instant = repair & (ages <= history.since)
    endless = (history.until < history.since) | (history.until > LONGEST)
    return [
        *split_wrongly(evidence.table),
        *history.violations,
        Violation(vague, [log.time], "a repair needs an exact time"),
        Violation(times.above & repair, [log.time], "its sign and its status disagree"),
        Violation(~possible, [log.time], "an age must be finite, and not below zero"),
        Violation(instant, [log.time], "a repair must come after its system's start"),
        Violation(endless, [log.end or log.time], "an end must be finite, and after the start"),
        Violation(history.overlaps, [log.time], "it begins before the row before has ended"),
    ]


def _count_violations(history: History, counts: Array, column: str) -> list[Violation]:
    bad, reason = count_rule(counts, 0)
    several = (history.kinds == RIGHT) & (counts > 1)
    return [
        Violation(bad, [column], reason),
        Violation(several, [column], "an end is that of one system; give each a row of its own"),
    ]


def _given_ends(history: History, sound: Mask) -> Array:
    """Each system's end, from its rows or else the as-of date; NaN where neither gives one."""

    def latest(ages: Array, rows: Mask) -> Array:
        return each_unit(np.fmax, np.where(rows, ages, np.nan), history.units)

    # Start-stop rows say when a system was watched, whatever happened at the stop.
    closing = history.spans | ((history.kinds == RIGHT) & ~history.opening)
    own = np.fmax(latest(history.until, sound), latest(history.ages, sound & closing))
    return np.where(np.isnan(own), latest(history.as_of, sound), own)


def _cautions(
    evidence: Evidence, history: History, names: np.ndarray, unended: Mask, watched: Mask
) -> list[str]:
    def some(systems: Mask) -> str:
        if len(names) == 1:
            return "the system"
        return f"{plural(int(systems.sum()), 'system')} ({listed(names[systems].tolist(), most=3)})"

    notes: list[str] = []
    if evidence.choices.as_of is not None:
        notes.append(f"Took any system with no end as watched to {quoted(evidence.choices.as_of)}.")
    if unended.any():
        notes.append(
            Caution(
                f"No end is given for {some(unended)}, so watching stops at the last repair. That "
                "makes repairs look more frequent. Give an as-of date or age, or add a row with "
                "the status `end`."
            )
        )
    if not watched.all():
        notes.append(
            Caution(
                f"Left out {some(~watched)} with no time in service. Leaving out a system that "
                "ran with no repair makes repairs look more frequent: give its start and its end."
            )
        )
    lines, has_time = (
        evidence.table.grid.numbers,
        np.isin(history.units, history.units[history.sound]),
    )
    if (blank := history.times.blank & has_time).any():
        notes.append(Caution(f"Skipped {rows_named(lines[blank])}, where the time is missing."))
    if (breaks := history.resumes & ~history.runs.first).any():
        notes.append(
            Caution(
                f"There is a break in watching before {rows_named(lines[breaks])}. It was taken as "
                "time in service with no repair."
            )
        )
    return notes
