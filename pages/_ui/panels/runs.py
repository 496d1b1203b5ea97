"""Run a study cell by cell, so that it can be stopped and no finished cell is lost."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

import irlib
from irlib import InputError, Study
from irlib.simulation.engine import Results
from irlib.simulation.study import MOST_CELLS as RUNNABLE_CELLS
from irlib.text import number
from pages._ui import turns
from pages._ui.navigation import Pause
from pages._ui.state import settings

PER_SECOND = 1e7
"""Roughly how much of a study's `work` one core does."""
LONG, LONGEST = 1, 60
"""Seconds beyond which a study gets a Stop button, and beyond which it is refused."""
MOST_CELLS = 200
KEPT_ROWS = 20_000
"""Rows of earlier results kept for each visitor. The least recently used are dropped first."""

_turn = threading.Lock()
"""Long studies take turns across all visitors, which leaves the server time for everyone else."""


def validate_cells(study: Study) -> None:
    """Refuse a study with more cells than a page can show."""
    if study.cell_count > MOST_CELLS:
        raise InputError(
            f"This study has {study.cell_count:,} cells (true values × sample sizes), and the "
            f"dashboard's limit is {MOST_CELLS}. Use fewer values, or run its study file with "
            f"`irlib simulate study.toml`, which takes up to {RUNNABLE_CELLS:,}."
        )


def run(study: Study, key: str) -> Results:
    """The results of every cell, or of those that had finished when the visitor pressed Stop."""
    validate_cells(study)
    seconds = study.work / PER_SECOND
    if seconds > LONGEST:
        raise InputError(
            f"This study needs about {number(seconds, 2)} s of computing, and the dashboard's "
            f"limit is {LONGEST} s. Make it smaller, or download the study "
            "file and run `irlib simulate study.toml --workers 4`."
        )
    cells = study.split() if seconds > LONG else [study]  # a short one is quicker in one piece
    finished: dict[Study, Results] = st.session_state.setdefault("cells", {})
    done = {cell: finished.pop(cell) for cell in cells if cell in finished}
    rows = sum(len(part.table) for part in finished.values())
    while rows > KEPT_ROWS:
        rows -= len(finished.pop(next(iter(finished))).table)
    finished |= done
    waiting, place = [cell for cell in cells if cell not in done], st.empty()
    if waiting and st.session_state.get(f"{key}/stopped") == study:
        with place.container(horizontal=True, vertical_alignment="center"):
            st.warning(f"Stopped, with {len(done)} of {len(cells)} cells finished.")
            st.button(
                "Resume",
                key=f"{key}/resume",
                on_click=st.session_state.pop,
                args=(f"{key}/stopped", None),
            )
        if not done:
            raise Pause
    elif waiting and seconds > LONG:
        settings.publish()
        with place.container(horizontal=True, vertical_alignment="center"):
            bar = st.progress(len(done) / len(cells))
            st.button(
                "Stop",
                key=f"{key}/stop",
                on_click=st.session_state.update,
                args=({f"{key}/stopped": study},),
            )
        for i, cell in enumerate(waiting, len(done)):

            def show(_: int = 0, i: int = i) -> None:  # drawing is also what lets a click interrupt
                bar.progress(i / len(cells), f"Cell {i + 1} of {len(cells)}")
                turns.give_way()

            with _in_turn(show):
                finished[cell] = irlib.simulate(cell, progress=show)
        place.empty()
    else:
        finished |= {cell: irlib.simulate(cell) for cell in waiting}
    return Results.join(study, [finished[cell] for cell in cells if cell in finished])


@contextmanager
def _in_turn(while_waiting: Callable[[], None]) -> Iterator[None]:
    while_waiting()
    while not _turn.acquire(timeout=0.25):
        while_waiting()
    try:
        yield
    finally:
        _turn.release()
