"""What is being estimated, and what a method of estimation must be able to answer."""

import weakref
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from irlib.caching import cached_property
from irlib.model.laws import Law, Scaled
from irlib.model.lifetimes import Lifetimes
from irlib.model.marginal import Marginal
from irlib.model.priors import Jeffreys, Prior
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import LARGEST_LOG, Array, Real

JEFFREYS = Jeffreys()
LARGEST_LOG_SHAPE = 230.0
"""A shape beyond 1e100 has run off to infinity."""


@dataclass(frozen=True)
class Family:
    """The laws of one type, with any `shape` or `scale` that is known. T is scale × Z(shape)."""

    law: type[Law]
    shape: float | None = None
    scale: float | None = None
    shortcut: Callable[[Any, Scaled], Array | None] | None = None
    """A quicker form of the log-likelihood, which gives None for a sample that has none."""

    @property
    def size(self) -> int:
        """The number of parameters to estimate."""
        return [self.shape, self.scale].count(None)

    def at(self, log_scale: Real, log_shape: Real) -> Scaled:
        """The law at these parameters, which may be arrays."""
        shape = np.exp(np.fmax(np.fmin(log_shape, LARGEST_LOG), -LARGEST_LOG))
        return Scaled.of(self.law, shape, log_scale)

    def for_rows(self, vectors: Array, columns: object) -> Scaled:
        """The model with no columns: a vector is a shape and a log scale, which all rows share."""
        return Scaled.of(self.law, vectors[:, :1], vectors[:, 1:])


def select(law: Any, index: Any) -> Any:
    """Part of an array of laws of any type, along the last axis of its parameters.

    A parameter that all the laws share stays as it is. Laws that are made of laws work too.
    """
    if isinstance(law, np.ndarray):
        return law[..., index] if law.shape[-1:] > (1,) else law
    if isinstance(law, Law):
        part = object.__new__(type(law))
        vars(part).update({name: select(value, index) for name, value in vars(law).items()})
        return part
    return tuple(select(each, index) for each in law) if isinstance(law, tuple) else law


@dataclass(frozen=True)
class Priors:
    """One prior on a life, and an independent one on the shape."""

    life: Prior = JEFFREYS
    shape: Prior = JEFFREYS


class MLE(ABC):
    """A family's likelihood for one sample. What does not exist raises `NoEstimateError`."""

    @property
    @abstractmethod
    def law(self) -> Law:
        """The law at the maximum."""

    @property
    @abstractmethod
    def log_likelihood(self) -> float: ...

    def mle(self, quantity: Quantity) -> Real:
        return quantity.of(self.law)

    @abstractmethod
    def confidence_interval(self, quantity: Quantity, level: float) -> tuple[Real, Real]:
        """The two ends, in either order."""


class DirectMLE(MLE):
    """A maximum that one equation gives. The `general` method finds the intervals, if asked."""

    general: ClassVar[Callable[..., MLE]]

    def __init__(self, data: Lifetimes, family: Family) -> None:
        self._data = weakref.ref(data)  # this is cached with the data, and must not keep them alive
        self.family = family

    @cached_property
    def _general(self) -> MLE:
        data = self._data()
        assert data is not None
        return type(self).general(data, self.family)

    def confidence_interval(self, quantity: Quantity, level: float) -> tuple[Real, Real]:
        return self._general.confidence_interval(quantity, level)


class ClosedForm(ABC):
    """A posterior that spares some quantities the general quadrature."""

    @abstractmethod
    def marginal(self, quantity: Quantity) -> Marginal | None:
        """The quantity's posterior, if this has a form for it."""
