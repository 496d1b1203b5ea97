"""Which mode of failure matters most, and what would designing it out gain?"""

import streamlit as st

from irlib.analyses.life.analysis import Analysis
from irlib.analyses.modes.document import document
from irlib.inference.fit import build
from pages._ui import navigation, render
from pages._ui.panels import method, modes, sources
from pages._ui.state import settings
from pages._ui.widgets import controls, pickers

navigation.enter()
sample = modes.choose()

with st.sidebar:
    st.subheader("Question", anchor=False)
    t0 = sources.mission_time(sample)
    st.subheader("Method", anchor=False)
    fit = build(sample.data, **method.options(sample, with_scale=False))
    st.caption("The model and the prior apply to each mode separately.")
    with settings.drawer("Age, loss and level"):
        age, loss, level = method.age(sample), pickers.loss("loss"), controls.level()

render.page(
    document(Analysis(fit, t0, loss, level, age=age), method.origin(sample, fit)),
    "your own data, the column of causes and the model",
    private=sample.private,
)
