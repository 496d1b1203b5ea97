"""Maximum likelihood for the exponentiated law and the rivals, with profile intervals.

Each family is charted in coordinates near 0 at the answer and roughly independent there, in
any time unit, so that one Newton search serves them all.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import partial
from typing import TypeAlias

import numpy as np

from irlib.errors import NoEstimateError
from irlib.inference.cache import cached
from irlib.inference.generic.likelihood import Observations, observe
from irlib.model.laws import ExponentiatedInverseRayleigh, InverseWeibull, Law, Lognormal, Weibull
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.optimize import Optimum, maximise
from irlib.numerics.special import log_sum, loglog_complement
from irlib.validation import validate_level

Parameterisation: TypeAlias = Callable[[Array], Law]
"""Turns rows of coordinates into one law whose parameters are columns."""

LARGEST_LOG_SHAPE = 230.0
RUNAWAY = (
    "The exponentiated model's shape runs off to infinity, because the lifetimes vary too little "
    "for this model. Give a known scale, or use the lognormal or Weibull model from the fit check."
)


@dataclass(frozen=True, eq=False)
class FamilyFit:
    """A family at its maximum likelihood."""

    to_law: Parameterisation
    optimum: Optimum
    _edges: dict[float, Array | None] = field(default_factory=dict, repr=False)

    @property
    def law(self) -> Law:
        law = self.to_law(self.optimum.point[None])
        return type(law)(**{f.name: np.asarray(getattr(law, f.name)).item() for f in fields(law)})

    @property
    def log_likelihood(self) -> float:
        return self.optimum.value

    def mle(self, quantity: Quantity) -> Real:
        return quantity.of(self.law)

    def confidence_interval(self, quantity: Quantity, *, level: float = 0.95) -> tuple[Real, Real]:
        """The profile likelihood-ratio interval."""
        level = validate_level(level)
        if level not in self._edges:
            self._edges[level] = self.optimum.contour(level)
        edge = self._edges[level]
        if edge is None:
            raise NoEstimateError(
                "The data are too few to bound this model's parameters at this level. "
                "Add failures or lower the level."
            )
        values = quantity.of(self.to_law(edge))
        shape = np.shape(self.mle(quantity))
        return values.min(axis=0).reshape(shape)[()], values.max(axis=0).reshape(shape)[()]


@cached
def fit_family(data: Lifetimes, name: str, scale: float | None = None) -> FamilyFit:
    """Fit `eir` (with a known scale, if given), `inverse-weibull`, `weibull` or `lognormal`."""
    if not data.failures:
        raise NoEstimateError("There are no failures to fit this model to. Wait for some.")
    sample = observe(data)
    to_law: Parameterisation
    if name == "eir":
        to_law, size = partial(_exponentiated, sample, scale), 2 if scale is None else 1
    else:
        to_law, size = _log_location_scale(sample, _RIVALS[name]), 2
    optimum = maximise(lambda points: sample.log_likelihood(to_law(points)), np.zeros(size))
    fit = FamilyFit(to_law, optimum)
    if name == "eir" and np.log(vars(fit.law)["shape"]) > LARGEST_LOG_SHAPE:
        raise NoEstimateError(RUNAWAY if scale is None else too_large(scale))
    if not optimum.is_peak:
        raise NoEstimateError(
            "This model's likelihood has no peak for these data: its parameters run off to zero "
            "or infinity. It needs failures at two or more distinct, well-defined times."
        )
    return fit


def too_large(scale: float) -> str:
    return (
        f"The shape runs off to infinity, because the scale {scale:g} is far above the data. "
        "Give a scale in the data's unit, or let it be estimated."
    )


def widened_log_likelihood(data: Lifetimes, scale: float | None) -> float:
    """The best log-likelihood found once the exponentiated law's power of t, 2, may be 0 to 4.

    With no ceiling the law can become a Pareto that starts at the first failure. That fits any
    small sample too well, and the test would reject a fifth of true samples of 15.
    """
    sample, start = observe(data), fit_family(data, "eir", scale).optimum.point

    def function(points: Array) -> Array:
        power = 4 / (1 + _exp(-2 * points[:, -1:]))
        return sample.log_likelihood(_exponentiated(sample, scale, points[:, :-1], power))

    return maximise(function, np.append(start, 0), steps=15, slack=1e-3).value


_RIVALS = {"inverse-weibull": InverseWeibull, "weibull": Weibull, "lognormal": Lognormal}


def _log_location_scale(sample: Observations, family: Callable[..., Law]) -> Parameterisation:
    times, weights = sample.typical
    x = np.log(times)
    mean = np.average(x, weights=weights)
    spread = max(np.average((x - mean) ** 2, weights=weights) ** 0.5, np.ptp(x) / 8)
    spread = spread if spread > 1e-9 else 1.0

    def to_law(points: Array) -> Law:
        width = spread * _exp(points[:, 1:])
        shape = width if family is Lognormal else 1 / width
        return family(shape=shape, scale=_exp(mean + points[:, :1] * width))

    return to_law


@quietly()
def _exponentiated(
    sample: Observations, scale: float | None, points: Array, power: Array | None = None
) -> Law:
    """The first coordinate is the log of the mean cumulative hazard, which unbends the ridge
    along which shape and scale trade off."""
    times, weights = sample.typical
    x, log_shares = np.log(times), np.log(weights / weights.sum())
    beta = 2.0 if power is None else power
    if scale is None:
        log_scale = (2 * points[:, 1:] - log_sum(log_shares - beta * x, axis=-1)[..., None]) / beta
    else:
        log_scale = np.full((len(points), 1), np.log(scale))
    log_hazard = log_sum(log_shares + loglog_complement(beta * (log_scale - x)), axis=-1)[:, None]
    shape = _exp(points[:, :1] - log_hazard)
    if power is None:
        return ExponentiatedInverseRayleigh(shape=shape, scale=scale or _exp(log_scale))
    return _Widened(shape=shape, scale=_exp(log_scale), power=power)


@dataclass(frozen=True, kw_only=True)
class _Widened(ExponentiatedInverseRayleigh):
    """The exponentiated inverse Weibull law, for its likelihood only."""

    power: Real

    def _log_z(self, x: Real) -> Real:
        return self.power * (np.log(self.scale) - x)

    def _log_density(self, x: Real) -> Real:
        return super()._log_density(x) + np.log(self.power / 2)

    def _log_time(self, y: Real) -> Real:
        return np.log(self.scale) - loglog_complement(y - np.log(self.shape)) / self.power


def _exp(x: Array) -> Array:
    """Keep a wild trial point among the numbers that a law accepts."""
    return np.exp(np.fmax(np.fmin(x, 600), -600))
