import html
import re

import pytest


def test_the_keys_are_the_chosen_models_and_the_answer_is_one_that_fits(run, samples, tmp_path):
    words = "forecast", samples / "generator_fans.csv", "--within", 1000
    result = run(*words, "--json", "--report", tmp_path / "r.html", "--t0", 5)
    assert (result["model"], result["running"], result["interval"]) == ("ir", 58, [9, 22])
    assert result["answer"]["source"] == "weibull"
    assert "`--t0` has no effect on a forecast." in result["notes"]
    assert run(*words).count(f"About {result['answer']['expected']:.2g} of 58 running units") == 1
    page, names = (tmp_path / "r.html").read_text("utf-8"), {}
    exec(html.unescape(re.search('<pre id="code">(.*?)</pre>', page, re.DOTALL)[1]), names)
    assert names["forecast"].expected == pytest.approx(result["answer"]["expected"])


def test_with_nothing_running_new_units_are_offered(run, refusal, samples):
    words = "forecast", samples / "ball_bearings.csv", "--within", 40
    assert "--new-units" in refusal(*words)
    assert "of 20 new units" in run(*words, "--new-units", 20)


def test_a_plan_gives_whichever_was_not_fixed(run, refusal):
    words = "plan", "--t0", 1000, "--reliability", 0.9
    assert run(*words, "--test-time", 1000, "--json")["units"] == 29
    text = run(*words, "--units", 10, "--model", "weibull", "--shape", 2)
    assert text.splitlines()[2].startswith(
        "Test 10 units for a time of 1,687"
    )  # 1,686.2 is the least
    assert re.search(r"^0 +10 +1,687 ", text, re.MULTILINE)
    assert "--units" in refusal(*words)


def test_new_units_are_counted_in_the_headline(run, samples):
    words = "forecast", samples / "generator_fans.csv", "--within", 1000, "--new-units", 20
    assert "of 78 units (58 running, 20 new) will fail" in run(*words)


def test_a_flag_that_is_no_number_says_what_it_takes(refusal):
    assert "with no unit or commas, not `6months`" in refusal("forecast", "a", "--within=6months")
    assert "a whole number, with no commas, not `2.5`" in refusal("plan", "--units", 2.5)


def test_a_forecast_says_who_is_in_the_fleet(run, refusal, tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("month,at risk,failed,withdrawn\n6,50,3,10\n12,37,6,9\n18,22,2,5")
    words = "forecast", path, "--within", 6
    said = " ".join(run(*words).split())
    assert "of 15 running units" in said
    assert "leaves out 24 units no longer in service" in said
    record = run(*words, "--fleet", "censored", "--json")
    assert (record["running"], record["fleet"]["out_of_service"]) == (39, 24)
    assert "of 7 new units" in run(*words, "--fleet", "new", "--new-units", 7)
    assert "--new-units" in refusal(*words, "--fleet", "new")
    path.write_text("hours,failed,scrapped\n5,1,0\n8,1,0\n9,0,1")
    assert "--fleet censored" in refusal(*words)
