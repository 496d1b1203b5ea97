"""A regression's error rates: `python -m benchmarks.regression_rates TABLE [N]`.

The tables are `coverage`, `average`, `levels` and `columns`.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import special

import irlib
from irlib.inference.diagnostics.matters import matters
from irlib.inference.registry import MODELS
from irlib.inference.regression import checks, verdicts
from irlib.model.laws import Scaled
from irlib.numerics.arrays import Array

TERMS = (irlib.terms.Power("volts"),)
SHAPES = {"lognormal": 0.6, "log-logistic": 3.0}


class Plan(NamedTuple):
    """Units at 2, 3, 4 and 6 volts, for use at 1. The test ends when a share has `failed`."""

    truth: str
    units: int
    failed: float

    def __str__(self) -> str:
        return f"{self.truth}, {self.units} units, {self.failed:.0%} fail"

    def quantile(self, p: Any) -> Any:
        """At 1 volt. The gamma law is none of those that are fitted."""
        if self.truth == "gamma":
            return special.gammaincinv(3, p)
        law = Scaled.of(MODELS[self.truth].law, SHAPES.get(self.truth, 2.0), 0.0)
        return law.plain().quantile(p)

    def sample(self, rng: np.random.Generator) -> irlib.Lifetimes:
        volts = np.resize([2.0, 3, 4, 6], self.units)
        lives = self.quantile(rng.random(self.units)) / volts
        end = np.sort(lives)[round(self.failed * self.units) - 1]
        return irlib.Lifetimes.from_times(
            np.minimum(lives, end), failed=lives <= end, columns={"volts": volts}
        )


def row(label: object, samples: int, *outcomes: Callable[[Any], Any], draw: Any) -> None:
    """Each outcome's share among the samples that have one, and the number of refusals."""
    rng, found = np.random.default_rng(0), np.full((samples, len(outcomes)), np.nan)
    for i in range(samples):
        data = draw(rng)
        for j, outcome in enumerate(outcomes):
            with suppress(irlib.NoEstimateError):
                found[i, j] = outcome(data)
    cells = []
    for each in found.T:
        kept = each[~np.isnan(each)]
        share = f"{100 * kept.mean():.1f}" if len(kept) else "none"
        cells.append(share + f" ({samples - len(kept)} refused)" * (len(kept) < samples))
    print(f"| {label} | {' | '.join(cells)} |", flush=True)


def covers(plan: Plan, model: str, interval: str, data: irlib.Lifetimes) -> bool:
    fit = irlib.fit(data, model=model, terms=TERMS, at={"volts": 1})
    low, high = getattr(fit, interval)(irlib.B10())
    return bool(low <= plan.quantile(0.1) <= high)


def coverage(samples: int = 400) -> None:
    print("| Truth | Fitted | Credible | Likelihood ratio |\n|---|---|---|---|")
    named = [Plan(law, 40, 0.7) for law in ("weibull", "lognormal", "log-logistic", "ir")]
    for plan in *named, Plan("weibull", 20, 0.3), Plan("weibull", 200, 0.1):
        kinds = "credible_interval", "confidence_interval"
        outcomes = (partial(covers, plan, plan.truth, kind) for kind in kinds)
        row(f"{plan} | the same", samples, *outcomes, draw=plan.sample)


def average(samples: int = 200) -> None:
    print("| Truth | Credible, under the average |\n|---|---|")
    usual = [Plan(law, 40, 0.7) for law in ("weibull", "lognormal", "gamma")]
    for plan in *usual, Plan("weibull", 20, 0.3), Plan("lognormal", 200, 0.1):
        row(plan, samples, partial(covers, plan, "average", "credible_interval"), draw=plan.sample)


def rejects(name: str, check: str, data: irlib.Lifetimes) -> float:
    model = MODELS[name]
    test: Any
    if check == "law":
        test = verdicts.assess(data, TERMS, model, model.family()).test
    elif check == "relation":
        test = checks.relation(data, TERMS, model.family())
    else:
        test = checks.common_shape(data, TERMS, model, model.family())
    return np.nan if test is None or test.p_value is None else test.p_value < 0.05


def levels(samples: int = 500) -> None:
    print("| Truth | Law | Relation | Common shape |\n|---|---|---|---|")
    for size in (16, 1.0), (40, 0.7), (200, 0.15):
        for plan in Plan("weibull", *size), Plan("lognormal", *size):
            outcomes = (partial(rejects, plan.truth, c) for c in ("law", "relation", "shape"))
            row(plan, samples, *outcomes, draw=plan.sample)


def idle_file(kind: str, rows: int, rng: np.random.Generator) -> irlib.Lifetimes:
    """Lives, with four columns that have no bearing on them."""
    lives: Array = 10 * rng.weibull(2, rows)
    ends = rng.uniform(0, 4 if kind == "heavily censored" else 25, rows)
    if kind == "inspections":
        low = np.minimum(3 * (lives // 3), 12)
        data = irlib.Lifetimes.from_intervals(low, np.where(low < 12, low + 3, np.inf))
    elif kind == "late entry":
        entry = rng.uniform(0, 10, rows)
        lives = np.hypot(entry, lives)
        data = irlib.Lifetimes.from_times(
            np.minimum(lives, entry + ends), failed=lives <= entry + ends, entry=entry
        )
    else:
        counts = rng.integers(1, 6, rows) if kind == "batches with counts" else None
        data = irlib.Lifetimes.from_times(
            np.minimum(lives, ends), failed=lives <= ends, counts=counts
        )
    columns = {
        "normal": rng.normal(size=rows),
        "skewed": rng.lognormal(0, 2, rows),
        "flag": rng.random(rows) < 0.05,
        "lot": rng.choice(list("abcde"), rows, p=[0.6, 0.25, 0.1, 0.03, 0.02]),
    }
    return replace(data, columns=columns)


def tallied_file(rng: np.random.Generator) -> irlib.Lifetimes:
    """300 independent units, tallied by inspection, lot and load."""
    units = [np.minimum(10 * rng.weibull(2, 300) // 3, 4), *rng.integers(0, 3, (2, 300))]
    (step, lot, load), counts = np.unique(units, axis=1, return_counts=True)
    data = irlib.Lifetimes.from_intervals(step, np.where(step < 4, step + 1, np.inf), counts=counts)
    return replace(data, columns={"lot": [f"lot {k}" for k in lot], "load": load})


def columns(samples: int = 1000) -> None:
    print("| File | False alarms |\n|---|---|")
    files = [("censored", 10), ("censored", 30), ("censored", 200), ("heavily censored", 200)]
    files += [("inspections", 50), ("late entry", 50), ("batches with counts", 30)]
    draws = {f"{kind}, {rows} rows": partial(idle_file, kind, rows) for kind, rows in files}
    for label, draw in {**draws, "300 units, tallied": tallied_file}.items():
        row(label, samples, lambda data: bool(matters(data)), draw=draw)


if __name__ == "__main__":
    tables = {table.__name__: table for table in (coverage, average, levels, columns)}
    tables[sys.argv[1]](*map(int, sys.argv[2:]))
