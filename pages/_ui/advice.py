"""The verdict on a model, with the best next step one click away."""

import streamlit as st

from irlib.inference.checks import MODELS, Check
from pages._ui import navigation, settings, show


def verdict(check: Check) -> None:
    with st.container(key="verdict", horizontal=True, vertical_alignment="center"):
        with st.container(width="stretch"):
            show.verdict(check)
        better = check.alternative
        if better in ("ir", "eir"):
            label = "Use the exponentiated model" if better == "eir" else "Use the plain model"
            st.button(label, type="primary", on_click=settings.write, args=("model", better))
        elif better and st.button(f"Get the {MODELS[better]} answer", type="primary"):
            settings.write("rival", better)
            st.switch_page(navigation.script("check"))
        elif not better:
            st.page_link(
                navigation.script("check"), label="See the check", icon=":material/fact_check:"
            )
