"""Stress-strength reliability from two or three samples."""

from irlib.analyses.stress_strength.analysis import SystemAnalysis
from irlib.analyses.stress_strength.estimation import stress_strength
from irlib.analyses.stress_strength.result import StressStrength
from irlib.analyses.stress_strength.words import ROLES

__all__ = ["ROLES", "StressStrength", "SystemAnalysis", "stress_strength"]
