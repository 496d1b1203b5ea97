"""Leans on: when Streamlit sends a widget its value, and the names of its widgets' functions.

It sends a value from the session state only once. A widget that the browser loads after that run
starts at its default, and reports this as the visitor's change. So the value is its default too,
and the config silences the warning. A box that can be emptied has none, and is sent it every run.
Test: test_controls_that_load_after_a_second_run_keep_their_settings.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st


def draw(
    widget: Callable[..., Any], key: str, value: Any, keep: Callable[[Any], None], **options: Any
) -> Any:
    kind, emptiable = widget.__name__, "index" in options
    if emptiable or key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    if kind == "multiselect":
        options["default"] = [entry for entry in value if entry in options["options"]]
    elif kind == "selectbox" and not emptiable:
        options["index"] = options["options"].index(value)
    elif not emptiable:
        options["default" if kind in ("segmented_control", "tabs") else "value"] = value
    return widget(key=key, on_change=lambda: keep(st.session_state[key]), **options)
