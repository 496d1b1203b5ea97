"""Single values as text."""

import math
from typing import Any

import pandas as pd

from irlib.text import number

ABSENT = "–"


def figure(value: Any, digits: int = 4) -> str:
    """A value just under 1 gets more digits, as a reliability must not round to certainty."""
    if pd.isna(value):
        return ABSENT
    if 0.99 < value < 1:
        digits = max(digits, min(1 - math.floor(math.log10(1 - value)), 12))
    return number(value, digits)


def measured(value: Any, error: Any, exact: Any) -> str:
    """`value ± error [exact]`, with the first two cut at the error's second digit."""
    if pd.isna(error) or not 0 < error < math.inf:
        text = figure(value)
    elif 1e-7 <= error < 1e6:
        places = 1 - math.floor(math.log10(error))
        text = " ± ".join(f"{round(v, places):z,.{max(places, 0)}f}" for v in (value, error))
    else:
        text = f"{number(value)} ± {number(error, 2)}"
    if pd.isna(exact):
        return text
    rounding = pd.notna(error) and abs(exact) < 1e-8 * error  # as in an exact bias of 2e-16
    return f"{text} [{number(0 if rounding else exact)}]"


def span(bounds: tuple[float, float] | None) -> str:
    if bounds and bounds[1] == math.inf:
        return f"{figure(bounds[0])} or more"
    return " to ".join(map(figure, bounds)) if bounds else ABSENT


def as_text(frame: pd.DataFrame, digits: int = 6) -> pd.DataFrame:
    return frame.astype(object).map(lambda v: v if isinstance(v, str) else figure(v, digits))
