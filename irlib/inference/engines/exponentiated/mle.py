"""Coordinates in which the exponentiated law's likelihood is easy to maximise."""

import numpy as np

from irlib.errors import NoEstimateError
from irlib.inference.base import LARGEST_LOG_SHAPE
from irlib.inference.mle import ProfileLikelihood
from irlib.model.laws import Scaled
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.optimize import Optimum
from irlib.numerics.special import log_sum, loglog_complement

RUNAWAY = (
    "The exponentiated model's shape runs off to infinity, because the lifetimes vary too little "
    "for this model. Give a known scale, or use the lognormal or Weibull model."
)
ALL_TIED = (
    "The scale cannot be estimated without failures at two or more distinct times. "
    "Give a known scale, add failures, or use the inverse Rayleigh model."
)


class ExponentiatedLikelihood(ProfileLikelihood):
    @quietly()
    def laws(self, points: Array) -> Scaled:
        """The first coordinate is the log of the mean cumulative hazard, which unbends the ridge
        along which shape and scale trade off."""
        if self.family.shape is not None:
            return super().laws(points)
        times, weights = self.sample.typical
        x, log_shares = np.log(times), np.log(weights / weights.sum())
        if self.family.scale is None:
            log_scale = points[:, 1:] - log_sum(log_shares - 2 * x) / 2
        else:
            log_scale = np.full((len(points), 1), np.log(self.family.scale))
        log_hazard = log_sum(log_shares + loglog_complement(2 * (log_scale - x)), axis=-1)
        return self.family.at(log_scale, points[:, :1] - log_hazard[:, None])

    @property
    def peak(self) -> Optimum:
        if self.no_peak or self.family.shape is not None:
            return super().peak
        sample, scale = self.sample, self.family.scale
        failed, weights, _ = sample.rows["exact"]
        if scale is None and weights.sum() == sample.failures and np.ptp(np.log(failed)) < 1e-8:
            raise NoEstimateError(ALL_TIED)
        if np.log(self.laws(self._optimum.point[None]).shape) > LARGEST_LOG_SHAPE:
            raise NoEstimateError(RUNAWAY if scale is None else too_large(scale))
        return super().peak


def too_large(scale: float) -> str:
    return (
        f"The shape runs off to infinity, because the scale {scale:g} is far above the data. "
        "Give a scale in the data's unit, or let it be estimated."
    )
