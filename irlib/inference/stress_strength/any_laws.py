"""R = ∫ f_X F_T (1 - F_Z) under any laws, which may be arrays of them.

The integral is over ln t, by Gauss's rule between the quantiles of all the laws together. So no
law changes much within a piece, however narrow it is beside the others.
"""

from collections.abc import Sequence

import numpy as np

from irlib.inference.base import select
from irlib.inference.posterior import WeightedLaws
from irlib.model.laws import Law
from irlib.numerics.arrays import Array, quietly

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_NEAR = np.array([1.7, 4, 7.5, 12.5, 20])
_FAR = np.array([1.7, 4, 7.5, 12, 17, 23, 29, 36, 43, 51, 60, 75, 100, 150, 300, 600])
"""The log odds of the quantiles on either side of the median."""
_NEAR_REACH = 9
"""Where R has larger log odds than this, the far quantiles are needed."""
_BATCH = 256


@quietly()
def log_odds(laws: Sequence[Law]) -> Array:
    """ln(R/(1 - R)) for the strength's law, the lower stress's and any upper stress's.

    R and 1 - R are integrated apart, so the smaller keeps about three digits down to 1e-20.
    """
    found = _integrate(laws, _NEAR)
    if (far := ~(abs(found) < _NEAR_REACH)).any():
        found[far] = _integrate([select(law, far) for law in laws], _FAR)
    return found


def paired_log_odds(draws: Sequence[WeightedLaws]) -> Array:
    """The `log_odds` of the first laws of each list, of the second laws, and so on."""
    blocks = [each.block_of for each in draws]
    combinations = np.ravel_multi_index(blocks, [len(each.blocks) for each in draws])
    found = np.empty(len(combinations))
    for combination in np.unique(combinations):
        places = np.flatnonzero(combinations == combination)
        for batch in np.split(places, range(_BATCH, len(places), _BATCH)):
            found[batch] = log_odds([each.at(batch) for each in draws])
    return found


def _integrate(laws: Sequence[Law], sides: Array) -> Array:
    strength, lower, *upper = laws
    log_hazards = np.log(np.logaddexp(0, [*-sides, 0, *sides]))[:, None]
    quantiles = np.broadcast_arrays(*(law._log_time(log_hazards) for law in laws))
    breaks = np.sort(np.concatenate(quantiles), axis=0)
    half = np.diff(breaks, axis=0) / 2
    x = breaks[:-1] + half * (1 + _NODES[:, None, None])
    mass = np.nan_to_num(np.exp(strength._log_density(x)) * half * _WEIGHTS[:, None, None])
    hazard = np.exp(lower._log_cumulative_hazard(x))
    inside, outside = -np.expm1(-hazard), np.exp(-hazard)
    for law in upper:
        hazard = np.exp(law._log_cumulative_hazard(x))
        inside, outside = inside * np.exp(-hazard), outside - inside * np.expm1(-hazard)
    safe, unsafe = (np.nansum(mass * share, axis=(0, 1)) + 1e-300 for share in (inside, outside))
    return np.log(safe) - np.log(unsafe)
