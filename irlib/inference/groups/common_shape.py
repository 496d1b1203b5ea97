"""Groups that share one shape, each with a scale of its own.

Every life of one group is then the same multiple of another's: the ratio of their scales. Given the
shape, the groups' posteriors are independent.
"""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import Family, Priors
from irlib.inference.engines.cdf_marginal import CdfMarginal
from irlib.inference.engines.quadrature.marginal import InnerMarginal
from irlib.inference.engines.quadrature.posterior import QuadraturePosterior, improper
from irlib.inference.engines.quadrature.tails import tails
from irlib.inference.estimates import finite
from irlib.inference.likelihood import observe
from irlib.model.lifetimes import Lifetimes
from irlib.model.marginal import Tails
from irlib.model.quantities import Scale
from irlib.numerics.arrays import LARGEST_LOG, Array, Mask, Real, quietly
from irlib.numerics.optimize import maximise
from irlib.numerics.quadrature2d.grid import TOLERANCE, NestedGrid
from irlib.numerics.quadrature2d.placement import Unbounded, integrate


class CommonShape:
    """The groups' joint likelihood and posterior. `shapes` are those that groups have alone."""

    def __init__(
        self,
        groups: Sequence[Lifetimes],
        family: Family,
        priors: Priors,
        shapes: Sequence[float] = (),
    ) -> None:
        self.samples, self.family, self.priors = [observe(data) for data in groups], family, priors
        self.shapes = shapes

    @cached_property
    @quietly()
    def start(self) -> float:
        """The log shape that searches start from. One group's own may be hopeless for the rest."""
        if self.family.shape or not self.shapes:
            return float(np.log(self.family.shape or 1))
        y = np.append(np.quantile(np.log(self.shapes), [0.5, 0, 1]), 0)
        return float(y[np.nan_to_num(self._profile(y)[0], nan=-np.inf).argmax()])

    @cached_property
    def _likelihoods(self) -> list[QuadraturePosterior]:
        """Under flat priors, a posterior's log density is the log-likelihood."""
        return [QuadraturePosterior(sample, self.family, Priors()) for sample in self.samples]

    def _profile(self, y: Array) -> tuple[Array, Array]:
        """At each log shape, the greatest log-likelihood, and each group's log scale there."""
        total, log_scales = np.zeros(len(y)), []
        for each in self._likelihoods:
            x = each.integrand.peaks(y, stencil=1e-3).centres
            total += each.log_density(x[:, None], y[:, None])[:, 0]
            log_scales.append(each.law(x, y).log_scale)
        return total, np.array(log_scales)

    @cached_property
    def _peak(self) -> tuple[float, float, Array]:
        y = np.array([self.start])
        if self.family.shape is None:
            optimum = maximise(lambda points: self._profile(points[:, 0])[0], y)
            if not optimum.is_peak:
                raise NoEstimateError(
                    "The groups' likelihood has no peak: their common shape runs off to zero or "
                    "infinity. Give a known shape, or add failures at distinct times."
                )
            y = optimum.point
        total, log_scales = self._profile(y)
        return float(total[0]), float(y[0]), log_scales[:, 0]

    @property
    def log_likelihood(self) -> float:
        return self._peak[0]

    def mle(self, group: int, baseline: int) -> float:
        """The ratio of two groups' lives."""
        log_scales = self._peak[2]
        return finite(np.exp(min(log_scales[group] - log_scales[baseline], 2 * LARGEST_LOG)))

    @cached_property
    def _posteriors(self) -> list[QuadraturePosterior] | None:
        """Each group's part of the joint posterior. The shape's prior counts only once."""
        samples, family = self.samples, self.family
        priors = [self.priors] + [Priors(self.priors.life)] * (len(samples) - 1)
        parts = [QuadraturePosterior(s, family, p) for s, p in zip(samples, priors, strict=True)]
        width = 0.0 if self.family.shape else 1.0
        try:
            grids = integrate([part.integrand for part in parts], self.start, width, TOLERANCE)
        except Unbounded:
            return None
        for part, grid in zip(parts, grids, strict=True):
            part.grid = grid
        return parts

    @property
    def _proper(self) -> list[QuadraturePosterior]:
        if self._posteriors is None:
            wanted: Literal["life", "shape"] = "life" if self.family.shape else "shape"
            raise NoEstimateError(improper(f"the data do not bound the {wanted}", wanted))
        return self._posteriors

    @property
    def log_evidence(self) -> float:
        """ln ∫ likelihood × prior, over each log scale and the log shape. Every part's grid weighs
        its slices by all the groups, so any one holds the total."""
        return self._proper[0].log_evidence

    def ratio(self, group: int, baseline: int) -> "Ratio":
        return Ratio(self._proper[group], self._proper[baseline])


