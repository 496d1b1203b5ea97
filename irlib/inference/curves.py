"""Posterior curves and regions, to the accuracy that a chart needs."""

from collections.abc import Callable, Sequence

import numpy as np

from irlib.inference.fit import Fit
from irlib.inference.fits.law import LawFit
from irlib.inference.posterior import Posterior
from irlib.model.laws import Law
from irlib.model.quantities import Life, Reliability
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.lattice import lattice


@quietly()
def band(posterior: Posterior, curve: Callable[[Law], Array], level: float) -> Array:
    """Rows for the lower end, the median and the upper end of a curve with a row for each time."""
    values = posterior.draw(lattice(posterior.dimensions)).values(curve)
    return np.quantile(values, _ends(level), 1, method="hazen")


@quietly()
def reliability_band(fit: Fit, times: Array, level: float) -> Array:
    """The `band` of R(t). With one parameter the exact quantiles are as quick as draws."""
    if type(fit) is LawFit and fit.family.size == 1:
        marginal = fit.marginal(Reliability(times))
        return np.array([marginal.quantile(p) for p in _ends(level)])
    log_hazards = band(fit.posterior, lambda law: law.log_cumulative_hazard(times[:, None]), level)
    return np.exp(-np.exp(np.nan_to_num(log_hazards[::-1], nan=-np.inf)))


def hazard_band(fit: Fit, times: Array, level: float) -> Array:
    """The `band` of the failure rate."""
    return band(fit.posterior, lambda law: np.nan_to_num(law.hazard(times[:, None])), level)


@quietly()
def regions(fit: LawFit, life: Life, levels: Sequence[float]) -> list[tuple[Array, Array]]:
    """Outlines of the densest regions of a life and the shape, on log axes, with these chances."""
    posterior = fit.posterior
    grid = posterior.grid.finer(8)
    x = np.linspace(grid.x[:, 0], grid.x[:, -1], 400, axis=1)
    gaps = np.gradient(grid.y)[:, None]
    density = grid.conditional(x)[1] * grid.masses[:, None] / gaps
    order = np.argsort(-density, axis=None)
    enclosed = (density * gaps * np.diff(x[:, :2])).ravel()[order].cumsum()
    outlines = []
    for level in levels:
        floor = density.ravel()[order[np.searchsorted(enclosed, level * enclosed[-1])]]
        rows = np.flatnonzero(density.max(axis=1) > floor)
        left, right = (_crossings(x[rows, ::way], density[rows, ::way] - floor) for way in (1, -1))
        edge = np.concatenate([left, right[::-1], left[:1]])
        y = grid.y[np.concatenate([rows, rows[::-1], rows[:1]])]
        outlines.append((np.exp(life.log_of(posterior.law(edge, y))), np.exp(y)))
    return outlines


def _crossings(x: Array, excess: Array) -> Array:
    """Where each row first rises through zero."""
    rows, after = np.arange(len(x)), np.maximum((excess > 0).argmax(axis=1), 1)
    share = excess[rows, after] / (excess[rows, after] - excess[rows, after - 1])
    return x[rows, after] - np.clip(share, 0, 1) * (x[rows, after] - x[rows, after - 1])


def _ends(level: float) -> list[float]:
    return [(1 - level) / 2, 0.5, (1 + level) / 2]
