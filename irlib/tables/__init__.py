"""Results as tables of text for people, and as CSV and LaTeX for other programs."""

from irlib.tables.analyses import estimates, estimates_in_full, priors_by_losses, rivals
from irlib.tables.applied import applied
from irlib.tables.cells import as_text
from irlib.tables.export import to_csv, to_latex
from irlib.tables.forecasts import forecast_in_full, spares
from irlib.tables.groups import group_tests, groups, groups_in_full
from irlib.tables.latex.papers import paper_latex
from irlib.tables.latex.studies import applied_latex, study_latex
from irlib.tables.plans import other_laws, plans, plans_in_full
from irlib.tables.stress_strength import samples, system
from irlib.tables.studies import caveats, printed, study, winner_summary, winners

__all__ = [
    "applied",
    "applied_latex",
    "as_text",
    "caveats",
    "estimates",
    "estimates_in_full",
    "forecast_in_full",
    "group_tests",
    "groups",
    "groups_in_full",
    "other_laws",
    "paper_latex",
    "plans",
    "plans_in_full",
    "printed",
    "priors_by_losses",
    "rivals",
    "samples",
    "spares",
    "study",
    "study_latex",
    "system",
    "to_csv",
    "to_latex",
    "winner_summary",
    "winners",
]
