"""From one cell's tally and exact values to its rows of results."""

from typing import Any, TypeAlias

import numpy as np

from irlib.numerics.arrays import Array, quietly
from irlib.simulation.designs.design import Exact
from irlib.simulation.study import Study
from irlib.simulation.summary.caveats import review
from irlib.simulation.summary.tally import Tally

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


@quietly()
def measures(study: Study, tally: Tally, exact: Exact) -> tuple[Columns, Columns]:
    """The rows of the results table, and of the table of winners."""
    names, truths = [e.name for e in study.estimators], study.design.truths
    truth, reference = np.array(list(truths.values())), names.index(study.reference)
    unknown = np.full((len(names), len(truth)), np.nan)
    known = {name: exact.means.get(name, unknown) for name in MEASURES}
    mean, mean_error = tally.average("mean")
    mse, mse_error = tally.average("mse")
    missing = study.replications - tally.count("mean")
    found = {
        "mean": (mean, mean_error, known["mean"]),
        "bias": (mean - truth, mean_error, known["mean"] - truth),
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
    value, error, true = figures = np.array(list(found.values())).swapaxes(0, 1)
    notes = review(list(found), figures, tally, exact, reference)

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
    error[~np.isfinite(error) & (excess > 1e100)] = 0  # its square has overflowed
    rounding = 1e-9 * risks[:, None]  # two routes to the same estimator must tie
    worse = ((excess > 2 * error + rounding) & ~np.isnan(risks)).any(axis=1) | np.isnan(risks)
    return [
        [int(i) for i in np.argsort(risk) if not out[i]]
        for risk, out in zip(risks.T, worse.T, strict=True)
    ]
