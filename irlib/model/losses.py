"""Losses: what it costs to report d when the truth is g, and the d that costs least on average.

At shape 0 a family is its limit (after dividing by a²/2), so a slider can cross zero.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any, ClassVar

import numpy as np

from irlib.errors import InputError
from irlib.model.marginal import Marginal, require, where
from irlib.model.named import Named, parameter
from irlib.numerics.arrays import Real, quietly
from irlib.numerics.roots import newton
from irlib.validation import floats, validate_between, validate_kind


@dataclass(frozen=True)
class Loss(Named, ABC):
    formula: ClassVar[str]
    """The loss and its Bayes estimate, in LaTeX."""

    @abstractmethod
    def __call__(self, d: Real, g: Real) -> Real:
        """The cost of the estimate d."""

    @abstractmethod
    def estimate(self, g: Marginal) -> Real:
        """The Bayes estimate."""

    @quietly()
    def log(self, d: Real, g: Real) -> Real:
        """The log of the cost, for tails where the cost itself overflows."""
        return np.log(self(d, g))


def validate_loss(key: str, value: object) -> None:
    validate_kind(key, value, Loss, "a loss from `irlib.losses`")


def _on_floats(cost: Callable[[Any, Real, Real], Real]) -> Callable[[Any, Real, Real], Real]:
    """Let a cost take any numbers or lists of them, and be infinite without a warning."""

    @wraps(cost)
    def converted(self: Loss, d: Real, g: Real) -> Real:
        with quietly():
            return cost(self, floats("Estimates", d), floats("True values", g))

    return converted


def _positive(x: Real) -> Real:
    if np.any(x < 0):
        raise InputError("This loss rests on a ratio. Give it a positive estimate and true value.")
    return x


@dataclass(frozen=True)
class Squared(Loss):
    """Errors either way cost the same. The estimate is the posterior mean."""

    name, title = "squared", "Squared"
    formula = r"L = (d-g)^2, \quad \hat g = \mathrm{E}\,g"

    @_on_floats
    def __call__(self, d: Real, g: Real) -> Real:
        return np.square(d - g)

    def estimate(self, g: Marginal) -> Real:
        return g.mean()


@dataclass(frozen=True)
class Absolute(Loss):
    """The cost grows in step with the error. The estimate is the posterior median."""

    name, title = "absolute", "Absolute"
    formula = r"L = |d-g|, \quad \hat g = \operatorname{median} g"

    @_on_floats
    def __call__(self, d: Real, g: Real) -> Real:
        return np.abs(d - g)

    def estimate(self, g: Marginal) -> Real:
        return g.quantile(0.5)


@dataclass(frozen=True)
class Asymmetric(Loss):
    """A loss exp(aΔ) - aΔ - 1 in some error Δ."""

    a: float = parameter("Above 0, overestimating costs more; below 0, underestimating.", typical=2)
    relative: ClassVar[bool] = True
    """Whether Δ, and so the shape, has no unit."""

    def __post_init__(self) -> None:
        limit = 1e3 if self.relative else np.inf
        a = validate_between(f"The {self.title} loss's shape", self.a, -limit, limit)
        object.__setattr__(self, "a", a)

    @abstractmethod
    def error(self, d: Real, g: Real) -> Real: ...

    @_on_floats
    def __call__(self, d: Real, g: Real) -> Real:
        if self.a == 0:
            return np.square(self.error(d, g))
        x = self.a * self.error(d, g)
        cost = np.expm1(x) - np.minimum(x, 1e3)  # capped, or x = ∞ would give ∞ - ∞
        return np.where(abs(x) < 1e-5, x * x * (3 + x) / 6, cost)[()]

    @quietly()
    def log(self, d: Real, g: Real) -> Real:
        x = self.a * self.error(d, g)
        return np.where(x > 50, x, np.log(self(d, g)))


@dataclass(frozen=True)
class Linex(Asymmetric):
    """One direction of error costs exponentially, the other linearly. The shape has unit 1/g."""

    name, title, relative = "linex", "LINEX", False
    formula = r"L = e^{a(d-g)} - a(d-g) - 1, \quad \hat g = -\tfrac1a \ln \mathrm{E}\,e^{-ag}"

    def error(self, d: Real, g: Real) -> Real:
        return d - g

    def estimate(self, g: Marginal) -> Real:
        return -g.log_mgf(-self.a) / self.a if self.a else g.mean()


@dataclass(frozen=True)
class RelativeLinex(Asymmetric):
    """LINEX in the relative error d/g - 1, as in Dey (2012)."""

    name, title = "relative-linex", "Relative LINEX"
    formula = (
        r"L = e^{a(d/g-1)} - a(d/g-1) - 1, \quad "
        r"\mathrm{E}[e^{a\hat g/g}/g] = e^a\,\mathrm{E}[1/g]"
    )

    def error(self, d: Real, g: Real) -> Real:
        return _positive(d) / _positive(g) - 1

    def estimate(self, g: Marginal) -> Real:
        a = self.a
        if abs(a) < 1e-7:
            return Quadratic().estimate(g)
        if g.inverse_gamma:
            shape, scale = g.inverse_gamma
            return -scale * np.expm1(-a / (shape + 1)) / a
        require(
            a < 0 or g.tails.inverse_growth > 0,
            f"{g.symbol} may be so near zero that, with a positive shape, the expected relative "
            "LINEX loss is infinite. Use a negative shape or the entropy loss",
        )
        target = g.log_moment(-1) + a
        exists = np.isfinite(target)

        def equation(log_d: Real) -> tuple[Real, Real]:
            s = a * np.exp(log_d)
            first = g.log_mean(lambda log_g: s * np.exp(-log_g) - log_g)
            second = g.log_mean(lambda log_g: s * np.exp(-log_g) - 2 * log_g)
            return np.where(exists, (first - target) / a, 0), np.exp(log_d + second - first)

        ceiling = np.log(g.tails.inverse_growth / a) - 1e-9 if a > 0 else np.inf
        start = np.minimum(np.where(exists, a - target, 0), ceiling - 0.1)
        return where(exists, np.exp(newton(equation, start, high=ceiling, tolerance=1e-7)))


@dataclass(frozen=True)
class Entropy(Asymmetric):
    """LINEX in ln(d/g): the general entropy loss, and up to a constant the MLINEX loss."""

    name, title, aliases = "entropy", "General entropy", ("mlinex",)
    formula = r"L = (d/g)^a - a\ln(d/g) - 1, \quad \hat g = (\mathrm{E}\,g^{-a})^{-1/a}"

    def error(self, d: Real, g: Real) -> Real:
        return np.log(_positive(d) / _positive(g))

    def estimate(self, g: Marginal) -> Real:
        return np.exp(-g.log_moment(-self.a) / self.a if abs(self.a) > 1e-7 else g.mean_log())


@dataclass(frozen=True)
class Precautionary(Loss):
    """Underestimating costs more, so the estimate lies above the posterior mean."""

    name, title = "precautionary", "Precautionary"
    formula = r"L = (d-g)^2/d, \quad \hat g = \sqrt{\mathrm{E}\,g^2}"

    @_on_floats
    def __call__(self, d: Real, g: Real) -> Real:
        return np.square(d - g) / _positive(d)

    def estimate(self, g: Marginal) -> Real:
        return np.exp(g.log_moment(2) / 2)


@dataclass(frozen=True)
class Quadratic(Loss):
    """The squared relative error. The estimate lies below the posterior mean."""

    name, title = "quadratic", "Quadratic"
    formula = r"L = (d/g-1)^2, \quad \hat g = \mathrm{E}\,g^{-1} / \mathrm{E}\,g^{-2}"

    @_on_floats
    def __call__(self, d: Real, g: Real) -> Real:
        return np.square(_positive(d) / _positive(g) - 1)

    def estimate(self, g: Marginal) -> Real:
        return np.exp(g.log_moment(-1) - g.log_moment(-2))
