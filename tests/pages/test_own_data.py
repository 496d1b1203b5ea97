"""Uploaded and pasted data."""

import io
import json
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


def panel_label(at):
    return next(box.label for box in [*at.expander, *at.status] if "was read" in box.label)


def keep_lot_a(at):
    assert "5 units" in text(pick(upload(at, LIVES), "Keep only one group", "lot"))
    return rerun(widget(at, "multiselect", "Rows with").set_value(["A"]))


def test_a_group_is_named_and_survives_a_change_of_page_and_a_reload(at):
    caption = "`lives.csv`, only `lot = A` · 3 units: 2 failed, 1 still running"
    assert caption in text(go(go(keep_lot_a(at), "studies"), "check"))
    assert caption in text(upload(visit("estimate", link(at)), LIVES))
    assert "names the columns and groups that you chose" in text(at)


def test_a_group_that_the_next_file_lacks_is_not_dropped_in_silence(at):
    upload(keep_lot_a(at), b"hours\n120\n450\n", "next.csv")
    assert "suit `next.csv` are set aside: “Keep only one group” `lot = A`" in text(at)


def test_a_link_to_an_upload_only_asks_for_the_file_and_keeps_its_settings():
    settings = {"source": "upload", "t0": "1000", "prior": "levy", "prior.scale": "0.001"}
    at = visit("estimate", settings)
    assert (at.title[0].value, charts(at), link(at)) == ("Upload your lifetimes", [], settings)
    assert "beyond 1,000 hours" in upload(at, LIVES).title[0].value


def test_only_a_visitor_who_came_by_a_link_is_told_of_links(at):
    assert "A link or a reload" in text(at)
    assert "link" not in text(click(visit("estimate"), "Use my file"))


def test_a_typed_prior_outlives_the_data_that_it_was_typed_for():
    prior = {"prior": "median-between", "prior.low": "15000", "prior.high": "25000"}
    at = upload(visit("estimate", {"source": "upload"} | prior), b"hours\n9000\n20000\n31000\n")
    upload(at, b"hours\n120\n450\n", "next.csv")
    assert "low 15,000, high 25,000" in text(at)
    assert "prior overrides the data: it pulls the estimate of the median life to" in text(at)


@pytest.mark.parametrize("header", ["ms", "µs", "km", "a_b&c", "Load (mN)"])
def test_an_axis_keeps_the_header_as_typed(at, header):
    title = charts(upload(at, f"{header}\n10\n20\n35\n".encode()))[0]["layout"]["xaxis"]["title"]
    assert title["text"] == header.replace("&", "&amp;")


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
    assert "name a law" in text(pick(at, "Prior", "median-between"))
    assert click(at, "Use Weibayes").title[0].value.startswith("About")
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


def test_the_layout_is_named_and_can_be_changed(at):
    upload(at, b"day,dead,alive\n10,1,29\n20,4,25\n30,7,18\n40,9,9\n")
    assert "a life table, 30 units: 21 failed, 9 still running" in panel_label(at)
    assert "21 failed between" not in text(at)
    assert "20 failed between inspections" in text(pick(at, "Each row's failures fell", "since"))
    assert "Time" in [box.label for box in pick(at, "This table is", "times").selectbox]
    assert (
        "30 units" not in panel_label(at) if charts(at) else widget(at, "selectbox", "Your answer")
    )


def test_a_question_about_the_layout_offers_each_in_plain_words(at):
    upload(at, b"id,days,status\n1,30,ok\n1,60,failed\n2,30,ok\n2,60,ok\n3,30,ok\n3,45,failed\n")
    assert not charts(at)
    assert "3 units: 2 failed" in text(
        rerun(widget(at, "radio", "Your answer").set_value("visits"))
    )


def test_a_doubt_about_the_reading_stands_beside_the_answer(at):
    upload(at, b"days,status\n12,dead\n30,dead\n,alive\n41,dead\n,alive\n")
    assert any("row 4" in warning.value for warning in at.warning)


def test_late_entry_is_found_declined_or_chosen_in_the_reading_panel(at):
    upload(at, b"entry,seit,hours\n0,0,120\n50,0,190\n0,0,240\n90,35,330\n0,0,510\n")
    assert "2 entered late" in text(at)
    assert "entered late" not in text(pick(at, "Watched only from", "(none)"))
    assert "1 entered late" in text(pick(at, "Watched only from", "seit"))


