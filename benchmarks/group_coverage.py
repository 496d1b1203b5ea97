"""How often a ratio's 95% interval holds the truth: `python -m benchmarks.group_coverage [N]`."""

import sys

import numpy as np

import irlib
from benchmarks.coverage import SHAPES, sample
from irlib.inference.registry import MODELS, Model
from irlib.model.laws import Scaled

RATIO = 1.5


def covered(model: Model, censored: bool, rng: np.random.Generator) -> bool:
    shape, scales = SHAPES.get(model.name, 2.0), {"old": 1000, "new": 1000 * RATIO}
    groups = {
        name: sample(Scaled.of(model.law, shape, np.log(scale)).plain(), censored, rng)
        for name, scale in scales.items()
    }
    bounds = irlib.compare_groups(groups, model=model.name).ratio("new").credible
    return bounds is not None and bounds[0] <= RATIO <= bounds[1]


if __name__ == "__main__":
    samples = int(sys.argv[1]) if sys.argv[1:] else 1000
    print("| True law | Complete | Censored |\n|---|---|---|")
    for i, model in enumerate(MODELS.values()):
        rng = np.random.default_rng(i)
        shares = [np.mean([covered(model, c, rng) for _ in range(samples)]) for c in (False, True)]
        print(
            f"| {model.short_title} | {100 * shares[0]:.1f} | {100 * shares[1]:.1f} |", flush=True
        )
