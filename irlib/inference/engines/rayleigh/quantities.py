"""Quantities under the inverse Rayleigh law, as functions of its rate λ = exp(u).

The scale is √λ, so a parameter or a life from new is a constant times a power of λ. A new unit's
reliability is 1 - exp(-λ/t₀²). Only `at_rate` takes any other quantity.
"""

from functools import lru_cache

import numpy as np

from irlib.model.laws import InverseRayleigh, Scaled
from irlib.model.quantities import Quantity, Reliability
from irlib.numerics.arrays import LARGEST_LOG, Real, quietly
from irlib.numerics.special import log_failed


def has_formula(quantity: Quantity) -> bool:
    """Whether the quantity is one of those two kinds, which are monotone in λ."""
    return not quantity.age if isinstance(quantity, Reliability) else quantity.scale_power != 0


def order_of(quantity: Quantity) -> float:
    """The power of λ that the quantity behaves as when λ → 0."""
    return quantity.scale_power / 2 or 1.0


def at_rate(quantity: Quantity, rate: Real) -> Real:
    """The quantity's value at λ."""
    if quantity.scale_power:
        return _factor(quantity) * rate ** order_of(quantity)
    if isinstance(quantity, Reliability) and not quantity.age:
        return -np.expm1(rate * (-1 / quantity.t0**2))
    log_rate = np.clip(np.log(rate), -LARGEST_LOG, LARGEST_LOG)
    value = quantity.of(Scaled.of(InverseRayleigh, 2.0, log_rate / 2))
    return value if quantity.bounded else np.where(rate == np.inf, np.inf, value)[()]


def log_at(quantity: Quantity, u: Real) -> Real:
    """The log of its value at u, accurate where λ itself would underflow."""
    if isinstance(quantity, Reliability):
        return log_failed(u - 2 * np.log(quantity.t0))
    return np.log(_factor(quantity)) + order_of(quantity) * u


@quietly()
def invert(quantity: Quantity, g: Real) -> tuple[Real, Real]:
    """The u at which the quantity equals g, and |du/dg| there."""
    if isinstance(quantity, Reliability):
        z = -np.log1p(-g)
        return np.log(z) + 2 * np.log(quantity.t0), 1 / (z * (1 - g))
    order = order_of(quantity)
    return np.log(g / _factor(quantity)) / order, 1 / (abs(order) * g)


@lru_cache(maxsize=256)
def _factor(quantity: Quantity) -> float:
    return float(quantity.of(InverseRayleigh(theta=1.0)))
