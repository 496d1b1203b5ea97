"""What every lifetime law can do, given three functions of ln t.

Parameters may be arrays, which broadcast against the times.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import ClassVar, Self

import numpy as np
from scipy import special

from irlib.errors import InputError
from irlib.numerics.arrays import LARGEST_LOG, Array, Real, column, quietly
from irlib.numerics.special import log_failed, log_sum
from irlib.validation import floats, validate_each, validate_kind, validate_whole

_HAZARD_STEP = 0.4
_LOG_HAZARDS = np.arange(-26, 5, _HAZARD_STEP)
"""A trapezoid rule in the log of an exponential variable, good to 1e-10."""
_WORN = 10
"""Once the log of the hazard so far exceeds that of the hazard to come by this much, the times at
the two are too close to subtract."""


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
        return self._log_expectation(self._log_time)

    def _log_expectation(self, log_life: Callable[[Real], Real]) -> Real:
        """ln E of a life, given as a function of ln H, for an exponential cumulative hazard H.

        A tail index k makes a life grow as exp(H/k), so the nodes are stretched by 1/(1 - 1/k).
        """
        decay = np.maximum(1 - 1 / self._tail_index, 0)
        y = column(_LOG_HAZARDS, log_life(0.0)) - np.log(decay)
        log_mean = log_sum(log_life(y) + y - np.exp(y)) + np.log(_HAZARD_STEP)
        return np.where(decay > 0, log_mean, np.inf)[()]

    def _log_remaining(self, x: Real, y: Real) -> Real:
        """ln(T/age - 1), for a unit of log age x that fails after a further hazard exp(y)."""
        so_far = self._log_cumulative_hazard(x)
        gain = self._log_time(np.logaddexp(so_far, y)) - x
        result = gain + np.log(-np.expm1(-gain))
        if np.any(worn := so_far - y > _WORN):
            slope = (self._log_time(so_far + 1e-3) - self._log_time(so_far - 1e-3)) / 2e-3
            log_gain = y - so_far + np.log(slope)
            result = np.where(worn, log_gain + np.log(special.exprel(np.exp(log_gain))), result)
        return result

    def _log_mean_remaining(self, x: Real) -> Real:
        """ln E(T/age - 1), for a unit of log age x."""
        return self._log_expectation(lambda y: self._log_remaining(x, y))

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
    def log_remaining_quantile(self, p: float, age: float) -> Real:
        """The log of the further time by which a fraction p of the units of this age fail."""
        return np.log(age) + self._log_remaining(np.log(age), np.log(-np.log1p(-p)))

    @quietly()
    def log_remaining_mean(self, age: float) -> Real:
        """The log of the mean further life of the units of this age."""
        return np.log(age) + self._log_mean_remaining(np.log(age))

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

    def _log_mean_remaining(self, x: Real) -> Real:
        return self.standard._log_mean_remaining(x - self.log_scale)

    def _log_remaining(self, x: Real, y: Real) -> Real:
        return self.standard._log_remaining(x - self.log_scale, y)


def _log(t: Real) -> Real:
    """ln t, with every time up to zero sent to -∞."""
    t = floats("The times `t`", t)
    if np.isnan(t).any():
        raise InputError("A time must be a number, not NaN.")
    return np.log(np.maximum(t, 0))
