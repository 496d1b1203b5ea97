"""Fit, check and forecast, where the law is made of laws."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

import irlib
from irlib.analyses.check import document as checks
from irlib.analyses.forecast import document as forecasts
from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.life import document as lives
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.shared import exports
from irlib.analyses.shared.origin import Origin
from irlib.cli import main
from irlib.document import Chart, Table

ORIGIN = Origin("Test", "data")
TIMES = np.round(10 * np.random.default_rng(0).weibull(1.5, 30), 2)
TEXT = "hours,status,count\n" + "".join(f"{t},failed,1\n" for t in TIMES) + "500,running,970\n"
WEAK = irlib.read_lifetimes(TEXT.encode())


def two_modes():
    each = np.random.default_rng(0).weibull([0.8, 4], (80, 2)) * [300, 100]
    first, causes = each.min(axis=1), np.array(["seal", "wear"])[each.argmin(axis=1)]
    data = irlib.Lifetimes.from_times(
        np.minimum(first, 100),
        failed=first < 100,
        columns={"cause": np.where(first < 100, causes, "")},
    )
    return replace(data, mode="cause")


@pytest.fixture
def run(tmp_path, capsys):
    (path := tmp_path / "weak.csv").write_text(TEXT)

    def run(command, *flags):
        status = main([command, str(path), *flags])
        out, error = capsys.readouterr()
        return (
            json.loads(out) if "--json" in flags and not status else " ".join((out + error).split())
        )

    return run


def test_the_share_and_a_burn_in_follow_from_the_weak_units_own_law(run):
    found = run("fit", "--model", "weibull", "--limited", "--burn-in", "12", "--json")
    weak = irlib.fit(irlib.Lifetimes.from_times(TIMES), model="weibull")
    assert found["estimates"]["share"]["mle"] == pytest.approx(0.03, rel=1e-4)
    removed = 1 - weak.mle(irlib.Reliability(12))
    assert found["burn_in"]["removed"]["mle"] == pytest.approx(removed, rel=1e-4)
    assert found["to_come"]["expected"] < 0.01


def test_the_average_says_that_it_took_up_a_limited_share_and_can_be_refused(run):
    said = run("fit", "--model", "average")
    assert "only a limited share of the units can fail" in said
    assert "the B10, median and mean lives do not exist" in said
    for command in ("fit",), ("check",), ("forecast", "--within", "9"):
        assert run(*command, "--model", "average", "--json")["limited"]
        assert not run(*command, "--model", "average", "--no-limited", "--json")["limited"]


def test_a_named_law_warns_of_a_limited_share(run):
    assert "`--limited` allows for that" in run("forecast", "--model", "weibull", "--within", "9")


def test_a_burn_in_needs_a_limited_share_and_a_length(run):
    assert "Add `--limited`" in run("fit", "--burn-in", "5")
    assert "must be a number" in run("fit", "--limited", "--burn-in", "-5")


@pytest.mark.parametrize("limited", [None, True, False])
def test_a_script_gives_the_same_form_again(limited):
    fit = irlib.fit(WEAK, model="average", limited=limited)
    assert f"limited={limited is not False}" in exports.model_arguments(fit)


def test_a_check_ranks_laws_of_the_same_form():
    limited = irlib.check(WEAK, model="lognormal", limited=True).summary()
    own = irlib.fit(WEAK, model="weibull", limited=True).log_likelihood
    assert limited.loc["weibull", "aic"] == pytest.approx(6 - 2 * own)
    data = two_modes()
    own = irlib.fit(data, model="weibull").log_likelihood
    assert irlib.check(data).summary().loc["weibull", "aic"] == pytest.approx(8 - 2 * own)


def test_a_fit_with_modes_records_and_tabulates_each():
    document = lives.document(Analysis(irlib.fit(two_modes(), model="weibull"), 80), ORIGIN)
    found = document.record()
    seal = found["modes"]["seal"]
    whole = seal["estimates"]["reliability"]["mle"] * seal["without"]["mle"]
    assert found["estimates"]["reliability"]["mle"] == pytest.approx(whole)
    assert "Each mode" in [section.title for section in document.sections]


def test_an_answer_that_pools_modes_says_so_and_leads_to_them():
    fit = irlib.fit(replace(two_modes(), mode=""), model="weibull")
    document = forecasts.document(ForecastAnalysis(fit, 20), ORIGIN)
    assert document.headline.endswith("pooled over failure modes")
    assert document.source.step.page == "modes"
    assert "`--mode cause`" in document.source.step.hint


@pytest.mark.parametrize(("form", "model"), [("limited", "weibull"), ("modes", "average")])
def test_every_part_of_each_document_can_be_shown(form, model):
    data = WEAK if form == "limited" else two_modes()
    fit = irlib.fit(data, model=model, limited=form == "limited")
    for document in (
        lives.document(Analysis(fit, 20), ORIGIN),
        checks.document(Analysis(fit, 20), ORIGIN, rival="weibull"),
        forecasts.document(ForecastAnalysis(fit, 20), ORIGIN),
    ):
        said = [document.headline, document.detail, document.beside, *map(str, document.messages)]
        for block in (block for section in document.sections for block in section.blocks()):
            if isinstance(block, Chart):
                assert block.draw().data
            else:
                said.append(block.cells().to_string() if isinstance(block, Table) else str(block))
        assert not re.search(r"\b(nan|inf)\b", " ".join(said), re.IGNORECASE)
        assert document.record()["limited"] == (form == "limited")
