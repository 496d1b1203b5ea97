"""Several rows for a unit, however they keep time; units seen once; and lists of claims."""

import pytest

from irlib.data import AmbiguousDataError, BadRowsError, looks_like_repairs
from tests.data.layouts.test_kinds import read, spelled

ASKED = [
    (
        "stints",
        "serial,bay,duration,event|a,p,40,0|a,q,15,1|b,p,90,0|c,q,30,0|c,p,5,0",
        "35+ 55 90+",
    ),
    ("stints", "Status;Stunden;Gerät|läuft;7,5;x|läuft;3;y|defekt;2;x|defekt;1;y", "4 9.5"),
    (
        "stints",
        "asset,installed,removed,status|a,2021-03-01,2021-03-06,failed|"
        "a,2021-01-01,2021-01-11,running|b,2021-01-01,2021-01-31,running",
        "15 30+",
    ),
    ("start-stop", "id,start,stop,dose,event|1,0,5,10,0|1,5,9,20,1|2,0,7,10,0", "7+ 9"),
    ("start-stop", "id,start,stop,event|1,0,5,1|1,5,9,1|2,0,4,0|2,4,7,0", "5 7+"),
    ("start-stop", "id,from,to,event|1,0,5,0|1,5,9,1|2,0,7,0", "7+ 9"),
    ("repairs", "id,start,stop,event|1,0,5,1|1,5,6,0|1,6,9,1|2,0,4,0|2,4,7,0", "4 5 7+"),
    ("repairs", "Date,Job,Cost|2021-01-01,belt,14|2021-01-11,belt,15|2021-01-31,belt,9", "10 20"),
    ("repairs", "Kosten;Datum|9;31.01.2021|14;01.01.2021|15;11.01.2021|7;11.01.2021", "10 20"),
    (
        "repairs",
        "when\ttruck|2021-01-01\tA|2021-01-05\tB|2021-01-11\tA|2021-01-31\tB|2021-01-31\tA",
        "10 20 26",
    ),
    (
        "repairs",
        "pump,installed,failure date|A,2021-01-01,2021-01-11|A,2021-01-01,2021-01-31|"
        "B,2021-01-05,2021-01-10",
        "5 10 20",
    ),
    ("repairs", "engine,days,event|1,9,repair|1,9,repair|1,12,end|2,7,end", "3+ 7+ 9"),
    ("repairs", "system,hours,event|1,4,repair|1,9,repair|1,12,end", "3+ 4 5"),
    (
        "seen-once",
        "hours,inspected,failed|4,39,0|10,53,4|14,33,2",
        "0-10*4 0-14*2 4+*39 10+*49 14+*31",
    ),
    ("seen-once", "gerissen;geprüft;Monate|1;5;6|3;4;12", "0-6 0-12*3 6+*4 12+"),
    ("seen-once", "n\tage\tdead|10\t2\t3|8\t5\t8", "0-2*3 0-5*8 2+*7"),
]


@pytest.mark.parametrize(("name", "text", "sample"), ASKED)
def test_the_right_reading_is_offered(name, text, sample):
    with pytest.raises(AmbiguousDataError) as asked:
        read(text)
    assert asked.value.option == "layout"
    assert name in asked.value.candidates
    assert spelled(read(text, layout=name)) == sample


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("id,start,stop,event|1,0,5,0|1,5,9,1|2,0,7,0", [(0, 7), (0, 9)]),
        ("died;stop;patient;start|1;9;a;5|0;7;b;2|0;5;a;1", [(1, 9), (2, 7)]),
        (
            "subject\ttstart\ttstop\tstatus|a\t0\t3\t0|a\t5\t9\t1|b\t0\t7\t0",
            [(0, 3), (0, 7), (5, 9)],
        ),
    ],
)
def test_start_stop_rows_join_where_watching_is_unbroken(text, rows):
    data = read(text)
    assert (sorted(zip(data.entry, data.a, strict=True)), data.failures) == (rows, 1)


