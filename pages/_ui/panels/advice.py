"""What to do next: the best step after a verdict, and the report to hand on."""

import streamlit as st

import irlib.report
from irlib.analysis.check import MODELS, Check
from irlib.analysis.lifetime import Analysis
from pages._ui import navigation, show
from pages._ui.state import settings


def verdict(check: Check) -> None:
    with st.container(key="verdict", horizontal=True, vertical_alignment="center"):
        with st.container(width="stretch"):
            show.verdict(check)
        better = check.alternative
        if better in ("ir", "eir"):
            label = "Use the exponentiated model" if better == "eir" else "Use the plain model"
            st.button(label, type="primary", on_click=settings.write, args=("model", better))
        elif better and st.button(f"Get the {MODELS[better]} answer", type="primary"):
            st.switch_page(navigation.script("check"))
        elif not better:
            st.page_link(
                navigation.script("check"), label="See the check", icon=":material/fact_check:"
            )


def report(analysis: Analysis, origin: irlib.report.Origin) -> None:
    show.download(
        "Download the report",
        "lifetime-report.html",
        lambda: irlib.report.report(analysis, origin),
        type="primary",
        help="One HTML file to hand on. It opens offline and prints well.",
    )
