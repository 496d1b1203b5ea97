"""How the cost of an error moves the best estimate."""

import streamlit as st

import irlib
from irlib.lessons.losses import Decision
from irlib.model.losses import Entropy
from irlib.model.quantities import OfRate
from pages._ui import navigation, show
from pages._ui.panels import method, sources
from pages._ui.widgets import focus, pickers

TRIES = {
    "Never promise too much": {"loss": "entropy", "loss.a": "10", "quantity": "b10"},
    "Never sell it short": {"loss": "entropy", "loss.a": "-10", "quantity": "b10"},
    "No best guess at all": {"loss": "relative-linex", "loss.a": "2", "quantity": "b10"},
}

navigation.enter()
sample = sources.choose()
with st.sidebar:
    st.subheader("Posterior", anchor=False)
    t0 = sources.mission_time(sample)
    fit = irlib.fit(sample.data, prior=pickers.prior("prior", sample.unit))

moral, dials = show.lesson("If one mistake costs more, where should you aim?")
with dials:
    quantity = focus.quantity(fit, t0)
    size = focus.size(fit, quantity)
    loss = pickers.loss("loss", size, default=Entropy(6))
show.presets(("loss", "quantity"), TRIES)

assert isinstance(quantity, OfRate)
lesson = Decision(fit, quantity, loss)
moral.markdown(lesson.sentence)
left, right = st.columns(2, gap="medium")
with left:
    show.chart("cost", lesson.cost_curve)
with right:
    show.chart("expected-cost", lesson.expected_curve)
show.chart("shapes", lesson.shape_curve, pickers.shape_reach(loss, size))

st.caption(sample.caption)
show.cautions(method.cautions(sample, fit))
show.verdict(irlib.check(sample.data))
show.sidebar_hint("the data and the prior")
show.formulas(
    (f"The {loss.title} loss of an estimate d of g, and the best estimate:", loss.formula)
)
show.link_note(sample.private)
