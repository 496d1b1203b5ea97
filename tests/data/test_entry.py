"""Reading the age at which each unit was first watched."""

from itertools import permutations

import pandas as pd
import pytest

from irlib import InputError, Lifetimes, read_lifetimes
from irlib.data import AmbiguousDataError, BadRowsError
from irlib.document.csv import to_csv

INF = float("inf")
BODY = "\n2,5,F\n0,6,S\n3.5,9,F\n1,12,F\n4,7,S"
TABLE = "entry,hours,status" + BODY
ROWS = [(2, 5, 5), (0, 6, INF), (3.5, 9, 9), (1, 12, 12), (4, 7, INF)]
SERVICE = "installed,removed\n2019-12-22,2020-01-21\n2020-01-05,2020-02-04\n2019-12-02,2020-03-01"


def read(text, **options):
    return read_lifetimes(text.encode(), **options)


def rows(text, **options):
    data = read(text, **options)
    return list(zip(data.entry, data.a, data.d, strict=True))


@pytest.mark.parametrize(
    "header",
    [
        "entry,hours,status",
        "truncation,time,status",
        "left_truncation,time,status",
        "Entry time,Time,Status",
        "entry_age,exit_age,status",
        "age_at_entry,age,status",
        "entry,exit,status",
        "enter,exit,event",
        "tl,x,status",
    ],
)
def test_a_known_header_is_taken_as_the_entry(header):
    assert rows(header + BODY) == ROWS
    assert "allows for late entry" in " ".join(read(header + BODY).notes)
    assert not read(header + BODY).cautions


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_columns_may_come_in_any_order(order):
    lines = (line.split(",") for line in TABLE.splitlines())
    assert rows("\n".join(",".join(cells[i] for i in order) for cells in lines)) == ROWS


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("seit,hours,status", {"entry": "seit"}),
        ("seit,hours,status", {"entry": 1}),
        ("start,stop,event", {"entry": "start"}),
        ("start,stop,event", {"time": "stop"}),
        ("age_in,age,status", {"time": "age"}),
        ("age_in,age_out,status", {"entry": "age_in"}),
        ("age_in,age_out,status", {"layout": "late-entry"}),
    ],
)
def test_any_column_can_be_chosen(header, options):
    assert rows(header + BODY, **options) == ROWS


def test_ages_in_and_out_are_asked_about():
    ages = "age_in,age_out,status" + BODY
    with pytest.raises(AmbiguousDataError, match="`late-entry` or `time-on-study`"):
        read(ages)
    assert read(ages, layout="time-on-study").a.tolist() == [3, 6, 5.5, 11, 3]
    assert rows(ages, layout="late-entry", entry="(none)") == [(0, a, d) for _, a, d in ROWS]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (TABLE, {"entry": "(none)"}),
        ("age_at_entry,followup,status" + BODY, {}),
        ("entry (days),time (hours),status" + BODY, {}),
        ("entry,hours\n70,5\n45,4\n2,8", {}),
        ("start,end,entry\n100,500,200\n300,1900,450", {"start": "start", "end": "end"}),
    ],
)
def test_a_likely_entry_that_is_not_used_brings_a_caution(text, options):
    data = read(text, **options)
    assert not data.late
    assert "lives look longer" in " ".join(data.cautions)


def test_a_date_when_watching_began_gives_each_unit_its_age_then():
    assert rows(SERVICE, entry="2020-01-01") == [(10, 30, 30), (0, 30, 30), (30, 90, 90)]


def test_each_unit_may_have_its_own_date():
    dates = ["entry", "2020-01-01", "2020-01-05", "2020-01-02"]
    text = "\n".join(map(",".join, zip(SERVICE.splitlines(), dates, strict=True)))
    assert read(text).entry.tolist() == [10, 0, 31]


def test_a_unit_that_left_before_watching_began_is_a_bad_row():
    with pytest.raises(BadRowsError, match=r"Row 2 .* before its exit"):
        read(SERVICE, entry="2020-01-25")


@pytest.mark.parametrize("blank", ["", "NA"])
def test_a_blank_entry_is_a_unit_watched_from_new(blank):
    assert rows(f"{TABLE}\n{blank},8,F") == [*ROWS, (0, 8, 8)]
    assert "A blank entry was taken as 0." in read(f"{TABLE}\n{blank},8,F").notes


@pytest.mark.parametrize(
    ("row", "cause"),
    [(row, "come before its exit") for row in ("7,5,F", "5,5,F", "7,5,S", "5,5,S")]
    + [(f"{entry},5,F", "be an age") for entry in ("-1", "abc", "<2", "inf")],
)
def test_an_impossible_entry_is_a_bad_row(row, cause):
    with pytest.raises(BadRowsError, match=f"^1 row .* Row 7 .* its entry must {cause}"):
        read(f"{TABLE}\n{row}")
    assert rows(f"{TABLE}\n{row}", skip_bad_rows=True) == ROWS


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (TABLE, {"entry": "hours", "time": "hours"}, "two roles"),
        (TABLE, {"entry": 3, "status": "status"}, "two roles"),
        ("hours\n5\n6", {"entry": 1}, "only column"),
        (TABLE, {"entry": "since"}, "no column `since`"),
        (TABLE, {"entry": "2020-01-01"}, "needs the dates"),
        (SERVICE, {"entry": "2020-13-45"}, "not a date"),
        ("entry (days),time (hours),status" + BODY, {"entry": 1}, "same unit"),
        ("entry;time\n2 days;100 h\n3 days;80 h", {"entry": 1}, "same unit"),
        ("in (years),installed,removed\n2,2010-01-01,2020-01-01", {"entry": 1}, "same unit"),
        ("day,dead,alive\n10,1,29\n20,4,25\n30,7,18", {"entry": "2020-01-01"}, "a row for each"),
    ],
)
def test_an_entry_that_cannot_apply_is_refused(text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_the_entry_shares_the_decimal_mark_and_the_unit_of_the_times():
    assert read("entry;time\n1.200;1500,5\n200;850").entry.tolist() == [1200, 200]
    assert read("entry,time\n1:30:00,5:00:00\n2:00:00,8:00:00").entry.tolist() == [1.5, 2]


def test_bounds_take_an_entry():
    text = "entry,lower,upper\n1.5,2,3\n1,,4\n2,5,"
    assert rows(text) == [(1.5, 2, 3), (1, 1, 4), (2, 5, INF)]


def test_rows_of_every_kind_are_written_out_and_read_back():
    corners = [[2, 2, 2, 2], [3, 3, INF, INF], [0, 0, 4, 4], [2, 2, 5, 5], [1, 2, 3, 6]]
    data = Lifetimes.from_fuzzy(corners, counts=[1, 2, 3, 4, 5], entry=[1 / 3, 2, 0, 1, 0.5])
    frame = pd.DataFrame(data.corners.T, columns=list("abcd"))
    frame = frame.assign(count=data.counts, entry=data.entry)
    assert read_lifetimes(frame).digest == data.digest
    assert read(to_csv(frame)).digest == data.digest
