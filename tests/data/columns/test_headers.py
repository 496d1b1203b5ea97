"""A header is trusted only when the whole of it is known, and the values agree."""

import numpy as np
import pytest

from irlib.data import NONE, AmbiguousDataError, BadRowsError, read_lifetimes
from irlib.errors import InputError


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


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("hours,Left/5,0/7,1", [(5, 5), (0, 7)]),
        ("is_left;conc/FALSE;5.5/TRUE;7.5", [(5.5, 5.5), (0, 7.5)]),
        ("LEFT\tdead\tdays/no\t1\t5/no\t0\t6/yes\t1\t7", [(5, 5), (6, np.inf), (0, 7)]),
    ],
)
def test_a_flag_named_only_left_is_asked_about(text, expected):
    assert question(text) == ("layout", {"left-flag", "times"})
    assert bounds(text, layout="left-flag") == expected


def test_a_flag_named_left_may_be_the_status():
    text = "months,left/5,1/7,0"
    assert question(text, layout="times") == ("status", {"left", NONE})
    assert bounds(text, status="left", failed=1) == [(5, 5), (7, np.inf)]


@pytest.mark.parametrize(
    "text",
    [
        "week,failures,reliability/1,2,0.8/2,5,0.3/3,3,0",
        "percent surviving;deaths;day/80;2;1/30;5;2/0;3;3",
        "month\tcdf\tfailed/1\t0.2\t2/2\t0.7\t5/3\t1\t3",
    ],
)
def test_counts_beside_shares_are_offered(text):
    (time,) = question(text)[1] & {"week", "day", "month"}
    (count,) = question(text, time=time)[1] - {NONE}
    assert read(text, time=time, count=count).counts.tolist() == [2, 5, 3]


def test_counts_beside_shares_that_leave_survivors_uncounted_are_refused():
    with pytest.raises(InputError, match="still running at each time"):
        read("week,failures,reliability/1,2,0.9/2,5,0.65/3,3,0.5")


@pytest.mark.parametrize(
    "text",
    [
        "vial,day,alive,dead/1,0,9,0/2,0,9,0/1,4,7,2/2,4,8,1/1,8,3,6/2,8,5,4",
        "dead;alive;hours;tank/2;7;4;11/4;3;8;11/1;8;4;12/3;5;8;12",
    ],
)
def test_numbers_under_an_unknown_header_may_be_the_groups_of_a_life_table(text):
    data = read(text)
    assert (data.units, data.failures) == (18, 10)


def wear(header, separator, drift):
    rng = np.random.default_rng(0)
    rows = [
        {"unit": unit, "time": time, "wear": round(9 + drift * time + rng.normal(), 2), "heat": 83}
        for time in (452, 1030, 4341, 8084)
        for unit in (11, 12, 13, 14)
    ]
    lines = [header.values(), *([str(row[key]) for key in header] for row in rows)]
    return "/".join(map(separator.join, lines))


@pytest.mark.parametrize(
    ("header", "separator", "drift"),
    [
        ({"wear": "percent", "unit": "resistor", "heat": "celsius", "time": "hours"}, ",", 0.01),
        ({"unit": "specimen", "time": "cycles", "wear": "crack (mm)"}, ";", 0.01),
        ({"time": "Stunden", "wear": "Lichtstrom", "unit": "Lampe"}, "\t", -0.01),
    ],
)
def test_repeated_measurements_of_wear_are_not_taken_for_failures(header, separator, drift):
    text = wear(header, separator, drift)
    assert question(text)[1] >= {"degradation", "times"}
    with pytest.raises(
        InputError, match=r"degradation data, which are not modelled.*Choose a level"
    ):
        read(text, layout="degradation")


def test_a_measurement_that_does_not_drift_is_no_wear():
    assert read(wear({"unit": "oven", "time": "hours", "wear": "mass"}, ",", 0)).units == 16


@pytest.mark.parametrize(
    "text",
    [
        "cycles,state,Pb,Sn/5,failed,37,62.5/9,running,37,62.5/7,failed,40,60/8,failed,5,95",
        "Sn;failed;days/0,5;1;5/0,5;0;9/1,5;1;7/2;1;8",
    ],
)
def test_a_share_of_tin_is_no_serial_number(text):
    data = read(text)
    assert (data.units, data.failures, data.cautions) == (4, 3, [])
