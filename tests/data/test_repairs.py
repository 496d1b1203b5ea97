"""Logs of repairs, as people keep them."""

import numpy as np
import pandas as pd
import pytest

from irlib import read_repairs
from irlib.data import AmbiguousDataError, BadRowsError
from irlib.errors import InputError


def read(text, **options):
    return read_repairs(text.replace("|", "\n").encode(), **options)


def spelled(log):
    """Each system as `A: 10 30*2 /40`: the ages at repair, with their counts, and the end."""
    parts = []
    for index, name in enumerate(log.names):
        own = log.system == index
        tally = pd.Series(log.count[own]).groupby(log.age[own]).sum()
        ages = [f"{age:g}" + f"*{count:g}" * (count > 1) for age, count in tally.items()]
        parts.append(" ".join([f"{name}:", *ages, f"/{log.end[index]:g}"]))
    return ", ".join(sorted(parts))


FLEET = "A: 10 30*2 /40, B: /25"
J1, J11, J26, J31, F10 = "2021-01-01", "2021-01-11", "2021-01-26", "2021-01-31", "2021-02-10"


@pytest.mark.parametrize(
    "text",
    [
        "engine,days,event|A,10,repair|A,30,repair|A,30,repair|A,40,end|B,25,end",
        "Typ;Maschine;Tage|Ende;B;25|Ende;A;40|Reparatur;A;30|Reparatur;A;10|Reparatur;A;30",
        "unit\tdays\tevent\tcount|A\t10\tReplacement\t1|A\t30\tReplacement\t2|A\t40\tEnd\t0|"
        "B\t25\tEnd\t",
        "id,days,failed|A,10,1|A,30,1|A,30,1|A,40,0|B,25,0",
        "pump,days,repairs|A,10,1|A,30,2|A,40,0|B,25,0",
        "pump,days|A,10|A,30|A,30|A,40+|B,25+",
        "truck,days,end|A,10,40|A,30,40|A,30,40|B,,25",
        "id,start,stop,failures|A,0,10,1|A,10,30,2|A,30,40,0|B,0,25,0",
        f"asset,date,event|A,{J1},installed|A,{J11},repair|A,{J31},repair|A,{J31},repair|"
        f"A,{F10},retired|B,{J1},installed|B,{J26},end",
        f"serial,installed,repair date,removed|A,{J1},{J11},{F10}|A,{J1},{J31},{F10}|"
        f"A,{J1},{J31},{F10}|B,{J1},,{J26}",
    ],
)
def test_one_fleet_is_read_alike_however_it_is_written(text):
    log = read(text)
    assert (spelled(log), log.cautions) == (FLEET, [])
    assert log.label in ("days", "Tage", "time")


@pytest.mark.parametrize(
    ("text", "option", "answer"),
    [
        (
            "id,days,value|A,10,1|A,30,1|A,30,1|A,40,-1|B,25,-1",
            "status",
            {"status": 3, "failed": 1},
        ),
        ("id,days,status|A,10,2|A,30,2|A,30,2|A,40,1|B,25,1", "failed", {"failed": 2}),
        ("koe,days|A,10|A,30|A,30|A,40+|B,25+", "system", {"system": "koe"}),
        ("bus,days between|A,10|A,20|A,0|A,10+|B,25+", "layout", {"layout": "stints"}),
    ],
)
def test_what_is_in_doubt_is_asked(text, option, answer):
    with pytest.raises(AmbiguousDataError) as asked:
        read(text)
    assert asked.value.option == option
    assert spelled(read(text, **answer)) == FLEET


def test_times_in_no_order_may_be_gaps():
    with pytest.raises(AmbiguousDataError, match="stints"):
        read("hours|50|20|70")
    assert spelled(read("hours|50|20|70", layout="stints")) == "1: 50 70 140 /140"


