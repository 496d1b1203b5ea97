"""How often a 90% prediction interval holds the failures that follow."""

import numpy as np

import irlib
from benchmarks.measuring import Row
from irlib import Lifetimes, NoEstimateError
from irlib.inference.registry import MODELS
from irlib.model.laws import Scaled

SAMPLES, UNITS, SEEN, TO_COME = 1000, 200, 10, 20
"""Of the units, so many are expected to fail in the data, and so many more within the horizon."""


def run() -> list[Row]:
    rows = []
    for name, shape in (("ir", 2.0), ("weibull", 2.0), ("lognormal", 0.8)):
        law, rng = Scaled.of(MODELS[name].law, shape, 7.0).plain(), np.random.default_rng(0)
        now, then = law.quantile(np.array([SEEN, SEEN + TO_COME]) / UNITS)
        hits = [_hits(law.sample(UNITS, rng=rng), name, now, then) for _ in range(SAMPLES)]
        ours, plug_in = np.mean(hits, axis=0)
        what = f"Coverage at 90%, {MODELS[name].title}"
        rows.append((what, f"{ours:.1%}; plug-in {plug_in:.1%}", "88%", ours >= 0.88))
    return rows


def _hits(lives: np.ndarray, model: str, now: float, then: float) -> list[bool]:
    """A sample that gives no forecast counts as a miss."""
    data = Lifetimes.from_times(np.minimum(lives, now), failed=lives <= now)
    try:
        forecast = irlib.fit(data, model=model).forecast(within=then - now, level=0.9)
    except NoEstimateError:
        return [False, False]
    failures = np.sum((now < lives) & (lives <= then))
    intervals = forecast.interval, forecast.plug_in_count.interval(0.9)
    return [low <= failures <= high for low, high in intervals]
