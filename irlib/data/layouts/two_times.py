"""One column of times for the units that failed, and another for the survivors."""

from dataclasses import replace
from functools import partial
from itertools import permutations

import numpy as np

from irlib.data.errors import listed
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.by_roles import EVERY_ROW, RoleValues, roles_beside
from irlib.data.layouts.evidence import FEW, Evidence
from irlib.data.layouts.headers import FOLLOW_UP, says_failed, says_running
from irlib.data.rows.readings import from_times
from irlib.data.values.status import FAILED, RIGHT
from irlib.model.lifetimes import Caution
from irlib.text import plural, quoted


def account(evidence: Evidence) -> Account | None:
    time, roles = evidence.sure("time"), evidence.usual.columns
    if (time and not evidence.profiles[time].gaps) or roles.keys() & {"failures", "start", "a"}:
        return None
    names = evidence.having(lambda p: p.numeric and not p.flags and (p.gaps or FOLLOW_UP(p.header)))
    names.sort(key=lambda name: not (says_failed(name) or FOLLOW_UP(name)))
    for failure, survivor in permutations(names[:FEW], 2):
        if evidence.sure("lower") or (time and time not in (failure, survivor)):
            continue
        unfailed, unseen = (evidence.numbers(name).blank for name in (failure, survivor))
        named = says_failed(failure) and (FOLLOW_UP(survivor) or says_running(survivor))
        if not (unfailed & ~unseen).any() or not (named or (unfailed != unseen).all()):
            continue
        status = evidence.usual.columns.get("status")
        codes = evidence.groups(status)
        matched = status and not set(codes[unfailed]) & set(codes[~unfailed])
        if named or matched or says_failed(failure):
            sign = f"{listed([failure, survivor])} could time the failed and the survivors."
            match = Match.SHOWN if named or matched else Match.LIKELY
            return Account(match, partial(_read, evidence, failure, survivor), sign)
    return None


def _read(evidence: Evidence, failure: str, survivor: str) -> Rows:
    free = evidence.having(lambda p: p.name not in (failure, survivor))
    columns = RoleValues(evidence, roles_beside(evidence, free, status=True))
    (died, seen), notes = evidence.read(failure, survivor)
    kinds = np.where(died.blank, RIGHT, FAILED) if columns.kinds is None else columns.kinds
    running = kinds == RIGHT
    if (died.blank == running).mean() < (seen.blank == running).mean() and not says_failed(failure):
        failure, survivor, died, seen = survivor, failure, seen, died
    parts = ("values", "blank", "above", "below")
    either = {p: np.where(running, getattr(seen, p), getattr(died, p)) for p in parts}
    reading = from_times(failure, replace(died, **either), kinds)
    if untimed := int(reading.blank.sum()):
        lost = plural(untimed, "row")
        notes.append(
            Caution(f"Left out {lost} with no time to suit the status, which may bias the result.")
        )
    rows = columns.rows(replace(reading, columns=[failure, survivor]), *notes)
    used = {failure: "the time of the failed", survivor: "the time of the survivors"}
    note = f"Took a survivor's time from {quoted(survivor)}."
    return Rows(rows.readings, used | rows.used, [*rows.notes, note], died.unit or "time")


LAYOUT = Layout(
    "two-times",
    "a list with two time columns",
    "One column times the units that failed, and another says how long the survivors ran.",
    account,
    takes=("time", *EVERY_ROW),
)
