"""Every model over the data, and the probability plot."""

import numpy as np

from irlib.analyses.check.result import Check
from irlib.analyses.shared import conditions
from irlib.analyses.shared.curves import MODEL_LOOKS, mission, time_grid, time_title
from irlib.document import style
from irlib.document.style import Figure
from irlib.inference.estimates import Attempts
from irlib.inference.nonparametric.model_free import empirical
from irlib.inference.registry import MODELS
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import quietly
from irlib.text import as_level, number

_FRACTIONS = np.array([1e-6, 1e-4, 0.001, 0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999, 0.99999])


def law_of(check: Check, model: str) -> Law | None:
    """A model's law at the maximum likelihood, and at the condition if there is one."""
    law = next((c.law for c in check.candidates if c.name == model), None)
    return Attempts()(lambda: check.of(model).fit.law) if law and check.fit.terms else law


def rivals(check: Check, t0: float) -> Figure:
    """Each model's R(t) over the data's own curve."""
    t, time_axis = time_grid(check.fit.sample, t0)
    traces = [*conditions.data_curve(check.fit, t[0]), mission(t0)] + [
        style.line(t, law.reliability(t), c.model.short_title, *MODEL_LOOKS[c.name], width=2)
        for c in check.candidates
        if (law := law_of(check, c.name))
    ]
    y = style.shares("Still working, R(t)")
    return style.figure(traces, title="The models over the data", x=time_axis, y=y, height=380)


@quietly()
def probability_plot(
    data: Lifetimes, law: Law, model: str, level: float = 0.95, name: str = "Data"
) -> Figure:
    """The fractions failed, on axes where `law` is a straight line, in a pointwise band."""
    steps = empirical(data)
    low, middle, high = (np.clip(law.log_quantile(p), -600, 600) for p in steps.positions(level))
    reached = middle[middle < 600]  # under a limited share, the last points may lie beyond the law
    span = style.around([*steps.times, *np.exp(reached), *data.span], 1.3)
    y_span = (reached.min() - 0.25, reached.max() + 0.25) if reached.size else tuple(np.log(span))
    look, failed = (
        MODEL_LOOKS[model],
        [f"{number(100 * p, 3)}% failed" for p in steps.positions()[1]],
    )
    edges = np.exp(np.append(low, high[::-1])), np.append(middle, middle[::-1])
    traces = [
        style.area(*edges, f"{as_level(level)} band", look[0], fill="toself"),
        style.line(span, np.log(span), MODELS[model].short_title, *look, hoverinfo="skip"),
        style.dots(steps.times, middle, name, style.DATA, text=failed, hoverinfo="x+text"),
    ]
    ticks: dict[float, str] = {}
    for p, y in zip(_FRACTIONS, law.log_quantile(_FRACTIONS), strict=True):
        if np.inf > y > max(ticks, default=-np.inf) + (y_span[1] - y_span[0]) / 14:
            ticks[y] = f"{number(100 * p, 6)}%"
    y = style.axis("Failed", y_span) | {"tickvals": list(ticks), "ticktext": list(ticks.values())}
    x = style.axis(time_title(data), span, log=True)
    return style.figure(traces, title="Do the points follow the line?", x=x, y=y, height=380)
