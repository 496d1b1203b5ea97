"""The Repairs page, as a visitor uses it."""

import csv
import html
import io
import re
from contextlib import redirect_stdout
from importlib.resources import files

import pytest

from tests.analyses.test_headlines import opened
from tests.pages.visiting import charts, click, go, link, pick, rerun, text, upload, visit, widget

SEATS = (files("irlib.data") / "samples" / "valve_seats.csv").read_bytes()
UNENDED = b"pump,days,site\nA,10,N\nA,50,N\nB,20,S\nB,30,S\nB,70,S\n"


def own(content, settings=None, page="repairs"):
    return upload(visit(page, {"source": "upload"} | (settings or {})), content)


def leads_here(at):
    return any(each.proto.label == "Analyse the repairs" for each in at.get("page_link"))


def test_it_opens_on_the_valve_seats_with_their_credit():
    at = visit("repairs", {"within": "365"})
    assert at.title[0].value.endswith("more frequent: expect about 43 in the next 365 days")
    assert "Nelson (1995)" in text(at)
    assert len(charts(at)) == 2


@pytest.mark.parametrize("source", ["example", "upload"])
def test_the_downloads_hold_the_headline(source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lives.csv").write_bytes(SEATS)
    settings = {"source": source, "within": "100", "repairs.prior": "shape-between"}
    at, made = opened("repairs", settings, lambda at: upload(at, SEATS) if at.file_uploader else at)
    row = next(csv.DictReader(io.StringIO(made["repairs.csv"]().decode("utf-8-sig"))))
    report = made["repairs-report.html"]()
    assert row["headline"] == at.title[0].value == re.search("<h1>(.*)</h1>", report)[1]
    with redirect_stdout(io.StringIO()) as printed:
        exec(html.unescape(re.search('<pre id="code">(.*?)</pre>', report, re.DOTALL)[1]), {})
    figures = re.findall(r"\d[\d.]*", printed.getvalue().splitlines()[-1])
    assert figures == [row[key] for key in ("answer", "answer_low", "answer_high")]


@pytest.mark.parametrize("page", ["estimate", "check", "forecast", "regression", "modes"])
def test_a_log_given_elsewhere_leads_here_and_is_kept(page):
    at = own(SEATS, page=page)
    assert leads_here(at)
    assert "48 repairs to 41 systems" in text(go(at, "repairs"))


def test_gaps_taken_as_lifetimes_say_so_and_still_lead_here():
    at = own(SEATS, {"read": '{"layout":"repairs"}'}, "estimate")
    assert at.title[0].value.endswith("pooled over repeated repairs")
    assert leads_here(at)
    assert not at.success


def test_choices_can_be_changed_and_survive_a_reload():
    at = pick(own(UNENDED), "System", "site")
    assert "No end is given" in text(at)
    at = rerun(widget(at, "text_input", "Still running as of").set_value("100"))
    assert "No end is given" not in text(at)
    again = upload(visit("repairs", link(at)), UNENDED)
    assert again.title[0].value == at.title[0].value
    assert widget(again, "selectbox", "System").value == "site"
    assert "read" not in link(at)
    assert go(go(at, "estimate"), "repairs").title[0].value == again.title[0].value


def test_a_bad_row_can_be_left_out():
    at = own(b"pump,days,event\nA,9,repair\nA,20,end\nA,30,repair\n")
    assert "after its system's end" in at.error[0].value
    assert "1 repair to 1 system" in text(click(at, "Leave out 1 bad row"))


def test_no_repairs_give_a_bound():
    at = own(b"pump,days,event\nA,200,end\nB,300,end\n")
    assert at.title[0].value.startswith("No repairs so far: expect at most")


def test_an_age_beyond_the_data_is_set_aside():
    at = visit("repairs", {"t0": "5000"})
    assert "cannot be `5000`" in text(at)
    assert at.title[0].value.startswith("Repairs are")
