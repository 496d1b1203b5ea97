"""From one cell's tally and exact values to its rows of results."""

from typing import Any, TypeAlias

import numpy as np

from irlib.model.arrays import Array, quietly
from irlib.simulation.design import Exact
from irlib.simulation.study import Study
from irlib.simulation.tally import Tally

Columns: TypeAlias = dict[str, Any]

MEASURES = {
    "mean": "Mean",
    "bias": "Bias",
    "mse": "MSE",
    "rmse": "RMSE",
    "risk": "Risk",
    "efficiency": "Efficiency (MSE)",
    "risk_efficiency": "Efficiency (risk)",
    "coverage": "Interval coverage",
    "width": "Interval width",
    "missing": "Replications with no estimate",
}
_RESTS_ON = {"bias": "mean", "rmse": "mse", "efficiency": "mse", "risk_efficiency": "risk"}

INFINITE = "The true value is infinite, so no average is given."
NO_RATIO = "This estimator or the reference has an infinite average, so there is no ratio."
ERRATIC = "This average has no finite variance, so its standard error is too hopeful."
PARTIAL = "Averaged over the replications that have an estimate."
TOO_LARGE = "Too large to represent."
NO_INTERVAL = "No interval is computed for this estimator."


@quietly()
def measures(study: Study, tally: Tally, exact: Exact) -> tuple[Columns, Columns]:
    """The rows of the results table, and of the table of winners."""
    names, truths = [e.name for e in study.estimators], study.design.truths
    truth, reference = np.array(list(truths.values())), names.index(study.reference)
    known = {k: exact.means.get(k, np.full((len(names), len(truth)), np.nan)) for k in MEASURES}
    bias, bias_error = tally.average("bias")
    mse, mse_error = tally.average("mse")
    missing = study.replications - tally.sums["bias"][0]
    found = {
        "mean": (truth + bias, bias_error, known["mean"]),
        "bias": (bias, bias_error, known["mean"] - truth),
        "mse": (mse, mse_error, known["mse"]),
        "rmse": (
            np.sqrt(mse),
            mse_error / np.maximum(2 * np.sqrt(mse), 1e-300),
            np.sqrt(known["mse"]),
        ),
        "risk": (*tally.average("risk"), known["risk"]),
        "efficiency": (*tally.efficiency("mse", reference), known["mse"][reference] / known["mse"]),
        "risk_efficiency": (
            *tally.efficiency("risk", reference),
            known["risk"][reference] / known["risk"],
        ),
        "coverage": (*tally.average("coverage"), known["coverage"]),
        "width": (*tally.average("width"), known["width"]),
        "missing": (
            missing,
            np.sqrt(missing * (1 - missing / study.replications)),
            known["missing"] * study.replications,
        ),
    }
    value, error, true = np.array(list(found.values())).swapaxes(0, 1)
    notes = np.full(value.shape, "", dtype=object)
    for k, measure in enumerate(found):
        basis = _RESTS_ON.get(measure, measure)
        if basis in ("coverage", "width"):
            notes[k][tally.sums[basis][0] == 0] = NO_INTERVAL
        elif missing.any():
            notes[k][missing > 0] = PARTIAL if measure != "missing" else ""
            for place, reason in tally.reasons.items():
                if measure == "missing" or missing[place] == study.replications:
                    notes[k][place] = reason
        if basis in exact.erratic:
            notes[k][exact.erratic[basis]] = ERRATIC
        infinite = np.isinf(known[basis])
        if measure.endswith("efficiency"):
            infinite = infinite | infinite[reference]
            true[k][infinite] = np.nan
        notes[k][infinite] = NO_RATIO if measure.endswith("efficiency") else INFINITE
        value[k][infinite] = np.nan
    notes[np.isinf(value)] = TOO_LARGE
    value[np.isinf(value)] = np.nan
    error[np.isnan(value) | np.isinf(error)] = np.nan

    quantity, estimator, measure_index = np.indices(value.T.shape).reshape(3, -1)
    rows = {
        "quantity": np.array(list(truths), dtype=object)[quantity],
        "truth": truth[quantity],
        "estimator": np.array(names, dtype=object)[estimator],
        "measure": np.array(list(found), dtype=object)[measure_index],
        "value": value.T.ravel(),
        "mcse": error.T.ravel(),
        "exact": true.T.ravel(),
        "note": notes.T.ravel(),
    }
    best = _winners(tally, value[list(found).index("risk")])
    winners = {
        "quantity": np.array(list(truths), dtype=object),
        "winners": np.fromiter((tuple(names[i] for i in tied) for tied in best), dtype=object),
    }
    return rows, winners


def _winners(tally: Tally, risks: Array) -> list[list[int]]:
    """For each quantity, the estimators that no other beats by over two paired standard errors."""
    excess, error = tally.difference("risk")
    rounding = 1e-9 * risks[:, None]  # two routes to the same estimator must tie
    beaten = ((excess > 2 * error + rounding) & ~np.isnan(risks)).any(axis=1) | np.isnan(risks)
    return [
        [int(i) for i in np.argsort(risk) if not out[i]]
        for risk, out in zip(risks.T, beaten.T, strict=True)
    ]
