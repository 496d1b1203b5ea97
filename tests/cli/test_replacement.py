import io

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, optimize, stats


@pytest.fixture
def bearings(samples):
    """A complete sample, so no unit is running."""
    return "replacement", samples / "ball_bearings.csv"


def written(tmp_path, **columns):
    pd.DataFrame(columns).to_csv(tmp_path / "lives.csv", index=False)
    return "replacement", tmp_path / "lives.csv"


def lives(shape, size=60):
    return 500 * stats.weibull_min(shape).ppf((np.arange(size) + 0.5) / size)


def test_the_age_is_that_of_least_cost(run, tmp_path):
    line = *written(tmp_path, hours=lives(3)), "--model", "weibull", "--cost-ratio", 5
    found = run(*line, "--json")
    law = stats.weibull_min(*stats.weibull_min.fit(lives(3), floc=0))
    best = optimize.minimize_scalar(
        lambda age: (1 + 4 * law.cdf(age)) / integrate.quad(law.sf, 0, age)[0], bounds=(50, 900)
    )
    assert found["age"]["mle"] == approx(best.x, rel=1e-3)
    assert found["answer"]["value"] == found["age"]["bayes"] == approx(best.x, rel=0.03)
    assert found["saving"]["expected"] == approx(1 - best.fun * law.mean() / 5, abs=0.02)
    assert f"Replace at an age of about {found['age']['bayes']:.0f} hours" in run(*line)

    table = pd.read_csv(io.StringIO(run(*line, "--csv")))
    curve = table[table["point"] == "curve"].set_index("planned_age")["relative_cost"]
    assert table["answer"][0] == approx(found["answer"]["value"])
    assert curve.idxmin() == approx(found["answer"]["value"], rel=0.02)
    assert 1 - curve.min() == approx(found["saving"]["expected"], abs=1e-3)


@pytest.mark.parametrize("shape", [0.7, 1.1])
def test_without_clear_wear_out_running_to_failure_is_as_good(run, tmp_path, shape):
    line = *written(tmp_path, hours=lives(shape)), "--model", "weibull", "--cost-ratio", 10
    found = run(*line, "--json")
    assert (found["answer"]["value"], found["pays"]) == (None, False)
    assert (found["age"]["bayes"] is None) == (shape < 1)
    assert found["answer"]["sentence"].startswith("Running to failure is as good")
    assert "wear-out is not shown" in found["answer"]["sentence"]


def test_a_rejected_law_keeps_its_age_but_does_not_answer(run, tmp_path):
    line = *written(tmp_path, hours=lives(3)), "--cost-ratio", 5, "--json"
    found = run(*line)
    assert (found["model"], found["verdict"]) == ("ir", "rejected")
    stand_in = run(*line, "--model", found["answer"]["source"])
    assert found["answer"]["value"] == stand_in["age"]["bayes"] != found["age"]["bayes"]


def test_it_says_what_it_pools_or_names_the_condition(run, tmp_path):
    file = written(tmp_path, hours=[*lives(3), *4 * lives(3)], celsius=np.repeat([100, 60], 60))
    line = *file, "--model", "weibull", "--cost-ratio", 5, "--json"
    assert "pooled over `celsius`" in run(*line)["answer"]["sentence"]
    hot, cool = (run(*line, "--arrhenius", "celsius", "--at", f"celsius={c}") for c in (100, 60))
    assert "for units at 60 °C" in cool["answer"]["sentence"]
    assert cool["answer"]["value"] == approx(4 * hot["answer"]["value"], rel=0.02)


def test_a_limited_share_has_no_cost_curve(run, tmp_path):
    file = written(tmp_path, hours=[*lives(3), 5000], failed=[1] * 60 + [0], count=[1] * 60 + [500])
    line = *file, "--model", "weibull", "--limited", "--cost-ratio", 5
    assert "There is no cost curve" in run(*line, "--report", tmp_path / "report.html")
    assert list(pd.read_csv(io.StringIO(run(*line, "--csv")))["point"]) == [
        "answer",
        "bayes",
        "mle",
    ]


@pytest.mark.parametrize("ratio", [1, 0.2, 0, -3])
def test_a_ratio_of_one_or_less_is_explained(refusal, bearings, ratio):
    assert "run to failure" in refusal(*bearings, "--cost-ratio", ratio)
