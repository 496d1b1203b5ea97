"""What one law for all the units hides. Any such cause takes the place of a good verdict."""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass, replace

from irlib.analyses.regression.suggestions import term_for
from irlib.analyses.shared import conditions, words
from irlib.analyses.shared.origin import Origin
from irlib.data import AmbiguousDataError, BadRowsError, Table, looks_like_repairs
from irlib.data.errors import HEAD_ROWS
from irlib.data.layouts.events import REPAIR, event
from irlib.data.layouts.headers import UNIT
from irlib.data.modes import likely_mode
from irlib.document import Document, Message, Step
from irlib.inference.diagnostics.matters import Bearing
from irlib.inference.fit import Fit
from irlib.model.lifetimes import Lifetimes
from irlib.text import p_value, quoted

POOLED = "pooled"
"""The topic of a note that only says that groups were read together. A cause replaces it."""
TO_REPAIRS = Step(
    "Analyse the repairs",
    page="repairs",
    hint="For systems that are repaired and go on, give the same file to `irlib repairs`.",
    primary=True,
)


@dataclass(frozen=True)
class Cause:
    """A reason not to pool."""

    over: str
    """What ends the headline, after 'pooled over'."""
    text: str
    detail: str
    step: Step


def _columns(fit: Fit, origin: Origin) -> Iterator[Cause]:
    if not (found := bearings(fit)):
        return
    first = [quoted(each.column) for each in found[:3]]
    names = words.listed([*first, f"{len(found) - 3} more"] if found[3:] else first)
    yield Cause(
        names,
        f"Life differs with {names}, which this answer ignores.",
        f"Chance does not explain it ({p_value(found[0].test.p_value)}"
        f"{f' for {quoted(found[0].column)}' if found[1:] else ''}). The figures describe the mix "
        "in these data, and may be far off for any one kind of unit.",
        _step(fit, found[0], origin),
    )


def _step(fit: Fit, bearing: Bearing, origin: Origin) -> Step:
    """Groups takes no terms, and of the examples only its own."""
    column = bearing.column

    def typed(flag: str) -> str:
        return quoted(f"{flag} {shlex.quote(column)}", limit=200)

    if not bearing.numeric and origin.private and not fit.terms:
        hint = f"`irlib groups` with {typed('--by')} compares them."
        return Step("Compare the groups", {"by": column}, "groups", hint, True)
    kind = term_for(fit.data, column).name
    hint = f"{typed(f'--{kind}')} allows for it."
    return Step("Allow for it", {f"term.{column}": kind}, "regression", hint, True)


def _modes(fit: Fit, origin: Origin) -> Iterator[Cause]:
    if not (column := likely_mode(fit.data)):
        return
    flag = quoted(f"--mode {shlex.quote(column)}", limit=200)
    yield Cause(
        "failure modes",
        f"The failures have several causes in {quoted(column)}, which this answer pools.",
        "Each mode may age in its own way, so one law for them all can be far off, above all "
        "beyond the data.",
        Step("Fit each mode", {}, "modes", f"{flag} gives each mode its own law.", True),
    )


def _repairs(fit: Fit, origin: Origin) -> Iterator[Cause]:
    for said in repeated(fit.data):
        yield Cause("repeated repairs", said.text, said.detail, TO_REPAIRS)


def repeated(data: Lifetimes) -> Iterator[Message]:
    if looks_like_repairs(data):
        text = "These look like repairs to systems that go on, which this answer takes as units."
        detail = "It cannot show whether repairs are getting more frequent, or how many will come."
        yield Message("repairs", text, "caution", detail, TO_REPAIRS)


def may_be_repairs(refusal: object, table: object) -> bool:
    """Whether a table that raised a question, or has bad rows, may be a log of repairs."""
    if not isinstance(refusal, AmbiguousDataError | BadRowsError):
        return False
    if getattr(refusal, "option", "") == "layout" and "repairs" in getattr(
        refusal, "candidates", ()
    ):
        return True
    if not isinstance(table, Table):
        return False
    top = table.select(slice(HEAD_ROWS))
    if isinstance(refusal, AmbiguousDataError) and refusal.option == "time":
        numbered = (name for name in top.columns if name in refusal.candidates and UNIT(name))
        if any(len(top.cells(name).unique()) < len(top) for name in numbered):
            return True
    codes = (top.values(column) for column in top.columns[:50])
    return any(any(map(REPAIR, each)) and None not in map(event, each) for each in codes)


FINDERS = (_repairs, _modes, _columns)
"""Each yields the causes of one kind. The first cause that is found leads."""


def bearings(fit: Fit) -> list[Bearing]:
    """Where the terms cannot be taken out of the lives, no other column can be judged."""
    found = fit.matters if conditions.is_comparable(fit) else []
    mode = (fit.data.mode or likely_mode(fit.data)) if found else None  # known only on failure
    return [each for each in found if each.column != mode]


def causes(fit: Fit, origin: Origin) -> list[Cause]:
    return [cause for find in FINDERS for cause in find(fit, origin)]


def messages(found: list[Cause]) -> Iterator[Message]:
    for i, c in enumerate(found):
        yield Message(f"pools-{i}" if i else "pools", c.text, "caution", c.detail, c.step)


def declared(document: Document, fit: Fit, origin: Origin) -> Document:
    """The document, saying first of all what it pools. Its figures stay as they are."""
    matters = {"matters": [each.column for each in bearings(fit)]}
    found = replace(document, record=lambda: document.record() | matters)
    if not (pooled := causes(fit, origin)):
        return found
    first, *others = messages(pooled)
    source = document.source
    source = replace(
        source,
        severity="info" if source.severity == "good" else source.severity,
        step=source.step and replace(source.step, primary=False),
    )
    return replace(
        found,
        headline=f"{document.headline}, pooled over {words.listed([c.over for c in pooled])}",
        source=first,
        messages=[*others, source, *(m for m in document.messages if m.topic != POOLED)],
    )
