"""A list of priors or losses, with buttons to add one and to remove any."""

from collections.abc import Callable, Iterable
from typing import TypeVar

import streamlit as st

from pages._ui.state import settings

T = TypeVar("T")
MOST = 8


def several(
    name: str,
    noun: str,
    *,
    default: int,
    fewest: int,
    pick: Callable[[str, int], T],
    entries: Callable[[str, T], dict[str, str]],
    spares: Iterable[T],
    unit: float,
) -> list[T]:
    """The values that `pick` gives for the settings `name1`, `name2`… up to `name.count`.

    `entries` gives the settings under which a slot has a value. A new slot takes the first of the
    `spares` that no other has. Defaults follow the `unit`, but a value once shown stays.
    """

    def parse(entry: str) -> int:
        if float(entry) not in range(fewest, MOST + 1):
            raise ValueError(entry)
        return int(float(entry))

    def add() -> None:
        slot, spare = f"{name}{count + 1}", next(s for s in spares if s not in picked)
        settings.replace(slot, entries(slot, spare) | {f"{name}.count": str(count + 1)})

    def remove(gone: int) -> None:
        # Defaults differ from slot to slot, so those that move up are written out in full.
        texts = {f"{name}.count": str(count - 1)}
        for i in range(gone, count):
            for key, text in entries("", picked[i]).items():
                texts[f"{name}{i}{key}"] = settings.text_of(f"{name}{i + 1}{key}") or text
        settings.replace(tuple(f"{name}{i}" for i in range(gone, MOST + 1)), texts)

    count, picked = settings.read(f"{name}.count", default, parse), list[T]()
    old_unit, shown = st.session_state.get(f"{name}/shown", (unit, []))
    for i, value in enumerate(shown[:count] if unit != old_unit else [], 1):
        _hold(f"{name}{i}", entries(f"{name}{i}", value))
    for i in range(1, count + 1):
        with st.container(border=True):
            picked.append(pick(f"{name}{i}", i))
            if count > fewest:
                st.button(
                    f"Remove {noun} {i}",
                    on_click=remove,
                    args=(i,),
                    type="tertiary",
                    icon=":material/close:",
                )
    st.session_state[f"{name}/shown"] = unit, picked
    st.button(
        f"Add a {noun}",
        on_click=add,
        icon=":material/add:",
        width="stretch",
        disabled=count == MOST,
        help=f"The page holds {MOST}. A study file can list more." if count == MOST else None,
    )
    return picked


def _hold(slot: str, texts: dict[str, str]) -> None:
    """Write out a slot's defaults, unless a study file or another choice has just filled it."""
    if settings.arrived(slot) or settings.text_of(slot) not in (None, texts.get(slot)):
        return
    for key, text in texts.items():
        if not settings.is_set(key):
            settings.write(key, text)
