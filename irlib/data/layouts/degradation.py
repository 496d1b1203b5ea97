"""Wear, measured on each unit at set times. It is recognised to be refused."""

from functools import partial
from itertools import product

import numpy as np

from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.evidence import FEW, Evidence, Runs
from irlib.errors import InputError
from irlib.numerics.arrays import Array
from irlib.text import quoted

_FEWEST_STEPS = 6


def account(evidence: Evidence) -> Account | None:
    """The signs are no status, units seen at the same times, and a measure that drifts."""
    time = evidence.sure("time")
    others = evidence.having(lambda p: p.meaning in (None, "id", "group", "time?"))
    if not time or len(others) < 2 or evidence.sure("status") or evidence.sure("count"):
        return None
    if 2 * len(evidence.profiles[time].codes) > len(evidence.profiles[time].cells):
        return None
    profiles, others = evidence.profiles, [name for name in others if name != time]
    units = [n for n in others if 1 < len(profiles[n].codes) < len(profiles[n].cells)]
    measures = [n for n in others if profiles[n].numeric and profiles[n].meaning in (None, "time?")]
    measures = [n for n in measures if not (profiles[n].flags or profiles[n].counting)]
    for unit, measure in product(units[:FEW], measures[:FEW]):
        if unit != measure and _drifts(evidence, time, unit, measure):
            sign = (
                f"These look like degradation data, which are not modelled: {quoted(measure)} is "
                f"measured again and again on each {quoted(unit)}, and {quoted(time)} says when."
            )
            return Account(Match.LIKELY, partial(_refuse, sign), sign)
    return None


def _drifts(evidence: Evidence, time: str, unit: str, measure: str) -> bool:
    times = evidence.numbers(time).values
    runs = Runs.of(times, evidence.groups(unit))
    once = bool((runs.rises(times) > 0).all())
    return once and _one_way(runs.rises(evidence.numbers(measure).values))


def _one_way(changes: Array) -> bool:
    """Whether at least three in four go one way, and more than chance would send."""
    steps = np.sign(changes[np.abs(changes) > 0])
    net = abs(steps.sum())
    return len(steps) >= _FEWEST_STEPS and net >= max(len(steps) / 2, 2 * np.sqrt(len(steps)))


def _refuse(sign: str) -> Rows:
    raise InputError(
        f"{sign} Choose a level that counts as failure, and give each unit one row: the times "
        "between which it crossed that level, or its last time as still running."
    )


LAYOUT = Layout(
    "degradation",
    "a record of wear",
    "Each unit is measured at several times, none of which is a failure. This cannot be fitted.",
    account,
    readable=False,
)
