"""A warranty (Nevada) chart: a row for each lot shipped, and a column for each period."""

import numpy as np

from irlib.data.errors import HEAD_ROWS
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.by_roles import counted
from irlib.data.layouts.evidence import FEW, Evidence
from irlib.data.layouts.headers import SHIPPED, TOTAL
from irlib.data.layouts.tallies import returned_after
from irlib.data.rows.bad_rows import Reading, Violation
from irlib.numerics.arrays import Array, Mask
from irlib.text import quoted

_UNLIKELY = 0.05


def account(evidence: Evidence) -> Account | None:
    names = evidence.having(
        lambda p: (p.whole or (p.numeric and SHIPPED(p.header))) and not p.dates
    )
    if len(evidence.table) > HEAD_ROWS or len(names) < 3 or evidence.sure("status"):
        return None
    full = [n for n in names if evidence.profiles[n].cells and not evidence.profiles[n].gaps]
    named = [name for name in names if SHIPPED(name) and name in full]
    named = named or [name for name in names if SHIPPED(name) and evidence.profiles[name].cells]
    for shipped in named[FEW::-1] or full[FEW::-1]:
        place = names.index(shipped)
        periods = names[place + 1 :] or [n for n in names[:place] if n != evidence.table.columns[0]]
        periods = [name for name in periods if not TOTAL(name)]
        if len(periods) < 2:
            continue
        returns = np.array([evidence.numbers(name).values for name in periods]).T
        if (ages := _ages(returns, bool(named))) is None:
            continue
        within = np.nansum(returns, axis=1) <= evidence.tally(shipped)
        if within.all() or (named and within.mean() >= 0.5):
            match = Match.SHOWN if named or len(returns) > 2 else Match.LIKELY
            sign = f"The columns beside {quoted(shipped)} form a triangle, as returns by period do."
            return _account(evidence, match, shipped, periods, ages, sign)
    return None


def _ages(returns: Array, named: bool) -> Array | None:
    """Each cell's age in periods, 0 outside the triangle; None if there is no triangle."""
    filled = ~np.isnan(returns)
    lots, periods = np.indices(returns.shape)
    leading = np.where(filled.any(axis=1), filled.argmax(axis=1), returns.shape[1])
    trailing = filled[:, ::-1].argmax(axis=1)
    if leading.any() and ((np.diff(leading) > 0).all() or (np.diff(leading) < 0).all()):
        return np.maximum(periods - leading[:, None] + 1.0, 0)
    if named and len(returns) > 1 and not np.nansum(returns[periods < lots]):
        return np.maximum(periods - lots + 1.0, 0)
    seen = filled.any(axis=1)
    if named and trailing.any() and not leading[seen].any():  # The columns are ages already.
        reached = seen * (returns.shape[1] - trailing)
        return np.where(periods < reached[:, None], periods + 1.0, 0)
    return None


def _cover(ages: Array, blank: Mask) -> float:
    """The age after which returns were not recorded, unless the blanks there may just be zeros."""
    last = ages[~blank].max(initial=0)
    covered = (ages > 0) & (ages <= last)
    by_chance = blank[covered].mean() ** (ages > last).sum() if last else 1
    return float(last if by_chance < _UNLIKELY else ages.max())


def _account(
    evidence: Evidence, match: Match, shipped: str, periods: list[str], ages: Array, sign: str
) -> Account:
    def read() -> Rows:
        _, notes = evidence.read(shipped, *periods)
        never = np.zeros(len(ages), dtype=bool)
        readings, rest = [], evidence.tally(shipped)
        starts, when = returned_after(evidence, ages, np.maximum(ages - 1, 0))
        for name, lower, age in zip(periods, starts.T, ages.T, strict=True):
            reading = Reading((lower, lower, age, age), [name], never)
            readings.append(counted(reading, evidence.tally(name), name))
            rest = rest - evidence.tally(name)
        cover = _cover(ages, np.array([evidence.numbers(name).blank for name in periods]).T)
        last, endless = ages.max(axis=1).clip(max=cover), np.full(len(ages), np.inf)
        excess = Violation(rest < 0, [shipped], "more units came back than were shipped")
        running = Reading((last, last, endless, endless), [shipped], never, [excess])
        notes += [
            "A lot's first period is age 1, and the rest of the lot runs to its last age.",
            when,
        ]
        if cover < ages.max():
            notes.append(
                f"Every cell past age {cover:g} is blank, so the cover was taken to end there, and "
                "older lots stop at that age. If they were watched for longer, fill in the zeros."
            )
        used = {shipped: "the number shipped"} | dict.fromkeys(periods, "the returns")
        return Rows([*readings, counted(running, rest, shipped)], used, notes, "periods")

    return Account(match, read, sign)


LAYOUT = Layout(
    "warranty",
    "a warranty chart",
    "A row for each lot, with the number shipped and a column of returns for each period.",
    account,
    takes=(),
    tallied=True,
    tally="since",
)
