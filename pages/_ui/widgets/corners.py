"""A table of fuzzy sets to edit, in which a blank stands for an open end."""

from collections.abc import Callable, Iterable
from math import inf
from typing import TypeAlias
from uuid import uuid4

import pandas as pd
import streamlit as st

from irlib import InputError

Rows: TypeAlias = list[tuple[float, ...]]

CORNERS = {
    "a": "Below this, surely not",
    "b": "Fully plausible from here",
    "c": "Fully plausible up to here. Leave blank for no end",
    "d": "Above this, surely not. Leave blank for no end",
}
COUNTED = CORNERS | {"count": "How many units gave this report"}


def editor(
    name: str,
    sets: Iterable[tuple[float, ...]],
    keep: Callable[[Rows], None],
    columns: dict[str, str] = CORNERS,
) -> None:
    """Hand each edit to `keep` at once. One that it refuses stays in the table, to be mended.

    A form would lose the last edit, which the browser sends a moment after the click on Submit.
    """
    rows = list(sets)
    # Streamlit holds edits as changes to the table that it was first given, so that one is kept.
    key, first, kept = st.session_state.get(f"{name}/editor", (None, None, None))
    if rows != kept or key not in st.session_state:
        key, first = uuid4().hex, rows
    st.session_state[f"{name}/editor"] = key, first, rows
    edited = _draw(key, first, columns)
    if edited != rows:
        try:
            keep(edited)
        except InputError as error:
            st.error(f"{error} Until then, the last sound rows are used.")
        else:
            st.session_state[f"{name}/editor"] = key, first, edited
            st.rerun()


def _draw(key: str, rows: Rows, columns: dict[str, str]) -> Rows:
    table = pd.DataFrame(rows, index=range(1, len(rows) + 1), columns=list(columns), dtype=float)
    config = {
        c: st.column_config.NumberColumn(help=note, format="%g") for c, note in columns.items()
    }
    edited = st.data_editor(
        table.where(table < inf),
        key=key,
        num_rows="dynamic",
        placeholder="",
        column_config=config,
        hide_index="count" not in columns,
    )
    filled = edited.dropna(how="all").astype(float).fillna({"c": inf, "d": inf, "count": 1})
    return list(filled.itertuples(index=False, name=None))
