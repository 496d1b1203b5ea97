"""Named columns, which stay with their rows."""

import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from irlib import InputError, Lifetimes

NAN = np.nan
GIVEN = {"volts": [5, None, 12.5], "lot": ["A", "B", None]}


@pytest.fixture
def data():
    return Lifetimes.from_times([1, 2, 3], columns=GIVEN)


@pytest.mark.parametrize(
    "given", [GIVEN, pd.DataFrame(GIVEN), pd.DataFrame(GIVEN).convert_dtypes()]
)
def test_every_builder_takes_a_mapping_or_a_frame(given, data):
    for built in (
        Lifetimes.from_times([1, 2, 3], columns=given),
        Lifetimes.from_intervals([1, 2, 3], [1, 2, 3], columns=given),
        Lifetimes.from_fuzzy([[t] * 3 for t in (1, 2, 3)], columns=given),
        replace(Lifetimes.from_times([1, 2, 3]), columns=given),
    ):
        assert_array_equal(built.columns["volts"], [5, NAN, 12.5])
        assert built.columns["lot"].tolist() == ["A", "B", ""]
        assert built.digest == data.digest


@pytest.mark.parametrize(
    ("values", "kind", "text"),
    [
        ([20, 0.1], "number", ["20", "0.1"]),
        ([True, None], "number", ["1", ""]),
        (np.ma.array([1, 2], mask=[0, 1]), "number", ["1", ""]),
        (["07", "nan"], "text", ["07", "nan"]),
        ([1.0, "high"], "text", ["1", "high"]),
        (pd.Categorical(["x", None]), "text", ["x", ""]),
        (np.array(["2024-01-31", "NaT"], dtype="M8[D]"), "date", ["2024-01-31", ""]),
    ],
)
def test_a_column_has_a_kind_and_levels(values, kind, text):
    columns = Lifetimes.from_times([1, 2], columns={"x": values}).columns
    assert (columns.kind("x"), columns.text("x").tolist()) == (kind, text)


def test_columns_follow_their_rows(data):
    some = replace(data.select(np.array([2, 0])), label="hours")
    for each in (some, pickle.loads(pickle.dumps(some))):
        assert_array_equal(each.columns["volts"], [12.5, 5])
        assert each.columns["lot"].tolist() == ["", "A"]
        assert each.columns.lines.tolist() == [3, 1]


def test_a_column_that_one_side_lacks_is_missing_there(data):
    both = Lifetimes.from_times([4]) + data + Lifetimes.from_times([5], columns={"lot": [7]})
    assert_array_equal(both.columns["volts"], [NAN, 5, NAN, 12.5, NAN])
    assert both.columns["lot"].tolist() == ["", "A", "B", "", "7"]
    assert both.select(slice(1, 4)).digest == data.digest


def test_the_digest_tells_columns_apart():
    given = [None, {"x": [1, 2]}, {"y": [1, 2]}, {"x": [2, 1]}, {"x": ["1", "2"]}]
    assert len({Lifetimes.from_times([1, 2], columns=each).digest for each in given}) == len(given)


def test_columns_are_copied_and_cannot_be_changed():
    volts = np.array([5.0, 12.0])
    columns = Lifetimes.from_times([1, 2], columns={"volts": volts}).columns
    volts[0] = 0
    assert columns["volts"][0] == 5
    with pytest.raises(ValueError, match="read-only"):
        columns["volts"][0] = 0
    with pytest.raises(TypeError):
        columns["amps"] = volts


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([5, 12], "takes a DataFrame, or a mapping"),
        ({"x": [1]}, "flat list of 2 values"),
        ({"x": "ab"}, "flat list of 2 values"),
        ({"x": [[1, 2], [3, 4]]}, "flat list of 2 values"),
        ({"x": [1, np.inf]}, "infinite in row 2"),
        ({"": [1, 2]}, "a name of its own"),
        (pd.DataFrame([[1, 2], [3, 4]], columns=["x", "x"]), "a name of its own"),
    ],
)
def test_bad_columns_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        Lifetimes.from_times([1, 2], columns=given)
