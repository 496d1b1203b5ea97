"""How often the 95% interval that a user is given holds the true life.

Run `python -m benchmarks.coverage [SAMPLES]`, with the number of samples for each cell.
"""

import sys
from collections.abc import Iterator
from itertools import product

import numpy as np
from scipy import stats

import irlib
from irlib import Lifetimes, NoEstimateError
from irlib.inference.estimates import Attempts
from irlib.numerics.arrays import Array
from irlib.text import number

TRUTHS = {
    "Weibull": stats.weibull_min(2, scale=1000),
    "Lognormal": stats.lognorm(0.8, scale=1000),
    "Log-logistic": stats.fisk(3, scale=1000),
    "Inverse Rayleigh": stats.invweibull(2, scale=1000),
    "Gamma": stats.gamma(2, scale=1000),
    "Birnbaum-Saunders": stats.fatiguelife(0.8, scale=1000),
}
"""The last two are none of the averaged laws."""
SIZES = (10, 40, 200)
FAILING = {"Complete": 1.0, "Censored": 0.3}
"""The share that is expected to fail before the test stops."""
LIVES = {"B1": 0.01, "B10": 0.1, "Median": 0.5}
MODELS = ("average", "auto")
CELLS = list(product(TRUTHS, FAILING, SIZES))


def sample(cell: int, seed: int) -> Lifetimes:
    truth, kind, size = CELLS[cell]
    lives = TRUTHS[truth].ppf(np.random.default_rng([cell, seed]).random(size))
    end = TRUTHS[truth].ppf(FAILING[kind])
    return Lifetimes.from_times(np.minimum(lives, end), failed=lives <= end)


def intervals(cell: int, seed: int) -> Array:
    """The ends over the truth, by model and life. They are NaN where there is no interval."""
    data, ends = sample(cell, seed), np.full((len(MODELS), len(LIVES), 2), np.nan)
    for i, model in enumerate(MODELS):
        try:
            fit = irlib.fit(data, model=model)
        except NoEstimateError:
            continue
        for j, share in enumerate(LIVES.values()):
            answer = Attempts()(fit.answer, irlib.LifeQuantile(share))
            if answer and answer.interval:
                ends[i, j] = np.array(answer.interval) / TRUTHS[CELLS[cell][0]].ppf(share)
    return ends


def report(ends: Array) -> Iterator[str]:
    """From `intervals` by cell and sample. A sample with no interval counts as a miss."""
    low, high = np.moveaxis(ends, -1, 0)
    covered = 100 * ((low <= 1) & (high >= 1)).mean(axis=1)
    with np.errstate(divide="ignore"):
        ratios = np.where(np.isnan(low), np.inf, high / low)

    yield _row(
        "True law", "Data", *(f"{size} units" for size in SIZES), "`auto`, 10 · 40 · 200 units"
    )
    yield "|---" * (3 + len(SIZES)) + "|"
    by_row = covered.reshape(-1, len(SIZES), *covered.shape[1:])
    for names, cells in zip(product(TRUTHS, FAILING), by_row, strict=True):
        average, auto = (
            [" / ".join(f"{x:.0f}" for x in each) for each in cells[:, i]] for i in range(2)
        )
        yield _row(*names, *average, " · ".join(auto))

    yield "\n" + _row("Data", "Units", *(f"Width, `{model}`" for model in MODELS))
    yield "|---" * 4 + "|"
    for kind, size in product(FAILING, SIZES):
        widths = np.median(ratios[[cell[1:] == (kind, size) for cell in CELLS]], axis=(0, 1))
        yield _row(
            kind, str(size), *(" / ".join(number(x, 2 + (x < 10)) for x in each) for each in widths)
        )

    for i, model in enumerate(MODELS):
        own, lows, highs = covered[:, i], low[:, :, i], high[:, :, i]
        error = 100 * ((lows <= 1) & (highs >= 1)).mean(axis=(0, 2)).std(ddof=1)
        yield (
            f"\n{model}: mean {own.mean():.1f} ± {error / np.sqrt(ends.shape[1]):.1f}, worst "
            f"{own.min():.1f}, {(own < 88).sum()} of {own.size} cells under 88. Of {lows.size:,} "
            f"answers, {(lows > 1).sum():,} were too hopeful, {(highs < 1).sum():,} too gloomy, "
            f"{np.isinf(highs).sum():,} had no upper end and {np.isnan(lows).sum():,} no interval."
        )


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 200)
    found = [[intervals(cell, seed) for seed in seeds] for cell in range(len(CELLS))]
    print("\n".join(report(np.array(found))))
