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

_NEGLIGIBLE_SHAPE = 1e-7
"""Below this, dividing by the shape loses more digits than taking the limit at 0 does."""
_SERIES_BELOW = 1e-5
"""Below this, eˣ - x - 1 cancels, and two terms of its series are more accurate."""
_EXPONENTIAL_ABOVE = 50
"""Above this, eˣ - x - 1 equals eˣ to the last digit."""


@dataclass(frozen=True)
class Loss(Named, ABC):
    """The base of all losses. `loss(d, g)` is the cost of the estimate d when the truth is g.

    Examples
    --------
    >>> from irlib.losses import Loss
    >>> loss = Loss.parse("squared")
    >>> print(loss(5, 3))
    4.0
    """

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
        d, g = floats("The estimates `d`", d), floats("The true values `g`", g)
        try:
            np.broadcast(d, g)
        except ValueError:
            raise InputError("Give one true value `g`, or one for each estimate `d`.") from None
        with quietly():
            return cost(self, d, g)

    return converted


def _positive(x: Real) -> Real:
    if np.any(x < 0):
        raise InputError("This loss rests on a ratio. Give it a positive estimate and true value.")
    return x


@dataclass(frozen=True)
class Squared(Loss):
    """Errors either way cost the same. The estimate is the posterior mean.

    Examples
    --------
    >>> from irlib.losses import Squared
    >>> Squared()([1, 4], 2).round(3).tolist()  # two estimates of a true value of 2
    [1.0, 4.0]
    """

    name, title = "squared", "Squared"
    formula = r"L = (d-g)^2, \quad \hat g = \mathrm{E}\,g"

    @_on_floats
    def __call__(self, d: Real, g: Real) -> Real:
        return np.square(d - g)

    def estimate(self, g: Marginal) -> Real:
        return g.mean()


@dataclass(frozen=True)
class Absolute(Loss):
    """The cost grows in step with the error. The estimate is the posterior median.

    Examples
    --------
    >>> from irlib.losses import Absolute
    >>> Absolute()([1, 4], 2).round(3).tolist()  # two estimates of a true value of 2
    [1.0, 2.0]
    """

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
        a = validate_between(f"The {self.title} loss's shape `a`", self.a, -limit, limit)
        object.__setattr__(self, "a", a)

    @abstractmethod
    def error(self, d: Real, g: Real) -> Real: ...

    @_on_floats
    def __call__(self, d: Real, g: Real) -> Real:
        if self.a == 0:
            return np.square(self.error(d, g))
        x = self.a * self.error(d, g)
        cost = np.expm1(x) - np.minimum(x, 1e3)  # capped, or x = ∞ would give ∞ - ∞
        return np.where(abs(x) < _SERIES_BELOW, x * x * (3 + x) / 6, cost)[()]

    @quietly()
    def log(self, d: Real, g: Real) -> Real:
        x = self.a * self.error(d, g)
        return np.where(x > _EXPONENTIAL_ABOVE, x, np.log(self(d, g)))


@dataclass(frozen=True)
class Linex(Asymmetric):
    """One direction of error costs exponentially, the other linearly. The shape has unit 1/g.

    Parameters
    ----------
    a : float
        The shape. Above 0, overestimating costs more; below 0, underestimating does. At 0 this is
        the squared loss.

    Raises
    ------
    InputError
        If `a` is not a finite number.

    Examples
    --------
    >>> from irlib.losses import Linex
    >>> Linex(1)([1, 3], 2).round(3).tolist()  # two estimates of a true value of 2
    [0.368, 0.718]
    """

    name, title, relative = "linex", "LINEX", False
    formula = r"L = e^{a(d-g)} - a(d-g) - 1, \quad \hat g = -\tfrac1a \ln \mathrm{E}\,e^{-ag}"

    def error(self, d: Real, g: Real) -> Real:
        return d - g

    def estimate(self, g: Marginal) -> Real:
        return -g.log_mgf(-self.a) / self.a if self.a else g.mean()


