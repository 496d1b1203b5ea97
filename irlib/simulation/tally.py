"""Running sums over replications, from which every measure and its standard error follow."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from irlib.model.arrays import Array, quietly
from irlib.model.losses import Loss, Squared
from irlib.simulation.design import Outcome


@dataclass(frozen=True, eq=False)
class Tally:
    """Sums that merge by addition, so that memory does not grow with the replications."""

    sums: dict[str, Array]
    """For each average: the count, the sum and the sum of squares, by estimator and quantity."""
    pairs: dict[str, Array]
    """Over the replications where estimators i and j both exist: the count, and the sums of i's
    value, of its square and of the product, by i, j and quantity."""
    reasons: dict[tuple[int, int], str]

    @classmethod
    @quietly()
    def of(cls, outcome: Outcome, truths: Array, risk: Loss) -> Self:
        errors = outcome.values - truths[:, None]
        squares = errors * errors
        sums = {
            "bias": _sums(errors),
            "mse": _sums(squares),
            "width": _sums(outcome.widths),
            "coverage": _sums(outcome.covered[:, None]) * np.ones(len(truths)),
        }
        pairs = {"mse": _pairs(squares, sums["mse"])}
        if isinstance(risk, Squared):
            sums["risk"], pairs["risk"] = sums["mse"], pairs["mse"]
        else:
            costs = risk(outcome.values, truths[:, None])
            sums["risk"] = _sums(costs)
            pairs["risk"] = _pairs(costs, sums["risk"])
        return cls(sums, pairs, outcome.reasons)

    def __add__(self, other: Self) -> Self:
        return type(self)(
            {key: value + other.sums[key] for key, value in self.sums.items()},
            {key: value + other.pairs[key] for key, value in self.pairs.items()},
            other.reasons | self.reasons,
        )

    @quietly()
    def average(self, name: str) -> tuple[Array, Array]:
        """The mean over the replications that have a value, and its standard error."""
        return _mean_and_error(*self.sums[name])

    @quietly()
    def difference(self, name: str) -> tuple[Array, Array]:
        """Estimator i's average less estimator j's, on the same samples."""
        count, own, own_square, product = self.pairs[name]
        other, other_square = own.swapaxes(0, 1), own_square.swapaxes(0, 1)
        return _mean_and_error(count, own - other, own_square + other_square - 2 * product)

    @quietly()
    def efficiency(self, name: str, reference: int) -> tuple[Array, Array]:
        """The reference's average over each estimator's, with the delta method's error."""
        count, base, base_square, product = self.pairs[name][:, reference]
        _, own, own_square, _ = self.pairs[name][:, :, reference]
        ratio = base / own
        residual = np.maximum(base_square - 2 * ratio * product + ratio**2 * own_square, 0)
        error = np.sqrt(residual * count / (count - 1)) / own
        error[reference] *= 0
        return ratio, error


def _mean_and_error(count: Array, total: Array, squares: Array) -> tuple[Array, Array]:
    mean = total / count
    return mean, np.sqrt(np.maximum(squares / count - mean**2, 0) / (count - 1))


def _sums(values: Array) -> Array:
    total = values.sum(axis=-1)
    count = np.full(total.shape, values.shape[-1])
    if np.isnan(total).any():
        present = ~np.isnan(values)
        values = np.where(present, values, 0)
        count, total = present.sum(axis=-1), values.sum(axis=-1)
    return np.array([count, total, np.einsum("eqr,eqr->eq", values, values)])


def _pairs(values: Array, sums: Array) -> Array:
    """einsum, unlike BLAS, adds in an order that does not depend on the other estimators."""

    def dot(left: Array, right: Array) -> Array:
        return np.einsum("iqr,jqr->ijq", left, right)

    whole = sums[0] == values.shape[-1]
    own = np.broadcast_to(sums[:, :, None], (3, len(values), *sums.shape[1:]))
    if not whole.all():
        present = 1.0 - np.isnan(values)
        values = np.where(present, values, 0)
        own = np.where(whole, own, [dot(x, present) for x in (present, values, values * values)])
    return np.array([*own, dot(values, values)])
