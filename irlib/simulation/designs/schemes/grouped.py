"""Tests that report only which of a few sets each life fell in."""

from abc import abstractmethod
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.random import Generator

from irlib.caching import cached_property
from irlib.cancellation import pieces
from irlib.errors import InputError
from irlib.inference.engines.rayleigh import fuzzy
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.replicated.samples import Samples
from irlib.inference.likelihood import log_chances
from irlib.model.laws import Law, Scaled
from irlib.model.lifetimes import LONGEST, SHORTEST, Lifetimes
from irlib.model.named import parameter
from irlib.numerics.arrays import Array
from irlib.simulation.designs.schemes.base import Scheme
from irlib.text import exactly, number, quoted
from irlib.validation import validate_between, validate_whole

_MEMBERSHIPS = 100_000
"""How many memberships, units times sets, are held at once."""


@dataclass(frozen=True)
class Grouped(Scheme):
    """Each unit is reported as one of a few sets, with probability equal to its membership."""

    extremes = (False, False)

    @property
    @abstractmethod
    def corners(self) -> Array:
        """A row of four for each set."""

    def drawn(self, n: int) -> int:
        return 0

    def observe(self, times: Array, rng: Generator) -> Lifetimes:
        corners, draws = self.corners, rng.random((len(times), 1))
        counts = np.zeros(len(corners), dtype=int)
        for units in pieces(len(times), _MEMBERSHIPS // len(corners)):
            thresholds = fuzzy.membership(times[units], corners.T).cumsum(axis=1)[:, :-1]
            counts += np.bincount((draws[units] >= thresholds).sum(axis=1), minlength=len(corners))
        return Lifetimes.from_fuzzy(corners[counts > 0], counts=counts[counts > 0])

    def replicate(self, law: Law, n: int, count: int, rng: Generator) -> tuple[Samples, Any]:
        one_row = Scaled(standard=law, shape=1.0, log_scale=np.zeros((1, 1)))
        chances = np.exp(log_chances(one_row, self.corners.T)[0])
        counts, index = self._counts(chances, n, count, rng)
        return Samples.grouped(Lifetimes.from_fuzzy(self.corners), counts.T), index

    def draw(self, rate: float, n: int, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        chances = np.exp(fuzzy.log_probability(np.array(rate), self.corners.T))
        counts, index = self._counts(chances, n, count, rng)
        return Likelihood.grouped(Lifetimes.from_fuzzy(self.corners), counts), index

    @staticmethod
    def _counts(chances: Array, n: int, count: int, rng: Generator) -> tuple[Array, Any]:
        """The distinct rows of counts, and the index of each replication's."""
        counts = rng.multinomial(n, chances / chances.sum(), count)
        # `np.unique` finds the same rows, at many times the cost.
        order = np.lexsort(counts.T)
        is_new = np.append(True, np.diff(counts[order], axis=0).any(axis=1))
        index = np.empty(count, dtype=int)
        index[order] = is_new.cumsum() - 1
        return counts[order[is_new]].astype(float), index


@dataclass(frozen=True, kw_only=True)
class Inspected(Grouped):
    """Units are inspected at regular times, and failures are found only then.

    Parameters
    ----------
    every : float
        The time between inspections.
    times : int
        The number of inspections, from 1 to 200.

    Raises
    ------
    InputError
        If either is out of range.

    Examples
    --------
    >>> from irlib.schemes import Inspected
    >>> Inspected(every=0.5, times=6).label
    'Periodic inspection (every 0.5, times 6)'
    """

    name, title = "inspected", "Periodic inspection"
    every: float = parameter("The time between inspections.", typical=0.5, time_power=1)
    times: float = parameter("The number of inspections.", typical=6, whole=True)

    def __post_init__(self) -> None:
        every = validate_between(
            "The time between inspections, `every`,", self.every, SHORTEST, LONGEST / 200
        )
        object.__setattr__(self, "every", every)
        validate_whole("The number of inspections, `times`,", self.times, most=200)

    @cached_property
    def corners(self) -> Array:
        edges = np.append(self.every * np.arange(self.times + 1), np.inf)
        return np.array([(low, low, high, high) for low, high in pairwise(edges)])


@dataclass(frozen=True, kw_only=True)
class FuzzySystem(Grouped):
    """Lives are reported in words, each a fuzzy set. The memberships must sum to 1.

    Parameters
    ----------
    sets : array_like, optional
        Up to 50 rows of four corners. The default is four sets that suit lives near 1.

    Raises
    ------
    InputError
        If the memberships do not sum to 1 at every time.

    Examples
    --------
    >>> from irlib.schemes import FuzzySystem
    >>> from math import inf
    >>> FuzzySystem(sets=[(0, 0, 1, 2), (1, 2, inf, inf)]).label
    'Fuzzy information system (2 sets)'
    """

    name, title = "fuzzy", "Fuzzy information system"
    sets: tuple[tuple[float, ...], ...] = (
        (0, 0, 0.5, 1),
        (0.5, 1, 1, 2),
        (1, 2, 2, 4),
        (2, 4, np.inf, np.inf),
    )

    def __post_init__(self) -> None:
        try:
            sets = Lifetimes.from_fuzzy(self.sets)
        except InputError as error:
            raise InputError(f"The `sets` cannot be used. {error}") from None
        corners = sets.corners
        object.__setattr__(self, "sets", tuple(map(tuple, corners.T.tolist())))
        if len(self.sets) > 50 or sets.kinds["exact"]:
            raise InputError("A fuzzy system needs at most 50 sets, each wider than a point.")
        edges = np.unique(np.append(corners[corners < np.inf], [0, 2 * sets.span[1]]))
        probes = np.ravel([edges[:-1] + share * np.diff(edges) for share in (0.25, 0.75)])
        totals = fuzzy.membership(probes, corners).sum(axis=1)
        worst = abs(totals - 1).argmax()
        if abs(totals[worst] - 1) > 1e-9:
            raise InputError(
                f"The memberships must sum to 1 at every time, but at {number(probes[worst])} they "
                f"sum to {number(totals[worst])}. Let each set rise just where the one before it "
                "falls, from (0, 0, …) in the first to (…, inf, inf) in the last."
            )

    @property
    def corners(self) -> Array:
        return np.array(self.sets)

    @property
    def label(self) -> str:
        return f"{self.title} ({len(self.sets)} sets)"

    @classmethod
    def _arguments(cls, text: str) -> dict[str, Any]:
        try:
            sets = tuple(tuple(map(float, part.split(","))) for part in text.split(";") if text)
        except ValueError:
            raise InputError(
                f"Cannot read the sets {quoted(text)}. Write them as `fuzzy:0,0,1,2;1,2,inf,inf`."
            ) from None
        return {"sets": sets} if sets else {}

    def __str__(self) -> str:
        return "fuzzy:" + ";".join(",".join(map(exactly, row)) for row in self.sets)
