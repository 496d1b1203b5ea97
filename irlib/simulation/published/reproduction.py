"""Set a paper's printed figures beside freshly computed ones."""

from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd

from irlib.errors import InputError
from irlib.simulation.engine import Results, simulate
from irlib.simulation.published.papers import PAPERS, Paper
from irlib.text import quoted
from irlib.validation import validate_kind

_MEASURES = {
    "linex_risk": "risk",
    "linex_efficiency": "risk_efficiency",
    "mse_efficiency": "efficiency",
}


def reproduce(name: str) -> pd.DataFrame:
    """Set every printed figure of a published study beside freshly computed values.

    Parameters
    ----------
    name : {"double-priors", "entropy-loss", "linex", "fuzzy", "stress-strength"}
        The study.

    Returns
    -------
    DataFrame
        A row for each `published` figure, with the `exact` and `simulated` values, the Monte Carlo
        error `mcse` at the paper's number of replications, and a `verdict`. A figure "agrees" if it
        is within three such errors, plus its rounding, of the exact value.

    Raises
    ------
    InputError
        If there is no such study.

    Examples
    --------
    >>> import irlib
    >>> irlib.reproduce("linex")["verdict"].value_counts().to_dict()
    {'agrees': 175, 'differs': 41}
    """
    paper, printed = _paper(name), printed_figures(name)
    ours = {study: _by_place(simulate(study)) for study in set(paper.studies.values())}
    tables = {table: ours[study] for table, study in paper.studies.items()}
    rows: list[Any] = list(printed.itertuples())
    exact, simulated, mcse = np.transpose(
        [
            tables[row.table][*paper.locate(row), _MEASURES.get(row.statistic, row.statistic)]
            for row in rows
        ]
    )
    allowed = 3 * mcse + 0.5 * 10.0**-paper.decimals
    if name == "linex":
        allowed = _formula_tolerance(printed, exact, allowed)
    verdict = np.where(abs(printed["published"] - exact) <= allowed, "agrees", "differs")
    frame = printed.assign(exact=exact, simulated=simulated, mcse=mcse).astype({"exact": "Float64"})
    return frame.assign(verdict=np.where(np.isnan(exact), "not comparable", verdict))


def printed_figures(name: str, *, as_text: bool = False) -> pd.DataFrame:
    """A row for each figure in a paper's tables. As text they keep their trailing zeros."""
    _paper(name)
    with (files("irlib.simulation.published") / "printed" / f"{name}.csv").open(
        encoding="utf-8"
    ) as file:
        return pd.read_csv(file, dtype=str if as_text else None)


def _paper(name: str) -> Paper:
    validate_kind("name", name, str, "the name of a study, such as `linex`")
    if name not in PAPERS:
        raise InputError(
            f"There is no study called {quoted(name)}. Choose from {', '.join(PAPERS)}."
        )
    return PAPERS[name]


def _by_place(results: Results) -> dict[tuple[Any, ...], np.ndarray]:
    places = results.table[[*results.axes, "quantity", "estimator", "measure"]]
    values = results.table[["exact", "value", "mcse"]].to_numpy(float, na_value=np.nan)
    return dict(zip(places.itertuples(index=False, name=None), values, strict=True))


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
    """One table as the paper lays it out, with our `exact` or `simulated` value beside each.

    A study with no exact values shows the simulated ones.
    """
    paper = _paper(name)
    if table not in paper.studies or ours not in ("exact", "simulated"):
        raise InputError(
            f"Choose a table from {', '.join(map(str, paper.studies))}, and exact or simulated."
        )
    rows = frame[frame["table"] == table].dropna(axis=1, how="all")
    ours = ours if ours in rows else "simulated"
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
    as_printed = pd.MultiIndex.from_frame(rows[list(paper.rows)].drop_duplicates())
    return wide.reindex(as_printed)[order].swaplevel(axis=1).rename_axis(columns=["", ""])
