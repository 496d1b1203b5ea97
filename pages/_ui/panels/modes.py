"""The column of causes. It is a choice about the file, so it holds on every page."""

from functools import partial

import streamlit as st

from irlib import Lifetimes
from irlib.data import NONE, AmbiguousDataError, Table
from irlib.data.modes import likely_mode
from irlib.model.causes import named_like_causes
from pages._ui import show
from pages._ui.navigation import Pause
from pages._ui.panels import sources
from pages._ui.panels.sources import Sample
from pages._ui.state import settings
from pages._ui.state.uploads import Upload

PUMPS = "pump-modes"


def choose() -> Sample:
    """Data with modes. If there are none, the page says what it needs, and offers its example."""
    source = settings.text_of("source") or ""
    upload: Upload | None = st.session_state.get(source) if source in sources.ASK else None
    if upload:
        _take_the_likely(upload)
    sample = sources.choose(example=PUMPS)
    if sample.data.mode and sample.data.failures:
        with st.sidebar:
            _column(upload)
        return sample
    st.caption(sample.caption)
    st.title("These data name no modes of failure", anchor=False)
    st.info(
        "This page needs failures, and a column with the cause of each, such as seal or bearing."
        + (" If your file has one, choose it here." if upload else ""),
        icon=":material/info:",
    )
    _column(upload)
    example = {"source": "example", "example": PUMPS}
    st.button("See the simulated pumps", on_click=settings.replace, args=((), example))
    show.sidebar_hint("other data")
    raise Pause


def _take_the_likely(upload: Upload) -> None:
    """Unless the visitor has chosen a column, or dropped one."""
    if upload.choices.mode or "mode" in upload.own:
        return
    data, table, name = upload.read(), upload.table(), None
    if isinstance(data, Lifetimes):
        name = likely_mode(data)
    elif isinstance(data, AmbiguousDataError) and isinstance(table, Table):  # it may be the answer
        named = filter(named_like_causes, upload.causes(table))
        name = next((n for n in named if not "".join(table.values(n)).isdigit()), None)
    if name:
        upload.choose("mode", name)


def _column(upload: Upload | None) -> None:
    if not (upload and isinstance(table := upload.table(), Table)):
        return
    chosen = upload.choices.mode or NONE
    settings.bind(
        st.selectbox,
        f"{upload.key}/causes",
        chosen,
        partial(upload.choose, "mode"),
        label="Causes are named in",
        options=list(dict.fromkeys([NONE, *table.columns[:100], chosen])),
        help="Estimate, Check the fit and Forecast then give each mode its own law too.",
    )
