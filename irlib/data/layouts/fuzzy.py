"""The three or four corners of a vague report in each row."""

from irlib.data.columns.roles import Roles
from irlib.data.layouts.base import Account, Layout, Rows
from irlib.data.layouts.by_roles import EVERY_ROW, RoleValues, account_by_roles
from irlib.data.layouts.evidence import Evidence
from irlib.data.rows.readings import from_corners


def account(evidence: Evidence) -> Account | None:
    return account_by_roles(evidence, "fuzzy", "a" in evidence.usual.columns, read)


def read(evidence: Evidence, roles: Roles) -> Rows:
    columns = RoleValues(evidence, roles)
    corners = [corner for corner in "abcd" if corner in columns.names]
    names, numbers = [columns.names[c] for c in corners], [columns.numbers[c] for c in corners]
    note = f"Each row is a fuzzy {'trapezoid' if 'c' in corners else 'triangle'}."
    return columns.rows(from_corners(names, numbers, columns.kinds), note)


LAYOUT = Layout(
    "fuzzy",
    "a list of vague reports",
    "Each row has the corners of a fuzzy triangle or trapezoid, from least to greatest.",
    account,
    takes=EVERY_ROW,
)
