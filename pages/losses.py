"""How the cost of an error moves the best estimate."""

import streamlit as st

import irlib
from irlib.analyses.check.sections import verdict
from irlib.analyses.shared import pooling
from irlib.lessons import losses
from irlib.model.losses import Entropy
from pages._ui import navigation, render, show, stage
from pages._ui.panels import method, sources
from pages._ui.state import settings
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

scene, dials = stage.begin("If one mistake costs more, where should you aim?")
with dials:
    quantity = focus.quantity(fit, t0)
show.presets(("loss", "quantity"), TRIES)
with settings.drawer("Another loss, or an exact shape"):
    size = focus.size(fit, quantity)
    loss = pickers.loss("loss", size, default=Entropy(6))

check = irlib.check(sample.data)
with scene:
    if check.verdict == "rejected":
        show.rejection(f"{check.headline} Take these numbers as an exercise only.")
    try:
        sweep = losses.sweep(fit, quantity, loss, pickers.shape_reach(loss, size))
        stage.play("loss.a", f"{loss.title} loss, shape a", losses.shape_of(loss), sweep)
    except irlib.NoEstimateError as error:
        st.info(str(error), icon=":material/info:")

st.caption(sample.caption)
origin = method.origin(sample, fit)
show.cautions(m.text for m in origin.messages if not m.step)
for message in pooling.messages(pooling.causes(fit, origin)):
    render.message(message)
render.message(verdict(check), bold=True)
show.sidebar_hint("the data and the prior")
show.formulas(
    (f"The {loss.title} loss of an estimate d of g, and the best estimate:", loss.formula)
)
show.link_note(sample.private)
