"""Tables with a row for each mode. Their first column holds the user's words, unquoted."""

import pandas as pd

from irlib.analyses.life.analysis import Analysis
from irlib.analyses.modes.result import modes_of
from irlib.analyses.shared import exports
from irlib.analyses.shared.origin import Origin
from irlib.document.cells import ABSENT, figure, span
from irlib.inference.registry import MODELS
from irlib.model.quantities import Shape
from irlib.text import as_level, number, sentence_case


def each_mode(analysis: Analysis) -> pd.DataFrame:
    """What each mode has cost, and what designing it out would gain."""
    label, level, rows = analysis.reliability.label, as_level(analysis.level), []
    for mode in modes_of(analysis):
        gain = mode.gain
        rows.append(
            {
                "Mode": mode.name,
                "Failures": f"{mode.fit.data.failures:,}",
                f"Seen by {number(analysis.t0)}": figure(mode.incidence, 3),
                f"{label} without it": figure(mode.without.value, 3),
                "Gain": figure(gain and gain.value, 3),
                f"{level} interval": span(gain.interval if gain else None),
            }
        )
    return pd.DataFrame(rows)


def laws(analysis: Analysis) -> pd.DataFrame:
    """Each mode's law and verdict, with its weights or its shape."""
    rows = []
    for mode in modes_of(analysis):
        fit, alone = mode.fit, mode.alone
        row = {"Mode": mode.name, "Law": fit.short_title, "Verdict": sentence_case(fit.verdict)}
        row[f"{alone.label} alone"] = figure(alone.value, 3)
        row[f"{as_level(analysis.level)} interval"] = span(alone.bounds)
        if fit.is_average:
            weights = exports.weights(fit).items()
            row |= {MODELS[law].short_title: f"{w:.0%}" for law, w in weights if w is not None}
        elif Shape() in fit.parameters:
            row["Shape"] = figure(analysis.estimate(fit, Shape()).value, 3)
        rows.append(row)
    return pd.DataFrame(rows).fillna(ABSENT)


def in_full(analysis: Analysis, origin: Origin) -> pd.DataFrame:
    """Both tables at full precision."""
    rows = []
    for mode in modes_of(analysis):
        fit, alone, without, gain = mode.fit, mode.alone, mode.without, mode.gain
        row = {"name": mode.name, "failures": fit.data.failures, "incidence": mode.incidence}
        for name, value, ends in (
            ("alone", alone.value, alone.bounds),
            ("without", without.value, without.bounds),
            ("gain", gain and gain.value, gain and gain.interval),
        ):
            low, high = ends or (None, None)
            row |= {name: value, f"{name}_low": low, f"{name}_high": high}
        row |= {"law": fit.model, "verdict": fit.verdict}
        rows.append(row | {f"weight_{law}": w for law, w in exports.weights(fit).items()})
    settings = {"t0": analysis.t0, "level": analysis.level, "age": analysis.age}
    about = exports.columns(analysis.selection.used, origin, **settings)
    return pd.DataFrame(rows).assign(**about, loss=str(analysis.loss))
