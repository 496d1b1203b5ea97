"""The log of repairs: the example, or the file that the visitor gave on any page."""

from functools import partial

import streamlit as st

import irlib
from irlib import InputError
from irlib.analyses.repairs.words import described
from irlib.analyses.shared.origin import Origin
from irlib.data import NONE, Choices, RepairChoices, Table
from irlib.data.examples import VALVE_SEATS, valve_seats
from irlib.inference.repairs.result import Repairs
from irlib.model.priors import Prior
from irlib.model.repairs import RepairLog
from pages._ui import show
from pages._ui.navigation import Pause
from pages._ui.panels import reading, sources
from pages._ui.state import settings
from pages._ui.state.repair_uploads import RepairUpload, carried
from pages._ui.state.uploads import from_link
from pages._ui.widgets import controls

_SOURCES = {name: title for name, title in sources.SOURCES.items() if name != "simulate"}
_READING = "repairs.read"
"""The setting that holds the choices about the file."""
_WANTED = (
    "A row for each repair, with its system and its age or date, and a row for each system's end."
)
_TIMES = {"repairs": "The system's age", "stints": "Since its row before"}


def choose() -> tuple[RepairLog, Origin]:
    with st.sidebar:
        st.subheader("Data", anchor=False)
        source = controls.choice(
            "source", "Data", _SOURCES, buttons=True, view=True, label_visibility="collapsed"
        )
        if source == "example":
            st.caption(f"{VALVE_SEATS.title}.")
        elif source in st.session_state:
            sources.ASK[source]()
    with st.container():  # always one element, so that the charts below keep their place
        if source == "example":
            return valve_seats(), Origin(VALVE_SEATS.title, "irlib.data.examples.valve_seats()")
        return _own(source)


def analysed(log: RepairLog, shape_prior: Prior, level: float) -> Repairs:
    """The same object while only the age or the horizon changes, as it keeps the fit."""
    kept = st.session_state.get("repairs.result")
    if not (kept and kept[0] == (log, shape_prior, level)):
        kept = (log, shape_prior, level), irlib.repairs(log, shape_prior=shape_prior, level=level)
        st.session_state["repairs.result"] = kept
    found: Repairs = kept[1]
    return found


def _own(source: str) -> tuple[RepairLog, Origin]:
    upload = _as_repairs(source)
    found = upload.log()
    reading.remember(_READING, upload)
    summary = "" if isinstance(found, InputError) else described(found)
    reading.account(upload, found, summary, _columns)
    if isinstance(found, InputError):
        show.sidebar_hint("other data")
        raise Pause
    return found, sources.origin(source, upload)


def _as_repairs(source: str) -> RepairUpload:
    """It takes the choices of a link or of the file before, then those made on other pages."""
    none: Choices = RepairChoices()
    earlier = settings.read(_READING, none, partial(from_link, kind=RepairChoices))
    given = sources.awaited(source, "repairs", _WANTED)
    kept: RepairUpload | None = st.session_state.get(f"{source}.repairs")
    taken, wished = carried(given), earlier.keywords()
    if kept and kept.twin == given.key:
        if kept.taken == taken:
            return kept
        changed = {key for key in taken | kept.taken if taken.get(key) != kept.taken.get(key)}
        wished = {k: v for k, v in kept.wished.keywords().items() if k not in changed}
    kept = RepairUpload(
        given.name, given.content, earlier=taken | wished, twin=given.key, taken=taken
    )
    st.session_state[f"{source}.repairs"] = kept
    return kept


def _columns(upload: RepairUpload, table: Table, found: RepairLog | InputError) -> None:
    roles = upload.roles(table)
    for role in ("system", "time", "status", "count", "start", "end"):
        options = table.columns if role == "time" else (*table.columns, NONE)
        unused = None if isinstance(found, InputError) else NONE
        reading.select(upload, role, options, roles.get(role) or unused)
    if getattr(found, "option", "") != "layout":
        settings.bind(
            st.selectbox,
            f"{upload.key}/layout",
            upload.choices.layout or "repairs",
            partial(upload.choose, "layout"),
            label="Each time is",
            options=list(_TIMES),
            format_func=_TIMES.get,
        )
