"""The trade between units and time in a demonstration test, and the chance of passing it."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from irlib.analyses.plan.result import Plan, units_needed
from irlib.document import style
from irlib.document.style import Figure, Part
from irlib.errors import InputError, NoEstimateError
from irlib.text import plural

_COLOURS = ("#2B83D6", "#009E73", "#E08600", "#CC79A7")


def units_against_time(plan: Plan) -> Figure:
    if not (plan.shape or plan.spec.shape):
        raise NoEstimateError("Give a shape to see how a longer test would save units.")
    span = min(plan.t0, plan.test_time) / 1.5, max(2 * plan.t0, 1.5 * plan.test_time)
    traces, sizes, times = [], [plan.units], np.geomspace(*span, 50)
    for i, each in enumerate(_alternatives(plan)):
        needed = units_needed(each, times)
        traces.append(_line(times, needed, each, plan, i))
        sizes += needed[needed < 30 * plan.units].tolist()
    traces.append(style.dots([plan.test_time], [plan.units], "This plan", style.ALERT, size=11))
    return style.figure(
        traces,
        title="More units, or more time?",
        x=style.axis("Test time", span, log=span[1] > 10 * span[0]),
        y=style.axis("Units", style.around(np.array(sizes)), log=True),
    )


def passing(plan: Plan) -> Figure:
    """The operating curves of plans that last as long, and show as much."""
    risk = 1 - plan.reliability
    truths = 1 - np.linspace(min(1.3 * risk, (1 + risk) / 2), max(risk / 1e4, 2e-16), 120)
    traces = []
    for i, each in enumerate(_alternatives(plan)):
        with suppress(InputError):
            each = plan if each.failures == plan.failures else each.lasting(plan.test_time)
            line = _line(truths, each.chance_of_passing(truths), each, plan, i)
            traces.append(line | {"name": f"{each.failures:,} of {each.units:,}"})
    traces.append(style.rule(plan.reliability, 1, "Target", style.DATA, "dot"))
    return style.figure(
        traces,
        title="Will a good product pass?",
        x=style.shares("True reliability at t₀", (truths[0], 1)) | {"tickformat": "~%"},
        y=style.shares("Chance of passing"),
    )


def _alternatives(plan: Plan) -> list[Plan]:
    allowed = sorted({0, 1, 2, max(plan.failures, 3)})
    return [replace(plan, failures=r) for r in allowed]


def _line(x: object, y: object, each: Plan, plan: Plan, place: int) -> Part:
    name, width = plural(each.failures, "failure"), 3.5 if each.failures == plan.failures else 1.8
    look = _COLOURS[place], style.DASHES[place]
    return style.line(np.array(x), np.array(y), name, *look, width=width)
