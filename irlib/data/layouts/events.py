"""What each row of a log records: a failure or repair, the start of service, or its end."""

import numpy as np

from irlib.data.cells.grid import Integers, distinct
from irlib.data.cells.vocabulary import state, words
from irlib.data.columns.profiles import Profile
from irlib.data.errors import listed
from irlib.data.layouts.evidence import Evidence
from irlib.data.layouts.headers import Words
from irlib.data.values.causes import read_causes
from irlib.data.values.status import FAILED, RIGHT, read_status
from irlib.text import quoted

STARTED = -1
"""Beside the kinds of `read_status`: the row on which a unit went into service."""

REPAIR = Words("""repair* replace* recurrence* breakdown* reparat* répar* reparac* reparo riparaz*
    naprawa ремонт* 修理* 维修*""")
_END = Words("end ended eoo eos last_seen retired scrapped decommissioned ende fin fim fine")
_START = Words("start begin install* commissioned inbetriebnahme début inicio")
_DENIED = {"no", "not", "without", "planned", "preventive", "scheduled"}
_PHRASES = {FAILED: "a failure", RIGHT: "watched until then", STARTED: "the start of service"}


def event(cell: str) -> int | None:
    """What a word in a log records, if that is plain."""
    if (said := state(cell)) in ("failed", "right"):
        return FAILED if said == "failed" else RIGHT
    found = [k for k, says in ((FAILED, REPAIR), (RIGHT, _END), (STARTED, _START)) if says(cell)]
    return found[0] if len(found) == 1 and not _DENIED & set(words(cell)) else None


def logs_events(column: Profile) -> bool:
    """Whether a column has the words of a log, such as `repair` and `end`, and no others."""
    if column.numeric or column.dates:
        return False
    return all(event(c) is not None for c in column.codes) and not all(map(state, column.codes))


def read_events(evidence: Evidence, column: str) -> tuple[Integers, str]:
    """Each row's kind, and a note on the codes."""
    failed = evidence.choices.failed
    if column == evidence.chosen("mode"):
        kinds, notes = read_causes(evidence.table, column, failed, evidence.whole)
        return kinds, " ".join(notes)
    values, index = distinct(evidence.table.cells(column))
    events = [event(value) for value in values[:200]]
    if failed is None and None not in events and not all(map(state, values)) and len(values) < 200:
        parts = [
            f"{listed(found)} as {phrase}"
            for kind, phrase in _PHRASES.items()
            if (found := [v for v, said in zip(values, events, strict=True) if said == kind])
        ]
        return np.array(events)[index], f"In {quoted(column)}, took {'; '.join(parts)}."
    kinds, note = read_status(evidence.table, column, failed, evidence.whole)
    started = np.array([said == STARTED for said in events])[index]
    return np.where(started & (kinds == RIGHT), STARTED, kinds), note
