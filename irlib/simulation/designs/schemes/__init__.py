"""How a life test is observed."""

from irlib.simulation.designs.schemes.base import EACH, Complete, Scheme
from irlib.simulation.designs.schemes.censored import Hybrid, Progressive, StoppedAfter, StoppedAt
from irlib.simulation.designs.schemes.grouped import FuzzySystem, Grouped, Inspected
from irlib.simulation.designs.schemes.records import LowerRecords

__all__ = [
    "EACH",
    "Complete",
    "FuzzySystem",
    "Grouped",
    "Hybrid",
    "Inspected",
    "LowerRecords",
    "Progressive",
    "Scheme",
    "StoppedAfter",
    "StoppedAt",
]
