"""The true law of a life test, and the true values that follow from it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from irlib.caching import cached_property
from irlib.errors import InputError
from irlib.inference.engines.rayleigh.quantities import at_rate, invert
from irlib.inference.registry import MODELS, RAYLEIGH, Model
from irlib.model.laws import Scaled
from irlib.model.lifetimes import LONGEST, SHORTEST
from irlib.model.quantities import Quantity, Reliability, Shape, is_aged
from irlib.numerics.arrays import Real
from irlib.simulation.answers import value_of
from irlib.simulation.designs.design import distinct
from irlib.simulation.designs.schemes.base import time_of
from irlib.text import number
from irlib.validation import validate_between, validate_kind

SMALLEST = 1e-60
"""The least true value: its fourth power, in the error of an MSE, still fits in a float."""


@dataclass(frozen=True, eq=False)
class Truth:
    """A model's law at a θ, which fixes its median life, and a shape. Both may be arrays."""

    model: Model
    theta: Real
    shape: Real

    @property
    def is_rayleigh(self) -> bool:
        """Whether the closed forms apply. Other laws may have a fixed shape too."""
        return self.model is RAYLEIGH

    @cached_property
    def law(self) -> Scaled:
        standard = Scaled.of(self.model.law, self.shape, 0.0)
        log_median = -np.log(self.theta * np.log(2)) / 2
        return replace(standard, log_scale=log_median - standard.log_quantile(0.5))

    def value(self, quantity: Quantity) -> Real:
        if self.is_rayleigh:
            return at_rate(quantity, 1 / self.theta)
        return value_of(quantity, self.law)

    def rate_for(self, quantity: Quantity) -> Real:
        """The λ at which the inverse Rayleigh law gives the quantity its true value."""
        if self.is_rayleigh:
            return 1 / self.theta
        if isinstance(quantity, Reliability):
            return -self.law.log_cdf(quantity.t0) * quantity.t0**2
        return np.exp(invert(quantity, self.value(quantity))[0])

    def validate_range(self, deepest: float) -> None:
        """Refuse lives that `Lifetimes` could not hold. `deepest` is -ln F at the shortest."""
        if self.is_rayleigh:  # the limits on θ are enough
            return
        shortest, longest = time_of(self.law, np.array([deepest, 1e-13])[:, None, None])
        if shortest.min() < SHORTEST or longest.max() > LONGEST:
            cause, cure = "`shape`", "a shape with less scatter"
            if self.model.shape:
                cause, cure = "`theta`", "one nearer 1"
            raise InputError(
                f"With this {cause} some lives would lie outside {number(SHORTEST)} to "
                f"{number(LONGEST)}. Choose {cure}, or fewer records."
            )

    def validate_quantity(self, quantity: Quantity) -> None:
        validate_kind("quantities", quantity, Quantity, "parameters, lives and reliabilities")
        if is_aged(quantity):
            raise InputError("`quantities`: a study is of new units, so none takes an `age`.")
        if self.model.shape and isinstance(quantity, Shape):
            raise InputError(
                f"`quantities`: the {self.model.title} law has no shape. Remove that quantity, "
                "or choose another true `model`."
            )
        values = self.value(quantity)
        if np.min(values) < SMALLEST:
            shapes = "" if self.model.shape else " with these shapes"
            raise InputError(
                f"`quantities`: {quantity.label} is too near zero to study when θ is "
                f"{number(np.max(self.theta))}{shapes}. Choose an earlier time."
            )
        if np.isinf(values).any():
            raise InputError(
                f"`quantities`: the true {quantity.label.lower()} is infinite at the smallest "
                "`shape`, whose tail of long lives is too heavy. Study the median life."
            )


def validate_shapes(model: Model, shapes: Any) -> tuple[float, ...]:
    """The true shapes, of which there are none if the model fixes its own."""
    given = not (shapes is None or (isinstance(shapes, tuple | list) and not shapes))
    if given and model.shape:
        others = ", ".join(name for name, other in MODELS.items() if not other.shape)
        raise InputError(
            f"The {model.title} law has no `shape` to set. Remove it, or choose a "
            f"`model` that has one: {others}."
        )
    if not (given or model.shape):
        raise InputError(f"The {model.title} `model` needs its true shapes, such as `shape = [2]`.")
    listed = distinct("shape", shapes) if given else ()
    return tuple(validate_between("`shape`", x, 1e-3, 1e6) for x in listed)
