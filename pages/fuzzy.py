"""Lives reported in words: what that costs, and two ways to compute with it."""

import streamlit as st

from irlib import NoEstimateError
from irlib.lessons.fuzzy import MULTIPLIERS, REPORTS, WORDS, Vagueness
from irlib.lessons.sweep import stops
from pages._ui import navigation, show, stage
from pages._ui.state import settings
from pages._ui.widgets import controls

TRIES = {
    "Just “short” or “long”": {"vague.words": "2"},
    "Words in the wrong place": {"vague.rate": "55", "vague.n": "300"},
    "Newton overshoots for ever": {"vague.view": "newton", "vague.v": "2.05"},
}
VIEWS = {"cost": "The cost", "newton": "Modified Newton", "approximation": "Tierney-Kadane"}
QUESTIONS = {
    "cost": "What does “about two years” cost, against a stopwatch?",
    "newton": "How long a step should the search take?",
    "approximation": "How near does Tierney-Kadane come?",
}

navigation.enter()
scene, dials = stage.begin(QUESTIONS.get(settings.text_of("vague.view") or "", QUESTIONS["cost"]))
with scene:
    view, tab = show.tabs("vague.view", VIEWS)
with dials:
    note = "The law that the lives are drawn from. A larger λ means longer lives."
    rate = controls.number("vague.rate", "True λ", 1, (0.1, 100), limits=(0.01, 1000), help=note)
    if view != "approximation":
        n = controls.count("vague.n", "Reports", 30, (2, 1000))
show.presets("vague.", TRIES)
with settings.drawer("More settings"):
    note = (
        "Each word, such as “short”, is a fuzzy set: a life belongs to it by a degree from 0 to 1."
    )
    words = controls.count("vague.words", "Exact number of words", 4, (2, 20), help=note)
    if view == "approximation":
        n = controls.count("vague.n", "Exact number of reports", 30, (2, 1000))
    if view == "newton":
        note = "Each Newton step is multiplied by v. At 1 this is Newton's own method."
        v = controls.number(
            "vague.v",
            "Exact multiplier",
            0.6,
            (0.05, 2.5),
            step=0.05,
            limits=(0.001, 100),
            help=note,
        )
    seed = controls.seed("vague.seed")

with tab:
    try:
        if view == "cost":
            lesson = Vagueness(rate, n=n, seed=seed)
            sweep = stage.shared(Vagueness.cost, lesson, stops(WORDS, words))
            stage.play("vague.words", "Words to choose from", words, sweep)
        elif view == "newton":
            lesson = Vagueness(rate, words, n, seed)
            sweep = stage.shared(Vagueness.newton, lesson, stops(MULTIPLIERS, v))
            stage.play("vague.v", "Multiplier v", v, sweep)
        else:
            lesson = Vagueness(rate, words, seed=seed)
            sweep = stage.shared(Vagueness.approximation, lesson, stops(REPORTS, n))
            stage.play("vague.n", "Reports", n, sweep)
    except NoEstimateError as error:
        st.info(str(error), icon=":material/info:")

show.formulas(
    ("A report with membership μ has the likelihood:", r"\int \mu(t)\, f(t \mid \lambda)\, dt"),
    (
        "Modified Newton maximises the log-likelihood ℓ by:",
        r"\lambda \leftarrow \lambda - v\, \ell'(\lambda) / \ell''(\lambda)",
    ),
    (
        "Tierney-Kadane takes peaks of the log posterior Q and of Q* = Q + ln g. With τ = −1/Q″:",
        r"\mathrm{E}\,g \approx \sqrt{\tau^*/\tau}\; e^{Q^*(\lambda^*) - Q(\hat\lambda)}",
    ),
)
show.link_note()
