"""The visitor's settings, kept as text by name, and mirrored in the URL.

The URL is read once, when a visit starts. After each run it holds the settings that the page
used and that differ from their defaults, so names and defaults are the format of links.
Streamlit's own binding would put widgets' labels there, and cannot follow a change of unit.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from irlib.text import quoted

T = TypeVar("T")


@dataclass
class _Visit:
    texts: dict[str, str]
    unchecked: set[str]
    """Settings that came from a link or a file and have not been read yet."""
    arrival: dict[str, str]
    """The link that the visit began with. Its settings stay in the URL even at their defaults."""
    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)
    """The range that each slider had when its value was chosen."""
    page: str = ""
    drawing: bool = True
    link: dict[str, str] = field(default_factory=dict)


def begin(page: str) -> None:
    if "visit" not in st.session_state:
        texts = st.query_params.to_dict()
        st.session_state["visit"] = _Visit(texts, set(texts), dict(texts))
    _visit().page, _visit().link = page, {}


def publish() -> None:
    if st.query_params.to_dict() != _visit().link:
        st.query_params.from_dict(_visit().link)


def read(name: str, default: T, parse: Callable[[str], T]) -> T:
    """A setting's value, or the default if it has none that `parse` accepts."""
    visit = _visit()
    if name not in visit.texts:
        return default
    linked = name in visit.unchecked
    visit.unchecked.discard(name)
    try:
        value = parse(visit.texts[name])
    except (ValueError, OverflowError):
        if linked:
            entry = quoted(visit.texts[name])
            st.toast(f"The setting `{name}` cannot be {entry}, so the default is used.")
        return default
    if value != default or visit.arrival.get(name) == visit.texts[name]:
        visit.link[name] = visit.texts[name]
    return value


def arrived(name: str) -> str | None:
    """The text of a setting that came with a link and has not been read yet."""
    return _visit().texts.get(name) if name in _visit().unchecked else None


def is_set(name: str) -> bool:
    return name in _visit().texts


def write(name: str, text: str) -> None:
    _visit().texts[name] = text
    _visit().ranges.pop(name, None)


def replace(prefix: str | tuple[str, ...], texts: dict[str, str]) -> None:
    """Forget the settings whose names start with the prefix, then take these."""
    visit = _visit()
    visit.texts = {name: text for name, text in visit.texts.items() if not name.startswith(prefix)}
    for name, text in texts.items():
        write(name, text)
    visit.unchecked |= texts.keys()


def chosen_within(name: str, span: tuple[float, float]) -> tuple[float, float]:
    """The slider's range when its value was chosen: `span`, if that was just now."""
    return _visit().ranges.setdefault(name, span)


@contextmanager
def drawer(label: str) -> Iterator[None]:
    """An expander of controls. While it is closed they give their values, but cost no redraw."""
    box = st.expander(label, key=f"{_visit().page}/{label}", on_change="rerun")
    with box:
        _visit().drawing = bool(box.open)
        try:
            yield
        finally:
            _visit().drawing = True


def drawing() -> bool:
    return _visit().drawing


def bind(
    widget: Callable[..., Any], key: str, value: Any, keep: Callable[[Any], None], **options: Any
) -> None:
    """Draw a widget that shows `value`, and hands each change to `keep`.

    The widget holds nothing of its own, so nothing is lost when a page stops drawing it.
    """
    if not drawing():
        return
    key = f"{_visit().page}/{key}"
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    widget(key=key, on_change=lambda: keep(st.session_state[key]), **options)


def _visit() -> _Visit:
    return st.session_state["visit"]