class Ratio(CdfMarginal):
    """The posterior of one group's lives over another's."""

    symbol = "the ratio"

    def __init__(self, group: QuadraturePosterior, baseline: QuadraturePosterior) -> None:
        self.posteriors = group, baseline
        middle, spread = self._centres(group.grid, baseline.grid)
        factor = group.grid.refinement(abs(np.diff(middle)) / spread[1:])
        # Sum over the nodes of the narrower posterior, across which the wider one is smooth.
        self.grids = [each.grid.finer(factor) for each in self.posteriors]
        if len(self.grids[0].s) != len(self.grids[1].s):  # memory cut one of them short
            times = min((len(g.s) - 1) / (len(group.grid.s) - 1) for g in self.grids)
            self.grids = [each.grid.finer(times) for each in self.posteriors]
        self.wide = int(np.argmax([grid.masses @ np.log(grid.widths) for grid in self.grids]))

    def _offsets(self, y: Array) -> Array:
        """On each slice, the log ratio less the difference of the two inner variables."""
        group, baseline = (each.law(np.zeros_like(y), y).log_scale for each in self.posteriors)
        return group - baseline

    def _centres(self, group: NestedGrid, baseline: NestedGrid) -> tuple[Array, Array]:
        middle = group.centres - baseline.centres + self._offsets(group.y)
        return middle, np.hypot(group.widths, baseline.widths)

    def guess(self) -> Real:
        return self._centres(*self.grids)[0][self.grids[0].masses.argmax()]

    def cdf(self, y: Array) -> tuple[Array, Array]:
        wide, narrow = self.grids[self.wide], self.grids[1 - self.wide]
        gaps = np.ravel(y) - self._offsets(wide.y)[:, None]
        sign = -1 if self.wide else 1
        below, density = wide.conditional(narrow.x[..., None] + sign * gaps[:, None])
        below, density = (
            np.tensordot(narrow.weights, v, 2).reshape(np.shape(y)) for v in (below, density)
        )
        return 1 - below if self.wide else below, density

    @cached_property
    def tails(self) -> Tails:  # type: ignore[override]
        """With a fixed shape the two scales are independent, and so are their moments."""
        group, baseline = (tails(each, Scale()) for each in self.posteriors)
        lowest, highest = max(group.lowest, -baseline.highest), min(group.highest, -baseline.lowest)
        return Tails(lowest=lowest, highest=highest, growth=0)

    def _log_moment(self, p: Real) -> Real:
        group, baseline = (InnerMarginal(each, Scale()) for each in self.posteriors)
        return group.log_moment(p) + baseline.log_moment(-p)

    def nodes(self) -> tuple[Array, Array, Mask]:
        """For a fixed shape, which leaves one slice."""
        group, baseline = self.grids
        log_weights = np.log(np.outer(group.shares[0], baseline.shares[0]))
        log_ratios = np.subtract.outer(group.x[0], baseline.x[0]) + self._offsets(group.y)
        inside = np.pad(np.ones(np.subtract(log_weights.shape, 2), dtype=bool), 1)
        return log_weights.ravel(), log_ratios.ravel(), ~inside.ravel()
