"""The figures on a log of repairs, as text and in full."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from irlib.analyses.repairs import words
from irlib.analyses.repairs.analysis import RepairsAnalysis
from irlib.analyses.repairs.figures import by_repairs
from irlib.analyses.shared.origin import Origin
from irlib.analyses.shared.words import in_the_next
from irlib.document.cells import ABSENT, figure, span
from irlib.inference.estimates import Interval
from irlib.inference.repairs.checks import Finding
from irlib.inference.repairs.result import FEWEST, Repairs
from irlib.model.repairs import RepairLog
from irlib.text import as_level, in_units, number, p_value, unit, with_unit

MOST_LISTED = 100
_COLUMNS = ("quantity", "at", "estimate", "low", "high", "interval", "mle", "standard_error")


@dataclass(frozen=True)
class Row:
    name: str
    label: str
    estimate: float | None
    interval: Interval | None
    kind: str
    mle: float | None = None
    at: float | None = None
    standard_error: float | None = None


def model_free(analysis: RepairsAnalysis) -> Row:
    mcf, t0 = analysis.mcf, analysis.t0
    label = f"Mean repairs to a system by the age of {with_unit(t0, analysis.log.label)}"
    return Row("mcf", label, mcf.mean, mcf.confidence, "confidence", None, t0, mcf.standard_error)


def power_law(analysis: RepairsAnalysis) -> Iterator[Row]:
    if not analysis.has_law:
        return
    model, label = analysis.repairs.power_law, analysis.log.label
    if between := analysis.time_between:
        name = in_units("Present time between repairs", unit(label))
        yield Row("time_between", name, *between, "credible")
    for name, e in {"Shape": model.shape, in_units("Scale", unit(label)): model.scale}.items():
        yield Row(
            e.name, name, e.value, e.bounds, "credible" if e.credible else "confidence", e.mle
        )
    if own := analysis.forecast:
        alike = ", if the systems are alike" if analysis.log.systems > 1 else ""
        name = f"Repairs {in_the_next(own.within, label)}{alike}"
        figures = own.expected, own.interval, "prediction", own.plug_in, own.within
        yield Row("power_law_forecast", name, *figures)


def estimates(rows: list[Row], level: float) -> pd.DataFrame:
    def ends(row: Row) -> str:
        counted = row.interval and row.kind == "prediction"
        return words.between(row.interval) if row.interval and counted else span(row.interval)

    cells = {
        "Quantity": [row.label for row in rows],
        "Estimate": [figure(row.estimate) for row in rows],
        f"{as_level(level)} interval": list(map(ends, rows)),
    }
    if any(row.mle is not None for row in rows):
        cells["MLE"] = [figure(row.mle) for row in rows]
    return pd.DataFrame(cells)


def findings(repairs: Repairs) -> dict[str, Finding | None]:
    return {name: getattr(repairs, name) for name in ("laplace", "lack_of_fit", "dispersion")}


def tests(repairs: Repairs) -> pd.DataFrame:
    asked = [
        ("Is there a trend?", "Laplace", "Yes", "Not clearly"),
        ("Does the power law fit?", "G test", "No", "It is plausible"),
        ("Do the systems differ?", "Score test", "Yes", "No more than chance"),
    ]
    rows = []
    for (question, name, yes, no), test in zip(asked, findings(repairs).values(), strict=True):
        if test is None or repairs.log.repairs < FEWEST:
            rows.append((question, "The data cannot say", name, ABSENT))
        else:
            rows.append((question, yes if test.significant else no, name, p_value(test.p_value)))
    table = pd.DataFrame(rows, columns=["Question", "Answer", "Test", "p-value"])
    return table if repairs.log.systems > 1 else table[:-1]


def in_full(analysis: RepairsAnalysis, origin: Origin) -> pd.DataFrame:
    """The estimates, the tests, and then the points of the mean cumulative function."""
    repairs, curve = analysis.repairs, analysis.curve
    rows: list[dict[str, Any]] = [
        vars(row)
        | dict(zip(("low", "high"), row.interval or (None, None), strict=True))
        | {"quantity": row.name, "interval": row.kind}
        for row in (model_free(analysis), *power_law(analysis))
    ]
    rows += [{"quantity": name, **vars(test)} for name, test in findings(repairs).items() if test]
    points = {"at": curve.ages, "estimate": curve.mean, "low": curve.low, "high": curve.high}
    steps = pd.DataFrame(points | {"standard_error": curve.standard_error})
    rows += [{"quantity": "mcf_curve", "interval": "confidence", **s} for _, s in steps.iterrows()]
    return pd.DataFrame(rows, columns=[*_COLUMNS, "statistic", "p_value"]).assign(
        data=origin.title,
        time_column=analysis.log.label,
        t0=analysis.t0,
        within=analysis.within,
        level=repairs.level,
        shape_prior=str(repairs.power_law.shape_prior),
    )


def systems_in_full(log: RepairLog) -> pd.DataFrame:
    columns = {"system": log.names, "repairs": log.each.astype(int)}
    return pd.DataFrame(columns | {"start": log.start, "end": log.end}).iloc[by_repairs(log)]


def systems(log: RepairLog) -> pd.DataFrame:
    top = systems_in_full(log)[:MOST_LISTED]
    watched = [f"{number(a, 6)} to {number(b, 6)}" for a, b in zip(top.start, top.end, strict=True)]
    cells = {"System": top.system, "Repairs": top.repairs.map(words.whole)}
    return pd.DataFrame(cells | {in_units("Ages watched", unit(log.label)): watched})
