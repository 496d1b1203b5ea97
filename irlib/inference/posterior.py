"""What forecasts, bands and stress-strength need of a posterior, however it was computed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np

from irlib.inference.base import select
from irlib.model.laws import Law
from irlib.model.marginal import Marginal
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Array


@dataclass(frozen=True, eq=False)
class WeightedLaws:
    """A list of laws, of any types, with weights that sum to 1."""

    weights: Array
    blocks: tuple[Law, ...]
    """Each is an array of laws of one type: its parameters are flat arrays, or shared numbers."""
    block_of: np.ndarray
    """The block that each law of the list is in. A block holds its laws in the list's order."""

    @classmethod
    def of(cls, law: Law, weights: Array) -> Self:
        """Laws of one type, with weights in any unit."""
        return cls(weights / weights.sum(), (law,), np.zeros(len(weights), dtype=int))

    @classmethod
    def pooled(cls, parts: Sequence[Self], shares: Array) -> Self:
        """The lists end to end, each with its share of the weight."""
        weights = [share * part.weights for part, share in zip(parts, shares, strict=True)]
        blocks: list[Law] = []
        block_of = []
        for part in parts:
            block_of.append(part.block_of + len(blocks))
            blocks += part.blocks
        return cls(np.concatenate(weights), tuple(blocks), np.concatenate(block_of))

    def values(self, function: Callable[[Law], Array]) -> Array:
        """A function of every law. The laws run along the last axis, in it and in the result."""
        if len(self.blocks) == 1:
            return function(self.blocks[0])
        by_block = np.concatenate([function(block) for block in self.blocks], axis=-1)
        return by_block[..., self.block_of.argsort(kind="stable").argsort()]

    def at(self, places: np.ndarray) -> Law:
        """The laws at these places in the list, which must all be in one block."""
        block = self.block_of[places[0]]
        law: Law = select(self.blocks[block], np.cumsum(self.block_of == block)[places] - 1)
        return law


Outcome: TypeAlias = Callable[[WeightedLaws], tuple[Array, Array]]
"""The mean and the standard deviation, under each law, of something that is to be predicted."""


class Posterior(ABC):
    """A distribution over laws."""

    dimensions: int
    """How many uniform numbers a draw takes."""

    @property
    @abstractmethod
    def log_evidence(self) -> float:
        """The log marginal likelihood: ln ∫ likelihood × prior, over ln scale and ln shape.

        The likelihood keeps every constant, and the prior is not normalised. So the values for
        location-scale laws with the same free parameters and the same prior can be compared.
        """

    @abstractmethod
    def marginal(self, quantity: Quantity) -> Marginal:
        """The posterior of one quantity."""

    @abstractmethod
    def rule(self, outcome: Outcome, *, most: float, negligible: float) -> WeightedLaws:
        """A quadrature rule, without the laws of `negligible` weight.

        It is refined, up to `most` laws, until the outcome's distributions under neighbouring laws
        overlap. Otherwise their average would be a comb, as for the failures in a large fleet.
        """

    @abstractmethod
    def draw(self, uniform: Array) -> WeightedLaws:
        """One law for each column of uniform numbers, in their order and with equal weights."""
