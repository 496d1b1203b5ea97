"""Warranty returns with a row for each lot and age, which repeats the size of the lot."""

from itertools import permutations

import numpy as np

from irlib.data.columns.roles import QUESTIONS
from irlib.data.layouts import warranty_dated
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.evidence import FEW, Evidence, Runs, one_of
from irlib.data.layouts.headers import AGE, RETURNS, SHIPPED, TOTAL, says_failed
from irlib.data.layouts.tallies import lots_left, tally_readings
from irlib.text import quoted


def account(evidence: Evidence) -> Account | None:
    aged = evidence.having(lambda p: p.numeric and AGE(p.header))
    dated = None if aged else warranty_dated.account(evidence)
    return dated or _by_headers(evidence) or _by_shape(evidence)


def _by_headers(evidence: Evidence) -> Account | None:
    whole = evidence.having(lambda p: p.numeric and p.whole)
    returns = [n for n in whole if (RETURNS(n) or says_failed(n)) and n not in evidence.times[:1]]
    sizes = [name for name in whole if SHIPPED(name) and name not in returns]
    hinted = evidence.having(lambda p: TOTAL(p.header) or p.meaning in ("count", "count?"))
    shipped = sizes or [name for name in whole if name in hinted and name not in returns]
    if len(returns) != 1 or not shipped or evidence.sure("status") not in (None, *returns):
        return None
    if evidence.profiles[returns[0]].codes <= {"0", "1"} and not RETURNS(returns[0]):
        return None  # A status.
    size, back = shipped[-1], returns[0]
    numeric = evidence.having(lambda p: p.numeric and p.name not in (*shipped, back))
    ages = [n for n in numeric if AGE(n)] or [n for n in evidence.times if n in numeric]
    ages = [chosen] if (chosen := evidence.chosen("time")) else ages
    return _account(evidence, Match.SHOWN if sizes else Match.LIKELY, ages, size, back)


def _by_shape(evidence: Evidence) -> Account | None:
    """Under unknown headers, the sign is that the ages of every lot count up from 1."""
    whole = evidence.having(lambda p: p.numeric and p.whole)
    if not 3 <= len(whole) <= FEW or evidence.sure("status"):
        return None
    head = evidence.head
    for age, size in permutations(whole, 2):
        if evidence.chosen("time") not in (None, age):
            continue
        backs = [name for name in whole if name not in (age, size)]
        for lot in _lot_columns(evidence, age, size):
            ages = head.numbers(age).values
            runs = Runs.of(ages, head.groups(lot))
            if runs.first.sum() < 2 or not (ages == runs.before(ages) + 1).all():
                continue
            left = [name for name in backs if name != lot]
            if len(left) == 1 and (found := _account(evidence, Match.LIKELY, [age], size, left[0])):
                return found
    return None


def _lot_columns(evidence: Evidence, age: str, size: str, *others: str) -> list[str]:
    """The columns that could tell the lots apart. Their sizes may have to."""
    return [*evidence.having(lambda p: p.cells and p.name not in (age, size, *others))[:FEW], size]


def _account(
    evidence: Evidence, match: Match, ages: list[str], size: str, back: str
) -> Account | None:
    for lot in _lot_columns(evidence, ages[0], size, back, *ages) if ages else []:
        groups, times = evidence.groups(lot), evidence.numbers(ages[0]).values
        runs = Runs.of(times, groups)
        rest = lots_left(evidence, size, back, groups, runs)
        # Lots are seen at the same ages, whereas separate units seldom are.
        shared = runs.first.sum() == 1 or len(np.unique(times)) < len(times)
        if rest is not None and shared and (runs.rises(times) > 0).all():
            break
    else:
        return None

    def read() -> Rows:
        age = one_of(ages, "time", QUESTIONS["time"])
        evidence.read(size, back)  # Asks for the decimal mark, if that is in doubt.
        sides = (evidence.tally(back), back), (rest, size)
        readings, notes = tally_readings(evidence, age, *sides, runs, returns=True)
        used = {lot: "the lot", size: "the size of the lot", age: "the age", back: "the returns"}
        notes.append("The rest of each lot runs to its last age.")
        return Rows(readings, used, notes, evidence.label(age), runs=runs)

    sign = f"{quoted(size)} is the same throughout each lot, as the size of the lot would be."
    return Account(match, read, sign)


LAYOUT = Layout(
    "warranty-long",
    "a list of warranty returns",
    "A row for each lot and age, or period of return, with the number shipped and the returns.",
    account,
    tallied=True,
    tally="since",
)
