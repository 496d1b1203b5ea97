"""Durations, ranges, marks and dates, each in several spellings."""

from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

from irlib.data import AmbiguousDataError, BadRowsError, load_table, read_lifetimes
from irlib.data.values.numerals import read_numbers

INF = np.inf


def read(text, **options):
    return read_lifetimes(text.replace("/", "\n").encode(), **options)


def bounds(text):
    data = read(text)
    return list(zip(data.a, data.d, strict=True))


@pytest.mark.parametrize(
    ("text", "column", "times", "unit"),
    [
        ("T,E/3 days 18:00:00,True/0 days 06:00:00,False", "T", [3.75, 0.25], "days"),
        ('id,life/a,"1 day, 12:00:00"/b,6:00:00', "life", [1.5, 0.25], "days"),
        ("Zustand;Laufzeit/defekt;36:30/intakt;102:15", "Laufzeit", [36.5, 102.25], "hours"),
        ("minutes/12:30/1:00:30", "minutes", [12.5, 60.5], "minutes"),
        ("status\tuptime/F\tPT36H30M/S\tPT90M", "uptime", [36.5, 1.5], "hours"),
        ("duration/P1W/P2DT12H", "duration", [7, 2.5], "days"),
        ("time,status/1h 30m,F/45 min,S", "time", [1.5, 0.75], "hours"),
        ("hours,status/12:30:00,F/36.5 hours,S", "hours", [12.5, 36.5], "hours"),
        ("id,time/a,3 days 18:00:00/b,5 days 00:00:00", "time", [3.75, 5], "days"),
    ],
)
def test_durations_are_converted(text, column, times, unit):
    assert read(text).a.tolist() == times
    (numbers,), _ = read_numbers(load_table(text.replace("/", "\n").encode()), [column], None)
    assert numbers.unit == unit


@pytest.mark.parametrize("write", [str, pd.Timedelta.isoformat, lambda t: t.to_pytimedelta()])
def test_random_durations_agree_with_pandas(write):
    seconds = np.random.default_rng(1).uniform(1, 1e6, 200).round(3)
    spans = [pd.Timedelta(timedelta(seconds=s)) for s in seconds]
    text = "life;id" + "".join(f"/{write(span)};u" for span in spans)
    assert read(text).a == pytest.approx(seconds / 86_400, rel=1e-12)


@pytest.mark.parametrize("cell", ["P1M", "12:75", "12", "-1 days +23:00:00"])
def test_a_duration_of_no_certain_length_is_bad(cell):
    with pytest.raises(BadRowsError, match="Row 3"):
        read(f"hours,status/36:30,F/{cell},F/40:00,S")


def test_a_time_of_day_or_an_age_class_is_not_the_lifetime():
    assert read("Time,age,value/08:30,20-29,12/09:15,30-39,19").a.tolist() == [12, 19]


def test_a_short_clock_with_no_unit_is_cautioned():
    assert "minutes" in read("time/12:30/14:10").cautions[0]
    assert not read("hours/12:30/14:10").cautions


@pytest.mark.parametrize(
    "text",
    [
        "hours,count/0-100,1/100-200,3/200+,4",
        "Anzahl;Stunden/1;<100/3;100,0 \u2013 200,0/4;200-",
        "class\tcount/under 100\t1/100 to 200\t3/200 and over\t4",
        'time,freq/"(0, 100]",1/"(100,200]",3/"(200, Inf)",4',
        "時間,台数/0〜100,1/100〜200,3/200〜,4",
    ],
)
def test_ranges_are_intervals(text):
    assert bounds(text) == [(0, 100), (100, 200), (200, INF)]
    assert read(text).counts.tolist() == [1, 3, 4]


@pytest.mark.parametrize("text", ["time,count/5,1/9-7,1/1-2,1", "time,count/5,1/6,2-3/7,1"])
def test_a_reversed_range_or_a_range_of_counts_is_bad(text):
    with pytest.raises(BadRowsError, match="Row 3"):
        read(text)


@pytest.mark.parametrize("text", ["weeks/5-/6*/9", "[1] 5- 6+ 9", "lot;Zeit/A;5,0-/A;6,0 */A;9"])
def test_marks_censor_a_time(text):
    assert bounds(text) == [(0, 5), (6, INF), (9, 9)]


def test_the_note_on_marks_quotes_the_file():
    assert "In `weeks`, took times such as `6*` as still running." in read("weeks/5/6*").notes


@pytest.mark.parametrize(
    "text",
    [
        "days,event/0,0/5,1",
        "time/0+/5",
        "start,end,status/2024-01-01,2024-01-01,S/2024-01-01,2024-01-06,F",
    ],
)
def test_a_survivor_at_zero_is_skipped_with_a_note(text):
    data = read(text)
    assert (data.a.tolist(), data.cautions) == ([5], [])
    assert any(note.startswith("Skipped row 2") for note in data.notes)


@pytest.mark.parametrize(
    ("text", "options", "phrase"),
    [
        ("start,end/1970-01-01,2020-01-05/2020-01-01,2020-03-01", {}, "`1970-01-01` in row 2"),
        ("Einbau;Ausbau/13.01.2020;31.12.2099/13.01.2020;14.02.2020", {}, "`31.12.2099`"),
        ("start,end/2020-01-01,2023-01-05/2020-01-01,", {"as_of": "2022-01-01"}, "as-of"),
        ("in,out/10,900/20,", {"start": 1, "end": 2, "as_of": "500"}, "as-of"),
        ("days,status/5,dead/[Not Available],alive/7,dead", {}, "row 3. This biases"),
        ("id,time to failure/a,5/b,NA/c,7/d,8/e,9/f,12", {}, "no time in row 3"),
    ],
)
def test_doubtful_dates_and_lost_survivors_are_cautioned(text, options, phrase):
    (caution,) = read(text, **options).cautions
    assert phrase in caution


@pytest.mark.parametrize("header", ["", "bin,tally/"])
def test_numbers_beside_ranges_are_not_silently_the_times(header):
    with pytest.raises(AmbiguousDataError, match="Which column holds the lifetimes"):
        read(f"{header}100-200,3/200-300,5")
