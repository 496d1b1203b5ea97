"""The box beside a slider, in which a number is typed.

It is a box for text, because a browser's box for numbers drops a comma: 365,5 becomes 3655.
"""

import re
from collections.abc import Callable

import streamlit as st

from irlib import InputError
from irlib.text import exactly, number, quoted
from pages._ui.state import settings

_THOUSANDS = r"[+-]?[1-9]\d{{0,2}}(?:[{}]\d{{3}})+(?:[{}]\d*)?"


def read(entry: str, limits: tuple[float, float], *, whole: bool = False) -> float:
    """A number with a decimal point or comma. One that could be read in two ways is refused."""
    plain = re.sub(r"\s", " ", entry.strip()).replace("\N{MINUS SIGN}", "-")
    if re.fullmatch(_THOUSANDS.format(" '", ".,"), plain):
        plain = re.sub("[ ']", "", plain)
    elif re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", plain):
        large, small = re.sub("[.,]", "", plain), plain.replace(",", ".")
        if whole:
            plain = large
        elif "," in plain:
            raise InputError(f"could be {large} or {float(small):g}. Type the one that you mean")
    elif re.fullmatch(_THOUSANDS.format(",", "."), plain):
        plain = plain.replace(",", "")
    elif re.fullmatch(_THOUSANDS.format(".", ","), plain):
        plain = plain.replace(".", "")
    try:
        value = float(plain.replace(",", "."))
    except ValueError:
        raise InputError("is not a number. Type one such as 2500 or 0.75") from None
    if not limits[0] <= value <= limits[1]:
        raise InputError(f"is not between {number(limits[0], 12)} and {number(limits[1], 12)}")
    if whole and value % 1:
        raise InputError("is not a whole number")
    return value


def box(name: str, label: str, value: str, keep: Callable[[str], None], width: int | None) -> None:
    options = {"label": f"{label}, typed", "label_visibility": "collapsed", "autocomplete": "off"}
    settings.bind(st.text_input, f"{name}/typed", value, keep, width=width or "stretch", **options)


def number_box(name: str, label: str, value: float, parse: Callable[[str], float]) -> str | None:
    """Keep each number in the setting `name`. Any other entry stays in the box, to be mended,
    and this gives what is wrong with it."""
    refusal = f"{name}/refused"

    def keep(entry: str) -> None:
        st.session_state.pop(refusal, None)
        try:
            settings.write(name, exactly(parse(entry)))
        except InputError as error:
            why = f"{quoted(entry)} {error}. Until then, “{label}” stays at {exactly(value)}."
            if entry.strip():
                st.session_state[refusal] = value, entry, why

    before, entry, why = st.session_state.get(refusal, (None, "", None))
    if before != value:
        st.session_state.pop(refusal, None)
        entry, why = exactly(value), None
    box(name, label, entry, keep, 84)
    return str(why) if why else None