FLEET = b"""installed,removed,site
2015-01-01,2021-03-01,N
2016-05-01,,N
2018-02-01,2022-07-01,S
2019-06-01,2020-09-01,N
2021-01-01,,S
"""
CHOSEN = {"entry": "2020-01-01", "as_of": "2024-01-31", "where": [["site", "N"]]}


def by_link(**choices):
    return visit("estimate", {"source": "upload", "read": json.dumps(choices)})


def test_a_mended_file_keeps_each_choice_that_suits_it_and_names_the_rest():
    at = upload(by_link(**CHOSEN), FLEET)
    upload(at, FLEET.replace(b"site", b"plant"), "mended.csv")
    assert "5 units: 3 failed, 2 still running" in text(at)
    assert "4 entered late" in text(at)
    assert "`mended.csv` are set aside: “Keep only one group” `site = N`." in at.warning[0].value
    assert "“Watched only from” `2020-01-01`; “Still running as of” `2024-01-31`" in text(at)
    assert "where" not in link(click(at, "Forget them"))["read"]
    assert "read" not in link(click(at, "Read it afresh"))


@pytest.mark.parametrize("wrong", [LIVES, b"", b"time,status\n10,2\n20,1\n"])
def test_a_links_choices_outlast_the_wrong_file_and_a_reload(wrong):
    right = upload(by_link(**CHOSEN), FLEET).title[0].value
    at = upload(by_link(**CHOSEN), wrong, "wrong.csv")
    assert upload(visit("estimate", link(at)), FLEET).title[0].value == right
    assert upload(at, FLEET).title[0].value == right


def test_an_earlier_choice_is_judged_again_once_a_question_is_answered():
    at = upload(by_link(entry="2020-01-01"), b"time,status\n10,2\n20,2\n30,1\n")
    rerun(widget(at, "multiselect", "Your answer").set_value(["2"]))
    assert "3 units: 2 failed" in text(at)
    assert "set aside: “Watched only from”" in text(at)


def test_an_edited_paste_keeps_its_choices():
    at, rows = visit("estimate", {"source": "paste"}), "hours,status\n10,0\n20,0\n30,1\n"
    rerun(at.text_area[0].set_value(rows))
    rerun(widget(at, "multiselect", "Values that mean failed").set_value(["0"]))
    rerun(at.text_area[0].set_value(""))
    assert "4 units: 3 failed" in text(rerun(at.text_area[0].set_value(rows + "40,0")))
    assert "5 units: 4 failed" in text(rerun(at.text_area[0].set_value(rows + "40,0\n50,0")))


@pytest.mark.parametrize("moved", [False, True])
def test_a_removed_file_is_out_of_use_but_its_choices_wait(at, moved):
    keep_lot_a(at)
    at = go(go(at, "fuzzy"), "estimate") if moved else rerun(at.file_uploader[0].clear())
    click(at, "Remove")
    assert at.title[0].value == "Upload your lifetimes"
    assert not charts(upload(at, b"", "broken.csv"))
    assert "3 units" in text(upload(at, LIVES))


def test_every_bad_row_is_listed_before_and_after_it_is_left_out(at):
    upload(at, b"hours\n10\n20\n" + b"-3\n30\n" * 8)
    assert "And 3 more: row 14, row 16 and row 18." in at.error[0].value
    assert at.dataframe[1].value.index.tolist() == list(range(4, 20, 2))
    listed = click(at, "Leave out 8 bad rows").dataframe[1].value
    assert listed["hours"].tolist() == ["-3"] * 8
    assert listed.iloc[:, 0].str.contains("above zero").all()


def test_a_links_as_of_date_has_a_box_and_a_future_one_is_warned_of():
    at = upload(by_link(as_of="2024-01-31"), FLEET)
    assert "as_of" not in text(at)
    assert "in the future" not in text(at)
    rerun(widget(at, "text_input", "Still running as of").set_value("2204-01-31"))
    assert any("`2204-01-31` is in the future" in warning.value for warning in at.warning)


def test_a_links_malformed_choices_are_named():
    assert "`read` cannot be" in text(visit("estimate", {"source": "upload", "read": "{"}))
