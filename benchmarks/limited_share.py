"""A limited share's error rates, and its speed and the modes'.

Run `python -m benchmarks.limited_share TABLE [N]`, for `coverage`, `false_alarms` or `speed`.
"""

import sys
import time
from collections.abc import Callable
from dataclasses import replace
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


def four_modes(rng: np.random.Generator) -> irlib.Lifetimes:
    lives = rng.weibull([0.7, 1, 2, 4], (500, 4)) * [6, 4, 1.6, 1.2]
    first = lives.min(axis=1)
    causes = {"cause": np.array(list("abcd"))[lives.argmin(axis=1)]}
    data = irlib.Lifetimes.from_times(np.minimum(first, 1), failed=first < 1, columns=causes)
    return replace(data, mode="cause")


def speed(samples: int = 7) -> None:
    """The CPU time to fit fresh data and give R with its interval."""
    weak = partial(sample, 4000, 0.007, 0.5, 0.999)
    cases: list[tuple[str, Draw, str, bool]] = [
        ("A limited Weibull, 4,000 units", weak, "weibull", True),
        ("A limited average, 4,000 units", weak, "average", True),
        ("Four modes of 500 units, average", four_modes, "average", False),
    ]
    for label, draw, model, limited in cases:
        rng, seconds = np.random.default_rng(0), []
        for data in (draw(rng) for _ in range(samples)):
            start = time.process_time()
            irlib.fit(data, model=model, limited=limited).answer(irlib.Reliability(0.5))
            seconds.append(time.process_time() - start)
        print(f"| {label} | median {np.median(seconds):.2f} s | longest {max(seconds):.2f} s |")


if __name__ == "__main__":
    tables = {table.__name__: table for table in (coverage, false_alarms, speed)}
    tables[sys.argv[1]](*map(int, sys.argv[2:]))
