"""How a life test is observed.

`observe` applies a scheme to lifetimes, as an experimenter would. `draw` skips the lifetimes and
draws what the likelihood needs for many replications at once, using the fact that 1/T² is
exponential and so has no memory.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
from numpy.random import Generator

from irlib.caching import cached_property
from irlib.errors import InputError
from irlib.inference.rayleigh import fuzzy
from irlib.inference.rayleigh.likelihood import Likelihood
from irlib.model.laws import Law
from irlib.model.lifetimes import LONGEST, SHORTEST, Lifetimes
from irlib.model.named import Named, parameter
from irlib.numerics.arrays import Array
from irlib.simulation.cancellation import pieces
from irlib.text import exactly, number, quoted
from irlib.validation import validate_between, validate_kind, validate_seed, validate_whole

EACH = slice(None)
"""The index of samples that are all distinct."""
_MEMBERSHIPS = 100_000
"""How many memberships, units times sets, are held at once."""


@dataclass(frozen=True)
class Scheme(Named, ABC):
    """The base of all ways to observe a life test.

    Examples
    --------
    >>> from irlib.schemes import Scheme
    >>> Scheme.parse("stopped-at:time=2")
    StoppedAt(time=2.0)
    """

    extremes: ClassVar[tuple[bool, bool]] = (True, True)
    """Whether its samples can show arbitrarily long lives, and arbitrarily short ones."""

    @abstractmethod
    def observe(self, times: Array, rng: Generator) -> Lifetimes: ...

    @abstractmethod
    def draw(self, rate: float, n: int, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        """A likelihood for each distinct sample, and the index that gives one a replication."""

    def validate_size(self, n: int) -> None:
        """Refuse a sample size that the scheme cannot be applied to."""

    def sample(self, law: Law, n: int, *, seed: int) -> Lifetimes:
        """One simulated sample. A larger n keeps the same first lifetimes.

        Parameters
        ----------
        law : InverseRayleigh or ExponentiatedInverseRayleigh
            The law of the lifetimes.
        n : int
            The number of units on test.
        seed : int
            The random seed, from 0.

        Returns
        -------
        Lifetimes
            What the experimenter would record.

        Raises
        ------
        InputError
            If the scheme cannot be applied to `n` units.

        Examples
        --------
        >>> import irlib
        >>> law = irlib.InverseRayleigh(theta=1)
        >>> irlib.schemes.StoppedAfter(failures=5).sample(law, 20, seed=1)
        <Lifetimes of 20 units: 5 failed, 15 still running>
        """
        validate_kind("law", law, Law, "a law, such as `irlib.InverseRayleigh(theta=1)`")
        n, seed = validate_whole("`n`", n), validate_seed(seed)
        if any(np.size(value) > 1 for value in vars(law).values()):
            raise InputError("`law` must have one value of each parameter, not an array.")
        self.validate_size(n)
        lives, reports = np.random.default_rng(seed).spawn(2)
        return self.observe(np.clip(law.sample(n, rng=lives), SHORTEST, LONGEST), reports)


@dataclass(frozen=True)
class Complete(Scheme):
    """Every failure time is seen.

    Examples
    --------
    >>> import irlib
    >>> law = irlib.InverseRayleigh(theta=1)
    >>> irlib.schemes.Complete().sample(law, 20, seed=1)
    <Lifetimes of 20 units: 20 failed>
    """

    name, title = "complete", "Complete"

    def observe(self, times: Array, rng: Generator) -> Lifetimes:
        return Lifetimes.from_times(times)

    def draw(self, rate: float, n: int, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        return Likelihood(float(n), rng.standard_gamma(n, count) / rate), EACH


@dataclass(frozen=True, kw_only=True)
class StoppedAt(Scheme):
    """The test ends at a fixed time (type I censoring).

    Parameters
    ----------
    time : float
        When the test ends.

    Raises
    ------
    InputError
        If `time` is not a positive number.

    Examples
    --------
    >>> import irlib
    >>> law = irlib.InverseRayleigh(theta=1)
    >>> irlib.schemes.StoppedAt(time=2).sample(law, 20, seed=1).span[1]
    2.0
    """

    name, title, extremes = "stopped-at", "Stopped at a time", (False, True)
    time: float = parameter("When the test ends.", typical=2, time_power=1)

    def __post_init__(self) -> None:
        time = validate_between("The stopping time", self.time, SHORTEST, LONGEST)
        object.__setattr__(self, "time", time)

    def observe(self, times: Array, rng: Generator) -> Lifetimes:
        return Lifetimes.from_times(np.minimum(times, self.time), failed=times <= self.time)

    def draw(self, rate: float, n: int, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        gap = self.time**-2.0
        failed = rng.binomial(n, np.exp(-rate * gap), count).astype(float)
        total = failed * gap + rng.standard_gamma(failed) / rate
        return Likelihood(failed, total, gaps=np.array([gap]), gap_counts=n - failed[:, None]), EACH


@dataclass(frozen=True, kw_only=True)
class StoppedAfter(Scheme):
    """The test ends at the r-th failure (type II censoring).

    Parameters
    ----------
    failures : int
        r, the failure at which the test ends.

    Raises
    ------
    InputError
        If `failures` is not a whole number from 1.

    Examples
    --------
    >>> import irlib
    >>> law = irlib.InverseRayleigh(theta=1)
    >>> irlib.schemes.StoppedAfter(failures=8).sample(law, 20, seed=1)
    <Lifetimes of 20 units: 8 failed, 12 still running>
    """

    name, title = "stopped-after", "Stopped at the r-th failure"
    failures: float = parameter("The test ends at this failure.", typical=8, whole=True)

    def __post_init__(self) -> None:
        validate_whole("The number of `failures`", self.failures)

    def validate_size(self, n: int) -> None:
        if self.failures > n:
            raise InputError(
                f"A test of {n} units cannot run to failure number {self.failures:g}. "
                "Raise `n` or stop at an earlier failure."
            )

    def observe(self, times: Array, rng: Generator) -> Lifetimes:
        return StoppedAt(time=np.sort(times)[int(self.failures) - 1]).observe(times, rng)

    def draw(self, rate: float, n: int, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        r = float(self.failures)
        gap = -np.log(rng.beta(r, n - r + 1, count)) / rate
        total = r * gap + rng.standard_gamma(r - 1, count) / rate
        return Likelihood(r, total, gaps=gap[:, None], gap_counts=np.array([n - r])), EACH


@dataclass(frozen=True)
class Grouped(Scheme):
    """Each unit is reported as one of a few sets, with probability equal to its membership."""

    extremes = (False, False)

    @property
    @abstractmethod
    def corners(self) -> Array:
        """A row of four for each set."""

    def observe(self, times: Array, rng: Generator) -> Lifetimes:
        corners, draws = self.corners, rng.random((len(times), 1))
        counts = np.zeros(len(corners), dtype=int)
        for units in pieces(len(times), _MEMBERSHIPS // len(corners)):
            thresholds = fuzzy.membership(times[units], corners.T).cumsum(axis=1)[:, :-1]
            counts += np.bincount((draws[units] >= thresholds).sum(axis=1), minlength=len(corners))
        return Lifetimes.from_fuzzy(corners[counts > 0], counts=counts[counts > 0])

    def draw(self, rate: float, n: int, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        chances = np.exp(fuzzy.log_probability(np.array(rate), self.corners.T))
        counts = rng.multinomial(n, chances / chances.sum(), count)
        # `np.unique` finds the same rows, at many times the cost.
        order = np.lexsort(counts.T)
        is_new = np.append(True, np.diff(counts[order], axis=0).any(axis=1))
        index = np.empty(count, dtype=int)
        index[order] = is_new.cumsum() - 1
        distinct = counts[order[is_new]].astype(float)
        return Likelihood.grouped(Lifetimes.from_fuzzy(self.corners), distinct), index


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
