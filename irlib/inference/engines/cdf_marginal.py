"""A posterior that is an average of conditional ones, known by its distribution function."""

from abc import abstractmethod

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.model.marginal import Marginal, OfLog, Tails
from irlib.numerics.arrays import Array, Mask, Real, column, quietly
from irlib.numerics.quadrature import TOO_EXTREME, AdaptiveGrid, TooExtremeError
from irlib.numerics.roots import newton
from irlib.numerics.special import log_mean_exp
from irlib.validation import validate_level

_OUTERMOST = np.exp(-16)
"""The most that a rule's outermost nodes may add to a mean that it is trusted with."""
_FARTHEST_SCORE = 7.9
"""Beyond this normal score a chance is within 1e-15 of 0 or 1, and rounding hides its slope."""


class CdfMarginal(Marginal):
    """A marginal known through its distribution function on some unbounded axis y."""

    tails = Tails(lowest=0, highest=0, growth=0)
    bounded = False
    """Whether g is a reliability, with y = -ln(-ln g). Otherwise y = ln g."""

    @abstractmethod
    def cdf(self, y: Array) -> tuple[Array, Array]:
        """The distribution function and the density of y."""

    @abstractmethod
    def guess(self) -> Real:
        """A y near the middle."""

    def value(self, y: Real) -> Real:
        """g, given y."""
        return np.exp(-np.exp(-y)) if self.bounded else np.exp(y)

    def axis(self, g: Real) -> tuple[Real, Real]:
        """y and dy/dg, given g."""
        return (-np.log(-np.log(g)), -1 / (g * np.log(g))) if self.bounded else (np.log(g), 1 / g)

    @cached_property
    def _middle(self) -> Real:
        return self.guess()

    def interval(self, level: float) -> tuple[Real, Real]:
        tails = (1 + np.array([-1, 1]) * validate_level(level)) / 2
        low, high = self.quantile(column(tails, self._middle))
        return low, high

    @quietly()
    def quantile(self, p: Real) -> Real:
        """Newton's method on the normal score of the chance, which is nearly linear in y.

        It solves for s in y = middle + sinh(s), so that a far quantile takes few steps.
        """
        middle = self._middle

        def excess(s: Array) -> tuple[Array, Array]:
            below, density = self.cdf(middle + np.sinh(s))
            density = density * np.cosh(s)
            z = special.ndtri(np.clip(below, 1e-15, 1 - 1e-15))
            slope = density * np.sqrt(2 * np.pi) * np.exp(z**2 / 2)
            slope = np.where(abs(z) < _FARTHEST_SCORE, slope, 0)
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
        result, shares = log_mean_exp(log_weights, np.where(np.isnan(values), -np.inf, values))
        if not np.all(shares[outermost].sum(axis=0) < _OUTERMOST):
            raise TooExtremeError(TOO_EXTREME)
        return result

    def mean_log(self) -> Real:
        self.log_moment(-1e-9)  # says why, if even the weakest negative moment is infinite
        log_weights, log_g, _ = self._nodes
        return (np.exp(log_weights) * log_g).sum(axis=0)


def product_rule(*grids: AdaptiveGrid) -> tuple[Array, Mask]:
    """The flattened log weights of a product of grids, and which nodes lie on its faces."""
    log_weights = sum(np.meshgrid(*(grid.log_weights for grid in grids), indexing="ij"))
    inside: Mask = np.zeros(np.shape(log_weights), dtype=bool)
    inside[tuple(slice(1, -1) if size > 1 else slice(None) for size in inside.shape)] = True
    return np.ravel(log_weights), ~inside.ravel()
