"""Lifetime laws: the inverse Rayleigh, its exponentiated form, and their usual rivals."""

from irlib.model.laws.base import Law, Scaled
from irlib.model.laws.exponentiated import ExponentiatedInverseRayleigh
from irlib.model.laws.location_scale import (
    InverseRayleigh,
    InverseWeibull,
    LogLogistic,
    Lognormal,
    Weibull,
)

__all__ = [
    "ExponentiatedInverseRayleigh",
    "InverseRayleigh",
    "InverseWeibull",
    "Law",
    "LogLogistic",
    "Lognormal",
    "Scaled",
    "Weibull",
]
