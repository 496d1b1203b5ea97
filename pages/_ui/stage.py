"""How a lesson is set on a page: its sentence, its main slider and the charts that it moves."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import streamlit as st

from irlib.lessons.sweep import Sweep
from irlib.text import exactly
from pages._ui import internals, show
from pages._ui.state import settings

_SCRIPT = internals.CHARTS + Path(__file__).with_suffix(".js").read_text("utf-8")
_MARKUP = """<div class="stage">
  <div class="moral"></div>
  <div class="hand">
    <span><label for="main-slider"></label> <output for="main-slider"></output></span>
    <input id="main-slider" type="range" min="0" step="1">
    <button type="button">Play</button>
  </div>
</div>"""


def begin(question: str) -> tuple[Any, Any]:
    """The title, a place for `play`, and a row below it for the other sliders."""
    st.title(question, anchor=False)
    return st.container(), st.container(key="dials", horizontal=True, vertical_alignment="bottom")


@lru_cache(maxsize=256)
def shared(method: Callable[..., Sweep], lesson: Any, stops: tuple[float, ...]) -> Sweep:
    """A sweep of simulated lives, worked out once for all visitors."""
    return method(replace(lesson), stops)  # on a copy, or the cache's key would keep the lives


def play(name: str, label: str, value: float, sweep: Sweep) -> None:
    """Show a sweep at this value of the setting `name`, which a release of the slider changes."""
    key = f"stage-{name}"
    slider = st.components.v2.component("stage", html=_MARKUP, js=_SCRIPT, isolate_styles=False)

    def keep() -> None:
        # The key is gone if the visitor has left the page meanwhile.
        if released := st.session_state.get(key, {}).get("released"):
            settings.write(name, str(released))

    data = {"frames": sweep.frames, "digest": sweep.digest, "label": label, "value": exactly(value)}
    with st.container(key="stage", gap="xsmall"):
        slider(key=key, data=data, on_released_change=keep)
        for column, chart in zip(st.columns(len(sweep.charts)), sweep.charts, strict=True):
            with column:
                show.chart(chart, sweep.figure, chart, value)
