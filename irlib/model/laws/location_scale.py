"""Laws under which ln T = location + Z/slope, for a standard distribution of Z.

The location is the log of the law's scale, and the slope is that of its probability plot.
"""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from scipy import special

from irlib.model.laws.base import Law
from irlib.numerics.arrays import Real, quietly
from irlib.numerics.special import log_failed, loglog_complement
from irlib.validation import validate_between, validate_each

_LOG_ROOT_TWO_PI = np.log(2 * np.pi) / 2
_FAR_TAIL = 40
"""Beyond this z an exponential tail looks the same from every point."""


@dataclass(frozen=True, kw_only=True)
class Distribution:
    """The standard distribution of Z, by functions that are accurate in both tails."""

    log_density: Callable[[Real], Real]
    log_cumulative_hazard: Callable[[Real], Real]
    inverse: Callable[[Real], Real]
    """The z that has a given log cumulative hazard."""
    log_mgf: Callable[[Real], Real]
    """ln E exp(sZ), which is infinite where that diverges."""
    log_hazard: Callable[[Real], Real] | None = None
    """Needed only if the cumulative hazard can be huge."""
    derivatives: Callable[[Real], tuple[Real, Real]] | None = None
    """The first two of the log density: a shortcut for a regression."""
    tail_index: float = np.inf
    """The s from which E exp(sZ) diverges."""
    share_beyond: Callable[[Real, Real], Real] | None = None
    """The share of E exp(sZ) that lies beyond z: a shortcut for a tail that is exponential."""


def _normal_log_cumulative_hazard(z: Real) -> Real:
    value = np.log(-special.log_ndtr(-z))
    early = z < -9  # F < 1e-18, so -ln R equals F to the last digit
    return np.where(early, special.log_ndtr(z), value)[()] if np.any(early) else value


SMALLEST_EXTREME = Distribution(
    log_density=lambda z: z - np.exp(z),
    log_cumulative_hazard=lambda z: z,
    inverse=lambda y: y,
    log_mgf=lambda s: special.gammaln(np.maximum(1 + s, 0)),
    log_hazard=lambda z: z,
    derivatives=lambda z: (1 - (e := np.exp(z)), -e),
)
LARGEST_EXTREME = Distribution(
    log_density=lambda z: SMALLEST_EXTREME.log_density(-z),
    log_cumulative_hazard=lambda z: loglog_complement(-z),
    inverse=lambda y: -loglog_complement(y),
    log_mgf=lambda s: SMALLEST_EXTREME.log_mgf(-s),
    derivatives=lambda z: ((e := np.exp(-z)) - 1, -e),
    tail_index=1,
    share_beyond=lambda s, z: special.gammainc(1 - s, np.exp(-z)),
)
NORMAL = Distribution(
    log_density=lambda z: -0.5 * z**2 - _LOG_ROOT_TWO_PI,
    log_cumulative_hazard=_normal_log_cumulative_hazard,
    inverse=lambda y: np.where(y < -37, special.ndtri_exp(y), -special.ndtri_exp(-np.exp(y)))[()],
    log_mgf=lambda s: s**2 / 2,
    derivatives=lambda z: (-z, np.full_like(z, -1)),
)
LOGISTIC = Distribution(
    log_density=lambda z: -abs(z) - 2 * np.log1p(np.exp(-abs(z))),
    log_cumulative_hazard=lambda z: np.where(z < -37, z, np.log(-special.log_expit(-z)))[()],
    inverse=lambda y: np.exp(y) + log_failed(y),
    log_mgf=lambda s: -np.log(np.where(abs(s) < 1, np.sinc(s), 0))[()],
    log_hazard=special.log_expit,
    derivatives=lambda z: (-(t := np.tanh(z / 2)), (t**2 - 1) / 2),
    tail_index=1,
    share_beyond=lambda s, z: special.betainc(1 - s, 1 + s, special.expit(-z)),
)


