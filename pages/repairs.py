"""Are repairs getting more frequent, and how many will come next?"""

import streamlit as st

from irlib.analyses.repairs.analysis import RepairsAnalysis, usual_age, usual_horizon
from irlib.analyses.repairs.document import document
from pages._ui import navigation, render
from pages._ui.panels import repairs
from pages._ui.widgets import controls, pickers

navigation.enter()
log, origin = repairs.choose()
horizon, age, oldest = usual_horizon(log), usual_age(log), float(log.end.max())

with st.sidebar:
    st.subheader("Question", anchor=False)
    within = controls.number(
        "within",
        "Horizon",
        horizon,
        (horizon / 25, horizon * 25),
        limits=(1e-59, 1e59),
        help="How much longer each system will run, in the unit of your data.",
    )
    t0 = controls.number(
        "t0",
        "Age of interest t₀",
        age,
        (age / 50, oldest),
        limits=(1e-60, oldest),
        help="The repairs to a system are counted up to this age, such as a warranty's end.",
    )
    st.subheader("Method", anchor=False)
    prior, level = pickers.trend_prior("repairs.prior"), controls.level()

render.page(
    document(RepairsAnalysis(repairs.analysed(log, prior, level), t0, within), origin),
    "your own data, the horizon and the prior",
    private=origin.private,
    tabs="repairs.view",
)
