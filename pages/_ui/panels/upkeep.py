"""The controls of Forecast's tabs: the periods, and when to replace."""

from contextlib import nullcontext
from dataclasses import replace

import streamlit as st

from irlib import IrlibError
from irlib.analyses.forecast.periods import Schedule
from irlib.analyses.replacement.analysis import ReplacementAnalysis
from irlib.analyses.replacement.document import FORMULAS, document
from irlib.analyses.shared.origin import Origin
from irlib.document import Document, Section
from irlib.inference.fit import Fit
from irlib.inference.periods import MOST_PERIODS
from pages._ui import render
from pages._ui.state import settings
from pages._ui.widgets import controls


def schedule(unit: float) -> Schedule:
    """`unit` is a round time that suits the data."""
    left, right = st.columns(2, gap="large") if settings.drawing() else [nullcontext()] * 2
    cost, cover, joining = None, None, 0
    with left:
        note = "The horizon is cut into equal parts. For months, make it a year and choose 12."
        number = controls.count("periods", "Periods", 10, (1, 36), MOST_PERIODS, note)
        if controls.switch("periods.cost.given", "Work out a warranty reserve"):
            label = "Cost of each failure"
            cost = controls.number("periods.cost", label, 100, (1, 1e6), limits=(1e-12, 1e18))
    with right:
        if controls.switch("periods.cover.given", "The cover ends at an age"):
            label, span = "Age at the end of cover", (unit / 20, unit * 20)
            cover = controls.number("periods.cover", label, 2 * unit, span, limits=(1e-59, 1e59))
        if controls.switch("periods.joining.given", "New units join in each period"):
            joining = controls.count("periods.joining", "Units joining", 10, (1, 100_000), 10**9)
    return Schedule(number, cost, cover, joining)


def cost_ratio() -> float:
    note = (
        "The whole cost of a failure, downtime and damage included, over that of a planned change."
    )
    return controls.number("cost-ratio", "Cost ratio", 5, (1.1, 100), limits=(1e-6, 1e8), help=note)


def with_replacement(forecast: Document) -> Document:
    """With an empty tab for `replacement`, whose answer has a report and a CSV of its own."""
    sections = list(forecast.sections)
    place = [section.name for section in sections].index("periods") + 1
    sections.insert(place, Section("replacement", "When to replace", list, "tab"))
    return replace(forecast, sections=sections, formulas=[*forecast.formulas, *FORMULAS])


def replacement(fit: Fit, level: float, origin: Origin, page: Document) -> None:
    """The answer, and under it the ratio. It repeats no caution that the `page` has given."""
    answer = st.container()
    with st.columns(2)[0]:
        ratio = cost_ratio()
    try:
        found = document(ReplacementAnalysis(fit, ratio, level), origin)
    except IrlibError as error:
        answer.info(str(error), icon=":material/info:")
        return
    with answer:
        render.inner_opening(found, page)
    render.inner_body(found)
