"""What the layouts share in which each column has one of the roles in `Choices`."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from irlib.data.cells.grid import Integers
from irlib.data.columns.roles import Roles, find_count, find_status
from irlib.data.layouts.base import Account, Match, Rows
from irlib.data.layouts.evidence import Evidence
from irlib.data.rows.bad_rows import Reading, Violation
from irlib.data.values import removals
from irlib.data.values.causes import read_causes
from irlib.data.values.numerals import Numbers
from irlib.data.values.status import UNKNOWN, read_status
from irlib.errors import InputError
from irlib.model.row_rules import count_rule
from irlib.text import unit

EVERY_ROW = ("status", "count", "failed")
"""The options that any layout with a row for each unit follows."""
_PARTS = {"lower": "the lower bound", "upper": "the upper bound"}
_PARTS |= {"a": "the first corner", "b": "the second", "c": "the third", "d": "the last"}
_PARTS |= {"failures": "the times of failures", "survivors": "the times of survivors"}


def account_by_roles(
    evidence: Evidence, shape: str, usual: bool, read: Callable[[Evidence, Roles], Rows]
) -> Account | None:
    """The usual reading if it has this shape, or else the columns that could take the shape."""
    try:
        roles = evidence.usual if usual else evidence.roles(shape)
    except InputError:
        return None
    return Account(Match.USUAL if usual else Match.POSSIBLE, lambda: read(evidence, roles))


def roles_beside(evidence: Evidence, free: Iterable[str], *, status: bool) -> Roles:
    """The count, and the status if one is wanted, among the columns that a layout leaves free."""
    roles, choices = Roles({name: evidence.profiles[name] for name in free}), evidence.choices
    for role in ("status", "count") if status else ("count",):
        if name := evidence.chosen(role):
            roles.give(role, name)
    if status and choices.status is None:
        find_status(roles, choices)
    if choices.count is None:
        find_count(roles, None)
    return roles


class RoleValues:
    """The values of the columns that have a role, once every question on them is settled."""

    def __init__(self, evidence: Evidence, roles: Roles) -> None:
        if roles.questions:
            raise roles.questions[0]
        self.names = names = roles.columns
        numeric = {r: name for r, name in names.items() if r not in ("status", "start", "end")}
        parsed, self.notes = evidence.read(*numeric.values())
        self.numbers: dict[str, Numbers] = dict(zip(numeric, parsed, strict=True))
        self.used = {name: _PARTS.get(role, f"the {role}") for role, name in names.items()}
        units = (numbers.unit for numbers in parsed)
        self.label = next(filter(None, units), evidence.table.header(names.get("time", "")))
        if not self.label and len(named := {unit(name) for name in numeric.values()} - {""}) == 1:
            self.label = named.pop()
        self.kinds: Integers | None = None
        self.removed = np.zeros(len(evidence.table), dtype=bool)
        failed, causes = evidence.choices.failed, evidence.chosen("mode")
        if causes and causes == names.get("status"):
            self.kinds, notes = read_causes(evidence.table, causes, failed, evidence.whole)
        elif "status" in names:
            self.kinds, note = read_status(evidence.table, names["status"], failed, evidence.whole)
            notes = [note]
        if self.kinds is not None:
            self._find_removals(evidence, self.kinds, notes)

    def _find_removals(self, evidence: Evidence, kinds: Integers, notes: list[str]) -> None:
        table, status = evidence.table, self.names["status"]
        causes = status == evidence.chosen("mode")
        self.removed, said = removals.by_status(table, status, kinds, evidence.whole, causes)
        if said:
            notes = [note.replace("` as still running", "` as censored") for note in notes]
        self.notes += [*notes, *said]
        for name in evidence.having(lambda p: p.flags and removals.says_removed(p.header)):
            if name not in self.used:
                self.removed = self.removed | removals.by_flag(table, name)
                self.used[name] = removals.FLAG

    def rows(self, reading: Reading, *notes: str) -> Rows:
        """The reading, with its counts and its rows of unknown status."""
        if self.kinds is not None:
            reason = "that is not a known status"
            unknown = Violation(self.kinds == UNKNOWN, [self.names["status"]], reason)
            reading = replace(
                reading,
                violations=[unknown, *reading.violations],
                removed=self.removed | reading.removed,
            )
        if count := self.numbers.get("count"):
            counts = np.where(count.above | count.below, np.nan, count.values)
            reading = counted(reading, counts, self.names["count"])
        return Rows([reading], self.used, [*self.notes, *notes], self.label or "time")


def counted(reading: Reading, counts: np.ndarray, column: str) -> Reading:
    bad, reason = count_rule(counts, 0)
    violations = [*reading.violations, Violation(bad, [column], reason)]
    return replace(reading, counts=counts, violations=violations, ragged=False)
