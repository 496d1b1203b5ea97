"""Widgets for settings that hold a list, whose entries a link joins with semicolons."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from pages._ui.state import settings
from pages._ui.widgets import controls

MOST_LISTED = 200
"""A longer list of entries is kept whole but not drawn, as it would stall the browser."""


def several(
    name: str,
    label: str,
    offered: Sequence[str],
    default: Sequence[str],
    *,
    tidy: Callable[[list[str]], list[str]] = list,
    **more: Any,
) -> list[str]:
    """A list of entries, picked or typed. The caller says what is wrong with any of them."""
    value = settings.read(name, list(default), _entries)
    if len(value) > MOST_LISTED:
        st.caption(f"“{label}” has {len(value):,} entries, too many to list here.")
        st.button(f"Reset “{label}”", key=f"{name}/reset", on_click=settings.forget, args=(name,))
        return value
    more = {"accept_new_options": True, "placeholder": "Pick or type"} | more
    _draw(name, label, [*offered, *value], value, tidy, **more)
    return value


def subset(
    name: str, label: str, options: Mapping[str, str], default: Sequence[str] = (), **more: Any
) -> list[str]:
    """Some of the options' keys. If there is a default, it stands in for an empty choice."""
    known = controls.among(options)
    value = settings.read(name, list(default), lambda text: [*map(known, _entries(text))], label)
    hint = ", ".join(options[key] for key in default) or "Pick any"
    _draw(
        name, label, list(options), value, list, format_func=options.get, placeholder=hint, **more
    )
    return value or list(default)


def numbers(
    name: str, label: str, offered: Sequence[str], default: Sequence[str], **more: Any
) -> list[str]:
    """A list of numbers, of which several may be typed at once. An edit puts them in order."""
    chosen = several(name, label, offered, default, tidy=lambda new: ascending(_split(new)), **more)
    return _split(chosen)


def middle(name: str, label: str, values: Sequence[str], **more: Any) -> str:
    """One of these values; by default the middle one."""
    options = {value: value for value in values}
    return controls.choice(name, label, options, values[len(values) // 2], view=True, **more)


def _split(entries: Sequence[str]) -> list[str]:
    """One number to an entry, without repeats. `12, 18` is two, but `1,000` is one."""
    joined = re.sub(r"(?<=\d),(?=0\d\d(?!\d))", "", ";".join(entries))
    found: dict[tuple[float, ...] | str, str] = {}
    for entry in re.findall(r"[^,;\s]+", joined):
        found.setdefault(_values(entry) or entry, entry)
    return list(found.values())


def ascending(entries: list[str]) -> list[str]:
    """Numbers, or rows of them, in order. What cannot be read comes last."""
    return sorted(entries, key=lambda entry: _values(entry) or (math.inf,))


def _draw(name: str, label: str, offered: list[str], value: Any, tidy: Any, **more: Any) -> None:
    more |= {"label": label, "options": list(dict.fromkeys(offered)), "select_all": False}
    settings.bind(
        st.multiselect, name, value, lambda new: settings.write(name, ";".join(tidy(new))), **more
    )


def _entries(joined: str) -> list[str]:
    return list(dict.fromkeys(filter(None, joined.split(";"))))


def _values(entry: str) -> tuple[float, ...]:
    try:
        return tuple(map(float, entry.split(",")))
    except ValueError:
        return ()
