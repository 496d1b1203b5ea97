"""How long do the units last? Classical and Bayesian estimates from one sample."""

import streamlit as st

from irlib import Shape, Share
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.life.document import document
from irlib.losses import Loss
from irlib.priors import Prior
from pages._ui import navigation, render
from pages._ui.panels import groups, method, sources
from pages._ui.state import settings
from pages._ui.widgets import controls, focus, pickers

BOUNDS = {"both": "Two-sided", "lower": "Lower bound", "upper": "Upper bound"}
ONE_SIDED = "Specifications often ask for a lower bound alone, such as R90 at 95% confidence."

navigation.enter()
groups.carried()
sample = sources.choose()

with st.sidebar:
    st.subheader("Question", anchor=False)
    question = st.container()
    dependence = method.dependence(sample)
    st.subheader("Method", anchor=False)
    fit = method.fit(sample, **dependence, limited=method.limited(sample))
    in_use = method.at_condition(sample, fit)
    losses = st.container()
    with settings.drawer("Age, level and method"):
        age, level = method.age(in_use), controls.level()
        bound = controls.choice("bound", "Intervals", BOUNDS, help=ONE_SIDED)
        how = method.approximation(fit)
        method.which_can_fail(sample)
    with question:
        t0 = sources.mission_time(in_use)
        quantity = focus.quantity(fit, t0, age)
        burn_in = method.burn_in(sample, fit)
    size = focus.size(fit, quantity)
    with losses:
        loss = pickers.loss("loss", size)


def alternatives() -> tuple[list[Prior], list[Loss]]:
    return pickers.every_prior(fit.prior, in_use.unit), pickers.every_loss(loss, size)


side = None if bound == "both" else bound
analysis = Analysis(fit, t0, loss, level, how, age=age, focus=quantity, bound=side, burn_in=burn_in)
truth = quantity.of(sample.truth) if sample.truth and quantity not in (Shape(), Share()) else None
render.page(
    document(analysis, method.origin(sample, fit), truth=truth, alternatives=alternatives),
    "your own data, the prior and the loss",
    private=sample.private,
    extras={"fuzzy": lambda: sources.fuzzy_editor(sample)},
)
