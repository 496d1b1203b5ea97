"""Times with no status, from a test that was stopped at a round time."""

import numpy as np

from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.evidence import Evidence
from irlib.data.rows.readings import from_times
from irlib.data.values.status import FAILED, RIGHT
from irlib.text import number, quoted


def account(evidence: Evidence) -> Account | None:
    time = evidence.sure("time")
    if not time or evidence.sure("status") or evidence.usual.columns.keys() & {"count", "failures"}:
        return None
    numbers = evidence.numbers(time)
    times = numbers.values
    limit = float(np.fmax.reduce(times, initial=0))
    ties, others = int((times == limit).sum()), times[times < limit]
    if ties < 2 or not others.size or not 0 < limit < np.inf or numbers.above.any():
        return None
    # Ties mean little where the times are so coarse that others tie too.
    most = np.unique(others, return_counts=True)[1].max()
    figures = len(f"{limit:e}".split("e")[0].replace(".", "").rstrip("0"))
    is_round = figures <= 2 and limit % 5 == 0
    if (is_round and ties > 2 * most) or (figures == 1 and limit >= 100 and ties > most):
        match = Match.LIKELY
    else:
        match = Match.MIGHT if ties > 2 * most else Match.POSSIBLE
    sign = (
        f"{ties:,} units share the longest time in {quoted(time)}, {number(limit, 8)}, "
        "as run-outs would if the test was stopped then."
    )
    return Account(match, lambda: _read(evidence, time, limit), sign)


def _read(evidence: Evidence, time: str, limit: float) -> Rows:
    (times,), notes = evidence.read(time)
    reading = from_times(
        time, times, np.where(times.values == np.nanmax(times.values), RIGHT, FAILED)
    )
    notes.append(f"Took the units at {number(limit, 8)} as still running, and the rest as failed.")
    return Rows([reading], {time: "the time"}, notes, evidence.label(time))


LAYOUT = Layout(
    "run-outs",
    "a test with run-outs",
    "The units at the longest time were still running when the test stopped.",
    account,
)
