"""Quotes, headers of two rows, missing first rows, titled grids and cells with spaces."""

import csv
import io

import pytest

from irlib.data import load_table, read_lifetimes
from irlib.errors import InputError
from irlib.model.lifetimes import Caution

NOTES = ["a; 1; 2; b", "3|4|5|6", "x\t7\t8\t9", 'a "b", 2, 3', "read\n14\n17", "5;6;7", "1\n\n2"]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("note", [*NOTES, "long, " * 100_000], ids=range(len(NOTES) + 1))
def test_anything_inside_quotes_is_text(separator, note):
    writer = csv.writer(text := io.StringIO(), delimiter=separator, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([["note", "hours", "status"], [note, 12, "F"], [note, 19, "S"]])
    data = read_lifetimes(text.getvalue().encode())
    assert (data.a.tolist(), data.failures) == ([12, 19], 1)


def test_quoted_lines_that_look_like_rows_get_a_warning():
    data = read_lifetimes(b'hours,note\n12,"bent\n19,x\n24,y"\n30,z')
    assert data.a.tolist() == [12, 30]
    assert any(isinstance(note, Caution) and "row 2" in note for note in data.notes)
    with pytest.raises(InputError, match="row 2 is never closed"):
        read_lifetimes(b'hours,note\n12,"bent\n19,x\n24,"worn\n30,z')


@pytest.mark.parametrize(
    "header",
    [
        "Test,Failed,Suspended\nhours,units,units",
        "Hours,Number,\n,failed,suspended",
        "Seal test\nTime,Number,Number\ndays,failed,censored",
        "Age,Failed,Censored\nmonths,n,n",
    ],
)
def test_a_header_may_take_two_rows(header):
    data = read_lifetimes(f"{header}\n100,2,0\n200,5,1\n300,3,4".encode())
    assert (data.units, data.failures) == (15, 10)


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("missing", ["NA", "NaN", "n/a"])
def test_a_row_with_no_value_is_not_the_header(separator, missing):
    text = f"pen,diet,days\nP1,oats,{missing}\nP1,rye,{missing}\nP2,oats,21\nP3,rye,26"
    table = load_table(text.replace(",", separator).encode())
    assert (table.columns, len(table)) == (("pen", "diet", "days"), 4)


@pytest.mark.parametrize(
    "title", ["Failure times (hours)", "Times to first failure", "Pump A lives"]
)
@pytest.mark.parametrize("gap", [" ", "   ", "\t", ", "])
def test_a_title_may_stand_above_a_ragged_grid(title, gap):
    grid = "79 236 320 382\n113 246 335 386\n138 245".replace(" ", gap)
    assert read_lifetimes(f"{title}\n{grid}".encode()).units == 10


@pytest.mark.parametrize(
    "text",
    [
        "  id       age   years   died\n  9   2-5 years   10.5   No\n 11   < 2 years   34.9   Yes",
        "site        hours  status\nNorth Bay   10.5   running\nSouth End   34.9   failed",
        "hours  model       failed\n10.5   Mark 2 pump  0\n34.9   Valve        1",
    ],
)
def test_an_aligned_cell_may_hold_spaces(text):
    data = read_lifetimes(text.encode())
    assert (data.a.tolist(), data.failures) == ([10.5, 34.9], 1)
