"""A regression's likelihood, its maximum, and its posterior.

A parameter vector holds the log scale at x = 0, then the slopes, then the log shape.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import Family, Priors
from irlib.inference.cache import cached
from irlib.inference.engines.quadrature.posterior import improper
from irlib.inference.estimates import Attempts
from irlib.inference.mle import ALL_LATE
from irlib.inference.regression.design import Condition, Design, design
from irlib.inference.regression.likelihood import likelihood_of
from irlib.model.laws import Scaled
from irlib.model.lifetimes import Lifetimes
from irlib.model.terms import Term
from irlib.numerics.arrays import Array, Mask
from irlib.numerics.importance import FEWEST, Draws, importance_sample
from irlib.numerics.profile import Curved, climb, differences, profile_end
from irlib.numerics.roots import solve
from irlib.text import plural, quoted

_ENDLESS = 250.0
"""The slope of a level in which nothing failed: so long a life that its rows add nothing."""


@dataclass(frozen=True, kw_only=True)
class Accelerated(Scaled):
    """Laws at one condition, with the `slopes` that lead to any other. Each slope has a row."""

    slopes: Array

    def shifted(self, changes: Array) -> Scaled:
        """The laws at other conditions, given a row of changes in x for each."""
        log_scale = self.log_scale + changes @ self.slopes.reshape(len(self.slopes), -1)
        return Scaled(standard=self.standard, shape=self.shape, log_scale=log_scale)


class Regression:
    """One family of laws and one design, for one sample."""

    def __init__(self, data: Lifetimes, design: Design, family: Family) -> None:
        self.design, self.family, self.failures = design, family, data.failures
        self._all_late = data.late == data.units
        likelihood = likelihood_of(data, design.matrix, family)
        self.log_likelihood, self.curved = likelihood.log_likelihood, likelihood.curved
        self._cost, self._start = likelihood.cost, self._least_squares(data)

    def laws(self, vectors: Array, x: Array) -> Accelerated:
        """The law at a condition, for one vector or for each row of vectors."""
        law = self.family.at(vectors[..., 0] + vectors[..., 1:-1] @ x, vectors[..., -1])
        return Accelerated(**vars(law), slopes=vectors[..., 1:-1].T)

    def _least_squares(self, data: Lifetimes) -> Array:
        """A start: the line through the failures' log times, raised to allow for the survivors."""
        x, y = np.vstack([np.ones(len(data.a)), self.design.matrix]), np.log(data.midpoints)
        weights = data.counts * np.where(data.d < np.inf, 1, 1e-3)
        weighted = x * weights
        line = np.linalg.solve(weighted @ x.T, weighted @ y)
        gaps = y - line @ x
        spread = max((weights @ gaps**2 / weights.sum()) ** 0.5, np.ptp(gaps) / 8, 1e-3)
        log_shape = np.log(self.family.shape or spread**self.family.law.spread_power)
        fraction = max(data.failures / data.units / 2, 1e-12)
        line[0] -= self.family.at(0.0, log_shape).log_quantile(fraction)
        return np.append(line, log_shape)

    def _free(self, *, with_priors: bool) -> Mask:
        """The parameters to estimate. A prior bounds even a level in which nothing failed."""
        slopes = [not s.unbounded or bool(with_priors and s.term.prior) for s in self.design.slopes]
        return np.array([True, *slopes, self.family.shape is None])

    def _pinned(self, free: Mask) -> Array:
        return np.where(free | (np.arange(len(free)) == len(free) - 1), self._start, _ENDLESS)

    @cached_property
    def _peak(self) -> Array | None:
        free = self._free(with_priors=False)
        start = self._pinned(free)
        point = climb(_restricted(self.curved, start, free), start[free]) if self.failures else None
        return None if point is None else _filled(start, free, point)

    @property
    def peak(self) -> Array:
        if self._peak is None:
            raise NoEstimateError(f"The likelihood has no peak: {self._why_unbounded(False)}")
        return self._peak

    @cached_property
    def maximum(self) -> float:
        return float(self.log_likelihood(self.peak[None])[0])

    def unbounded_at(self, x: Array, *, with_priors: bool = False) -> Mask:
        """The slopes that the data do not bound, and that a change of x involves."""
        return ~self._free(with_priors=with_priors)[1:-1] & (x != 0)

    def profile(
        self, quantity: Callable[[Array], Array], level: float, unbounded: Mask
    ) -> tuple[float, float]:
        """The least and greatest values of a function of rows of vectors, by the likelihood ratio.

        If it involves `unbounded` slopes, one end is infinite, and the other is where the chance of
        seeing no failure is 1 - `level`.
        """
        free, start = self._free(with_priors=False), self.peak.copy()
        floor = self.maximum - special.ndtri((1 + level) / 2) ** 2 / 2
        if unbounded.any():
            floor, lowered = self.maximum + np.log1p(-level), np.r_[False, unbounded, False]

            def excess(slope: float) -> float:
                fall = self.maximum - self.log_likelihood(np.where(lowered, slope, start)[None])[0]
                return np.log(self.maximum - floor) - np.log(max(fall, 1e-300))

            start[lowered], free = solve(excess, 0.0), free | lowered

        def slope(point: Array) -> Array:
            steps = 1e-5 * np.eye(len(point))
            after, before = (quantity(_filled(start, free, point + s)) for s in (steps, -steps))
            return (after - before) / 2e-5

        def end(sign: int) -> float:
            if unbounded.any() and sign * slope(start[free])[lowered[free]].sum() > 0:
                return sign * np.inf
            function = _restricted(self.curved, start, free)
            point = profile_end(function, lambda point: sign * slope(point), start[free], floor)
            if point is None:
                return sign * np.inf
            return float(quantity(_filled(start, free, point[None]))[0])

        return end(-1), end(1)

    def _log_prior(self, vectors: Array, priors: Priors, use: Condition) -> Array:
        total = priors.shape.log_density(vectors[:, -1])
        for j, slope in enumerate(self.design.slopes, 1):
            if prior := slope.term.prior:
                total = (
                    total - ((vectors[:, j] / slope.spread - prior.mean) / prior.deviation) ** 2 / 2
                )
        if any(priors.life.kernel):
            life = self.laws(vectors, self.design.x(use)).log_quantile
            total = total + priors.life.log_density_of_life(life)
        return total

    def mode(self, priors: Priors, use: Condition, tilt: float = 0) -> tuple[Array, Array]:
        """The peak of the posterior times shape^`tilt`, and its information in the free places."""

        def curved(vector: Array) -> tuple[float, Array, Array]:
            own = differences(lambda v: self._log_prior(v, priors, use) + tilt * v[:, -1], vector)
            value, gradient, information = self.curved(vector)
            return value + own[0], gradient + own[1], information + own[2]

        free = self._free(with_priors=True)
        start = self._pinned(free)
        if self._peak is not None:
            start = np.where(self._free(with_priors=False), self._peak, start)
        function = _restricted(curved, start, free)
        flat = free.sum() - sum(bool(s.term.prior) for s in self.design.slopes)
        enough = self.failures >= flat - priors.life.proper - priors.shape.proper
        if not enough or (point := climb(function, start[free])) is None:
            raise NoEstimateError(f"The posterior is improper: {self._why_unbounded(True)}")
        return _filled(start, free, point), function(point)[2]

    def draws(self, priors: Priors, use: Condition) -> Draws:
        """Whole vectors from the posterior."""
        free = self._free(with_priors=True)

        # A coefficient with a flat prior varies in proportion to the spread of the lives. Sampled
        # in that unit, its long tails are evenly covered.
        flat = [not priors.life.proper, *(not s.term.prior for s in self.design.slopes), False]
        powers = self.family.law.spread_power * (free & flat)
        mode, information = self.mode(priors, use, tilt=powers.sum())

        def vectors_at(points: Array) -> Array:
            gaps = _filled(mode, free, points) - mode
            return mode + gaps * np.exp(powers * gaps[:, -1:])

        def log_density(points: Array) -> Array:
            vectors = vectors_at(points)
            log_jacobian = powers.sum() * (vectors[:, -1] - mode[-1])
            return (
                self.log_likelihood(vectors) + self._log_prior(vectors, priors, use) + log_jacobian
            )

        found = importance_sample(log_density, mode[free], information, cost=self._cost)
        if not found.effective_size >= FEWEST:
            if self._all_late and not priors.life.proper:
                raise NoEstimateError(improper(ALL_LATE, "life"))
            raise NoEstimateError(
                "There is no Bayes estimate: the failures are too few for the posterior to be "
                "measured. Drop a term, or give a prior on a slope or on the shape."
            )
        kept = found.weights > 0
        return Draws(vectors_at(found.points[kept]), found.weights[kept], found.log_total)

    def _why_unbounded(self, with_priors: bool) -> str:
        size = int(self._free(with_priors=with_priors).sum())
        if self.failures < size:
            return (
                f"there are too few failures, {self.failures:,} for {plural(size, 'parameter')}. "
                "Drop a term, or give priors on the slopes."
            )
        columns = " or ".join(quoted(term.column) for term in self.design.terms)
        return (
            f"the failures do not settle how life depends on {columns}. They must lie at two or "
            "more of its values, and at several times. Drop a term, or give a prior on its slope."
        )


