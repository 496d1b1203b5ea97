"""Priors. Each is a density ∝ θ^-(a₀+1) exp(-b₀/θ), that is Gamma(a₀, rate b₀) on λ = 1/θ.

Multiplying two priors gives a double prior: the product of their densities in θ.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from functools import cached_property, reduce
from typing import Any

import numpy as np
from scipy import special

from irlib.errors import InputError
from irlib.model.named import Named, parameter
from irlib.numerics.arrays import quietly
from irlib.numerics.roots import solve
from irlib.validation import validate_between, validate_kind


@dataclass(frozen=True)
class Prior(Named, ABC):
    def __post_init__(self) -> None:
        for f in fields(self):
            value = validate_between(f"The {self.title} prior's {f.name}", getattr(self, f.name))
            object.__setattr__(self, f.name, value)
        if not fields(self):
            return
        with quietly():
            a0, b0 = self.kernel
        if not (1e-6 <= a0 <= 1e9 and 1e-140 < b0 < 1e140):
            raise InputError(
                f"The prior {self.label} is too extreme to compute with. Choose a milder one."
            )

    @property
    @abstractmethod
    def kernel(self) -> tuple[float, float]:
        """(a₀, b₀). The prior weighs as much as a₀ failures."""

    def __mul__(self, other: "Prior") -> "Double":
        return Double(self, other)

    @classmethod
    def parse(cls, text: str) -> Any:
        """A prior from its name, or a double prior from two names joined by `*`."""
        if isinstance(text, str) and "*" in text:
            return reduce(Double, map(cls.parse, text.split("*")))
        return super().parse(text)


def validate_prior(key: str, value: object) -> None:
    validate_kind(key, value, Prior, "a prior from `irlib.priors`")


@dataclass(frozen=True)
class Jeffreys(Prior):
    """Lets the data speak for themselves, in any time unit: density ∝ 1/θ."""

    name, title = "jeffreys", "Jeffreys"

    @property
    def kernel(self) -> tuple[float, float]:
        return 0.0, 0.0


@dataclass(frozen=True, kw_only=True)
class MedianBetween(Prior):
    """You are 90% sure that the median life lies between two times."""

    name, title = "median-between", "Median life between"
    low: float = parameter("5% chance that the median life is shorter.", typical=0.5, time_power=1)
    high: float = parameter("5% chance that the median life is longer.", typical=2, time_power=1)

    @cached_property
    def kernel(self) -> tuple[float, float]:
        if self.low >= self.high:
            raise InputError("The median life's low bound must be below its high bound.")

        def slack(log_shape: float) -> float:
            low, high = special.gammaincinv(np.exp(log_shape), [0.05, 0.95])
            return 2 * np.log(self.high / self.low) - np.log(high / low)

        shape = float(np.exp(solve(slack, 1.0, high=30)))
        return shape, float(special.gammaincinv(shape, 0.95) / (np.log(2) * np.square(self.high)))


@dataclass(frozen=True, kw_only=True)
class InverseGamma(Prior):
    """The conjugate prior on θ, with mean scale/(shape - 1)."""

    name, title = "inverse-gamma", "Inverse gamma"
    shape: float = parameter("The prior weighs as much as this many failures.", typical=3)
    scale: float = parameter("A larger scale expects shorter lives.", typical=4, time_power=-2)

    @property
    def kernel(self) -> tuple[float, float]:
        return self.shape, self.scale


@dataclass(frozen=True, kw_only=True)
class Gamma(Prior):
    """A gamma prior on the rate λ, or on the shape of the exponentiated law."""

    name, title = "gamma", "Gamma"
    shape: float = parameter("The prior weighs as much as this many failures.", typical=2)
    rate: float = parameter("A larger rate expects shorter lives.", typical=2, time_power=-2)

    @property
    def kernel(self) -> tuple[float, float]:
        return self.shape, self.rate


@dataclass(frozen=True, kw_only=True)
class InverseChiSquare(Prior):
    """Centred on θ = 1 as in Al-obedy (2024), so it suits only lifetimes near 1."""

    name, title = "inverse-chi-square", "Inverse chi-square"
    df: float = parameter("Degrees of freedom: two weigh as much as one failure.", typical=4)

    @property
    def kernel(self) -> tuple[float, float]:
        return self.df / 2, self.df / 2


@dataclass(frozen=True, kw_only=True)
class Levy(Prior):
    """A very heavy-tailed prior on θ, which weighs as much as half a failure."""

    name, title = "levy", "Lévy"
    scale: float = parameter("A larger scale expects shorter lives.", typical=0.6, time_power=-2)

    @property
    def kernel(self) -> tuple[float, float]:
        return 0.5, self.scale / 2


@dataclass(frozen=True)
class Double(Prior):
    """The product of two densities in θ. Write it as `first * second`."""

    first: Prior
    second: Prior

    def __post_init__(self) -> None:
        for factor in (self.first, self.second):
            validate_prior("*", factor)

    @property
    def kernel(self) -> tuple[float, float]:
        (a1, b1), (a2, b2) = self.first.kernel, self.second.kernel
        return a1 + a2 + 1, b1 + b2

    @property
    def label(self) -> str:
        return f"{self.first.label} × {self.second.label}"

    def __str__(self) -> str:
        return f"{self.first}*{self.second}"
