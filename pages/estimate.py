"""How long do the units last? Classical and Bayesian estimates from one sample."""

import streamlit as st

import irlib
from irlib import tables
from irlib.analyses.life import figures as reliability
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.life.tables import context
from irlib.analyses.shared import densities as posteriors
from irlib.model.losses import Squared
from irlib.model.priors import Jeffreys
from irlib.model.quantities import Life
from pages._ui import navigation, show
from pages._ui.panels import advice, groups, method, sources
from pages._ui.state import settings
from pages._ui.widgets import controls, focus, pickers

MOST_EDITABLE = 1000

navigation.enter()
groups.carried()
sample = sources.choose()
data = sample.data

with st.sidebar:
    st.subheader("Question", anchor=False)
    t0 = sources.mission_time(sample)
    question = st.container()
    st.subheader("Method", anchor=False)
    fit = method.fit(sample)
    losses = st.container()
    with settings.drawer("Age, level and method"):
        age, level = method.age(sample), controls.level()
        how = method.approximation(fit)
    with question:
        quantity = focus.quantity(fit, t0, age)
    size = focus.size(fit, quantity)
    with losses:
        loss = pickers.loss("loss", size)

extra = () if quantity in fit.quantities(t0, age) else (quantity,)
focused = str(quantity) if extra else quantity.name
analysis = Analysis(fit, t0, loss, level, how, extra, age, focused)

unusual = [v.label for v in (fit.prior, fit.shape_prior, loss) if v not in (Jeffreys(), Squared())]
show.headline(" · ".join([sample.caption, *unusual]), *analysis.lead)
advice.source(analysis)
show.cautions([*method.cautions(sample, fit), *analysis.cautions])
advice.about_groups(sample)
show.sidebar_hint("your own data, the prior and the loss")
left, right = st.columns([6, 5], gap="medium")
with left:
    show.chart("reliability", reliability.reliability, analysis)
with right:
    truth = quantity.of(sample.truth) if sample.truth and quantity.name != "shape" else None
    show.chart("posterior", posteriors.posterior_of, analysis, focused, truth)

views = {"estimates": "All estimates", "priors": "Every prior and loss", "hazard": "Failure rate"}
if fit.family.size == 2:
    views["joint"] = "Life and shape"
if data.kinds["fuzzy"]:
    views["fuzzy"] = "Fuzzy rows"
view, tab = show.tabs("view", views)
with tab:
    if (analysis.standing if view == "hazard" else analysis).rejected and view != "fuzzy":
        show.rejection((analysis.standing if view == "hazard" else analysis).rejection)
    if view == "estimates":
        st.caption(
            f"{analysis.settings} MLE is the maximum likelihood estimate, which uses no prior."
        )
        show.table(
            "estimates",
            tables.estimates(analysis),
            lambda: tables.estimates_in_full(analysis, sample.origin.title),
        )
        show.notes([*analysis.notes, *(() if sample.private else data.notes)])
    elif view == "priors":
        st.caption(
            f"Bayes estimates of {quantity.label}. The first prior is yours; "
            "the others have typical values, with any scale set to suit your data."
        )
        priors = pickers.every_prior(fit.prior, sample.unit)
        grid, reasons = tables.priors_by_losses(
            analysis, quantity, priors, pickers.every_loss(loss, size)
        )
        about = context(fit, sample.origin.title, t0, level)
        about |= {"quantity": quantity.label, "age": age}
        del about["prior"]  # each row names its own
        show.table("priors-and-losses", grid, lambda: grid.assign(**about))
        show.notes(reasons)
    elif view == "hazard":
        show.chart("hazard", reliability.hazard, analysis)
    elif view == "joint":
        life = quantity if isinstance(quantity, Life) else irlib.B10()
        show.chart("joint", posteriors.life_and_shape, fit, life)
    else:
        left, right = st.columns(2, gap="medium")
        with left:
            if len(data.a) <= MOST_EDITABLE and not data.late:
                st.caption("A life surely lies from a to d, and is fully plausible from b to c.")
                sources.fuzzy_editor(sample)
            else:
                st.info(
                    f"Up to {MOST_EDITABLE:,} rows with no late entry can be edited here. "
                    "Edit these in their file."
                )
        with right:
            show.chart("memberships", reliability.memberships, data)

advice.report(analysis, method.origin(sample, fit))
show.formulas(
    (f"The {fit.spec.title} law:", fit.spec.formula),
    (
        "Every prior on θ has this form. Under another law it is read as one on the median life m:",
        r"\pi(\theta) \propto \theta^{-(a_0+1)} e^{-b_0/\theta}, \qquad 1/\theta = m^2 \ln 2",
    ),
    (f"The {loss.title} loss of an estimate d of g, and the best estimate:", loss.formula),
)
show.link_note(sample.private)
