"""Leans on: when Streamlit sends a widget its value, and the names of its widgets' functions.

It sends a value from the session state only once. A widget that the browser loads after that run
starts at its default, and reports this as the visitor's change. So the value is its default too,
and the config silences the warning. A box that can be emptied has none, and is sent it every run.
Test: test_controls_that_load_after_a_second_run_keep_their_settings.

Until the browser has a value that the server gave a widget, it reports the old one along with each
other change. That echo would pass for the visitor's doing, and undo their last move.
Test: test_quick_arrow_keys_end_on_one_value.
"""

import time
from collections.abc import Callable
from typing import Any

import streamlit as st

ECHO = 5.0
"""Seconds for which the browser may still report a value that the server has replaced."""


def draw(
    widget: Callable[..., Any], key: str, value: Any, keep: Callable[[Any], None], **options: Any
) -> Any:
    state, kind, emptiable = st.session_state, widget.__name__, "index" in options
    if key in state and state[key] != value:
        state["sent"] = _recent() + [(time.monotonic(), key, each) for each in (state[key], value)]
    if emptiable or key not in state or state[key] != value:
        state[key] = value
    if kind == "multiselect":
        options["default"] = [entry for entry in value if entry in options["options"]]
    elif kind == "selectbox" and not emptiable:
        options["index"] = options["options"].index(value)
    elif not emptiable:
        options["default" if kind in ("segmented_control", "tabs") else "value"] = value

    def changed() -> None:
        if key not in state:  # the visitor has left the page meanwhile
            return
        if any((key, state[key]) == (name, old) for _, name, old in _recent()):
            state.setdefault("echoes", []).append((keep, state[key]))
        else:
            state["moved"] = True
            keep(state[key])

    return widget(key=key, on_change=changed, **options)


def settle() -> None:
    """Call at the start of a run. An old value that came with no other change was no echo."""
    echoes = st.session_state.pop("echoes", [])
    if not st.session_state.pop("moved", False):
        for keep, value in reversed(echoes):  # so that a slider overrules its box
            keep(value)


def _recent() -> list[tuple[float, str, Any]]:
    """The values that the server has lately given widgets, or taken from them."""
    since = time.monotonic() - ECHO
    return [entry for entry in st.session_state.get("sent", []) if entry[0] > since]
