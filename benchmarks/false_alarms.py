"""How often a verdict rejects a true law, and how often it rejects a false one.

Run it as `python -m benchmarks.false_alarms`. It prints the tables in docs/appendix/accuracy.md.
"""

import argparse
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np
from numpy.random import Generator

from irlib import Lifetimes, check
from irlib.inference.nonparametric.model_free import model_free
from irlib.inference.registry import MODELS
from irlib.model import laws
from irlib.model.laws import Law
from irlib.numerics.arrays import Array

Scheme = Callable[[Array, Law, Generator], Lifetimes]
"""What is seen of some lifetimes. The law only places the inspections and the censoring."""


def complete(times: Array, law: Law, rng: Generator) -> Lifetimes:
    return Lifetimes.from_times(times)


def type_one(times: Array, law: Law, rng: Generator, share: float = 0.6) -> Lifetimes:
    """The test stops when this share is expected to have failed."""
    return _stopped(times, law.quantile(share))


def type_two(times: Array, law: Law, rng: Generator, share: float = 0.5) -> Lifetimes:
    """The test stops when this share has failed."""
    return _stopped(times, np.sort(times)[round(share * len(times)) - 1])


def withdrawn(times: Array, law: Law, rng: Generator) -> Lifetimes:
    """Each unit is withdrawn at a time drawn from the same law, so half are censored."""
    return _stopped(times, law.sample(len(times), rng=rng))


def inspected(times: Array, law: Law, rng: Generator) -> Lifetimes:
    """Six evenly spaced inspections, from the law's 10% point to its 80% point."""
    return _grouped(times, np.linspace(law.quantile(0.1), law.quantile(0.8), 6))


def current_status(times: Array, law: Law, rng: Generator) -> Lifetimes:
    """Each unit is inspected once, at a time drawn from the same law."""
    return _visited(times, law.sample((len(times), 1), rng=rng))


def visited(times: Array, law: Law, rng: Generator) -> Lifetimes:
    """Each unit has three inspections of its own."""
    return _visited(times, law.sample((len(times), 3), rng=rng))


def fuzzy(times: Array, law: Law, rng: Generator) -> Lifetimes:
    """Each life is reported as one of seven overlapping sets, with its membership as the chance."""
    peaks = np.asarray(law.quantile(np.linspace(0.05, 0.95, 7)))
    ends = np.concatenate([[0, 0], peaks, [np.inf, np.inf]])
    sets = np.column_stack([ends[1:-3], peaks, peaks, ends[3:-1]])
    sets[0, 1], sets[-1, 2] = 0, np.inf
    reports = np.interp(times, peaks, np.arange(7)) + rng.random(len(times))
    used, counts = np.unique(reports.astype(int), return_counts=True)
    return Lifetimes.from_fuzzy(sets[used], counts=counts)


def mixed(times: Array, law: Law, rng: Generator) -> Lifetimes:
    """A quarter each: withdrawn, inspected together, inspected apart and fuzzy."""
    schemes = withdrawn, inspected, visited, fuzzy
    first, *rest = (scheme(times[i::4], law, rng) for i, scheme in enumerate(schemes))
    return sum(rest, first)


def _stopped(times: Array, end: Array | float) -> Lifetimes:
    return Lifetimes.from_times(np.minimum(times, end), failed=times <= end)


def _grouped(times: Array, inspections: Array) -> Lifetimes:
    edges = np.concatenate([[0], inspections, [np.inf]])
    groups, counts = np.unique(np.searchsorted(edges, times), return_counts=True)
    return Lifetimes.from_intervals(edges[groups - 1], edges[groups], counts=counts)


def _visited(times: Array, visits: Array) -> Lifetimes:
    before = visits < times[:, None]
    return Lifetimes.from_intervals(
        np.where(before, visits, 0).max(axis=1), np.where(before, np.inf, visits).min(axis=1)
    )


WEIBULL = laws.Weibull(shape=2, scale=1)
TRUTHS: dict[str, tuple[str, float | None, Law]] = {
    "IR": ("ir", None, laws.InverseRayleigh(theta=1)),
    "EIR": ("eir", None, laws.ExponentiatedInverseRayleigh(shape=3, scale=1)),
    "Inverse Weibull": ("inverse-weibull", None, laws.InverseWeibull(shape=3, scale=1)),
    "Weibull": ("weibull", None, WEIBULL),
    "Lognormal": ("lognormal", None, laws.Lognormal(shape=0.7, scale=1)),
    "Weibull, known shape": ("weibull", 2, WEIBULL),
}
"""The model that is tested, any shape that it is given, and the law that the lives follow."""
DESIGNS: dict[str, tuple[Scheme, int]] = {
    "Complete": (complete, 20),
    "Type I, 60% fail": (type_one, 100),
    "Type I, 2% fail": (partial(type_one, share=0.02), 500),
    "Type II, 10 fail": (type_two, 20),
    "Randomly censored": (withdrawn, 40),
    "Six inspections": (inspected, 50),
    "Current status": (current_status, 100),
    "Random intervals": (visited, 40),
    "Fuzzy system": (fuzzy, 50),
    "Mixed": (mixed, 60),
}
TURNBULL = "Six inspections", "Current status", "Random intervals", "Fuzzy system", "Mixed"


