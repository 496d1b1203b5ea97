"""How often 95% credible intervals hold the truth: `python -m benchmarks.coverage [SAMPLES]`."""

import sys

import numpy as np

import irlib
from irlib import B10, Lifetimes, NoEstimateError, Reliability
from irlib.analyses.life.analysis import Analysis
from irlib.inference.registry import MODELS
from irlib.model.laws import Law, Scaled

SIZE = 30
SHAPES = {"eir": 3.0, "lognormal": 0.8}
"""Any other law has the shape 2."""


def sample(law: Law, censored: bool, rng: np.random.Generator) -> Lifetimes:
    """If censored, each unit is withdrawn between the law's 40% and 90% points."""
    lives = law.sample(SIZE, rng=rng)
    ends = law.quantile(rng.uniform(0.4, 0.9, SIZE)) if censored else np.inf
    return Lifetimes.from_times(np.minimum(lives, ends), failed=lives <= ends)


def hits(data: Lifetimes, model: str, law: Law) -> list[bool]:
    """Whether the true law's intervals for R and B10 hold, and the automatic answer's for R."""
    fit, t0 = irlib.fit(data, model=model), law.quantile(0.25)
    intervals = [fit.credible_interval(Reliability(t0)), fit.credible_interval(B10())]
    intervals.append(Analysis(irlib.fit(data, model="auto"), t0).answer.interval)
    truths = 0.75, law.quantile(0.1), 0.75
    return [low <= truth <= high for (low, high), truth in zip(intervals, truths, strict=True)]


if __name__ == "__main__":
    samples = int(sys.argv[1]) if sys.argv[1:] else 1000
    print("| True law | Data | R | B10 | R, automatic choice |\n|---|---|---|---|---|")
    for i, model in enumerate(MODELS.values()):
        law = Scaled.of(model.law, SHAPES.get(model.name, 2.0), np.log(1000)).plain()
        for censored in (False, True):
            rng, found = np.random.default_rng([i, censored]), []
            for _ in range(samples):
                try:
                    found.append(hits(sample(law, censored, rng), model.name, law))
                except NoEstimateError:
                    found.append([False] * 3)
            cells = " | ".join(f"{100 * share:.1f}" for share in np.mean(found, axis=0))
            kind = "Censored" if censored else "Complete"
            print(f"| {model.short_title} | {kind} | {cells} |", flush=True)
