"""A progressively censored test: at each failure, some survivors are taken off test."""

import re
from dataclasses import replace

import numpy as np

from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.by_roles import counted
from irlib.data.layouts.evidence import Evidence
from irlib.data.layouts.headers import says_failed, says_running
from irlib.data.layouts.tallies import WITHDRAWALS
from irlib.data.rows.readings import from_list
from irlib.data.values.status import FAILED, RIGHT
from irlib.text import quoted

_SCHEME = re.compile(r"(?i)r[ _]?\(?[ij]?\)?|.*scheme.*")


def account(evidence: Evidence) -> Account | None:
    whole = evidence.having(lambda p: p.numeric and p.whole and not p.counting)
    times = [name for name in evidence.times if not (_SCHEME.fullmatch(name) or says_running(name))]
    time = evidence.sure("time") or next((n for n in times if n not in whole), None)
    time = time or next(iter(times), None)
    others = [name for name in whole if name != time]
    named = [name for name in others if says_running(name) or _SCHEME.fullmatch(name)]
    if not time or len(named or others) != 1 or any(map(says_failed, others)):
        return None
    (removed,) = named or others
    profile, status = evidence.profiles[removed], evidence.sure("status")
    if status not in (None, removed) or "time" not in evidence.usual.columns:
        return None
    ordered = (np.diff(evidence.head.numbers(time).values) >= 0).all()
    coded = profile.flags and len(profile.codes) < 3 and status == removed
    if named and not coded and (ordered or says_running(removed)):
        match = Match.LIKELY if says_running(removed) or "0" in profile.codes else Match.MIGHT
    else:
        unexplained = removed in evidence.usual.free and "0" in profile.codes and not profile.flags
        schemed = unexplained and _like_a_scheme(evidence, removed)
        match = Match.MIGHT if ordered and schemed else Match.POSSIBLE
    sign = f"{quoted(removed)} could count the survivors taken off test at each failure."
    return Account(match, lambda: _read(evidence, time, removed), sign)


def _like_a_scheme(evidence: Evidence, name: str) -> bool:
    """Whether it has a symbol for a header, or is mostly 0 with removals at an end of the test."""
    if len(evidence.table.header(name)) <= 2:
        return True
    counts = evidence.tally(name)
    return bool((counts == 0).mean() >= 0.5 and counts[[0, -1]].max() == counts.max())


def _read(evidence: Evidence, time: str, removed: str) -> Rows:
    (times, _), notes = evidence.read(time, removed)
    survivors = counted(from_list(time, times, RIGHT), evidence.tally(removed), removed)
    survivors = replace(survivors, removed=True)
    failures = counted(from_list(time, times, FAILED), np.ones(len(times.values)), time)
    used = {time: "the time of a failure", removed: "the survivors removed then"}
    return Rows([failures, survivors], used, [*notes, WITHDRAWALS], evidence.label(time))


LAYOUT = Layout(
    "progressive",
    "a progressive test",
    "Each row is one failure, with the number of survivors taken off test at that time.",
    account,
)
