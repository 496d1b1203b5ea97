"""What `Study.apply` finds, for people."""

import pandas as pd

from irlib.document.cells import figure
from irlib.model.laws import InverseRayleigh
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import Reliability
from irlib.simulation.designs.life_test import LifeTest
from irlib.simulation.display.tables import listed
from irlib.simulation.study import Study
from irlib.text import number

_FAR = 5
"""How many times longer or shorter than a study's lives the data may be without a caution."""


def applied(found: pd.DataFrame) -> pd.DataFrame:
    """A row for each estimator and a column for each quantity, as `estimate (low to high)`."""
    rows: dict[str, dict[str, str]] = {}
    for name, label, value, low, high in found.drop(columns="note").itertuples(index=False):
        interval = "" if pd.isna(low) else f" ({figure(low)} to {figure(high)})"
        rows.setdefault(name, {"Estimator": name})[label] = figure(value) + interval
    return pd.DataFrame(rows.values())


def applied_in_full(study: Study, found: pd.DataFrame, source: str) -> pd.DataFrame:
    """Every figure at full precision, with the data's name and the level."""
    return found.assign(level=study.level, data=source)


def notes(study: Study, found: pd.DataFrame) -> list[str]:
    """Each note in Markdown, with the estimators concerned."""
    named = {estimator.name: estimator for estimator in study.estimators}
    groups = found[found["note"] != ""].groupby("note", sort=False)["estimator"]
    return [f"{listed([named[n] for n in names.unique()])}: {note}" for note, names in groups]


def unit_caution(study: Study, data: Lifetimes) -> list[str]:
    """A warning if the study has priors, losses or times in a unit that is far from the data's."""
    design, typical = study.design, data.typical_time
    if not isinstance(design, LifeTest):
        return []
    timed = any(isinstance(quantity, Reliability) for quantity in design.quantities)
    informed = any(prior.kernel[1] for e in study.estimators for prior in e.priors)
    lives = [float(InverseRayleigh(theta=theta).quantile(0.5)) for theta in design.theta]
    if not (timed or informed) or min(lives) / _FAR <= typical <= max(lives) * _FAR:
        return []
    nearest = min(lives) if typical < min(lives) else max(lives)
    return [
        f"These lives are near {number(typical, 2)}, and the study's come no nearer than "
        f"{number(nearest, 2)}. Its priors and times t₀ are used as they stand, so set them in "
        "the unit of the data."
    ]
