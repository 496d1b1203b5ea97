"""A strength between its stresses."""

import numpy as np

from irlib.analysis.stress_strength import ROLES, StressStrength
from irlib.numerics.arrays import quietly
from irlib.plots import style
from irlib.plots.style import Figure

LOOKS = {
    "strength": ("#3FA55B", "solid"),
    "lower": ("#6C7BE8", "dash"),
    "upper": ("#D6519A", "dot"),
}
MOST_TICKS = 150


@quietly()
def densities(system: StressStrength) -> Figure:
    """The fitted densities over the samples. The shaded part of the strength's has the area R."""
    laws = system.laws
    low, high = style.around([law.quantile([0.002, 0.8]) for law in laws.values()], 1.0)
    high = max(high, min(laws["strength"].quantile(0.99), 3 * high))
    log = high > 12 * low
    x = style.spaced(low / 1.1, high, log=log, size=300)
    curves = {role: law.density(x) * (x if log else 1) for role, law in laws.items()}
    top = 1.08 * max(curve.max() for curve in curves.values())
    safe = laws["lower"].cdf(x) * (laws["upper"].reliability(x) if "upper" in laws else 1)
    window = f"Area = {system.label}"
    traces = [style.area(x, curves["strength"] * safe, window, LOOKS["strength"][0], 0.35)]
    for row, (role, data) in enumerate(system.samples.items(), 1):
        traces.append(style.line(x, curves[role], ROLES[role], *LOOKS[role]))
        seen = data.a[:: 1 + len(data.a) // MOST_TICKS]
        height = np.full(len(seen), -0.045 * row * top)
        traces.append(style.dots(seen, height, "", LOOKS[role][0], "line-ns-open", hoverinfo="x"))
    y = style.heights("Density", top) | {"range": [-0.17 * top, top]}
    x_axis = style.axis("Strength or stress", (x[0], x[-1]), log=log)
    return style.figure(traces, title="Where is the strength safe?", x=x_axis, y=y)
