"""A shortcut: the inverse Rayleigh probability of a fuzzy set, ∫ membership × density.

A trapezoid is a rising ramp, a core and a falling ramp. Adding these three positive parts in
logs avoids the cancellation that ruins the one-line formula for narrow sets and in both tails.
"""

import numpy as np
from scipy import special

from irlib.numerics.arrays import Array, quietly
from irlib.numerics.special import log1mexp

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(7)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


@quietly()
def inverse_square_gap(low: Array, high: Array) -> Array:
    """1/low² - 1/high², accurate when the two are close."""
    return np.where(high < np.inf, (high - low) / high * (1 + low / high), 1.0) / low**2


@quietly()
def membership(times: Array, corners: Array) -> Array:
    """How far each time (rows) belongs to each set (columns). A crisp set is (a, d]."""
    a, b, c, d = corners
    t = times[:, None]
    rise = np.where(t > b, 1, np.where(t > a, (t - a) / (b - a), 0))
    return rise * np.where(t <= c, 1, np.where(t < d, (d - t) / (d - c), 0))


@quietly()
def log_probability(rate: Array, corners: Array) -> Array:
    """One value for each set (last axis), at each rate (the axes before it)."""
    a, b, c, d = corners
    rate = rate[..., None]
    parts = np.full((3, *rate.shape[:-1], len(a)), -np.inf)
    core, rise, fall = b < c, a < b, c < d
    gap = inverse_square_gap(b[core], c[core])
    parts[0][..., core] = log1mexp(rate * gap) - rate / c[core] ** 2
    parts[1][..., rise] = _log_ramp(rate, a[rise], b[rise], rising=True)
    parts[2][..., fall] = _log_ramp(rate, c[fall], d[fall], rising=False)
    return np.logaddexp.reduce(parts)


def _log_ramp(rate: Array, p: Array, q: Array, *, rising: bool) -> Array:
    """The log probability of a membership that is linear from p to q."""
    z, drop = rate / q**2, rate * inverse_square_gap(p, q)  # -ln F(q) and ln F(q) - ln F(p)
    ratio, span = np.broadcast_to(p / q, z.shape), np.broadcast_to((q - p) / q, z.shape)
    narrow = (span < 0.15) & (drop < 1)
    late = ~narrow & (z < 0.5)
    scaled = np.empty(z.shape)
    for rows, form in ((narrow, _narrow), (late, _late), (~(narrow | late), _early)):
        if rows.any():
            scaled[rows] = form(z[rows], drop[rows], ratio[rows], span[rows], rising)
    return np.log(scaled) - z


# Each form gives the ramp's probability divided by F(q), with q as the unit of time.


def _narrow(z: Array, drop: Array, ratio: Array, span: Array, rising: bool) -> Array:
    """The density hardly changes across the ramp, so a short Gauss rule is exact."""
    back = _NODES[:, None] * span
    t = 1 - back
    density = np.exp(-z * back * (1 + t) / t**2) / (t * t * t)
    return 2 * z * span * (_WEIGHTS * (1 - _NODES if rising else _NODES) @ density)


def _late(z: Array, drop: Array, ratio: Array, span: Array, rising: bool) -> Array:
    """In the right tail F is nearly 1, so work with the mean of R over the ramp."""
    r_q, r_p = -np.expm1(-z), -np.expm1(-z - drop)
    between = special.erf(np.sqrt(z + drop)) - special.erf(np.sqrt(z))
    mean = (r_q - ratio * r_p + np.sqrt(np.pi * z) * between) / span
    return (mean - r_q if rising else r_p - mean) * np.exp(z)


def _early(z: Array, drop: Array, ratio: Array, span: Array, rising: bool) -> Array:
    """Elsewhere work with the mean of F, scaled so that it cannot underflow."""
    f_p = np.exp(-drop)
    mean = (_area(z) - ratio * f_p * _area(z + drop)) / span
    return 1 - mean if rising else mean - f_p


def _area(z: Array) -> Array:
    """∫₀ᵗ F ÷ (t F(t)), where z = λ/t²."""
    continued_fraction = 1 / (2 * z + 3 - 6 / (2 * z + 7 - 20 / (2 * z + 11)))
    return np.where(z < 300, 1 - np.sqrt(np.pi * z) * special.erfcx(np.sqrt(z)), continued_fraction)
