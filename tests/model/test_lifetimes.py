"""Building samples of every kind, and refusing rows that make no sense."""

import pickle

import numpy as np
import pytest

from irlib import InputError, Lifetimes

INF = np.inf


def test_each_row_is_classed_by_its_corners():
    rows = [[2, 2, 2, 2], [3, 3, INF, INF], [0, 0, 1, 1], [1, 1, 2, 2], [1, 2, 3, 4]]
    data = Lifetimes.from_fuzzy([*rows, [1, 2, INF, INF]], counts=[1, 2, 3, 4, 5, 6])
    assert data.kinds == {"exact": 1, "right": 2, "left": 3, "interval": 4, "fuzzy": 11}
    assert (data.units, data.failures, data.span) == (21, 13, (1, 4))


def test_the_three_builders_agree():
    by_times = Lifetimes.from_times([2, 3], failed=[True, False])
    by_bounds = Lifetimes.from_intervals([2, 3], [2, INF])
    by_corners = Lifetimes.from_fuzzy([[2, 2, 2, 2], [3, 3, INF, INF]])
    assert by_times.digest == by_bounds.digest == by_corners.digest
    assert by_times.digest != Lifetimes.from_times([2, 3]).digest


def test_a_triangle_is_a_trapezoid_with_no_core():
    assert Lifetimes.from_fuzzy([[1, 2, 4]]).digest == Lifetimes.from_fuzzy([[1, 2, 2, 4]]).digest


def test_samples_join_and_describe_themselves():
    data = Lifetimes.from_times([1, 2]) + Lifetimes.from_times([5], failed=[0], counts=[1200])
    assert data.describe() == "1,202 units: 2 failed, 1,200 still running"
    assert data.select(data.masks["exact"]).only("exact")


def test_the_typical_time_is_round_and_respects_counts():
    assert Lifetimes.from_times([10, 20, 3456], counts=[1, 1, 9]).typical_time == 3500


def test_a_sample_cannot_be_changed_through_its_source_or_itself():
    times = np.array([1.0, 2.0])
    data = Lifetimes.from_times(times)
    times[0] = 9
    assert data.a[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        data.a[0] = 9


@pytest.mark.parametrize(
    ("time", "message"),
    [
        (0, r"Row 2 \(0;.*above zero"),
        (-3, r"Row 2 \(-3;.*above zero"),
        (np.nan, r"Row 2 \(nan;"),
        (INF, r"Row 2 \(inf;.*finite"),
        (1e200, r"Row 2 \(1e\+200;.*between"),
        ("soon", "must be numbers.*soon"),
    ],
)
def test_a_bad_time_is_reported_with_its_row_and_value(time, message):
    with pytest.raises(InputError, match=message):
        Lifetimes.from_times([1, time, 2])


@pytest.mark.parametrize(
    ("corners", "message"),
    [
        ([1, 3, 2, 4], "out of order"),
        ([1, 2, 3, INF], "both of its last corners"),
        ([0, 0, INF, INF], "above zero"),
    ],
)
def test_bad_corners_are_reported_with_their_row(corners, message):
    with pytest.raises(InputError, match=f"Row 2 .*{message}"):
        Lifetimes.from_fuzzy([[1, 2, 3, 4], corners])


@pytest.mark.parametrize("count", [0, -1, 1.5, np.nan, 1e13])
def test_a_count_must_be_a_whole_number(count):
    with pytest.raises(InputError, match=r"Row 1 .*whole number"):
        Lifetimes.from_times([1], counts=[count])


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Lifetimes.from_times([]), "no data"),
        (lambda: Lifetimes.from_times([[1, 2]]), "flat lists"),
        (lambda: Lifetimes.from_times([1, 2], counts=[1]), "same length"),
        (lambda: Lifetimes.from_times([1, 2], failed=[1, 2]), "a flag for each time"),
        (lambda: Lifetimes.from_intervals([1, 2], [3]), "same length"),
        (lambda: Lifetimes.from_fuzzy([1, 2, 3]), "three or four corners"),
    ],
)
def test_misshapen_input_is_explained(build, message):
    with pytest.raises(InputError, match=message):
        build()


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ([1, np.nan], r"Row 2 \(.*entry nan\): its entry must be an age, with 0 for a unit"),
        ([1, None], "with 0 for a unit watched from new"),
        ([-1, 0], r"Row 1 \(.*entry -1\): its entry must be an age"),
        ([5, 0], "Row 1 .* before its exit"),
        ([0, 8], "Row 2 .* before its exit"),
        ([1, 2, 3], "an age for each row"),
    ],
)
def test_an_impossible_entry_is_named(entry, message):
    with pytest.raises(InputError, match=message):
        Lifetimes.from_times([5, 8], failed=[1, 0], entry=entry)


def test_a_vague_report_cannot_begin_before_its_entry():
    with pytest.raises(InputError, match="after its first corner"):
        Lifetimes.from_fuzzy([(1, 3, 5)], entry=[2])


def test_the_entry_survives_joining_selecting_and_pickling():
    new, late = Lifetimes.from_times([5, 8]), Lifetimes.from_times([5, 8], entry=2)
    both = pickle.loads(pickle.dumps(new + late))
    assert both.entry.tolist() == [0, 0, 2, 2]
    assert both.describe() == "4 units: 4 failed; 2 entered late"
    assert both.select(slice(2, 4)).digest == late.digest != new.digest
    assert both.select(slice(2)).digest == pickle.loads(pickle.dumps(new)).digest