def test_a_system_with_no_end_is_watched_to_its_last_repair_or_the_as_of_time():
    text = "pump,hours,event|A,10,repair|B,5,repair|B,8,end"
    assert spelled(log := read(text)) == "A: 10 /10, B: 5 /8"
    assert "1 system (`A`)" in log.cautions[0]
    assert (spelled(log := read(text, as_of=50)), log.cautions) == ("A: 10 /50, B: 5 /8", [])


def test_dates_with_no_start_are_counted_from_the_first():
    log = read(f"Date,Job,Cost|{J1},belt,140|{J11},belt,155|{J31},belt,150", as_of=F10)
    assert (spelled(log), log.label) == ("1: 10 30 /40", "days")
    assert "first row" in log.cautions[0]


def test_a_system_with_no_repair_runs_to_the_as_of_date():
    text = f"pump,installed,repaired on|A,{J1},{J11}|A,{J1},{J31}|B,{J11},"
    assert spelled(read(text, as_of=F10)) == "A: 10 30 /40, B: /30"
    assert "Left out 1 system (`B`)" in read(text).cautions[-1]


def test_a_system_may_be_watched_from_a_later_age():
    log = read("id,start,stop,event|A,5,10,1|A,10,30,0|B,0,25,0")
    assert (log.start.tolist(), log.end.tolist()) == ([5, 0], [30, 25])


def test_counts_are_not_expanded():
    log = read("pump,days,count,event|A,10,1000000000,repair|A,20,,end")
    assert (log.repairs, len(log.age)) == (10**9, 1)


def test_there_may_be_no_repair_at_all():
    assert spelled(read("pump,days,event|A,10,end|B,20,end")) == "A: /10, B: /20"


def test_several_ends_are_not_taken_for_one_system():
    with pytest.raises(AmbiguousDataError) as asked:
        read("name,days,event|A,10,end|B,20,end")
    assert (asked.value.option, asked.value.candidates) == ("system", ("name", "(none)"))


def test_systems_numbered_1_and_2_are_no_status():
    assert spelled(read("machine,hours|1,5|1,9|2,3")) == "1: 5 9 /9, 2: 3 /3"


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("A,50,repair,1", "after its system's end"),
        ("A,0,repair,1", "after its system's start"),
        ("A,-3,repair,1", "below zero"),
        ("A,soon,repair,1", "a number"),
        ("A,<5,repair,1", "exact time"),
        (",5,repair,1", "name its unit"),
        ("A,5,repair,1.5", "whole number"),
        ("A,1e999,end,1", "finite"),
    ],
)
def test_a_bad_row_is_named_and_may_be_left_out(row, reason):
    text = f"pump,days,event,count|A,10,repair,1|A,30,repair,2|{row}|A,40,end,1|B,25,end,1"
    with pytest.raises(BadRowsError, match=reason) as refused:
        read(text)
    assert list(refused.value.rows) == [4]
    assert spelled(read(text, skip_bad_rows=True)) == FLEET


def test_a_damaged_log_gives_repairs_or_a_clear_error():
    rng = np.random.default_rng(0)
    logs = (
        "pump,days,event,n|A,10,repair,1|A,30,repair,2|A,40,end,0|B,25,end,0",
        "id,start,stop,event|A,0,10,1|A,10,30,1|A,30,40,0|B,0,25,0",
        f"id,installed,date,removed|A,{J1},{J11},{F10}|A,{J1},{J31},{F10}|B,{J1},,{J26}",
    )
    outcomes = set()
    for text in logs * 25:
        rows = [line.split(",") for line in text.split("|")]
        damage = rng.choice(["", "-3", "x", "1e999", "2.5", "7+", "1-4", "0", J26])
        rows[rng.integers(1, len(rows))][rng.integers(4)] = damage
        try:
            log = read("|".join(map(",".join, rows)), skip_bad_rows=True)
        except InputError:
            outcomes.add("refused")
        else:
            assert np.isfinite([*log.age, *log.count, *log.end]).all()
            outcomes.add("read")
    assert "read" in outcomes
