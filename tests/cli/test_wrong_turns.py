"""A file or a setting that suits another question is met with a way on."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import irlib
from irlib.analyses.plan.document import document
from irlib.analyses.shared.origin import Origin

LIVES = 500 * stats.weibull_min(2).ppf((np.arange(20) + 0.5) / 20)
COMMANDS = [
    ["fit"],
    ["check"],
    ["forecast", "--within", 9, "--new-units", 5],
    ["replacement", "--cost-ratio", 5],
]


@pytest.fixture
def written(tmp_path):
    def written(**columns):
        pd.DataFrame(columns).to_csv(tmp_path / "lives.csv", index=False)
        return tmp_path / "lives.csv"

    return written


def words(output):
    return " ".join(output.split())


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(("at", "word"), [(1e5, "short"), (-1e5, "long")])
def test_lives_that_would_round_to_0_or_infinity_are_refused(refusal, samples, command, at, word):
    line = samples / "motor_insulation.csv", "--model", "weibull", "--linear", "celsius"
    assert f"too {word} to work out" in refusal(*command, *line, "--at", f"celsius={at}")


def test_the_log_of_one_numbered_system_is_pointed_to_repairs(run, refusal, written):
    path = written(system=101, age=LIVES, event=[1] * 19 + [0])
    assert "irlib repairs" in refusal("fit", path)
    assert "pooled over repeated repairs" in words(run("fit", path, "--time", "age"))
    assert "look like lifetimes" not in words(run("repairs", path))


def test_parts_of_one_machine_are_not_a_log(run, written):
    path = written(machine="A", hours=LIVES, event=[0] + [1] * 19)
    assert "repairs" not in run("fit", path)


def test_lifetimes_taken_as_repairs_are_pointed_to_fit(run, written):
    path = written(unit=[f"T{i}" for i in range(20)], years=LIVES, status="failed")
    said = words(run("repairs", path, "--system", "unit", "--within", 1))
    assert "these look like lifetimes" in said
    assert "in the next year." in said


def test_joining_with_no_fleet_says_what_it_needs(refusal, written):
    said = refusal("forecast", written(hours=LIVES), "--within", 90, "--joining", 5)
    assert "`--joining` adds to a fleet" in said


def test_a_rare_cause_is_named_where_it_is_pooled(run, written):
    path = written(hours=LIVES, cause=["seal"] * 19 + ["impeller"])
    assert "`impeller`" in run("fit", path, "--mode", "cause", "--model", "weibull")


def test_a_large_unproved_saving_is_not_called_nothing(run, samples):
    line = "replacement", samples / "ball_bearings.csv", "--model", "weibull", "--cost-ratio", 3
    found = run(*line, "--level", 0.9999, "--json")
    assert found["saving"]["expected"] > 0.05
    assert found["answer"]["sentence"].startswith("Running to failure may be as good")


def test_a_plan_says_what_its_earlier_data_pool():
    fit = irlib.fit(irlib.example("motor-insulation"), model="weibull")
    plan = irlib.plan_test(t0=100, reliability=0.9, test_time=100)
    belief = fit, Origin.example("motor-insulation", "Motors")
    said = document(plan, units_fixed=False, belief=belief).messages
    assert any("Life differs with `celsius`" in message.text for message in said)


def test_a_loss_is_a_saving_below_0_in_the_table(run, samples):
    line = "replacement", samples / "ball_bearings.csv", "--model", "average", "--cost-ratio", 5
    low, high = run(*line, "--json")["saving"]["interval"]
    assert low < 0
    assert f"{low:.1%} to {high:.1%}" in run(*line)
