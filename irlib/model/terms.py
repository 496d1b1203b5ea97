"""Terms of a regression. Each turns a column into the x of ln scale = β₀ + Σ βx."""

import re
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from irlib.errors import InputError
from irlib.model.named import Named, parameter
from irlib.numerics.arrays import Array, Real
from irlib.text import number, quoted
from irlib.validation import validate_between, validate_kind

KELVIN_PER_EV = 11604.518
"""One over Boltzmann's constant."""
TEMPERATURES = {"celsius": "°C", "kelvin": "K", "fahrenheit": "°F"}
_IN_HEADER = {
    "kelvin": r"kelvin|(?<![^\W_])(deg)?k(?![^\W_])",
    "fahrenheit": r"fahrenheit|(?<![^\W_])(deg)?f(?![^\W_])",
}


@dataclass(frozen=True)
class SlopePrior(Named):
    """The base of priors on a term's coefficient."""


@dataclass(frozen=True, kw_only=True)
class SlopeBetween(SlopePrior):
    """You are 90% sure that a term's coefficient lies between two values.

    Parameters
    ----------
    low, high : float
        The 5% and 95% points of the coefficient, which is normal.

    Raises
    ------
    InputError
        Unless `low` < `high`.

    Examples
    --------
    >>> from irlib import priors, terms
    >>> terms.Arrhenius("celsius", prior=priors.SlopeBetween(low=0.5, high=0.8)).prior.label
    'Slope between (low 0.5, high 0.8)'
    """

    name, title = "slope-between", "Slope between"
    low: float = parameter("5% chance that the coefficient is smaller.", typical=0.5)
    high: float = parameter("5% chance that the coefficient is larger.", typical=0.8)

    def __post_init__(self) -> None:
        for end in ("low", "high"):
            value = validate_between(f"The slope's `{end}`", getattr(self, end), -1e60, 1e60)
            object.__setattr__(self, end, value)
        if self.low >= self.high:
            raise InputError("The slope's low bound must be below its high bound.")

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2

    @property
    def deviation(self) -> float:
        return float((self.high - self.low) / (2 * special.ndtri(0.95)))


@dataclass(frozen=True)
class Term:
    """The base of all terms.

    Parameters
    ----------
    column : str
        One of the sample's `columns`.
    prior : SlopeBetween, optional
        What is believed about the coefficient. By default the prior is flat.

    Examples
    --------
    >>> from irlib import terms
    >>> isinstance(terms.Power("volts"), terms.Term)
    True
    """

    name: ClassVar[str]
    title: ClassVar[str]
    coefficient: ClassVar[str]
    """What its coefficient is called."""
    column: str
    _: KW_ONLY
    prior: SlopeBetween | None = None

    def __post_init__(self) -> None:
        validate_kind("column", self.column, str, "a column's name")
        if self.prior is not None:
            validate_kind("prior", self.prior, SlopeBetween, "`irlib.priors.SlopeBetween`")

    def x(self, values: Real) -> Array:
        """The column's values on the axis along which ln life is a straight line."""
        return np.asarray(values, dtype=float)

    def describe(self, value: float | str) -> str:
        """A value of the column, as a sentence gives it."""
        shown = quoted(value) if isinstance(value, str) else number(value, 6)
        return f"{quoted(self.column)} = {shown}"


@dataclass(frozen=True)
class Arrhenius(Term):
    """Life grows as exp(E/kT), for the absolute temperature T. The coefficient is E, in eV.

    Parameters
    ----------
    column : str
        The temperatures.
    prior : SlopeBetween, optional
        What is believed about the activation energy.
    unit : {"celsius", "kelvin", "fahrenheit"}, optional
        By default it is Celsius, unless the column's name says otherwise.

    Examples
    --------
    >>> from irlib import terms
    >>> terms.Arrhenius("oven (K)").unit, terms.Arrhenius("temp").unit
    ('kelvin', 'celsius')
    """

    name, title, coefficient = "arrhenius", "Arrhenius", "activation energy (eV)"
    _: KW_ONLY
    unit: str = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        named = (
            unit for unit, words in _IN_HEADER.items() if re.search(words, self.column.lower())
        )
        object.__setattr__(self, "unit", self.unit or next(named, "celsius"))
        if not (isinstance(self.unit, str) and self.unit in TEMPERATURES):
            raise InputError(f"`unit` must be {', '.join(TEMPERATURES)}, not {quoted(self.unit)}.")

    def x(self, values: Real) -> Array:
        given = super().x(values)
        celsius = (given - 32) / 1.8 if self.unit == "fahrenheit" else given
        kelvin = given if self.unit == "kelvin" else celsius + 273.15
        if np.any(kelvin <= 0):
            raise InputError(
                f"{quoted(self.column)} cannot be {self.describe(given.min())}, at or below "
                "absolute zero. Correct the value, or choose another kind of term."
            )
        return KELVIN_PER_EV / kelvin

    def describe(self, value: float | str) -> str:
        return f"{number(float(value), 6)} {TEMPERATURES[self.unit]}"


@dataclass(frozen=True)
class Power(Term):
    """Life is a power of the column, as in the inverse power law. The coefficient is the exponent.

    Parameters
    ----------
    column : str
        A stress above zero, such as a voltage or a load.
    prior : SlopeBetween, optional
        What is believed about the exponent, which is negative if the stress shortens life.

    Examples
    --------
    >>> from irlib import terms
    >>> terms.Power("volts").column
    'volts'
    """

    name, title, coefficient = "power", "Power", "exponent"

    def x(self, values: Real) -> Array:
        if np.any((given := super().x(values)) <= 0):
            raise InputError(
                f"A power of {quoted(self.column)} needs positive values, and one is "
                f"{number(given.min())}. Correct it, or use a linear term."
            )
        return np.log(given)


@dataclass(frozen=True)
class Linear(Term):
    """Each unit of the column multiplies life by exp(β).

    Parameters
    ----------
    column : str
        Any numbers.
    prior : SlopeBetween, optional
        What is believed about β.

    Examples
    --------
    >>> from irlib import terms
    >>> terms.Linear("humidity").column
    'humidity'
    """

    name, title, coefficient = "linear", "Linear", "ln of the factor on life for one unit"


@dataclass(frozen=True)
class Factor(Term):
    """Each level of the column has a life of its own: exp(β) times that of the first level.

    Parameters
    ----------
    column : str
        Names or codes, such as suppliers. The first level is the first in which a unit failed.
    prior : SlopeBetween, optional
        What is believed about each β.

    Examples
    --------
    >>> from irlib import terms
    >>> terms.Factor("supplier").column
    'supplier'
    """

    name, title, coefficient = "factor", "Factor", "ln of the ratio of lives"


TERMS = {term.name: term for term in (Arrhenius, Power, Linear, Factor)}
