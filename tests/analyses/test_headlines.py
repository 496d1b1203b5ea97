"""The page, the report, the CSV, the JSON and the script of every analysis hold one answer."""

import csv
import html
import io
import json
import re
from contextlib import redirect_stdout
from unittest import mock

import numpy as np
import pandas as pd
import pytest
import streamlit as st
from scipy import stats

from irlib.cli import main
from tests.pages.visiting import rerun, upload, visit

SHARES = (np.arange(60) + 0.5) / 60
LIVES = {
    "fits": 300 / np.sqrt(-np.log(SHARES)),
    "rejected": 500 * stats.weibull_min(1.2).ppf(SHARES),
    "none": stats.weibull_min(6).ppf(np.append(SHARES[::3], SHARES[:40] * 1.5))
    * np.repeat([40, 2000], [20, 40]),
}
"""Lives that the inverse Rayleigh fits, that only a rival fits, and that no law fits."""
ANALYSES = {
    "fit": ("estimate", {"t0": "500"}, "--t0 500", "estimates"),
    "fit, aged": (
        "estimate",
        {"t0": "500", "age.given": "on", "age": "30"},
        "--t0 500 --age 30",
        "estimates",
    ),
    "check": ("check", {"t0": "500"}, "--t0 500", "models"),
    "groups": ("groups", {"t0": "500"}, "--t0 500 --by lot", "group-estimates"),
    "forecast": ("forecast", {"within": "500"}, "--within 500 --new-units 100", "forecast"),
    "stress-strength": ("stress_strength", {"ss.three": "off"}, "", "stress-strength"),
}


def table(command, lives):
    if command == "groups":
        return pd.DataFrame({"hours": [*lives, *1.5 * lives], "lot": np.repeat(["A", "B"], 60)})
    if command == "stress-strength":
        return pd.DataFrame({"strength": lives, "stress": 0.6 * lives})
    return pd.DataFrame({"hours": lives})


def shell(line):
    with redirect_stdout(io.StringIO()) as printed:
        assert main(line.split()) == 0
    return printed.getvalue()


def opened(page, link, give=lambda at: at):
    """The page, and what makes each of its downloads."""
    downloads = {}
    with mock.patch.object(
        st, "download_button", lambda _, f, name, **__: downloads.update({name: f})
    ):
        return give(visit(page, link)), downloads


def agree(at, downloads, line, name, *, same_model=True):
    headline = at.title[0].value
    answer = json.loads(shell(f"{line} --json"))["answer"]
    figures = [answer["value"], *(answer["interval"] or ())]
    if same_model:
        assert headline in " ".join(shell(line).split())
        assert answer["sentence"].startswith(headline)
        assert downloads[f"{name}.csv"]().decode("utf-8-sig") == shell(f"{line} --csv")

    files = [make() for file, make in downloads.items() if file.endswith(".csv")]
    tables = [file.decode("utf-8-sig") for file in files if isinstance(file, bytes)]  # no templates
    assert tables
    for text in tables:
        row = next(csv.DictReader(io.StringIO(text)))
        assert (row["row"], row["headline"]) == ("answer", headline.replace("`", ""))
        assert [
            float(row[key]) for key in ("answer", "answer_low", "answer_high") if row[key]
        ] == figures

    (report,) = (make() for file, make in downloads.items() if file.endswith(".html"))
    title = html.unescape(re.sub("</?code>", "`", re.search("<h1>(.*)</h1>", report)[1]))
    assert title == headline
    with redirect_stdout(io.StringIO()) as printed:
        exec(html.unescape(re.search('<pre id="code">(.*?)</pre>', report, re.DOTALL)[1]), {})
    last = printed.getvalue().splitlines()[-1]
    assert [float(x) for x in re.findall(r"\d[\d.e-]*", last)] == figures
    return answer


@pytest.mark.parametrize(
    ("model", "case"), [*(("ir", case) for case in LIVES), ("auto", "rejected")]
)
@pytest.mark.parametrize("analysis", ANALYSES)
def test_every_form_of_an_analysis_holds_its_headline(analysis, model, case, tmp_path, monkeypatch):
    (page, link, flags, name), command = ANALYSES[analysis], analysis.split(",")[0]
    monkeypatch.chdir(tmp_path)
    table(command, LIVES[case]).to_csv("lives.csv", index=False)
    content, prefix = (tmp_path / "lives.csv").read_bytes(), "ss." * (page == "stress_strength")

    def give(at):
        if prefix:
            return rerun(at.file_uploader[0].set_value([("lives.csv", content, "text/csv")]))
        return upload(at, content)

    link = link | {f"{prefix}source": "upload", f"{prefix}model": model}
    # In the shell a rejected law gives way to one other, as released, and on a page to the average.
    kept = model == "ir" and case == "fits"
    line = f"{command} lives.csv --model {'ir' if kept else 'average'} {flags}"
    answer = agree(*opened(page, link, give), line, name, same_model=kept or model == "auto")
    free = case == "none" and command != "forecast"  # which cannot do without a law
    assert answer["source"] == ("ir" if kept else "model-free" if free else "average")


