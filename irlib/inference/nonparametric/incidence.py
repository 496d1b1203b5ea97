"""The share of units that have failed by one mode, with no model."""

import numpy as np

from irlib.inference.nonparametric.model_free import risk_sets
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, Real, quietly


@quietly()
def incidence_curve(data: Lifetimes, mode: Lifetimes) -> tuple[Array, Array]:
    """Aalen and Johansen's estimate, at each distinct time. `mode` holds the same units, with the
    other modes' failures censored.

    One minus the mode's own Kaplan-Meier curve would be too high: it imagines the others away.
    """
    (times, failing, at_risk), own = risk_sets(data), risk_sets(mode)[1]
    working = np.append(1, np.cumprod(1 - failing / at_risk)[:-1])
    return times, np.cumsum(working * own / at_risk)


def incidence(data: Lifetimes, mode: Lifetimes, t0: float) -> Real:
    """The same by one time, or None if units were still running where the data end before it."""
    times, shares = incidence_curve(data, mode)
    if t0 > times[-1] and (data.d[data.a == times[-1]] == np.inf).any():
        return None
    return float(np.append(0, shares)[np.searchsorted(times, t0, "right")])
