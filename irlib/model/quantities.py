"""Quantities: the things that one may want to estimate about a law."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

import numpy as np

from irlib.errors import InputError
from irlib.model.laws import Law, Scaled
from irlib.model.lifetimes import LONGEST, SHORTEST
from irlib.model.named import Named
from irlib.numerics.arrays import Real, quietly
from irlib.numerics.special import log1mexp, log_failed
from irlib.text import exactly, number
from irlib.validation import validate_between, validate_each, validate_kind


@dataclass(frozen=True)
class Quantity(Named, ABC):
    """A positive number that a law determines. Only a parameter asks what kind of law it is."""

    symbol: ClassVar[str]
    bounded: ClassVar[bool] = False
    """Whether it is a probability."""
    is_time: ClassVar[bool] = False
    """Whether it is in the unit of the data."""
    scale_power: ClassVar[int] = 0
    """The power of the law's scale to which it is proportional, or 0 if there is none."""

    @abstractmethod
    def log_of(self, law: Any) -> Real:
        """The log of its value, accurate where the value would overflow or round to 1."""

    @quietly()
    def of(self, law: Any) -> Real:
        """Its value under a law."""
        return np.exp(self.log_of(law))

    def coordinate(self, law: Any) -> Real:
        """Its value on an unbounded axis, on which its posterior is nearly normal."""
        return self.log_of(law)


@dataclass(frozen=True)
class OfScale(Quantity):
    """A parameter that is a power of the scale, and an attribute of the law by the same name."""

    def of(self, law: Any) -> Real:
        return getattr(law, self.name)

    def log_of(self, law: Scaled) -> Real:
        return self.scale_power * law.log_scale


@dataclass(frozen=True)
class Theta(OfScale):
    """θ in F(t) = exp(-1/(θt²)). A smaller θ means longer lives.

    Examples
    --------
    >>> import irlib
    >>> fit = irlib.fit(irlib.Lifetimes.from_times([120, 190, 240, 330]))
    >>> print(f"{fit.mle(irlib.Theta()):.4g}")
    3.092e-05
    """

    name, title, symbol, scale_power = "theta", "Parameter θ", "θ", -2


@dataclass(frozen=True)
class Rate(OfScale):
    """λ = 1/θ. A larger λ means longer lives.

    Examples
    --------
    >>> import irlib
    >>> fit = irlib.fit(irlib.Lifetimes.from_times([120, 190, 240, 330]))
    >>> print(f"{fit.mle(irlib.Rate()):.5g}")
    32339
    """

    name, title, symbol, scale_power = "rate", "Parameter λ = 1/θ", "λ", 2


@dataclass(frozen=True)
class Scale(OfScale):
    """σ, in the unit of time.

    Examples
    --------
    >>> import irlib
    >>> fit = irlib.fit(irlib.Lifetimes.from_times([120, 190, 240, 330]))
    >>> print(f"{fit.mle(irlib.Scale()):.4g}")
    179.8
    """

    name, title, symbol, is_time, scale_power = "scale", "Scale σ", "σ", True, 1


@dataclass(frozen=True)
class Shape(Quantity):
    """The shape of a two-parameter law.

    A larger shape means less scatter among the lives, except under the lognormal law, whose
    shape is the standard deviation of ln T.

    Examples
    --------
    >>> import irlib
    >>> fit = irlib.fit(irlib.Lifetimes.from_times([120, 190, 240, 330]), model="eir")
    >>> print(f"{fit.mle(irlib.Shape()):.2f}")
    2.22
    """

    name, title, symbol = "shape", "Shape", "the shape"

    def of(self, law: Any) -> Real:
        return law.shape

    def log_of(self, law: Any) -> Real:
        return np.log(law.shape)


@dataclass(frozen=True)
class Share(Quantity):
    """The share of units that can ever fail, in a fit with `limited=True`.

    Examples
    --------
    >>> import irlib
    >>> data = irlib.read_lifetimes(b"2, 5, 9, 20" + b", 999+" * 96)
    >>> print(f"{irlib.fit(data, model='weibull', limited=True).mle(irlib.Share()):.3f}")
    0.040
    """

    title, symbol, bounded = "Share that can fail", "the share", True

    @property
    def name(self) -> str:  # type: ignore[override]
        """It has no typed form, as no study draws such lives."""
        return "share"

    def log_of(self, law: Any) -> Real:
        return law.log_share

    @quietly()
    def coordinate(self, law: Any) -> Real:
        return -np.log(-law.log_share)


