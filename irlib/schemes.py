"""Schemes: the ways in which a life test may be observed."""

from irlib.simulation.designs.schemes import (
    Complete,
    FuzzySystem,
    Hybrid,
    Inspected,
    LowerRecords,
    Progressive,
    Scheme,
    StoppedAfter,
    StoppedAt,
)

__all__ = [
    "Complete",
    "FuzzySystem",
    "Hybrid",
    "Inspected",
    "LowerRecords",
    "Progressive",
    "Scheme",
    "StoppedAfter",
    "StoppedAt",
]
