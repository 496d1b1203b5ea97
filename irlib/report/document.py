"""Fill the report's template."""

import re
from importlib.resources import files
from urllib.parse import quote

import jinja2
import pandas as pd
from markupsafe import Markup, escape
from plotly.offline import get_plotlyjs

from irlib import tables
from irlib._version import __version__
from irlib.analysis.lifetime import Analysis, rival_answer
from irlib.inference.estimates import Attempts
from irlib.plots import posteriors, reliability
from irlib.plots.style import Figure
from irlib.report.script import Origin, script


def report(analysis: Analysis, origin: Origin) -> str:
    """The report's HTML."""
    fit, check, better = analysis.fit, analysis.check, analysis.check.alternative
    law = next(c.law for c in check.candidates if c.name == fit.model)
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters |= {"prose": _prose, "chart": _chart, "csv": _csv}
    template = (files("irlib.report") / "report.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        analysis=analysis,
        origin=origin,
        instead=better and rival_answer(check, better, analysis.t0, analysis.level),
        curves=better and reliability.rivals(check, analysis.t0),
        estimates=tables.estimates(analysis),
        curve=reliability.reliability(analysis),
        posterior=Attempts()(posteriors.posterior_of, analysis, "reliability"),
        rivals=tables.rivals(check, analysis.t0, analysis.level),
        probability=law and reliability.probability_plot(fit.data, law, fit.model),
        code=script(analysis, origin),
        version=__version__,
        plotly=Markup(get_plotlyjs()),
    )


def _prose(message: str) -> Markup:
    """A message as HTML. Its only markup is the code spans that hold users' text."""
    return Markup(re.sub("`([^`]*)`", r"<code>\1</code>", str(escape(message))))


def _chart(figure: Figure) -> Markup:
    figure.update_layout(template="plotly_white", font_size=13)
    config = {"displaylogo": False, "modeBarButtons": [["toImage"]], "responsive": True}
    return Markup(figure.to_html(full_html=False, include_plotlyjs=False, config=config))


def _csv(table: pd.DataFrame) -> str:
    return "data:text/csv;charset=utf-8," + quote("\ufeff" + tables.to_csv(table))
