"""Stress-strength reliability from two or three samples."""

from irlib.analysis.stress_strength.answer import SystemAnalysis
from irlib.analysis.stress_strength.estimation import stress_strength
from irlib.analysis.stress_strength.result import StressStrength
from irlib.wording.stress_strength import ROLES

__all__ = ["ROLES", "StressStrength", "SystemAnalysis", "stress_strength"]
