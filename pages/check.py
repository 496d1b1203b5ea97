"""Does the model fit, and if not, which one does?"""

import streamlit as st

from irlib.analyses.check.document import document
from irlib.analyses.check.result import Check
from irlib.analyses.life.analysis import Analysis
from irlib.inference.fit import build
from irlib.inference.registry import AVERAGE
from pages._ui import navigation, render
from pages._ui.panels import method, sources
from pages._ui.state import settings
from pages._ui.widgets import controls

navigation.enter()
sample = sources.choose()

with st.sidebar:
    st.subheader("Question", anchor=False)
    question = st.container()
    model = method.model(sample, "Model to test")
    rivals = st.container()
    dependence = method.dependence(sample)
    fit = build(sample.data, model, fallback=AVERAGE, **dependence, limited=method.limited(sample))
    if not (fit.terms or fit.modes or fit.data.records):
        with settings.drawer("Limited share"):
            method.which_can_fail(sample)

with question:
    t0 = sources.mission_time(method.at_condition(sample, fit))
with rivals:
    check = Check(fit.leading)
    titles = {c.name: c.model.short_title for c in check.candidates if c.law}
    rival = controls.choice("rival", "Also answer from", {"none": "No other model"} | titles)
    own = check.model if check.model in titles else ""
    plotted = controls.choice("plotted", "Probability plot for", titles, own) if titles else ""
    level = controls.level()

analysis = Analysis(fit, t0, level=level)
render.page(
    document(
        analysis,
        method.without_beliefs(sample),
        rival=rival if rival in titles else "",
        plotted=plotted,
    ),
    "your own data and the time of interest",
    private=sample.private,
)
