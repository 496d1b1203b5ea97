"""What to do next: the best step after a verdict, and the report to hand on."""

from typing import Literal

import streamlit as st

import irlib.report
from irlib.analysis.lifetime import Analysis
from irlib.inference.models import AUTO, RAYLEIGH
from pages._ui import navigation, show
from pages._ui.state import settings


def source(analysis: Analysis) -> None:
    """Where the answer comes from, each model's verdict, and one click to the other model."""
    standing, own = analysis.standing, analysis.fit
    trusted = standing is analysis and analysis.check.verdict == "plausible"
    with st.container(key="verdict", horizontal=True, vertical_alignment="center"):
        with st.container(width="stretch"):
            box = st.success if trusted else st.warning
            icon = ":material/check_circle:" if trusted else ":material/warning:"
            box(f"**{analysis.source}** {analysis.evidence}", icon=icon)
        if standing is not analysis and not standing.rejected:
            _switch("Use the model that fits", AUTO, "primary")
        elif own.entry is not RAYLEIGH:
            _switch(f"See the {RAYLEIGH.title}", RAYLEIGH.name, "secondary")
        else:
            st.page_link(
                navigation.script("check"), label="See the check", icon=":material/fact_check:"
            )


def _switch(label: str, model: str, look: Literal["primary", "secondary"]) -> None:
    st.button(label, type=look, on_click=settings.write, args=("model", model))


def report(analysis: Analysis, origin: irlib.report.Origin) -> None:
    show.download(
        "Download the report",
        "lifetime-report.html",
        lambda: irlib.report.report(analysis, origin),
        type="primary",
        help="One HTML file to hand on. It opens offline and prints well.",
    )
