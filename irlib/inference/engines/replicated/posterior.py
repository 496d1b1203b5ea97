"""Posteriors of two parameters for many samples, each on a small grid of its own.

The grid has slices of one shape, each centred on its own peak. A figure is given only if the grid
holds all the mass, and its odd and even nodes agree. NaN marks the rest.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import Family, Priors
from irlib.inference.engines.quadrature.posterior import QuadraturePosterior
from irlib.inference.engines.replicated.plane import Plane
from irlib.inference.engines.replicated.samples import Samples
from irlib.model.laws import Scaled
from irlib.model.losses import Loss
from irlib.model.marginal import Marginal, OfLog, Tails
from irlib.model.quantities import Quantity, Reliability, Shape
from irlib.numerics.arrays import Array, Mask, Real, quietly
from irlib.numerics.ascent import divide
from irlib.numerics.roots import newton, solve

NODES = 25
_REACH, _STRETCH = 7.5, 3.0
"""Nodes lie c·sinh(z/c) standard deviations out, for c = `_STRETCH` and even z up to `_REACH`."""
_AGREEMENT = 5e-3
"""Of the odd and the even nodes. The error of the two together is about its square."""
_FINE = 4


class Posteriors:
    """The samples' posteriors. Arrays run over a slice's nodes, the slices and the samples."""

    @quietly()
    def __init__(
        self, samples: Samples, family: Family, priors: Priors, slices: int = NODES
    ) -> None:
        self.plane = Plane.of(samples, family)
        self.prior = QuadraturePosterior(None, family, priors)
        peaks = self.plane.maximise(self._log_density)
        along = divide(np.array([[0.0], [1.0]]), peaks.information)
        self.centre = np.where(peaks.found, peaks.point[1], 0)
        self.width = np.where(peaks.found, np.sqrt(along[1]), 1)
        offsets, log_steps = _rule(slices)
        v = self.centre + self.width * offsets[:, None]
        self.slices, self.units = self.plane.slices(v)
        start = np.full(v.shape, np.where(peaks.found, peaks.point[0], 0))
        self.centres, self.widths = self._slice_peaks(start)
        inner, inner_steps = (x[:, None, None] for x in _rule(NODES))
        nodes = self.centres + self.widths * inner
        self.laws = self.along(nodes)
        terms = np.array([self._log_density(samples, self.along(x)) for x in nodes])
        terms += inner_steps + log_steps[:, None] + np.log(self.widths * self.units)
        terms[np.isnan(terms)] = -np.inf
        self.log_weights = terms - _log_total(terms)
        self.weights = _shares(self.log_weights)
        # Sets and records may leave a ridge that never falls off, so their edges must be far lower.
        edge = 1e-7 if samples.sets is None and not samples.records else 1e-14
        self.sound = peaks.found & _resolved(self.weights, edge)

    def along(self, x: Array) -> Scaled:
        """The laws at a first coordinate on each slice."""
        return replace(self.slices, log_scale=self.slices.log_scale + self.units * x)

    def _log_density(self, samples: Samples, law: Scaled) -> Array:
        prior = self.prior.log_density(law.log_quantile(self.prior.fraction), np.log(law.shape))
        return prior + samples.log_likelihood(law)

    def _slice_peaks(self, start: Array) -> tuple[Array, Array]:
        """Roughly where each slice peaks, and its width. Slices far out need not be found."""
        h, curvatures = 0.01, []

        def equation(x: Array) -> tuple[Array, Array]:
            before, here, after = (
                self._log_density(self.plane.samples, self.along(x + i * h)) for i in (-1, 0, 1)
            )
            curvatures.append((2 * here - before - after) / h**2)
            return (before - after) / (2 * h), curvatures[-1]

        centres = newton(equation, start, stride=1.0, tolerance=0, steps=3)
        return centres, np.where(curvatures[-1] > 0.1, curvatures[-1], 0.1) ** -0.5

    @quietly()
    def estimate(self, quantity: Quantity, loss: Loss) -> Array:
        """Only R follows the loss, as in `Fit.bayes`."""
        marginal = _OnGrid(self, quantity)
        try:
            return (
                np.minimum(loss.estimate(marginal), 1)
                if quantity.bounded
                else marginal.quantile(0.5)
            )
        except NoEstimateError:
            return np.full(self.sound.shape, np.nan)

    @quietly()
    def interval(self, quantity: Quantity, level: float) -> Array:
        return np.array(_OnGrid(self, quantity).interval(level))

    @cached_property
    def inner(self) -> "_Cumulative":
        return _Cumulative(self.weights)


class _OnGrid(Marginal):
    tails = Tails(lowest=0)
    """Whether a negative moment is finite depends on tails that this grid does not reach."""

    def __init__(self, grid: Posteriors, quantity: Quantity) -> None:
        self.grid, self.quantity, self.symbol = grid, quantity, quantity.symbol

    def log_mean(self, tilt: OfLog) -> Real:
        grid = self.grid
        values = tilt(self.quantity.log_of(grid.laws))
        terms = np.fmax(grid.log_weights + values, -1e300)
        result = _log_total(terms)
        precise = np.log1p(np.nansum(grid.weights * np.expm1(np.fmin(values, 30)), axis=(0, 1)))
        sound = grid.sound & _resolved(_shares(terms - result), 1e-6)
        return np.where(sound, np.where(abs(result) < 0.01, precise, result), np.nan)

    def mean_log(self) -> Real:
        return np.full(self.grid.sound.shape, np.nan)

    def density(self, g: Real) -> Real:
        raise NoEstimateError("This grid gives only quantiles and moments.")

    def quantile(self, p: Real) -> Real:
        grid, quantity = self.grid, self.quantity
        if isinstance(quantity, Shape):
            return self._shape_quantile(p)
        heaviest = grid.weights.sum(axis=0).argmax(axis=0)[None]
        middle, beside = (
            np.take_along_axis(quantity.coordinate(grid.along(x)), heaviest, 0)[0]
            for x in (grid.centres, grid.centres + grid.widths)
        )
        width = np.where(grid.sound & (beside > middle), beside - middle, np.nan)
        usable, z = np.isfinite(width), special.ndtri(p)
        if not quantity.bounded:  # the mean life turns infinite at a shape between two slices
            usable &= (grid.weights * np.isinf(self._on_slices)).sum(axis=(0, 1)) < 1e-4
        width[~usable] = 1

        def excess(c: Array) -> Array:
            below = np.clip(self._below(c).sum(axis=0), 1e-9, 1 - 1e-9)
            return np.where(usable, special.ndtri(below) - z, 0)

        reach = {"low": middle - 200 * width, "high": middle + 200 * width}
        c = solve(excess, middle + z * width, width=width, **reach)
        below = self._below(c)
        doubt = abs(below[::2].sum(axis=0) - below[1::2].sum(axis=0)) / (4 * p * (1 - p)) ** 0.5
        sound = usable & (doubt < _AGREEMENT) & (abs(below.sum(axis=0) - p) < 1e-6 * min(p, 1 - p))
        return np.where(sound, np.exp(-np.exp(-c)) if quantity.bounded else np.exp(c), np.nan)

    def _below(self, c: Array) -> Array:
        """Each slice's share of the chance that the quantity's coordinate is below c."""
        grid, quantity = self.grid, self.quantity
        if isinstance(quantity, Reliability):
            shift = np.log(quantity.t0) - grid.slices.log_time_at(-c)
        else:
            shift = c - self._on_slices
        return grid.inner((shift / grid.units - grid.centres) / grid.widths)

    @cached_property
    def _on_slices(self) -> Array:
        return self.quantity.log_of(self.grid.slices)

    def _shape_quantile(self, p: Real) -> Array:
        grid, plane = self.grid, self.grid.plane
        below = _Cumulative(grid.weights.sum(axis=0)[:, None])
        p = np.where(plane.stretch > 0, p, 1 - p)
        t = solve(
            lambda t: np.where(grid.sound, below(t[None])[0] - p, 0),
            special.ndtri(p),
            low=-18,
            high=18,
        )
        shape = np.exp(plane.log_shape + plane.stretch * (grid.centre + grid.width * t))
        return np.where(grid.sound, shape, np.nan)


class _Cumulative:
    """The mass below a point of each slice: by sinc series at finer nodes, and cubics between."""

    def __init__(self, weights: Array) -> None:
        rows = np.ascontiguousarray(weights.T)
        self.below, self.slope = (rows @ matrix for matrix in _sinc_series(len(weights)))

    def __call__(self, offsets: Array) -> Array:
        last = self.below.shape[-1] - 1
        z = np.nan_to_num(_STRETCH * np.arcsinh(offsets.T / _STRETCH))
        place = np.clip((z + _REACH) / (2 * _REACH), 0, 1) * last
        node = np.minimum(place.astype(int), last - 1)
        s, flat = place - node, node + (last + 1) * np.arange(node.size).reshape(node.shape)
        (a, b), (da, db) = ((x.take(flat), x.take(flat + 1)) for x in (self.below, self.slope))
        return (a + s * (da + s * (3 * (b - a) - 2 * da - db + s * (2 * (a - b) + da + db)))).T


@lru_cache
def _sinc_series(size: int) -> tuple[Array, Array]:
    """From weights at the nodes to the mass below each finer node, and its rise from one to the
    next."""
    apart = np.arange(_FINE * (size - 1) + 1) / _FINE - np.arange(size)[:, None]
    return 0.5 + special.sici(np.pi * apart)[0] / np.pi, np.sinc(apart) / _FINE


def _rule(size: int) -> tuple[Array, Array]:
    """Offsets in standard deviations, and the logs of their spacings up to a constant."""
    z = np.linspace(-_REACH, _REACH, size) / _STRETCH
    return _STRETCH * np.sinh(z), np.log(np.cosh(z))


def _shares(logs: Array) -> Array:
    """Their exponentials, kept above the numbers near underflow, which processors are slow with."""
    return np.exp(np.maximum(logs, -100))


def _log_total(terms: Array) -> Array:
    top = terms.max(axis=(0, 1))
    return top + np.log(_shares(terms - top).sum(axis=(0, 1)))


def _resolved(shares: Array, edge: float) -> Mask:
    """Whether, in both directions, the ends are negligible and the odd and even nodes agree."""
    sound = np.ones(shares.shape[-1], dtype=bool)
    for oriented in (shares, shares.swapaxes(0, 1)):
        difference = oriented[::2].sum(axis=0) - oriented[1::2].sum(axis=0)
        doubt = abs(difference).sum(axis=0) if oriented is shares else abs(difference.sum(axis=0))
        sound &= (doubt < _AGREEMENT) & (oriented[[0, -1]].sum(axis=(0, 1)) < edge)
    return sound
