"""Lifetimes from several rows for a unit: up to its first failure, or between its repairs."""

from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow.compute as pc

from irlib.data.cells.vocabulary import names_group
from irlib.data.errors import listed
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.events import logs_events, read_events
from irlib.data.layouts.evidence import FEW, Evidence, Runs
from irlib.data.layouts.headers import ENTERING, LEAVING, Words
from irlib.data.layouts.history import History, Log, read_history, unit_columns
from irlib.data.rows.bad_rows import Reading, Violation
from irlib.data.rows.readings import from_times
from irlib.data.values.removals import by_status
from irlib.data.values.status import FAILED, RIGHT
from irlib.errors import InputError
from irlib.text import plural, quoted

_TIMED = ("time", "time?", "lower", "upper")
_STOP = Words("stop* tend")


def _account(name: str, evidence: Evidence) -> Account | None:
    if "history" not in evidence.memo:
        evidence.memo["history"] = _accounts(evidence)
    accounts: dict[str, Account] = evidence.memo["history"]
    return accounts.get(name)


def _accounts(evidence: Evidence) -> dict[str, Account]:
    """The account of each layout in this file."""
    if not (log := _columns(evidence)):
        return {}
    free = [name for name in unit_columns(evidence) if name not in (log.time, log.start)]
    unit = next((name for name in free[:FEW] if _repeats(evidence, name)), None)
    log, dated = replace(log, unit=unit), evidence.profiles[log.time].dates
    sign = f"Several rows have the same {quoted(unit)}, so they may not be separate units."
    if dated and not log.start:
        matches = {"repairs": Match.LIKELY}
        sign = f"{quoted(log.time)} could give the dates of repairs."
    elif unit:
        matches = _of_spans(evidence, log) if log.start else _of_times(evidence, log)
    elif log.start or not log.status:
        return {}
    elif logs_events(evidence.profiles[log.status]) and _has_one_end(evidence, log.status):
        matches = {"repairs": Match.LIKELY}
        sign = f"{quoted(log.status)} reads like the log of one system."
    elif (only := _only_unit(evidence, free)) and _ends_last(evidence, log.time, log.status):
        matches = {"repairs": Match.MIGHT}
        sign = f"Every row has the same {quoted(only)}, so they may not be separate units."
    elif unit := _unnamed_unit(evidence, log):
        log = replace(log, unit=unit)
        matches = {"visits": Match.MIGHT, "repairs": Match.POSSIBLE}
        sign = f"Rows with the same {quoted(unit)} could be the history of one unit."
    else:
        return {}
    if unit and _enters_again(evidence, unit):
        matches = dict.fromkeys(matches, Match.POSSIBLE)
    excludes = ("bounds",) * bool(log.start and log.status and not _bounded(evidence, log))
    return {
        name: Account(match, partial(_read, evidence, log, name), sign, excludes)
        for name, match in matches.items()
    }


def _columns(evidence: Evidence) -> Log | None:
    """The columns that would time a history."""
    roles, profiles = evidence.usual.columns, evidence.profiles
    if roles.keys() & {"failures", "a"} or evidence.sure("count"):
        return None
    worded = evidence.having(logs_events) if evidence.choices.status is None else []
    status = roles.get("status") or next(iter(worded), None)
    start, stop = roles.get("start") or roles.get("lower"), roles.get("end") or roles.get("upper")
    if start and stop:
        spanned = "start" in roles or (status and not profiles[stop].gaps)
        return Log(stop, status=status, start=start) if spanned else None
    starts = evidence.having(lambda p: p.numeric and ENTERING(p.header))
    stops = evidence.having(lambda p: p.numeric and (LEAVING(p.header) or _STOP(p.header)))
    paired = len(starts) == len(stops) == 1 and starts != stops
    if status and paired and evidence.sure("time") in (None, *stops):
        return Log(stops[0], status=status, start=starts[0])
    dates, chosen = evidence.having(lambda p: p.dates), evidence.chosen("time")
    timed = chosen or evidence.having(lambda p: p.meaning in _TIMED and p.numeric)
    if len(dates) == 1 and (chosen in dates or not timed):
        dated = profiles[dates[0]].meaning != "start" and len(profiles[dates[0]].codes) > 2
        if dated and (worded or not status or unit_columns(evidence)):
            return Log(dates[0], status=status)
    return Log(time, status=status) if (time := evidence.sure("time")) else None


def _repeats(evidence: Evidence, unit: str) -> bool:
    profile, top = evidence.profiles[unit], evidence.head.table.cells(unit)
    if len(profile.codes) < 2 or profile.gaps:
        return False
    # Ids that repeat do so near the top, or else each round of visits lists them all again.
    cells = evidence.table.cells(unit)
    return len(top.unique()) < len(top) or pc.sum(pc.is_in(cells, top[:20])).as_py() > 20


