"""Set a paper's printed figures beside freshly computed ones."""

from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd

from irlib.errors import InputError
from irlib.simulation.engine import simulate
from irlib.simulation.papers import PAPERS
from irlib.text import quoted

_MEASURES = {
    "linex_risk": "risk",
    "linex_efficiency": "risk_efficiency",
    "mse_efficiency": "efficiency",
}


def reproduce(name: str) -> pd.DataFrame:
    """Every printed figure of a study, with our `exact` and `simulated` values and a `verdict`.

    `mcse` is the Monte Carlo error at the paper's number of replications. A figure "agrees" if
    it is within three such errors, plus its rounding, of the exact value.
    """
    if name not in PAPERS:
        raise InputError(
            f"There is no study called {quoted(name)}. Choose from {', '.join(PAPERS)}."
        )
    paper = PAPERS[name]
    with (files("irlib.simulation") / "printed" / f"{name}.csv").open() as file:
        printed = pd.read_csv(file)
    ours = {}
    rows: list[Any] = list(printed.itertuples())
    for study in set(paper.studies.values()):
        results = simulate(study)
        table = results.table
        keys = table[[*results.axes, "quantity", "estimator", "measure"]].itertuples(
            index=False, name=None
        )
        values = table[["exact", "value", "mcse"]].to_numpy(float, na_value=np.nan)
        ours[id(study)] = dict(zip(keys, values, strict=True))
    exact, simulated, mcse = np.transpose(
        [
            ours[id(paper.studies[row.table])][
                *paper.locate(row), _MEASURES.get(row.statistic, row.statistic)
            ]
            for row in rows
        ]
    )
    allowed = 3 * mcse + 0.5 * 10.0**-paper.decimals
    if name == "linex":
        allowed = _formula_tolerance(printed, exact, allowed)
    verdict = np.where(abs(printed["published"] - exact) <= allowed, "agrees", "differs")
    frame = printed.assign(exact=exact, simulated=simulated, mcse=mcse).astype({"exact": "Float64"})
    return frame.assign(verdict=np.where(np.isnan(exact), "not comparable", verdict))


def _formula_tolerance(printed: pd.DataFrame, exact: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """Dey's risks are calculated, so they get no allowance for chance: only one and a half units
    in the last place, which an efficiency inherits from the two risks that it divides."""
    slack, statistic = 1.5e-4, printed["statistic"]
    allowed = np.where(statistic.isin(["linex_risk", "mse"]), slack, allowed)
    for ratio, risk in (("linex_efficiency", "linex_risk"), ("mse_efficiency", "mse")):
        rows = statistic == ratio
        pairs = exact[statistic == risk].reshape(-1, 2)
        allowed[rows] = exact[rows] * (slack / pairs).sum(axis=1)
    return allowed


def overall(frame: pd.DataFrame) -> str:
    """The verdict on a whole study, in a line."""
    agree, total = int((frame["verdict"] == "agrees").sum()), len(frame)
    if (frame["verdict"] == "not comparable").all():
        return "This table cannot be reproduced, as the paper's fuzzy sets are unknown."
    share = f"All {total}" if agree == total else f"{agree} of the {total}"
    return f"{share} printed figures agree with the exact values, within chance and rounding."


def arranged(name: str, frame: pd.DataFrame, table: int, ours: str = "exact") -> pd.DataFrame:
    """One table as the paper lays it out, with our `exact` or `simulated` value beside each."""
    paper = PAPERS[name]
    rows = frame[frame["table"] == table].dropna(axis=1, how="all")
    rows = rows.rename(columns={"published": "printed"})
    across = [c for c in paper.columns if c in rows and rows[c].nunique() > 1]
    short = {"theta": "θ = ", "loss_shape": "a = "}
    headers = [
        ", ".join(f"{short[c]}{v:g}" if c in short else v for c, v in zip(across, key, strict=True))
        for key in rows[across].itertuples(index=False)
    ]
    wide = rows.assign(header=headers).pivot_table(
        index=list(paper.rows), columns="header", values=["printed", ours], sort=False
    )
    order = [(source, header) for header in dict.fromkeys(headers) for source in ("printed", ours)]
    return wide[order].swaplevel(axis=1).rename_axis(columns=["", ""])
