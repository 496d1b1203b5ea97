"""An answer says what it pools, and with terms which condition it is for."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import irlib
from irlib.analyses.check import document as checks
from irlib.analyses.check import figures
from irlib.analyses.forecast import document as forecasts
from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.life import document as lives
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.shared.origin import Origin
from irlib.cli import main
from irlib.terms import Arrhenius, Factor, Linear

OWN = Origin("oven.csv", "None", private=True)
DOCUMENTS = {
    "fit": lambda fit, origin=OWN: lives.document(Analysis(fit, 500), origin),
    "check": lambda fit, origin=OWN: checks.document(Analysis(fit, 500), origin),
    "forecast": lambda fit, origin=OWN: forecasts.document(ForecastAnalysis(fit, 500), origin),
}


def oven(energy=0.3):
    """Weibull lives at three temperatures, stopped at 1,500 hours."""
    celsius = np.repeat([60.0, 80, 100], 20)
    shares = np.tile((np.arange(20) + 0.5) / 20, 3)
    scales = 1000 * np.exp(energy * 11604.518 * (1 / (celsius + 273.15) - 1 / 353.15))
    hours = scales * stats.weibull_min(2).ppf(shares)
    status = np.where(hours < 1500, "failed", "running")
    return pd.DataFrame({"hours": hours.clip(max=1500), "status": status, "celsius": celsius})


def fitted(table, **options):
    return irlib.fit(irlib.read_lifetimes(table), model="weibull", **options)


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_column_that_matters_takes_the_place_of_the_tick(name):
    found, plain = (DOCUMENTS[name](fitted(t)) for t in (oven(), oven().drop(columns="celsius")))
    assert found.headline == f"{plain.headline}, pooled over `celsius`"
    assert (plain.source.severity, found.source.severity) == ("good", "caution")
    assert "good" not in [message.severity for message in found.messages]
    step = found.source.step
    assert (step.page, step.settings) == ("regression", {"term.celsius": "arrhenius"})
    assert "--arrhenius celsius" in step.hint
    assert found.answer == plain.answer
    assert (found.record()["matters"], plain.record()["matters"]) == (["celsius"], [])


def test_a_column_with_no_effect_keeps_the_tick():
    assert DOCUMENTS["fit"](fitted(oven(energy=0))).source.severity == "good"


def test_text_leads_to_groups_unless_it_is_an_example():
    fit = fitted(oven().assign(lot=np.repeat(list("ABC"), 20)).drop(columns="celsius"))
    own, example = (DOCUMENTS["fit"](fit, o).source.step for o in (OWN, Origin("Oven", "None")))
    assert (own.page, own.settings) == ("groups", {"by": "lot"})
    assert (example.page, example.settings) == ("regression", {"term.lot": "factor"})


@pytest.mark.parametrize("name", DOCUMENTS)
def test_terms_name_the_condition_and_the_rows_left_out(name):
    table = oven()
    table.loc[3, "celsius"] = np.nan
    found = DOCUMENTS[name](fitted(table, terms=[Arrhenius("celsius")], at={"celsius": 40}))
    assert found.headline.endswith("its own `celsius`" if name == "forecast" else "at 40 °C")
    said = " ".join(map(str, found.messages))
    assert "Left out 1 unit" in said
    # (1/313.15 - 1/333.15) / (1/333.15 - 1/373.15) = 0.596
    assert ("by 0.6 times their range" in said) == (name != "forecast")
    record = found.record()
    assert (record["at"], record["matters"]) == ({"celsius": 40}, [])
    assert record["coefficients"]["celsius"]["mle"] == pytest.approx(0.3, abs=0.04)
    assert record.get("model_free") is None


def test_every_law_of_a_check_has_the_terms():
    data, options = (
        irlib.read_lifetimes(oven()),
        {"terms": [Linear("celsius")], "at": {"celsius": 0}},
    )
    check = irlib.check(data, model="weibull", **options)
    for model, row in check.summary().iterrows():
        own = irlib.fit(data, model=model, **options)
        assert row["log_likelihood"] == pytest.approx(own.log_likelihood)
        assert row["b10"] == pytest.approx(own.mle(irlib.B10()))
        assert irlib.B10().of(figures.law_of(check, model)) == pytest.approx(row["b10"])


def test_a_forecast_warns_of_a_level_with_no_failures():
    table = oven(energy=0).assign(lot="A")
    table.loc[(table.status == "running") & (table.celsius > 60), "lot"] = "B"
    found = DOCUMENTS["forecast"](fitted(table, terms=[Factor("lot")]))
    assert any("`lot` is `B`" in message.text for message in found.messages)


def test_the_shell_gives_a_terms_column_no_other_role(tmp_path, capsys):
    oven().rename(columns={"celsius": "count"}).to_csv(file := tmp_path / "oven.csv", index=False)
    assert (
        main(["fit", str(file), "--model=weibull", "--linear=count", "--at=count=0", "--json"]) == 0
    )
    record = json.loads(capsys.readouterr().out)
    assert record["data"]["units"] == 60
    assert record["t0"] > 1500  # which is where the test stopped