def _enters_again(evidence: Evidence, unit: str) -> bool:
    """Whether the entry that the user chose changes within a unit, so that each row is a spell."""
    if not (entry := evidence.entry):
        return False
    codes = evidence.groups(entry).astype(float)
    return bool(Runs.of(codes, evidence.groups(unit)).rises(codes).any())


def _has_one_end(evidence: Evidence, status: str) -> bool:
    try:
        kinds, _ = read_events(evidence, status)
    except InputError:
        return False
    return bool((kinds == RIGHT).sum() <= 1 < (kinds == FAILED).sum())


def _only_unit(evidence: Evidence, units: list[str]) -> str | None:
    """The column of units, if it names just one and no other column tells the rows apart."""
    return units[0] if len(units) == 1 and len(evidence.profiles[units[0]].codes) == 1 else None


def _ends_last(evidence: Evidence, time: str, status: str) -> bool:
    """Whether every row is a failure but one, which is the latest."""
    if not _has_one_end(evidence, status):
        return False
    times, ended = evidence.numbers(time).values, read_events(evidence, status)[0] == RIGHT
    return bool(ended.any() and (times <= times[ended][0]).all())


def _tried(evidence: Evidence, log: Log) -> History | None:
    """The history, if it can be read before any question is answered."""
    try:
        return read_history(evidence, log)
    except InputError:
        return None


def _recurs(history: History | None) -> bool:
    """Whether some unit may go on after a failure."""
    return history is None or bool((history.failed & ~history.runs.last).any())


def _of_times(evidence: Evidence, log: Log) -> dict[str, Match]:
    """Each row has one time, which may be an age or the length of a stint."""
    times, units = evidence.numbers(log.time).values, evidence.groups(log.unit)
    by_age, by_row = Runs.of(times, units), Runs.of(np.arange(len(times), dtype=float), units)
    codes = evidence.groups(log.status)
    # A history has a status, such as `dead` or `end`, that only ever comes last.
    final = any(np.setdiff1d(codes[r.last], codes[~r.last]).size for r in (by_age, by_row))
    match = Match.LIKELY if final else Match.MIGHT
    repairs = match if _recurs(_tried(evidence, log)) else Match.POSSIBLE
    stints = match if final else Match.POSSIBLE
    return {"visits": match, "stints": stints, "repairs": repairs}


def _of_spans(evidence: Evidence, log: Log) -> dict[str, Match]:
    """Each row has a start and a stop, which are ages or dates."""
    units, starts = evidence.groups(log.unit), evidence.groups(log.start)
    runs = Runs.of(starts.astype(float), units)
    history = _tried(evidence, log)
    repairs = Match.LIKELY if _recurs(history) else Match.POSSIBLE
    dated = evidence.profiles[log.time].dates
    if (starts == starts[runs.previous]).all():  # The start is the unit's, and not the row's.
        return {"visits": Match.LIKELY, "repairs": repairs} if dated else {}
    if history and history.overlaps.mean() > 0.2:
        return {}
    if dated or not log.status:
        # A new part in the same place also starts where the last one stopped.
        match = Match.POSSIBLE if _recurs(history) else Match.LIKELY
        return {"start-stop": match, "stints": match, "repairs": Match.POSSIBLE}
    plain = history and not (_recurs(history) or _changing(evidence, history))
    match = Match.SHOWN if plain and not _bounded(evidence, log) else Match.LIKELY
    others = dict.fromkeys(("visits", "stints"), Match.POSSIBLE)
    return others | {"start-stop": match, "repairs": repairs}


def _bounded(evidence: Evidence, log: Log) -> bool:
    """Whether the start is named as the lower bound of an interval."""
    return log.start is not None and evidence.profiles[log.start].meaning == "lower"


def _changing(evidence: Evidence, history: History) -> list[str]:
    """The columns left over whose values change within a unit."""
    names = evidence.having(lambda p: p.name not in history.used)
    cells = ((name, evidence.table.cells(name)) for name in names)
    return [name for name, c in cells if not c.equals(c.take(history.runs.previous))]


def _unnamed_unit(evidence: Evidence, log: Log) -> str | None:
    """An unknown column whose like rows are seen at shared times, and fail only in the last."""
    evidence = replace(evidence.head, whole=evidence.head.table)
    names = evidence.having(lambda p: p.meaning in (None, "id") and not names_group(p.header))
    for name in [name for name in names if name not in (log.time, log.status)][:FEW]:
        history = _tried(evidence, replace(log, unit=name))
        if history is None or _recurs(history) or not history.failed.any():
            continue
        runs, ages = history.runs, history.ages
        followed = runs.last.sum() >= 3 and (~runs.last).mean() >= 1 / 3
        if followed and (runs.rises(ages) > 0).all() and len(set(ages)) < len(ages):
            return name
    return None


