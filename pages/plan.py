"""How many units must be tested, and for how long, to demonstrate a reliability?"""

import streamlit as st

import irlib
from irlib import tables
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.plan import figures as plans
from irlib.analyses.plan import words as wording
from irlib.inference.registry import MODELS
from irlib.model.priors import LifeBetween
from pages._ui import navigation, show
from pages._ui.panels import advice, method, sources
from pages._ui.state import settings
from pages._ui.widgets import controls, pickers

GIVEN = {"time": "The test time", "units": "The units"}
BELIEFS = {"none": "Nothing", "prior": "A prior", "data": "Earlier data"}
TIMES = (1e-59, 1e59)

navigation.enter()
with st.sidebar:
    st.subheader("To show", anchor=False)
    note = "In any unit. The test time is in the same one."
    t0 = controls.number("plan.t0", "Time t₀", 1000, (10, 100_000), limits=TIMES, help=note)
    reliability = controls.share("plan.reliability", "Reliability at t₀", 0.9)
    level = controls.share("plan.level", "Confidence", 0.95)
    st.subheader("The test", anchor=False)
    test_time = units = shape = None
    if controls.choice("plan.given", "You have fixed", GIVEN, buttons=True) == "time":
        test_time = controls.number("plan.time", "Test time", t0, (t0 / 3, t0 * 5), limits=TIMES)
    else:
        units = controls.count("plan.units", "Units", 10, (1, 1000), 10**12)
    failures = controls.count("plan.failures", "Failures allowed", 0, (0, 10), 10**6)
    titles = {name: model.short_title for name, model in MODELS.items()}
    note = "It matters only if the test is shorter or longer than t₀."
    model = controls.choice("plan.model", "Assumed law", titles, help=note)
    if not MODELS[model].shape:
        shape = controls.number("plan.shape", "Assumed shape", 2, (0.2, 20), limits=(1e-2, 1e3))
    st.subheader("Will it pass?", anchor=False)
    note = "With either, the page gives the overall chance of passing, or assurance."
    belief = controls.choice("plan.belief", "What you know of the product", BELIEFS, help=note)

plan = irlib.plan_test(
    t0=t0,
    reliability=reliability,
    level=level,
    test_time=test_time,
    units=units,
    failures=failures,
    model=model,
    shape=shape,
)
show.headline("A demonstration test", *plan.lead)
caution = plan.caution
with advice.box(caution or wording.NO_LAW_NEEDED, trusted=not caution):
    pass
show.sidebar_hint("the target and the test")
assurance = st.container()
left, right = st.columns(2, gap="medium")
with left:
    show.chart("trade", plans.units_against_time, plan)
with right:
    show.chart("passing", plans.passing, plan)

fixed = units is not None
show.table(
    "plans",
    tables.plans(plan, units_fixed=fixed),
    lambda: tables.plans_in_full(plan, units_fixed=fixed),
)
if caution:
    st.caption("Each other law is given the same ratio of the median life to B10.")
    show.table("other-laws", tables.other_laws(plan))
show.formulas(
    (
        "The law with exactly the target's R(t₀) must seldom pass n units for a time T:",
        r"\sum_{k=0}^{r} \binom{n}{k} F(T)^k R(T)^{n-k} \le 1 - \text{confidence}",
    ),
    (f"The {plan.spec.title} law:", plan.spec.formula),
)
show.link_note(belief == "data" and settings.text_of("source") in sources.ASK)

with assurance:  # last, so that the plan stays in view while a file is awaited
    if belief == "prior":
        with st.sidebar:
            prior = pickers.prior("prior", t0, LifeBetween(p=0.1, low=t0, high=4 * t0))
        basis = f"the prior “{prior.label}” and the {wording.law(plan.spec.title, shape)}"
        st.info(wording.assurance(plan.assurance(prior), basis))
    elif belief == "data":
        sample = sources.choose()
        with st.sidebar:
            earlier = Analysis(method.fit(sample), plan.test_time)
        chance = plan.assurance(earlier.standing.fit)
        source = earlier.source_of_a_forecast
        st.info(f"{wording.assurance(chance, f'these data ({sample.caption})')} {source}")
        show.cautions([*method.cautions(sample, earlier.fit), *earlier.cautions])
