"""A header is trusted only when the whole of it is known, and the values agree."""

import numpy as np
import pytest

from irlib.data import NONE, AmbiguousDataError, BadRowsError, read_lifetimes


def read(text, **options):
    return read_lifetimes(text.replace("/", "\n").encode(), **options)


def bounds(text, **options):
    data = read(text, **options)
    return list(zip(data.a, data.d, strict=True))


def question(text, **options):
    with pytest.raises(AmbiguousDataError) as asked:
        read(text, **options)
    return asked.value.option, set(asked.value.candidates)


@pytest.mark.parametrize("form", ["hours,{}/5,0/6,1", "{};lot;days/0;A;5/1;B;6"])
@pytest.mark.parametrize(
    "header",
    [
        "event_free",
        "Zero means censored",
        "Failure-free",
        "never failed",
        "escaped death",
        "censored if false",
        "One if dead and zero if not",
        "ohne Ausfall",
        "avoided churn",
    ],
)
def test_a_flag_under_a_partly_known_header_is_asked_about(form, header):
    assert question(form.format(header)) == ("failed", {"0", "1"})
    assert bounds(form.format(header), failed=0) == [(5, 5), (6, np.inf)]


@pytest.mark.parametrize(
    ("header", "failed"),
    [
        ("DEATH_EVENT", 6),
        ("Machine failure", 6),
        ("hasFailed", 6),
        ("event observed", 6),
        ("os_event", 6),
        ("Failed?", 6),
        ("is_censored", 5),
        ("right censored", 5),
        ("still alive", 5),
    ],
)
def test_a_wholly_known_header_settles_the_code(header, failed):
    data = read(f"hours,{header}/5,0/6,1")
    assert data.a[data.masks["exact"]].tolist() == [failed]


@pytest.mark.parametrize(
    "text", ["hours,failed,not failed/5,3,0/9,4,12", "failure free;day;dead/0;5;3/12;9;4"]
)
def test_a_count_of_units_that_did_not_fail_is_of_survivors(text):
    data = read(text)
    assert (data.units, data.failures) == (19, 7)


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("x,load2,event/5,3.5,1/9,2.5,0", {"x", "load2"}),
        ("Nf;X;Y/120;3.5;8/340;2.5;7", {"X", "Y", "Nf"}),
        ("T\tNf/150\t910/150\t820/200\t310/200\t270", {"T", "Nf"}),
    ],
)
def test_a_letter_does_not_make_the_time_beside_other_measures(text, times):
    option, offered = question(text)
    assert option == "time"
    assert offered >= times


@pytest.mark.parametrize("text", ["x,n/5,2/9,1", "T,E,bmi/5,1,21.5/9,1,30.2/12,1,26"])
def test_a_letter_is_the_time_where_nothing_speaks_against_it(text):
    assert read(text).a[:2].tolist() == [5, 9]


@pytest.mark.parametrize(
    "text",
    [
        "x,y,planted,felled/3.5,8.1,2020-01-01,2020-01-11/4.5,7.2,2020-02-01,2020-02-21",
        "felled;X;planted/2020-01-11;35;2020-01-01/2020-02-21;45;2020-02-01",
    ],
)
def test_dates_are_offered_beside_a_coordinate(text):
    option, offered = question(text)
    assert (option, NONE in offered) == ("time", True)
    assert question(text, time=NONE) == ("start", {"planted", "felled"})
    assert read(text, time=NONE, start="planted").a.tolist() == [10, 20]


@pytest.mark.parametrize(
    ("text", "name"),
    [("hours,replaced/5,1/6,0", "replaced"), ("Returned;days/yes;5/no;6", "Returned")],
)
def test_a_flag_named_like_an_end_may_be_the_status(text, name):
    assert question(text) == ("status", {name, NONE})


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("hours,failed/5,1/7,#NAME?/6,0", {}),
        ("hours;c/5;1/7;#WERT!/6;0", {"failed": 1}),
        ("state\tdays/failed\t5/Err:502\t7/running\t6", {}),
    ],
)
def test_an_error_as_a_status_is_a_bad_row(text, options):
    with pytest.raises(BadRowsError, match="Row 3"):
        read(text, **options)
    assert bounds(text, **options, skip_bad_rows=True) == [(5, 5), (6, np.inf)]


@pytest.mark.parametrize(
    "text",
    [
        "hours,status,supplier/,failed,Acme/5,failed,Acme/6,failed,Borg",
        "serial;days/P1;/P2;5/P3;6",
        "lot\tcycles\tstate/A\t\trunning/B\t\tfailed/A\t5\tfailed/B\t6\tfailed",
    ],
)
def test_first_rows_with_no_time_are_no_part_of_the_header(text):
    data = read(text)
    assert data.a.tolist() == [5, 6]
    assert data.label in ("hours", "days", "cycles")
    assert data.columns.keys() <= {"supplier", "serial", "lot"}
    assert any(note.startswith("Skipped") and " 2" in note for note in data.notes)
