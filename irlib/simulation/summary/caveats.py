"""Which figures of a cell to withhold, and the notes that say why or how far to trust the rest.

Arrays run over measures, estimators and quantities.
"""

from collections.abc import Sequence

import numpy as np

from irlib.numerics.arrays import Array, Mask
from irlib.simulation.designs.design import Exact
from irlib.simulation.summary.tally import Tally

INFINITE = "The true value is infinite, or too large to represent, so no average is given."
NO_RATIO = "This estimator or the reference has no finite average above zero, so there is no ratio."
ERRATIC = "This average has no finite variance, so its standard error is too small."
RARE = (
    "The simulation has missed the rare samples that decide this average, so its standard error "
    "is too small. Use the exact value, or more replications."
)
PARTIAL = "Averaged over the replications that have an estimate."
SOMETIMES = "The estimate exists for some samples only. A milder loss or a stronger prior may help."
TOO_LARGE = "Too large to represent."
NO_ERROR = "The standard error is too large to represent, or rests on a single replication."
NO_INTERVAL = (
    "Only the MLE and the exact Bayes estimators have intervals, where the data bound them: not "
    "Tierney-Kadane, Lindley or the other classical methods. In a stress-strength study only a "
    "Bayes estimator of P(T < X) has one."
)

_RESTS_ON = {"bias": "mean", "rmse": "mse", "efficiency": "mse", "risk_efficiency": "risk"}


def review(
    names: Sequence[str], figures: Array, tally: Tally, exact: Exact, reference: int
) -> np.ndarray:
    """Blank the values, errors and exact values in `figures` that would mislead; give notes."""
    value, error, true = figures
    bases = [names.index(_RESTS_ON.get(name, name)) for name in names]
    ratio, interval, counted = (
        np.array([name in group for name in names])[:, None, None]
        for group in (
            ("efficiency", "risk_efficiency"),
            ("coverage", "width"),
            ("coverage", "missing"),
        )
    )

    def inherited(flags: Mask) -> Mask:
        """A measure is no better than the average it rests on, or a ratio than the reference's."""
        flags = flags[bases]
        return flags | (ratio & flags[:, reference, None])

    rare = inherited((abs(value - true) > 5 * error + 1e-4 * abs(true)) & ~counted)
    never = np.zeros(value.shape[1:], dtype=bool)
    erratic = inherited(np.array([exact.erratic.get(name, never) for name in names]))
    infinite = inherited(np.isinf(true))
    value[infinite | inherited(np.isinf(value)) | np.isinf(value)] = np.nan
    error[np.isnan(value) | np.isinf(error)] = np.nan
    true[ratio & (infinite | np.isinf(true))] = np.nan

    # An estimator that never has an estimate has no interval to judge either.
    void = interval & (tally.count("mean") == 0)
    figures[:, void] = np.nan

    missing = value[names.index("missing")]
    counts = np.where(interval & ~void, tally.count("width"), tally.count("mean"))
    notes = np.full(value.shape, "", dtype=object)
    for where, note in (  # each replaces those before it
        (inherited(counts < tally.count("mean") + missing), PARTIAL),
        (rare, RARE),
        (erratic, ERRATIC),
        (np.isnan(error), NO_ERROR),
        (np.isnan(value), TOO_LARGE),
        (infinite, INFINITE),
        (np.isnan(value) & ratio, NO_RATIO),
        (counts == 0, NO_INTERVAL),
    ):
        notes[where] = note
    for i, j in zip(*np.nonzero(missing), strict=True):
        empty = (counts[:, i, j] == 0) & (tally.count("mean")[i, j] == 0)
        reason = tally.reasons.get((i, j), SOMETIMES)
        notes[empty, i, j] = notes[names.index("missing"), i, j] = reason
    return notes
