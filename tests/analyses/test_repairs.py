"""What is said, drawn and exported about a log of repairs."""

import io
import json
import re

import numpy as np
import pandas as pd
import pytest
from plotly.graph_objects import Figure

import irlib
from irlib.analyses.repairs import figures
from irlib.analyses.repairs.analysis import RepairsAnalysis, usual_age, usual_horizon
from irlib.analyses.repairs.document import document
from irlib.analyses.shared.origin import Origin
from irlib.data.examples import valve_seats
from irlib.document import csv, html, text
from irlib.document import json as as_json
from irlib.model.repairs import RepairLog


def log_of(ages, ends, **more):
    """From a list of ages at repair for each system."""
    system = np.repeat(np.arange(len(ages)), list(map(len, ages)))
    age = np.concatenate(ages).astype(float)
    return RepairLog(system, age, np.ones(len(age)), np.array(ends, float), label="days", **more)


def evenly(size, end=100, shape=1):
    return end * ((np.arange(size) + 0.5) / size) ** (1 / shape)


def written(log, within=None, **options):
    repairs = irlib.repairs(log, **options)
    analysis = RepairsAnalysis(repairs, usual_age(log), within or usual_horizon(log))
    return document(analysis, Origin("Pumps", "log"))


def topics(said):
    return [message.topic for message in said.messages]


LOGS = {
    "none": log_of([[], []], [100, 80]),
    "one": log_of([[30]], [100]),
    "one, at the end": log_of([[100]], [100]),
    "all at the end": log_of([[100] * 5], [100]),
    "three": log_of([[1, 50, 99]], [100]),
    "tied": log_of([[40] * 30, [40]], [100, 50]),
    "rising": log_of([evenly(40, shape=3)], [100]),
    "falling": log_of([evenly(40, shape=0.4)], [100]),
    "steady": log_of([evenly(40)], [100]),
    "a burst": log_of([np.r_[evenly(10), 40 + evenly(60, 10)]], [100]),
    "unequal": log_of([evenly(40), evenly(3), evenly(2, 50)], [100, 100, 50]),
    "late": log_of([50 + evenly(9, 50), []], [100, 70], start=np.array([50.0, 60])),
    "tiny": log_of([evenly(9, 1e-40)], [1e-40]),
    "huge": log_of([evenly(9, 1e40)], [1e40]),
}


@pytest.mark.parametrize("name", LOGS)
def test_every_form_holds_the_answer_and_nothing_broken(name):
    said = written(LOGS[name])
    answer, record = said.answer, json.loads(as_json.render(said))
    assert answer == irlib.repairs(LOGS[name]).answer(record["within"])
    assert record["answer"]["interval"] == list(answer.interval)
    row = pd.read_csv(io.StringIO(csv.render(said))).iloc[0]
    assert (row.answer_low, row.answer_high) == answer.interval
    assert not re.search(r"\b(nan|None|inf)\b|np\.", text.render(said))
    assert said.headline in html.render(said)


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("rising", "Repairs are getting more frequent: expect about"),
        ("falling", "Repairs are getting less frequent: expect about"),
        ("steady", "Repairs show no clear trend: expect about"),
        ("one", "Too few repairs to show a trend: expect about"),
        ("none", "No repairs so far: expect at most"),
    ],
)
def test_the_trend_comes_first(name, start):
    assert written(LOGS[name]).headline.startswith(start)


def test_a_law_that_misfits_is_neither_headlined_nor_tabled_as_sound():
    said = written(LOGS["a burst"])
    assert "perhaps" in said.headline
    assert said.source.severity == "caution"
    assert len(said.table.cells()) == 1
    assert "between" not in said.detail


@pytest.mark.parametrize(
    ("name", "options", "topic"),
    [
        ("unequal", {}, "systems-differ"),
        ("steady", {"within": 500}, "extrapolation"),
        ("steady", {"shape_prior": irlib.priors.ShapeBetween(low=4, high=4.2)}, "prior-overrides"),
        ("none", {"shape_prior": irlib.priors.ShapeBetween(low=1, high=2)}, "prior-unused"),
    ],
)
def test_a_doubt_takes_away_the_green_tick(name, options, topic):
    assert written(LOGS["steady"]).source.severity == "good"
    said = written(LOGS[name], **options)
    assert topic in topics(said)
    assert said.source.severity != "good"


def test_the_valve_seats_give_nelsons_figure():
    analysis = RepairsAnalysis(irlib.repairs(valve_seats()), 500, 365)
    rows = pd.read_csv(io.StringIO(csv.render(document(analysis, Origin("Seats", "")))))
    mcf = rows.set_index("quantity").loc["mcf"]
    assert [mcf.estimate, mcf.standard_error] == pytest.approx([0.8085, 0.1493], abs=5e-5)


def test_the_curves_of_a_late_start_both_begin_at_zero():
    chart = Figure(figures.cumulative(RepairsAnalysis(irlib.repairs(LOGS["late"]), 70, 10)))
    assert [(trace.x[0], trace.y[0]) for trace in chart.data[1:3]] == [(50, 0), (50, 0)]


def test_the_prior_that_stands_in_for_a_late_start_is_named():
    assert "Prior on the shape: Gamma" in " ".join(text.render(written(LOGS["late"])).split())


def test_a_large_fleet_shows_some_systems_from_both_extremes_and_says_so():
    log = log_of([evenly(20_000), *[evenly(2)] * 9_998, []], [100] * 10_000)
    chart = figures.time_line(log)
    names = chart.layout.yaxis.ticktext
    assert (len(names), names[0], names[-1]) == (50, "1", "10000")
    assert len(chart.data[1].x) < 400
    (section,) = (s for s in written(log).sections if s.name == "time-line")
    assert "50 of the 10,000 systems" in next(iter(section.blocks()))


def test_names_are_text():
    log = log_of([[1, 2], [3]], [5, 5], names=("<b>x</b>", "=1+1"))
    assert figures.time_line(log).layout.yaxis.ticktext[0] == "&lt;b&gt;x&lt;/b&gt;"
    said = written(log)
    assert "<b>x</b>" not in html.render(said)
    (table,) = said.sections[-1].blocks()
    assert "'=1+1" in csv.render(said, table)
