"""How often does a strength lie above one stress, and below another?"""

import streamlit as st

from irlib.analyses.stress_strength import SystemAnalysis
from irlib.analyses.stress_strength.document import document
from pages._ui import navigation, render
from pages._ui.panels import systems
from pages._ui.state import settings
from pages._ui.widgets import controls, pickers

navigation.enter()
chosen = systems.choose()

with st.sidebar:
    st.subheader("Method", anchor=False)
    system = systems.fit(chosen)
    loss, level = pickers.loss("loss"), controls.level()

count = settings.read("ss.answer", "model", str) == "free"
analysis = SystemAnalysis(system, loss, level, count)
render.page(
    document(analysis, chosen.origins, context=chosen.caption, truth=chosen.truth),
    "the samples, the model, the priors and the loss",
    private=chosen.private,
)
