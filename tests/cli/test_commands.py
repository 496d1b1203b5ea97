import runpy
import sys

import numpy as np
import pytest
from scipy import stats

import irlib
from irlib.cli import main
from tests.pages.visiting import APP


def write(tmp_path, text, name="lives.csv"):
    (tmp_path / name).write_text(text)
    return tmp_path / name


def test_fit_gives_the_conjugate_answer_for_a_double_prior(run, tmp_path):
    times = np.array([0.8, 1.1, 1.9, 2.4, 0.7])
    file = write(tmp_path, "\n".join(map(str, times)))
    priors = ("--prior", "inverse-gamma:shape=3,scale=4", "--prior", "levy:scale=0.6")
    result = run("fit", file, *priors, "--level", 0.9, "--quantile", 0.01, "--json")
    posterior = stats.invgamma(3 + 0.5 + 1 + 5, scale=4 + 0.3 + np.sum(times**-2))
    theta = result["estimates"]["theta"]
    assert theta["bayes"] == pytest.approx(posterior.mean())
    assert theta["credible"] == pytest.approx(posterior.interval(0.9))
    law = stats.invweibull(2, scale=np.mean(times**-2) ** -0.5)
    assert result["log_likelihood"] == pytest.approx(law.logpdf(times).sum())
    assert result["estimates"]["quantile:0.01"]["mle"] == pytest.approx(law.ppf(0.01))


def test_the_json_keys_are_those_documented(run, samples):
    common = {"model", "weights", "t0", "level", "data", "notes"}
    common |= {"matters", "at", "coefficients", "limited"}
    common |= {"verdict", "anderson_darling", "likelihood_ratio"}
    fit = run("fit", samples / "generator_fans.csv", "--json")
    assert set(fit) == common | {
        "prior",
        "shape_prior",
        "loss",
        "method",
        "age",
        "log_likelihood",
        "estimates",
        "answer",
        "model_free",
        "bound",
        "laws",
    }
    assert fit["data"] == {
        "units": 70,
        "exact": 12,
        "right": 58,
        "left": 0,
        "interval": 0,
        "fuzzy": 0,
        "late": 0,
    }
    assert list(fit["estimates"]) == ["theta", "rate", "median", "b10", "reliability", "mean"]
    assert list(fit["estimates"]["b10"]) == ["mle", "confidence", "bayes", "credible", "hpd"]
    check = run("check", samples / "generator_fans.csv", "--json")
    assert set(check) == common | {"models", "answer"}
    assert set(check["models"]) == {
        "ir",
        "eir",
        "inverse-weibull",
        "weibull",
        "lognormal",
        "log-logistic",
        "exponential",
    }
    own = {"log_likelihood", "aic", "estimates", "reason"}
    assert set(check["models"]["ir"]) == own | {"verdict", "anderson_darling", "likelihood_ratio"}


def test_what_does_not_exist_is_null_with_a_note(run, tmp_path):
    result = run("fit", write(tmp_path, "100+\n200+"), "--json")
    median = result["estimates"]["median"]
    assert (median["mle"], median["bayes"], median["confidence"][1]) == (None, None, None)
    assert median["confidence"][0] > 0
    assert "no failures" in " ".join(result["notes"])


def test_the_readable_forms_lead_with_the_answer_and_the_verdict(run, samples):
    assert "About 38.1% of units last beyond 68" in run("fit", samples / "ball_bearings.csv")
    for command in ("fit", "check"):
        assert "does not fit" in run(command, samples / "bladder_cancer_remission.csv")


@pytest.mark.parametrize(
    ("name", "step"),
    [("generator_fans", "`--model weibull`"), ("bladder_cancer_remission", "look for outliers")],
)
def test_a_rejection_names_the_next_step(run, samples, name, step):
    assert step in " ".join(run("fit", samples / f"{name}.csv").split())


def test_tierney_kadane_comes_with_the_exact_value(run, samples):
    file = samples / "fuzzy_reports.csv"
    rate = run("fit", file, "--method", "tierney-kadane", "--json")["estimates"]["rate"]
    assert (
        rate["bayes"] != rate["exact"] == run("fit", file, "--json")["estimates"]["rate"]["bayes"]
    )


