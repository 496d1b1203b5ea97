"""Priors. Each is a density ∝ θ^-(a₀+1) exp(-b₀/θ), that is Gamma(a₀, rate b₀) on λ = 1/θ.

Multiplying two priors gives a double prior: the product of their densities in θ. Under any other
law, λ stands for the rate of the inverse Rayleigh law that has the same median life.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import reduce
from typing import Any, ClassVar

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.errors import InputError
from irlib.model.named import Named, parameter
from irlib.numerics.arrays import Real, quietly
from irlib.numerics.roots import solve
from irlib.text import number
from irlib.validation import validate_between, validate_kind

_LEAST_SHAPE, _MOST_SHAPE = 1e-6, 1e9
"""Limits on a₀, the weight of a prior in failures, that keep its posterior computable."""
_LEAST_RATE, _MOST_RATE = 1e-140, 1e140
"""Limits on b₀: its square still fits in a float."""


@dataclass(frozen=True)
class Prior(Named, ABC):
    """The base of all priors. `first * second` is a double prior.

    Attributes
    ----------
    kernel : tuple of float
        (a₀, b₀), the shape and rate of the equivalent gamma prior on λ = 1/θ.

    Examples
    --------
    >>> from irlib.priors import Prior
    >>> Prior.parse("gamma:shape=2,rate=3").kernel
    (2.0, 3.0)
    """

    on_life: ClassVar[bool] = True
    on_shape: ClassVar[bool] = False

    def __post_init__(self) -> None:
        for f in fields(self):
            value = validate_between(f"The {self.title} prior's {f.name}", getattr(self, f.name))
            object.__setattr__(self, f.name, value)
        if not fields(self):
            return
        with quietly():
            a0, b0 = self.kernel
        if not (_LEAST_SHAPE <= a0 <= _MOST_SHAPE and _LEAST_RATE < b0 < _MOST_RATE):
            raise InputError(
                f"The prior {self.label} is too extreme to compute with. Choose a milder one."
            )

    @property
    @abstractmethod
    def kernel(self) -> tuple[float, float]:
        """(a₀, b₀). The prior weighs as much as a₀ failures."""

    @property
    def proper(self) -> bool:
        return min(self.kernel) > 0

    @property
    def fraction(self) -> float:
        """The prior describes the life by which this fraction has failed."""
        return 0.5

    def log_density(self, x: Real) -> Real:
        """The log density of x, the log of λ or of a shape, up to a constant."""
        a0, b0 = self.kernel
        return a0 * x - b0 * np.exp(x) if b0 else a0 * x

    def log_density_of_life(self, log_life: Callable[[float], Real]) -> Real:
        """The same under any law, given the log of its life at any fraction failed."""
        return self.log_density(self._log_rate(log_life))

    def _log_rate(self, log_life: Callable[[float], Real]) -> Real:
        return 2 * log_life(self.fraction) + np.log(-np.log(self.fraction))

    def __mul__(self, other: "Prior") -> "Double":
        validate_prior("*", other)
        return Double(self, other)

    @classmethod
    def parse(cls, text: str) -> Any:
        """A prior from its name, or a double prior from two names joined by `*`.

        Parameters
        ----------
        text : str
            A name, then any parameters after a colon, as `str(prior)` writes them.

        Returns
        -------
        Prior
            The prior.

        Raises
        ------
        InputError
            If the name is unknown, or its parameters cannot be read.

        Examples
        --------
        >>> from irlib.priors import Prior
        >>> Prior.parse("levy:scale=0.6")
        Levy(scale=0.6)
        """
        if isinstance(text, str) and "*" in text:
            return reduce(Double, map(cls.parse, text.split("*")))
        return super().parse(text)


def validate_prior(key: str, value: Any) -> None:
    """Refuse anything but a prior on θ or on a life."""
    validate_kind(key, value, Prior, "a prior from `irlib.priors`")
    if not value.on_life:
        raise InputError(
            f"`{key}` takes a prior on a life, and {value.label} describes a shape. "
            "Give it as the shape's prior (`shape_prior`, or `--shape-prior`)."
        )


def validate_shape_prior(key: str, value: Any) -> None:
    validate_kind(key, value, Prior, "a prior from `irlib.priors`")
    if not value.on_shape:
        usable = ", ".join(f"`{m.usage()}`" for m in Prior.family().values() if m.on_shape)
        raise InputError(
            f"`{key}` takes a prior on a shape, and {value.label} describes θ or a life. "
            f"Use one of {usable}."
        )


def _kernel_between(fraction: float, low: float, high: float) -> tuple[float, float]:
    """The gamma law of λ under which a life has 5% beyond each bound."""
    if low >= high:
        raise InputError("The life's low bound must be below its high bound.")

    def excess_width(log_shape: float) -> float:
        least, most = special.gammaincinv(np.exp(log_shape), [0.05, 0.95])
        return 2 * np.log(high / low) - np.log(most / least)

    shape = float(np.exp(solve(excess_width, 1.0, high=30)))
    return shape, float(special.gammaincinv(shape, 0.95) / (-np.log(fraction) * np.square(high)))


@dataclass(frozen=True)
class Jeffreys(Prior):
    """Lets the data speak for themselves, in any time unit: density ∝ 1/θ.

    Under a two-parameter law it is flat in the logs of the scale and the shape. That is the
    reference prior, and not Jeffreys' joint one.

    Examples
    --------
    >>> import irlib
    >>> data = irlib.Lifetimes.from_times([1, 2, 4])
    >>> fit = irlib.fit(data, prior=irlib.priors.Jeffreys())
    >>> print(f"{fit.bayes(irlib.Rate()):.3f}")
    2.286
    """

    name, title, on_shape = "jeffreys", "Jeffreys", True

    @property
    def kernel(self) -> tuple[float, float]:
        return 0.0, 0.0


@dataclass(frozen=True, kw_only=True)
class MedianBetween(Prior):
    """You are 90% sure that the median life lies between two times.

    Parameters
    ----------
    low, high : float
        The 5% and 95% points of the median life, in the unit of the data.

    Raises
    ------
    InputError
        Unless 0 < `low` < `high`, or if they are too extreme to compute with.

    Examples
    --------
    >>> from irlib.priors import MedianBetween
    >>> MedianBetween(low=100, high=500).label
    'Median life between (low 100, high 500)'
    """

    name, title = "median-between", "Median life between"
    low: float = parameter("5% chance that the median life is shorter.", typical=0.5, time_power=1)
    high: float = parameter("5% chance that the median life is longer.", typical=2, time_power=1)

    @cached_property
    def kernel(self) -> tuple[float, float]:
        return _kernel_between(self.fraction, self.low, self.high)


@dataclass(frozen=True, kw_only=True)
class LifeBetween(Prior):
    """You are 90% sure that a life, such as B10, lies between two times.

    Parameters
    ----------
    p : float
        The fraction failed by that life: 0.1 for the B10 life.
    low, high : float
        The 5% and 95% points of the life, in the unit of the data. Its square is gamma.

    Raises
    ------
    InputError
        Unless 0 < `p` < 1 and 0 < `low` < `high`, or if they are too extreme to compute with.

    Examples
    --------
    >>> from irlib.priors import LifeBetween
    >>> LifeBetween(p=0.1, low=2000, high=30000).label
    'B10 life between (low 2,000, high 30,000)'
    """

    name, title = "life-between", "B10 or other life between"
    p: float = parameter("The fraction failed by that life: 0.1 for B10.", typical=0.1, most=0.99)
    low: float = parameter("5% chance that the life is shorter.", typical=0.25, time_power=1)
    high: float = parameter("5% chance that the life is longer.", typical=1, time_power=1)

    @property
    def fraction(self) -> float:
        return self.p

    @cached_property
    def kernel(self) -> tuple[float, float]:
        validate_between("The fraction failed `p`", self.p, 0, 1)
        return _kernel_between(self.p, self.low, self.high)

    @property
    def label(self) -> str:
        bounds = f"low {number(self.low)}, high {number(self.high)}"
        return f"B{number(100 * self.p)} life between ({bounds})"


@dataclass(frozen=True, kw_only=True)
class ShapeBetween(Prior):
    """You are 90% sure that the shape lies between two values.

    Parameters
    ----------
    low, high : float
        The 5% and 95% points of the shape, which is lognormal.

    Raises
    ------
    InputError
        Unless 0 < `low` < `high`, or if they are too extreme to compute with.

    Examples
    --------
    >>> import irlib
    >>> wear_out = irlib.priors.ShapeBetween(low=1.5, high=3)
    >>> fit = irlib.fit(irlib.example("generator-fans"), model="weibull", shape_prior=wear_out)
    >>> print(f"{fit.mle(irlib.Shape()):.2f} {fit.bayes(irlib.Shape()):.2f}")
    1.06 1.49
    """

    name, title, on_life, on_shape = "shape-between", "Shape between", False, True
    low: float = parameter("5% chance that the shape is smaller.", typical=1)
    high: float = parameter("5% chance that the shape is larger.", typical=4)

    @cached_property
    def kernel(self) -> tuple[float, float]:
        """That of the gamma prior which is most like it."""
        if self.low >= self.high:
            raise InputError("The shape's low bound must be below its high bound.")
        precision = float((2 * special.ndtri(0.95) / np.log(self.high / self.low)) ** 2)
        return precision, precision / (self.low**0.5 * self.high**0.5)

    def log_density(self, x: Real) -> Real:
        precision, rate = self.kernel
        return -precision * (x - np.log(precision / rate)) ** 2 / 2


@dataclass(frozen=True, kw_only=True)
class InverseGamma(Prior):
    """The conjugate prior on θ, with mean scale/(shape - 1).

    Parameters
    ----------
    shape : float
        The prior weighs as much as this many failures.
    scale : float
        In the unit of θ, 1/time². A larger scale expects shorter lives.

    Raises
    ------
    InputError
        If a parameter is not above 0, or is too extreme to compute with.

    Examples
    --------
    >>> from irlib.priors import InverseGamma
    >>> InverseGamma(shape=3, scale=4).label
    'Inverse gamma (shape 3, scale 4)'
    """

    name, title = "inverse-gamma", "Inverse gamma"
    shape: float = parameter("The prior weighs as much as this many failures.", typical=3)
    scale: float = parameter("A larger scale expects shorter lives.", typical=4, time_power=-2)

    @property
    def kernel(self) -> tuple[float, float]:
        return self.shape, self.scale


@dataclass(frozen=True, kw_only=True)
class Gamma(Prior):
    """A gamma prior on the rate λ, or on the shape of a law.

    Parameters
    ----------
    shape : float
        The prior weighs as much as this many failures.
    rate : float
        The prior mean is shape/rate, so a larger rate expects a smaller λ or α.

    Raises
    ------
    InputError
        If a parameter is not above 0, or is too extreme to compute with.

    Examples
    --------
    >>> from irlib.priors import Gamma
    >>> Gamma(shape=2, rate=4).label
    'Gamma (shape 2, rate 4)'
    """

    name, title, on_shape = "gamma", "Gamma", True
    shape: float = parameter("The prior weighs as much as this many failures.", typical=2)
    rate: float = parameter("A larger rate expects shorter lives.", typical=2, time_power=-2)

    @property
    def kernel(self) -> tuple[float, float]:
        return self.shape, self.rate


@dataclass(frozen=True, kw_only=True)
class InverseChiSquare(Prior):
    """Centred on θ = 1 as in Al-obedy (2024), so it suits only lifetimes near 1.

    Parameters
    ----------
    df : float
        Degrees of freedom: two weigh as much as one failure.

    Raises
    ------
    InputError
        If a parameter is not above 0, or is too extreme to compute with.

    Examples
    --------
    >>> from irlib.priors import InverseChiSquare
    >>> InverseChiSquare(df=4).label
    'Inverse chi-square (df 4)'
    """

    name, title = "inverse-chi-square", "Inverse chi-square"
    df: float = parameter("Degrees of freedom: two weigh as much as one failure.", typical=4)

    @property
    def kernel(self) -> tuple[float, float]:
        return self.df / 2, self.df / 2


@dataclass(frozen=True, kw_only=True)
class Levy(Prior):
    """A very heavy-tailed prior on θ, which weighs as much as half a failure.

    Parameters
    ----------
    scale : float
        In the unit of θ, 1/time². A larger scale expects shorter lives.

    Raises
    ------
    InputError
        If a parameter is not above 0, or is too extreme to compute with.

    Examples
    --------
    >>> from irlib.priors import Levy
    >>> Levy(scale=0.6).label
    'Lévy (scale 0.6)'
    """

    name, title = "levy", "Lévy"
    scale: float = parameter("A larger scale expects shorter lives.", typical=0.6, time_power=-2)

    @property
    def kernel(self) -> tuple[float, float]:
        return 0.5, self.scale / 2


@dataclass(frozen=True)
class Double(Prior):
    """The product of two densities in θ. Write it as `first * second`.

    Parameters
    ----------
    first, second : Prior
        The two factors.

    Raises
    ------
    InputError
        If a factor is not a prior.

    Examples
    --------
    >>> from irlib.priors import InverseChiSquare, Levy
    >>> (InverseChiSquare(df=4) * Levy(scale=0.6)).kernel
    (3.5, 2.3)
    """

    first: Prior
    second: Prior

    def __post_init__(self) -> None:
        validate_prior("first", self.first)
        validate_prior("second", self.second)

    @property
    def kernel(self) -> tuple[float, float]:
        (a1, b1), (a2, b2) = self.first.kernel, self.second.kernel
        return a1 + a2 + 1, b1 + b2

    @property
    def fraction(self) -> float:
        """That of a factor which names its own life, if there is one."""
        return max(self.first.fraction, self.second.fraction, key=lambda p: (abs(p - 0.5), p))

    def log_density_of_life(self, log_life: Callable[[float], Real]) -> Real:
        first, second = (f.log_density_of_life(log_life) for f in (self.first, self.second))
        return first + second + self._log_rate(log_life)

    @property
    def label(self) -> str:
        return f"{self.first.label} × {self.second.label}"

    def __str__(self) -> str:
        return f"{self.first}*{self.second}"