@dataclass(frozen=True, kw_only=True)
class LocationScale(Law):
    """The algebra that all these laws share."""

    distribution: ClassVar[Distribution]

    @property
    @abstractmethod
    def _location(self) -> Real: ...

    @property
    @abstractmethod
    def _slope(self) -> Real: ...

    def _z(self, x: Real) -> Real:
        return self._slope * (x - self._location)

    def _log_density(self, x: Real) -> Real:
        return self.distribution.log_density(self._z(x)) + np.log(self._slope)

    def _log_hazard(self, x: Real) -> Real:
        own = self.distribution.log_hazard
        return own(self._z(x)) + np.log(self._slope) if own else super()._log_hazard(x)

    def _log_cumulative_hazard(self, x: Real) -> Real:
        return self.distribution.log_cumulative_hazard(self._z(x))

    def _log_time(self, y: Real) -> Real:
        return self._location + self.distribution.inverse(y) / self._slope

    @property
    def _tail_index(self) -> Real:
        return self.distribution.tail_index * self._slope

    def _log_moment(self, order: float) -> Real:
        return order * self._location + self.distribution.log_mgf(order / self._slope)

    def _log_mean(self) -> Real:
        return self._log_moment(1)

    def _log_mean_remaining(self, x: Real) -> Real:
        own = self.distribution
        if not own.share_beyond:
            return super()._log_mean_remaining(x)
        s, z = 1 / self._slope, np.minimum(self._z(x), _FAR_TAIL)
        beyond = own.log_mgf(s) + np.log(own.share_beyond(s, z))
        gain = beyond + np.exp(own.log_cumulative_hazard(z)) - s * z
        return np.where(s < own.tail_index, gain + np.log(-np.expm1(-gain)), np.inf)[()]


@dataclass(frozen=True, kw_only=True)
class ShapeScale(LocationScale):
    """A law whose `shape` is the slope or, with a `spread_power` of 1, its reciprocal."""

    shape: Real
    scale: Real

    @property
    def _location(self) -> Real:
        return np.log(self.scale)

    @property
    def _slope(self) -> Real:
        return self.shape if self.spread_power < 0 else 1 / self.shape


class Weibull(ShapeScale):
    """R(t) = exp(-(t/η)^β), with `shape` β and `scale` η."""

    distribution = SMALLEST_EXTREME


class InverseWeibull(ShapeScale):
    """F(t) = exp(-(σ/t)^β). Shape β = 2 is the inverse Rayleigh."""

    distribution = LARGEST_EXTREME


class LogLogistic(ShapeScale):
    """R(t) = 1/(1 + (t/m)^β), with `shape` β and the median `scale` m."""

    distribution = LOGISTIC


class Lognormal(ShapeScale):
    """ln T is normal, with standard deviation `shape`, about the log of the median `scale`."""

    distribution, spread_power = NORMAL, 1


@dataclass(frozen=True, kw_only=True)
class InverseRayleigh(LocationScale):
    """The inverse Rayleigh law, F(t) = exp(-1/(θt²)).

    Parameters
    ----------
    theta : float or ndarray
        θ, above 0. A smaller θ means longer lives.

    Attributes
    ----------
    rate : float or ndarray
        λ = 1/θ.
    scale : float or ndarray
        σ = √λ, in the unit of time.

    Raises
    ------
    InputError
        If a parameter is not a finite number above 0.

    Examples
    --------
    >>> import irlib
    >>> law = irlib.InverseRayleigh(theta=2.5e-7)
    >>> print(f"{law.scale:.0f} {law.reliability(2000):.3f}")
    2000 0.632
    """

    theta: Real
    distribution, _slope = LARGEST_EXTREME, 2.0

    @classmethod
    def from_rate(cls, rate: Real) -> Self:
        """The law with F(t) = exp(-λ/t²).

        Parameters
        ----------
        rate : float or ndarray
            λ, above 0.

        Returns
        -------
        InverseRayleigh
            The law with θ = 1/λ.

        Examples
        --------
        >>> import irlib
        >>> irlib.InverseRayleigh.from_rate(4)
        InverseRayleigh(theta=0.25)
        """
        return cls(theta=1 / validate_each("rate", rate))

    @classmethod
    def _build(cls, shape: Real, scale: Real) -> Self:
        return cls(theta=scale**-2.0)

    @property
    def rate(self) -> Real:
        return 1 / self.theta

    @property
    def scale(self) -> Real:
        return self.theta**-0.5

    @property
    def _location(self) -> Real:
        return -np.log(self.theta) / 2

    @quietly()
    def moment(self, order: float) -> float:
        """E T^order, which is infinite from order 2.

        Parameters
        ----------
        order : float
            The power of the lifetime.

        Returns
        -------
        float
            The moment, or infinity.

        Examples
        --------
        >>> import irlib
        >>> law = irlib.InverseRayleigh(theta=1)
        >>> print(f"{law.moment(1):.4f}", law.moment(2))
        1.7725 inf
        """
        order = validate_between("The order", order, -np.inf)
        return np.inf if order >= 2 else np.exp(self._log_moment(order))
