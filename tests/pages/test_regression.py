"""The Regression page, as a visitor uses it."""

import csv
import html
import io
import re
from contextlib import redirect_stdout
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import irlib
from irlib.analyses.regression.effects import effects
from irlib.analyses.regression.figures import adjusted
from irlib.analyses.regression.suggestions import term_for
from irlib.inference.regression.model import Regression
from tests.analyses.test_headlines import opened
from tests.pages.visiting import charts, click, go, link, pick, text, type_in, upload, visit

LIVES = stats.weibull_min(2).ppf((np.arange(12) + 0.5) / 12)
MOTORS = irlib.example("motor-insulation")
HOT = irlib.terms.Arrhenius("celsius")


def trial(**changes):
    """Life falls as the square of the voltage, and lot B lasts three times as long as A."""
    volts, lot = np.repeat([10, 20, 40], 24), np.tile(np.repeat(["A", "B"], 12), 3)
    hours = 1e6 * np.tile(LIVES, 6) / volts**2 * np.where(lot == "B", 3, 1)
    return pd.DataFrame({"hours": hours, "volts": volts, "lot": lot}).assign(**changes)


def own(frame, settings=None):
    at = visit("regression", {"source": "upload", "model": "weibull"} | (settings or {}))
    return upload(at, frame.to_csv(index=False).encode())


def test_it_opens_on_the_motors_in_use():
    at = visit("regression")
    b10 = irlib.fit(MOTORS, model="average", terms=[HOT], at={"celsius": 130}).bayes(irlib.B10())
    assert at.title[0].value == f"10% of units fail by about {round(b10, -2):,.0f} hours at 130 °C"
    for said in ("taken as °C", "20 °C hotter", "outside the data", "Weights: "):
        assert said in text(at)
    assert len(charts(at)) == 3


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"model": "weibull", "quantity": "reliability", "t0": "20000", "slope.celsius": "on"},
        {"model": "ir", "quantity": "median", "use.celsius": "140", "level": "0.9"},
    ],
)
def test_the_page_the_report_the_csv_and_the_script_hold_one_answer(settings):
    at, downloads = opened("regression", settings | {"regression.view": "estimates"})
    rows = list(csv.DictReader(io.StringIO(downloads["regression.csv"]().decode("utf-8-sig"))))
    report = downloads["regression-report.html"]()
    headline = html.unescape(re.search("<h1>(.*)</h1>", report)[1])
    assert at.title[0].value == rows[0]["headline"] == headline
    with redirect_stdout(io.StringIO()) as printed:
        exec(html.unescape(re.search('<pre id="code">(.*?)</pre>', report, re.DOTALL)[1]), {})
    first, *_, last = printed.getvalue().splitlines()
    figures = [float(rows[0][key]) for key in ("answer", "answer_low", "answer_high")]
    assert [float(x) for x in re.findall(r"\d[\d.e-]*", last)] == figures
    assert rows[-1]["quantity"] == "coefficient of celsius"
    assert float(rows[-1]["bayes"]) == pytest.approx(float(first.split()[1]))


def test_moving_the_condition_refits_nothing_and_the_terms_follow():
    at = visit("regression")
    before = at.title[0].value
    with (
        mock.patch.object(Regression, "draws", side_effect=AssertionError),
        mock.patch.object(Regression, "__init__", side_effect=AssertionError),
    ):
        after = type_in(at, "`celsius` in use", 145).title[0].value
    assert after.endswith("at 145 °C")
    assert after.split(" at ")[0] not in before
    assert visit("regression", link(at)).title[0].value == after
    assert link(go(at, "estimate"))["example"] == "motor-insulation"


def test_a_glance_at_the_example_changes_no_other_page():
    assert go(visit("regression"), "estimate").title[0].value == visit("estimate").title[0].value


@pytest.mark.parametrize(
    ("header", "kind"),
    [
        *((h, "arrhenius") for h in ("Temp (K)", "oven_temperature", "degC", "T °F")),
        *((h, "power") for h in ("kV", "Voltage", "load_N", "stress (MPa)")),
        *((h, "linear") for h in ("humidity", "attempts", "template")),
    ],
)
def test_a_term_is_suggested_by_its_header(header, kind):
    assert (
        term_for(irlib.Lifetimes.from_times([1, 2], columns={header: [5, 9]}), header).name == kind
    )


def test_an_effect_is_the_ratio_of_two_lives():
    fit = irlib.fit(MOTORS, model="weibull", terms=[HOT], at={"celsius": 130})
    energy = fit.coefficients["celsius"].bayes
    expected = np.exp(energy / 8.617333e-5 * (1 / 423.15 - 1 / 403.15))
    assert effects(fit, 0.95)[0].value == pytest.approx(expected, rel=1e-6)


