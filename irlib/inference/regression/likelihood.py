"""A regression's log-likelihood and its derivatives: for any rows, and a shortcut for most.

A parameter vector holds the log scale at x = 0, then the slopes, then the log shape.
"""

from dataclasses import replace

import numpy as np

from irlib.caching import cached_property
from irlib.cancellation import checkpoint
from irlib.inference.base import Family
from irlib.inference.condense import FEW, ColumnValues
from irlib.inference.likelihood import TERMS, observe
from irlib.inference.mle import spread_at
from irlib.model.columns import Columns
from irlib.model.laws import Scaled
from irlib.model.laws.location_scale import Distribution
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, quietly

_STEP = 2e-4
_STENCIL = np.array([[0, 1, -1, 0, 0, 1, -1], [0, 0, 0, 1, -1, 1, -1]])[..., None]
"""Steps in the log scale and the log shape, for their first and second differences."""
_VALUES = 60_000
"""So many at a time stay in the processor's cache."""


class General:
    """Any law and any kind of row, through the one likelihood. `x` has a row for each slope."""

    def __init__(self, data: Lifetimes, x: Array, family: Family) -> None:
        self.family, self._names = family, tuple(map(str, range(len(x))))
        columns = Columns.of(dict(zip(self._names, x, strict=True)), len(data.a))
        self.sample = observe(replace(data, columns=columns), self._names)
        self.cost = self.sample.cost

    def log_likelihood(self, vectors: Array) -> Array:
        def for_rows(some: Array, columns: ColumnValues) -> Scaled:
            return self.family.at(some[:, :-1] @ self._matrix(columns), some[:, -1:])

        return self.sample.log_likelihood_at(vectors, for_rows)

    def _matrix(self, columns: ColumnValues) -> Array:
        x = [columns[name] for name in self._names]
        return np.array([np.ones(len(x[0])), *x])

    @cached_property
    def _rows(self) -> list[tuple[str, Array, Array, Array]]:
        kinds = self.sample.rows.items()
        return [(kind, t, w, self._matrix(columns)) for kind, (t, w, columns) in kinds if len(w)]

    @quietly()
    def curved(self, vector: Array) -> tuple[float, Array, Array]:
        """The log-likelihood, its gradient and the information.

        A row depends only on its own log scale and the log shape, so differences in those two give
        every derivative, by the chain rule.
        """
        value, gradient, hessian = 0.0, np.zeros(len(vector)), np.zeros((len(vector),) * 2)
        h, k = _STEP * spread_at(self.family.at(0.0, vector[-1]), 0.3), _STEP
        for kind, times, weights, x in self._rows:
            law = self.family.at(vector[:-1] @ x + h * _STENCIL[0], vector[-1] + k * _STENCIL[1])
            middle, *around = TERMS[kind](law, times) * weights
            right, left, up, down, both, neither = (each - middle for each in around)
            value += middle.sum()
            gradient += np.append(x @ (right - left) / (2 * h), (up - down).sum() / (2 * k))
            hessian[:-1, :-1] += x * (right + left) @ x.T / h**2
            hessian[:-1, -1] += x @ (both + neither - right - left - up - down) / (2 * h * k)
            hessian[-1, -1] += (up + down).sum() / k**2
        hessian[-1] = hessian[:, -1]
        return value, gradient, -hessian


class Analytic:
    """Exact, right-censored and late-entry rows, where z = b (ln t - ln scale) has a known law.

    The failures come first. Every other row adds ln R, with a negative weight for an entry.
    """

    def __init__(self, data: Lifetimes, x: Array, family: Family, standard: Distribution) -> None:
        self.standard, self.power = standard, -family.law.spread_power  # b is shape^power
        exact, right = (data.masks[kind].nonzero()[0] for kind in ("exact", "right"))
        seen, late = np.concatenate([exact, right]), data.entry.nonzero()[0]
        self.y = np.log(np.concatenate([data.a[seen], data.entry[late]]))
        self.weights = np.concatenate([data.counts[seen], -data.counts[late]], dtype=float)
        self.x = np.ones((len(x) + 1, len(self.y)))
        x.take(np.concatenate([seen, late]), axis=1, out=self.x[1:], mode="clip")
        self.exact, self.failures, self.cost = len(exact), data.failures, len(self.y)
        self.constant = -self.weights[: self.exact] @ self.y[: self.exact]

    @quietly()
    def log_likelihood(self, vectors: Array) -> Array:
        found, size = [], max(_VALUES // self.cost, 4)
        for i in range(0, len(vectors), size):
            checkpoint()
            log_b = self.power * vectors[i : i + size, -1]
            z = np.exp(log_b)[:, None] * (self.y - vectors[i : i + size, :-1] @ self.x)
            hazards = np.exp(self.standard.log_cumulative_hazard(z[:, self.exact :]))
            found.append(self._total(z, hazards, log_b))
        return np.concatenate(found)

    def _total(self, z: Array, cumulative_hazards: Array, log_b: Array) -> Array:
        """Where a cumulative hazard is huge, an entry's could not cancel its unit's own."""
        densities = self.standard.log_density(z[..., : self.exact]) @ self.weights[: self.exact]
        total = densities - cumulative_hazards @ self.weights[self.exact :]
        sound = cumulative_hazards.max(axis=-1, initial=0) < 1e10
        return np.where(sound, total + (self.failures * log_b + self.constant), -np.inf)

    @quietly()
    def curved(self, vector: Array) -> tuple[float, Array, Array]:
        """The log-likelihood, its gradient and the information."""
        assert self.standard.derivatives
        b = np.exp(log_b := self.power * vector[-1])
        z = b * (self.y - vector[:-1] @ self.x)
        first, second = map(np.asarray, self.standard.derivatives(z))
        others = slice(self.exact, None)
        cumulative = np.exp(self.standard.log_cumulative_hazard(z[others]))
        own = self.standard.log_hazard
        hazard = np.exp(
            own(z[others]) if own else self.standard.log_density(z[others]) + cumulative
        )
        first[others], second[others] = -hazard, -hazard * (hazard + first[others])

        changes = np.empty((len(vector), len(z)))  # of z, with each parameter
        np.multiply(self.x, -b, out=changes[:-1])
        changes[-1] = self.power * z
        gradient = changes @ (self.weights * first)
        hessian = changes * (self.weights * second) @ changes.T
        hessian[-1] += self.power * gradient
        hessian[:, -1] = hessian[-1]
        gradient[-1] += self.power * self.failures
        return float(self._total(z, cumulative, log_b)), gradient, -hessian


def likelihood_of(data: Lifetimes, x: Array, family: Family) -> General | Analytic:
    """Many rows at a few conditions are quicker in the general form, which condenses them."""
    standard = getattr(family.law, "distribution", None)
    if not (standard and standard.derivatives and data.only("exact", "right")):
        return General(data, x, family)
    if (rows := len(data.a)) > 5 * FEW:
        conditions = np.unique(x[:, :: rows // 200], axis=1).shape[1]
        if rows > 2 * FEW * conditions and conditions < 50:
            return General(data, x, family)
    return Analytic(data, x, family, standard)
