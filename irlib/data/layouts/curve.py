"""A survival curve: shares at each time, with no counts. It is recognised to be refused."""

from functools import partial

import numpy as np

from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.evidence import FEW, Evidence
from irlib.data.layouts.headers import CURVE, says_failed, says_share
from irlib.errors import InputError
from irlib.numerics.arrays import Array
from irlib.text import quoted


def account(evidence: Evidence) -> Account | None:
    head = evidence.head
    if len(head.table) < 3 or "failures" in evidence.usual.columns:
        return None
    numeric = evidence.having(lambda p: p.cells and not p.flags and p.meaning != "id")
    shares = [name for name in numeric if says_share(name) or CURVE(name)]
    for share in shares[:FEW] or (numeric if len(numeric) == 2 else []):
        if {evidence.sure("status"), evidence.sure("count")} - {None, share}:
            return None
        times = [
            n for n in numeric if n != share and evidence.profiles[n].meaning in ("time", "time?")
        ]
        percent = evidence.profiles[share].cells[0].endswith("%")
        if not times and (says_share(share) or percent) and len(numeric) == 2:
            times = [name for name in numeric if name != share]
        if times and (match := _match(head, times[0], share, share in shares)):
            if _all_counted(evidence, share):
                return None
            sign = (
                f"{quoted(share)} seems to be a survival curve: a share of the units at each time."
            )
            return Account(match, partial(_refuse, sign), sign)
    return None


def _all_counted(evidence: Evidence, share: str) -> bool:
    """Whether failures are counted beside a curve that leaves no survivor uncounted."""
    counts = evidence.having(lambda p: p.numeric and p.whole and says_failed(p.header))
    if not any(name != share and not says_share(name) for name in counts):
        return False
    values = _shares(evidence, share)
    return bool(values[-1] == 0 if values[-1] < values[0] else values[-1] in (1, 100))


def _shares(evidence: Evidence, share: str) -> Array:
    """The column as numbers; NaN if any cell is none."""
    cells = evidence.table.cells(share).to_pylist()
    try:
        return np.array([float(cell.rstrip("% ").replace(",", ".")) for cell in cells])
    except ValueError:
        return np.full(len(cells), np.nan)


def _match(evidence: Evidence, time: str, share: str, named: bool) -> Match | None:
    runs, _ = next(evidence.timelines(time), (None, None))
    if runs is None:
        return None
    values, first = _shares(evidence, share), evidence.table.cells(share)[0].as_py()
    percent = "%" in first or says_share(share) or (named and values.max() == 100)
    full = 100 if percent and values.max() > 1 else 1
    if not ((values >= 0) & (values <= full)).all():
        return None
    steps, times = runs.rises(values), evidence.numbers(time).values
    if not ((steps <= 0).all() or (named and (steps >= 0).all())) or not steps.any():
        return None
    anchored = (values[runs.first] == full).all() or times.min() == 0
    regular = np.ptp(runs.rises(times)) == 0
    if np.ptp(steps) <= 0.011 * full and not (anchored or regular):
        return None  # Equal steps are plotting positions, beside a row for each unit.
    if anchored or (named and (regular or not evidence.sure("time"))):
        return Match.SHOWN if named or regular else Match.MIGHT
    return Match.LIKELY if named else Match.MIGHT if regular else None


def _refuse(sign: str) -> Rows:
    raise InputError(
        f"{sign} Shares do not say how many units there were, which every interval depends on. "
        "Give each unit's time, or the numbers failed and still running at each time."
    )


LAYOUT = Layout(
    "curve",
    "a survival curve",
    "The share surviving at each time, which cannot be fitted without the numbers of units.",
    account,
    takes=("time",),
    readable=False,
)
