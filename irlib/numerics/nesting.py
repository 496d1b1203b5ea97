"""Place a `NestedGrid`: find the peak, then widen and refine both rules until they settle.

Every slice must have one peak. Where the function does not die away there is no integral, and
`Unbounded` is raised, since any number would be made by the limits of integration.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from irlib.numerics.arrays import Array, Mask, quietly
from irlib.numerics.nested import STRETCH, NestedGrid, OfPlane, stretched
from irlib.numerics.roots import newton
from irlib.numerics.special import log_sum

NEGLIGIBLE = np.log(1e12)
"""How far below the peak, in logs, a tail or a ridge may be ignored."""
_FIRST_STEPS: Array = np.linspace(-7.6, 7.6, 39)
"""Enough for a nearly normal peak: its distribution function then errs by 1e-8."""
_SEARCH = stretched(np.linspace(-7.5, 7.5, 11))
_MOST_NODES, _MOST_STEPS = 400_000, 5000
_FINEST = 1e-11
"""A slice that is narrower than this share of its position is lost in rounding."""


class Unbounded(ArithmeticError):
    """The function does not die away, or is too rough to integrate."""


class Guess(NamedTuple):
    """What to expect of the slice at each y."""

    peak: Array
    width: Array
    reach: Array
    """How far from the peak its log is still roughly a parabola."""
    widest: Array
    """The greatest width to use, should the peak be a plateau."""


@dataclass(frozen=True)
class Integrand:
    log_f: OfPlane
    guess: Callable[[Array], Guess]
    limit: float
    """The function cannot be computed where |y| is larger."""

    @quietly()
    def peaks(self, y: Array, steps: int = 200) -> "_Peaks":
        start, breadth, reach, widest = self.guess(y)
        width = np.minimum(breadth, widest)
        step, unit = width / 5, width**2 / reach
        height = curvature = np.zeros(len(y))

        def equation(x: Array) -> tuple[Array, Array]:
            nonlocal height, curvature
            points = x[:, None] + step[:, None] * np.array([-1, 0, 1])
            before, height, after = self.log_f(points, y[:, None]).T
            fall, curvature = (before - after) / (2 * step), (2 * height - before - after) / step**2
            # Newton's method creeps down an exponential cliff, whose arcsinh is a straight line.
            value, slope = np.arcsinh(fall * unit), curvature * unit / np.hypot(1, fall * unit)
            lost = ~np.isfinite(value)  # so far down the cliff that it overflows: turn back
            return np.where(lost, np.sign(x - start), value), np.where(lost, 0, slope)

        centres = newton(equation, start, stride=2 * reach, tolerance=width / 300, steps=steps)
        widths = (np.fmax(curvature, 0) + widest**-2.0) ** -0.5
        usable = np.isfinite(height + curvature) & (widths > _FINEST * abs(centres))
        widths, height = np.where(usable, widths, width), np.where(usable, height, -np.inf)
        return _Peaks(centres, widths, height, height + np.log(np.maximum(widths, breadth)))


class _Peaks(NamedTuple):
    centres: Array
    widths: Array
    heights: Array
    masses: Array
    """Roughly each slice's integral. This and the heights are logs."""


@quietly()
def integrate(integrand: Integrand, y: float, width: float, tolerance: float) -> NestedGrid:
    """A settled grid, searching from `y` on the scale of `width`. Width 0 means that one slice."""
    if width:
        y, width = _outer_peak(integrand, y, width)
    s, z = _FIRST_STEPS if width else np.zeros(1), _FIRST_STEPS
    while True:
        s, centres, widths = _slices(integrand, y, width, s)
        x = centres[:, None] + widths[:, None] * stretched(z)
        terms = integrand.log_f(x, (y + width * stretched(s))[:, None])
        terms = np.where(terms < np.inf, terms, -np.inf)  # ∞ - ∞ arises only in the far tails
        terms += np.log(np.outer(widths * _spacing(s, width), _spacing(z, 1.0)))
        log_masses = log_sum(terms, axis=1)
        shares = np.nan_to_num(np.exp(terms - log_masses[:, None]))
        if not np.isfinite(log_masses.max()):
            raise Unbounded
        log_masses = np.fmax(log_masses, log_masses.max() - 2 * NEGLIGIBLE)
        grid = NestedGrid(y, width, s, centres, widths, z, log_masses, shares)
        rounding = 1e-14 * abs(grid.log_total)
        across, along = roughness(grid.weights)
        by_step = grid.weights.sum(axis=0)
        # The inner rule comes first, as its errors would pass for roughness across the slices.
        if (cut_short := by_step[[0, -1]] > 1e-10).any():
            z = _widened(z, cut_short)
        elif along > tolerance + rounding:
            kept = np.flatnonzero(by_step > 1e-12)
            z = _halved(z[max(kept[0] - 1, 0) : kept[-1] + 2])
            s = _halved(s) if across > max(10 * along, tolerance + rounding) else s
        elif across > tolerance + rounding:
            s = _halved(s)
        else:
            return grid
        if max(len(s), len(z)) > _MOST_STEPS or len(s) * len(z) > _MOST_NODES:
            raise Unbounded


