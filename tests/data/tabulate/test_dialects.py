"""The same few lifetimes, as different people and programs save them."""

import numpy as np
import pytest

from irlib.data import AmbiguousDataError, BadRowsError, load_table, read_lifetimes
from irlib.errors import InputError

CENSORED = {
    "comma": "time,status\n12.5,F\n190,S\n1400,F\n",
    "semicolon": "Laufzeit;Ausfall\r\n12,5;WAHR\r\n190;FALSCH\r\n1.400;WAHR\r\n",
    "french": "Durée;État\n12,5;F\n190;S\n1\u202f400;F",
    "swiss": "Zeit;Status\n12.5;F\n190;S\n1'400;F",
    "quoted thousands": 'hours,failed\n12.5,TRUE\n190,FALSE\n"1,400",TRUE',
    "quoted decimal comma": 'hours,failed\n"12,5",1\n190,0\n1400,1',
    "declared separator": "sep=;\ntime;status\n12,5;F\n190;S\n1400;F",
    "old mac line ends": "time\tstatus\r12.5\tF\r190\tS\r1400\tF\r",
    "markdown": "| time | status |\n|---|---|\n| 12.5 | F |\n| 190 | S |\n| 1400 | F |",
    "markdown fence": "```csv\ntime,status\n12.5,F\n190,S\n1400,F\n```",
    "uneven tabs": "\ttime\t\tstatus\n\t12.5\tF\n\t190\t\t\tS\n\t1400\tF",
    "title and blanks": "Rig 4, seals,,\n,,\n,time,status\n,12.5,F\n,,\n,190,S\n,1400,F\n,,",
    "settings above": "Operator,Bo\nTemperature,85\n\nid,time,status\nA,12.5,F\nB,190,S\nC,1400,F",
    "units row": "time,status\n(h),-\n12.5,F\n190,S\n1400,F",
    "units in cells": "time,status\n12.5 h,F\n190 h,S\n1400 h,F",
    "comments": "# rig 4\ntime,status\n12.5,F\n# day 2\n190,S\n1400,F",
    "total row": "id,time,status\nA,12.5,F\nB,190,S\nC,1400,F\nTotal,1602.5,",
    "subtotals": "lot,time,status\nA,12.5,F\nA,190,S\nA Total,202.5,\nB,1400,F\nB Total,1400,",
    "summaries": "id,time,status\nA,12.5,F\nB,190,S\nC,1400,F\nN,3,\nAverage life,534.2,",
    "total labelled last": "Zeit;Status\n12,5;F\n190;S\n1400;F\n1602,5;Summe",
    "footnotes": "time,status\n12.5,F\n190,S\n1400,F\n\nNote: S is suspended\nSource: rig 4",
    "joined files": "time,status\n12.5,F\n190,S\ntime,status\n1400,F",
    "one unit, spelt variously": "time,status\n12.5h,F\n190 Hrs.,S\n1400 hours,F",
    "one unit, in a column": "time,unit,status\n12.5,h,F\n190,hours,S\n1400,h,F",
    "stacked lists": "Failures\n12.5\n1400\n\nSuspensions\n190",
    "wrapped labelled lines": "Failures: 12.5,\n1400\nSuspensions:\n190",
    "r survfit": "time,n.risk,n.event,n.censor\n12.5,3,1,0\n190,2,0,1\n1400,1,1,0",
    "quoted line end": 'time,status,note\n12.5,F,"leak,\nbad"\n190,S,\n1400,F,5" pipe',
    "spaces and thousands": "status time\nF 1,400\nF 12.5\nS 190",
    "spaces and decimal commas": "n Zeit Status\n1 12,5 F\n1 190,0 S\n1 1400,0 F",
    "no header": "12.5,F\n190,S\n1400,F",
    "prose": "Fans from 1986\n 1. hours\n 2. tag\n\nLife in hours   State\n------\n"
    "   12.5   failed\n    190   still running\n   1400   failed",
    "aligned names": "unit    hours  status\nPump A   12.5  F\nPump B    190  S\nPump C   1400  F",
    "minitab": "C1\tC2-T\nTime\tCensor\n12.5\tF\n190\tC\n1400\tF",
    "r write.csv": '"","time","status"\n"1",12.5,1\n"2",190,0\n"3",1400,1',
    "r write.table": '"time" "status"\n"1" 12.5 1\n"2" 190 0\n"3" 1400 1',
    "r subset": '"time"\t"status"\n"3"\t12.5\t1\n"7"\t190\t0\n"9"\t1400\t1',
    "r print": "    time status\n1   12.5      1\n2  190.0      0\n3 1400.0      1",
    "r tibble": "# A tibble: 3 × 2\n   time status\n  <dbl>  <dbl>\n1  12.5      1\n"
    "2 190        0\n3 1400       1",
    "r Surv": "[1]   12.5   190.0+ 1400.0",
    "r vectors": "time <- c(12.5, 190,\n  1400)\nstatus <- c(1L, 0L, 1L)",
    "pandas index": ",time,failed\n0,12.5,True\n1,190.0,False\n2,1400.0,True",
    "numpy": "# time failed\n1.25e+01 1.0e+00\n1.9e+02 0.0e+00\n1.4e+03 1.0e+00",
    "lifelines": "T,E\n12.5,1\n190,0\n1400,1",
    "json columns": '{"time": [12.5, 190, 1400], "failed": [true, false, true]}',
    "python lists": "failures = [12.5, 1400]\nright_censored = [190]",
    "labelled lines": "Failures: 12.5, 1400\nSuspensions: 190",
    "two columns": "failures,survivors\n12.5,190\n1400,",
    "two aligned columns": "Failures  Survivors\n12.5      190\n1400",
    "signs": "12.5\n> 190\n1400",
    "arabic digits": "الوقت\n١٢٫٥\n١٩٠+\n١٬٤٠٠",
}
LISTS = [
    "12.5, 190,\n1400.",
    "12.5 190 1400",
    "12,5; 190; 1400",
    "12,5, 190, 1400",
    "12,5\n190\n1400",
    "Table 2. Lives\n12.5, 190 and 1400",
    "Data: 12.5, 190,\n1400",
    "Data set 1: 12.5, 190, 1400",
    "12·5 190 1·4×10³",
    "time\n12.5\n190\n1400\nn = 3",
    "Zeit\n12,5 Std.\n190 Std.\n1400 Std.",
    "12.5 & 190 & 1400 \\\\",
    "x <- c(12.5, 190, 1400)",
    "np.array([12.5,190,1400])",
    "[np.float64(12.5), np.float64(190.0), np.float64(1400.0)]",
    " [1] 12.5 190.0\n [3] 1400.0",
    ",0\n0,12.5\n1,190\n2,1400",
    "0      12.5\n1     190.0\n2    1400.0\nName: t, dtype: float64",
]


