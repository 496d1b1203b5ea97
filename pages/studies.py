"""The five papers' tables, beside exact values and fresh simulations."""

from dataclasses import replace
from functools import partial

import streamlit as st

import irlib
from irlib.document.style import Figure
from irlib.simulation.display import figures as studies
from irlib.simulation.display import tables
from irlib.simulation.display.latex.papers import paper_latex
from irlib.simulation.published.papers import PAPERS
from irlib.simulation.published.reproduction import overall
from pages._ui import navigation, show
from pages._ui.panels import designs
from pages._ui.widgets import controls

reproduce = st.cache_resource(max_entries=len(PAPERS), show_spinner="Running the study…")(
    irlib.reproduce
)


@st.cache_resource(max_entries=len(PAPERS), show_spinner=False)
def chart(name: str) -> Figure:
    return studies.printed(reproduce(name))


@st.cache_data(max_entries=100, show_spinner=False)
def printed(name: str, table: int, beside: str) -> str:
    return tables.printed(name, reproduce(name), table, beside).to_html(border=0)


navigation.enter()
titles = {name: f"{paper.citation}: {paper.title}" for name, paper in PAPERS.items()}
name = controls.choice("paper", "Paper", titles, width=520)
paper, frame = PAPERS[name], reproduce(name)
st.header(overall(frame), anchor=False)

left, right = st.columns(2, gap="large")
with left:
    show.chart("printed", chart, name)
with right:
    st.markdown(f"**Design.** {paper.design}")
    st.markdown("\n".join(["**Where we differ**", *(f"- {text}" for text in paper.differences)]))

with st.container(horizontal=True, vertical_alignment="bottom"):
    numbers = {str(number): f"Table {number}" for number in paper.studies}
    table = int(controls.choice("table", "Printed table", numbers, view=True, width=160))
    ours = (
        {"exact": "Exact", "simulated": "Simulated"}
        if frame["exact"].notna().any()
        else {"simulated": "Simulated"}
    )
    beside = controls.choice("beside", "Beside each figure", ours, view=True, width=160)
    study = paper.studies[table]
    unnamed = tuple(replace(estimator, name="") for estimator in study.estimators)
    load = partial(designs.open_study, replace(study, estimators=unnamed, reference=""))
    if st.button("Open this design in Compare", on_click=load, type="primary"):
        st.switch_page(navigation.script("compare"))

st.html(f'<div class="printed">{printed(name, table, beside)}</div>')
legend = "Each figure is a mean squared error."
if "exact" in ours:
    legend = (
        "A figure agrees if it is within three Monte Carlo standard errors, plus its rounding, of "
        "the exact value; † marks any that is not."
    )
st.caption(f"{legend} The printed figures are those of {paper.citation}.")
with st.container(horizontal=True):
    show.csv(name, lambda: frame, "Every figure as CSV")
    show.download("Every table as LaTeX", f"{name}.tex", lambda: paper_latex(name, frame, beside))
show.link_note()
