"""The bias that ignoring late entry brings, and that allowing for it removes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

import irlib
from benchmarks.measuring import Row
from irlib import Lifetimes, Median
from irlib.inference.diagnostics.verdicts import assess
from irlib.inference.registry import MODELS
from irlib.model.laws import Law, Scaled

SAMPLES, SIZE, NEW = 300, 100, 25
SHAPES = {"ir": 2.0, "weibull": 2.0, "lognormal": 0.8}


def sample(law: Law, rng: np.random.Generator) -> Lifetimes:
    """A few units are new. The rest are the first to be found alive at ages between the law's 20%
    and 70% points. All are withdrawn at its 90% point."""
    lives, entry = law.sample(10 * SIZE, rng=rng), law.quantile(rng.uniform(0.2, 0.7, 10 * SIZE))
    entry = np.where(np.arange(10 * SIZE) < NEW, 0, entry)
    seen, end = np.flatnonzero(lives > entry)[:SIZE], law.quantile(0.9)
    lives = np.asarray(lives)[seen]
    return Lifetimes.from_times(np.minimum(lives, end), failed=lives <= end, entry=entry[seen])


def judged(data: Lifetimes, model: str, truth: float) -> tuple[float, bool]:
    """The relative error of the median life's MLE, and whether its 95% interval holds the truth."""
    fit = irlib.fit(data, model=model)
    low, high = fit.confidence_interval(Median())
    return float(fit.mle(Median()) / truth - 1), bool(low <= truth <= high)


def run() -> Iterator[Row]:
    for seed, (name, shape) in enumerate(SHAPES.items()):
        model, rng = MODELS[name], np.random.default_rng(seed)
        law = Scaled.of(model.law, shape, np.log(1000)).plain()
        samples, truth = [sample(law, rng) for _ in range(SAMPLES)], float(law.quantile(0.5))
        for how, kept in (("ignored", 0), ("allowed for", 1)):
            found = [judged(replace(d, entry=kept * d.entry), name, truth) for d in samples]
            errors, held = np.array(found).T
            bias, error = errors.mean(), errors.std(ddof=1) / SAMPLES**0.5
            yield (
                f"{model.short_title}, entry {how}: the median's bias, and coverage",
                f"{bias:+.1%} ± {error:.1%}, {held.mean():.1%}",
                "bias within 2%" if kept else "bias above 10%",
                abs(bias) < 0.02 if kept else bias > 0.1,
            )
        alarms = np.mean([assess(d, model, model.family()).verdict == "rejected" for d in samples])
        what = f"{model.short_title}, entry allowed for: false alarms"
        yield what, f"{alarms:.1%}", "3% to 7%", bool(0.03 <= alarms <= 0.07)