@pytest.mark.parametrize("text", CENSORED.values(), ids=CENSORED)
def test_every_dialect_gives_the_same_lifetimes(text):
    data = read_lifetimes(text.encode())
    assert sorted(zip(data.a, data.d, strict=True)) == [(12.5, 12.5), (190, np.inf), (1400, 1400)]


@pytest.mark.parametrize("text", LISTS)
def test_a_bare_list_is_one_sample_of_failures(text):
    assert read_lifetimes(text.encode()).d.tolist() == [12.5, 190, 1400]


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        *(("Durée", e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        ("Время работы до отказа", "cp1251"),
    ],
)
def test_headers_survive_their_encoding(header, encoding):
    assert read_lifetimes(f"{header}\r\n12\r\n19\r\n".encode(encoding)).label == header


def test_one_stray_byte_does_not_garble_the_rest():
    assert read_lifetimes("Время,note\n12,".encode() + b"\xe9\n19,").label == "Время"


@pytest.mark.parametrize("first", ["1O", "abc", "#DIV/0!"])
def test_a_damaged_first_row_is_not_taken_for_the_header(first):
    with pytest.raises(BadRowsError, match="Row 2"):
        read_lifetimes(f"time\n{first}\n12\n19".encode())


def test_a_comma_that_splits_a_number_is_refused():
    with pytest.raises(BadRowsError, match=r"Row 3 .* more cells"):
        read_lifetimes(b"time,count\n12,1\n1,510.5,2\n13,1")


def test_an_open_quote_does_not_swallow_rows():
    with pytest.raises(InputError, match="row 2 is never closed"):
        read_lifetimes(b'time,note\n12,"oops\n19,x\n24,y')


def test_mixed_units_are_refused():
    with pytest.raises(BadRowsError):
        read_lifetimes(b"12 h\n19 min\n24 h")


def test_a_column_of_mixed_units_is_refused_until_one_is_kept():
    content = b"time,unit\n12,hours\n19,days\n24,hours"
    with pytest.raises(InputError, match="mixes the units `hours` and `days`"):
        read_lifetimes(content)
    assert read_lifetimes(content, where={"unit": "hours"}).a.tolist() == [12, 24]


@pytest.mark.parametrize("text", ["time\n5\n6\n7\n\n18", "id,time\nA,5\nB,6\nC,7\n,18"])
def test_a_sum_that_stands_apart_is_not_a_lifetime(text):
    with pytest.raises(BadRowsError, match=r"`18`.* total"):
        read_lifetimes(text.encode())


def test_a_sum_that_looks_like_any_other_row_is_kept_with_a_caution():
    data = read_lifetimes(b"time\n5\n6\n7\n18")
    assert data.units == 4
    assert "equals the sum" in " ".join(data.notes)


@pytest.mark.parametrize(
    "text", ["part,time\nTotal loss,5\nSeal,6\nMin bearing,7", "time,by\n5,Bo\n6,Ann\n7,Max"]
)
def test_a_name_that_resembles_a_summary_is_data(text):
    assert read_lifetimes(text.encode()).a.tolist() == [5, 6, 7]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x <- c(5, 6, 7) * 1000", "is code"),
        ("c(rep(5, 3), 6, 7)", "is code"),
        ("   time\n1  12.5\n2 190\n# ℹ 226 more rows", "cut short"),
    ],
)
def test_a_paste_that_does_not_hold_its_numbers_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_lifetimes(text.encode())


def test_nested_lists_are_rows_and_not_one_sample():
    with pytest.raises(AmbiguousDataError):
        read_lifetimes(b"[[12, 1], [19, 0]]")


def test_the_preview_is_text_under_spreadsheet_row_numbers():
    table = load_table(b"Title,,\n\ntime,lot,lot\n12.50,A,x\n\n19,B,x")
    assert table.columns == ("time", "lot", "lot (3)")
    assert table.preview()["time"].to_dict() == {4: "12.50", 6: "19"}
    assert table.values("lot") == ("A", "B")
    assert table.values("lot", limit=1) == ()