@dataclass(frozen=True)
class RelativeLinex(Asymmetric):
    """LINEX in the relative error d/g - 1, as in Dey (2012).

    Parameters
    ----------
    a : float
        The shape. Above 0, overestimating costs more; below 0, underestimating does. At 0 this is
        the quadratic loss.

    Raises
    ------
    InputError
        If `a` is not between -1000 and 1000.

    Examples
    --------
    >>> from irlib.losses import RelativeLinex
    >>> RelativeLinex(1)([1, 3], 2).round(3).tolist()  # two estimates of a true value of 2
    [0.107, 0.149]
    """

    name, title = "relative-linex", "Relative LINEX"
    formula = (
        r"L = e^{a(d/g-1)} - a(d/g-1) - 1, \quad "
        r"\mathrm{E}[e^{a\hat g/g}/g] = e^a\,\mathrm{E}[1/g]"
    )

    def error(self, d: Real, g: Real) -> Real:
        return _positive(d) / _positive(g) - 1

    def estimate(self, g: Marginal) -> Real:
        a = self.a
        if abs(a) < _NEGLIGIBLE_SHAPE:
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

        # The expectations diverge at the ceiling, so the search stays just below it.
        ceiling = np.log(g.tails.inverse_growth / a) - 1e-9 if a > 0 else np.inf
        start = np.minimum(np.where(exists, a - target, 0), ceiling - 0.1)
        return where(exists, np.exp(newton(equation, start, high=ceiling, tolerance=1e-7)))


@dataclass(frozen=True)
class Entropy(Asymmetric):
    """LINEX in ln(d/g): the general entropy loss, and up to a constant the MLINEX loss.

    Parameters
    ----------
    a : float
        The shape. Above 0, overestimating costs more; below 0, underestimating does. At 0 this is
        the squared error of the log.

    Raises
    ------
    InputError
        If `a` is not between -1000 and 1000.

    Examples
    --------
    >>> from irlib.losses import Entropy
    >>> Entropy(1)([1, 3], 2).round(3).tolist()  # two estimates of a true value of 2
    [0.193, 0.095]
    """

    name, title, aliases = "entropy", "General entropy", ("mlinex",)
    formula = r"L = (d/g)^a - a\ln(d/g) - 1, \quad \hat g = (\mathrm{E}\,g^{-a})^{-1/a}"

    def error(self, d: Real, g: Real) -> Real:
        return np.log(_positive(d) / _positive(g))

    def estimate(self, g: Marginal) -> Real:
        if abs(self.a) <= _NEGLIGIBLE_SHAPE:
            return np.exp(g.mean_log())
        return np.exp(-g.log_moment(-self.a) / self.a)


@dataclass(frozen=True)
class Precautionary(Loss):
    """Underestimating costs more, so the estimate lies above the posterior mean.

    Examples
    --------
    >>> from irlib.losses import Precautionary
    >>> Precautionary()([1, 4], 2).round(3).tolist()  # two estimates of a true value of 2
    [1.0, 1.0]
    """

    name, title = "precautionary", "Precautionary"
    formula = r"L = (d-g)^2/d, \quad \hat g = \sqrt{\mathrm{E}\,g^2}"

    @_on_floats
    def __call__(self, d: Real, g: Real) -> Real:
        return np.square(d - g) / _positive(d)

    def estimate(self, g: Marginal) -> Real:
        return np.exp(g.log_moment(2) / 2)


@dataclass(frozen=True)
class Quadratic(Loss):
    """The squared relative error. The estimate lies below the posterior mean.

    Examples
    --------
    >>> from irlib.losses import Quadratic
    >>> Quadratic()([1, 4], 2).round(3).tolist()  # two estimates of a true value of 2
    [0.25, 1.0]
    """

    name, title = "quadratic", "Quadratic"
    formula = r"L = (d/g-1)^2, \quad \hat g = \mathrm{E}\,g^{-1} / \mathrm{E}\,g^{-2}"

    @_on_floats
    def __call__(self, d: Real, g: Real) -> Real:
        return np.square(_positive(d) / _positive(g) - 1)

    def estimate(self, g: Marginal) -> Real:
        return np.exp(g.log_moment(-1) - g.log_moment(-2))
