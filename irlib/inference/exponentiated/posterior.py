"""Posteriors under the exponentiated law: gamma posteriors of the shape, mixed over the scale."""

from abc import abstractmethod
from functools import cached_property

import numpy as np
from scipy import special

from irlib.errors import NoEstimateError
from irlib.inference.exponentiated.common_scale import SCALE_GIVEN, CommonScale, Sample
from irlib.inference.rayleigh.posterior import gamma_grid
from irlib.model.marginal import Marginal, OfLog, Tails
from irlib.numerics.arrays import Array, Mask, Real, quietly
from irlib.numerics.quadrature import TOO_EXTREME, Grid
from irlib.numerics.roots import newton
from irlib.numerics.special import log_sum, loglog_complement


class Mixture(Marginal):
    """A marginal known through its distribution function on some unbounded axis y."""

    tails = Tails(lowest=0, highest=0, growth=0)

    @abstractmethod
    def cdf(self, y: Array) -> tuple[Array, Array]:
        """The distribution function and the density of y."""

    @abstractmethod
    def guess(self) -> Real:
        """A y near the middle."""

    def value(self, y: Real) -> Real:
        """g, given y."""
        return np.exp(y)

    def axis(self, g: Real) -> tuple[Real, Real]:
        """y and dy/dg, given g."""
        return np.log(g), 1 / g

    @quietly()
    def quantile(self, p: Real) -> Real:
        middle = self.guess()

        def excess(s: Array) -> tuple[Array, Array]:
            below, density = self.cdf(middle + np.sinh(s))  # sinh crosses a long tail in few steps
            density = density * np.cosh(s)
            # On the normal scale it is nearly a line. Far out, rounding hides the slope.
            z = special.ndtri(np.clip(below, 1e-15, 1 - 1e-15))
            slope = np.where(abs(z) < 7.9, density * np.sqrt(2 * np.pi) * np.exp(z**2 / 2), 0)
            gap = z - special.ndtri(p)
            # On a spike in the density a tiny step would pass for convergence.
            return gap, np.where(abs(gap) > 1e-3, np.minimum(slope, abs(gap) / 2e-8), slope)

        root = newton(excess, np.zeros(np.shape(middle + p)), low=-22, high=22, tolerance=1e-8)
        return self.value(middle + np.sinh(root))

    @quietly()
    def density(self, g: Real) -> Real:
        y, stretch = self.axis(np.asarray(g))
        return np.where(np.isfinite(y), self.slope(y) * stretch, 0.0)[()]

    def slope(self, y: Array) -> Array:
        """The density of y alone."""
        return self.cdf(y)[1]

    def nodes(self) -> tuple[Array, Array, Mask]:
        """A product rule: its log weights, ln g at its nodes, and which nodes are outermost."""
        raise NoEstimateError(f"Only the posterior median of {self.symbol} is available.")

    @cached_property
    def _nodes(self) -> tuple[Array, Array, Mask]:
        return self.nodes()

    @quietly()
    def log_mean(self, tilt: OfLog) -> Real:
        log_weights, log_g, outermost = self._nodes
        values = tilt(log_g)
        terms = np.where(np.isnan(values), -np.inf, log_weights + values)
        result = log_sum(terms)
        if not np.all(log_sum(terms[outermost]) - result < -16):
            raise NoEstimateError(TOO_EXTREME)
        precise = np.log1p((np.exp(log_weights) * np.expm1(np.fmin(values, 700))).sum(axis=0))
        return np.where(abs(result) < 0.01, precise, result)[()]

    def mean_log(self) -> Real:
        self.log_moment(-1e-9)  # says why, if even the weakest negative moment is infinite
        log_weights, log_g, _ = self._nodes
        return (np.exp(log_weights) * log_g).sum(axis=0)


def product_rule(*grids: Grid) -> tuple[Array, Mask]:
    """The flattened log weights of a product of grids, and which nodes lie on its faces."""
    log_weights = sum(np.meshgrid(*(grid.log_weights for grid in grids), indexing="ij"))
    inside: Mask = np.zeros(np.shape(log_weights), dtype=bool)
    inside[tuple(slice(1, -1) if size > 1 else slice(None) for size in inside.shape)] = True
    return np.ravel(log_weights), ~inside.ravel()


