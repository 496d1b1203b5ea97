"""The groups to compare: an example, or the visitor's own data split by a column."""

from functools import lru_cache, partial
from typing import Any

import streamlit as st

from irlib.analyses.groups.result import Comparison, compare
from irlib.analyses.shared.origin import Origin
from irlib.data import NONE
from irlib.data.examples import GROUPED_EXAMPLES, grouped_example
from irlib.data.groups import BY_COLUMNS
from irlib.errors import InputError
from irlib.inference.fit import build
from irlib.inference.registry import RAYLEIGH
from irlib.model.lifetimes import Lifetimes
from irlib.model.priors import Gamma
from irlib.text import quoted
from pages._ui import navigation, show
from pages._ui.navigation import Pause
from pages._ui.panels import reading, sources
from pages._ui.panels.sources import Sample
from pages._ui.state import settings
from pages._ui.widgets import controls, pickers

_SOURCES = {name: title for name, title in sources.SOURCES.items() if name != "simulate"}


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
    return groups, Sample(pooled, sources.origin(source, upload, by))


def compared(samples: dict[str, Lifetimes], baseline: str, options: dict[str, Any]) -> Comparison:
    """The same object while only t₀, the loss or the level changes, as it keeps the joint fit."""
    kept = st.session_state.get("comparison")
    if not (kept and kept[0] is samples and kept[1:3] == (baseline, options)):
        kept = samples, baseline, options, compare(samples, baseline, partial(build, **options))
        st.session_state["comparison"] = kept
    return kept[3]


def carry(prior: Gamma | None) -> None:
    """A button that takes the prior to Estimate. That asks for new data, as these are in it."""
    if prior and st.button("Use this prior for a new batch on Estimate", type="primary"):
        short = Gamma(shape=controls.rounded(prior.shape, 4), rate=controls.rounded(prior.rate, 4))
        source = "paste" if "upload" in st.session_state else "upload"
        chosen = {"model": RAYLEIGH.name, "source": source}
        settings.replace("prior", pickers.entries("prior", short) | chosen)
        st.session_state["carried"] = True
        st.switch_page(navigation.script("estimate"))


def carried() -> None:
    if st.session_state.pop("carried", False):
        st.success("The prior from your groups is set. Now give the new batch's lifetimes.")
