"""How many of the units in service will fail next, and how many spares will cover them?"""

import streamlit as st

from irlib import tables
from irlib.analyses.forecast import figures as forecasts
from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.forecast.words import NONE_RUNNING
from irlib.report.forecast import report
from pages._ui import navigation, show
from pages._ui.panels import advice, method, sources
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
    st.subheader("Method", anchor=False)
    fit = method.fit(sample)
    with settings.drawer("Interval level"):
        level = controls.level()

analysis = ForecastAnalysis(fit, within, level, new_units, chance)
show.headline(sample.caption, *analysis.lead)
if none_running:
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.markdown(NONE_RUNNING, width="content")
        if not sample.private:
            fleet = {"source": "example", "example": "generator-fans"}
            st.button("See a fleet in service", on_click=settings.replace, args=((), fleet))
advice.source(analysis.lifetime, analysis.source)
show.cautions([*method.cautions(sample, fit), *analysis.cautions])
advice.about_groups(sample)
show.sidebar_hint("your own data, the horizon and the model")
left, right = st.columns([6, 5], gap="medium")
with left:
    show.chart("fan", forecasts.fan, analysis)
with right:
    show.chart("count", forecasts.distribution, analysis)

st.caption(analysis.settings)
show.table(
    "forecast",
    tables.spares(analysis),
    lambda: tables.forecast_in_full(analysis, sample.origin.title),
)
show.notes([*analysis.notes, *(() if sample.private else data.notes)])
origin = method.origin(sample, fit)
advice.download_report("forecast-report.html", lambda: report(analysis, origin))
show.formulas(
    ("A unit of age t fails within w with the chance:", r"p_t = 1 - R(t + w)/R(t)"),
    (
        "The count K is a sum of binomials, averaged over the posterior of the parameters φ:",
        r"P(K \le k) = \int P\Big(\sum_t \mathrm{Bin}(n_t, p_t) \le k \,\Big|\, \phi\Big)"
        r"\, \pi(\phi \mid \text{data})\, d\phi",
    ),
)
show.link_note(sample.private)
