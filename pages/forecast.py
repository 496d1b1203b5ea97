"""How many of the units in service will fail next, and how many spares will cover them?"""

import streamlit as st

from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.forecast.document import document
from irlib.document import Message, Step
from pages._ui import navigation, render
from pages._ui.panels import method, sources
from pages._ui.state import settings
from pages._ui.widgets import controls

navigation.enter()
sample = sources.choose()
data = sample.data
none_running = data.failures == data.units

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
    new_units = 0
    if none_running or controls.switch("new.given", "Add new units"):
        new_units = controls.count("new", "New units", 100, (1, 100_000), 10**12)
    chance = controls.share("cover", "Chance that the spares last", 0.95)
    dependence = method.dependence(sample)
    st.subheader("Method", anchor=False)
    fit = method.fit(sample, **dependence, limited=method.limited(sample))
    with settings.drawer("Level and method"):
        level = controls.level()
        method.which_can_fail(sample)

origin = method.origin(sample, fit)
if none_running:
    fleet = Step("See a fleet in service", {"source": "example", "example": "generator-fans"})
    said = "No unit in these data is still running, so this forecast is for new units."
    origin = origin.noting(Message("new", said, "info", step=None if sample.private else fleet))
render.page(
    document(ForecastAnalysis(fit, within, level, new_units, chance), origin),
    "your own data, the horizon and the model",
    private=sample.private,
    tabs="forecast.view",
)
