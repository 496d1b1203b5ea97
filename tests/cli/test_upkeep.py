"""Spares that can fail too, and a forecast by period."""

import io

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import irlib


@pytest.fixture
def line(tmp_path):
    """So many exponential lives that their mean of 100 is as good as known, and 20 new units."""
    lives = stats.expon(scale=100).ppf((np.arange(200) + 0.5) / 200)
    table = pd.DataFrame({"hours": lives * 100 / lives.mean(), "count": 1000})
    table.to_csv(tmp_path / "lives.csv", index=False)
    known = "--model", "exponential", "--new-units", 20, "--within", 300
    return "forecast", tmp_path / "lives.csv", *known


def test_spares_count_renewals_and_the_released_figure_stays(run, line):
    found, first = run(*line, "--json"), stats.binom(20, -np.expm1(-3))
    assert found["replaced"] == {
        "expected": approx(60, rel=0.01),
        "interval": list(stats.poisson(60).interval(0.95)),
        "spares": stats.poisson(60).ppf(0.95),
    }
    assert found["expected"] == approx(first.mean(), rel=1e-3)
    assert found["periods"] == []


def test_every_form_quotes_the_spares_that_allow_for_spares_failing(run, samples):
    line = "forecast", samples / "generator_fans.csv", "--model", "weibull", "--within", 30000
    forecast = irlib.fit(irlib.example("generator-fans"), model="weibull").forecast(within=30000)
    stock, plain = forecast.replaced.spares(0.95), forecast.spares(0.95)
    answer = run(*line, "--json")["answer"]
    assert stock > 58 >= plain
    assert (answer["replaced"]["spares"], answer["spares"]) == (stock, plain)
    assert answer["replaced"]["interval"] == list(forecast.replaced.interval)
    assert f"Keep {stock} spares" in answer["sentence"]
    assert ["95%", str(stock), str(plain)] in [row.split() for row in run(*line).splitlines()]
    row = pd.read_csv(io.StringIO(run(*line, "--csv"))).iloc[0]
    assert (row["replaced_spares"], row["spares"]) == (stock, plain)


def test_periods_with_cover_and_joining_units_give_a_reserve(run, line):
    flags = "--periods", 3, "--cost", 50, "--cover-ends", 150, "--joining", 10
    found, failed = run(*line, *flags, "--json"), stats.expon(scale=100).cdf
    first, second = failed(100), failed(150) - failed(100)
    expected = [30 * first, 30 * second + 10 * first, 10 * second + 10 * first]
    assert [p["end"] for p in found["periods"]] == [100, 200, 300]
    assert [p["expected"] for p in found["periods"]] == approx(expected, rel=1e-3)
    last = found["periods"][-1]
    assert last["reserve"] == approx(50 * sum(expected), rel=1e-3)
    assert last["reserve_interval"] == [50 * end for end in last["total_interval"]]
    (said,) = (note for note in found["notes"] if note.startswith("Each period lasts 100 hours"))
    assert "Unlike the headline, this total leaves out" in said
    assert "adds 10 new units" in said


def test_plain_periods_add_up_to_the_headline_of_their_own_model(run, samples):
    line = "forecast", samples / "generator_fans.csv", "--within", 5000, "--periods", 5, "--json"
    found = run(*line)
    assert found["answer"]["source"] != found["model"]
    for each in (found, found["answer"]):
        assert sum(p["expected"] for p in each["periods"]) == approx(each["expected"], rel=1e-3)
    assert not any("Unlike" in note for note in found["notes"])


@pytest.mark.parametrize(
    ("flag", "value"),
    [("--periods", 0), ("--periods", 121), ("--cost", 0), ("--cover-ends", -1), ("--joining", -1)],
)
def test_a_bad_schedule_is_refused_by_name(refusal, line, flag, value):
    assert f"`{flag.split('-')[2]}`" in refusal(*line, flag, value)
