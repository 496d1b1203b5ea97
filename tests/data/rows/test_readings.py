"""Each layout of table, and the notes on how it was read."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from irlib.data import NONE, TEMPLATES, Choices, guess_roles, load_table, read_lifetimes
from irlib.errors import InputError

INF = np.inf


def rows(text, **options):
    data = read_lifetimes(text.encode(), **options)
    return list(zip(data.a, data.d, data.counts, strict=True))


def notes(text, **options):
    return " ".join(read_lifetimes(text.encode(), **options).notes)


@pytest.mark.parametrize("open_end", ["", "NA", "*", "-1"])
@pytest.mark.parametrize("header", ["lower,upper", "Start,End", "left,right", "xl,xr"])
def test_bounds_may_be_open_at_either_end(header, open_end):
    text = f"{header},qty\n{open_end},10,4\n10,20,9\n25,25,1\n30,{open_end},6\n40,Inf,2"
    assert rows(text) == [(0, 10, 4), (10, 20, 9), (25, 25, 1), (30, INF, 6), (40, INF, 2)]


def test_a_status_settles_bounds_that_give_one_time():
    text = "lower,upper,status\n5,5,right\n6,6,left\n7,,failed\n1,2,interval"
    assert rows(text) == [(5, INF, 1), (0, 6, 1), (7, 7, 1), (1, 2, 1)]


def test_signs_censor_a_time():
    assert rows("t\n<15\n20\n>30\n40+") == [(0, 15, 1), (20, 20, 1), (30, INF, 1), (40, INF, 1)]


@pytest.mark.parametrize(
    ("header", "failed", "running"),
    [
        ("dead", "yes", "no"),
        ("censored", "no", "yes"),
        ("censored", "F", "T"),
        ("event", "T", "F"),
        ("suspended", "0.0", "1.0"),
        ("censor", "F", "S"),
        ("comment", "Failure", "Run-Out"),
    ],
)
def test_the_header_says_what_a_flag_means(header, failed, running):
    assert rows(f"time,{header}\n5,{failed}\n6,{running}") == [(5, 5, 1), (6, INF, 1)]


def test_a_sex_is_not_a_status():
    assert rows("time,sex\n5,F\n6,M") == [(5, 5, 1), (6, 6, 1)]


def test_surpyval_codes_keep_left_censoring():
    text = "x,c,n\n12,0,3\n19,1,2\n5,-1,1"
    assert rows(text, failed=0) == [(12, 12, 3), (19, INF, 2), (0, 5, 1)]


def test_a_life_table_tallies_failures_and_survivors():
    text = "hours,failed,suspended\n100,2,0\n200,1,5"
    assert rows(text) == [(100, 100, 2), (200, 200, 1), (200, INF, 5)]


def test_counts_are_never_expanded():
    assert rows("time,count\n5,1000000000") == [(5, 5, 1e9)]


@pytest.mark.parametrize("header", ["a,b,c", "low,most likely,high"])
def test_three_corners_make_a_triangle(header):
    data = read_lifetimes(f"{header}\n3,4,6".encode())
    assert [x[0] for x in (data.a, data.b, data.c, data.d)] == [3, 4, 4, 6]


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2024-02-13", "2024-03-01"),
        ("13.02.2024", "01.03.2024"),
        ("2/13/24", "3/1/24"),
        ("13-Feb-24", '"March 1, 2024"'),
        ("20240213", "20240301"),
        ("2024-02-13T14:00+02:00", "2024-03-01 12:00 PM"),
    ],
)
def test_dates_give_days_in_service(start, end):
    text = f"installed,removed\n{start},{end}\n{start},"
    assert rows(text, as_of=date(2024, 4, 1))[0] == (17, 17, 1)
    assert rows(text, as_of="2024-04-01")[1][1] == INF


def test_meter_readings_are_subtracted():
    assert rows("in,out\n100,350\n20,50", start=1, end=2) == [(250, 250, 1), (30, 30, 1)]


@pytest.mark.parametrize("header", ["start date,end date", "start year,end year"])
def test_dates_written_as_numbers_are_not_bounds(header):
    assert rows(f"{header}\n2001,2010") == [(9, 9, 1)]


def test_notes_warn_of_units_that_the_table_only_implies():
    assert "not worked out" in notes("hours,number failed,number at risk\n5,2,10\n6,1,12")
    assert "merged cells" in notes("lot,time\nA,5\n,6\nB,7", where={"lot": "A"})


def test_one_of_several_samples_side_by_side_is_read_alone():
    assert rows("A,B,C\n5,7,9\n6,8,\n4,,", time="b") == [(7, 7, 1), (8, 8, 1)]


def test_a_filter_keeps_one_group_and_ignores_bad_rows_in_others():
    assert rows("time,lot\n5,A\n0,B\n7,A", where={"lot": "A"}) == [(5, 5, 1), (7, 7, 1)]
    with pytest.raises(InputError, match="Choose `A` or `B`"):
        rows("time,lot\n5,A\n7,B", where={"lot": "C"})


def test_notes_say_what_was_used_ignored_and_assumed():
    said = notes("id,hours,status,entry\n1,5,F,20\n2,6,S,35")
    assert "Used `hours` as the time, `status` as the status" in said
    assert "Ignored `id` and `entry`" in said
    assert "`F` as failed; `S` as still running" in said
    assert "biased" in said


def test_a_role_can_be_declined():
    assert rows("time,status,n\n5,S,3", status=NONE, count=NONE) == [(5, 5, 1)]


@pytest.mark.parametrize("text", TEMPLATES.values(), ids=TEMPLATES)
def test_templates_read_the_same_with_their_guesses_made_choices(text):
    guesses = guess_roles(load_table(text.encode()), Choices())
    assert rows(text, **{role: name or NONE for role, name in guesses.items()}) == rows(text)


def test_a_dataframe_keeps_every_digit_and_its_missing_values():
    times = [1 / 3, 1.234, np.nan, 1e-20]
    frame = pd.DataFrame({"life": times, "failed": pd.array([True, False, None, True])})
    data = read_lifetimes(frame)
    assert data.a.tolist() == [1 / 3, 1.234, 1e-20]
    assert (data.failures, data.label) == (2, "life")


def test_a_dataframe_may_hold_dates_and_durations():
    start, end = pd.to_datetime(["2024-01-01"] * 2), pd.to_datetime(["2024-01-11", None])
    frame = pd.DataFrame({"start": start, "end": end})
    assert read_lifetimes(frame, as_of="2024-01-21").a.tolist() == [10, 20]
    assert read_lifetimes(pd.DataFrame({"life": end - start})).a.tolist() == [10]
