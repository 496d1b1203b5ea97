"""The report on a comparison of groups."""

from irlib import tables
from irlib.analyses.groups import GroupsAnalysis
from irlib.analyses.groups import figures as plots
from irlib.analyses.shared.script import Origin, fit_arguments
from irlib.inference.estimates import Attempts
from irlib.report.document import render


def report(analysis: GroupsAnalysis, origin: Origin) -> str:
    """The report's HTML. The origin's code gives the groups."""
    attempt, standing = Attempts(), analysis.standing
    return render(
        "groups.html",
        analysis=analysis,
        origin=origin,
        figures=[attempt(chart, analysis) for chart in (plots.curves, plots.forest)],
        probability=attempt(plots.probability_plot, analysis),
        shrinkage=None if standing.rejected else attempt(plots.shrinkage, standing),
        groups=tables.groups,
        tests=tables.group_tests(analysis),
        code=script(analysis, origin),
    )


def script(analysis: GroupsAnalysis, origin: Origin) -> str:
    """Python code that gives the same figures."""
    own = analysis.standing.comparison
    options = f"t0={analysis.t0!r}, loss=losses.{analysis.loss!r}, level={analysis.level!r}"
    arguments = f"baseline={own.baseline!r}{fit_arguments(own.setup)}"
    lines = [
        "import irlib",
        "from irlib import losses, priors",
        "",
        f"groups = {origin.code}",
        f"result = irlib.compare_groups(groups, {arguments})",
        f"print(result.summary({options}).to_string())",
        "print(result.log_rank, result.equal_lives, result.equal_shapes, sep='\\n')",
    ]
    if analysis.age:
        aged = f"irlib.Reliability({analysis.t0!r}, age={analysis.age!r}), losses.{analysis.loss!r}"
        lines.append(f"print([fit.bayes({aged}) for fit in result.fits.values()])")
    return "\n".join(lines)
