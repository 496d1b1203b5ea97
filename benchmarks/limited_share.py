"""A limited share's error rates.

Run `python -m benchmarks.limited_share TABLE [N]`, for `coverage` or `false_alarms`.
"""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np

import irlib
from benchmarks.regression_rates import row

Draw = Callable[[np.random.Generator], irlib.Lifetimes]


def sample(
    units: int, share: float, shape: float, seen: float, rng: np.random.Generator
) -> irlib.Lifetimes:
    """A `share` has Weibull lives. The test ends at the time by which `seen` of those fail."""
    lives = np.where(rng.random(units) < share, rng.weibull(shape, units), np.inf)
    end = (-np.log1p(-seen)) ** (1 / shape) if seen < 1 else np.inf
    times, counts = np.unique(np.minimum(lives, end), return_counts=True)
    return irlib.Lifetimes.from_times(times, failed=times < end, counts=counts)


def covers(share: float, interval: str, data: irlib.Lifetimes) -> bool:
    low, high = getattr(irlib.fit(data, model="weibull", limited=True), interval)(irlib.Share())
    return bool(low <= share <= high)


def coverage(samples: int = 300) -> None:
    print("| Units, share, shape, weak seen to fail | Credible | Likelihood ratio |\n|---|---|---|")
    for plan in (4000, 0.007, 0.5, 0.999), (500, 0.1, 1.0, 0.95), (100, 0.4, 2.0, 0.95):
        outcomes = (partial(covers, plan[1], f"{k}_interval") for k in ("credible", "confidence"))
        row(plan, samples, *outcomes, draw=partial(sample, *plan))


def false_alarms(samples: int = 300) -> None:
    print("| Units, shape, share seen to fail | Taken up |\n|---|---|")
    for units, shape, seen in (50, 2.0, 1.0), (30, 2.0, 0.8), (200, 1.0, 0.3), (4000, 0.5, 0.01):
        draw = partial(sample, units, 1.0, shape, seen)
        row((units, shape, seen), samples, _is_taken_up, draw=draw)


def _is_taken_up(data: irlib.Lifetimes) -> bool:
    return irlib.fit(data, model="average").limited


if __name__ == "__main__":
    tables = {table.__name__: table for table in (coverage, false_alarms)}
    tables[sys.argv[1]](*map(int, sys.argv[2:]))
