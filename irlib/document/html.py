"""A document as one HTML file that opens offline and prints well."""

import re
from collections.abc import Callable
from importlib.resources import files
from typing import Any
from urllib.parse import quote

from markupsafe import Markup, escape

from irlib._version import __version__
from irlib.document import csv
from irlib.document.blocks import Document
from irlib.errors import NoEstimateError


def render(document: Document) -> str:
    import jinja2  # these are slow to load, and most visits make no report
    from plotly.offline import get_plotlyjs

    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters |= {
        "prose": _prose,
        "chart": _chart,
        "attempt": _attempt,
        "kind": lambda block: type(block).__name__,
        "csv": lambda table: (
            "data:text/csv;charset=utf-8,"
            + quote("\ufeff" + csv.render(document, table), errors="replace")
        ),
    }
    template = environment.from_string((files(__package__) / "report.html").read_text("utf-8"))
    return template.render(d=document, version=__version__, plotly=Markup(get_plotlyjs()))


def _attempt(work: Callable[[], Any]) -> Any:
    """A chart or a table, or the reason why there is none."""
    try:
        return work()
    except NoEstimateError as error:
        return str(error)


def _prose(message: object) -> Markup:
    """A message as HTML. Its only markup is the code spans that hold users' text."""
    return Markup(re.sub("`([^`]*)`", r"<code>\1</code>", str(escape(str(message)))))


def _chart(figure: Any) -> Markup:
    figure = type(figure)(figure.to_dict()).update_layout(template="plotly_white", font_size=13)
    config = {"displaylogo": False, "modeBarButtons": [["toImage"]], "responsive": True}
    return Markup(figure.to_html(full_html=False, include_plotlyjs=False, config=config))