def draw(law: Law, scheme: Scheme, size: int, count: int, rng: Generator) -> Iterator[Lifetimes]:
    return (scheme(law.sample(size, rng=rng), law, rng) for _ in range(count))


def weak_and_strong(size: int, rng: Generator) -> Array:
    """Weibull lives of shape 3, of which 30% are ten times shorter."""
    return rng.weibull(3, size) * np.where(rng.random(size) < 0.3, 0.1, 1)


def percent(hits: int, count: int) -> str:
    """With its standard error."""
    rate = hits / count
    return f"{100 * rate:.1f} ± {100 * np.sqrt(rate * (1 - rate) / count):.1f}"


def rejected(verdicts: Counter[str]) -> str:
    """Of the samples that could be tested."""
    return percent(verdicts["rejected"], verdicts.total() - verdicts["undecided"])


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def judge(samples: Iterable[Lifetimes], model: str, shape: float | None = None) -> Counter[str]:
    return Counter(check(data, model=model, shape=shape).verdict for data in samples)


def false_alarms(count: int, rng: Generator) -> None:
    heading("Data", "Units", *TRUTHS, "All", "Undecided")
    by_law: list[Counter[str]] = [Counter() for _ in TRUTHS]
    for name, (scheme, size) in DESIGNS.items():
        cells = [judge(draw(law, scheme, size, count, rng), m, s) for m, s, law in TRUTHS.values()]
        by_law = [before + cell for before, cell in zip(by_law, cells, strict=True)]
        pooled = sum(cells, Counter[str]())
        undecided = f"{100 * pooled['undecided'] / pooled.total():.1f}"
        row(name, size, *map(rejected, cells), rejected(pooled), undecided)
    row("All", "", *map(rejected, by_law), rejected(sum(by_law, Counter[str]())), "")


def power(count: int, rng: Generator) -> None:
    heading("Lives", "Data", *(model.short_title for model in MODELS.values()))
    weibull, mixture = partial(WEIBULL.sample, 50, rng=rng), partial(weak_and_strong, 100, rng)
    cases: list[tuple[str, str, Callable[[], Lifetimes]]] = [
        ("50 Weibull", "Complete", lambda: Lifetimes.from_times(weibull())),
        ("50 Weibull", "Stopped at 1", lambda: _stopped(weibull(), 1)),
        ("50 Weibull", "Inspected", lambda: _grouped(weibull(), np.linspace(0.3, 1.8, 6))),
        ("100 mixed", "Complete", lambda: Lifetimes.from_times(mixture())),
        ("100 mixed", "Stopped at 1", lambda: _stopped(mixture(), 1)),
        ("100 mixed", "Randomly censored", lambda: _stopped(mixture(), rng.uniform(0, 3, 100))),
    ]
    for lives, seen, sample in cases:
        samples = [sample() for _ in range(count)]
        row(lives, seen, *(percent(judge(samples, m)["rejected"], count) for m in MODELS))


def coverage(count: int, rng: Generator) -> None:
    """Of the model-free 95% interval, for 100 Weibull lives."""
    truths = (0.9, 0.5)
    heading("Data", *(f"R = {r}" for r in truths))
    for name in ("Randomly censored", *TURNBULL):
        samples, cells = list(draw(WEIBULL, DESIGNS[name][0], 100, count, rng)), []
        for r in truths:
            found = (model_free(data, float(WEIBULL.quantile(1 - r)), 0, 0.95) for data in samples)
            bounds = [each.confidence for each in found if each]
            cells.append(percent(sum(low <= r <= high for low, high in bounds), len(bounds)))
        row(name, *cells)


def main() -> None:
    tables = {table.__name__: table for table in (false_alarms, power, coverage)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=150, help="samples for each figure")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", choices=tables, help="print one table")
    options = parser.parse_args()
    for name in [options.only] if options.only else tables:
        tables[name](options.samples, np.random.default_rng(options.seed))


if __name__ == "__main__":
    main()
