"""Lives reported in words: what that costs, and two ways to compute with it."""

import streamlit as st

from irlib.lessons.fuzzy import Vagueness
from pages._ui import navigation, show
from pages._ui.widgets import controls

TRIES = {
    "Just “short” or “long”": {"vague.words": "2"},
    "Words in the wrong place": {"vague.rate": "55", "vague.n": "300"},
    "Newton overshoots for ever": {"vague.view": "newton", "vague.v": "2.05"},
}
VIEWS = {"cost": "The cost", "newton": "Modified Newton", "approximation": "Tierney-Kadane"}

navigation.enter()
answer, inputs = show.lesson("What does “about two years” cost, against a stopwatch?")
with inputs:
    note = (
        "Each word, such as “short”, is a fuzzy set: a life belongs to it by a degree from 0 to 1."
    )
    words = controls.count("vague.words", "Words to choose from", 4, (2, 20), help=note)
    n = controls.count("vague.n", "Reports", 30, (2, 1000))
    note = "The law that the lives are drawn from. A larger λ means longer lives."
    rate = controls.number("vague.rate", "True λ", 1, (0.1, 100), limits=(0.01, 1000), help=note)
    seed = controls.seed("vague.seed")
show.presets("vague.", TRIES)

lesson = Vagueness(rate, words, n, seed)
view, tab = show.tabs("vague.view", VIEWS)
with tab:
    if view == "cost":
        answer.markdown(lesson.cost_sentence)
        left, right = st.columns(2, gap="medium")
        with left:
            show.chart("words", lesson.memberships)
        with right:
            show.chart("posteriors", lesson.posteriors)
    elif view == "newton":
        left, right = st.columns([1, 3], gap="medium")
        with left:
            note = "Each Newton step is multiplied by v. At 1 this is Newton's own method."
            v = controls.number(
                "vague.v",
                "Multiplier v",
                0.6,
                (0.05, 2.5),
                step=0.05,
                limits=(0.001, 100),
                help=note,
            )
        answer.markdown(lesson.newton_sentence(v))
        with right:
            show.chart("newton", lesson.newton_trace, v)
    else:
        answer.markdown(lesson.approximation_sentence)
        show.chart("approximation", lesson.approximation_errors)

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
