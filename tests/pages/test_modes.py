"""The Modes page, as a visitor uses it."""

import csv
import html
import io
import json
import re
from contextlib import redirect_stdout

import numpy as np
import pandas as pd
import pytest

import irlib
from irlib.data import NONE
from tests.analyses.test_headlines import LIVES, opened
from tests.inference.test_modes import DATA
from tests.pages.visiting import charts, click, go, link, pick, text, upload, visit

CAUSES = DATA.columns.text("why")


def pumps(causes=CAUSES, header="cause"):
    return pd.DataFrame({"hours": DATA.a, "failed": (DATA.d < np.inf).astype(int), header: causes})


def own(frame, settings=None):
    at = visit("modes", {"source": "upload", "model": "weibull", "t0": "200"} | (settings or {}))
    return upload(at, frame.to_csv(index=False).encode())


def test_it_opens_on_an_example_that_is_marked_as_simulated():
    at = visit("modes")
    assert at.title[0].value.endswith("matters most")
    assert "simulated" in at.main.caption[0].value.lower()
    assert "cannot test" in text(at)
    assert len(charts(at)) == 4


@pytest.mark.parametrize(
    ("frame", "model", "source"),
    [
        (pumps(), "weibull", "weibull"),
        (pumps(), "auto", "average"),
        (pumps(), "ir", "average"),
        (
            pd.DataFrame({"hours": LIVES["none"], "failed": 1, "cause": ["seal", "shaft"] * 30}),
            "auto",
            "model-free",
        ),
    ],
)
def test_every_form_holds_the_headline(frame, model, source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame.to_csv("lives.csv", index=False)
    settings = {"source": "upload", "model": model, "t0": "200"}
    at, files = opened("modes", settings, lambda at: upload(at, frame.to_csv(index=False).encode()))
    headline = at.title[0].value
    row = next(csv.DictReader(io.StringIO(files["modes.csv"]().decode("utf-8-sig"))))
    figures = [float(row[key]) for key in ("answer", "answer_low", "answer_high")]
    assert (row["headline"], row["answer_source"]) == (headline.replace("`", ""), source)
    assert f"{figures[0]:.1%}" in headline
    report = files["modes-report.html"]()
    assert re.sub("</?code>", "`", re.search("<h1>(.*)</h1>", report)[1]) == headline
    with redirect_stdout(io.StringIO()) as printed:
        exec(html.unescape(re.search('<pre id="code">(.*?)</pre>', report, re.DOTALL)[1]), {})
    last = printed.getvalue().splitlines()[-1]
    assert [float(x) for x in re.findall(r"\d[\d.e-]*", last)] == figures


def test_the_likely_column_follows_the_visitor_until_it_is_dropped():
    at = own(pumps())
    whole = irlib.fit(DATA, model="weibull").bayes(irlib.Reliability(200))
    assert f"{whole:.1%}" in at.title[0].value
    assert json.loads(link(at)["read"]) == {"mode": "cause"}
    assert f"{whole:.1%}" in go(at, "estimate").title[0].value
    at = pick(go(at, "modes"), "Causes are named in", NONE)
    assert at.title[0].value == "These data name no modes of failure"
    assert "`surge`" in pick(at, "Causes are named in", "cause").title[0].value


def test_a_column_of_causes_can_say_which_units_failed():
    assert own(pumps()[["hours", "cause"]]).title[0].value == own(pumps()).title[0].value


def test_data_with_no_causes_are_offered_the_example():
    at = own(pumps()[["hours", "failed"]])
    assert at.title[0].value == "These data name no modes of failure"
    assert click(at, "See the simulated pumps").title[0].value.endswith("matters most")


def test_rare_and_unknown_modes_are_explained():
    causes = CAUSES.astype(object)
    causes[np.flatnonzero(CAUSES == "surge")[:5]] = ["rust", "dust", "", "", ""]
    said = text(own(pumps(causes), {"read": '{"mode":"cause"}'}))
    assert "`other` holds the modes with under 3 failures" in said
    assert "`other` has 2 failures" in said
    assert "a mode of their own, `unknown`" in said


def test_a_lone_mode_is_the_whole_unit():
    at = own(pumps(np.where(CAUSES == "", "", "wear")), {"read": '{"mode":"cause"}'})
    assert at.title[0].value.endswith("`wear` is the only mode")


def test_names_stay_text():
    name = "=<b>[a](b)</b>"
    content = pumps(np.where(CAUSES == "surge", name, CAUSES)).to_csv(index=False).encode()
    settings = {"source": "upload", "t0": "200", "read": '{"mode":"cause"}'}
    at, files = opened("modes", settings, lambda at: upload(at, content))
    assert f"`{name}`" in at.title[0].value
    assert f"\n'{name},".encode() in files["modes.csv"]()
    assert name not in files["modes-report.html"]()
    assert "<b>[a]" not in str(charts(at))
