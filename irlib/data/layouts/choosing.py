"""Weigh the layouts' accounts of a table against each other."""

from dataclasses import replace
from typing import Self

import numpy as np

from irlib.data.errors import AmbiguousDataError, listed
from irlib.data.layouts import LAYOUTS
from irlib.data.layouts.base import Account, Layout, Match
from irlib.data.layouts.evidence import Evidence
from irlib.data.options import ROLES
from irlib.errors import InputError
from irlib.model.lifetimes import Caution
from irlib.text import quoted


class Doubt(Caution):
    """A warning that the table may have one of some other `layouts`."""

    layouts: tuple[str, ...] = ()

    @classmethod
    def of(cls, sign: str, layouts: list[str]) -> Self:
        doubt = cls(f"{sign} If so, choose the layout {listed(layouts, 'or')}.")
        doubt.layouts = tuple(layouts)
        return doubt


def accounts(evidence: Evidence) -> dict[str, Account]:
    """The account of each layout that could read the table, best first."""
    found = {}
    for name, layout in LAYOUTS.items():
        with np.errstate(all="ignore"):
            account = layout.account(evidence)
        if account and account.match > Match.MIGHT and _unfollowed(layout, evidence):
            account = replace(account, match=Match.MIGHT)
        if account:
            found[name] = account
    # A layout that only might fit yields to the usual one.
    order = [Match.SHOWN, Match.LIKELY, Match.USUAL, Match.MIGHT, Match.POSSIBLE]
    return dict(sorted(found.items(), key=lambda item: order.index(item[1].match)))


def choose(evidence: Evidence) -> tuple[Layout, Account, list[str]]:
    """The layout to read, with warnings; or a question, if the table leaves a real doubt."""
    found = accounts(evidence)
    if name := evidence.choices.layout:
        return _chosen(evidence, name, found)
    if not any(account.match in (Match.USUAL, Match.SHOWN) for account in found.values()):
        evidence.roles()  # Raises the reason why the headers suggest no reading.
    name, best = next(iter(found.items()))
    if best.match == Match.LIKELY:
        raise _question(found, best)
    doubts: dict[str, list[str]] = {}
    for other, account in found.items():
        if account.match == Match.MIGHT and best.match != Match.SHOWN:
            doubts.setdefault(account.sign, []).append(other)
    cautions: list[str] = [Doubt.of(sign, names) for sign, names in doubts.items()]
    return LAYOUTS[name], best, [*cautions, *_unused_tally(LAYOUTS[name], evidence)]


def _question(found: dict[str, Account], best: Account) -> AmbiguousDataError:
    names = [name for name, account in found.items() if account.match >= Match.USUAL]
    names += ["times"] * ("times" in found and "times" not in names)
    names = [name for name in names if name not in best.excludes]
    *others, last = (LAYOUTS[name].title for name in names)
    titles = f"{', '.join(others)} or {last}" if others else last
    return AmbiguousDataError(f"{best.sign} Is the table {titles}?", "layout", names)


def _chosen(
    evidence: Evidence, name: str, found: dict[str, Account]
) -> tuple[Layout, Account, list[str]]:
    if name not in LAYOUTS:
        raise InputError(
            f"There is no layout {quoted(name)}. Choose {listed(list(LAYOUTS), 'or', most=30)}."
        )
    layout = LAYOUTS[name]
    if name not in found:
        if not found:
            evidence.roles()  # Raises the reason why nothing can read the table.
        raise InputError(
            f"The table cannot be read as {layout.title}. {layout.hint} "
            f"Check the columns, or choose {listed(list(found), 'or')}."
        )
    notes = _unused_tally(layout, evidence)
    if found[name].match != Match.USUAL and (unused := _unfollowed(layout, evidence)):
        notes.append(Caution(f"Did not use the choice of {listed(unused)} for {layout.title}."))
    return layout, found[name], notes


def _unfollowed(layout: Layout, evidence: Evidence) -> list[str]:
    given = (name for name in (*ROLES, "failed") if getattr(evidence.choices, name) is not None)
    return [name for name in given if name not in layout.takes]


def _unused_tally(layout: Layout, evidence: Evidence) -> list[str]:
    if evidence.choices.tally != "since" or layout.tallied:
        return []
    return [Caution(f"Did not take failures as since the row before: {layout.title} is no tally.")]
