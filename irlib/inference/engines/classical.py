"""Maximum spacings and least squares, for complete samples under any law."""

from dataclasses import replace

import numpy as np

from irlib.inference.base import Family
from irlib.inference.engines.replicated.plane import Criterion, Plane
from irlib.inference.engines.replicated.samples import Samples, across_times
from irlib.model.laws import Scaled
from irlib.numerics.arrays import Array, Mask, quietly
from irlib.numerics.special import log1mexp, log_failed

NO_OPTIMUM = (
    "This method finds no best law: its parameters run off to zero or infinity. It needs more "
    "distinct failure times, or another model."
)


def spacings(samples: Samples, law: Scaled) -> Array:
    """Σ ln(F(tᵢ) - F(tᵢ₋₁)) over the n + 1 gaps. A tie, or a gap lost in rounding, takes the
    density."""
    times, law = samples.exact[0], across_times(law)
    y = law.log_cumulative_hazard(times)
    start, end = y[..., :-1, :], y[..., 1:, :]
    gaps = log_failed(end + log1mexp(end - start)) - np.exp(start)
    tied = np.diff(times, axis=0) < 1e-5 * (times[-1:] - times[:1]).clip(max=times[1:]) + 1e-300
    if tied.any():
        gaps = np.where(tied, law.log_density((times[:-1] + times[1:]) / 2), gaps)
    return log_failed(y[..., 0, :]) + gaps.sum(axis=-2) - np.exp(y[..., -1, :])


def least_squares(samples: Samples, law: Scaled) -> Array:
    """-Σ (F(tᵢ) - i/(n + 1))²."""
    times = samples.exact[0]
    positions = np.arange(1, len(times) + 1)[:, None] / (len(times) + 1)
    failed = -np.expm1(across_times(law).log_reliability(times))
    return -np.square(failed - positions).sum(axis=-2)


@quietly()
def best_laws(criterion: Criterion, times: Array, family: Family) -> tuple[Scaled, Mask]:
    """The law that does best for each column of failure times, and whether there is one."""
    times = np.sort(times, axis=0)
    plane = Plane.of(Samples((times, np.ones(times.shape))), family)
    # The median, unlike the mean, lies where F still moves when there is an outlier.
    plane = replace(plane, log_life=np.median(np.log(times), axis=0))
    peaks = plane.maximise(criterion)
    distinct = (times[0] < times[-1]) | (family.size == 1)
    return plane.laws(peaks.point), peaks.found & distinct
