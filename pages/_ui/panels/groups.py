"""The groups to compare: an example, or the visitor's own data split by a column."""

from dataclasses import fields, replace
from functools import lru_cache, partial
from typing import Any

import streamlit as st

from irlib.analyses.groups import GroupsAnalysis
from irlib.analyses.groups.result import Comparison, compare
from irlib.analyses.shared.origin import Origin
from irlib.analyses.shared.pooling import repeated
from irlib.data import NONE
from irlib.data.examples import GROUPED_EXAMPLES, grouped_example
from irlib.data.groups import BY_COLUMNS
from irlib.document import Message
from irlib.errors import InputError
from irlib.inference.estimates import Attempts
from irlib.inference.fit import build
from irlib.model.lifetimes import Lifetimes
from irlib.model.priors import Prior
from irlib.text import quoted
from pages._ui import navigation, show
from pages._ui.navigation import Pause
from pages._ui.panels import method, reading, sources
from pages._ui.panels.sources import Sample
from pages._ui.state import settings
from pages._ui.widgets import controls, pickers

_SOURCES = {name: title for name, title in sources.SOURCES.items() if name != "simulate"}
_CARRIED = "prior.carried"
"""The setting that holds the kind of a prior that came from the groups."""
_OWN_PRIOR = "groups.prior"


def choose() -> tuple[dict[str, Lifetimes], Sample]:
    """The groups, and all their rows as one sample."""
    with st.sidebar:
        st.subheader("Data", anchor=False)
        source = controls.choice(
            "source", "Data", _SOURCES, buttons=True, view=True, label_visibility="collapsed"
        )
        if settings.text_of("source") == "simulate":
            settings.set_aside("source", "Simulated data have no groups, so this is an example.")
        if source == "example":
            titles = {name: about.title for name, about in GROUPED_EXAMPLES.items()}
            name = controls.choice("groups", "Example", titles, label_visibility="collapsed")
        elif source in st.session_state:
            sources.ASK[source]()
    with st.container():  # always one element, so that the charts below keep their place
        return _example(name) if source == "example" else _own(source)


@lru_cache(maxsize=len(GROUPED_EXAMPLES))
def _example(name: str) -> tuple[dict[str, Lifetimes], Sample]:
    groups = grouped_example(name)
    origin = Origin(GROUPED_EXAMPLES[name].title, f"irlib.data.examples.grouped_example({name!r})")
    return groups, Sample(Lifetimes.joined(list(groups.values())), origin)


def _own(source: str) -> tuple[dict[str, Lifetimes], Sample]:
    upload = sources.awaited(source)
    table = upload.table()
    if isinstance(table, InputError):
        reading.panel(upload)
        raise Pause
    likely = list(upload.pooled())
    if not likely and not isinstance(upload.read_groups(BY_COLUMNS), InputError):
        likely = [BY_COLUMNS]
    columns = {name: name for name in (*likely, *table.columns[:100])}
    columns[BY_COLUMNS] = "Each group has its own column"
    if not likely:
        columns = {NONE: "Choose a column"} | columns
    with st.sidebar if likely or settings.is_set("by") else st.container():
        by = controls.choice("by", "Groups are named in", columns)
    if by == NONE:
        st.info(f"No column of {quoted(upload.name)} looks like groups. Choose one above.")
        raise Pause
    reading.panel(upload, by=by)
    groups, pooled = upload.read_groups(by), upload.read(by)
    if isinstance(groups, InputError) or isinstance(pooled, InputError):
        show.sidebar_hint("other data, or another column of groups")
        raise Pause
    if len(groups) < 2:
        raise InputError(f"{quoted(by)} has only one group here. Choose another column.")
    return groups, Sample(pooled, sources.origin(source, upload, by).noting(*repeated(pooled)))


def compared(samples: dict[str, Lifetimes], baseline: str, options: dict[str, Any]) -> Comparison:
    """The same object while only t₀, the loss or the level changes, as it keeps the joint fit."""
    kept = st.session_state.get("comparison")
    if not (kept and kept[0] is samples and kept[1:3] == (baseline, options)):
        kept = samples, baseline, options, compare(samples, baseline, partial(build, **options))
        st.session_state["comparison"] = kept
    return kept[3]


def carry(analysis: GroupsAnalysis) -> None:
    """A button that takes the prior to Estimate. That asks for new data, as these are in it."""
    prior = Attempts()(getattr, analysis, "next_prior")
    source = "paste" if settings.text_of("source") == "paste" else "upload"

    def keep(prior: Prior) -> None:
        if not _carrying():
            own = pickers.entries(_OWN_PRIOR, analysis.comparison.setup.prior)
            settings.replace(_OWN_PRIOR, own)
        short = {f.name: controls.rounded(getattr(prior, f.name), 4) for f in fields(prior)}
        entries = pickers.entries("prior", replace(prior, **short))
        settings.replace("prior", entries | {_CARRIED: prior.name})
        old = st.session_state.get(source)
        st.session_state["counted"] = old and old.content

    label = "Use this prior for a new batch on Estimate"
    if prior and st.button(label, type="primary", on_click=keep, args=(prior,)):
        settings.write("source", source)
        st.switch_page(navigation.script("estimate"))


def _carrying() -> bool:
    """Whether the prior is still of the kind that was carried. If so, the link holds it."""
    kind = settings.text_of(_CARRIED)
    if kind is None or kind != settings.text_of("prior") or kind not in Prior.family():
        return False
    values = (f"prior.{f.name}" for f in fields(Prior.family()[kind]))
    for name in (_CARRIED, "prior", *values, "model"):
        settings.read(name, "", str)
    return True


def prior_setting() -> str:
    """Where this page keeps its prior. One made from the groups would count them twice."""
    return _OWN_PRIOR if _carrying() else "prior"


def origin(pooled: Sample, comparison: Comparison, prior_in: str) -> Origin:
    found = method.origin(pooled, comparison.setup, prior_in)
    said = "The prior carried to Estimate is not used here, as it would count the groups twice."
    return found.noting(Message("carried", said, "info")) if prior_in == _OWN_PRIOR else found


def carried() -> None:
    """On Estimate, a carried prior waits for other data than those that it came from."""
    source = settings.text_of("source") or ""
    if not _carrying() or source not in sources.ASK:
        return
    upload = st.session_state.get(source)
    if upload and upload.content != st.session_state.get("counted"):
        return
    st.success("The prior from your groups is set. Now give the new batch's lifetimes.")
    st.button("Drop this prior", on_click=settings.replace, args=("prior", {}))
    if upload:
        settings.read("source", "", str)
        st.title("Give the new batch", anchor=False)
        st.markdown(f"The data given before, {quoted(upload.name)}, would be counted twice.")
        sources.ASK[source]()
        raise Pause
