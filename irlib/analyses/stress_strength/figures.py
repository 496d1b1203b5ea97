"""A strength between its stresses."""

from collections.abc import Callable
from typing import Any

import numpy as np

from irlib.analyses.shared import densities as posteriors
from irlib.analyses.stress_strength import ROLES, StressStrength, SystemAnalysis
from irlib.document import style
from irlib.document.style import Figure
from irlib.model.laws import Law
from irlib.numerics.arrays import Array, quietly
from irlib.text import in_units

LOOKS = {
    "strength": ("#3FA55B", "solid"),
    "lower": ("#6C7BE8", "dash"),
    "upper": ("#D6519A", "dot"),
}
MOST_TICKS = 150


@quietly()
def densities(system: StressStrength) -> Figure:
    """The fitted densities over the samples. The shaded part of the strength's has the area R."""
    laws = system.pictured

    def quantile(role: str, p: float) -> float:
        return float(np.median(laws[role].values(lambda law: np.atleast_1d(law.quantile(p)))))

    def mean(role: str, function: Callable[[Law], Any]) -> Array:
        return np.nan_to_num(laws[role].values(function)) @ laws[role].weights

    low, high = style.around([quantile(role, p) for role in laws for p in (0.002, 0.8)], 1.0)
    high = max(high, min(quantile("strength", 0.99), 3 * high))
    log = high > 12 * low
    x = style.spaced(low / 1.1, high, log=log, size=300)
    t = x[:, None]
    curves = {role: mean(role, lambda law: law.density(t)) * (x if log else 1) for role in laws}
    top = 1.08 * max(curve.max() for curve in curves.values())
    safe = mean("lower", lambda law: law.cdf(t))
    if "upper" in laws:
        safe = safe * mean("upper", lambda law: law.reliability(t))
    window = f"Area = {system.label}"
    traces = [style.area(x, curves["strength"] * safe, window, LOOKS["strength"][0], 0.35)]
    for row, (role, data) in enumerate(system.samples.items(), 1):
        traces.append(style.line(x, curves[role], ROLES[role], *LOOKS[role]))
        seen = data.midpoints[:: 1 + len(data.a) // MOST_TICKS]
        height = np.full(len(seen), -0.045 * row * top)
        traces.append(style.dots(seen, height, "", LOOKS[role][0], "line-ns-open", hoverinfo="x"))
    y = style.heights("Density", top) | {"range": [-0.17 * top, top]}
    x_axis = style.axis(_title(system), (x[0], x[-1]), log=log)
    return style.figure(traces, title="Where is the strength safe?", x=x_axis, y=y)


def observed(system: StressStrength) -> Figure:
    """Each sample's share of values up to each size, with no model. The values must be exact."""
    traces = []
    for role, data in system.samples.items():
        order, shares = data.a.argsort(), np.linspace(0, 1, 4 * MOST_TICKS + 1)
        below = data.counts[order].cumsum() / data.units
        kept = np.unique(np.searchsorted(below, shares).clip(max=len(below) - 1))
        x, y = data.a[order][np.append(0, kept)], np.append(0, below[kept])
        traces.append(style.line(x, y, ROLES[role], *LOOKS[role]))
        traces[-1]["line"]["shape"] = "hv"
    low, high = style.around([data.span for data in system.samples.values()], 1.05)
    x_axis = style.axis(_title(system), (low, high), log=high > 12 * low)
    y_axis = style.shares("Share of values up to here")
    return style.figure(traces, title="How far do the samples overlap?", x=x_axis, y=y_axis)


def posterior(analysis: SystemAnalysis, truth: float | None = None) -> Figure:
    """The posterior of R under the model that answers."""
    system, r = analysis.selection.used, analysis.reliability
    colour = style.colour_of(system.priors["strength"])
    return posteriors.posterior(
        system.marginal, r, analysis.level, colour=colour, bounded=True, truth=truth
    )


def _title(system: StressStrength) -> str:
    units = set(system.units.values())
    return in_units("Strength or stress", units.pop() if len(units) == 1 else "")