def test_start_stop_rows_may_be_kept_apart():
    data = read("id,start,stop,event|1,0,5,0|1,5,9,1|2,0,7,0", time="stop", layout="times")
    assert (data.entry.tolist(), data.a.tolist()) == ([0, 5, 0], [5, 9, 7])


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        ("age_at_entry,followup_years,died|12,9,1|20,14,0", "age_at_entry"),
        ("Status;Dauer;Eintrittsalter|defekt;9;12|läuft;14;20", "Eintrittsalter"),
        ("hours\tmeter\tstatus|9\t12\tfailed|14\t20\trunning", "meter"),
    ],
)
def test_a_follow_up_is_added_to_the_age_at_entry(text, entry):
    with pytest.raises(AmbiguousDataError) as asked:
        read(text, entry=entry)
    assert "follow-up" in asked.value.candidates
    data = read(text, entry=entry, layout="follow-up")
    assert (spelled(data), data.entry.tolist()) == ("21 34+", [12, 20])


def test_a_log_of_dates_runs_on_to_the_as_of_date():
    text = "date|2021-01-01|2021-01-11|2021-01-31"
    assert spelled(read(text, layout="repairs", as_of="2021-02-05")) == "5+ 10 20"


@pytest.mark.parametrize(
    ("name", "text", "row"),
    [
        ("visits", "id,days,dead|1,5,1|1,soon,0|2,4,0|2,8,0", 3),
        ("stints", "id,days,dead|1,5,0|1,-2,1|2,4,0|2,8,0", 3),
        ("start-stop", "id,start,stop,dead|1,0,5,0|1,4,9,1|2,0,4,0|2,4,6,0|3,0,2,1|4,0,3,1", 3),
        ("seen-once", "age,tested,failed|1,5,0|2,5,1|3,5,3|4,6,3|5,4,9", 6),
    ],
)
def test_a_row_that_has_no_place_is_named(name, text, row):
    with pytest.raises(BadRowsError) as refused:
        read(text, layout=name)
    assert list(refused.value.rows) == [row]


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        ("claim_id,days_since_sale,cost|C1,50,80|C2,120,45", True),
        ("km;Reklamation|5000;R-1|9000;R-2", True),
        ("sold\treturned|2021-01-01\t2021-01-31|2021-02-01\t2021-02-14", True),
        ("claim_id,days,status|C1,50,failed|C2,120,running", False),
        ("specimen,days|C1,50|C2,120", False),
    ],
)
def test_claims_alone_are_said_to_lack_their_survivors(text, warned):
    assert ("survivors are missing" in " ".join(read(text).cautions)) == warned


@pytest.mark.parametrize(
    ("text", "options", "looks"),
    [
        ("pump,days|A,90|A,200|B,150", {}, True),
        ("pump,days,event|A,9,repair|A,20,end|B,15,end", {"layout": "repairs"}, True),
        ("id,days,dead|1,5,0|1,9,1|2,4,0|2,8,0", {"layout": "visits"}, False),
        ("pump,days,repairs|A,90,x|B,200,y", {}, False),
    ],
)
def test_a_log_of_repairs_is_recognised_after_reading(text, options, looks):
    assert looks_like_repairs(read(text, **options)) == looks


@pytest.mark.parametrize("header", ["Sn", "pump type", "unit cost"])
def test_a_measurement_or_a_sort_is_no_name_of_a_unit(header):
    data = read(f"hours,status,{header}|12,failed,2|34,failed,2.5|50,running,2|9,failed,2.5")
    assert (data.units, data.cautions) == (4, [])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("start-stop", "id,start,stop,event|a,0,3,0|a,5,9,1|b,0,7,0"),
        ("visits", "id,days,status|a,3,running|a,9,failed|b,7,running|c,2,running|c,4,scrapped"),
        ("repairs", "id,days,event|a,3,repair|a,9,scrapped|b,7,end"),
    ],
)
def test_only_a_unit_that_is_running_in_its_last_row_is_in_service(name, text):
    failed = {"failed": "failed"} if name == "visits" else {}
    data = read(text, layout=name, **failed)
    assert data.a[(data.d > data.a) & ~data.removed].tolist() == [7]
