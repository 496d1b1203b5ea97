"""Many samples of one design, and their likelihoods under any law."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.likelihood import TERMS, log_chances
from irlib.model.laws import Scaled
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, Mask, quietly

_NONE = np.empty((0, 1)), np.empty((0, 1))


@dataclass(frozen=True, eq=False)
class Samples:
    """Times paired with their counts, with a column for each sample. A count may be 0."""

    exact: tuple[Array, Array]
    right: tuple[Array, Array] = _NONE
    sets: Lifetimes | None = None
    """The sets that the rows of `exact` stand for, if only sets are reported."""
    records: bool = False

    @classmethod
    def grouped(cls, sets: Lifetimes, counts: Array) -> Self:
        return cls((np.broadcast_to(sets.midpoints[:, None], counts.shape), counts), sets=sets)

    def __len__(self) -> int:
        return self.exact[0].shape[1]

    @property
    def cost(self) -> int:
        """Roughly how many values of a law one value of the likelihood takes."""
        each = 1 if self.sets is None else 50 if self.sets.kinds["fuzzy"] else 4
        return (each + self.records) * len(self.exact[0]) + len(self.right[0])

    @property
    def failures(self) -> Array:
        counts = self.exact[1]
        return (counts if self.sets is None else counts[self.sets.d < np.inf]).sum(axis=0)

    @property
    def units(self) -> Array:
        return self.exact[1].sum(axis=0) + self.right[1].sum(axis=0)

    @property
    def regular(self) -> Mask:
        """Whether a sample has the three distinct rows that two parameters need to be bounded."""
        return (self.exact[1] > 0).sum(axis=0) >= 3

    def select(self, columns: Any) -> Self:
        def chosen(pair: tuple[Array, Array]) -> tuple[Array, Array]:
            times, counts = pair
            return (times[:, columns], counts[:, columns]) if times.size else _NONE

        return replace(self, exact=chosen(self.exact), right=chosen(self.right))

    def ending_at(self, time: float) -> Self:
        """With no time beyond this, where rounding in a far tail has put one."""
        exact, right = ((np.minimum(times, time), k) for times, k in (self.exact, self.right))
        return replace(self, exact=exact, right=right)

    def lifetimes(self, column: int) -> Lifetimes:
        """One of the samples."""
        one = self.select([column])
        times, counts = (np.append(*pair) for pair in zip(one.exact, one.right, strict=True))
        seen = counts > 0
        if self.records:
            return Lifetimes.from_records(times)
        if self.sets is not None:
            return Lifetimes.from_fuzzy(self.sets.corners.T[seen], counts=counts[seen])
        failed = np.arange(len(times)) < len(self.exact[0])
        return Lifetimes.from_times(times[seen], failed=failed[seen], counts=counts[seen])

    def rayleigh(self) -> Likelihood:
        """Their inverse Rayleigh likelihoods, by that law's shortcut."""
        (times, counts), (ends, running) = self.exact, self.right
        if self.sets is not None:
            return Likelihood.grouped(self.sets, counts.T)
        total = times[-1] ** -2.0 if self.records else (counts / times**2).sum(axis=0)
        if not ends.size:
            return Likelihood(float(len(times)), total)
        gaps, running = np.ascontiguousarray(ends.T) ** -2.0, np.ascontiguousarray(running.T)
        return Likelihood(counts.sum(axis=0), total, gaps=gaps, gap_counts=running)

    @quietly()
    def log_likelihood(self, law: Scaled) -> Array:
        """The law's parameters have the samples along their last axis."""
        times, counts = self.exact
        if self.sets is not None:
            shape, log_scale = np.broadcast_arrays(*law.parameters)
            rows = Scaled.of(type(law.standard), shape.reshape(-1, 1), log_scale.reshape(-1, 1))
            terms = log_chances(rows, self.sets.corners).reshape(*shape.shape, -1)
            return (np.where(counts.T > 0, terms, 0) * counts.T).sum(axis=-1)
        kinds = {"exact": self.exact, "right": self.right}
        if self.records:
            kinds["right_truncated"] = times[:-1], counts[1:]
        law = across_times(law)
        parts = ((TERMS[kind](law, t), k) for kind, (t, k) in kinds.items() if t.size)
        return sum((np.einsum("...tr,tr->...r", *part) for part in parts), np.zeros(1))


def across_times(law: Scaled) -> Scaled:
    """The same laws, with an axis for a sample's times before that of the samples."""
    shape, log_scale = (np.atleast_1d(x)[..., None, :] for x in law.parameters)
    return Scaled.of(type(law.standard), shape, log_scale)
