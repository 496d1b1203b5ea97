"""What every chart against time has: its axis, the data's own curve, and each law's look."""

import re
from itertools import cycle

import numpy as np

from irlib.document import style
from irlib.document.style import Part
from irlib.inference.fit import Fit
from irlib.inference.nonparametric.model_free import empirical
from irlib.inference.registry import MODELS
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array
from irlib.text import number, sentence_case

_COLOURS = (style.MLE, "#9467BD", "#D6519A", "#3D9FB5", "#3FA55B", "#96705B", "#9A9F1C")
_DASHES = ("dash", "solid", "dot", "dashdot", "longdash", "longdashdot", "2px,7px")
MODEL_LOOKS = dict(zip(MODELS, zip(cycle(_COLOURS), cycle(_DASHES)), strict=False))


def time_title(data: Lifetimes) -> str:
    """The header as typed, since case matters in a unit. Only plain words are tidied."""
    plain = re.fullmatch(r"[a-z]{4,}([ _][a-z]{2,})*", data.label)
    return sentence_case(data.label.replace("_", " ")) if plain else data.label


def time_grid(data: Lifetimes, t0: float) -> tuple[Array, Part]:
    """Times that cover the data and t₀, in logs if most would crowd at the left."""
    first, last = min(data.span[0], t0), max(data.span[1], t0)
    log = last > 8 * min(data.typical_time, t0)
    span = (first / 1.5, last * 1.5) if log else (0, last * 1.1)
    t = style.spaced(span[0] or last / 100, span[1], log=log, size=80)
    return t, style.axis(time_title(data), span, log=log)


def mission(t0: float) -> Part:
    return style.rule(t0, 1.02, "", style.DATA, "dot", width=1)


def staircase(data: Lifetimes, start: float) -> Part:
    """Where a step's place is known only to an interval, the line slopes across it."""
    steps = empirical(data)
    levels = np.append(1, steps.reliability)
    x = [
        start,
        *np.maximum(np.column_stack([steps.starts, steps.times]).ravel(), start),
        data.span[1],
    ]
    name = steps.method if steps.method == "Observed" else f"Data ({steps.method})"
    if first := data.entry.min():
        x[0], name = max(first, start), f"{name}, from the age {number(first)}"
    return style.line(x, np.repeat(levels, 2), name, style.DATA, width=1.5)


def look_aside(fit: Fit) -> tuple[str, str]:
    """The name and the colour of a law that stays in sight, but does not give the answer."""
    if fit.verdict == "rejected":
        return f"{fit.short_title} (rejected)", style.ALERT
    return fit.short_title, style.OTHER_LAW
