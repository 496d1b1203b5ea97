"""Place a `NestedGrid`: find the peak, then widen and refine both rules until they settle.

Every slice must have one peak. Where the function does not die away there is no integral, and
`Unbounded` is raised, since any number would be made by the limits of integration.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from irlib.numerics.arrays import Array, Mask, quietly
from irlib.numerics.quadrature2d.grid import STRETCH, NestedGrid, OfPlane, stretched
from irlib.numerics.roots import newton
from irlib.numerics.special import log_sum

NEGLIGIBLE = np.log(1e12)
"""How far below the peak, in logs, a tail or a ridge may be ignored."""
_FIRST_STEPS: Array = np.linspace(-7.6, 7.6, 39)
"""Enough for a nearly normal peak: its distribution function then errs by 1e-8."""
_SEARCH = stretched(np.linspace(-7.5, 7.5, 11))
_MOST_NODES, _MOST_STEPS = 400_000, 5000
_FARTHEST = 220
"""This step lies 1e16 widths from the peak."""
_FALLING = 3
"""A tail that is this far below the peak, in logs, is taken to be dying away."""
_FINEST = 1e-11
"""A slice that is narrower than this share of its position is lost in rounding."""


class Unbounded(ArithmeticError):
    """The function does not die away."""


class TooRough(Unbounded):
    """The function may die away, but the rules cannot follow it that far."""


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
    def peaks(self, y: Array, steps: int = 200, stencil: float = 0.2) -> "Peaks":
        """A wide `stencil`, in widths, bears rounding errors; a narrow one finds the exact peak."""
        start, breadth, reach, widest = self.guess(y)
        width = np.minimum(breadth, widest)
        step, unit = width * stencil, width**2 / reach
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
        if (unresolved := step < _FINEST * abs(centres)).any():  # a spike may pass for a plateau
            beside = self.log_f(centres[:, None] * (1 + np.array([-1e-7, 1e-7])), y[:, None])
            usable &= ~unresolved | (beside.max(axis=1) > height - NEGLIGIBLE)
        widths, height = np.where(usable, widths, width), np.where(usable, height, -np.inf)
        return Peaks(centres, widths, height, height + np.log(np.maximum(widths, breadth)))


class Peaks(NamedTuple):
    centres: Array
    widths: Array
    heights: Array
    masses: Array
    """Roughly each slice's integral. This and the heights are logs."""


@quietly()
def integrate(
    factors: Sequence[Integrand], y: float, width: float, tolerance: float
) -> list[NestedGrid]:
    """A settled grid for each factor of a product. The factors share y, and each has its own x.

    The search starts from `y`, on the scale of `width`. Width 0 means that one slice.
    """
    if width:
        y, width = _outer_peak(factors, y, width)
    s, steps = _FIRST_STEPS if width else np.zeros(1), [_FIRST_STEPS] * len(factors)
    s, peaks = _slices(factors, y, width, s)
    while True:
        outer = y + width * stretched(s)
        parts = [_inner(*each, outer) for each in zip(factors, peaks, steps, strict=True)]
        log_masses = sum(log_totals for log_totals, _ in parts) + np.log(_spacing(s, width))
        if not np.isfinite(log_masses.max()):
            raise Unbounded
        log_masses = np.fmax(log_masses, log_masses.max() - 2 * NEGLIGIBLE)
        grids = [
            NestedGrid(y, width, s, peak.centres, peak.widths, z, log_masses, shares)
            for peak, z, (_, shares) in zip(peaks, steps, parts, strict=True)
        ]
        allowed = tolerance + 1e-14 * abs(grids[0].log_total)  # huge logs are coarsely rounded
        better = [_better_steps(grid, allowed) for grid in grids]
        across, along = np.max([roughness(grid.weights) for grid in grids], axis=0)
        settled = all(new is old for new, old in zip(better, steps, strict=True))
        # The inner rules' errors would pass for roughness across the slices.
        if across > max(allowed, 0 if settled else 10 * along):
            s, peaks = _slices(factors, y, width, _halved(s))
        elif settled:
            return grids
        steps = better
        most, farthest = max(map(len, steps)), max(abs(z).max() for z in steps)
        if farthest > _FARTHEST:
            raise Unbounded
        if max(len(s), most) > _MOST_STEPS or len(s) * most > _MOST_NODES:
            raise TooRough


def _inner(factor: Integrand, peaks: Peaks, z: Array, y: Array) -> tuple[Array, Array]:
    """The log of each slice's integral, and each node's share of it."""
    terms = factor.log_f(peaks.centres[:, None] + peaks.widths[:, None] * stretched(z), y[:, None])
    terms = np.where(terms < np.inf, terms, -np.inf)  # ∞ - ∞ arises only in the far tails
    terms += np.log(np.outer(peaks.widths, _spacing(z, 1.0)))
    log_totals = log_sum(terms, axis=1)
    return log_totals, np.nan_to_num(np.exp(terms - log_totals[:, None]))


def _better_steps(grid: NestedGrid, tolerance: float) -> Array:
    """The inner steps, widened or halved; or the same array, if they will do."""
    by_step = grid.weights.sum(axis=0)
    if (cut_short := by_step[[0, -1]] > 1e-10).any():
        return _widened(grid.z, cut_short)
    if roughness(grid.weights)[1] <= tolerance:
        return grid.z
    kept = np.flatnonzero(by_step > 1e-12)
    return _halved(grid.z[max(kept[0] - 1, 0) : kept[-1] + 2])


def roughness(weights: Array) -> tuple[float, float]:
    """How far the odd and the even nodes disagree: across the slices, and along them."""
    across = abs(weights[::2].sum() - weights[1::2].sum()) if len(weights) > 1 else 0.0
    return across, abs(weights[:, ::2].sum(axis=1) - weights[:, 1::2].sum(axis=1)).sum()


def _outer_peak(factors: Sequence[Integrand], centre: float, width: float) -> tuple[float, float]:
    """Close in on the heaviest slice, weighing each by Laplace's approximation."""
    limit = factors[0].limit
    for _ in range(40):
        y = np.unique(np.clip(centre + width * _SEARCH, -limit, limit))
        masses = np.sum([f.peaks(y, steps=8).masses for f in factors], axis=0)  # far ones are slow
        k = int(masses.argmax())
        if abs(y[k]) == limit or not np.isfinite(masses[k]):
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
    factors: Sequence[Integrand], centre: float, width: float, s: Array
) -> tuple[Array, list[Peaks]]:
    """The outer steps, cut or extended to where the function dies away, and their peaks."""
    limit = factors[0].limit
    while True:
        y = np.clip(centre + width * stretched(s), -limit, limit)
        peaks = [factor.peaks(y) for factor in factors]
        if not width:
            return s, peaks
        _, _, heights, masses = np.sum(peaks, axis=0)
        masses = masses + np.log(_spacing(s, width))
        top = int(masses.argmax())
        left = _reach(masses[top::-1], heights[top::-1])
        right = _reach(masses[top:], heights[top:])
        if left and right:
            kept = slice(top - left, top + right + 1)
            return s[kept], [Peaks(*(values[kept] for values in each)) for each in peaks]
        short = np.array([not left, not right])
        if np.any(short & (abs(y[[0, -1]]) == limit)) or len(s) > _MOST_STEPS:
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
        # It has run past what can be computed. Only if it was not falling is it unbounded.
        raise TooRough if masses[end - 1] < masses[0] - _FALLING else Unbounded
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
