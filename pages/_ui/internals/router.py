"""Leans on: `st.navigation` switching off the older router, which a folder named `pages` turns on.

Until then, that router sends a deep link to a cold server straight to the page, past app.py.
Test: test_a_deep_link_to_a_cold_server_opens_the_page_and_fits_a_phone.
"""

from collections.abc import Callable

import streamlit as st


def run(page: st.Page) -> None:
    st.session_state["routed"] = True
    page.run()


def insist(declare_pages: Callable[[], object]) -> None:
    """Start over through app.py, unless the page came by `run`."""
    if not st.session_state.pop("routed", False):
        declare_pages()
        st.rerun()
