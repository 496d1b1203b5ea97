"""Results as tables of text for people, and as CSV and LaTeX for other programs."""

from irlib.analyses.forecast.tables import forecast_in_full, spares
from irlib.analyses.groups.tables import group_tests, groups, groups_in_full
from irlib.analyses.life.tables import estimates, estimates_in_full, priors_by_losses, rivals
from irlib.analyses.plan.tables import other_laws, plans, plans_in_full
from irlib.analyses.stress_strength.tables import samples, system
from irlib.document.cells import as_text
from irlib.document.csv import to_csv, to_latex
from irlib.simulation.display.applied import applied
from irlib.simulation.display.latex.papers import paper_latex
from irlib.simulation.display.latex.studies import applied_latex, study_latex
from irlib.simulation.display.tables import caveats, printed, study, winner_summary, winners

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
