"""One quantity's posterior under any law.

Given the shape, every quantity is monotone in the inner variable. So its distribution function is
an average of the slices' own, where a plain weighted grid would give a staircase.
"""

from typing import TYPE_CHECKING

import numpy as np

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.engines.cdf_marginal import CdfMarginal
from irlib.inference.engines.quadrature.tails import tails
from irlib.model.marginal import OfLog, Tails
from irlib.model.quantities import Quantity, Reliability, Shape, is_aged
from irlib.numerics.arrays import Array, Real, column, quietly
from irlib.numerics.quadrature2d.grid import NestedGrid
from irlib.numerics.quadrature2d.placement import Unbounded, roughness
from irlib.numerics.roots import solve
from irlib.numerics.special import log_mean_exp

if TYPE_CHECKING:
    from irlib.inference.engines.quadrature.posterior import QuadraturePosterior


class OuterMarginal(CdfMarginal):
    """The shape's posterior, when the scale is unknown too."""

    symbol = Shape.symbol

    def __init__(self, grid: NestedGrid) -> None:
        self.grid = grid

    def guess(self) -> Real:
        return self.grid.centres[0]

    def cdf(self, y: Array) -> tuple[Array, Array]:
        below, density = self.grid.conditional(np.asarray(y)[None])
        return below[0], density[0]


class InnerMarginal(CdfMarginal):
    """Any other posterior, on the axis of the quantity's `coordinate`."""

    def __init__(self, posterior: "QuadraturePosterior", quantity: Quantity) -> None:
        self.posterior, self.quantity, self.symbol = posterior, quantity, quantity.symbol
        self.bounded = quantity.bounded
        self.times = np.asarray(getattr(quantity, "t0", 0.0))
        self.rising = not isinstance(quantity, Shape) and quantity.scale_power >= 0
        self._at_nodes: dict[int, Array] = {}

    @quietly()
    def _coordinate(self, x: Array, y: Array) -> Array:
        return self.quantity.coordinate(self.posterior.law(x, y))

    @cached_property
    @quietly()
    def grid(self) -> NestedGrid:
        """Slices close enough that the quantity moves less between two than it varies in each."""
        grid = self.posterior.grid
        if len(grid.s) == 1:
            return grid
        x, y, width = (column(v, self.times) for v in (grid.centres, grid.y, grid.widths))
        low, middle, high = (self._coordinate(x + k * width, y) for k in (-1, 0, 1))
        jumps = abs(np.diff(middle, axis=0)) / (abs(high - low)[1:] / 2)
        return grid.finer(grid.refinement(jumps))

    @cached_property
    def _at_zero(self) -> Array:
        """The coordinate on each slice at x = 0."""
        return self._coordinate(np.zeros_like(self.grid.y), self.grid.y)

    def guess(self) -> Real:
        grid = self.posterior.grid
        values = self._coordinate(*(column(v, self.times) for v in (grid.centres, grid.y)))
        weights = np.where(np.isfinite(values), column(grid.masses, self.times), 0)
        return np.nan_to_num(
            np.take_along_axis(values, weights.argmax(axis=0)[None], 0)[0], posinf=0
        )

    def cdf(self, y: Array) -> tuple[Array, Array]:
        x, slope = self._invert(y + np.zeros(self.times.shape))
        below, density = self.grid.conditional(x)
        density = np.where(density > 0, density / abs(slope), 0)
        below, density = (np.tensordot(self.grid.masses, v, 1) for v in (below, density))
        return below if self.rising else 1 - below, density

    def _invert(self, value: Array) -> tuple[Array, Real]:
        """On each slice, the x at which the coordinate has this value, and its slope there."""
        quantity, y = self.quantity, column(self.grid.y, value)
        if self.posterior.family.scale is None:
            if slope := quantity.scale_power:
                return (value - column(self._at_zero, value)) / slope, slope
            if isinstance(quantity, Reliability) and not is_aged(quantity):
                law = self.posterior.law(np.zeros(y.shape), y)
                x = np.log(quantity.t0) - law.log_time_at(-value)
                log_hazard = self.posterior.law(x, y).log_hazard(quantity.t0)
                return x, quantity.t0 * np.exp(log_hazard + value)
        return self._search(value, y)

    @quietly()
    def _search(self, value: Array, y: Array) -> tuple[Array, Real]:
        """`_invert` for any quantity: between the two nodes that bracket the value."""
        sign, nodes = 1 if self.rising else -1, self.grid.x.T
        nodes = nodes.reshape(*nodes.shape, *[1] * np.ndim(value))
        if nodes.ndim not in self._at_nodes:
            self._at_nodes[nodes.ndim] = self._coordinate(nodes, y)
        passed = (sign * self._at_nodes[nodes.ndim] < sign * value).sum(axis=0)
        low, high = (
            np.take_along_axis(nodes, np.clip(passed + i, 0, len(nodes) - 1)[None], 0)[0]
            for i in (-1, 0)
        )
        x, slope = (low + high) / 2, np.full(low.shape, np.inf)
        # Most slices do not reach the value. A curve keeps them all, in line with its times.
        chosen = np.s_[...] if self.times.ndim else low < high
        low, high, y, value, width = (
            np.broadcast_to(v, x.shape)[chosen]
            for v in (low, high, y, value, column(self.grid.widths, value))
        )
        x[chosen] = solve(
            lambda x: sign * (self._coordinate(x, y) - value),
            x[chosen],
            width=width,
            low=low,
            high=high,
        )
        after, before = (self._coordinate(x[chosen] + h * width, y) for h in (1e-4, -1e-4))
        rise = (after - before) / (2e-4 * width)
        slope[chosen] = np.where((low < high) & (abs(rise) > 0), rise, np.inf)
        return x, slope

    @cached_property
    def tails(self) -> Tails:  # type: ignore[override]
        return tails(self.posterior, self.quantity)

    def log_moment(self, p: float) -> Real:
        return self._log_moment(p) if self.bounded and p > 0 else super().log_moment(p)

    def log_mgf(self, s: float) -> Real:
        return self._log_mgf(s) if self.bounded else super().log_mgf(s)

    @cached_property
    def _log_values(self) -> Array:
        grid = self.posterior.grid
        return self.quantity.log_of(self.posterior.law(grid.x, grid.y[:, None]))

    @quietly()
    def log_mean(self, tilt: OfLog) -> Real:
        weights, values = self.posterior.grid.weights, tilt(self._log_values)
        result, shares = log_mean_exp(np.log(weights).ravel(), values.ravel())
        shares = shares.reshape(weights.shape)
        edges = shares[:, [0, -1]].sum() + (shares[[0, -1]].sum() if len(shares) > 1 else 0)
        if edges < 1e-9 and max(roughness(shares)) < 1e-5:
            return result
        try:
            return self.posterior.log_mean(lambda law: tilt(self.quantity.log_of(law)))
        except Unbounded:
            raise NoEstimateError(
                f"This estimate does not exist: the extreme values of {self.symbol} make the "
                "expected loss infinite. Choose the squared or the absolute loss."
            ) from None

    @quietly()
    def mean_log(self) -> Real:
        if self.bounded:  # ln R may have a long tail, so place nodes for it
            return -np.exp(self.log_mean(lambda log_g: np.log(-log_g)))
        return (self.posterior.grid.weights * self._log_values).sum()
