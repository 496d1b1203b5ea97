"""How many units must be tested, and for how long, to demonstrate a reliability?"""

import streamlit as st

import irlib
from irlib.analyses.plan.document import Belief, document, over_shapes
from irlib.inference.registry import MODELS, RAYLEIGH, WEIBULL
from irlib.priors import LifeBetween
from pages._ui import navigation, render
from pages._ui.panels import method, sources
from pages._ui.state import settings
from pages._ui.widgets import controls, pickers

GIVEN = {"time": "The test time", "units": "The units"}
BELIEFS = {"none": "Nothing", "prior": "A prior", "data": "Earlier data"}
UNKNOWN = "unknown"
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
    titles = {UNKNOWN: "Not known"} | {name: model.short_title for name, model in MODELS.items()}
    note = "It matters only if the test is shorter or longer than t₀."
    model = controls.choice("plan.model", "Assumed law", titles, help=note)
    if model == UNKNOWN:
        shape = 1.0  # any will do, since each usual shape is then tried
    elif not MODELS[model].shape:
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
    model=WEIBULL.name if model == UNKNOWN else model,
    shape=shape,
)
opening, asking, body = st.container(), st.container(), st.container()


def draw(known: Belief | None) -> None:
    outline = over_shapes if model == UNKNOWN else document
    planned = outline(plan, units_fixed=units is not None, belief=known)
    with opening:
        render.opening(planned, "the target and the test")
        if planned.answer.interval:
            with st.container(horizontal=True):
                for law in (WEIBULL, RAYLEIGH):
                    label = f"Assume the {law.title}"
                    st.button(label, on_click=settings.write, args=("plan.model", law.name))
    with body:
        render.body(planned, private=belief == "data" and settings.text_of("source") in sources.ASK)


known: Belief | None = None
try:
    if belief == "prior":
        with st.sidebar:
            known = pickers.prior("prior", t0, LifeBetween(p=0.1, low=t0, high=4 * t0))
    elif belief == "data":
        with asking:
            sample = sources.choose()
        with st.sidebar:
            fit = method.fit(sample)
        known = fit, method.origin(sample, fit)
except (navigation.Pause, irlib.IrlibError):
    draw(None)  # the plan stays in view while a file is awaited
    raise
draw(known)
