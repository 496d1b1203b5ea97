"""Bad rows are named, and blank ones are skipped with a note."""

import re

import pytest

from irlib.data import BadRowsError, read_lifetimes


@pytest.mark.parametrize(
    ("row", "shown"),
    [
        *((f"{time},F,1", time) for time in ("0", "-4", "inf", "1O", "1e99", "5+")),
        ("5,??,1", "??"),
        ("5,F,1.5", "1.5"),
        ("5,F,-1", "-1"),
    ],
)
def test_a_bad_row_is_named_as_the_spreadsheet_numbers_it(row, shown):
    content = f"Title\n\ntime,status,count\n12,F,1\n\n{row}\n19,S,1".encode()
    with pytest.raises(BadRowsError, match=f"Row 6 has `{re.escape(shown)}`") as refused:
        read_lifetimes(content)
    assert refused.value.count == 1
    data = read_lifetimes(content, skip_bad_rows=True)
    assert data.a.tolist() == [12, 19]
    assert "Row 6" in " ".join(data.notes)


@pytest.mark.parametrize(
    "text",
    [
        "a,b,c,d\n1,2,3,4\n3,2,4,5",
        "a,b,c,d,status\n1,2,3,4,F\n2,3,4,5,S",
        "lower,upper\n1,2\n5,3",
        "lower,upper,status\n1,2,interval\n3,4,right",
        "start,end\n2024-01-01,2024-02-01\n2024-03-01,2024-02-01",
        "start,end\n2024-01-01,2024-02-01\n2024-01-01,2024-02-31",
    ],
)
def test_a_row_that_contradicts_itself_is_bad(text):
    with pytest.raises(BadRowsError, match="Row 3"):
        read_lifetimes(text.encode())


def test_blank_times_and_zero_counts_are_skipped_with_a_note():
    data = read_lifetimes(b"time,count\n0,0\n,1\n5,2")
    assert data.units == 2
    assert "Skipped row 3, where the time is missing." in data.notes
    assert "Skipped row 2, where the count is 0." in data.notes
