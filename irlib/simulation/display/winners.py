"""Who wins where: a grid of a study's cells, each of which names its best estimator."""

import re
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from irlib.document import style
from irlib.document.style import Figure
from irlib.simulation.display.figures import colour, place_label, places
from irlib.simulation.engine import Results
from irlib.simulation.estimator import Estimator

_MOST_NAMED = 3
"""A larger tie is counted, and named on hover."""
_LETTERS = 45
"""Roughly how many fit across the grid on a phone."""


def winners(results: Results, quantity: str) -> Figure:
    """The sample sizes run across and the true values down, unless the sizes are the more."""
    estimators = results.study.estimators
    rows = results.winners[results.winners["quantity"] == quantity].sort_values(results.axes)
    cells = [
        {axis: place_label(results, axis, place) for axis, place in places(dict(cell)).items()}
        for _, cell in rows[results.axes].iterrows()
    ]
    sizes = [cell.pop("size") for cell in cells]
    truths = [", ".join(cell.values()) for cell in cells]
    grid = pd.Series(rows["winners"].to_numpy(), [truths, sizes]).unstack(sort=False)
    grid = grid.map(lambda tied: tied if isinstance(tied, tuple) else None)
    if grid.shape[1] > max(grid.shape[0], 4):
        grid = grid.T
    names, letters = _brief(estimators), max(_LETTERS // grid.shape[1], 10)
    text = grid.map(lambda tied: _label(tied, names, letters))
    tints: dict[tuple[str, ...], str] = {(e.name,): style.pale(colour(e), 0.45) for e in estimators}
    tints[()] = style.pale(style.DATA, 0.15)
    steps = {tied: (i + 0.5) / len(tints) for i, tied in enumerate(tints)}
    trace = {
        "type": "heatmap",
        "x": [style.plain(label, letters) for label in grid.columns],
        "y": [style.plain(label, 14) for label in grid.index],
        "z": grid.map(lambda tied: steps.get(tied, steps[()])).to_numpy().tolist(),
        "colorscale": [
            ((i + edge) / len(tints), tint)
            for i, tint in enumerate(tints.values())
            for edge in (0, 1)
        ],
        "text": text.to_numpy().tolist(),
        "hovertext": grid.map(lambda t: "<br>".join(map(style.plain, t or ()))).to_numpy().tolist(),
        **{"texttemplate": "%{text}", "hoverinfo": "text", "showscale": False},
        "textfont": {"color": "black", "size": 12 if grid.shape[1] <= 4 else "auto"},
        **{"zmin": 0, "zmax": 1, "xgap": 3, "ygap": 3},
    }
    x, y = (style.axis("") | {"type": "category", "showgrid": False} for _ in "xy")
    lines = max(label.count("<br>") + 1 for label in text.to_numpy().ravel())
    return style.figure(
        [trace],
        title=f"{quantity}: who has the lowest risk?",
        x=x | {"side": "top"},
        y=y | {"autorange": "reversed"},
        height=90 + len(grid) * (16 * max(lines, 2) + 14),
        margin={"l": 40, "r": 4, "t": 76, "b": 8},
    )


def _label(tied: tuple[str, ...] | None, names: dict[str, str], letters: int) -> str:
    if not tied:
        return "Not run" if tied is None else "No estimate"
    first, *others = (names[name] for name in tied)
    rest = [f"= {name}" for name in others]
    if len(tied) > _MOST_NAMED:
        rest = [f"= {len(others)} others"]
    lines = [style.plain(name, letters) for name in (first, *rest)]
    return "<br>".join(["<b>Tie</b>", *lines] if others else lines)


def _brief(estimators: Sequence[Estimator]) -> dict[str, str]:
    """Each name without the parameters, or the loss, that do not tell it from the others."""
    made = [e for e in estimators if e == replace(e, name="")]
    parts = {part for e in made for part in e.name.split(" · ")}
    bare = {part: re.sub(r" \([^()]*\)", "", part) for part in parts}
    short = {p: b if list(bare.values()).count(b) == 1 else p for p, b in bare.items()}
    if len(losses := {e.loss.label for e in made if e.priors}) == 1:
        short[losses.pop()] = ""
    return {e.name: e.name for e in estimators} | {
        e.name: ", ".join(filter(None, map(short.get, e.name.split(" · ")))) for e in made
    }
