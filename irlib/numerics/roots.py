"""One safeguarded root finder, for a single equation or for one in each replication.

SciPy's bracketing solvers take no arrays of equations, or cost a millisecond a call.
"""

from collections.abc import Callable

import numpy as np

from irlib.cancellation import checkpoint
from irlib.numerics.arrays import Array, Real, quietly


@quietly()
def newton(
    equation: Callable[[Real], tuple[Real, Real]],
    start: Real,
    *,
    low: Real = -np.inf,
    high: Real = np.inf,
    stride: Real = 2.0,
    tolerance: Real = 1e-9,
    steps: int = 200,
) -> Real:
    """The root of a rising function, given its value and slope.

    Steps are capped by a stride that doubles each time it is used. One that leaves the known
    bracket is replaced by bisection, as is every other one if the search drags on. With no root
    between `low` and `high`, the nearer of them is returned.
    """
    x, done = start, np.False_
    step: Real
    for count in range(steps):
        checkpoint()
        value, slope = equation(x)
        drags = count > 20 and count % 2 == 1
        if isinstance(value, np.ndarray):
            below = value < 0
            low, high = np.where(below, x, low), np.where(below, high, x)
            step = np.where(value == 0, 0.0, np.fmin(abs(value / slope), stride))
            new, close = np.where(below, x + step, x - step), step <= tolerance
            stray = ~(close | ((low < new) & (new < high)))
            if drags:
                stray = stray | (~close & np.isfinite(high - low))
            if stray.any():
                new = np.where(stray, (low + high) / 2, new)
                close = close | (high - low <= tolerance)
            x = np.where(done, x, new)  # a finished replication must not depend on its neighbours
            done = done | close
            if done.all():
                break
        else:  # the same for one equation, on which NumPy's calls would cost more than it does
            low, high = (x, high) if value < 0 else (low, x)
            step = min(stride, abs(np.float64(value) / slope)) if value else 0.0
            x = np.float64(x + step if value < 0 else x - step)
            if step <= tolerance:
                break
            if not low < x < high or (drags and high - low < np.inf):
                x = np.float64(low + high) / 2
                if high - low <= tolerance:
                    break
        stride = stride + step * (step == stride)
    return x


def solve(
    function: Callable[[Real], Real],
    start: Real,
    *,
    width: Real = 1.0,
    low: Real = -np.inf,
    high: Real = np.inf,
) -> Real:
    """`newton` with a numerical slope, for a function that changes over distances near `width`."""
    h = 1e-5 * width

    def equation(x: Real) -> tuple[Real, Real]:
        value, nudge = function(x), h + 1e-12 * abs(x)
        return value, np.where(np.isfinite(value), (function(x + nudge) - value) / nudge, 0.0)

    return newton(equation, start, low=low, high=high, stride=2 * width, tolerance=1e-7 * width)


@quietly()
def interpolated_root(x: Array, values: Array) -> float:
    """Where a smooth function first rises through zero, from its values at close points."""
    after = max(int(np.argmax(values > 0)), 1)
    near = slice(max(after - 3, 0), after + 3)
    roots = x[near].copy()
    for step in range(1, len(roots)):  # Neville's scheme, for x as a polynomial in the value
        first, last = values[near][:-step], values[near][step:]
        roots = (last * roots[:-1] - first * roots[1:]) / (last - first)
    return float(
        roots[0] if x[after - 1] <= roots[0] <= x[after] else x[after - 1 : after + 1].mean()
    )
