"""Maximum likelihood for any family, with profile likelihood-ratio intervals.

Each family is given coordinates that are near 0 at the answer and roughly independent there, in
any time unit, so that one Newton search serves them all.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import MLE, Family
from irlib.inference.likelihood import Observations, observe
from irlib.model.laws import Law, Scaled
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import Quantity, Reliability
from irlib.numerics.arrays import LARGEST_LOG, Array, Real, column, quietly
from irlib.numerics.optimize import Optimum, loop_maximum, maximise
from irlib.numerics.profile import Curved, profile_end
from irlib.numerics.roots import solve

NO_FAILURES = "there are no failures, so the data set no upper limit on life"
ALL_FAILED = "every unit had already failed when first seen, so the data set no lower limit on life"
ALL_LATE = "every unit entered late, so the data do not rule out that most failed unseen before"


class ProfileLikelihood(MLE):
    def __init__(self, data: Lifetimes, family: Family) -> None:
        self.sample: Observations = observe(data)
        self.family = family
        self.no_peak = why_no_peak(data)
        self._edges: dict[float, Scaled | None] = {}

    @cached_property
    def _spread(self) -> tuple[float, float]:
        """The mean and the spread of the log times."""
        times, weights = self.sample.typical
        x = np.log(times)
        mean = np.average(x, weights=weights)
        spread = max(np.average((x - mean) ** 2, weights=weights) ** 0.5, np.ptp(x) / 8)
        return mean, spread if spread > 1e-9 else 1.0

    def laws(self, points: Array) -> Scaled:
        """The laws at rows of coordinates, with their parameters as columns."""
        family = self.family
        if family.shape is not None:
            time, fraction = self.sample.anchor
            standard = family.at(0.0, np.log(family.shape))
            start = np.log(time) - standard.log_quantile(fraction)
            return family.at(start + points * spread_at(standard, fraction), np.log(family.shape))
        mean, spread = self._spread
        log_width = np.log(spread) + np.clip(points[:, 1:], -LARGEST_LOG, LARGEST_LOG)
        log_scale = mean + points[:, :1] * np.exp(log_width)
        return family.at(log_scale, family.law.spread_power * log_width)

    def _log_likelihood(self, points: Array) -> Array:
        return self.sample.log_likelihood(self.laws(points))

    @cached_property
    def _optimum(self) -> Optimum:
        return maximise(self._log_likelihood, np.zeros(self.family.size))

    @property
    def peak(self) -> Optimum:
        if self.no_peak:
            advice = "With a known shape there is a one-sided confidence bound"
            if self.family.shape is not None:
                advice = "Use the one-sided confidence bound, or a proper prior"
            raise NoEstimateError(
                f"There is no maximum likelihood estimate: {self.no_peak}. {advice}."
            )
        if not self._optimum.is_peak and self.sample.all_late:
            raise NoEstimateError(
                f"This model's likelihood has no peak: {ALL_LATE}. Try another model, or add "
                "units that were watched from new."
            )
        if not self._optimum.is_peak:
            raise NoEstimateError(
                "This model's likelihood has no peak for these data: its parameters run off to "
                "zero or infinity. It needs failures at two or more distinct, well-defined times."
            )
        return self._optimum

    @cached_property
    def law(self) -> Law:
        return self.laws(self.peak.point[None]).plain()

    @property
    def log_likelihood(self) -> float:
        return self.peak.value

    @quietly()
    def confidence_interval(self, quantity: Quantity, level: float) -> tuple[Real, Real]:
        times = getattr(quantity, "t0", 0.0)
        shape, log_scale = (column(np.asarray(x), times) for x in self._edge(level).parameters)
        logs = quantity.log_of(Scaled.of(self.family.law, shape, log_scale))
        if self.family.size == 1:
            return np.exp(logs.min(axis=0)), np.exp(logs.max(axis=0))
        high = np.exp(loop_maximum(logs))
        return np.exp(-loop_maximum(-logs)), np.minimum(high, 1) if quantity.bounded else high

    def _edge(self, level: float) -> Scaled:
        """The laws on the edge of the confidence region."""
        if level not in self._edges:
            one_sided = self.no_peak and self.family.shape is not None
            points = self._one_sided(level) if one_sided else self.peak.contour(level)
            self._edges[level] = None if points is None else self.laws(points)
        edge = self._edges[level]
        if edge is None:
            raise NoEstimateError(
                "The data are too few to bound this model's parameters at this level. "
                "Add failures, give a known shape, or lower the level."
            )
        return edge

    def _one_sided(self, level: float) -> Array:
        """With no peak the likelihood is the chance of what was seen: set that to 1 - level."""
        side = -1 if self.sample.failures else 1

        def excess(point: Real) -> Real:
            log_chance = self._log_likelihood(np.array([[point]]))[0]
            return side * (np.log(-np.log1p(-level)) - np.log(-log_chance))

        return np.array([[solve(excess, 0.0)], [side * np.finfo(float).max ** 0.25]])


def why_no_peak(data: Lifetimes) -> str:
    """Why no law's likelihood can have a peak for these data, if that is so."""
    return NO_FAILURES if not data.failures else "" if data.b.any() else ALL_FAILED


def spread_at(law: Scaled, fraction: Real) -> Real:
    """How far ln t moves, near this fraction failed, while the cumulative hazard grows e-fold."""
    y = np.log(-np.log1p(-fraction))
    return law.log_time_at(y + 0.5) - law.log_time_at(y - 0.5)


@quietly()
def profile_interval(
    curved: Curved, laws: Callable[[Array], Law], peak: Array, quantity: Quantity, level: float
) -> tuple[Real, Real]:
    """A quantity's likelihood-ratio interval, for any number of parameters.

    `curved` is the log-likelihood, and `laws` gives the laws at rows of its coordinates.
    """
    if isinstance(quantity, Reliability) and np.ndim(quantity.t0):
        points = (replace(quantity, t0=t0) for t0 in quantity.t0.flat)
        low, high = np.array([profile_interval(curved, laws, peak, q, level) for q in points]).T
        return low.reshape(quantity.t0.shape), high.reshape(quantity.t0.shape)
    floor, steps = (
        curved(peak)[0] - special.ndtri((1 + level) / 2) ** 2 / 2,
        1e-4 * np.eye(len(peak)),
    )

    def end(sign: int) -> float:
        def slope(point: Array) -> Array:
            after, before = quantity.coordinate(laws(point + np.vstack([steps, -steps]))).reshape(
                2, -1
            )
            return sign * (after - before)

        point = profile_end(curved, slope, peak, floor)
        return sign * np.inf if point is None else float(quantity.coordinate(laws(point[None]))[0])

    ends = np.array([end(-1), end(1)])
    if np.isinf(ends).all():
        raise NoEstimateError("The likelihood does not bound this at this level.")
    low, high = np.exp(-np.exp(-ends)) if quantity.bounded else np.exp(ends)
    return low, high
