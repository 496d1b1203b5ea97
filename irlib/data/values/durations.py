"""Durations, such as `3 days 18:00:00`, `36:30` and `PT36H30M`, to numbers in one unit."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from irlib.data.cells.grid import Cells, matches
from irlib.data.cells.patterns import DURATION, ONE_PART
from irlib.data.cells.vocabulary import words
from irlib.model.lifetimes import Caution
from irlib.numerics.arrays import Array
from irlib.text import quoted

_SECONDS = {"weeks": 604_800, "days": 86_400, "hours": 3_600, "minutes": 60, "seconds": 1}
_BY_INITIAL = np.zeros(256)
_BY_INITIAL[[ord(unit[0]) for unit in _SECONDS]] = list(_SECONDS.values())
_BATCH = 10_000  # Cells whose bytes fit in the processor's cache.
_COLON, _SPACE, _POINT, _ZERO, _NINE = b": .09"


def read_durations(columns: list[Cells], names: list[str]) -> tuple[list[Array], str, str]:
    """The columns in one unit, NaN where there is no duration; that unit; and a note."""
    said = {word for name in names for word in words(name)}
    hourly = bool(said & {"h", "hh", "hr", "hrs", "hour", "hours"})
    by_minute = not hourly and bool(said & {"mm", "min", "mins", "minutes"})
    valid = [matches(cells, f"{DURATION}|{ONE_PART}") for cells in columns]
    spans = [cells.filter(rows) for cells, rows in zip(columns, valid, strict=True)]
    every = pa.concat_arrays(spans)
    batches = (every[i : i + _BATCH] for i in range(0, len(every) + 1, _BATCH))
    sums, daily = zip(*(_seconds(batch, by_minute) for batch in batches), strict=True)
    seconds = np.split(
        np.concatenate(sums), np.cumsum([len(cells) for cells in spans[:-1]], dtype=int)
    )
    unit = "minutes" if by_minute else "days" if any(daily) and not hourly else "hours"
    values = [np.full(len(cells), np.nan) for cells in columns]
    for column, rows, found in zip(values, valid, seconds, strict=True):
        column[rows] = found / _SECONDS[unit]
    example = next((cells[0].as_py() for cells in spans if len(cells)), "")
    note = f"Durations such as {quoted(example)} were converted to {unit}."
    if example.count(":") == 1 and unit == "hours" and not hourly:
        advice = "If they are minutes and seconds, put the word minutes in the header."
        note = Caution(f"{note} {advice}")
    return values, unit, note


def _seconds(cells: Cells, by_minute: bool) -> tuple[Array, bool]:
    """Sum each duration's parts, and say whether any is in days or weeks.

    A part's unit is the letter after it, or its place on a clock. Scanning the bytes for these
    is many times quicker than a pattern with groups.
    """
    if not len(cells):
        return np.zeros(0), False
    text = pc.binary_join_element_wise("|", pc.ascii_lower(cells), "|", "")
    offsets = np.frombuffer(text.buffers()[1], dtype=np.int32)[: len(text) + 1]
    raw = np.frombuffer(text.buffers()[2], dtype=np.uint8)[: offsets[-1]]
    digit = ((raw >= _ZERO) & (raw <= _NINE)) | (raw == _POINT)
    edges = np.flatnonzero(digit[1:] != digit[:-1]).astype(np.int32) + 1
    starts, ends = edges[::2], edges[1::2]
    bounds = np.concatenate([[0], np.cumsum(ends - starts, dtype=np.int32)], dtype=np.int32)
    parts = pa.StringArray.from_buffers(len(ends), pa.py_buffer(bounds), pa.py_buffer(raw[digit]))
    after = raw[ends]
    weights = _BY_INITIAL[raw[ends + (after == _SPACE)]]
    daily = bool(weights.max() >= _SECONDS["days"])
    before_colon, after_colon = after == _COLON, raw[starts - 1] == _COLON
    hours, minutes = before_colon & ~after_colon, after_colon & ~np.roll(after_colon, 1)
    weights[after_colon], weights[minutes], weights[hours] = 1, 60, 3_600
    firsts = np.searchsorted(starts, offsets[:-1])
    if by_minute:
        short = firsts[(hours & ~np.roll(before_colon, -1))[firsts]]
        weights[short], weights[short + 1] = 60, 1
    weights *= parts.cast(pa.float64()).to_numpy()
    return np.add.reduceat(weights, firsts), daily
