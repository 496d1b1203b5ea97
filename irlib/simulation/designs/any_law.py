"""The estimators that need the lifetimes themselves, on an array of samples."""

import numpy as np

from irlib.errors import NoEstimateError
from irlib.inference.classical import NO_OPTIMUM, best_laws
from irlib.inference.fit import INFINITE_MEAN
from irlib.inference.replicated.samples import Samples
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Array, quietly
from irlib.simulation.answers import Answers, value_of
from irlib.simulation.cancellation import checkpoint, pieces
from irlib.simulation.designs.design import Outcome
from irlib.simulation.estimator import Estimator


@quietly()
def estimate_any(
    samples: Samples,
    estimators: tuple[Estimator, ...],
    quantities: tuple[Quantity, ...],
    *,
    truths: Array,
    level: float,
) -> Outcome:
    found = Outcome.empty(len(estimators), len(quantities), len(samples))
    for i, estimator in enumerate(estimators):
        if estimator.criterion:
            for piece in pieces(len(samples), max(20_000 // samples.cost, 1)):
                times = samples.exact[0][:, piece]
                law, ok = best_laws(estimator.criterion, times, estimator.entry.family())
                for j, quantity in enumerate(quantities):
                    value = value_of(quantity, law)
                    found.values[i, j, piece] = np.where(ok & np.isfinite(value), value, np.nan)
                    if np.isnan(found.values[i, j, piece]).any():
                        found.record(
                            i, j, NoEstimateError(INFINITE_MEAN if ok.all() else NO_OPTIMUM)
                        )
            continue
        for k in range(len(samples)):
            checkpoint()
            answers = Answers(estimator, samples.lifetimes(k))
            for j, quantity in enumerate(quantities):
                try:
                    found.values[i, j, k] = answers.estimate(quantity)
                    low, high = answers.interval(quantity, level)
                    found.widths[i, j, k], found.covered[i, j, k] = (
                        high - low,
                        low <= truths[j] <= high,
                    )
                except NoEstimateError as error:
                    found.record(i, j, error)
    return found