class OfShape(Mixture):
    """A quantity that, given the scale, is monotone in one sample's shape α = G/B."""

    def __init__(self, scale: CommonScale, sample: Sample) -> None:
        self.scale, self.sample = scale, sample
        # The conditional laws are narrow beside their drift with the scale, the more so the
        # larger the shape, and the nodes must be closer than they are wide.
        grid = scale.grid
        for _ in range(5):
            self.grid, self.log_rates = grid, sample.log_rate(grid.nodes)
            apart = abs(np.diff(self.log_rates)) > sample.shape**-0.5
            if grid.weights[1:][apart].sum() < 1e-5:
                break
            grid = grid.refined()

    def below(self, log_g: Array) -> tuple[Array, Array]:
        """P(ln G < log_g) and its density, for each scale (the last axis)."""
        shape = self.sample.shape
        density = np.exp(gamma_grid(shape).log_density(np.minimum(log_g, 700)))
        return special.gammainc(shape, np.exp(log_g)), density

    def log_hazard(self, log_t: Real, v: Array) -> Array:
        """ln h, where R(t) = exp(-αh), for each scale (the last axis)."""
        return loglog_complement(2 * (v - np.asarray(log_t)[..., None]))


class ShapeMarginal(OfShape):
    symbol = "α"

    def guess(self) -> Real:
        return np.log(self.sample.shape) - self.log_rates[self.grid.weights.argmax()]

    def cdf(self, y: Array) -> tuple[Array, Array]:
        below, density = self.below(y[..., None] + self.log_rates)
        return below @ self.grid.weights, density @ self.grid.weights


class LifeMarginal(OfShape):
    """The life by which a fraction has failed is below t when α h(t) exceeds -ln(1 - fraction)."""

    symbol = "the life"

    def __init__(self, scale: CommonScale, sample: Sample, fraction: float) -> None:
        super().__init__(scale, sample)
        self.target = np.log(-np.log1p(-fraction))

    def guess(self) -> Real:
        return float(np.median(self.sample.seen))

    def cdf(self, y: Array) -> tuple[Array, Array]:
        log_z = 2 * (self.grid.nodes - y[..., None])
        log_h = loglog_complement(log_z)
        slope = 2 * np.exp(log_z + np.exp(log_h) - (np.exp(log_z) + log_h))  # d ln h / d ln t
        above, density = self.below(self.target - log_h + self.log_rates)
        return (1 - above) @ self.grid.weights, np.nan_to_num(density * slope) @ self.grid.weights


class ReliabilityMarginal(OfShape):
    """R(t₀) = exp(-G·h/B), on the axis y = -ln(-ln R)."""

    symbol = "R(t₀)"

    def __init__(self, scale: CommonScale, sample: Sample, t0: Real) -> None:
        super().__init__(scale, sample)
        self.log_t0 = np.log(t0)
        self.log_ratios = self.log_hazard(self.log_t0, self.grid.nodes) - self.log_rates

    @cached_property
    @quietly()
    def tails(self) -> Tails:  # type: ignore[override]
        """E R^p = E (1 + p·h/B)^-A needs p·h/B > -1 at every scale."""
        if self.scale.known is not None:
            return Tails(lowest=-np.exp(-self.log_ratios.max()))
        if not self.sample.b0 and self.log_t0 > self.sample.seen.max():
            return Tails(lowest=0)
        v = self.log_t0 + np.append(-np.logspace(12, 1, 100), np.linspace(-10, 6, 800))
        return Tails(lowest=-np.exp(-self._log_ratio(v).max()))

    def _log_ratio(self, v: Array) -> Array:
        return self.log_hazard(self.log_t0, v) - self.sample.log_rate(v)

    def guess(self) -> Real:
        return -np.log(self.sample.shape) - self.log_ratios[..., self.grid.weights.argmax()]

    def value(self, y: Real) -> Real:
        return np.exp(-np.exp(-y))

    def axis(self, g: Real) -> tuple[Real, Real]:
        return -np.log(-np.log(g)), -1 / (g * np.log(g))

    def cdf(self, y: Array) -> tuple[Array, Array]:
        above, density = self.below(-y[..., None] - self.log_ratios)
        return (1 - above) @ self.grid.weights, density @ self.grid.weights

    @quietly()
    def _log_moment(self, p: Real) -> Real:
        return self.scale.log_mean(
            lambda v: -self.sample.shape * np.log1p(p * np.exp(np.fmin(self._log_ratio(v), 700)))
        )

    @quietly()
    def nodes(self) -> tuple[Array, Array, Mask]:
        gamma = gamma_grid(self.sample.shape)
        log_weights, outermost = product_rule(gamma, self.grid)
        log_g = -np.exp(np.fmin(np.add.outer(gamma.nodes, self.log_ratios), 600))
        return log_weights, log_g.ravel(), outermost


class ScaleMarginal(Mixture):
    symbol = "σ"

    def __init__(self, scale: CommonScale) -> None:
        if scale.known is not None:
            raise NoEstimateError(SCALE_GIVEN)
        self.grid = scale.grid

    def guess(self) -> Real:
        return self.grid.centre

    def cdf(self, y: Array) -> tuple[Array, Array]:
        return self.grid.cdf(y), np.nan_to_num(np.exp(self.grid.log_density(y)))
