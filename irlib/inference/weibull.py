"""The Weibull's shortcut: given the shape, exact and right-censored times have a sufficient sum."""

import numpy as np

from irlib.inference.generic.likelihood import Observations
from irlib.model.laws import Scaled
from irlib.numerics.arrays import Array, quietly


@quietly()
def log_likelihood(sample: Observations, law: Scaled) -> Array | None:
    """For a column of shapes, each with a row of scales. None if other kinds of row are present."""
    others = (sample.left, sample.interval, sample.fuzzy, sample.entry, sample.beaten)
    if any(weights.size for _, weights in others):
        return None
    times, weights = (np.concatenate(pair) for pair in zip(sample.exact, sample.right, strict=True))
    last, failed = np.log(times.max()), sample.exact[1]
    x = np.log(times) - last
    log_sum_of_powers = np.log(np.exp(law.shape * x) @ weights)[..., None]
    shift, r, total = law.shape * (last - law.log_scale), failed.sum(), x[: len(failed)] @ failed
    log_hazards = r * (np.log(law.shape) + shift - last) + (law.shape - 1) * total
    return log_hazards - np.exp(log_sum_of_powers + shift)
