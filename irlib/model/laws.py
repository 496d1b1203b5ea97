"""Lifetime laws: the inverse Rayleigh, its exponentiated form, and their usual rivals.

Parameters may be arrays, which broadcast against the times.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import ClassVar, Self

import numpy as np
from scipy import special

from irlib.errors import InputError
from irlib.numerics.arrays import LARGEST_LOG, Array, Real, column, quietly
from irlib.numerics.quadrature import adaptive_grid
from irlib.numerics.special import log_failed, log_sum, loglog_complement
from irlib.validation import floats, validate_between, validate_each, validate_kind, validate_whole

_HAZARD_STEP = 0.4
_LOG_HAZARDS = np.arange(-26, 5, _HAZARD_STEP)
"""A trapezoid rule in the log of an exponential variable, good to 1e-10."""


@dataclass(frozen=True, kw_only=True)
class Law(ABC):
    """A law of positive lifetimes. Subclasses work in x = ln t, where nothing overflows."""

    spread_power: ClassVar[int] = -1
    """The shape behaves as this power of the spread of ln T."""

    @classmethod
    def _build(cls, shape: Real, scale: Real) -> Self:
        """The law with these parameters. Searches build thousands, so they are not validated."""
        law = object.__new__(cls)
        vars(law).update(shape=shape, scale=scale)
        return law

    def __post_init__(self) -> None:
        for f in fields(self):
            object.__setattr__(self, f.name, validate_each(f.name, getattr(self, f.name)))

    @abstractmethod
    def _log_density(self, x: Real) -> Real:
        """The log density of ln T."""

    @abstractmethod
    def _log_cumulative_hazard(self, x: Real) -> Real:
        """ln(-ln R)."""

    @abstractmethod
    def _log_time(self, y: Real) -> Real:
        """The inverse of `_log_cumulative_hazard`."""

    def _log_hazard(self, x: Real) -> Real:
        """The log hazard of ln T. This form cancels if -ln R can be huge: override it then."""
        return self._log_density(x) + np.exp(self._log_cumulative_hazard(x))

    @property
    def _tail_index(self) -> Real:
        """Moments are finite below this order."""
        return np.inf

    def _log_mean(self) -> Real:
        """ln E T, as an integral over the cumulative hazard H, which is exponential.

        A tail index k makes T grow as exp(H/k), so the nodes are stretched by 1/(1 - 1/k).
        """
        decay = np.maximum(1 - 1 / self._tail_index, 0)
        y = column(_LOG_HAZARDS, self._log_time(0.0)) - np.log(decay)
        log_mean = log_sum(self._log_time(y) + y - np.exp(y)) + np.log(_HAZARD_STEP)
        return np.where(decay > 0, log_mean, np.inf)[()]

    @quietly()
    def log_density(self, t: Real) -> Real:
        """The log of `density`, accurate in the tails.

        Parameters
        ----------
        t : float or array_like
            Times.

        Returns
        -------
        float or ndarray
            ln f(t), for each time.

        Examples
        --------
        >>> import irlib
        >>> print(f"{irlib.InverseRayleigh(theta=1).log_density(2):.4f}")
        -1.6363
        """
        x = _log(t)
        return np.where(np.isinf(x), -np.inf, self._log_density(x) - x)[()]

    @quietly()
    def log_cumulative_hazard(self, t: Real) -> Real:
        return self._log_cumulative_hazard(_log(t))

    def log_cdf(self, t: Real) -> Real:
        """The log of `cdf`, accurate in the tails.

        Parameters
        ----------
        t : float or array_like
            Times.

        Returns
        -------
        float or ndarray
            ln F(t), for each time.

        Examples
        --------
        >>> import irlib
        >>> print(f"{irlib.InverseRayleigh(theta=1).log_cdf(2):.4f}")
        -0.2500
        """
        return log_failed(self.log_cumulative_hazard(t))

    @quietly()
    def log_reliability(self, t: Real) -> Real:
        """The log of `reliability`, accurate in the tails.

        Parameters
        ----------
        t : float or array_like
            Times.

        Returns
        -------
        float or ndarray
            ln R(t), for each time.

        Examples
        --------
        >>> import irlib
        >>> print(f"{irlib.InverseRayleigh(theta=1).log_reliability(2):.4f}")
        -1.5087
        """
        return -np.exp(self.log_cumulative_hazard(t))

    @quietly()
    def log_hazard(self, t: Real) -> Real:
        """The log of `hazard`, accurate in the tails.

        Parameters
        ----------
        t : float or array_like
            Times.

        Returns
        -------
        float or ndarray
            ln(f(t)/R(t)), for each time.

        Examples
        --------
        >>> import irlib
        >>> print(f"{irlib.InverseRayleigh(theta=1).log_hazard(2):.4f}")
        -0.1276
        """
        x = _log(t)
        return np.where(np.isinf(x), -np.inf, self._log_hazard(x) - x)[()]

    @quietly()
    def log_quantile(self, p: Real) -> Real:
        """The log of `quantile`, accurate in the tails.

        Parameters
        ----------
        p : float or array_like
            Fractions failed, from 0 to 1.

        Returns
        -------
        float or ndarray
            The log of the time, for each fraction.

        Raises
        ------
        InputError
            If a fraction is outside [0, 1].

        Examples
        --------
        >>> import irlib
        >>> print(f"{irlib.InverseRayleigh(theta=1).log_quantile(0.5):.4f}")
        0.1833
        """
        p = floats("The fractions failed `p`", p)
        if not np.all((p >= 0) & (p <= 1)):
            raise InputError("A fraction failed `p` must lie between 0 and 1.")
        return self._log_time(np.log(-np.log1p(-p)))

    def density(self, t: Real) -> Real:
        """f(t), the probability density at time t.

        Parameters
        ----------
        t : float or array_like
            Times.

        Returns
        -------
        float or ndarray
            f(t), for each time.

        Examples
        --------
        >>> import irlib
        >>> print(f"{irlib.InverseRayleigh(theta=1).density(2):.4f}")
        0.1947
        """
        return np.exp(self.log_density(t))

    def cdf(self, t: Real) -> Real:
        """F(t), the fraction failed by time t.

        Parameters
        ----------
        t : float or array_like
            Times.

        Returns
        -------
        float or ndarray
            F(t), for each time.

        Examples
        --------
        >>> import irlib
        >>> print(f"{irlib.InverseRayleigh(theta=1).cdf(2):.4f}")
        0.7788
        """
        return np.exp(self.log_cdf(t))

    def reliability(self, t: Real) -> Real:
        """R(t), the fraction still working at time t.

        Parameters
        ----------
        t : float or array_like
            Times.

        Returns
        -------
        float or ndarray
            R(t), for each time.

        Examples
        --------
        >>> import irlib
        >>> print(f"{irlib.InverseRayleigh(theta=1).reliability(2):.4f}")
        0.2212
        """
        return np.exp(self.log_reliability(t))

    def hazard(self, t: Real) -> Real:
        """The failure rate at time t among the units still working.

        Parameters
        ----------
        t : float or array_like
            Times.

        Returns
        -------
        float or ndarray
            f(t)/R(t), for each time.

        Examples
        --------
        >>> import irlib
        >>> print(f"{irlib.InverseRayleigh(theta=1).hazard(2):.4f}")
        0.8802
        """
        return np.exp(self.log_hazard(t))

    @quietly()
    def quantile(self, p: Real) -> Real:
        """The time by which a fraction p has failed.

        Parameters
        ----------
        p : float or array_like
            Fractions failed, from 0 to 1.

        Returns
        -------
        float or ndarray
            The time, for each fraction.

        Raises
        ------
        InputError
            If a fraction is outside [0, 1].

        Examples
        --------
        >>> import irlib
        >>> print(f"{irlib.InverseRayleigh(theta=1).quantile(0.5):.4f}")
        1.2011
        """
        return np.exp(self.log_quantile(p))

    @quietly()
    def log_mean(self) -> Real:
        """The log of the mean life, which a long tail makes infinite."""
        return self._log_mean()

    @quietly()
    def time_at(self, log_cumulative_hazard: Real) -> Real:
        """A quantile that can be asked for however far out in either tail."""
        return np.exp(self._log_time(log_cumulative_hazard))

    @quietly()
    def sample(self, size: int | tuple[int, ...], *, rng: np.random.Generator) -> Array:
        """Lifetimes drawn by inversion.

        Parameters
        ----------
        size : int or tuple of int
            The shape of the result.
        rng : numpy.random.Generator
            The source of randomness.

        Returns
        -------
        ndarray
            Independent lifetimes.

        Examples
        --------
        >>> import irlib
        >>> import numpy as np
        >>> irlib.InverseRayleigh(theta=1).sample(5, rng=np.random.default_rng(1)).shape
        (5,)
        """
        validate_kind("rng", rng, np.random.Generator, "a generator, `np.random.default_rng(seed)`")
        sizes = size if isinstance(size, tuple | list) else [size]
        shape = [validate_whole("`size`", n, least=0) for n in sizes]
        return self.time_at(np.log(rng.standard_exponential(shape)))


@dataclass(frozen=True, kw_only=True)
class InverseRayleigh(Law):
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

    def _log_z(self, x: Real) -> Real:
        return -np.log(self.theta) - 2 * x

    def _log_density(self, x: Real) -> Real:
        return np.log(2) + self._log_z(x) - np.exp(self._log_z(x))

    def _log_cumulative_hazard(self, x: Real) -> Real:
        return loglog_complement(self._log_z(x))

    def _log_time(self, y: Real) -> Real:
        return -(np.log(self.theta) + loglog_complement(y)) / 2

    def _log_mean(self) -> Real:
        return np.log(np.pi / self.theta) / 2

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
        if order >= 2:
            return np.inf
        return np.exp(order * np.log(self.scale) + special.gammaln(1 - order / 2))


@dataclass(frozen=True, kw_only=True)
class ExponentiatedInverseRayleigh(Law):
    """The exponentiated inverse Rayleigh law, R(t) = (1 - exp(-(σ/t)²))^α.

    Parameters
    ----------
    shape : float or ndarray
        α, above 0. Shape 1 is the inverse Rayleigh law.
    scale : float or ndarray
        σ, above 0, in the unit of time.

    Raises
    ------
    InputError
        If a parameter is not a finite number above 0.

    Examples
    --------
    >>> import irlib
    >>> law = irlib.ExponentiatedInverseRayleigh(shape=2, scale=100)
    >>> print(f"{law.reliability(100):.3f}")
    0.400
    """

    shape: Real
    scale: Real

    def _log_z(self, x: Real) -> Real:
        return 2 * (np.log(self.scale) - x)

    def _log_density(self, x: Real) -> Real:
        y = self._log_z(x)
        log_r = log_failed(y)  # y - log_r is taken first, as the two may be huge and equal
        return (y - log_r) - np.exp(y) + self.shape * log_r + np.log(2 * self.shape)

    def _log_hazard(self, x: Real) -> Real:
        y = self._log_z(x)
        return (y - log_failed(y)) - np.exp(y) + np.log(2 * self.shape)

    def _log_cumulative_hazard(self, x: Real) -> Real:
        return np.log(self.shape) + loglog_complement(self._log_z(x))

    def _log_time(self, y: Real) -> Real:
        return np.log(self.scale) - loglog_complement(y - np.log(self.shape)) / 2

    @property
    def _tail_index(self) -> Real:
        return 2 * self.shape

    @quietly()
    def moment(self, order: float) -> float:
        """E T^order, which is infinite from order 2α.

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
        >>> law = irlib.ExponentiatedInverseRayleigh(shape=2, scale=1)
        >>> print(f"{law.moment(2):.4f}", law.moment(4))
        1.3863 inf
        """
        order = validate_between("The order", order, -np.inf)
        if np.size(self.shape) > 1 or np.size(self.scale) > 1:
            raise InputError("A moment needs one `shape` and one `scale`. Ask for each in turn.")
        if order >= 2 * self.shape:
            return np.inf
        return np.exp(
            adaptive_grid(lambda x: order * x + self._log_density(x), np.log(self.scale)).log_total
        )


@dataclass(frozen=True, kw_only=True)
class InverseWeibull(Law):
    """F(t) = exp(-(σ/t)^β). Shape β = 2 is the inverse Rayleigh."""

    shape: Real
    scale: Real

    def _log_density(self, x: Real) -> Real:
        y = self.shape * (np.log(self.scale) - x)
        return np.log(self.shape) + y - np.exp(y)

    def _log_cumulative_hazard(self, x: Real) -> Real:
        return loglog_complement(self.shape * (np.log(self.scale) - x))

    def _log_time(self, y: Real) -> Real:
        return np.log(self.scale) - loglog_complement(y) / self.shape

    def _log_mean(self) -> Real:
        return np.log(self.scale) + special.gammaln(np.maximum(1 - 1 / self.shape, 0))


@dataclass(frozen=True, kw_only=True)
class Weibull(Law):
    """R(t) = exp(-(t/η)^β), with `shape` β and `scale` η."""

    shape: Real
    scale: Real

    def _log_density(self, x: Real) -> Real:
        return self._log_hazard(x) - np.exp(self._log_cumulative_hazard(x))

    def _log_hazard(self, x: Real) -> Real:
        return np.log(self.shape) + self._log_cumulative_hazard(x)

    def _log_cumulative_hazard(self, x: Real) -> Real:
        return self.shape * (x - np.log(self.scale))

    def _log_time(self, y: Real) -> Real:
        return np.log(self.scale) + y / self.shape

    def _log_mean(self) -> Real:
        return np.log(self.scale) + special.gammaln(1 + 1 / self.shape)


@dataclass(frozen=True, kw_only=True)
class Lognormal(Law):
    """ln T is normal, with standard deviation `shape`, about the log of the median `scale`."""

    shape: Real
    scale: Real
    spread_power = 1

    def _z(self, x: Real) -> Real:
        return (x - np.log(self.scale)) / self.shape

    def _log_density(self, x: Real) -> Real:
        return -(self._z(x) ** 2) / 2 - np.log(self.shape * np.sqrt(2 * np.pi))

    def _log_cumulative_hazard(self, x: Real) -> Real:
        z = self._z(x)
        value = np.log(-special.log_ndtr(-z))
        early = z < -9  # F < 1e-18, so -ln R equals F to the last digit
        return np.where(early, special.log_ndtr(z), value)[()] if np.any(early) else value

    def _log_time(self, y: Real) -> Real:
        z = np.where(y < -37, special.ndtri_exp(y), -special.ndtri_exp(-np.exp(y)))  # as above
        return np.log(self.scale) + self.shape * z[()]

    def _log_mean(self) -> Real:
        return np.log(self.scale) + self.shape**2 / 2


@dataclass(frozen=True, kw_only=True)
class Scaled(Law):
    """A `standard` law of scale 1, stretched by exp(`log_scale`).

    Searches and integrals reach scales that would overflow, so they work with the log.
    """

    standard: Law
    shape: Real
    log_scale: Real

    def __post_init__(self) -> None:
        """Any log scale will do."""

    @classmethod
    def of(cls, law: type[Law], shape: Real, log_scale: Real) -> Self:
        return cls(standard=law._build(shape, 1.0), shape=shape, log_scale=log_scale)

    @property
    def parameters(self) -> tuple[Real, Real]:
        return self.shape, self.log_scale

    def plain(self) -> Law:
        """The same law as its own type, if it has one shape and one scale."""
        scale = np.exp(np.clip(self.log_scale, -LARGEST_LOG, LARGEST_LOG))
        return self.standard._build(np.asarray(self.shape).item(), scale.item())

    def _log_density(self, x: Real) -> Real:
        return self.standard._log_density(x - self.log_scale)

    def _log_hazard(self, x: Real) -> Real:
        return self.standard._log_hazard(x - self.log_scale)

    def _log_cumulative_hazard(self, x: Real) -> Real:
        return self.standard._log_cumulative_hazard(x - self.log_scale)

    def _log_time(self, y: Real) -> Real:
        return self.standard._log_time(y) + self.log_scale

    @quietly()
    def log_time_at(self, log_cumulative_hazard: Real) -> Real:
        """The log of `time_at`."""
        return self._log_time(log_cumulative_hazard)

    def _log_mean(self) -> Real:
        return self.standard._log_mean() + self.log_scale


def _log(t: Real) -> Real:
    """ln t, with every time up to zero sent to -∞."""
    t = floats("The times `t`", t)
    if np.isnan(t).any():
        raise InputError("A time must be a number, not NaN.")
    return np.log(np.maximum(t, 0))