def test_the_tabs_of_a_forecast_hold_what_their_commands_print(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table("forecast", LIVES["fits"]).to_csv("lives.csv", index=False)
    content = (tmp_path / "lives.csv").read_bytes()
    link = {"source": "upload", "model": "ir", "within": "500", "periods": "4", "cost-ratio": "8"}

    def tab(name):
        return opened("forecast", link | {"forecast.view": name}, lambda at: upload(at, content))

    agree(*tab("periods"), "forecast lives.csv --within 500 --new-units 100 --periods 4", "periods")

    (at, downloads), line = tab("replacement"), "replacement lives.csv --cost-ratio 8"
    answer = json.loads(shell(f"{line} --json"))["answer"]
    assert answer["sentence"].split(". ")[0] in [each.value for each in at.subheader]
    assert downloads["replacement.csv"]().decode("utf-8-sig") == shell(f"{line} --csv")
    report = downloads["replacement-report.html"]()
    with redirect_stdout(io.StringIO()) as printed:
        exec(html.unescape(re.search('<pre id="code">(.*?)</pre>', report, re.DOTALL)[1]), {})
    assert float(printed.getvalue().splitlines()[-1]) == answer["value"]
    assert "<h2>When to replace" not in downloads["forecast-report.html"]()


@pytest.mark.parametrize("with_terms", [True, False])
@pytest.mark.parametrize("analysis", ["fit", "check", "forecast"])
def test_every_form_holds_the_condition_or_the_pooling(analysis, with_terms, tmp_path, monkeypatch):
    page, link, flags, name = ANALYSES[analysis]
    monkeypatch.chdir(tmp_path)
    lives = LIVES["rejected"]
    frame = pd.DataFrame({"hours": [*lives, *4 * lives], "celsius": np.repeat([100, 60], 60)})
    frame.to_csv("lives.csv", index=False)
    link = link | {"source": "upload", "model": "weibull"}
    if with_terms:
        link |= {"term.celsius": "arrhenius", "use.celsius": "40"}
        flags += " --arrhenius celsius --at celsius=40"
    else:
        link["model"] = "auto"
    content = (tmp_path / "lives.csv").read_bytes()
    at, downloads = opened(page, link, lambda at: upload(at, content))
    model = "weibull" if with_terms else "average"
    agree(at, downloads, f"{analysis} lives.csv --model {model} {flags}", name)
    assert at.title[0].value.endswith("at 40 °C" if with_terms else "pooled over `celsius`")
    assert bool(at.success) == with_terms
    if with_terms:
        (back,) = (button for button in at.button if button.label == "Pool all the rows")
        assert rerun(back.click()).title[0].value.endswith("pooled over `celsius`")


@pytest.mark.parametrize(
    ("link", "flags"),
    [
        ({}, "--test-time 1000"),
        ({"plan.time": "2000", "plan.failures": "2"}, "--test-time 2000 --failures 2"),
        ({"plan.given": "units"}, "--units 10"),
    ],
)
def test_every_form_of_a_plan_holds_its_headline(link, flags):
    line = f"plan --t0 1000 --reliability 0.9 --model ir {flags}"
    agree(*opened("plan", link | {"plan.model": "ir"}), line, "plans")


@pytest.mark.parametrize(
    ("link", "headline", "ends"),
    [  # ln 0.05 / ln 0.9 = 28.43, which is units × (time / t₀)^shape
        ({"plan.time": "500"}, "57 to 455 units for a time of 500", [57, 455]),
        ({"plan.time": "2000"}, "2 to 15 units for a time of 2,000", [2, 15]),
        ({"plan.given": "units"}, "10 units for a time of 1,299 to 2,844", [1298.54, 2843.32]),
    ],
)
def test_a_plan_with_no_law_holds_the_range_over_usual_shapes(link, headline, ends):
    at, downloads = opened("plan", link)
    assert at.title[0].value == f"Test {headline}, with no failures"
    row = pd.read_csv(io.BytesIO(downloads["shapes.csv"]())).iloc[0]
    assert [row["answer_low"], row["answer_high"]] == pytest.approx(ends, abs=0.01)
    code = re.search('<pre id="code">(.*?)</pre>', downloads["plan-report.html"](), re.DOTALL)[1]
    with redirect_stdout(io.StringIO()) as printed:
        exec(html.unescape(code), {})
    assert list(map(float, printed.getvalue().split())) == pytest.approx(ends, abs=0.01)


def test_the_shell_warns_of_a_plan_whose_default_law_matters():
    line = "plan --t0 1000 --reliability 0.9 --test-time"
    warned, named = shell(f"{line} 2000"), shell(f"{line} 2000 --model ir")
    assert "2 to 15 units, and the safe end of that range is 15" in " ".join(
        warned.split("\n\n")[2].split()
    )
    assert warned.split("\n\n")[1] == named.split("\n\n")[1]
    assert "Warning" not in named + shell(f"{line} 1000")
