"""Which of the units that did not fail have left service, and so belong in no forecast."""

import re

import numpy as np

from irlib.data.cells.grid import Integers, distinct
from irlib.data.cells.patterns import plain
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import code, state, words
from irlib.data.errors import listed
from irlib.data.values.causes import without_cause
from irlib.data.values.status import FAILED, RIGHT
from irlib.numerics.arrays import Array, Mask
from irlib.text import plural, quoted

_STEMS = """remov retir scrap withdr decommiss dispos discard dismantl uninstall replaced lost
    drop escaped stolen taken_?off written_?off out_?of_?service end_?of_?service ausbau ausgebaut
    verschrott ausgemustert stillgelegt entnommen entfernt rebut dépos réformé perdu desguaz
    desechad baja perdid sucat rottamat dismess ritirat rimoss verwijderd wycofan снят списан"""
_REMOVED = re.compile(
    "|".join(rf"\b{stem}" for stem in plain(_STEMS).split()).replace("_", " ")
    + "|廃棄|撤去|报废|退役"
)
_DENIED = {"not", "no", "non", "never", "nicht"}
_CAUSES = {"mode", "cause", "reason", "ursache", "grund", "causa", "motif", "motivo"}
_SEEN = {"last", "seen", "contact", "follow", "followup", "current", "checked"}
_AT_HAND = {"none", "standby", "idle", "spare"}
FLAG = "the flag of units out of service"
OUT_OF_SERVICE = "out of service: censored in the fit, and left out of a forecast"


def says_removed(text: str) -> bool:
    """Whether a header or a status speaks of units that were taken out of service."""
    said = words(text)
    return bool(_REMOVED.search(" ".join(said))) and not _DENIED & set(said)


def by_status(
    table: Table, column: str, kinds: Integers, whole: Table, causes: bool
) -> tuple[Mask, list[str]]:
    """The censored rows whose status names a removal or another cause of failure, with a note.

    A value that says nothing is another cause if some other value stands for the units in service,
    or if the header asks for a cause. Like the codes, that is judged on the `whole` table.
    """
    every, index = whole.grid.distinct(whole.places[column])
    values, index = (every, index) if len(table) == len(whole) else distinct(table.cells(column))
    if _all_in_service(values, index, kinds == RIGHT):
        return np.zeros(len(table), dtype=bool), []
    censored, failed = ({values[i] for i in _present(index, kinds == k)} for k in (RIGHT, FAILED))
    others = [value for value in every if value not in failed]
    causes |= any(map(_in_service, others)) or bool(_CAUSES & set(words(column)))
    # A lone code beside the failures' is the survivors', whatever it looks like.
    lone = len(others) == 1 and len(others[0]) < 3
    gone = [
        value
        for value in values
        if value in censored
        and not (lone or _in_service(value))
        and (causes or says_removed(value) or state(value) == "failed")
    ]
    rows = np.isin(values, gone)[index] if gone else np.zeros(len(index), dtype=bool)
    return rows, [f"In {quoted(column)}, took {listed(gone)} as {OUT_OF_SERVICE}."] * bool(gone)


def _all_in_service(values: list[str], index: Integers, censored: Mask) -> bool:
    """The usual case, which is quick to see: one word for every survivor, that says so."""
    if not censored.any():
        return True
    first = index[censored.argmax()]
    return _in_service(values[first]) and np.array_equal(index == first, censored)


def _present(index: Integers, rows: Mask) -> Integers:
    return np.bincount(index, rows).nonzero()[0]


def _in_service(value: str) -> bool:
    if says_removed(value):
        return False
    denies = bool(_DENIED & set(words(value)))
    known = (
        state(value) in ("right", "false")
        or code(value) in _AT_HAND
        or bool(without_cause([value]))
    )
    return known or denies or not any(map(str.isalnum, value))


def by_flag(table: Table, column: str) -> Mask:
    """The rows that say yes in a column such as `scrapped`."""
    values, index = distinct(table.cells(column))
    return np.asarray(np.array([state(value) == "true" for value in values])[index])


def by_end(column: str, end: Array, ended: Mask, running: Mask) -> tuple[Mask, list[str]]:
    """The survivors whose end of service is given, unless it is only when they were last seen.

    It is a removal if other survivors have no end, or if the header says so. In that case, a last
    end that several survivors share is the close of the records.
    """
    rows = running & ended
    if not (running & ~ended).any() or _SEEN & set(words(column)):
        closing = rows & (end == np.nanmax(end, initial=-np.inf))
        rows &= says_removed(column) & ~(closing & (closing.sum() > 1))
    if not rows.any():
        return rows, []
    count = plural(int(rows.sum()), "row")
    return rows, [
        f"Took {count} with no failure but an end in {quoted(column)} as {OUT_OF_SERVICE}."
    ]
