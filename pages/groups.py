"""Which group lives longer, and by how much?"""

import streamlit as st

from irlib.analyses.groups import GroupsAnalysis
from irlib.analyses.groups.document import document
from pages._ui import navigation, render
from pages._ui.panels import groups, method, sources
from pages._ui.state import settings
from pages._ui.widgets import controls, pickers

navigation.enter()
prior_in = groups.prior_setting()
samples, pooled = groups.choose()

with st.sidebar:
    st.subheader("Question", anchor=False)
    question = st.container()
    t0 = sources.mission_time(pooled)
    st.subheader("Method", anchor=False)
    options = method.options(pooled, with_scale=False, prior_in=prior_in)
    loss = pickers.loss("loss")
    with settings.drawer("Age and level"):
        age, level = method.age(pooled), controls.level()
    with question:
        first = next((name for name, data in samples.items() if data.failures), "")
        baseline = controls.choice("baseline", "Measure against", {n: n for n in samples}, first)

comparison = groups.compared(samples, baseline, options)
analysis = GroupsAnalysis(comparison, t0, loss, level, age)
render.page(
    document(analysis, groups.origin(pooled, comparison, prior_in)),
    "your own data, the baseline and the model",
    private=pooled.private,
    tabs="groups.view",
    extras={"next": lambda: groups.carry(analysis)},
)
