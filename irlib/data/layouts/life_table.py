"""At each time, the number alive or at risk, which falls by the deaths and the withdrawals."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from irlib.data.columns.roles import QUESTIONS
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.evidence import FEW, Evidence, Runs, one_of
from irlib.data.layouts.headers import (
    AT_RISK,
    CURVE,
    LIVING,
    TOTAL,
    says_failed,
    says_running,
    says_share,
)
from irlib.data.layouts.tallies import tally_readings, time_columns
from irlib.data.values.removals import says_removed
from irlib.model.lifetimes import Caution
from irlib.numerics.arrays import Array
from irlib.text import quoted


@dataclass(frozen=True)
class _Ledger:
    """One way in which the columns balance."""

    match: Match
    time: str
    stock: str
    deaths: str
    """The first column of deaths, or the stock if there is none."""
    failures: Array
    survivors: Array
    runs: Runs
    used: dict[str, str]
    cautions: tuple[str, ...] = ()
    withdrawn: Array | None = None
    """Those of the survivors that left the count, and so are out of service."""


def account(evidence: Evidence) -> Account | None:
    if evidence.head is not evidence and not any(_ledgers(evidence.head)):
        return None
    if not (ledgers := list(_ledgers(evidence))):
        return None
    best = max((ledger.match, not ledger.cautions) for ledger in ledgers)
    ledgers = [ledger for ledger in ledgers if (ledger.match, not ledger.cautions) == best]
    sign = f"{quoted(ledgers[0].stock)} falls with time, as a count of the living would."
    return Account(best[0], lambda: _read(evidence, ledgers), sign)


def _ledgers(evidence: Evidence) -> Iterator[_Ledger]:
    whole = evidence.having(lambda p: p.numeric and p.whole and not says_share(p.header))
    stocks = [n for n in whole if not (evidence.profiles[n].gaps or evidence.profiles[n].flags)]
    stocks = [name for name in stocks if not says_failed(name)]
    stocks.sort(key=lambda name: not (LIVING(name) or AT_RISK(name)))
    for time in evidence.times:
        for runs, group in evidence.timelines(time):
            for stock in stocks[: 2 * FEW]:
                rises = runs.rises(evidence.tally(stock))
                if stock == time or not (rises <= 0).all() or not rises.any():
                    continue
                if (rises == -1).all() and (evidence.tally(stock)[runs.last] <= 1).all():
                    continue  # A reverse rank beside a row for each unit.
                taken = (*time_columns(evidence, time), stock, group)
                flows = [name for name in whole if name not in taken]
                flows = [name for name in flows if not (LIVING(name) or AT_RISK(name))]
                yield from _balanced(evidence, time, stock, flows, runs)
                yield from _only_the_living(evidence, time, stock, flows, runs)


def _flows(evidence: Evidence, names: list[str], runs: Runs) -> list[tuple[list[str], Array, str]]:
    """Each column and their sum, as new counts and as running totals."""
    sets = [[name] for name in names[: 2 * FEW]] + [names] * (len(names) > 1)
    flows = []
    for columns in sets:
        counts = np.sum([evidence.tally(name) for name in columns], axis=0)
        flows.append((columns, counts, "count"))
        if (runs.rises(counts) >= 0).all():
            flows.append((columns, counts - runs.before(counts), "running total"))
    return flows


def _balanced(
    evidence: Evidence, time: str, stock: str, flows: list[str], runs: Runs
) -> Iterator[_Ledger]:
    """The ledgers in which the stock, counted before or after each row, falls by its flows."""
    held, named = evidence.tally(stock), LIVING(stock) or AT_RISK(stock)
    dead, lost = ([n for n in flows if says(n)] for says in (says_failed, says_running))
    dead = [chosen] if (chosen := evidence.chosen("count")) else dead
    others = [name for name in flows if name not in (*dead, *lost)][:FEW]
    none: tuple[list[str], Array, str] = ([], np.zeros(len(held)), "")
    for (deaths, failures, form), (losses, withdrawn, _), at_risk in product(
        _flows(evidence, dead or others, runs),
        [none, *_flows(evidence, lost or others, runs)],
        (True, False) if AT_RISK(stock) else (False, True),
    ):
        gone = failures + withdrawn
        after = held - gone if at_risk else held
        missing = (after[runs.previous] - (after + gone))[~runs.first]
        if set(deaths) & set(losses) or not ((after >= 0).all() and (missing >= 0).all()):
            continue
        survivors = withdrawn + runs.last * after
        cautions: tuple[str, ...] = ()
        if missing.any():
            if not (named and dead and at_risk == AT_RISK(stock)) or (lost and not losses):
                continue
            survivors[runs.previous[~runs.first]] += missing
            caution = Caution(
                f"{quoted(stock)} falls by {missing.sum():,.0f} more than the other columns "
                "explain. Those units were taken as withdrawn at the time they were last counted."
            )
            cautions = (caution,)
        # Three different falls do not match another column by chance.
        counted = failures.max() > 1 and evidence.sure("status") in (None, stock, *deaths, *losses)
        falls, steps = (2, 2) if counted else (1, 8)
        telling = len(set(runs.rises(held))) > falls and len(missing) > steps
        likely = counted and (dead or len(missing) > 2)
        match = Match.SHOWN if named or telling else Match.LIKELY if likely else Match.POSSIBLE
        used = dict.fromkeys(deaths, f"the {form} of failures")
        used |= dict.fromkeys(losses, "the units withdrawn")
        used[stock] = "the number at risk" if at_risk else "the number still running"
        # In the last row, a column such as `censored` closes the table with those still running.
        staying = runs.last * (after if any(map(says_removed, losses)) else survivors)
        sides = failures, survivors
        yield _Ledger(
            match, time, stock, deaths[0], *sides, runs, used, cautions, survivors - staying
        )


def _only_the_living(
    evidence: Evidence, time: str, stock: str, flows: list[str], runs: Runs
) -> Iterator[_Ledger]:
    if evidence.sure("status") not in (None, stock):
        return
    if any(says_failed(name) or says_running(name) for name in flows):
        return
    held, from_zero = evidence.tally(stock), (evidence.numbers(time).values[runs.first] == 0).all()
    start, used = held, {stock: "the number still running"}
    for name in filter(TOTAL, flows[:FEW]):
        if not runs.rises(total := evidence.tally(name)).any() and (total >= held).all():
            start, used[name] = total, "the size of the sample"
    failures = np.where(runs.first, start, held[runs.previous]) - held
    caution = Caution(
        f"Took the first count in {quoted(stock)} as the whole sample. If some units had failed "
        "by then, add a row for time 0."
    )
    hinted = AT_RISK(stock) or (from_zero and not CURVE(stock))
    match = Match.SHOWN if LIVING(stock) else Match.LIKELY if hinted else Match.POSSIBLE
    match = min(match, Match.LIKELY) if len(flows) > len(used) - 1 else match
    cautions = () if from_zero or start is not held else (caution,)
    yield _Ledger(match, time, stock, stock, failures, runs.last * held, runs, used, cautions)


def _read(evidence: Evidence, ledgers: list[_Ledger]) -> Rows:
    times = list(dict.fromkeys(ledger.time for ledger in ledgers))
    time = one_of(times, "time", QUESTIONS["time"])
    # Columns that swap the deaths and the withdrawals balance equally well.
    swapped = [
        x for x in ledgers if (x.used.keys(), x.stock) == (ledgers[0].used.keys(), ledgers[0].stock)
    ]
    deaths = list(dict.fromkeys(ledger.deaths for ledger in swapped))
    one_of(deaths, "count", "Which column counts the failures?")
    ledger = ledgers[0]
    if not (says_failed(ledger.deaths) or evidence.chosen("count")):
        flows = [name for name, part in ledger.used.items() if part.endswith("of failures")]
        one_of(flows or [ledger.deaths], "count", "Which column counts the failures?")
    evidence.read(*ledger.used)  # Asks for the decimal mark, if that is in doubt.
    sides = (ledger.failures, ledger.deaths), (ledger.survivors, ledger.stock)
    readings, notes = tally_readings(
        evidence, time, *sides, ledger.runs, withdrawn=ledger.withdrawn
    )
    notes += ["The units left after the last time are still running.", *ledger.cautions]
    used = time_columns(evidence, time) | ledger.used
    return Rows(readings, used, notes, evidence.label(time), runs=ledger.runs)


LAYOUT = Layout(
    "life-table",
    "a life table",
    "At each time, the number alive or at risk, perhaps beside new deaths or their running total.",
    account,
    takes=("time", "count"),
    tallied=True,
    passes_over_rows=True,
)
