"""Lives read off the model-free curve."""

from bisect import bisect_left

import numpy as np

from irlib.inference.cache import cached
from irlib.inference.estimates import Interval
from irlib.inference.nonparametric.model_free import curve, model_free
from irlib.model.lifetimes import Lifetimes

_ROUNDING = 1e-9
"""A curve that comes this near a level has reached it."""


@cached
def life_quantile(data: Lifetimes, fraction: float) -> float | None:
    """The first time by which this fraction has failed, or None if the curve stops short of it.

    Where a step is known only to lie between two inspections, the time is interpolated.
    """
    if data.records or data.entry.min():
        return None
    steps = curve(data)
    reached = np.flatnonzero(steps.reliability <= 1 - fraction + _ROUNDING)
    if not reached.size:
        return None
    i = reached[0]
    failed = 1 - np.append(1, steps.reliability)[i : i + 2]
    return float(np.interp(fraction, failed, [steps.starts[i], steps.times[i]]))


@cached
def life_quantile_interval(data: Lifetimes, fraction: float, level: float) -> Interval:
    """The times at which R's own interval holds 1 - `fraction`.

    This is Brookmeyer and Crowley's interval. An end that the data do not reach is 0 or infinite.
    """
    steps = curve(data)
    times = np.append(np.unique(np.append(steps.starts[steps.starts > 0], steps.times)), np.inf)

    def first_below(end: int) -> int:
        def is_below(time: float) -> bool:
            free = model_free(data, time, 0.0, level)
            return free is not None and free.confidence[end] <= 1 - fraction

        return bisect_left(times, True, hi=len(times) - 1, key=is_below)

    low, high = first_below(0), first_below(1)
    before = model_free(data, times[0] * (1 - _ROUNDING), 0.0, level)
    unbounded = before is None or before.confidence[0] <= 1 - fraction
    if not data.only("exact", "right"):  # the bound may be crossed anywhere within a step
        low = max(low - 1, 0)
    return 0.0 if unbounded else float(times[min(low, len(times) - 2)]), float(times[high])
