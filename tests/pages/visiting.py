"""Open a page as a visitor would, and read what it shows."""

import base64
import json
import re
from pathlib import Path

import numpy as np
from plotly.graph_objects import Figure
from streamlit.testing.v1 import AppTest

from pages._ui.navigation import PAGES

APP = Path(__file__).parents[2] / "app.py"
EVERY_PAGE = [name for group in PAGES.values() for name in group]
_DRAWERS = (
    "estimate/Age, level and method",
    "stress_strength/Scale, sizes and seed",
    "stress_strength/Priors on the shapes",
    "stress_strength/Priors on the values",
    "groups/Age and level",
    "forecast/Fleet, level and method",
    *(f"{lesson}/More settings" for lesson in PAGES["Learn"]),
    "losses/Another loss, or an exact shape",
    "compare/True law",
    "compare/More methods and laws",
    "compare/Risk, reference, level and seed",
)
_TEXTS = (
    "title",
    "header",
    "subheader",
    "markdown",
    "caption",
    "success",
    "info",
    "warning",
    "error",
)


def visit(page, link=None):
    at = AppTest.from_file(APP, default_timeout=60)
    at.query_params.update(link or {})
    for drawer in _DRAWERS:
        at.session_state[drawer] = True
    return go(at, page)


def go(at, page):
    return rerun(at.switch_page(f"pages/{page}.py"))


def rerun(target):
    """Run the app after a change, and insist that nothing broken reaches the visitor."""
    at = target.run()
    assert not at.exception, (at.exception[0].value, *at.exception[0].stack_trace[-3:])
    assert not re.search(r"\b(nan|NaN|None)\b|<NA>|np\.float", own_words(at)), text(at)
    for chart in charts(at):
        Figure(chart)  # refuses any property that Plotly does not know
        assert any(len(points(trace)) for trace in chart["data"]), chart["layout"]["title"]
    return at


def text(at):
    words = [element.value for kind in _TEXTS for element in getattr(at, kind)]
    return "\n".join([*words, *(table.value.to_string() for table in at.table)])


def own_words(at):
    """The text, less the code spans in which it quotes the visitor."""
    return re.sub("`[^`\n]*`", "", text(at))


def charts(at):
    return [json.loads(chart.proto.spec) for chart in at.get("plotly_chart")]


def moral(at):
    """The sentence that a lesson opens on."""
    (stage,) = at.get("bidi_component")
    data = json.loads(stage.proto.json)
    steps = json.loads(data["frames"])["steps"]
    return next(step["sentence"] for step in steps if step["value"] == data["value"])


def points(trace):
    """The heights in a trace that can be drawn."""
    y = trace["y"]
    if isinstance(y, dict):
        y = np.frombuffer(base64.b64decode(y["bdata"]), y["dtype"])
    return [
        value for value in y if isinstance(value, str) or (value is not None and np.isfinite(value))
    ]


def widget(at, kind, label):
    return next(found for found in getattr(at, kind) if found.label == label)


def pick(at, label, value):
    return rerun(widget(at, "selectbox", label).set_value(value))


def type_in(at, label, value):
    return rerun(widget(at, "text_input", f"{label}, typed").set_value(str(value)))


def click(at, label):
    return rerun(widget(at, "button", label).click())


def upload(at, content, name="lives.csv"):
    return rerun(at.file_uploader[0].set_value((name, content, "text/csv")))


def link(at):
    return {
        name: value if isinstance(value, str) else value[0]
        for name, value in at.query_params.items()
    }
