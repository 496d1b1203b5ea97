"""Lower records: from a long series, only the values that were below all before them."""

from dataclasses import replace

import numpy as np

from irlib.data.layouts import times
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.evidence import Evidence


def account(evidence: Evidence) -> Account | None:
    """Any sorted list looks like records, so this is never more than an option."""
    plain, time = times.account(evidence), evidence.sure("time")
    falling = time and (np.diff(evidence.head.numbers(time).values) < 0).all()
    if plain is None or not (falling or evidence.choices.layout == LAYOUT.name):
        return None

    def read() -> Rows:
        rows = plain.read()
        note = "Took the values as lower records. The estimates describe the series they came from."
        return replace(rows, notes=[*rows.notes, note], records=True)

    return Account(Match.POSSIBLE, read)


LAYOUT = Layout(
    "lower-records",
    "a list of lower records",
    "Each row is a value that was below all before it, in the order in which they were set.",
    account,
)
