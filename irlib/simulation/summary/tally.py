"""Running moments over replications, from which every measure and its standard error follow."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from irlib.model.losses import Loss, Squared
from irlib.numerics.arrays import Array, quietly
from irlib.simulation.designs.design import Outcome


@dataclass(frozen=True, eq=False)
class Tally:
    """Moments that merge with `+`, so that memory does not grow with the replications."""

    moments: dict[str, Array]
    """For each average: the count, the sum and the sum of squared deviations from the mean, by
    estimator and quantity."""
    pairs: dict[str, Array]
    """Over the replications where estimators i and j both exist: the count, and the sums of i's
    value, of its square and of the product, by i, j and quantity."""
    reasons: dict[tuple[int, int], str]

    @classmethod
    @quietly()
    def of(cls, outcome: Outcome, truths: Array, risk: Loss) -> Self:
        squares = outcome.values - truths[:, None]
        squares *= squares
        moments = {
            "mean": _moments(outcome.values),
            "mse": _moments(squares),
            "width": _moments(outcome.widths),
            "coverage": _moments(outcome.covered),
        }
        pairs = {"mse": _pairs(squares, moments["mse"])}
        if isinstance(risk, Squared):
            moments["risk"], pairs["risk"] = moments["mse"], pairs["mse"]
        else:
            costs = risk(outcome.values, truths[:, None])
            costs[np.isnan(costs) & ~np.isnan(squares)] = np.inf  # an overflow gave ∞ - ∞
            moments["risk"] = _moments(costs)
            pairs["risk"] = _pairs(costs, moments["risk"])
        return cls(moments, pairs, {place: str(error) for place, error in outcome.errors.items()})

    @quietly()
    def __add__(self, other: Self) -> Self:
        return type(self)(
            {key: _merged(value, other.moments[key]) for key, value in self.moments.items()},
            {key: value + other.pairs[key] for key, value in self.pairs.items()},
            other.reasons | self.reasons,
        )

    def count(self, name: str) -> Array:
        """The number of replications that have a value."""
        return self.moments[name][0]

    @quietly()
    def average(self, name: str) -> tuple[Array, Array]:
        """The mean over the replications that have a value, and its standard error."""
        count, total, spread = self.moments[name]
        return total / count, np.sqrt(spread / (count * (count - 1)))

    @quietly()
    def difference(self, name: str) -> tuple[Array, Array]:
        """Estimator i's average less estimator j's, on the same samples."""
        count, own, own_square, product = self.pairs[name]
        other, other_square = own.swapaxes(0, 1), own_square.swapaxes(0, 1)
        mean, square = (own - other) / count, (own_square + other_square - 2 * product) / count
        return mean, np.sqrt(np.maximum(square - mean**2, 0) / (count - 1))

    @quietly()
    def efficiency(self, name: str, reference: int) -> tuple[Array, Array]:
        """The reference's average over each estimator's, with the delta method's error."""
        count, base, base_square, product = self.pairs[name][:, reference]
        _, own, own_square, _ = self.pairs[name][:, :, reference]
        ratio = base / own
        residual = np.maximum(base_square - 2 * ratio * product + ratio**2 * own_square, 0)
        error = np.sqrt(residual * count / (count - 1)) / own
        error[reference] = 0
        return ratio, error


def _moments(values: Array) -> Array:
    total = values.sum(axis=-1)
    count = np.full(total.shape, values.shape[-1])
    squares = np.einsum("eqr,eqr->eq", values, values)
    spread = squares - total * total / count
    careful = ~(spread >= 1e-5 * squares)  # values are missing, or the shortcut has cancelled
    if careful.any():
        rows = values[careful]
        present = ~np.isnan(rows)
        count[careful], total[careful] = present.sum(axis=-1), np.nansum(rows, axis=-1)
        deviations = np.where(present, rows - (total / count)[careful][:, None], 0)
        spread[careful] = (deviations * deviations).sum(axis=-1)
    return np.array([count, total, spread])


def _merged(first: Array, second: Array) -> Array:
    (m, left, _), (n, right, _) = first, second
    both = first + second
    both[2] += np.where(m * n > 0, (left / m - right / n) ** 2 * m * n / (m + n), 0)
    return both


def _pairs(values: Array, moments: Array) -> Array:
    """einsum, unlike BLAS, adds in an order that does not depend on the other estimators."""

    def dot(left: Array, right: Array) -> Array:
        return np.einsum("iqr,jqr->ijq", left, right)

    products = dot(values, values)
    sums = np.array([*moments[:2], np.einsum("iiq->iq", products)])
    own = sums[:, :, None].repeat(len(values), axis=2)
    whole = moments[0] == values.shape[-1]
    if not whole.all():
        present = 1.0 - np.isnan(values)
        values = np.where(present, values, 0)
        products = dot(values, values)
        own[2] = np.einsum("iiq->iq", products)[:, None]
        own = np.where(whole, own, [dot(x, present) for x in (present, values, values * values)])
    return np.array([*own, products])
