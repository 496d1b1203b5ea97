"""The visitor's settings, kept as text by name, and mirrored in the URL.

The URL is read once, when a visit starts. After each run it holds the settings that the page
used and that differ from their defaults, so names and defaults are the format of links.
Streamlit's own binding would put widgets' labels there, and cannot follow a change of unit.

A setting stays until the visitor changes it. Wherever a page cannot use one, it is `set_aside`,
and the page says so.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from irlib.text import quoted
from pages._ui.internals import widgets

T = TypeVar("T")

PAGES_OWN = {"losses": ("loss", "quantity"), "repairs": ("t0", "within")}
"""Settings that a page keeps apart from those of the same name on the other pages."""


@dataclass
class _Visit:
    texts: dict[str, str] = field(default_factory=dict)
    unread: set[str] = field(default_factory=set)
    """Settings that came from a link or a file and have not been read yet."""
    arrival: dict[str, str] = field(default_factory=dict)
    """The link that the visit began with. Its settings stay in the URL even at their defaults."""
    page: str = ""
    drawing: bool = True
    link: dict[str, str] = field(default_factory=dict)
    aside: dict[str, str] = field(default_factory=dict)
    """The settings that this run could not use, each with what to tell the visitor."""


def begin(page: str) -> None:
    new = "visit" not in st.session_state
    visit = st.session_state.setdefault("visit", _Visit())
    widgets.settle()
    visit.page, visit.link, visit.aside = page, {}, {}
    if new:
        replace((), st.query_params.to_dict())
        visit.arrival = dict(visit.texts)


def publish(*, finished: bool = True) -> None:
    """Put the settings in the URL. A page that stopped early keeps those that it did not reach."""
    visit, shown = _visit(), st.query_params.to_dict()
    if not finished:
        waiting = (name for name in shown if _key(name) in visit.texts and name not in visit.aside)
        visit.link = {name: visit.texts[_key(name)] for name in waiting} | visit.link
    if shown != visit.link:
        kept = {name: visit.link[name] for name in shown if name in visit.link}  # in their order
        st.query_params.from_dict(kept | visit.link)


def read(name: str, default: T, parse: Callable[[str], T], label: str | None = "") -> T:
    """A setting's value, or the default if it has none that `parse` accepts.

    The visitor is then told, by the control's `label`. With None, the setting only picks a view.
    """
    visit, key = _visit(), _key(name)
    if key not in visit.texts:
        return default
    text = visit.texts[key]
    visit.unread.discard(key)
    try:
        value = parse(text)
    except (ValueError, OverflowError):
        if label is not None:
            subject = f"“{label}”" if label else f"The setting `{name}`"
            set_aside(name, f"{subject} cannot be {quoted(text)} here, so it takes its default.")
        return default
    if value != default or visit.arrival.get(key) == text:
        visit.link[name] = text
    return value


def text_of(name: str) -> str | None:
    return _visit().texts.get(_key(name))


def arrived(name: str) -> str | None:
    """The text of a setting that came with a link and has not been read yet."""
    return text_of(name) if _key(name) in _visit().unread else None


def linked(name: str) -> str | None:
    """The text that a setting had in the link that the visit began with."""
    return _visit().arrival.get(_key(name))


def is_set(name: str) -> bool:
    return text_of(name) is not None


def names(prefix: str) -> list[str]:
    """The settings that are set, and whose names start so."""
    return [name for name in _visit().texts if name.startswith(prefix)]


def set_aside(name: str, why: str) -> None:
    _visit().aside[name] = why


def aside() -> dict[str, str]:
    return _visit().aside


def write(name: str, text: str) -> None:
    _visit().texts[_key(name)] = text


def forget(*names: str) -> None:
    for name in names:
        _visit().texts.pop(_key(name), None)


def replace(prefix: str | tuple[str, ...], texts: dict[str, str]) -> None:
    """Forget the settings whose names start with the prefix, then take these."""
    visit, starts = _visit(), tuple(map(_key, [prefix] if isinstance(prefix, str) else prefix))
    visit.texts = {key: text for key, text in visit.texts.items() if not key.startswith(starts)}
    visit.texts |= {_key(name): text for name, text in texts.items()}
    visit.unread |= set(map(_key, texts))


def keep_apart(name: str, kind: str, fields: dict[str, list[str]]) -> None:
    """Give each kind that the setting `name` can take its own values, though links call the
    `fields` of several kinds alike. Those of the last kind are put by until it is chosen again."""
    texts, start = _visit().texts, _key(name)
    last, texts[f"{start}/kind"] = texts.get(f"{start}/kind", kind), kind
    if last == kind:
        return
    for part in fields.get(last, ()):
        if f"{start}.{part}" in texts and not arrived(f"{name}.{part}"):
            texts[f"{start}/{last}.{part}"] = texts.pop(f"{start}.{part}")
    for part in fields[kind]:
        if (kept := texts.pop(f"{start}/{kind}.{part}", None)) is not None:
            texts.setdefault(f"{start}.{part}", kept)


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


@contextmanager
def undrawn() -> Iterator[None]:
    """Controls give their values, and draw nothing."""
    before, _visit().drawing = drawing(), False
    try:
        yield
    finally:
        _visit().drawing = before


def page() -> str:
    return _visit().page


def drawing() -> bool:
    return _visit().drawing


def bind(
    widget: Any, key: str, value: Any, keep: Callable[[Any], None] | None = None, **options: Any
) -> Any:
    """Draw a widget that shows `value`, and hands each change to `keep`, or to the setting `key`.

    The widget holds nothing of its own, so nothing is lost when a page stops drawing it.
    """
    keep = keep or partial(write, key)
    return widgets.draw(widget, f"{page()}/{key}", value, keep, **options) if drawing() else None


def _visit() -> _Visit:
    return st.session_state["visit"]


def _key(name: str) -> str:
    page = _visit().page
    return f"/{page}/{name}" if name.startswith(PAGES_OWN.get(page, ())) else name
