"""The report on a forecast."""

from irlib import tables
from irlib.analyses.forecast import figures as forecasts
from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.life import figures as reliability
from irlib.analyses.shared.script import Origin, fit_arguments
from irlib.report.document import render


def report(analysis: ForecastAnalysis, origin: Origin) -> str:
    """The report's HTML."""
    return render(
        "forecast.html",
        analysis=analysis,
        origin=origin,
        figures=[forecasts.fan(analysis), forecasts.distribution(analysis)],
        curve=reliability.reliability(analysis.lifetime),
        spares=tables.spares(analysis),
        code=script(analysis, origin),
    )


def script(analysis: ForecastAnalysis, origin: Origin) -> str:
    """Python code that gives the same figures."""
    new = f", new_units={analysis.new_units}" if analysis.new_units else ""
    lines = [
        "import irlib",
        "from irlib import priors",
        "",
        f"data = {origin.code}",
        f"fit = irlib.fit(data{fit_arguments(analysis.standing)})",
        f"forecast = fit.forecast(within={analysis.within!r}, level={analysis.level!r}{new})",
        "print(forecast.expected, forecast.interval, forecast.chance_of_any)",
        f"print(forecast.spares({analysis.chance!r}))",
    ]
    return "\n".join(lines)