@dataclass(frozen=True)
class Weeded(Quantity):
    """Among the units that can fail, the share that does so in a burn-in of this `length`."""

    length: float
    title, symbol, bounded = "Share removed", "the share removed", True

    @property
    def name(self) -> str:  # type: ignore[override]
        """It has no typed form either."""
        return "weeded"

    @quietly()
    def log_of(self, law: Any) -> Real:
        return log_failed(law.weak.log_cumulative_hazard(self.length))

    @quietly()
    def coordinate(self, law: Any) -> Real:
        return -np.log(np.fmax(-self.log_of(law), 1e-300))


@dataclass(frozen=True)
class Duration(Quantity):
    """A life from new, or what remains of it at an `age`.

    Either rises with the scale, since the hazard of ln T rises under every law. But a remaining
    life is no multiple of the scale, and under a long tail it has a floor above 0.
    """

    is_time, scale_power = True, 1
    age: float = field(default=0.0, kw_only=True, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "age", _validate_age(self.age))
        if self.age:
            vars(self).update(name=f"remaining_{self.name}", scale_power=0)

    @classmethod
    def _arguments(cls, text: str) -> dict[str, Any]:
        if aged := re.fullmatch(r"(?:(.*),)?\s*age\s*=\s*(\d+\.?\d*(?:e[-+]?\d+)?)", text):
            return super()._arguments(aged[1] or "") | {"age": float(aged[2])}
        return super()._arguments(text)

    def __repr__(self) -> str:
        given = [f"{f.name}={getattr(self, f.name)!r}" for f in self.given_fields()]
        age = [f"age={self.age!r}"] if self.age else []
        return f"{type(self).__name__}({', '.join(given + age)})"

    def __str__(self) -> str:
        if not self.age:
            return super().__str__()
        new = str(replace(self, age=0))
        return f"{new}{',' if ':' in new else ':'}age={exactly(self.age)}"

    @property
    def label(self) -> str:
        if not self.age:
            return self._new_label
        life = self._new_label if self._new_label[1].isdigit() else self._new_label.lower()
        return f"Remaining {life} (age {number(self.age, 6)})"

    @property
    def _new_label(self) -> str:
        return self.title


@dataclass(frozen=True, repr=False)
class Mean(Duration):
    """The mean life, or mean time to failure. A long enough tail makes it infinite.

    Parameters
    ----------
    age : float, default 0
        The age that a unit has already reached. The life is then what remains of it.

    Examples
    --------
    >>> import irlib
    >>> fit = irlib.fit(irlib.example("ball-bearings"), model="weibull")
    >>> print(f"{fit.mle(irlib.Mean()):.1f}")
    72.5
    """

    name, title, symbol = "mean", "Mean life", "the mean life"

    def log_of(self, law: Law) -> Real:
        return law.log_remaining_mean(self.age) if self.age else law.log_mean()


@dataclass(frozen=True, repr=False)
class Life(Duration):
    """The time by which a fraction `p` has failed."""

    symbol = "the life"

    @property
    @abstractmethod
    def fraction(self) -> float: ...

    def log_of(self, law: Law) -> Real:
        if self.age:
            return law.log_remaining_quantile(self.fraction, self.age)
        return law.log_quantile(self.fraction)


@dataclass(frozen=True, repr=False)
class Median(Life):
    """The time by which half have failed.

    Parameters
    ----------
    age : float, default 0
        The age that a unit has already reached. The life is then what remains of it.

    Examples
    --------
    >>> import irlib
    >>> fit = irlib.fit(irlib.Lifetimes.from_times([120, 190, 240, 330]))
    >>> print(f"{fit.mle(irlib.Median()):.4g}")
    216
    """

    name, title, fraction = "median", "Median life", 0.5


@dataclass(frozen=True, repr=False)
class B10(Life):
    """The time by which 10% have failed.

    Parameters
    ----------
    age : float, default 0
        The age that a unit has already reached. The life is then what remains of it.

    Examples
    --------
    >>> import irlib
    >>> fit = irlib.fit(irlib.Lifetimes.from_times([120, 190, 240, 330]))
    >>> print(f"{fit.mle(irlib.B10()):.4g}")
    118.5
    """

    name, title, fraction = "b10", "B10 life", 0.1


