"""The trade between units and time in a demonstration test, and the chance of passing it."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from irlib.analyses.plan.result import Plan, units_needed
from irlib.document import style
from irlib.document.style import Figure, Part
from irlib.errors import InputError, NoEstimateError
from irlib.inference.nonparametric.bounds import USUAL_SHAPES
from irlib.inference.registry import RAYLEIGH, WEIBULL
from irlib.text import number, plural

_COLOURS = ("#2B83D6", "#009E73", "#E08600", "#CC79A7")


def units_against_time(plan: Plan) -> Figure:
    if not (plan.shape or plan.spec.shape):
        raise NoEstimateError("Give a shape to see how a longer test would save units.")
    return _trade(plan, _by_failures(plan))


def units_by_shape(plan: Plan) -> Figure:
    """The lines cross at t₀, where the law does not matter."""
    shapes = USUAL_SHAPES[::2]  # the ends and the middle
    plans = {
        f"Weibull, shape {number(b)}": replace(plan, model=WEIBULL.name, shape=b) for b in shapes
    }
    return _trade(
        plan, plans | {RAYLEIGH.short_title: replace(plan, model=RAYLEIGH.name, shape=None)}
    )


def _trade(plan: Plan, plans: dict[str, Plan]) -> Figure:
    span = min(plan.t0, plan.test_time) / 1.5, max(2 * plan.t0, 1.5 * plan.test_time)
    traces, sizes, times = [], [plan.units], np.geomspace(*span, 50)
    for i, (name, each) in enumerate(plans.items()):
        needed = units_needed(each, times)
        traces.append(_line(times, needed, name, each == plan, i))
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
    for i, each in enumerate(_by_failures(plan).values()):
        with suppress(InputError):
            each = plan if each.failures == plan.failures else each.lasting(plan.test_time)
            name = f"{each.failures:,} of {each.units:,}"
            traces.append(_line(truths, each.chance_of_passing(truths), name, each == plan, i))
    traces.append(style.rule(plan.reliability, 1, "Target", style.DATA, "dot"))
    return style.figure(
        traces,
        title="Will a good product pass?",
        x=style.shares("True reliability at t₀", (truths[0], 1)) | {"tickformat": "~%"},
        y=style.shares("Chance of passing"),
    )


def _by_failures(plan: Plan) -> dict[str, Plan]:
    allowed = sorted({0, 1, 2, max(plan.failures, 3)})
    return {plural(r, "failure"): replace(plan, failures=r) for r in allowed}


def _line(x: object, y: object, name: str, chosen: bool, place: int) -> Part:
    look = _COLOURS[place], style.DASHES[place]
    return style.line(np.array(x), np.array(y), name, *look, width=3.5 if chosen else 1.8)
