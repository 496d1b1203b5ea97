"""DataFrames of pandas and of other libraries."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from irlib.data import AmbiguousDataError, load_table, read_lifetimes
from irlib.errors import InputError


def test_any_table_with_arrows_interface_is_read():
    table = pa.table({"hours": [12.5, None, 19], "failed": [True, True, False]})

    class Foreign:
        def __arrow_c_stream__(self, requested_schema=None):
            return table.__arrow_c_stream__(requested_schema)

    for source in (table, table.to_reader(), Foreign()):
        data = read_lifetimes(source)
        assert (data.a.tolist(), data.failures) == ([12.5, 19], 1)
    with pytest.raises(InputError, match="not a table"):
        read_lifetimes(table["hours"])


@pytest.mark.parametrize("kind", [">f8", ">i4", np.longdouble, np.float16])
def test_any_kind_of_number_is_read(kind):
    assert read_lifetimes(pd.DataFrame({"t": np.array([5, 7], kind)})).a.tolist() == [5, 7]


def test_durations_are_written_out():
    frame = pd.DataFrame({"life": pd.to_timedelta([90, None, 5], unit="h")})
    assert load_table(frame).values("life") == ("3 days 18:00:00", "0 days 05:00:00")


@pytest.mark.parametrize("labels", [None, [2, 1]])
def test_a_label_that_is_another_columns_position_raises_a_question(labels):
    frame = pd.DataFrame([[120, 55], [190, 66]], columns=labels)
    with pytest.raises(AmbiguousDataError, match="--time") as raised:
        read_lifetimes(frame, time=1)
    assert [read_lifetimes(frame, time=name).a[0] for name in raised.value.candidates] == [55, 120]


@pytest.mark.parametrize(("labels", "time"), [([1, 0], 0), ([2023, 2024], 2024), ([1, 2], 2)])
def test_any_other_label_needs_no_question(labels, time):
    frame = pd.DataFrame([[120, 55], [190, 66]], columns=labels)
    assert read_lifetimes(frame, time=time).a.tolist() == [55, 66]


def test_a_column_is_given_by_name_and_not_by_value():
    frame = pd.DataFrame({"t": [5, 7]})
    with pytest.raises(InputError, match="not a Series"):
        read_lifetimes(frame, time=frame["t"])
