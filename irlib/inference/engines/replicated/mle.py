"""Maximum likelihood and profile intervals for many samples. NaN marks an answer in doubt."""

import numpy as np
from scipy import special

from irlib.inference.base import Family
from irlib.inference.engines.replicated.plane import Plane
from irlib.inference.engines.replicated.samples import Samples
from irlib.model.losses import Loss
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.ascent import derivatives, divide, stencil

_STEPS = 25


class Maxima:
    def __init__(self, samples: Samples, family: Family) -> None:
        self.plane = Plane.of(samples, family)
        self.peaks = self.plane.maximise(Samples.log_likelihood)

    @quietly()
    def estimate(self, quantity: Quantity, loss: Loss) -> Array:
        value = np.exp(quantity.log_of(self.plane.laws(self.peaks.point)))
        return np.where(self.peaks.found & np.isfinite(value), value, np.nan)

    @quietly()
    def interval(self, quantity: Quantity, level: float) -> Array:
        """The quantity's least and greatest values on the edge of the likelihood-ratio region."""
        z = special.ndtri((1 + level) / 2)
        ends = (self.plane.laws(self._farthest(quantity, side * z)) for side in (-1, 1))
        return np.exp([quantity.log_of(law) for law in ends])

    def _farthest(self, quantity: Quantity, z: float) -> Array:
        """Newton's method for the point of the edge where the two gradients are in line, from
        where a normal likelihood puts it. The root of the likelihood ratio is nearly linear."""
        peaks = self.peaks
        slope = derivatives(quantity.coordinate(self.plane.laws(stencil(peaks.point))))[0]
        direction = divide(slope, peaks.information)
        multiplier = z / np.sqrt((slope * direction).sum(axis=0))
        point, found = peaks.point + multiplier * direction, np.full(peaks.point.shape, np.nan)
        active = np.flatnonzero(peaks.found)
        for _ in range(_STEPS):
            if not active.size:
                break
            plane = self.plane.select(active)
            laws = plane.laws(stencil(point[:, active]))
            values = plane.samples.log_likelihood(laws)
            gradient, information = derivatives(values)
            slope, concavity = derivatives(quantity.coordinate(laws))
            curvature = information + multiplier[active] * concavity
            uphill, along = divide(gradient, curvature), divide(slope, curvature)
            root = np.sqrt(2 * (peaks.value[active] - values[0]))
            change = root * (root - abs(z)) - (gradient * uphill).sum(axis=0)
            pull = change / (gradient * along).sum(axis=0)
            step = uphill + pull * along
            length = abs(step).max(axis=0)
            point[:, active] += step / np.maximum(2 * length, 1)
            multiplier[active] = np.where(pull * z > 0, pull, 0)
            settled = active[(length < 3e-4) & (pull * z > 0)]
            found[:, settled] = point[:, settled]
            active = active[length >= 3e-4]
        return found
