"""How often the whole unit's 95% interval holds its R: `python -m benchmarks.mode_coverage [N]`."""

import sys

import numpy as np

import irlib
from irlib import Lifetimes, Reliability

SHAPES, SCALES = np.array([0.7, 4.0]), np.array([450.0, 340.0])
T0, END = 200, 300
SIZES = (15, 100)


def sample(n: int, rng: np.random.Generator) -> Lifetimes:
    """Early failures and wear, as with Device G. No sample is left out, however few fail."""
    lives = np.vstack([SCALES[:, None] * rng.weibull(SHAPES[:, None], (2, n)), np.full(n, END)])
    causes = np.array(["surge", "wear", ""])[lives.argmin(axis=0)]
    return Lifetimes.from_times(
        lives.min(axis=0), failed=causes != "", columns={"cause": causes}, mode="cause"
    )


def covered(data: Lifetimes, model: str) -> bool:
    low, high = irlib.fit(data, model=model).credible_interval(Reliability(T0))
    return bool(low <= np.exp(-np.sum((T0 / SCALES) ** SHAPES)) <= high)


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 500
    print("| Units | Failures, on average | Weibull | Average |\n|---|---|---|---|")
    for n in SIZES:
        rng = np.random.default_rng(n)
        samples = (sample(n, rng) for _ in range(count))
        rows = [(d.failures, covered(d, "weibull"), covered(d, "average")) for d in samples]
        failures, weibull, average = np.mean(rows, axis=0)
        print(f"| {n} | {failures:.0f} | {100 * weibull:.1f} | {100 * average:.1f} |", flush=True)