def test_data_are_adjusted_for_the_other_terms_alone():
    frame, terms = trial(), [irlib.terms.Power("volts"), irlib.terms.Factor("lot")]
    data = irlib.Lifetimes.from_times(frame["hours"], columns=frame[["volts", "lot"]])
    fit = irlib.fit(data, model="weibull", terms=terms, at={"volts": 5, "lot": "A"})
    moved = adjusted(fit, terms[0])
    assert np.sort(moved.a * moved.columns["volts"] ** 2) == pytest.approx(
        np.repeat(1e6 * LIVES, 6), rel=1e-4
    )


def test_several_terms_are_suggested_and_one_left_out_takes_the_tick_away():
    at = own(trial())
    assert "Twice the `volts`: 0.25 times the life" in text(at)
    assert "`B` in place of `A` as `lot`: 3 times the life" in text(at)
    assert at.success
    assert charts(pick(at, "Plot against", "lot"))[0]["layout"]["xaxis"]["ticktext"] == ["A", "B"]
    assert not pick(at, "Term for `lot`", "none").success
    assert "`B` in place of" in text(click(at, "Allow for it"))


def test_a_condition_far_beyond_the_data_takes_the_tick_away():
    assert visit("regression").success
    at = visit("regression", {"use.celsius": "20"})
    assert not at.success
    assert any("outside the data" in warning.value for warning in at.warning)


def test_a_failed_check_takes_the_tick_away():
    at = own(trial(hours=lambda f: f["hours"] * np.where(f["volts"] == 20, 2, 1)))
    assert "does not follow the terms" in text(at)
    assert not at.success


@pytest.mark.parametrize(
    ("changes", "settings", "cause"),
    [
        ({"rig": 1}, {"term.rig": "linear"}, "`rig` is constant"),
        (
            {"mV": lambda f: 1000 * f["volts"]},
            {"term.mV": "power", "term.volts": "power"},
            "collinear",
        ),
        ({}, {"term.volts": "arrhenius", "use.volts": "-300"}, "absolute zero"),
        ({"volts": lambda f: f["volts"] - 10}, {"term.volts": "power"}, "needs positive values"),
        ({}, {"use.volts": "0"}, "needs positive values"),
        ({}, {"use.lot": "C"}, "`C` is not a level of `lot`"),
        ({"status": ["failed"] + 71 * ["running"]}, {}, "too few failures"),
        ({"bay": [f"b{i % 36}" for i in range(72)]}, {"term.bay": "factor"}, "at most 30"),
        ({"volts": lambda f: f["volts"].mask(f.index == 3)}, {}, "Left out 1 unit"),
        ({}, {"slope.volts": "on", "slope.volts.low": "3"}, "must be below its high bound"),
        ({}, {"term.gone": "power"}, "no column `gone`"),
    ],
)
def test_bad_input_is_named_and_the_controls_stay(changes, settings, cause):
    at = own(trial(**changes), settings)
    assert cause in text(at)
    assert {"Term for `volts`", "Model"} <= {box.label for box in at.selectbox}


def test_a_level_with_no_failures_gets_a_bound():
    frame = trial(status=lambda f: np.where(f["lot"] == "B", "running", "failed"))
    at = own(frame, {"term.lot": "factor", "against": "lot"})
    assert re.search(r"as `lot`: [\d.]+ or more times the life", text(at))
    assert "or more" in pick(at, "`lot` in use", "B").title[0].value


def test_names_and_levels_stay_text():
    name, level = "<b>x</b> ![a](b)", "=<a href='c'>*B*</a>"
    frame = trial(lot=lambda f: f["lot"].replace("B", level)).rename(columns={"lot": name})
    content = frame.to_csv(index=False).encode()
    settings = {"source": "upload", "against": name, "regression.view": "estimates"}
    at, downloads = opened("regression", settings, lambda at: upload(at, content))
    assert f"`{level}`" in at.title[0].value
    assert not re.search("<a|<b>", re.sub("`[^`\n]*`", "", text(at)) + str(charts(at)))
    assert not re.search("<a href='c'>|<b>x", downloads["regression-report.html"]())
    rows = csv.reader(io.StringIO(downloads["regression.csv"]().decode("utf-8-sig")))
    assert not any(cell.startswith("=") for row in rows for cell in row)


def test_a_file_with_no_column_is_offered_the_example():
    at = own(trial()[["hours"]])
    assert "no column" in at.title[0].value
    assert click(at, "See the motor insulation example").title[0].value.endswith("at 130 °C")


def test_the_time_of_interest_suits_the_life_in_use():
    at = own(trial(lot="A"), {"term.volts": "power", "use.volts": "1", "quantity": "reliability"})
    typed = next(box for box in at.text_input if box.label.startswith("Time of interest"))
    at_one_volt = trial().eval("hours * volts**2").median()
    assert float(typed.value.replace(",", "")) == pytest.approx(at_one_volt, rel=0.2)


def test_a_condition_out_of_reach_is_refused_and_can_be_changed():
    at = own(trial(lot="A"), {"term.volts": "linear", "use.volts": "100000"})
    assert "too short to work out" in text(at)
    assert type_in(at, "`volts` in use", 15).title[0].value.startswith("10% of units fail")
