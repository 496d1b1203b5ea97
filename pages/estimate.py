"""How long do the units last? Classical and Bayesian estimates from one sample."""

import streamlit as st

import irlib
from irlib import tables
from irlib.analysis.lifetime import Analysis
from irlib.inference.estimates import to_frame
from irlib.model.losses import Squared
from irlib.model.priors import Jeffreys
from irlib.plots import posteriors, reliability
from pages._ui import navigation, show
from pages._ui.panels import advice, sources
from pages._ui.widgets import controls, focus, pickers

MOST_EDITABLE = 1000

navigation.enter()
sample = sources.choose()
data = sample.data

with st.sidebar:
    st.subheader("Question", anchor=False)
    t0 = sources.mission_time(sample)
    question = st.container()
    st.subheader("Method", anchor=False)
    if controls.model() == "ir":
        fit = irlib.fit(data, prior=pickers.prior("prior", sample.unit))
    else:
        scale = controls.known_scale("scale", sample.unit)
        fit = irlib.fit(data, prior=pickers.shape_prior("shape-prior"), model="eir", scale=scale)
    with question:
        quantity = focus.quantity(fit, t0)
    size = focus.size(fit, quantity)
    loss = pickers.loss("loss", size)
    level = controls.level()
    method = controls.method("method") if fit.model == "ir" else "exact"

extra = () if quantity in fit.quantities(t0) else (quantity,)
analysis = Analysis(fit, t0, loss, level, method, extra)
focused = next(name for name, q in analysis.quantities.items() if q == quantity)

answer, doubt = analysis.answer
unusual = [value.label for value in (fit.prior, loss) if value not in (Jeffreys(), Squared())]
show.headline(" · ".join([sample.caption, *unusual]), answer, f"{doubt} {analysis.lives}")
advice.verdict(analysis.check)
show.cautions(analysis.cautions)
show.sidebar_hint("your own data, the prior and the loss")
left, right = st.columns(2, gap="medium")
with left:
    show.chart("reliability", reliability.reliability, analysis)
with right:
    truth = quantity.of(sample.truth) if sample.truth and quantity.name != "shape" else None
    show.chart("posterior", posteriors.posterior_of, analysis, focused, truth)

views = {"estimates": "All estimates", "priors": "Every prior and loss"}
if data.kinds["fuzzy"]:
    views["fuzzy"] = "Fuzzy rows"
view, tab = show.tabs("view", views)
with tab:
    if view == "estimates":
        st.caption(
            f"{analysis.settings} MLE is the maximum likelihood estimate, which uses neither."
        )
        show.table(
            "estimates",
            tables.estimates(analysis),
            lambda: to_frame(analysis.estimates.values()).reset_index(),
        )
        show.notes([*analysis.remarks, *(() if sample.private else data.notes)])
    elif view == "priors":
        st.caption(
            f"Bayes estimates of {quantity.label}. The first prior is yours; "
            "the others have typical values, with any scale set to suit your data."
        )
        priors = pickers.every_prior(fit.prior, sample.unit, of_shape=fit.model == "eir")
        grid, reasons = tables.priors_by_losses(
            analysis, quantity, priors, pickers.every_loss(loss, size)
        )
        show.table("priors-and-losses", grid)
        show.notes(reasons)
    else:
        left, right = st.columns(2, gap="medium")
        with left:
            if len(data.a) <= MOST_EDITABLE:
                st.caption("A life surely lies from a to d, and is fully plausible from b to c.")
                sources.fuzzy_editor(sample)
            else:
                st.info(
                    f"Up to {MOST_EDITABLE:,} rows can be edited here. Edit these in their file."
                )
        with right:
            show.chart("memberships", reliability.memberships, data)

advice.report(analysis, sample.origin)
show.formulas(
    (
        "The inverse Rayleigh law, and its exponentiated form:",
        r"R(t) = 1 - e^{-1/(\theta t^2)}, \qquad R(t) = \left(1 - e^{-(\sigma/t)^2}\right)^\alpha",
    ),
    (
        "Every prior on θ has this form, and for exact times so has the posterior:",
        r"\pi(\theta) \propto \theta^{-(a_0+1)} e^{-b_0/\theta}, \qquad "
        r"a_0 \to a_0 + n, \quad b_0 \to b_0 + \sum 1/t_i^2",
    ),
    (f"The {loss.title} loss of an estimate d of g, and the best estimate:", loss.formula),
)
show.link_note(sample.private)