@dataclass(frozen=True, repr=False)
class LifeQuantile(Life):
    """The time by which a fraction `p` has failed.

    Parameters
    ----------
    p : float
        The fraction failed, strictly between 0 and 1.
    age : float, default 0
        The age that a unit has already reached. The life is then what remains of it.

    Raises
    ------
    InputError
        If `p` is outside that range.

    Examples
    --------
    >>> import irlib
    >>> fit = irlib.fit(irlib.Lifetimes.from_times([120, 190, 240, 330]))
    >>> print(f"{fit.mle(irlib.LifeQuantile(0.01)):.4g}")
    83.8
    """

    name, title = "quantile", "Life quantile"
    p: float

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "p", validate_between("The fraction failed `p`", self.p, 0, 1))

    @property
    def fraction(self) -> float:
        return self.p

    @property
    def _new_label(self) -> str:
        return f"B{number(100 * self.p)} life"


@dataclass(frozen=True)
class Reliability(Quantity):
    """R(t₀), the chance that a unit outlasts the time `t0`.

    Parameters
    ----------
    t0 : float or array_like
        The time. Several give a curve: the MLE, and confidence and equal-tailed bands.
    age : float, default 0
        The age that the unit has already reached. It must then last `t0` longer, which has the
        chance R(age + t₀)/R(age).

    Raises
    ------
    InputError
        If a time is not a positive number.

    Examples
    --------
    >>> import irlib
    >>> fit = irlib.fit(irlib.Lifetimes.from_times([120, 190, 240, 330]))
    >>> print(f"{fit.mle(irlib.Reliability(150)):.4g}")
    0.7624
    """

    name, title, symbol, bounded = "reliability", "Reliability R(t₀)", "R(t₀)", True
    t0: Real
    age: float = field(default=0.0, kw_only=True)

    def __post_init__(self) -> None:
        t0 = validate_each("t0", self.t0)  # the usual mistakes get the plainer message
        t0 = validate_each("t0", t0, SHORTEST / 1e6, LONGEST * 1e6)
        if isinstance(t0, np.ndarray):
            t0 = t0.copy()
            t0.flags.writeable = False
        object.__setattr__(self, "t0", t0)
        object.__setattr__(self, "age", _validate_age(self.age))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Reliability) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @property
    def _key(self) -> tuple[object, ...]:
        t0 = self.t0
        return (t0.shape, t0.tobytes(), self.age) if isinstance(t0, np.ndarray) else (t0, self.age)

    def __str__(self) -> str:
        given = f",age={exactly(self.age)}" if self.age else ""
        return f"{self.name}:{self._times(exactly)}{given}"

    @property
    def label(self) -> str:
        given = f" | age {number(self.age, 6)}" if self.age else ""
        return f"R({self._times(lambda time: number(time, 6))}{given})"

    def _times(self, written: Callable[[float], str]) -> str:
        if not isinstance(self.t0, np.ndarray):
            return written(self.t0)
        times = list(map(written, self.t0.flat))
        return f"[{'; '.join(times if len(times) <= 6 else [*times[:3], '…', times[-1]])}]"

    @quietly()
    def log_of(self, law: Law) -> Real:
        return -np.exp(-self.coordinate(law))

    @quietly()
    def coordinate(self, law: Law) -> Real:
        """-ln(-ln R)."""
        end = law.log_cumulative_hazard(self.age + self.t0)
        if not self.age:
            return -end
        return -end - log1mexp(np.fmax(end - law.log_cumulative_hazard(self.age), 0))


def _validate_age(age: Any) -> float:
    given = age[()] if isinstance(age, np.ndarray) else age
    is_new = np.isscalar(given) and given == 0
    return 0.0 if is_new else validate_between("`age`, unless 0,", age, SHORTEST, LONGEST)


def validate_single(quantity: Quantity) -> None:
    """Refuse anything but one quantity, which R at an array of times is not."""
    validate_kind("quantity", quantity, Quantity, "a quantity, such as `irlib.B10()`")
    if isinstance(quantity, Reliability) and np.ndim(quantity.t0):
        raise InputError("Here t0 must be one number, not an array. Ask for each time in turn.")


def is_aged(quantity: Quantity) -> bool:
    """Whether it concerns a unit that has already run, for which there are few closed forms."""
    return isinstance(quantity, Reliability | Duration) and quantity.age > 0
