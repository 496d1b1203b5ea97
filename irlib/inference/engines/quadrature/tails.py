"""Which expectations of a quantity are finite, from how fast the posterior falls far out.

Quadrature cannot tell: it returns a number for them all. E g^p is finite while p·ln g grows more
slowly than -ln(posterior) does, so the ratio of the two growths is the limit on p. Likewise for
E exp(sg) and E exp(s/g).
"""

from typing import TYPE_CHECKING

import numpy as np

from irlib.model.marginal import Tails
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Array, quietly

if TYPE_CHECKING:
    from irlib.inference.engines.quadrature.posterior import QuadraturePosterior

_FAR = 1e6 * np.array([1, 2, 4])
"""Minus the log of the chance that a law so far out gives to the times seen."""
_SHAPES = np.arange(-6, 12.1, 0.25)
"""Every shape has some weight, so a moment must be finite at all of these logs of one."""


@quietly()
def tails(posterior: "QuadraturePosterior", quantity: Quantity) -> Tails:
    grid, family = posterior.grid, posterior.family
    y = (grid.y if family.size == 1 else np.append(grid.y, _SHAPES))[:, None]
    small: list[tuple[Array, Array]] = []
    large: list[tuple[Array, Array]] = []
    for log_hazard in (np.log(_FAR), -_FAR):  # short lives, then long ones
        x = _where(posterior, log_hazard, y)
        fall, log_g = -posterior.log_density(x, y), quantity.log_of(posterior.law(x, y))
        log_g = np.broadcast_to(log_g, fall.shape)
        shrinks = np.all(log_g[:, -1] <= log_g[:, 0]) or quantity.bounded
        (small if shrinks else large).append((fall, log_g))

    def least(ratios: list[Array]) -> float:
        return float(np.nanmin(np.concatenate([[np.inf], *ratios])))

    def limits(ends: list[tuple[Array, Array]], sign: int) -> tuple[float, float]:
        powers = [_ratios(fall, sign * log_g)[:, -1] for fall, log_g in ends]
        growths = [_limit(_ratios(fall, np.exp(sign * log_g))) for fall, log_g in ends]
        return float(f"{least(powers):.6g}"), least(growths)

    (lowest, inverse_growth), (highest, growth) = limits(small, -1), limits(large, 1)
    return Tails(lowest=-lowest, highest=highest, growth=growth, inverse_growth=inverse_growth)


def _where(posterior: "QuadraturePosterior", log_hazard: Array, y: Array) -> Array:
    """The x at which the cumulative hazard at the data's anchor time has these logs."""
    time, origin = posterior.anchor[0], posterior.law(np.zeros_like(y), y)
    if posterior.family.scale is None:
        return np.log(time) - origin.log_time_at(log_hazard)
    # The hazard is then in proportion to the shape, which must not underflow.
    return origin.log_cumulative_hazard(time) - np.where(log_hazard > 0, log_hazard, -_FAR / 1e4)


def _ratios(fall: Array, size: Array) -> Array:
    """The growth of one over that of the other, from each far point to the next."""
    gain = np.diff(size)
    ratios = np.where(np.isinf(size[:, 1:]), 0, np.diff(fall) / gain)
    level = gain < 1e-9 * np.maximum(size[:, 1:], 1)
    return np.where((fall[:, 1:] == np.inf) | level, np.inf, ratios)


def _limit(ratios: Array) -> Array:
    """What a ratio tends to: one that is still moving goes on to zero or to infinity."""
    near, far = ratios.T
    return np.select([far > 1.0001 * near, far < 0.9999 * near], [np.inf, 0.0], far)
