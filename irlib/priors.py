"""Priors: what is believed before the data are seen."""

from irlib.model.priors import (
    Double,
    Gamma,
    InverseChiSquare,
    InverseGamma,
    Jeffreys,
    Levy,
    LifeBetween,
    MedianBetween,
    Prior,
    ShapeBetween,
)
from irlib.model.terms import SlopeBetween

__all__ = [
    "Double",
    "Gamma",
    "InverseChiSquare",
    "InverseGamma",
    "Jeffreys",
    "Levy",
    "LifeBetween",
    "MedianBetween",
    "Prior",
    "ShapeBetween",
    "SlopeBetween",
]
