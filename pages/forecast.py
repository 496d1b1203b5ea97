"""How many of the units in service will fail next, and how many spares will cover them?"""

import streamlit as st

from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.forecast.document import document
from irlib.analyses.forecast.fleet import is_empty
from irlib.document import Message, Step
from irlib.inference.forecast import FLEETS
from pages._ui import navigation, render
from pages._ui.panels import method, sources, upkeep
from pages._ui.state import settings
from pages._ui.widgets import controls

navigation.enter()
sample = sources.choose()
data = sample.data
none_running = is_empty(data, "in-service")

with st.sidebar:
    st.subheader("Question", anchor=False)
    within = controls.number(
        "within",
        "Horizon",
        sample.unit if none_running else controls.rounded(sample.unit / 2, 1),
        (sample.unit / 100, sample.unit * 10),
        limits=(1e-59, 1e59),
        help="How much longer each unit will run, in the unit of your data.",
    )
    adding = st.container()
    chance = controls.share("cover", "Chance that the spares last", 0.95)
    dependence = method.dependence(sample)
    st.subheader("Method", anchor=False)
    fit = method.fit(sample, **dependence, limited=method.limited(sample))
    with settings.drawer("Fleet, level and method"):
        fleet = "in-service"
        if data.failures < data.units:
            fleet = controls.choice(
                "fleet",
                "Fleet",
                FLEETS,
                help="Units that were removed, withdrawn or lost to another cause are censored, "
                "but not in service. The fit is the same for every fleet.",
            )
        level = controls.level()
        method.which_can_fail(sample)
    with adding:
        new_units = 0
        if is_empty(data, fleet) or controls.switch("new.given", "Add new units"):
            new_units = controls.count("new", "New units", 100, (1, 100_000), 10**12)

origin = of_data = method.origin(sample, fit)
if none_running and is_empty(data, fleet):
    fans = Step("See a fleet in service", {"source": "example", "example": "generator-fans"})
    said = "No unit in these data is still running, so this forecast is for new units."
    origin = origin.noting(Message("new", said, "info", step=None if sample.private else fans))
with settings.undrawn():  # their tabs draw them, but a link holds them whichever is open
    schedule = upkeep.schedule(sample.unit)
    upkeep.cost_ratio()
analysis = ForecastAnalysis(fit, within, level, new_units, chance, fleet, schedule)
outline = upkeep.with_replacement(document(analysis, origin))
render.page(
    outline,
    "your own data, the horizon and the model",
    private=sample.private,
    tabs="forecast.view",
    above={"periods": lambda: upkeep.schedule(sample.unit)},
    extras={"replacement": lambda: upkeep.replacement(fit, level, of_data, outline)},
)
