"""A slope as a quantity, so that it has every estimate and interval that a life has."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from irlib.inference.estimates import Estimate, Interval
from irlib.inference.regression.design import Design, Slope
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Array, Real, quietly
from irlib.text import quoted


@dataclass(frozen=True)
class Coefficient(Quantity):
    """The factor on life for one step in a slope's own x. It has no typed form."""

    title, symbol = "Coefficient", "the coefficient"
    place: int

    @property
    def name(self) -> str:  # type: ignore[override]
        return f"coefficient {self.place}"

    def log_of(self, law: Any) -> Real:
        return law.slopes[self.place]

    def x(self, design: Design) -> Array:
        return np.eye(len(design.slopes))[self.place]


@quietly()
def in_own_unit(factor: Estimate, slope: Slope) -> Estimate:
    """The estimates of β, from those of its `Coefficient`."""

    def value(g: float | None) -> float | None:
        return None if g is None else float(np.log(g) / slope.spread)

    def ends(bounds: Interval | None) -> Interval | None:
        return bounds and tuple((np.log(bounds) / slope.spread).tolist())

    return replace(
        factor,
        name=slope.name,
        label=slope.name,
        mle=value(factor.mle),
        bayes=value(factor.bayes),
        confidence=ends(factor.confidence),
        credible=ends(factor.credible),
    )


def only_a_bound(slope: Slope) -> str:
    return (
        f"No unit failed where {quoted(slope.term.column)} is {quoted(slope.level)}, so the data "
        "give its life only a lower bound. A prior on that term's slope would give an estimate."
    )
