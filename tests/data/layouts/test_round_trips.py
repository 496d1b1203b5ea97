"""One random sample, written in every layout, reads back the same."""

from collections import Counter
from contextlib import suppress
from datetime import date, timedelta

import numpy as np
import pytest

from irlib.data import LAYOUTS, Choices, interpret, load_table, possible_layouts
from irlib.errors import InputError

END = 10


def written(failures, survivors):
    """For each layout, the columns of a test that was stopped at `END`."""
    days = np.arange(1, END + 1)
    dead = np.bincount(failures, minlength=END + 1)[1:]
    size = len(failures) + survivors
    times = [*failures, *[END] * survivors]
    flags = [1] * len(failures) + [0] * survivors
    lost = np.where(days == END, survivors, 0)

    def only(flag, values):
        return [value if f == flag else "" for value, f in zip(values, flags, strict=True)]

    ends = [date(2020, 1, 1) + timedelta(int(time)) for time in times]
    starts, ages = ["2020-01-01"] * size, np.arange(40, 40 + size)
    upper = only(1, times)
    yield "times", {"days": times, "failed": flags}
    yield "bounds", {"lower": times, "upper": upper}
    yield "fuzzy", {"a": times, "b": times, "c": upper, "d": upper}
    yield "lists", {"failures": upper, "survivors": only(0, times)}
    yield "dates", {"start": starts, "end": ends, "failed": flags}
    yield "failure-date", {"start": starts, "end": ends, "failure": only(1, ends)}
    yield "time-on-study", {"age in": ages, "age out": ages + times, "dead": flags}
    yield "late-entry", {"age in": np.array(times) / 2, "age out": times, "dead": flags}
    yield "two-times", {"days to death": upper, "last contact": only(0, times)}
    yield "run-outs", {"days": times}
    yield "counts", {"days": days, "deadF": dead // 2, "deadM": dead - dead // 2, "cens": lost}
    yield "life-table", {"days": days, "dead": dead, "alive": size - dead.cumsum()}
    yield "life-table", {"days": days, "dead": dead.cumsum(), "alive": size - dead.cumsum()}
    yield "life-table", {"days": days, "dead": dead, "at risk": size - dead.cumsum() + dead}
    yield "life-table", {"days": [0, *days], "alive": [size, *(size - dead.cumsum())]}
    yield "warranty-long", {"lot": ["A"] * END, "sold": [size] * END, "age": days, "claims": dead}
    chart = {f"m{day}": [n, "" if day == 1 else 0] for day, n in zip(days, dead, strict=True)}
    yield "warranty", {"lot": ["A", "B"], "sold": [size, 0]} | chart
    arms = {
        arm: [f if i % 2 == k else "" for i, f in enumerate(flags)] for k, arm in enumerate("PQ")
    }
    yield "group-columns", {"days": times} | arms
    ids = [*range(size)] * 2
    yield "visits", {"id": ids, "days": [0.5] * size + times, "dead": [0] * size + flags}
    halves, later = [0.5] * size, [0] * size + flags
    yield "stints", {"id": ids, "days": halves + [t - 0.5 for t in times], "dead": later}
    spans = {"start": [0] * size + halves, "stop": halves + times}
    yield "start-stop", {"id": ids, "dead": later} | spans
    yield "follow-up", {"entry_age": [0] * size, "years": times, "dead": flags}
    units = [0] * (len(failures) + 1) + [*range(1, survivors)]
    meter = [*np.cumsum(times[: len(failures) + 1]), *[END] * (survivors - 1)]
    yield "repairs", {"unit": units, "days": meter, "failed": flags}


def as_table(columns, rng, *, shuffle=True):
    names = list(rng.permutation(list(columns))) if shuffle else list(columns)
    rows = [names, *zip(*(columns[name] for name in names), strict=True)]
    separator = rng.choice([",", ";", "\t"])
    return load_table("\n".join(separator.join(map(str, row)) for row in rows).encode())


def tallied(data):
    found = Counter()
    for a, d, count in zip(data.a, data.d, data.counts, strict=True):
        found[a, d] += count
    return found


@pytest.mark.parametrize("seed", range(4))
def test_every_layout_gives_the_same_sample(seed):
    rng = np.random.default_rng(seed)
    failures, survivors = rng.integers(1, END, 30).tolist(), int(rng.integers(3, 9))
    sample = Counter([(time, time) for time in failures] + [(END, np.inf)] * survivors)
    seen = {"progressive", "curve", "degradation", "left-flag"}
    for name, columns in written(failures, survivors):
        table = as_table(columns, rng, shuffle=name != "warranty")
        assert tallied(interpret(table, Choices(layout=name, tally="at"))) == sample, name
        assert name in possible_layouts(table, Choices())
        seen.add(name)
    assert seen == set(LAYOUTS) - {"lower-records", "seen-once"}  # which are no plain sample


@pytest.mark.parametrize("seed", range(4))
def test_a_progressive_test_gives_the_same_sample_as_its_units(seed):
    rng = np.random.default_rng(seed)
    times, removed = np.sort(rng.uniform(1, 99, 8)).round(1), rng.integers(0, 5, 8)
    units = {"time": [*times, *times.repeat(removed)], "failed": [1] * 8 + [0] * removed.sum()}
    test = as_table({"time": times, "removed": removed}, rng)
    expected = tallied(interpret(as_table(units, rng), Choices()))
    assert tallied(interpret(test, Choices(layout="progressive"))) == expected


def test_a_damaged_table_gives_a_sample_or_a_clear_error():
    rng = np.random.default_rng(0)
    for _, columns in written([2, 2, 3, 5, 5, 5, 8], 3):
        damaged = {name: list(cells) for name, cells in columns.items()}
        cells = damaged[rng.choice(list(damaged))]
        cells[rng.integers(len(cells))] = rng.choice(["", "-3", "x", "1e999", "2.5", "7+"])
        table = as_table(damaged, rng)
        for name in (None, *possible_layouts(table, Choices())):
            with suppress(InputError):
                assert interpret(table, Choices(layout=name)).units > 0