def _filled(vector: Array, free: Mask, points: Array) -> Array:
    """Whole vectors: the points in the free places, and this vector's values in the others."""
    whole = np.broadcast_to(vector, (*points.shape[:-1], len(vector))).copy()
    whole[..., free] = points
    return whole


def _restricted(function: Curved, vector: Array, free: Mask) -> Curved:
    if free.all():
        return function

    def of_free(point: Array) -> tuple[float, Array, Array]:
        value, gradient, information = function(_filled(vector, free, point))
        return value, gradient[free], information[np.ix_(free, free)]

    return of_free


@cached
def regression(data: Lifetimes, terms: tuple[Term, ...], family: Family) -> Regression:
    return Regression(data, design(data, terms), family)


@cached
def draws(
    data: Lifetimes, terms: tuple[Term, ...], family: Family, priors: Priors, use: Condition
) -> Draws:
    """`use` matters only with a prior on the life. Leave it empty otherwise, to spare a refit."""
    return regression(data, terms, family).draws(priors, use)


def longest_lived(data: Lifetimes, terms: tuple[Term, ...], family: Family) -> Condition:
    """The condition in the data with the longest fitted life, among those that have an estimate."""
    model, attempt = regression(data, terms, family), Attempts()
    vector = attempt(lambda: model.peak)
    if vector is None:
        vector = attempt(lambda: model.mode(Priors(), ())[0])
    x = model.design.matrix
    lives = data.midpoints if vector is None else vector[1:-1] @ x
    unbounded = x[model.unbounded_at(np.ones(len(x)))].any(axis=0)
    return model.design.of_row(int(np.where(unbounded, -np.inf, lives).argmax()))
