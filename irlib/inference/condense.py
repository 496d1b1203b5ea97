"""Stand a few weighted times in for very many, so that a likelihood costs the same at any n."""

import numpy as np

from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array, quietly

FEW = 2000


def condense(times: Array, counts: Array) -> tuple[Array, Array]:
    """Times and weights over which any smooth function of ln t has the same sum, to about 1e-10."""
    return (times, counts) if len(times) <= FEW else binned(times, counts, 500, widest=0.01)


@quietly()
def binned(times: Array, counts: Array, least: int, widest: float) -> tuple[Array, Array]:
    """At `least` so many bins in ln t, each as its two-point Gauss rule, which keeps 4 moments."""
    x = np.log(times)
    low = x.min()
    width = min(widest, (x.max() - low) / least) or 1.0
    offset = np.divide(x - low, width, out=x)  # in place: fresh memory costs more than the sums
    bins = offset.astype(np.intp)
    offset -= bins
    total = np.bincount(bins, counts)
    used = np.flatnonzero(total)
    moments, term = [], counts.astype(float)
    for _ in range(3):
        term *= offset
        moments.append(np.bincount(bins, term)[used] / total[used])
    mean, square, cube = moments
    variance = np.maximum(square - mean**2, 1e-14)
    skew = np.clip((cube - 3 * mean * square + 2 * mean**3) / variance, -1, 1) / 2
    reach = np.sqrt(skew**2 + variance)
    points = used + mean + skew + np.array([-reach, reach])
    weights = total[used] * (1 + np.array([skew, -skew]) / reach) / 2
    return np.exp(low + width * points.ravel()), weights.ravel()


def times_of(data: Lifetimes, kind: str) -> tuple[Array, Array]:
    """The condensed times and weights of the exact, right- or left-censored rows."""
    rows = np.flatnonzero(data.masks[kind])  # several times quicker to index by than the mask
    return condense((data.d if kind == "left" else data.a)[rows], data.counts[rows])
