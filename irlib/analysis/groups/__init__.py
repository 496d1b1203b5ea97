"""Which group lives longer, and by how much."""

from irlib.analysis.groups.answer import GroupsAnalysis
from irlib.analysis.groups.comparison import Comparison, compare_groups

__all__ = ["Comparison", "GroupsAnalysis", "compare_groups"]
