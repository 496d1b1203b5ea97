"""A study's estimators applied to real data, as papers end."""

import streamlit as st

import irlib
from irlib import LifeTest, Study
from irlib.simulation.display.applied import applied, applied_in_full, notes, unit_caution
from irlib.simulation.display.latex.studies import applied_latex
from irlib.text import as_level
from pages._ui import show
from pages._ui.panels import sources


def panel(study: Study) -> bool:
    """Draw the choice of data and the estimates. Say whether the data are the visitor's own."""
    if not isinstance(study.design, LifeTest):
        st.info("For real stresses and strengths, use the Stress-strength page.")
        return False
    sample = sources.choose(st.container(width=420))
    data, found = sample.data, study.apply(sample.data)
    st.caption(sample.caption)
    checks = (
        irlib.check(data, model=law) for law in dict.fromkeys(e.model for e in study.estimators)
    )
    rejections = [check.headline for check in checks if check.verdict == "rejected"]
    for rejection in rejections:
        show.rejection(rejection)
    show.cautions(unit_caution(study, data))
    st.dataframe(applied(found), hide_index=True, alt="Each estimator on these data")
    st.caption(
        f"In brackets are {as_level(study.level)} intervals: confidence for the MLE, and "
        "credible for exact Bayes estimates."
    )
    show.notes(notes(study, found))
    name = sample.origin.title
    source = " ".join([f"{name} ({data.describe()}).", *rejections])
    with st.container(horizontal=True):
        show.csv("applied", lambda: applied_in_full(study, found, name))
        show.download("LaTeX", "applied.tex", lambda: applied_latex(study, found, source))
    return sample.private
