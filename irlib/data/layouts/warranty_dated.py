"""A list of warranty returns that gives the periods of shipment and of return, and no age."""

from dataclasses import dataclass
from functools import partial
from itertools import permutations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from irlib.data.cells.grid import matches
from irlib.data.cells.patterns import MISSING
from irlib.data.columns.profiles import Profile
from irlib.data.layouts.base import Account, Match, Rows
from irlib.data.layouts.by_roles import counted
from irlib.data.layouts.evidence import FEW, Evidence, Runs
from irlib.data.layouts.headers import PERIOD, RETURNS, SHIPPED, says_failed
from irlib.data.layouts.tallies import lots_left, returned_after
from irlib.data.rows.bad_rows import Reading
from irlib.data.values.dates import read_dates
from irlib.data.values.periods import dates_as_periods, is_period, read_periods
from irlib.numerics.arrays import Array
from irlib.text import quoted


@dataclass(frozen=True)
class _Columns:
    sent: str
    returned: str
    size: str
    back: str


def account(evidence: Evidence) -> Account | None:
    periods = evidence.having(_names_periods)[:FEW]
    whole = evidence.having(lambda p: p.numeric and p.whole and p.name not in periods)
    sizes = [name for name in whole if SHIPPED(name)]
    returns = [name for name in whole if RETURNS(name) or says_failed(name)]
    unnamed = whole if len(whole) == 2 else []
    counts = [(s, b) for s in sizes[:FEW] or unnamed for b in returns[:FEW] or unnamed if s != b]
    for pair in permutations(periods, 2):
        for size, back in [] if evidence.profiles[pair[0]].gaps else counts:
            columns = _Columns(*pair, size, back)
            if evidence.sure("status") not in (None, back) or not _lots(evidence.head, columns):
                continue
            if evidence.profiles[back].codes <= {"0", "1"} and not RETURNS(back):
                continue  # A status.
            if lots := _lots(evidence, columns):
                doubted = sizes or returns or evidence.usual.questions
                match = (
                    Match.SHOWN if sizes and returns else Match.LIKELY if doubted else Match.MIGHT
                )
                sign = (
                    f"{quoted(size)} is the same throughout each {quoted(pair[0])}, "
                    "as the size of a lot would be."
                )
                return Account(match, partial(_read, evidence, columns, *lots), sign)
    return None


def _names_periods(column: Profile) -> bool:
    if not column.cells:
        return False
    if column.dates or all(map(is_period, column.codes)):
        return not column.numeric or PERIOD(column.header)
    return column.whole and PERIOD(column.header) and (SHIPPED(column.name) or RETURNS(column.name))


def _places(evidence: Evidence, sent: str, returned: str) -> tuple[Array, Array]:
    """The periods of shipment and of return. A row with no return has its shipment for both."""
    out, back = evidence.table.cells(sent), evidence.table.cells(returned)
    listed = matches(back, MISSING)
    back = pc.if_else(pa.array(listed), out, back)
    if evidence.profiles[sent].dates:
        return dates_as_periods(out, back, evidence.choices.date_order)
    if all(map(is_period, evidence.profiles[sent].codes)):
        return read_periods(out, back)
    start = evidence.numbers(sent).values
    return start, np.where(listed, start, evidence.numbers(returned).values)


def _lots(evidence: Evidence, columns: _Columns) -> tuple[Array, Array, Array] | None:
    """Each row's age, the age that its lot has reached, and the units that the lot has left."""
    start, end = _places(evidence, columns.sent, columns.returned)
    listed = matches(evidence.table.cells(columns.returned), MISSING)
    if listed.all() or not (end >= start).all():
        return None
    first = (end == start)[~listed].any()  # Whether the period of shipment is itself age 1.
    ages = np.where(listed, 0.0, end - start + first)
    groups = evidence.groups(columns.sent)
    runs = Runs.of(ages, groups)
    if (listed & ~(runs.first & runs.last & (evidence.tally(columns.back) == 0))).any():
        return None
    rest = lots_left(evidence, columns.size, columns.back, groups, runs)
    if rest is None or not (runs.rises(ages) > 0).all():
        return None
    # A period with no returns may have no row, and a warranty may end before the record does.
    return ages, np.clip(end[~listed].max() - start + first, 0, ages.max()), rest


def _read(evidence: Evidence, columns: _Columns, ages: Array, last: Array, rest: Array) -> Rows:
    names = [columns.sent, columns.returned]
    if evidence.profiles[columns.sent].dates:  # Asks for their order, if that is in doubt.
        read_dates([evidence.table.cells(name) for name in names], evidence.choices.date_order)
    _, notes = evidence.read(columns.size, columns.back)
    never, endless = np.zeros(len(ages), dtype=bool), np.full(len(ages), np.inf)
    lower, when = returned_after(evidence, ages, np.maximum(ages - 1, 0))
    failed = Reading((lower, lower, ages, ages), names, never)
    running = Reading((last, last, endless, endless), names, never)
    readings = [
        counted(failed, evidence.tally(columns.back), columns.back),
        counted(running, rest, columns.size),
    ]
    used = {
        columns.sent: "the period of shipment",
        columns.size: "the size of the lot",
        columns.returned: "the period of return",
        columns.back: "the returns",
    }
    row = int((ages > 0).argmax())
    sent, returned = (quoted(evidence.table.cells(name)[row].as_py()) for name in names)
    notes += [
        f"From {sent} to {returned} is age {ages[row]:g}. The rest of each lot runs to the last "
        "period of return, or to the greatest age in the table if that comes sooner.",
        when,
    ]
    return Rows(readings, used, notes, "periods", runs=Runs.of(ages, evidence.groups(columns.sent)))
