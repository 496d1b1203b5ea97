"""From a DataFrame to a table."""

from dataclasses import replace
from typing import Any, Protocol, runtime_checkable
from unicodedata import normalize

import numpy as np
import pandas as pd
import pyarrow as pa

from irlib.data.cells.grid import CellGrid, Cells
from irlib.data.cells.table import Table, named_table
from irlib.data.errors import no_data, validate_size
from irlib.errors import InputError


@runtime_checkable
class ArrowTable(Protocol):
    """A table that offers Arrow's interface, as those of Polars, DuckDB and PyArrow do."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


def read_arrow(source: ArrowTable) -> Table:
    """The table of another library, taken no further than the limits."""
    try:
        stream = pa.RecordBatchReader.from_stream(source)
        batches, rows = [], 0
        for batch in stream:
            rows += len(batch)
            validate_size(rows=rows, columns=batch.num_columns, cells=rows * batch.num_columns)
            batches.append(batch)
        frame = pa.Table.from_batches(batches, stream.schema).to_pandas()
    except pa.ArrowException:
        raise InputError(
            f"The {type(source).__name__} is not a table of plain columns. "
            "Give a DataFrame of numbers, dates and text."
        ) from None
    return read_frame(frame)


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
    grid = CellGrid.from_columns([_text(values) for _, values in columns])
    table = named_table(grid, [name.strip() for name, _ in columns])
    if not table.columns:
        raise no_data("The DataFrame is empty")
    names = {place: name for name, place in table.places.items()}
    labels = {
        int(label): names[place]
        for place, label in enumerate(frame.columns)
        if pd.api.types.is_integer(label) and place in names
    }
    return replace(table, typed=True, labels=labels)


def _text(values: "pd.Series[Any]") -> Cells:
    if values.dtype.kind == "m":  # As text, such as `3 days 18:00:00`.
        values = pd.to_timedelta(values).astype(object)
    elif isinstance(values.dtype, np.dtype) and values.dtype.kind in "iuf":
        # Arrow takes only the machine's byte order, and no float wider than 64 bits.
        wide = values.dtype.itemsize > 8
        values = pd.Series(values.to_numpy(float if wide else values.dtype.newbyteorder("=")))
    if values.dtype.kind in "iufb" and not isinstance(values.dtype, pd.SparseDtype):
        cells = pa.chunked_array([pa.array(values, from_pandas=True)]).combine_chunks()
        return cells.cast(pa.string()).fill_null("")
    pairs = zip(values.tolist(), values.isna().tolist(), strict=True)
    texts = ("" if blank else normalize("NFC", str(value)) for value, blank in pairs)
    return pa.array([text.encode(errors="replace") for text in texts], pa.string())
