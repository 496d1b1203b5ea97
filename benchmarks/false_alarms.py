"""How often the verdict rejects a true model, and how often it rejects a Weibull sample.

Run it as `python -m benchmarks.false_alarms`. It prints the table in docs/methods.md.
"""

import argparse
from collections import Counter
from collections.abc import Callable
from typing import Literal

import numpy as np

from irlib import ExponentiatedInverseRayleigh, InverseRayleigh, Lifetimes, check
from irlib.model.laws import Law, Weibull
from irlib.numerics.arrays import Array

Model = Literal["ir", "eir"]
Scheme = Callable[[Array, Law], Lifetimes]


def complete(times: Array, law: Law) -> Lifetimes:
    return Lifetimes.from_times(times)


def censored(times: Array, law: Law) -> Lifetimes:
    """The test stops when 60% are expected to have failed."""
    end = law.quantile(0.6)
    return Lifetimes.from_times(np.minimum(times, end), failed=times <= end)


def grouped(times: Array, law: Law) -> Lifetimes:
    """Five inspections make six equally likely groups."""
    edges = law.quantile(np.linspace(0, 1, 7))
    group = np.searchsorted(edges, times)
    return Lifetimes.from_intervals(edges[group - 1], edges[group])


SCHEMES: tuple[Scheme, ...] = (complete, censored, grouped)
ROWS: tuple[tuple[str, Model, Law, int], ...] = (
    ("IR", "ir", InverseRayleigh(theta=1), 15),
    ("IR", "ir", InverseRayleigh(theta=1), 50),
    ("EIR, shape 3", "eir", ExponentiatedInverseRayleigh(shape=3, scale=1), 15),
    ("EIR, shape 3", "eir", ExponentiatedInverseRayleigh(shape=3, scale=1), 50),
    ("Weibull, shape 2", "ir", Weibull(shape=2, scale=1), 50),
    ("Weibull, shape 2", "eir", Weibull(shape=2, scale=1), 50),
)


def rejection_rate(model: Model, law: Law, scheme: Scheme, samples: Array) -> str:
    """The percentage rejected with its standard error, and the percentage left undecided."""
    verdicts = Counter(check(scheme(times, law), model=model).verdict for times in samples)
    rate, undecided = (verdicts[verdict] / len(samples) for verdict in ("rejected", "undecided"))
    text = f"{100 * rate:.1f} ± {100 * np.sqrt(rate * (1 - rate) / len(samples)):.1f}"
    return f"{text} ({100 * undecided:.1f} undecided)" if undecided else text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=500, help="samples for each figure")
    count = parser.parse_args().samples
    print("| Data from | Model tested | n | Complete | Censored | Grouped |")
    print("|---|---|---|---|---|---|")
    for seed, (name, model, law, size) in enumerate(ROWS):
        samples = law.sample((count, size), rng=np.random.default_rng(seed))
        rates = " | ".join(rejection_rate(model, law, scheme, samples) for scheme in SCHEMES)
        print(f"| {name} | {model.upper()} | {size} | {rates} |", flush=True)


if __name__ == "__main__":
    main()
