"""Single values as text."""

from typing import Any

import pandas as pd

from irlib.inference.estimates import Interval
from irlib.text import number

ABSENT = "–"


def figure(value: Any, digits: int = 4) -> str:
    return ABSENT if pd.isna(value) else number(value, digits)


def span(bounds: Interval | None) -> str:
    return " to ".join(map(number, bounds)) if bounds else ABSENT


def as_text(frame: pd.DataFrame, digits: int = 6) -> pd.DataFrame:
    return frame.astype(object).map(lambda v: v if isinstance(v, str) else figure(v, digits))
