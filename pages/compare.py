"""Your own Monte Carlo comparison of estimators, with error bars and exact values."""

import math
from functools import partial

import streamlit as st

import irlib
from irlib import InputError, LifeTest
from irlib.inference.registry import RAYLEIGH
from irlib.model.losses import Asymmetric, Loss
from irlib.simulation.display import figures as studies
from irlib.simulation.display import tables
from irlib.simulation.display.latex.studies import study_latex
from irlib.simulation.display.tables import ranking, study_in_full
from irlib.simulation.display.winners import winners
from irlib.simulation.engine import Results
from irlib.simulation.summary.measures import MEASURES
from irlib.simulation.sweep import shape_sweep
from irlib.text import plural, sentence_case
from pages._ui import navigation, show
from pages._ui.panels import application, designs, runs
from pages._ui.widgets import controls, lists

VIEWS = {
    "mse": "MSE",
    "intervals": "Bias and coverage",
    "winners": "Who wins where",
    "shape": "Loss shape",
    "table": "Table",
    "data": "Real data",
}
CHARTS = {"mse": ("mse", "relative"), "intervals": ("bias", "coverage")}
"""The measure that a view draws against the sample size, and the one against the truth."""
EVERY_CELL = ("winners", "table", "data")
PLACES = {"parameter": "At the true value", "shape": "At the shape", "size": "At the sample size"}
FEW = 4
"""The most estimators that a chart shows in full unless the visitor asks for more."""


def load() -> None:
    if file := st.session_state["study-file"]:
        try:
            designs.open_study(irlib.load_study(file.getvalue()))
        except InputError as error:
            st.session_state["study-error"] = f"{error} The study below is unchanged."


def highlighted(results: Results, quantity: str) -> list[str] | None:
    """The estimators to draw in full: at first the best few and the reference."""
    names = {str(i): e.name for i, e in enumerate(results.study.estimators, 1)}
    if len(names) <= FEW:
        return None
    best = list(dict.fromkeys([results.study.reference, *ranking(results, quantity)]))[:FEW]
    chosen = lists.several(
        designs.HIGHLIGHT,
        "Highlighted estimators",
        list(names),
        [key for key, name in names.items() if name in best],
        accept_new_options=False,
        format_func=lambda key: names.get(key, key),
        placeholder="Pick the estimators to draw in full",
    )
    return [names[key] for key in chosen if key in names]


navigation.enter()
with st.sidebar, st.expander("Load a study file"):
    st.file_uploader("A study file (TOML)", key="study-file", on_change=load, max_upload_size=1)
with st.container():
    if message := st.session_state.pop("study-error", None):
        st.error(message, icon=":material/error:")
with st.sidebar:
    study, left_out = designs.choose()
    show.download("Study file", "study.toml", lambda: irlib.dump_study(study), type="secondary")

results = runs.run(study, "study")
cells = study.split()
counts = {"cell": len(cells), "replication": study.replications, "estimator": len(study.estimators)}
context = " × ".join(plural(count, noun) for noun, count in counts.items())
if isinstance(study.design, LifeTest) and study.design.spec is not RAYLEIGH:
    context = f"{sentence_case(study.design.spec.title)} lives · {context}"
if left_out:
    context += f" · :orange[**{left_out} left out**: the sidebar says why]"
top = st.container()
show.sidebar_hint("the design and the estimators")

boxes = st.container(horizontal=True)
view, tab = show.tabs("at.view", VIEWS)
places = [studies.places(cell.design.cell) for cell in cells]
values = {axis: lists.ascending(list({p[axis] for p in places})) for axis in places[0]}
finished = [studies.places(dict(cell)) for _, cell in results.winners[results.axes].iterrows()]
usual = {axis: lists.ascending(list({p[axis] for p in finished})) for axis in values}
with boxes:
    labels = {label: label for label in cells[0].design.truths}
    quantity = controls.choice("at.quantity", "Quantity", labels, view=True)
    at = {
        axis: lists.middle(
            f"at.{axis}", PLACES[axis], options, usual[axis], disabled=view in EVERY_CELL
        )
        for axis, options in values.items()
    }
with top:
    show.headline(context, *tables.winner_summary(results, quantity))

private = False
with tab:
    if view in CHARTS:
        row = st.columns(2, gap="medium")
        chosen = highlighted(results, quantity)
        draw = partial(studies.against, at=at, quantity=quantity, highlight=chosen)
        by_size, by_truth = CHARTS[view]
        with row[0]:
            show.chart(by_size, draw, results, by_size, "size")
        varied = [axis for axis in values if axis != "size" and values[axis][1:]]
        for i, axis in enumerate(varied or ["parameter"], 1):
            with row[i % 2]:
                show.chart(f"{by_truth}-{axis}", draw, results, by_truth, axis)
    elif view == "data":
        private = application.panel(study)
    elif view == "winners":
        show.chart("winners", winners, results, quantity)
        st.caption("A winner beats each of the others by over two paired standard errors.")
    elif view == "shape" and any(estimator.prior for estimator in study.estimators):
        families = {name: m for name, m in Loss.family().items() if issubclass(m, Asymmetric)}
        own = next((e.loss.name for e in study.estimators if e.loss.name in families), "entropy")
        family = controls.choice(
            "at.family", "Loss", {name: m.title for name, m in families.items()}, own, buttons=True
        )
        cell = cells[places.index(at)]
        show.chart(
            "shapes",
            studies.against_shape,
            runs.run(shape_sweep(cell, quantity, families[family]), "sweep"),
        )
    elif view == "shape":
        st.info("Only Bayes estimators have a loss. Add a prior in the sidebar.")
    else:
        keys = lists.several(
            "at.measures",
            "Measures",
            list(MEASURES),
            ["bias", "mse", "efficiency", "coverage"],
            accept_new_options=False,
            format_func=lambda key: MEASURES.get(key, key),
        )
        measures = [key for key in keys if key in MEASURES] or ["mse"]
        wide = tables.study(results, measures)
        wide = wide[wide.pop("quantity") == quantity]
        st.dataframe(wide, hide_index=True, alt=f"The results of the study for {quantity}")
        show.download(
            "LaTeX: a table for each quantity and measure",
            "results.tex",
            lambda: study_latex(results, measures),
        )

legend = "Points are simulated, with bars of two standard errors."
if (results.table["exact"] < math.inf).any():
    legend += " Thick lines are exact."
if view == "table":
    legend = "Each figure is simulated ± its standard error, with any exact value in brackets."
if view not in ("winners", "data"):
    st.caption(legend if view == "intervals" else f"MSE is the mean squared error. {legend}")
if view != "data":
    show.csv("results", lambda: study_in_full(results), "Every figure as CSV")
    show.notes(tables.caveats(results))
show.formulas(
    (
        "Over M replications, with the true value g:",
        r"\mathrm{MSE} = \frac1M \sum_m (\hat g_m - g)^2, \qquad "
        r"\text{efficiency} = \mathrm{MSE}_\text{reference} / \mathrm{MSE}",
    ),
    (
        "For complete inverse Rayleigh samples, the MLE and the Bayes and unbiased estimators are "
        "functions of S = Σ 1/t², so each risk is one integral:",
        r"\mathrm{E}\,L(\hat g(S), g), \qquad S/\theta \sim \text{Gamma}(n, 1)",
    ),
)
show.link_note(private)
