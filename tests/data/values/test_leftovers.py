"""The columns that a reading leaves over, beside the rows that it keeps."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from irlib import Lifetimes, read_groups, read_lifetimes

NAN = np.nan
MOTORS = b"""hours,status,celsius,lot
120,failed,80,A
-5,failed,hot,A
,failed,90,B
190,running,,B

240,failed,100.5,A
330,failed,60,C
"""


def listed(data):
    return {name: data.columns.text(name).tolist() for name in data.columns}


def test_columns_follow_the_rows_that_are_kept():
    data = read_lifetimes(MOTORS, where=[("lot", "A"), ("lot", "B")], skip_bad_rows=True)
    assert data.a.tolist() == [120, 190, 240]
    assert_array_equal(data.columns["celsius"], [80, NAN, 100.5])
    assert data.columns["lot"].tolist() == ["A", "B", "A"]
    assert data.columns.lines.tolist() == [2, 5, 7]


def test_groups_keep_every_column_but_their_own():
    groups = read_groups(MOTORS, by="lot", skip_bad_rows=True)
    assert listed(groups["A"]) == {"celsius": ["80", "100.5"]}
    pooled = Lifetimes.joined([groups["C"], groups["A"]])
    assert pooled.columns["celsius"].tolist() == [60, 80, 100.5]
    assert pooled.columns.lines.tolist() == [8, 2, 7]


def test_a_pickle_holds_only_the_rows_kept():
    data = read_lifetimes(b"hours,lot,site\n120,07,here\n190,08,elsewhere", where={"lot": "07"})
    saved = pickle.dumps(data)
    assert b"elsewhere" not in saved
    assert pickle.loads(saved).digest == data.digest


@pytest.mark.parametrize(
    ("times", "cells", "options", "values"),
    [
        ("1,5|2,5", "1,250|2.000", {}, [1.25, 2000]),
        ("1.5|2.5", "1,250|2.000", {}, [1250, 2]),
        ("15|25", "1,5|2,250", {}, [1.5, 2.25]),
        ("15|25", "1,250|2,125", {}, ["1,250", "2,125"]),
        ("15|25", "1,250|2,125", {"decimal": "comma"}, [1.25, 2.125]),
        ("1,5|2,5", "1.2|1.10", {}, ["1.2", "1.10"]),
        ("15|25", "-٤٠|1e3", {}, [-40, 1000]),
        ("15|25", "NA|7", {}, [NAN, 7]),
        ("15|25", "None|7", {}, [NAN, 7]),
        ("15|25", "none|oil", {}, ["none", "oil"]),
        ("15|25", "n/a|oil", {}, ["", "oil"]),
        ("15|25", "<5|7", {}, ["<5", "7"]),
        ("15|25", "inf|7", {}, ["inf", "7"]),
    ],
)
def test_a_column_holds_numbers_only_if_no_cell_is_in_doubt(times, cells, options, values):
    lines = map(";".join, zip(times.split("|"), cells.split("|"), strict=True))
    content = "\n".join(["hours;load", *lines]).encode()
    np.testing.assert_equal(read_lifetimes(content, **options).columns["load"].tolist(), values)


def test_ids_and_dates_are_told_from_covariates():
    rows = [
        f"{100 + 7 * i},{i + 1},{900 + i * 5 % 12},K{i},2024-01-{i + 13},0{i % 3},x"
        for i in range(12)
    ]
    content = "\n".join(["hours,k,serial,name,tested,rig,site", *rows]).encode()
    columns = read_lifetimes(content).columns
    assert [columns.kind(name) for name in columns] == ["id", "id", "id", "date", "number", "text"]
    assert columns.text("rig")[:3].tolist() == ["00", "01", "02"]


def test_a_frame_keeps_its_values():
    frame = pd.DataFrame({"hours": [5, 9, 7], "volts": [0.1 + 0.2, NAN, 1.125], "lot": list("aba")})
    columns = read_lifetimes(frame).columns
    assert_array_equal(columns["volts"], frame["volts"])
    assert columns["lot"].tolist() == ["a", "b", "a"]


@pytest.mark.parametrize(
    ("content", "options", "rows"),
    [
        (
            "hours,failed,censored,rig\n10,2,0,p\n20,3,4,q\n30,0,5,r",
            {},
            [(10, 2, "p"), (20, 3, "q"), (20, 4, "q"), (30, 5, "r")],
        ),
        (
            "rig,day,dead,alive,percent\np,1,2,8,80\np,2,3,5,50\nq,1,1,9,90\nq,2,5,4,40",
            {},
            [(1, 2, "p"), (2, 3, "p"), (1, 1, "q"), (2, 5, "q"), (2, 5, "p"), (2, 4, "q")],
        ),
        (
            "id,days,status,rig\n1,5,running,p\n1,9,failed,p\n2,5,running,q\n2,8,running,q",
            {"layout": "visits"},
            [(9, 1, "p"), (8, 1, "q")],
        ),
        ("entry,hours,rig\n3,5,p\n2,9,q", {}, [(5, 1, "p"), (9, 1, "q")]),
    ],
)
def test_each_row_has_the_values_of_its_line(content, options, rows):
    data = read_lifetimes(content.encode(), **options)
    assert list(data.columns) == ["rig"]
    assert list(zip(data.a, data.counts, data.columns["rig"], strict=True)) == rows


@pytest.mark.parametrize(
    ("content", "options"),
    [(b"failures,survivors,rig\n120,240,p\n190,,q", {}), (b"12,19\n24,33", {"time": "(all)"})],
)
def test_lists_side_by_side_have_no_columns(content, options):
    assert not read_lifetimes(content, columns="several", **options).columns
