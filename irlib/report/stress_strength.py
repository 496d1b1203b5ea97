"""The report on a stress-strength system."""

from collections.abc import Mapping

from irlib import tables
from irlib.analyses.shared.script import Origin, prior_code
from irlib.analyses.stress_strength import SystemAnalysis
from irlib.analyses.stress_strength import figures as plots
from irlib.analyses.stress_strength.words import symbols
from irlib.inference.estimates import Attempts
from irlib.report.document import render


def report(analysis: SystemAnalysis, origins: Mapping[str, Origin]) -> str:
    """The report's HTML. `origins` says where each sample came from."""
    attempt, names = Attempts(), dict.fromkeys(origin.name for origin in origins.values())
    charts = [plots.overlap] if analysis.is_counted else [plots.overlap, plots.posterior]
    return render(
        "stress_strength.html",
        analysis=analysis,
        origin=Origin(", ".join(names), ""),
        figures=[attempt(chart, analysis) for chart in charts],
        estimates=tables.system,
        samples=tables.samples,
        symbols=symbols("upper" in origins),
        code=script(analysis, origins),
    )


def script(analysis: SystemAnalysis, origins: Mapping[str, Origin]) -> str:
    """Python code that gives the same figures."""
    system, options = analysis.system, f"loss=loss, level={analysis.level!r}"
    lines = ["import irlib", "from irlib import losses, priors", ""]
    lines.append("system = irlib.stress_strength(")
    for role, origin in origins.items():
        lines += [
            f"    {role}={origin.code},",
            f"    {role}_prior={prior_code(system.priors[role])},",
        ]
    lines += [f"    model={system.model!r},", f"    scale={system.known_scale!r},", ")"]
    lines += [f"loss = losses.{analysis.loss!r}", f"print(system.answer({options}))"]
    lines.append("print(system.proportion)")
    for each in analysis.tabulated:
        name = "system" if each is analysis else "system.standing"
        lines.append(f"print({name}.summary({options}).to_string())")
    return "\n".join(lines)