def _read(evidence: Evidence, log: Log, layout: str) -> Rows:
    for question in evidence.usual.questions:
        if question.option in ("status", "start", "end"):
            raise question
    history = read_history(evidence, replace(log, summed=layout == "stints"))
    whose = f"each {quoted(log.unit)}" if log.unit else "the system"
    if layout == "repairs":
        readings, notes = _between_repairs(history, log)
        note = f"Took the gaps between the times of {whose}, as if repair made it new."
    else:
        readings, notes = _to_first_failure(history, log)
        verb = "Added up the stints of" if layout == "stints" else "Followed"
        note = f"{verb} {whose} to its first failure, or else to its last row."
    if log.status:
        causes = log.status == evidence.chosen("mode")
        gone, said = by_status(evidence.table, log.status, history.kinds, evidence.whole, causes)
        readings[0] = replace(readings[0], removed=readings[0].removed | gone)
        notes += said
    runs, joined = None, layout in ("start-stop", "stints") and not evidence.chosen("mode")
    if joined and (changing := _changing(evidence, history)):
        runs = history.runs
        notes.append(f"{listed(changing)} changes within a unit, so cannot describe its life.")
    return Rows(readings, history.used, [*history.notes, note, *notes], history.label, runs=runs)


def _to_first_failure(history: History, log: Log) -> tuple[list[Reading], list[str]]:
    runs = history.runs
    if not (log.status or history.times.above.any()):  # Then a unit was last seen as it failed.
        history = replace(history, kinds=np.where(runs.last, FAILED, RIGHT))
    fell = history.latest(history.ages, history.failed)
    after = ~runs.first & ~np.isnan(fell[runs.previous])
    reading = _lives(history, log, np.zeros(len(fell)), ~after)
    notes = [f"Left out {plural(int(after.sum()), 'row')} after a failure."] * bool(after.any())
    return [reading], notes


def _between_repairs(history: History, log: Log) -> tuple[list[Reading], list[str]]:
    runs, ages, failed = history.runs, history.ages, history.failed
    repaired = np.nan_to_num(history.latest(ages, failed))
    renewed = runs.before(repaired)
    tied = ~runs.first & (ages == renewed)
    reading = _lives(history, log, renewed, ~tied)
    notes = []
    if ties := int((tied & failed).sum()):
        notes.append(f"Counted repairs at the same time as one, which left out {ties:,}.")
    if (waiting := runs.last & failed & (history.as_of > ages)).any():
        gaps, endless = history.as_of - ages, np.full(len(ages), np.inf)
        entry = None if reading.entry is None else np.zeros(len(ages))
        never, corners = np.zeros_like(waiting), (gaps, gaps, endless, endless)
        since = Reading(corners, [log.time], never, counts=waiting.astype(float), entry=entry)
        return [reading, since], [*notes, "Took each unit as still running at the as-of time."]
    return [reading], notes


def _lives(history: History, log: Log, born: np.ndarray, counted: np.ndarray) -> Reading:
    """A row wherever a life or a spell of watching ends. Lives began at the ages `born`."""
    runs, times = history.runs, history.times
    ends = runs.last | history.failed
    ends[runs.previous[history.resumes & ~runs.first]] = True
    lives = replace(times, values=times.values - born, ends=None if born.any() else times.ends)
    reading = from_times(log.time, lives, history.kinds)
    entry = np.nan_to_num(history.latest(history.since, history.resumes)) - born
    shown = list(filter(None, (log.unit, log.start, log.time)))
    violations = [
        *history.violations,
        Violation(history.overlaps, shown, "it begins before its unit's row before has ended"),
        *reading.violations,
    ]
    # A visit with no time adds nothing to a unit that has others.
    idle = times.blank & (history.kinds == RIGHT)
    idle &= np.isin(history.units, history.units[history.sound])
    unwatched = (entry > 0) & (entry >= lives.values)
    instant = "a failure must come after watching began"
    violations.append(Violation(unwatched & history.failed, shown, instant))
    counts = (ends & counted & ~idle & ~(unwatched & ~history.failed)) | history.overlaps
    return replace(
        reading,
        counts=1.0 * counts,
        blank=reading.blank & ~idle,
        violations=violations,
        removed=~runs.last,  # A spell that ends in a break is not its unit's present state.
        entry=np.maximum(entry, 0) if (entry > 0).any() else None,
    )


def _layout(name: str, title: str, hint: str, *takes: str) -> Layout:
    options = (*takes, "status", "failed")
    return Layout(name, title, hint, partial(_account, name), options, passes_over_rows=True)


START_STOP = _layout(
    "start-stop",
    "a history in start-stop rows",
    "Several rows for a unit, each from one age or date to another, which join into one life.",
    "time",
)
VISITS = _layout(
    "visits",
    "a log of visits",
    "Several rows for a unit, of which its failure or its last visit counts.",
    "time",
)
STINTS = _layout(
    "stints",
    "a list of stints",
    "Several rows for a unit, each with a length of service; the lengths add up to its age.",
    "time",
)
REPAIRS = _layout(
    "repairs",
    "a log of repairs",
    "Several rows for a unit, with its age or the date at each repair; each gap is a lifetime.",
    "time",
)
