"""A lesson worked out at every stop of its main slider, so that a browser can play it alone."""

import base64
import copy
import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from irlib.caching import cached_property
from irlib.document import style
from irlib.document.style import Figure, Part
from irlib.numerics.arrays import Real
from irlib.text import exactly, number

SIZES = (2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 700, 1000)
"""Sample sizes that are evenly spread in logs."""


@dataclass(frozen=True)
class Chart:
    """What holds still as the slider moves."""

    title: str
    x: Part
    y: Part
    backdrop: list[Part] = field(default_factory=list)


@dataclass(frozen=True)
class Step:
    """One stop of the slider, with a list of traces for each chart.

    From step to step only a trace's points, name and text may change. A trace may have no points.
    """

    value: float
    sentence: str
    traces: list[list[Part]]


@dataclass(frozen=True, eq=False)
class Sweep:
    """Charts by name, the most telling first, and the steps that move them."""

    charts: dict[str, Chart]
    steps: list[Step]

    def at(self, value: float) -> Step:
        return next(step for step in self.steps if step.value == value)

    def figure(self, name: str, value: float) -> Figure:
        """One chart at one step. Its first trace says which, for the script that moves it."""
        chart = self.charts[name]
        first, *others = self.at(value).traces[list(self.charts).index(name)]
        traces = [first | {"meta": f"{self.digest}/{exactly(value)}"}, *others, *chart.backdrop]
        traces, x, y = copy.deepcopy((traces, chart.x, chart.y))  # visitors share a sweep
        return style.figure(traces, title=chart.title, x=x, y=y, large=True)

    @cached_property
    def frames(self) -> str:
        """Every step, as JSON. Each distinct array is given once, as doubles in base 64."""
        arrays: dict[bytes, int] = {}

        def place(values: Real) -> int:
            return arrays.setdefault(np.asarray(values, "<f8").tobytes(), len(arrays))

        def moving(trace: Part) -> Part:
            words = {"name": trace["name"], "text": trace.get("text", "")}
            return words | {"x": place(trace["x"]), "y": place(trace["y"])}

        steps = [
            {
                "value": exactly(step.value),
                "label": number(step.value, 12),
                "sentence": step.sentence,
                "traces": [list(map(moving, traces)) for traces in step.traces],
            }
            for step in self.steps
        ]
        encoded = [base64.b64encode(array).decode() for array in arrays]
        return json.dumps({"charts": list(self.charts), "steps": steps, "arrays": encoded})

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.frames.encode()).hexdigest()[:12]


def stops(usual: Iterable[float], value: float) -> tuple[float, ...]:
    """The usual stops, and the value itself if a link or a typed number lies between them."""
    return tuple(sorted({*usual, value}))


def holds(interval: Iterable[Real], truth: float) -> str:
    """An interval, and whether it is right, with digits enough to tell its ends from the truth."""
    low, high = map(float, interval)
    clear = (k for k in range(3, 9) if number(truth, k) not in (number(low, k), number(high, k)))
    digits = next(clear, 9)
    verdict = "holds" if low <= truth <= high else "misses"
    return f"{number(low, digits)} to {number(high, digits)}, which **{verdict}**"


def peaked(x: Real, y: Real, name: str, colour: str, dash: str = "solid") -> Part:
    """A density scaled to a peak of 1, so that a wide and a narrow one suit the same axis."""
    fill = {"fill": "tozeroy", "fillcolor": style.faint(colour)} if dash == "solid" else {}
    height = np.asarray(y) / np.max(y, initial=1e-300)
    return style.line(x, height, name, colour, dash, width=3, hoverinfo="x+name", **fill)


PEAK = 1.08
"""The top of an axis for `peaked` densities."""


def peaks() -> Part:
    return style.heights("Relative density", PEAK)
