"""Lower record values."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from irlib.errors import InputError
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.replicated.samples import Samples
from irlib.model.laws import Law
from irlib.model.lifetimes import SHORTEST, Lifetimes
from irlib.numerics.arrays import Array
from irlib.simulation.designs.schemes.base import EACH, Complete, Scheme, time_of
from irlib.text import number


@dataclass(frozen=True)
class LowerRecords(Scheme):
    """Only the lives that are each shorter than all before are seen, and n of them.

    Examples
    --------
    >>> import irlib
    >>> records = irlib.schemes.LowerRecords().sample(irlib.InverseRayleigh(theta=1), 5, seed=1)
    >>> records.records, records.units
    (True, 5)
    """

    name, title, gamma_total = "lower-records", "Lower records", True

    def observe(self, times: Array, rng: Generator) -> Lifetimes:
        return Lifetimes.from_records(np.unique(np.minimum.accumulate(times))[::-1])

    def _lives(self, law: Law, n: int, rng: Generator) -> Array:
        """The records alone: the wait for the n-th is about exp(n) lives."""
        records = time_of(law, rng.standard_exponential(n).cumsum())
        if records[-1] <= SHORTEST:
            raise InputError(
                f"Under this law {n:,} records fall below {number(SHORTEST)}. Lower `n`."
            )
        return records

    def deepest(self, n: int) -> float:
        return n + 7 * n**0.5 + 22

    def replicate(self, law: Law, n: int, count: int, rng: Generator) -> tuple[Samples, Any]:
        last = rng.standard_gamma(n, count)
        steps = rng.standard_exponential((n, count)).cumsum(axis=0)
        times = time_of(law, last * steps / steps[-1])
        return Samples((times, np.ones(times.shape)), records=True), EACH

    def draw(self, rate: float, n: int, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        return Complete().draw(rate, n, count, rng)
