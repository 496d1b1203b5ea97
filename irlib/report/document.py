"""Fill the report's template."""

import re
from typing import Any
from urllib.parse import quote

import pandas as pd
from markupsafe import Markup, escape
from plotly.offline import get_plotlyjs

from irlib import tables
from irlib._version import __version__
from irlib.analyses.life import figures as reliability
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.shared import densities as posteriors
from irlib.analyses.shared.script import Origin, script
from irlib.document.style import Figure
from irlib.inference.estimates import Attempts
from irlib.model.quantities import B10


def report(analysis: Analysis, origin: Origin) -> str:
    """The report's HTML."""
    standing, attempt = analysis.standing, Attempts()
    fit, law = standing.fit, standing.check.assessment.candidate.law
    joint = attempt(posteriors.life_and_shape, fit, B10()) if fit.family.size == 2 else None
    return render(
        "report.html",
        analysis=analysis,
        origin=origin,
        analyses=[analysis] if standing is analysis else [standing, analysis],
        estimates=tables.estimates,
        curve=reliability.reliability(analysis),
        figures=[
            attempt(posteriors.posterior_of, standing, "reliability"),
            attempt(reliability.hazard, analysis),
            joint,
        ]
        if not standing.rejected
        else [],
        rivals=tables.rivals(analysis.check, analysis.t0, analysis.level),
        curves=reliability.rivals(analysis.check, analysis.t0),
        probability=law and reliability.probability_plot(fit.data, law, fit.model),
        code=script(analysis, origin),
    )


def render(template: str, **values: Any) -> str:
    import jinja2  # slow to load, and most visits make no report

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("irlib.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {"prose": _prose, "chart": _chart, "csv": _csv}
    shared = {"version": __version__, "plotly": Markup(get_plotlyjs())}
    return environment.get_template(template).render(values | shared)


def _prose(message: str) -> Markup:
    """A message as HTML. Its only markup is the code spans that hold users' text."""
    return Markup(re.sub("`([^`]*)`", r"<code>\1</code>", str(escape(message))))


def _chart(figure: Figure) -> Markup:
    figure = Figure(figure.to_dict()).update_layout(template="plotly_white", font_size=13)
    config = {"displaylogo": False, "modeBarButtons": [["toImage"]], "responsive": True}
    return Markup(figure.to_html(full_html=False, include_plotlyjs=False, config=config))


def _csv(table: pd.DataFrame) -> str:
    return "data:text/csv;charset=utf-8," + quote("\ufeff" + tables.to_csv(table))