def roughness(weights: Array) -> tuple[float, float]:
    """How far the odd and the even nodes disagree: across the slices, and along them."""
    across = abs(weights[::2].sum() - weights[1::2].sum()) if len(weights) > 1 else 0.0
    return across, abs(weights[:, ::2].sum(axis=1) - weights[:, 1::2].sum(axis=1)).sum()


def _outer_peak(integrand: Integrand, centre: float, width: float) -> tuple[float, float]:
    """Close in on the heaviest slice, weighing each by Laplace's approximation."""
    for _ in range(40):
        y = np.unique(np.clip(centre + width * _SEARCH, -integrand.limit, integrand.limit))
        masses = integrand.peaks(y, steps=8).masses  # slices far from the peak are slow
        k = int(masses.argmax())
        if abs(y[k]) == integrand.limit or not np.isfinite(masses[k]):
            break
        if k in (0, len(y) - 1):
            centre, width = y[k], 2 * width
            continue
        gaps = np.diff(y[k - 1 : k + 2])
        drops = np.fmin(masses[k] - masses[[k - 1, k + 1]], 1e9)
        rise, fall = drops / gaps
        curvature = 2 * (rise + fall) / gaps.sum() + 1e-300
        centre = y[k] - gaps[0] / 2 + rise / curvature
        width = np.clip(curvature**-0.5, gaps.mean() / 12, 2 * gaps.mean())
        if drops.max() < 8:  # the neighbours are near enough for a parabola to be trusted
            return float(centre), float(width)
    raise Unbounded


def _slices(
    integrand: Integrand, centre: float, width: float, s: Array
) -> tuple[Array, Array, Array]:
    """The outer steps, cut or extended to where the function dies away, and their peaks."""
    while True:
        y = np.clip(centre + width * stretched(s), -integrand.limit, integrand.limit)
        centres, widths, heights, masses = integrand.peaks(y)
        if not width:
            return s, centres, widths
        masses = masses + np.log(_spacing(s, width))
        top = int(masses.argmax())
        left = _reach(masses[top::-1], heights[top::-1])
        right = _reach(masses[top:], heights[top:])
        if left and right:
            kept = slice(top - left, top + right + 1)
            return s[kept], centres[kept], widths[kept]
        short = np.array([not left, not right])
        if np.any(short & (abs(y[[0, -1]]) == integrand.limit)) or len(s) > _MOST_STEPS:
            raise Unbounded
        s = _widened(s, short)


def _reach(masses: Array, heights: Array) -> int:
    """The steps from the peak to where the tail may be cut, or 0 if it may not.

    A ridge that never falls off is cut at its lowest point, if it is negligibly high there.
    """
    turning = np.append(np.diff(masses) >= 0, False)
    ends = (masses < masses[0] - NEGLIGIBLE) | (turning & (heights < heights[0] - NEGLIGIBLE))
    end = int(ends.argmax())
    if end and masses[end] == -np.inf and masses[end - 1] > masses[0] - NEGLIGIBLE / 2:
        raise Unbounded  # it has not died away, but has run past what can be computed
    return end


def _spacing(z: Array, width: float) -> Array:
    return width * (z[1] - z[0]) * np.cosh(z / STRETCH) if width else np.ones(1)


def _halved(z: Array) -> Array:
    return np.linspace(z[0], z[-1], 2 * len(z) - 1)


def _widened(z: Array, ends: Mask) -> Array:
    """The steps, with a quarter more at each of the chosen ends."""
    if not ends.any():
        return z
    step = z[1] - z[0]
    before, after = ends * max(len(z) // 4, 10)
    return z[0] + step * np.arange(-before, len(z) + after)
