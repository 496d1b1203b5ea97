"""The posterior of R when each sample has its own parameters, by quasi-Monte Carlo."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary, ref

import numpy as np
from scipy import special

from irlib.inference.engines.sampled import DrawnMarginal, local_cubics
from irlib.inference.posterior import Posterior
from irlib.inference.stress_strength.any_laws import paired_log_odds
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.lattice import weighted_lattice

_latest: WeakKeyDictionary[Posterior, tuple[list[list[ref[Posterior]]], "OddsMarginal"]]
_latest = WeakKeyDictionary()


def drawn_marginal(
    posteriors: Sequence[Posterior], parts: Sequence[Sequence[Posterior]] = ()
) -> "OddsMarginal":
    """From the strength's posterior and the stresses'. The latest is kept with the strength's.

    A mixture is made anew for each fit, so it is known by its `parts`, which stay with the data.
    """
    parts = parts or [[posterior] for posterior in posteriors]
    key = [[ref(part) for part in own] for own in parts]
    known, found = _latest.get(parts[0][0], (None, None))
    if found is None or known != key:
        ends = np.cumsum([posterior.dimensions for posterior in posteriors])
        points, weights = weighted_lattice(ends[-1])
        with quietly():
            laws = [p.draw(u) for p, u in zip(posteriors, np.split(points, ends[:-1]), strict=True)]
        found = OddsMarginal(paired_log_odds(laws), weights)
        _latest[parts[0][0]] = key, found
    return found


class OddsMarginal(DrawnMarginal):
    """A probability's posterior, from weighted draws of its log odds."""

    def __init__(self, draws: Array, weights: Array) -> None:
        super().__init__(draws, weights, "R", bounded=True)

    def value(self, y: Real) -> Real:
        return special.expit(y)

    def log_value(self, y: Array) -> Array:
        return special.log_expit(y)

    def axis(self, g: Real) -> tuple[Real, Real]:
        return special.logit(g), 1 / (g * (1 - g))

    def _smoothed(self, fine: Array) -> Array:
        """Log odds have no long tails to pull in."""
        return local_cubics() @ fine
