"""What life depends on, and the use condition. They follow the visitor through the Analyse pages.

For each column, `term.COLUMN` is its kind of term, `use.COLUMN` its value in use, `degrees.COLUMN`
a temperature's unit, and `slope.COLUMN` with its `.low` and `.high` a prior on its coefficient.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from irlib import InputError, Lifetimes
from irlib.analyses.regression import suggestions
from irlib.analyses.shared.origin import Origin
from irlib.analyses.shared.words import listed
from irlib.document import Message
from irlib.model.terms import TEMPERATURES, TERMS, Arrhenius, Factor, SlopeBetween, Term
from irlib.text import quoted
from pages._ui import show
from pages._ui.navigation import Pause
from pages._ui.panels.sources import Sample
from pages._ui.state import settings
from pages._ui.widgets import controls as widgets

NONE, MOTORS = "none", "motor-insulation"
_KINDS = {
    "arrhenius": "Arrhenius: a temperature",
    "power": "Power: a voltage or a load",
    "linear": "Linear: any number",
    "factor": "Factor: a life for each level",
    NONE: "Leave it out",
}
_HELP = (
    "How the log of life changes with this column: in step with 1/kelvin (Arrhenius), with the "
    "column's log (power) or with the column itself (linear), or freely from level to level."
)
_ANY = (-1e60, 1e60)


def chosen(sample: Sample) -> dict[str, Any]:
    """The `terms` and `at` of `build`, or nothing if there are no terms. It draws nothing."""
    with settings.undrawn():
        return controls(sample)


def controls(sample: Sample, suggested: Sequence[Term] = ()) -> dict[str, Any]:
    """Draw the controls, and give what `chosen` gives. `suggested` terms are the defaults."""
    data, defaults = sample.data, {term.column: term.name for term in suggested}
    _set_aside_strangers(data)
    columns = [c for c in data.columns if c in defaults or settings.is_set(f"term.{c}")]
    found = [(_term(data, column, defaults.get(column, NONE)), _place()) for column in columns]
    placed = [(term, place) for term, place in found if term]
    _offer(data, [column for column in data.columns if column not in columns])
    if not placed:
        return {}
    usual = suggestions.use_condition(data, [term for term, _ in placed])
    if sample.origin.code == Origin.example(MOTORS, "").code and "celsius" in usual:
        usual["celsius"] = usual["celsius"] if isinstance(usual["celsius"], str) else 130.0
    terms, at = [], {}
    for term, place in placed:
        with place:
            at[term.column] = _use(data, term, usual[term.column])
            terms.append(_with_prior(data, term))
    return {"terms": terms, "at": at}


def suggesting(sample: Sample) -> dict[str, Any]:
    """`controls`, starting on suggested terms. These then follow the visitor to the other pages,
    unless they have only glanced at this page's own example."""
    suggested = suggestions.suggested(sample.data)
    found = controls(sample, suggested)
    glanced = settings.text_of("source") in (None, "example") and not settings.is_set("example")
    if glanced and not any(map(settings.names, ("use.", "slope.", "degrees.", "term.celsius"))):
        return found
    if glanced:
        settings.write("example", MOTORS)
    for term in suggested:
        if not settings.is_set(f"term.{term.column}"):
            settings.write(f"term.{term.column}", term.name)
    return found


def noted(origin: Origin, found: dict[str, Any]) -> Origin:
    """A use condition that the visitor has not set must not pass for theirs."""
    unset = [quoted(column) for column in found["at"] if not settings.is_set(f"use.{column}")]
    if not (unset and origin.private):
        return origin
    said = (
        f"The value of {listed(unset)} in use is the one with the longest life in your data. "
        "Set your own in the dashboard's sidebar."
    )
    return origin.noting(Message("suggested-use", said, "info"))


def require(sample: Sample, found: dict[str, Any]) -> None:
    """With no term, the page says what it needs, and offers its example."""
    if found:
        return
    st.caption(sample.caption)
    if suggestions.suggested(sample.data):
        st.title("Choose what life depends on", anchor=False)
        st.info("Every column is left out. Give one a term in the sidebar.", icon=":material/info:")
    else:
        st.title("These data have no column for life to depend on", anchor=False)
        st.info(
            "A regression needs a further column that varies from unit to unit, such as a "
            "temperature, a voltage or a supplier.",
            icon=":material/info:",
        )
    example = {"source": "example", "example": MOTORS, "term.celsius": Arrhenius.name}
    st.button("See the motor insulation example", on_click=settings.replace, args=((), example))
    show.sidebar_hint("other data and the terms")
    raise Pause


def _place() -> Any:
    return st.container() if settings.drawing() else settings.undrawn()


def _set_aside_strangers(data: Lifetimes) -> None:
    for name in settings.names("term."):
        column = name.removeprefix("term.")
        if column not in data.columns and settings.text_of(name) != NONE:
            why = f"These data have no column {quoted(column)}, so its term is not used."
            settings.set_aside(name, why)


def _term(data: Lifetimes, column: str, default: str) -> Term | None:
    numeric = data.columns[column].dtype == float
    kinds = _KINDS if numeric else {kind: _KINDS[kind] for kind in (Factor.name, NONE)}
    label = f"Term for {quoted(column)}"
    kind = widgets.choice(f"term.{column}", label, kinds, default, help=_HELP)
    if kind != Arrhenius.name:
        return TERMS[kind](column) if kind in TERMS else None
    label, taken = f"Unit of {quoted(column)}", Arrhenius(column).unit
    unit = widgets.choice(f"degrees.{column}", label, TEMPERATURES, taken, buttons=True)
    return Arrhenius(column, unit=unit)


def _offer(data: Lifetimes, columns: list[str]) -> None:
    def add(column: str | None) -> None:
        if column in columns:
            settings.write(f"term.{column}", suggestions.term_for(data, column).name)

    if columns:
        options = {"label": "Add a column", "options": columns, "placeholder": "Choose a column"}
        settings.bind(st.selectbox, "terms/add", None, add, index=None, **options)


def _use(data: Lifetimes, term: Term, default: float | str) -> float | str:
    name, label = f"use.{term.column}", f"{quoted(term.column)} in use"
    if not isinstance(default, str):
        span, step = suggestions.reach(data, term)
        return widgets.number(name, label, default, span, step=step, limits=_ANY)
    levels = suggestions.levels(data, term.column) or [default]
    value = widgets.choice(name, label, {level: level for level in levels}, default)
    if name in settings.aside():
        why = f"{quoted(settings.text_of(name))} is not a level of {quoted(term.column)}"
        settings.set_aside(name, f"{why} in these data, so the answer is for {quoted(value)}.")
    return value


def _with_prior(data: Lifetimes, term: Term) -> Term:
    name = f"slope.{term.column}"
    note = f"You are 90% sure that the {term.coefficient} lies between two values."
    if not widgets.switch(name, f"A prior on the slope of {quoted(term.column)}", help=note):
        return term
    if settings.drawing():
        st.caption(note)
    low, high, span, step = suggestions.slope_bounds(data, term)
    low = widgets.number(f"{name}.low", "Slope at least", low, span, step=step, limits=_ANY)
    high = widgets.number(f"{name}.high", "Slope at most", high, span, step=step, limits=_ANY)
    try:
        return replace(term, prior=SlopeBetween(low=low, high=high))
    except InputError as error:
        settings.set_aside(name, f"{error} Until it is, {quoted(term.column)} has no prior.")
        return term
