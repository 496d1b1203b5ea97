"""Which group lives longer, and by how much."""

from irlib.analyses.groups.analysis import GroupsAnalysis
from irlib.analyses.groups.result import Comparison, compare_groups

__all__ = ["Comparison", "GroupsAnalysis", "compare_groups"]
