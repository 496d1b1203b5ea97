"""From a DataFrame to a table."""

from dataclasses import replace
from typing import Any

import pandas as pd
import pyarrow as pa

from irlib.data.cells.grid import Cells, Grid
from irlib.data.cells.table import Table, named_table
from irlib.data.errors import no_data, validate_size
from irlib.text import quoted


def read_frame(frame: pd.DataFrame) -> Table:
    """The frame as text, with its rows numbered from 1. A named index counts as a last column."""
    if frame.empty:
        raise no_data("The DataFrame is empty")
    validate_size(rows=len(frame), columns=frame.shape[1], cells=frame.size)
    numbered = frame.columns.equals(pd.RangeIndex(frame.shape[1]))
    columns: list[tuple[str, Any]] = [
        ("" if numbered else str(name), values) for name, values in frame.items()
    ]
    for level, name in enumerate(frame.index.names):
        if name is not None:
            columns.append((str(name), frame.index.get_level_values(level).to_series()))
    grid = Grid.from_columns([_text(values) for _, values in columns])
    table = named_table(grid, [name.strip() for name, _ in columns])
    if not table.columns:
        raise no_data("The DataFrame is empty")
    spans = [name for name, values in columns if values.dtype.kind == "m"]
    return replace(table, typed=True).noting(*(f"{quoted(n)} was read in days." for n in spans))


def _text(values: "pd.Series[Any]") -> Cells:
    if values.dtype.kind == "m":
        values = pd.to_timedelta(values) / pd.Timedelta(days=1)
    if values.dtype.kind in "iufb" and not isinstance(values.dtype, pd.SparseDtype):
        cells = pa.chunked_array([pa.array(values, from_pandas=True)]).combine_chunks()
        return cells.cast(pa.string()).fill_null("")
    pairs = zip(values.tolist(), values.isna().tolist(), strict=True)
    texts = [b"" if blank else str(value).encode(errors="replace") for value, blank in pairs]
    return pa.array(texts, pa.string())
