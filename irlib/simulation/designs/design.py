"""What the engine needs from a kind of experiment."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.random import Generator

from irlib.errors import InputError, NoEstimateError
from irlib.model.losses import Loss
from irlib.numerics.arrays import Array, Mask
from irlib.simulation.estimator import Estimator

BLOCK = 5000
"""Replications that share a random stream. Changing it would change every result."""

Cell: TypeAlias = dict[str, float]
"""One true law and one sample size, as columns of the results."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """Estimates and interval widths, by estimator, quantity and sample; NaN where there is none."""

    values: Array
    widths: Array
    covered: Array
    """1 where the interval holds the true value, and 0 where it does not."""
    errors: dict[tuple[int, int], NoEstimateError]
    """Why an estimator has no value for a quantity."""

    @classmethod
    def empty(cls, estimators: int, quantities: int, samples: int) -> Self:
        values, widths, covered = np.full((3, estimators, quantities, samples), np.nan)
        return cls(values, widths, covered, {})

    def spread(self, index: Any) -> Self:
        """The outcome of each replication, given the index of its sample."""
        if isinstance(index, slice):
            return self
        # Unlike indexing, `take` keeps each row contiguous, and so the order in which it is summed.
        values, widths, covered = (x.take(index, axis=-1) for x in self._arrays)
        return type(self)(values, widths, covered, self.errors)

    def include(self, places: list[int], part: Self) -> None:
        """Take in the outcome of the estimators at these places."""
        for whole, own in zip(self._arrays, part._arrays, strict=True):
            whole[places] = own
        self.errors.update({(places[i], j): error for (i, j), error in part.errors.items()})

    @property
    def _arrays(self) -> tuple[Array, Array, Array]:
        return self.values, self.widths, self.covered

    def record(self, estimator: int, quantity: int, error: NoEstimateError) -> None:
        """Keep an error without its traceback, which would keep large arrays alive."""
        self.errors[estimator, quantity] = error.with_traceback(None)


@dataclass(frozen=True, eq=False)
class Exact:
    """True values by estimator and quantity, for each average that the engine takes."""

    means: dict[str, Array]
    """NaN where it is not known, and infinite where it diverges."""
    erratic: dict[str, Mask]
    """Where the average has no finite variance, so that its standard error misleads."""

    @classmethod
    def gathered(cls, shape: tuple[int, int], parts: list[tuple[list[int], Self]]) -> Self:
        """Each part's values at the places of its estimators, with nothing known of the rest."""
        whole = cls({}, {})
        for places, part in parts:
            for name, own in part.means.items():
                whole.means.setdefault(name, np.full(shape, np.nan))[places] = own
            for name, flags in part.erratic.items():
                whole.erratic.setdefault(name, np.zeros(shape, dtype=bool))[places] = flags
        return whole


class Design(ABC):
    @abstractmethod
    def split(self) -> list[Self]:
        """The same design, one cell at a time. The methods below need a single cell."""

    @abstractmethod
    def validate(self, estimators: tuple[Estimator, ...], risk: Loss) -> None:
        """Refuse what this design cannot run."""

    @abstractmethod
    def impossible(self, estimator: Estimator) -> dict[str, str]:
        """By the label of each quantity that it can estimate in no cell, the reason."""

    @abstractmethod
    def effort(self, estimator: Estimator) -> float:
        """The cost of one estimator's own work on one sample, in tenths of a microsecond."""

    @abstractmethod
    def cost(self, estimators: tuple[Estimator, ...], replications: int, risk: Loss) -> float:
        """The cost of all the estimates and exact values, in the same unit."""

    @property
    @abstractmethod
    def cell(self) -> Cell: ...

    @property
    @abstractmethod
    def truths(self) -> dict[str, float]:
        """The true value of each quantity, by label."""

    @abstractmethod
    def replicate(
        self, estimators: tuple[Estimator, ...], level: float, count: int, rng: Generator
    ) -> Outcome:
        """Draw samples, and give every estimator the same ones."""

    @abstractmethod
    def exact(self, estimators: tuple[Estimator, ...], level: float, risk: Loss) -> Exact: ...


def distinct(key: str, values: Iterable[Any]) -> tuple[Any, ...]:
    """The values of one axis of a design, which must be a list without repeats."""
    try:
        found = tuple(tuple(v) if isinstance(v, list | np.ndarray) else v for v in values)
        if found and len(set(found)) == len(found) and not isinstance(values, str):
            return found
    except TypeError:
        pass
    raise InputError(f"`{key}` must be a list with at least one entry and no repeats.")
