"""Widgets for settings that hold a list, whose entries a link joins with semicolons."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from pages._ui.state import settings
from pages._ui.widgets.controls import among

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
    value = settings.read(
        name,
        list(default),
        lambda joined: list(dict.fromkeys(filter(None, joined.split(";")))),
    )
    if len(value) > MOST_LISTED:
        st.caption(f"“{label}” has {len(value):,} entries, too many to list here.")
        st.button(f"Reset “{label}”", key=f"{name}/reset", on_click=settings.forget, args=(name,))
        return value
    settings.bind(
        st.multiselect,
        name,
        value,
        lambda new: settings.write(name, ";".join(tidy(new))),
        label=label,
        options=list(dict.fromkeys([*offered, *value])),
        **{"accept_new_options": True, "select_all": False, "placeholder": "Pick or type"} | more,
    )
    return value


def subset(
    name: str, label: str, options: Mapping[str, str], default: Sequence[str] = (), **more: Any
) -> list[str]:
    """Some of the options' keys. If there is a default, it stands in for an empty choice."""
    known = among(options)

    def parse(joined: str) -> list[str]:
        return list(dict.fromkeys(map(known, filter(None, joined.split(";")))))

    value = settings.read(name, list(default), parse, label)
    settings.bind(
        st.multiselect,
        name,
        value,
        lambda new: settings.write(name, ";".join(new)),
        label=label,
        options=list(options),
        format_func=options.get,
        select_all=False,
        placeholder=", ".join(options[key] for key in default) or "Pick any",
        **more,
    )
    return value or list(default)


def numbers(
    name: str, label: str, offered: Sequence[str], default: Sequence[str], **more: Any
) -> list[str]:
    """A list of numbers, of which several may be typed at once. An edit puts them in order."""

    def tidy(entries: list[str]) -> list[str]:
        return ascending(split(entries))

    return split(several(name, label, offered, default, tidy=tidy, **more))


def split(entries: Sequence[str]) -> list[str]:
    """One number to an entry, without repeats. `12, 18` is two, but `1,000` is one."""
    joined = re.sub(r"(?<=\d),(?=0\d\d(?!\d))", "", ";".join(entries))
    found: dict[tuple[float, ...] | str, str] = {}
    for entry in re.findall(r"[^,;\s]+", joined):
        found.setdefault(_values(entry) or entry, entry)
    return list(found.values())


def ascending(entries: list[str]) -> list[str]:
    """Numbers, or rows of them, in order. What cannot be read comes last."""
    return sorted(entries, key=lambda entry: _values(entry) or (math.inf,))


def _values(entry: str) -> tuple[float, ...]:
    try:
        return tuple(map(float, entry.split(",")))
    except ValueError:
        return ()
