"""Tables of a forecast."""

import pandas as pd

from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.life.tables import context
from irlib.text import as_level

_CHANCES = (0.5, 0.8, 0.9, 0.95, 0.99)


def spares(analysis: ForecastAnalysis) -> pd.DataFrame:
    rows = [(as_level(chance), f"{stock:,}") for chance, stock in _spares(analysis).items()]
    return pd.DataFrame(rows, columns=["Chance of not running out", "Spares needed"])


def forecast_in_full(analysis: ForecastAnalysis, source: str) -> pd.DataFrame:
    """A row for each chance of not running out, with the forecast and what it is of."""
    f, stocks = analysis.forecast, _spares(analysis)
    about = context(analysis.standing, source, f.within, f.level)
    return pd.DataFrame({"chance": list(stocks), "spares": list(stocks.values())}).assign(
        within=about.pop("t0"),
        running=f.running,
        new_units=analysis.new_units,
        expected=f.expected,
        interval_low=f.interval[0],
        interval_high=f.interval[1],
        chance_of_any=f.chance_of_any,
        plug_in=f.plug_in,
        verdict=analysis.lifetime.standing.check.verdict,
        **about,
    )


def _spares(analysis: ForecastAnalysis) -> dict[float, int]:
    return {p: analysis.forecast.spares(p) for p in sorted({*_CHANCES, analysis.chance})}
