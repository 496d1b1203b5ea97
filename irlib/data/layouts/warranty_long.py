"""Warranty returns with a row for each lot and age, which repeats the size of the lot."""

import numpy as np

from irlib.data.columns.roles import QUESTIONS
from irlib.data.layouts.base import Account, Fit, Layout, Rows
from irlib.data.layouts.evidence import FEW, Evidence, Runs, one_of
from irlib.data.layouts.headers import AGE, RETURNS, SHIPPED, TOTAL, says_failed
from irlib.data.layouts.tallies import tally_readings
from irlib.text import quoted


def account(evidence: Evidence) -> Account | None:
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
    lots = evidence.having(lambda p: p.cells and p.name not in (*ages, size, back))
    for lot in [*lots[:FEW], size] if ages else []:
        groups, times = evidence.groups(lot), evidence.numbers(ages[0]).values
        runs, units = Runs.of(times, groups), evidence.tally(size)
        held = np.zeros(groups.max() + 1)
        np.fmax.at(held, groups, units)
        rest = (held - np.bincount(groups, evidence.tally(back)))[groups]
        steady = ((units == held[groups]) | (units == 0)).all() and not runs.first.all()
        # Lots are seen at the same ages, whereas separate units seldom are.
        shared = runs.first.sum() == 1 or len(np.unique(times)) < len(times)
        if steady and shared and (runs.rises(times) > 0).all() and (rest >= 0).all():
            break
    else:
        return None

    def read() -> Rows:
        age = one_of(ages, "time", QUESTIONS["time"])
        evidence.read(size, back)  # Asks for the decimal mark, if that is in doubt.
        sides = (evidence.tally(back), back), (np.where(runs.last, rest, 0.0), size)
        readings, notes = tally_readings(evidence, age, *sides, runs)
        used = {lot: "the lot", size: "the size of the lot", age: "the age", back: "the returns"}
        notes.append("The rest of each lot runs to its last age.")
        return Rows(readings, used, notes, evidence.label(age))

    sign = f"{quoted(size)} is the same throughout each lot, as the size of the lot would be."
    return Account(Fit.SHOWN if sizes else Fit.LIKELY, read, sign)


LAYOUT = Layout(
    "warranty-long",
    "a list of warranty returns",
    "A row for each lot and age, with the number shipped and the returns at that age.",
    account,
    tallied=True,
)
