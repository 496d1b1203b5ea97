"""Uploaded and pasted data."""

import io
import re

import pandas as pd
import pytest

from tests.pages.visiting import charts, click, go, link, pick, rerun, text, upload, visit, widget

LIVES = b"hours,status,lot\n120,failed,A\n190,failed,A\n240,running,A\n330,failed,B\n510,failed,B\n"


@pytest.fixture
def at():
    return visit("estimate", {"source": "upload"})


def test_an_upload_is_analysed_and_stays_out_of_the_link(at):
    upload(at, LIVES)
    assert "`lives.csv` · 5 units: 4 failed, 1 still running" in text(at)
    assert widget(at, "selectbox", "Time").value == "hours"
    assert link(at) == {"source": "upload"}
    assert "Your own data are never in it" in text(at)


def test_an_upload_and_its_choices_survive_a_change_of_page(at):
    pick(upload(at, LIVES), "Keep only one group", "lot")
    assert "3 units: 2 failed, 1 still running" in text(go(go(at, "studies"), "check"))


def test_a_guessed_role_can_be_corrected(at):
    assert "5 units: 5 failed" in text(pick(upload(at, LIVES), "Status", "(none)"))


def test_ambiguous_codes_bring_a_question_in_place_of_a_result(at):
    upload(at, b"time,status\n10,2\n20,2\n30,1\n")
    assert not charts(at)
    rerun(widget(at, "multiselect", "Your answer").set_value(["2"]))
    assert "3 units: 2 failed, 1 still running" in text(at)
    rerun(widget(at, "multiselect", "Your answer").set_value(["1"]))
    assert "3 units: 1 failed, 2 still running" in text(at)


def test_bad_rows_are_named_and_can_be_left_out(at):
    upload(at, b"hours\n10\n-3\n20\n")
    assert "Row 3 has `-3`" in at.error[0].value
    assert "2 units: 2 failed" in text(click(at, "Leave out 1 bad row"))


@pytest.mark.parametrize("content", [b"", b"nothing but words", b"hours\n0\n", b"PK\x03\x04broken"])
def test_a_refused_file_leaves_the_previous_data_in_place(at, content):
    upload(upload(at, LIVES), content, "broken.csv")
    assert "`broken.csv`" in at.error[0].value
    assert "still those for `lives.csv`" in text(at)
    assert charts(at)


def test_a_workbook_asks_for_its_sheet(at):
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        for sheet, times in (("first", [1, 2]), ("second", [10, 20, 30])):
            pd.DataFrame({"hours": times}).to_excel(writer, sheet_name=sheet, index=False)
    assert "3 units" in text(
        pick(upload(at, book.getvalue(), "book.xlsx"), "Your answer", "second")
    )
    assert "2 units" in text(pick(at, "Sheet", "first"))


def test_with_no_failures_there_is_a_bound_until_there_is_a_prior(at):
    upload(at, b"hours,status\n100,running\n200,running\n")
    assert at.title[0].value.startswith("At least")
    assert pick(at, "Prior", "median-between").title[0].value.startswith("About")
    assert "cannot be checked" in text(go(at, "check"))


def test_a_pasted_list_is_read():
    at = visit("estimate", {"source": "paste"})
    rerun(at.text_area[0].set_value("120, 190, 240+, 330"))
    assert "4 units: 3 failed, 1 still running" in text(at)
    assert go(go(at, "fuzzy"), "estimate").text_area[0].value == "120, 190, 240+, 330"


def test_the_visitors_text_stays_text(at):
    markup = "![x](y) <a href=z>`**b**"
    upload(at, f"{markup},note\n10,{markup}\n20,x\n35,y\n".encode(), f"{markup}.csv")
    shown = "\n".join([text(at), *(box.label for box in at.expander)])
    assert "![x](y)" in shown
    assert "![x](y)" not in re.sub("`[^`\n]*`", "", shown)
    assert "&lt;a href=z&gt;" in charts(at)[0]["layout"]["xaxis"]["title"]["text"]
