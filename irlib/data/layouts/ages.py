"""Each unit's age on entering and on leaving a study.

The lifetime could be the time on study, or the age at exit given survival to the age at entry.
In place of the age at exit, a table may give the time for which each unit was followed.
"""

from collections.abc import Callable
from dataclasses import replace

from irlib.data.errors import listed
from irlib.data.layouts import dates, times
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.by_roles import EVERY_ROW
from irlib.data.layouts.evidence import Evidence
from irlib.data.layouts.headers import AGE, ENTERING, LEAVING, Words
from irlib.data.options import NONE
from irlib.errors import InputError
from irlib.text import quoted

_FOLLOWED = Words("follow* fu futime on_study observed watched suivi seguimiento beobacht*")


def age_columns(evidence: Evidence) -> tuple[str, str] | None:
    """The columns of ages at entry and at exit."""
    ages = evidence.having(lambda p: p.numeric and not p.flags)
    entries = [
        n for n in ages if ENTERING(n) and (AGE(n) or evidence.profiles[n].meaning == "entry")
    ]
    exits = [n for n in ages if LEAVING(n) and n not in entries]
    return (entries[0], exits[0]) if len(entries) == len(exits) == 1 else None


def on_study(evidence: Evidence) -> Account | None:
    def read(pair: tuple[str, str]) -> Rows:
        choices = replace(evidence.choices, time=None, start=pair[0], end=pair[1])
        spanned = replace(evidence, choices=choices)
        return dates.read(spanned, spanned.roles())

    return _account(evidence, read)


def late_entry(evidence: Evidence) -> Account | None:
    def read(pair: tuple[str, str]) -> Rows:
        aged = replace(
            evidence, choices=replace(evidence.choices, time=pair[1], start=None, end=None)
        )
        return replace(times.read(aged, aged.roles()), entry=pair[0])

    return _account(evidence, read)


def _account(evidence: Evidence, read: Callable[[tuple[str, str]], Rows]) -> Account | None:
    if not (pair := age_columns(evidence)):
        return None
    sign = (
        f"{listed(pair)} seem to be ages in and out. The lifetime can be the time on study, "
        "between the two, or the age itself, of a unit that entered late."
    )
    settled = evidence.sure("time") or evidence.choices.start or not all(map(AGE, pair))
    match = Match.POSSIBLE if settled else Match.LIKELY
    return Account(match, lambda: read(pair), sign, ("dates", "times"))


def follow_up(evidence: Evidence) -> Account | None:
    """An age at entry beside the time for which each unit was then followed."""
    entry, time = evidence.choices.entry, evidence.sure("time")
    named = evidence.having(lambda p: p.numeric and AGE(p.name) and ENTERING(p.name))
    chosen = [evidence.entry] if evidence.entry else []
    if not time or entry == NONE or len(names := chosen or named) != 1 or time in names:
        return None
    if evidence.usual.columns.keys() & {"failures", "lower"} or AGE(time):
        return None
    head, (name,) = evidence.head, names
    try:
        (ages, lengths), _ = head.read(name, time)
    except InputError:
        return None
    # As ages at exit, these times would come before the entry.
    denied = (lengths.values <= ages.values).sum() > max(1, len(head.table) / 5)
    hinted = Match.MIGHT if _FOLLOWED(time) else Match.POSSIBLE
    match = (Match.LIKELY if denied else hinted) if chosen else Match.POSSIBLE
    sign = f"{quoted(time)} could be the time since the age in {quoted(name)}."
    return Account(match, lambda: _followed(evidence, name), sign)


def _followed(evidence: Evidence, entry: str) -> Rows:
    rows = times.read(evidence, evidence.usual)
    (reading,), ages = rows.readings, evidence.tally(entry)
    a, b, c, d = (corner + ages for corner in reading.corners)
    note = f"A unit's age is {quoted(entry)} plus its time."
    aged = replace(reading, corners=(a, b, c, d))
    return replace(rows, readings=[aged], notes=[*rows.notes, note], entry=entry)


LATE_ENTRY = Layout(
    "late-entry",
    "a list of ages with late entry",
    "The lifetime is the age at exit, and each unit was watched only from its age at entry.",
    late_entry,
    takes=EVERY_ROW,
)
ON_STUDY = Layout(
    "time-on-study",
    "a list of times on study",
    "The lifetime is the time on study: the age at exit less the age at entry.",
    on_study,
    takes=EVERY_ROW,
)
FOLLOW_UP = Layout(
    "follow-up",
    "a list of entry ages and follow-up times",
    "The lifetime is the age at entry plus the time followed, and each unit entered late.",
    follow_up,
    takes=("time", *EVERY_ROW),
)