def test_stress_strength_takes_columns_of_one_file(run, tmp_path):
    file = write(tmp_path, "x,t\n5.1,2.2\n6.3,3.1\n4.2,4.4\n7.7,2.8\n")
    words = ("stress-strength", "--strength", file, "--lower", file, "--scale", 4)
    words += ("--strength-column", "x", "--lower-column", "t")
    result = run(*words, "--json")
    x, t = (
        -4 / np.log1p(-np.exp(-((4 / np.array(v)) ** 2))).sum()
        for v in ([5.1, 6.3, 4.2, 7.7], [2.2, 3.1, 4.4, 2.8])
    )
    assert result["estimates"]["reliability"]["mle"] == pytest.approx(t / (x + t))
    assert list(result["estimates"]) == ["reliability", "scale", "strength_shape", "lower_shape"]
    assert result["proportion"] == 15 / 16
    assert "strength above the stress" in run(*words)


def test_stress_strength_names_its_own_flag_for_a_column(refusal, tmp_path):
    file = write(tmp_path, "x,t\n5.1,2.2\n6.3,3.1\n4.2,4.4\n")
    assert "--strength-column" in refusal("stress-strength", "--strength", file, "--lower", file)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--prior", "flat"], "no prior called `flat`"),
        (["--prior", "gamma:shape=2"], "gamma:shape=…,rate=…"),
        (["--loss", "linex"], "linex:a=…"),
        (["--t0", "0"], "t0"),
        (["--t0", "nan"], "t0"),
        (["--t0", "soon"], "--help"),
        (["--level", "95"], "0.95 for 95%"),
        (["--scale", "2"], "Choose model eir"),
        (["--model", "eir", "--shape-prior", "levy:1"], "jeffreys"),
        (["--prior", "shape-between:1,3"], "--shape-prior"),
        (["--model", "auto", "--shape", "2"], "Name the `model`"),
        (["--shape", "2"], "no `shape` to set"),
        (["--age", "-1"], "`age`"),
        (["--quantile", "10"], "between 0 and 1"),
        (["--time", "age"], "no column `age`"),
        (["--report", "."], "Cannot write"),
    ],
)
def test_a_bad_option_is_refused_in_one_line(refusal, samples, words, cause):
    assert cause in refusal("fit", samples / "ball_bearings.csv", *words)


def test_a_bad_file_is_refused_in_one_line(refusal, tmp_path):
    assert "Row 3 has `0`" in refusal("fit", write(tmp_path, "hours\n5\n0\n"))
    assert "absent.csv" in refusal("check", "absent.csv")


def test_a_report_never_replaces_the_data(refusal, run, tmp_path):
    file = write(tmp_path, "5\n7\n9")
    assert "overwrite" in refusal("fit", file, "--report", file)
    run("fit", file, "--report", tmp_path / "out.html")
    assert "3 units: 3 failed" in (tmp_path / "out.html").read_text("utf-8")


def test_help_and_version(run):
    assert irlib.__version__ in run("--version")
    assert "inverse-gamma:shape=…,scale=…" in run("fit", "--help")


@pytest.mark.parametrize("words", [[], ["app"]])
def test_with_no_command_flags_go_to_streamlit(monkeypatch, words):
    monkeypatch.setattr(sys, "argv", [])
    monkeypatch.setattr(runpy, "run_module", lambda *_, **__: None)
    main([*words, "--server.port", "9"])
    assert sys.argv == ["streamlit", "run", str(APP.resolve()), "--server.port", "9"]


def test_entry_takes_the_time_before_it_off_the_time_at_risk(run, tmp_path):
    (path := tmp_path / "late.csv").write_text("seit,hours\n0,120\n50,190\n200,340\n")
    found = run("fit", path, "--entry", "seit", "--model", "weibull", "--shape", 1, "--json")
    assert found["estimates"]["scale"]["mle"] == pytest.approx((120 + 140 + 140) / 3)
