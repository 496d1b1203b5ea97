"""Widgets for plain settings. Each takes its setting's name, and returns the value."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import Any

import streamlit as st

from irlib import text
from pages._ui.state import settings
from pages._ui.widgets import typed

_LEADING = (10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 25, 28, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90)


def choice(
    name: str,
    label: str,
    options: Mapping[str, str],
    default: str = "",
    *,
    buttons: bool = False,
    view: bool = False,
    **more: Any,
) -> str:
    """One of the options' keys; the first, unless a default is given. A `view` only picks what
    to show of a result, so nothing is lost if its options change."""
    first = default or next(iter(options))
    value = settings.read(name, first, among(options), None if view else label)
    more |= {"label": label, "options": list(options), "format_func": options.get}
    if buttons:
        settings.bind(st.segmented_control, name, value, required=True, width="stretch", **more)
    else:
        settings.bind(st.selectbox, name, value, **more)
    return value


def switch(name: str, label: str, default: bool = False, **more: Any) -> bool:
    words = ("off", "on")
    value = settings.read(name, words[default], among(words)) == "on"
    more["label"] = label
    settings.bind(st.toggle, name, value, lambda on: settings.write(name, words[on]), **more)
    return value


def number(
    name: str,
    label: str,
    default: float,
    span: tuple[float, float],
    *,
    step: float | None = None,
    limits: tuple[float, float] = (1e-140, 1e140),
    whole: bool = False,
    help: str | None = None,
) -> float:
    """A slider over `span`, in logs unless it has a `step`, and a box to type any value within
    the limits. A value beyond the span, as from data in another unit, stays, with a way back."""

    def parse(entry: str) -> float:
        value = float(entry)
        if not limits[0] <= value <= limits[1] or (whole and value % 1):
            raise ValueError(entry)
        return value

    def keep(new: float) -> None:
        settings.write(name, text.exactly(new))

    value = float(settings.read(name, default, parse, label))
    if not settings.drawing():
        return value
    stops = {
        s for s in _stops(*span, step) if limits[0] <= s <= limits[1] and not (whole and s % 1)
    }
    with st.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
        slider(name, label, stops, value, keep, 12, help=help)
        read = partial(typed.read, limits=limits, whole=whole)
        refusal = typed.number_box(name, label, value, read)
    if refusal:
        st.error(refusal)
    if value != default and not whole and not span[0] <= value <= span[1]:
        back = f"Beyond the usual range. Back to {text.number(default)}"
        st.button(
            back,
            key=f"{name}/back",
            type="tertiary",
            icon=":material/undo:",
            on_click=settings.forget,
            args=(name,),
        )
    return value


def slider(
    key: str, label: str, stops: Iterable[float], value: float, keep: Any, digits: int, **more: Any
) -> None:
    """A slider through the stops and the value, which hands `keep` the number at which it ends."""
    now = text.number(value, digits)
    shown = {text.number(stop, digits): stop for stop in sorted({*stops, value})} | {now: value}
    more |= {"label": label, "options": list(shown)}
    settings.bind(st.select_slider, key, now, lambda new: keep(shown[new]), **more)


def count(
    name: str,
    label: str,
    default: int,
    span: tuple[int, int],
    most: int = 0,
    help: str | None = None,
) -> int:
    """A whole number, from the start of the span up to its end, or to `most` by typing."""
    step = 1 if span[1] <= 200 else None
    limits = (span[0], most or span[1])
    return int(number(name, label, default, span, step=step, limits=limits, whole=True, help=help))


def theta(name: str, label: str = "True θ") -> float:
    note = "The parameter of the law that the lives are drawn from. A smaller θ means longer lives."
    return number(name, label, 1, (0.1, 10), limits=(1e-30, 1e30), help=note)


def seed(name: str) -> int:
    """A seed of up to 63 bits. It travels as text, since a browser's numbers hold only 53."""

    def parse(entry: str) -> int:
        with suppress(ArithmeticError):
            if 0 <= (exact := Decimal(entry)) < 2**63 and exact == int(exact):
                return int(exact)
        raise ValueError(entry)

    label, note = "Random seed", "Another seed draws other random samples."
    value = settings.read(name, 1, parse, label)
    if not settings.drawing():
        return value
    stops, short = [str(stop) for stop in sorted({*range(51), value})], value < 10**6
    with st.container(horizontal=short, wrap=not short, vertical_alignment="bottom"):
        settings.bind(st.select_slider, name, str(value), label=label, options=stops, help=note)
        keep, width = partial(settings.write, name), 84 if short else None
        typed.box(name, label, str(value), keep, width)
    return value


def level(name: str = "level") -> float:
    note = "How sure an interval should be of holding the true value: 0.95 is 95%."
    return share(name, "Interval level", 0.95, note)


def share(name: str, label: str, default: float, help: str | None = None) -> float:
    """A probability, which is usually high."""
    limits = (0.0011, 0.999998)
    return number(name, label, default, (0.5, 0.99), step=0.01, limits=limits, help=help)


def known_scale(name: str, unit: float) -> float | None:
    note = "Real data seldom come with a known scale σ. Left off, it is estimated."
    if not switch(f"{name}.known", "The scale is known", help=note):
        return None
    return number(name, "Known scale σ", unit, (unit / 10, unit * 10), limits=(1e-59, 1e59))


def method(name: str) -> str:
    note = "Al-Sultany (2019) approximates by Tierney-Kadane, under squared or precautionary loss."
    options = {"exact": "Exact", "tierney-kadane": "Tierney-Kadane"}
    return choice(name, "Bayes estimates", options, buttons=True, help=note)


def unit_near(time: float) -> float:
    """A time unit for sliders that stays 1 for all lifetimes near 1."""
    return 1.0 if 0.1 <= time <= 10 else rounded(time, 1)


def rounded(value: float, digits: int = 2) -> float:
    return float(f"{value:.{digits}g}")


def _stops(low: float, high: float, step: float | None) -> list[float]:
    """Round values from low to high."""
    if step:
        return [rounded(i * step, 10) for i in range(round(low / step), round(high / step) + 1)]
    decades = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)))
    return [v for d in decades for m in _LEADING if low <= (v := float(f"{m}e{d}")) <= high]


def among(options: Collection[str]) -> Callable[[str], str]:
    def parse(entry: str) -> str:
        if entry not in options:
            raise ValueError(entry)
        return entry

    return parse
