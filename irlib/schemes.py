"""Schemes: the ways in which a life test may be observed."""

from irlib.simulation.designs.schemes import (
    Complete,
    FuzzySystem,
    Inspected,
    Scheme,
    StoppedAfter,
    StoppedAt,
)

__all__ = ["Complete", "FuzzySystem", "Inspected", "Scheme", "StoppedAfter", "StoppedAt"]
