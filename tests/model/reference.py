"""The five laws from their definitions, in mpmath's arbitrary precision."""

import mpmath as mp

from irlib.model.laws import (
    ExponentiatedInverseRayleigh,
    InverseRayleigh,
    InverseWeibull,
    Lognormal,
    Weibull,
)


def log_reliability(law, t):
    """ln R(t), written so that neither tail is rounded away."""
    t = mp.mpf(t)
    match law:
        case InverseRayleigh(theta=theta):
            return log_complement(-1 / (theta * t**2))
        case ExponentiatedInverseRayleigh(shape=shape, scale=scale):
            return shape * log_complement(-((scale / t) ** 2))
        case InverseWeibull(shape=shape, scale=scale):
            return log_complement(-((scale / t) ** shape))
        case Weibull(shape=shape, scale=scale):
            return -((t / scale) ** shape)
        case Lognormal(shape=shape, scale=scale):
            z = mp.log(t / scale) / shape
            return mp.log1p(-mp.ncdf(z)) if z < 0 else mp.log(mp.ncdf(-z))


def log_complement(log_p):
    return mp.log1p(-mp.exp(log_p)) if log_p < -1 else mp.log(-mp.expm1(log_p))


def hazard(law, t):
    """By numerical differentiation, so that no density formula is repeated here."""
    return -mp.diff(lambda x: log_reliability(law, mp.exp(x)), mp.log(t)) / t


@mp.workdps(120)
def log_set_probability(law, corners):
    """ln ∫ membership × density for an inverse Rayleigh law, from the antiderivative of F.

    The cancellation that rules this formula out in floats is harmless with 120 digits.
    """
    rate = 1 / mp.mpf(law.theta)

    def cdf(t):
        return mp.exp(-rate / t**2) if t else 0

    def area(t):
        return t * cdf(t) - mp.sqrt(mp.pi * rate) * mp.erfc(mp.sqrt(rate) / t) if t else 0

    def mean_cdf(low, high):
        return cdf(low) if low == high else (area(high) - area(low)) / (high - low)

    a, b, c, d = map(mp.mpf, corners)
    return float(mp.log(mean_cdf(c, d) - mean_cdf(a, b)))
