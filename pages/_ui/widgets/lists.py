"""Widgets for settings that hold a list, whose entries a link joins with semicolons."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import streamlit as st

from pages._ui.state import settings
from pages._ui.widgets import controls

MOST_LISTED = 200
"""A longer list of entries is kept whole but not drawn, as it would stall the browser."""
DOUBT = "?"
"""Ends a typed entry that could mean different numbers. It is kept whole, to be refused."""
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([,\s]\d{3})+(\.\d*)?")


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
    name: str,
    label: str,
    offered: Sequence[str],
    default: Sequence[str],
    *,
    whole: bool = False,
    **more: Any,
) -> list[str]:
    """A list of numbers, of which several may be typed at once. An edit puts them in order."""

    def tidy(new: list[str]) -> list[str]:
        return ascending(_split([e if _held(name, e) else _typed(e, whole) for e in new]))

    return _split(several(name, label, offered, default, tidy=tidy, **more))


def rows(
    name: str, label: str, offered: Sequence[str], default: Sequence[str], **more: Any
) -> list[str]:
    """A list of rows of numbers. One with commas of two kinds, as `1,5, 2`, is in doubt."""

    def marked(row: str) -> str:
        mixed = re.search(r"\d,\d", row) and re.search(r",\s", row)
        return row + DOUBT if mixed and not _held(name, row) else row

    return several(
        name, label, offered, default, tidy=lambda new: ascending([*map(marked, new)]), **more
    )


def cells(row: str) -> list[str]:
    """The entries of one of `rows`."""
    return [row] if row.endswith(DOUBT) else row.split(",")


def middle(name: str, label: str, values: Sequence[str], usual: Sequence[str], **more: Any) -> str:
    """One of these values; by default the middle one of the `usual` ones."""
    options = {value: value for value in values}
    return controls.choice(name, label, options, usual[len(usual) // 2], view=True, **more)


def _held(name: str, entry: str) -> bool:
    """Whether the entry was there before this edit. One from a link keeps the link's meaning."""
    return entry in _entries(settings.text_of(name) or "")


def _typed(entry: str, whole: bool) -> str:
    """What was just typed, with its commas settled, or else marked as in doubt."""
    if _THOUSANDS.fullmatch(entry.strip()) and "," not in entry:
        return entry.strip() + DOUBT
    return ";".join(_settled(word, whole) for word in re.split(r",?[;\s]+", entry))


def _settled(word: str, whole: bool) -> str:
    """A comma with no space after it may mark thousands or decimals, or part two numbers."""
    values = _values(word)
    if len(values) < 2:
        return word
    if re.fullmatch(r"0,\d+(e-?\d+)?", word):
        return word.replace(",", ".")
    if _THOUSANDS.fullmatch(word):
        plain = re.search(r",000\b" if not whole else ",0", word)
        return word.replace(",", "") if plain else word + DOUBT
    decimal = not whole and re.fullmatch(r"(\d+|[1-9]\d{0,2}(\.\d{3})+),\d+(e-?\d+)?", word)
    rising = all(a < b for a, b in pairwise(values)) and not re.search(r",0\d", word)
    return word if rising and not decimal else word + DOUBT


def _split(entries: Sequence[str]) -> list[str]:
    """One number to an entry, without repeats. `12, 18` is two, but `1,000` is one."""
    found: dict[tuple[float, ...] | str, str] = {}
    for entry in ";".join(entries).split(";"):
        joined = re.sub(r"(?<=\d),(?=0\d\d(?!\d))", "", entry)
        for part in [entry] if entry.endswith(DOUBT) else re.findall(r"[^,\s]+", joined):
            found.setdefault(_values(part) or part, part)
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
