"""The outline of the Repairs page."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from irlib.analyses.repairs import figures, tables, words
from irlib.analyses.repairs.analysis import RepairsAnalysis
from irlib.analyses.shared import blocks, exports
from irlib.analyses.shared.origin import Origin
from irlib.document import Block, Chart, Document, Section, Table
from irlib.inference.estimates import Attempts
from irlib.model.lifetimes import Caution
from irlib.model.repairs import RepairLog
from irlib.text import with_unit

_ESTIMATE = ("mle", "confidence", "bayes", "credible")
_FORMULAS = (
    (
        "The mean cumulative function adds the d repairs at each age, over the n systems watched:",
        r"\hat M(t) = \sum_{t_i \le t} d_i / n_i",
    ),
    (
        "Under the power-law process, repairs are a Poisson process with the mean:",
        r"M(t) = (t / \text{scale})^{\text{shape}}",
    ),
    (
        "Laplace's statistic, where system j has nⱼ repairs and was watched from Sⱼ to Tⱼ:",
        r"U = \frac{\sum_{ij} [t_{ij} - (S_j + T_j)/2]}{\sqrt{\sum_j n_j (T_j - S_j)^2 / 12}}",
    ),
)


def document(analysis: RepairsAnalysis, origin: Origin) -> Document:
    log, level = analysis.log, analysis.repairs.level
    table = Table(
        "repairs",
        partial(tables.estimates, _rows(analysis), level),
        partial(tables.in_full, analysis, origin),
    )
    sections = [
        Section("chart", "", partial(_chart, analysis)),
        Section("estimates", "Estimates", partial(_estimates, analysis, table), printed=True),
        Section("time-line", "Time line", partial(_time_line, log), "tab"),
        Section("tests", "Tests", partial(_tests, analysis), "tab", True),
    ]
    if log.systems > 1:
        sections.append(Section("systems", "Each system", partial(_systems, log), "tab"))
    return Document(
        name="repairs",
        title="Repairs",
        context=f"{origin.named} · {words.described(log)}",
        headline=words.headline(analysis),
        detail=words.detail(analysis),
        answer=analysis.answer,
        source=words.source(analysis),
        messages=[*origin.messages, *words.doubts(analysis)],
        sections=sections,
        formulas=_FORMULAS,
        reading=[note for note in log.notes if not isinstance(note, Caution)],
        table=table,
        record=partial(_record, analysis),
        script=partial(_script, analysis, origin),
    )


def _rows(analysis: RepairsAnalysis) -> list[tables.Row]:
    """Those to rely on."""
    rejected = analysis.answer.rough
    return [tables.model_free(analysis), *(() if rejected else tables.power_law(analysis))]


def _chart(analysis: RepairsAnalysis) -> Iterator[Block]:
    if analysis.log.repairs:
        yield Chart("cumulative-repairs", partial(figures.cumulative, analysis))
        yield "The mean cumulative function bends upward where repairs are getting more frequent."


def _estimates(analysis: RepairsAnalysis, table: Table) -> Iterator[Block]:
    log, model = analysis.log, analysis.repairs.power_law
    said = "The mean repairs by an age need no model."
    if first := float(log.start.min()):
        said += f" They count from {with_unit(first, log.label)}, when watching began."
    if not analysis.has_law:
        yield from (said, table)
        return
    law = (
        "Under the power law, a shape above 1 means that repairs grow more frequent, and the scale "
        f"is the age by which one is expected. Prior on the shape: {model.fit.shape_prior.label}."
    )
    yield said if analysis.answer.rough else f"{said} {law}"
    yield table
    if analysis.answer.rough:
        rows = list(tables.power_law(analysis))
        own = Table("", partial(tables.estimates, rows, model.level))
        yield from blocks.rejected("the power law", [law, own])


def _time_line(log: RepairLog) -> Iterator[Block]:
    if log.systems > figures.MOST_SYSTEMS:
        yield (
            f"This shows {figures.MOST_SYSTEMS} of the {log.systems:,} systems, evenly spread from "
            "the most repaired to the least. Every estimate uses them all."
        )
    yield Chart("time-line", partial(figures.time_line, log))


def _tests(analysis: RepairsAnalysis) -> Iterator[Block]:
    yield Table("", partial(tables.tests, analysis.repairs))


def _systems(log: RepairLog) -> Iterator[Block]:
    if log.systems > tables.MOST_LISTED:
        yield f"The {tables.MOST_LISTED} most repaired. The page's CSV has all {log.systems:,}."
    cells, full = partial(tables.systems, log), partial(tables.systems_in_full, log)
    yield Table("systems", cells, full, users_text=True)


def _record(analysis: RepairsAnalysis) -> dict[str, Any]:
    repairs, log, answer = analysis.repairs, analysis.log, analysis.answer
    model, own, between = repairs.power_law, analysis.forecast, analysis.time_between
    law: dict[str, Any] = {}
    for name in ("shape", "scale"):
        found = Attempts()(getattr, model, name)
        law[name] = {key: getattr(found, key, None) for key in _ESTIMATE}
    law["forecast"] = {key: getattr(own, key, None) for key in ("expected", "interval", "plug_in")}
    law["time_between"] = dict(zip(("median", "credible"), between or (None, None), strict=True))
    return {
        "systems": log.systems,
        "repairs": log.repairs,
        "t0": analysis.t0,
        "within": analysis.within,
        "level": repairs.level,
        "shape_prior": str(model.shape_prior),
        "trend": repairs.trend,
        "mcf": vars(analysis.mcf),
        **{
            name: {key: getattr(test, key, None) for key in ("statistic", "p_value")}
            for name, test in tables.findings(repairs).items()
        },
        "power_law": law,
        "answer": {"rough": answer.rough, "bound": answer.bound},
    }


def _script(analysis: RepairsAnalysis, origin: Origin) -> Iterator[str]:
    repairs = analysis.repairs
    prior = exports.prior_code(repairs.power_law.shape_prior)
    yield from exports.IMPORTS
    yield f"log = {origin.code}"
    yield f"repairs = irlib.repairs(log, shape_prior={prior}, level={repairs.level!r})"
    yield f"print(repairs.mcf({analysis.t0!r}), repairs.laplace)"
    yield f"answer = repairs.answer(within={analysis.within!r})"
    yield exports.PRINT_ANSWER
