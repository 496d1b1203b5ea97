"""Failure modes: the column that says why each unit failed."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from irlib.data.cells.grid import distinct
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import names_group
from irlib.data.columns.profiles import profiles
from irlib.data.errors import AS_MODE, AmbiguousDataError, causes_as_groups, rows_named, two_roles
from irlib.data.layouts import LAYOUTS
from irlib.data.layouts.base import Layout, Rows
from irlib.data.layouts.choosing import accounts
from irlib.data.layouts.evidence import Evidence
from irlib.data.options import NONE, Choices
from irlib.data.values.causes import causes_among, without_cause
from irlib.errors import InputError
from irlib.model.causes import MOST_MODES, named_like_causes, names_causes
from irlib.model.columns import NO_COLUMNS
from irlib.model.lifetimes import Caution, Lifetimes
from irlib.text import plural, quoted

_MOST_COLUMNS = 50
_LONGEST_NAME = 8
"""Entries of more words than this are remarks."""


def likely_mode(data: Lifetimes) -> str | None:
    """The column in which the failures carry several causes, if the data pool them.

    Parameters
    ----------
    data : Lifetimes
        A sample. One that already has a `mode` pools nothing.

    Returns
    -------
    str or None
        The name of one of `data.columns`, to give as `mode`.

    Examples
    --------
    >>> import irlib
    >>> from irlib.data.modes import likely_mode
    >>> content = b"hours,status,cause\\n120,failed,leak\\n190,failed,wear\\n240,running,"
    >>> likely_mode(irlib.read_lifetimes(content))
    'cause'
    """
    if data.mode or data.records or not data.only("exact", "right"):
        return None
    names = sorted(list(data.columns)[:_MOST_COLUMNS], key=lambda n: not named_like_causes(n))
    return next((name for name in names if 1 < _modes_in(data, name) <= MOST_MODES), None)


def _modes_in(data: Lifetimes, name: str) -> int:
    """How many causes a column names; none if it holds lots, costs or remarks."""
    named, failed = named_like_causes(name), data.d < np.inf
    if not named and (names_group(name) or failed.all() or data.columns.kind(name) != "text"):
        return 0
    labels = set(data.columns.text(name)[failed].tolist())
    if len(labels) > 10 * MOST_MODES or _remarks(labels) or not names_causes(data, name):
        return 0
    return len(causes_among(labels)) if named or 2 * len(labels) <= data.failures else 0


def _remarks(labels: set[str]) -> bool:
    return 2 * sum(len(label.split()) > _LONGEST_NAME for label in labels) > len(labels)


def possible_modes(table: Table) -> list[str]:
    """The columns that could hold causes, before anything is read."""
    return [
        name
        for name, profile in list(profiles(table).items())[:_MOST_COLUMNS]
        if not (profile.dates or profile.meaning in ("time", "count"))
        and (named_like_causes(name) or not names_group(name))
        and (not profile.numeric or named_like_causes(name) or "0" in profile.codes)
        and 1 < len(causes_among(table.values(name, 2 * MOST_MODES))) <= MOST_MODES
    ]


def mode_column(table: Table, choices: Choices) -> str | None:
    return None if choices.mode is None or choices.mode == NONE else table.find(choices.mode)


@contextmanager
def mentioned(evidence: Evidence, by: str | None) -> Iterator[None]:
    """Point to a column of causes in a question on which units failed, as `mode` settles that."""
    chosen = evidence.chosen("mode")
    if by and by == chosen:
        raise causes_as_groups(by)
    try:
        yield
    except AmbiguousDataError as doubt:
        about_status = doubt.option == "status" or "run-outs" in doubt.candidates
        names = possible_modes(evidence.table) if about_status and not chosen else []
        if not (name := next(filter(named_like_causes, names), None)):
            raise
        if name == by:
            raise causes_as_groups(name) from None
        hint = f"If {quoted(name)} names causes, {AS_MODE}"
        question = f"{doubt.question} {hint}"
        raise AmbiguousDataError(question, doubt.option, doubt.candidates) from None


def with_status(evidence: Evidence) -> Evidence:
    """The evidence with the causes as the status, unless something else says which units failed."""
    name, choices = evidence.chosen("mode"), evidence.choices
    if name is None or evidence.chosen("status"):
        return evidence
    plain = replace(evidence, choices=replace(choices, failed=None))
    if "status" in plain.usual.columns:
        return evidence
    layout = LAYOUTS.get(choices.layout or next(iter(accounts(plain)), ""))
    if layout and _by_failure_date(layout):
        return evidence
    return replace(evidence, choices=replace(choices, status=name))


def _by_failure_date(layout: Layout) -> bool:
    return "end" in layout.takes and "status" not in layout.takes


def validate_layout(layout: Layout) -> None:
    if not ({"status", "count"} <= set(layout.takes) or _by_failure_date(layout)):
        raise InputError(
            f"Failure modes cannot be read from {layout.title}. Give a row for each unit, or each "
            "count of like units, with its time and its cause."
        )


def naming_mode(rows: Rows, name: str) -> Rows:
    """The rows, with the column of causes among those used."""
    if (part := rows.used.get(name)) not in (None, "the status"):
        raise two_roles(name)
    return replace(rows, used=rows.used | {name: "the status and mode" if part else "the mode"})


def with_modes(data: Lifetimes, evidence: Evidence, name: str) -> Lifetimes:
    """The sample with its `mode` set. The `evidence` holds just the sample's rows."""
    alone, failed = evidence.chosen("status") == name, data.d < np.inf
    values, index = distinct(evidence.table.cells(name))
    none = {""} if alone else without_cause(values)
    labels = np.array(["" if value in none else value for value in values], dtype=object)[index]
    notes, lines = list(data.notes), evidence.table.grid.numbers
    if not alone and (stray := ~failed & (labels != "")).any():
        notes.append(f"Ignored the cause in {rows_named(lines[stray])}, as no unit failed there.")
    if unknown := int(data.counts[failed & (labels == "")].sum()):
        notes.append(f"Took {plural(unknown, 'failure')} with no cause as of unknown mode.")
    if name in (evidence.table.find(column) for column, _ in evidence.choices.where):
        notes.append(
            Caution(
                f"Choosing rows by {quoted(name)} leaves out units that were at risk, so lives "
                "look shorter. Keep every row: each mode is fitted apart in any case."
            )
        )
    found = set(labels[failed].tolist())
    if len(found) > MOST_MODES or _remarks(found):
        what = f"has {len(found):,} different entries" if len(found) > MOST_MODES else "is prose"
        raise InputError(
            f"{quoted(name)} {what}, and at most {MOST_MODES} named modes can be fitted. "
            "If it is free text, code it as a few causes first."
        )
    data = _with_column(data, name, np.where(failed, labels, ""), lines)
    return replace(data, mode=name, notes=tuple(notes))


def keeping_causes(data: Lifetimes, table: Table, status: str) -> Lifetimes:
    """The sample, with the status among its columns if that tells the failures apart."""
    values, index = table.grid.distinct(table.places[status])
    if len(causes_among(values)) < 2:
        return data
    failed = data.d < np.inf
    if len(causes_among(values[i] for i in np.unique(index[failed]))) < 2:
        return data
    labels = np.where(failed, np.array(values, dtype=object)[index], "")
    return _with_column(data, status, labels, table.grid.numbers)


def validate_grouping(data: Lifetimes, table: Table, name: str) -> None:
    """Refuse to group by the causes, which are known only once a unit has failed."""
    values, index = distinct(table.cells(name))
    labels = np.array(values, dtype=object)[index]
    alone = _with_column(replace(data, columns=NO_COLUMNS), name, labels, table.grid.numbers)
    if _modes_in(alone, name) > 1:
        raise causes_as_groups(name)


def _with_column(data: Lifetimes, name: str, labels: np.ndarray, lines: np.ndarray) -> Lifetimes:
    return replace(data, columns=data.columns.adding(name, labels, lines))
