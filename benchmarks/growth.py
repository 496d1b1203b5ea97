"""Time and peak memory at ten times the usual rows and replications."""

from collections.abc import Callable
from dataclasses import replace

import irlib
from benchmarks.measuring import Row, censored, duration, peak_megabytes, seconds
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.life.document import document
from irlib.analyses.shared.origin import Origin
from irlib.document import text
from irlib.simulation.published.papers import PAPERS


def analyse(rows: int, model: str = "ir") -> object:
    times, failed = censored(rows)
    fit = irlib.fit(irlib.Lifetimes.from_times(times, failed=failed), model=model)
    return text.render(document(Analysis(fit, 1000), Origin("Simulated data", "")))


def analyse_weibull(rows: int) -> object:
    return analyse(rows, "weibull")


def analyse_average(rows: int) -> object:
    return analyse(rows, "average")


def simulate(replications: int) -> object:
    return irlib.simulate(replace(PAPERS["double-priors"].studies[2], replications=replications))


def run() -> list[Row]:
    return [
        _grown("Estimates and verdict, censored rows", analyse, 100_000),
        _grown("The same under the Weibull", analyse_weibull, 100_000),
        _grown("The same under the average of laws", analyse_average, 100_000),
        _grown("The `double-priors` study, replications", simulate, 5000),
        _grown("The `double-priors` study, replications", simulate, 100_000),
    ]


def _grown(what: str, work: Callable[[int], object], usual: int) -> Row:
    small, large = seconds(lambda: work(usual), lambda: work(10 * usual), rounds=2)
    peak = peak_megabytes(f"from benchmarks import growth; growth.{work.__name__}({10 * usual})")
    measured = f"{duration(small)} to {duration(large)} ({large / small:.1f}×); peak {peak:.0f} MB"
    met = large < 13 * small and peak < 500
    return f"{what}: {usual:,} to {10 * usual:,}", measured, "at most 13×; under 500 MB", met
