"""What does life depend on, and what will it be in use?"""

import streamlit as st

from irlib import B10
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.regression.document import document
from irlib.inference.fit import build
from pages._ui import navigation, render
from pages._ui.panels import method, sources, terms
from pages._ui.state import settings
from pages._ui.widgets import controls, focus, pickers

navigation.enter()
sample = sources.choose(example=terms.MOTORS)

with st.sidebar:
    st.subheader("Life depends on", anchor=False)
    chosen = terms.suggesting(sample)
terms.require(sample, chosen)

with st.sidebar:
    st.subheader("Question", anchor=False)
    question = st.container()
    columns = {term.column: term.column for term in chosen["terms"]}
    against = (
        controls.choice("against", "Plot against", columns, view=True) if len(columns) > 1 else None
    )
    st.subheader("Method", anchor=False)
    options = method.options(sample, with_scale=False)
    st.caption("A prior on a life speaks of the use condition.")
    with settings.drawer("Loss and level"):
        loss, level = pickers.loss("loss"), controls.level()

fit = build(sample.data, **options, **chosen)
with question:
    t0 = sources.mission_time(method.at_condition(sample, fit))
    quantity = focus.quantity(fit, t0, default=B10().name)
origin = terms.noted(method.origin(sample, fit), chosen)
render.page(
    document(Analysis(fit, t0, loss, level, focus=quantity), origin, against),
    "your own data, the terms and the use condition",
    private=sample.private,
    tabs="regression.view",
)
