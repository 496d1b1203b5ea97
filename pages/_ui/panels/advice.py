"""What to do next: the best step after a verdict, and the report to hand on."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

import streamlit as st

import irlib.report
from irlib.analyses.groups.words import pooled
from irlib.analyses.life.analysis import Analysis
from irlib.inference.registry import AUTO, RAYLEIGH
from pages._ui import navigation, show
from pages._ui.panels.sources import Sample
from pages._ui.state import settings


@contextmanager
def box(sentence: str, detail: str = "", *, trusted: bool) -> Iterator[None]:
    """Where an answer comes from, with room beside it for a button."""
    with st.container(key="verdict", horizontal=True, vertical_alignment="center"):
        with st.container(width="stretch"):
            show_box = st.success if trusted else st.warning
            icon = ":material/check_circle:" if trusted else ":material/warning:"
            show_box(f"**{sentence}** {detail}", icon=icon)
        yield


def source(analysis: Analysis, sentence: str = "") -> None:
    """The same with each model's verdict, and one click to the other model."""
    standing = analysis.standing
    with box(sentence or analysis.source, analysis.evidence, trusted=analysis.trusted):
        if standing is not analysis and not standing.rejected:
            switch("Use the model that fits", AUTO, "primary")
        elif analysis.fit.spec is not RAYLEIGH:
            switch(f"See the {RAYLEIGH.title}", RAYLEIGH.name, "secondary")
        else:
            check = navigation.script("check")
            st.page_link(check, label="See the check", icon=":material/fact_check:")


def switch(label: str, model: str, look: Literal["primary", "secondary"]) -> None:
    st.button(label, type=look, on_click=settings.write, args=("model", model))


def about_groups(sample: Sample) -> None:
    """Say that groups were pooled."""
    if sample.pooled:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(pooled(*sample.pooled), width="content")
            st.page_link(
                navigation.script("groups"), label="Compare them", icon=":material/compare_arrows:"
            )


def report(analysis: Analysis, origin: irlib.report.Origin) -> None:
    download_report("lifetime-report.html", lambda: irlib.report.report(analysis, origin))


def download_report(name: str, content: Callable[[], str]) -> None:
    note = "One HTML file to hand on. It opens offline and prints well."
    show.download("Download the report", name, content, type="primary", help=note)
