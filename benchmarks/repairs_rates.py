"""Coverage and false alarms for repairs: `python -m benchmarks.repairs_rates [N]`."""

import sys
from typing import NamedTuple

import numpy as np

import irlib
from irlib.model.repairs import RepairLog
from irlib.numerics.arrays import Array

AGE, HORIZON = 0.7, 0.3


class Case(NamedTuple):
    """Systems watched to ages from `youngest` to 1, by which each has `repairs` on average."""

    systems: int
    repairs: float
    fold: float = 1
    """Half of the systems have so many times the rate of the others."""
    youngest: float = 0.5
    bathtub: bool = False
    """Whether the rate falls and then rises, which no power law does."""

    def mean(self, ages: Array) -> Array:
        shape = (ages**0.4 + ages**4) / 2 if self.bathtub else ages**1.5
        return self.repairs * shape

    def outcomes(self, rng: np.random.Generator) -> list[bool]:
        end = np.append(1, rng.uniform(self.youngest, 1, self.systems - 1))
        rates = rng.choice([1, self.fold], self.systems) * 2 / (1 + self.fold)
        system = np.repeat(np.arange(self.systems), rng.poisson(rates * self.mean(end)))
        grid = np.geomspace(1e-12, 1, 4000)
        ages = np.interp(rng.random(len(system)) * self.mean(end[system]), self.mean(grid), grid)
        log = RepairLog(system, np.minimum(ages, end[system]), np.ones(len(system)), end)
        found = irlib.repairs(log)
        low, high = found.mcf(AGE).confidence
        least, most = found.answer(HORIZON).interval or (0, 0)
        future = rng.poisson(rates @ (self.mean(end + HORIZON) - self.mean(end)))
        covered = [low <= self.mean(np.array(AGE)) <= high, least <= future <= most]
        return [*covered, found.misfits, found.systems_differ]


CASES = {
    "1 system, 5 repairs": Case(1, 5),
    "1 system, 50": Case(1, 50),
    "5 systems, 3 each": Case(5, 3),
    "40 systems, 1 each": Case(40, 1),
    "5 systems, 30 each, threefold": Case(5, 30, 3),
    "10 systems, 10 each, threefold": Case(10, 10, 3),
    "40 systems, 50 each, threefold, ages far apart": Case(40, 50, 3, 0.05),
    "10 systems, 3 each, bathtub": Case(10, 3, bathtub=True),
    "10 systems, 20 each, bathtub": Case(10, 20, bathtub=True),
}

if __name__ == "__main__":
    samples = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    print("| Fleet | Band covers | Forecast covers | Power law rejected | Systems differ |")
    for name, case in reversed(CASES.items()):
        generator = np.random.default_rng(0)
        shares = np.mean([case.outcomes(generator) for _ in range(samples)], axis=0)
        print(f"| {name} | {' | '.join(f'{100 * x:.1f}' for x in shares)} |", flush=True)
