"""Lists of times side by side: failures beside survivors, or a grid of failures."""

from irlib.data.columns.roles import Roles
from irlib.data.errors import listed, validate_size
from irlib.data.layouts.base import Account, Layout, Rows
from irlib.data.layouts.by_roles import RoleValues, account_by_roles
from irlib.data.layouts.evidence import Evidence
from irlib.data.options import ALL
from irlib.data.rows.readings import from_list
from irlib.data.values.status import FAILED, RIGHT


def account(evidence: Evidence) -> Account | None:
    roles = evidence.usual.columns
    usual = roles.get("time") == ALL or ("failures" in roles and "time" not in roles)
    return account_by_roles(evidence, "lists", usual, read)


def read(evidence: Evidence, roles: Roles) -> Rows:
    if roles.columns.get("time") == ALL:
        return _pooled(evidence, list(roles.free))
    columns = RoleValues(evidence, roles)
    sides = (("failures", FAILED), ("survivors", RIGHT))
    readings = [from_list(columns.names[s], columns.numbers[s], kind) for s, kind in sides]
    return Rows(readings, columns.used, columns.notes, columns.label or "time")


def _pooled(evidence: Evidence, names: list[str]) -> Rows:
    validate_size(rows=len(evidence.table) * len(names))
    lists, notes = evidence.read(*names)
    readings = [from_list(name, times, None) for name, times in zip(names, lists, strict=True)]
    label = next(filter(None, (times.unit for times in lists)), "time")
    note = f"Took every cell of {listed(names)} as a lifetime."
    return Rows(readings, {}, [note, *notes], label, groups=names)


LAYOUT = Layout(
    "lists",
    "a set of lists side by side",
    "A column of failure times beside one of survivors' times, or a grid of lifetimes.",
    account,
)
