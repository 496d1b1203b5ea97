"""A Monte Carlo study from the sidebar's controls, and the controls from a study."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import Any

import streamlit as st

from irlib import InputError, LifeTest, Reliability, StressTest, Study
from irlib.inference.registry import MODELS, RAYLEIGH
from irlib.model.quantities import Quantity
from irlib.simulation.designs.schemes import Progressive
from irlib.text import exactly, quoted
from pages._ui.panels import estimators, runs
from pages._ui.state import settings
from pages._ui.widgets import controls, lists, pickers

KINDS = {"life": "Life test", "stress": "Stress-strength"}
HIGHLIGHT = "at.highlight"
"""The setting that lists, by their numbers, the estimators that the charts bring forward."""
_QUANTITIES = {
    "theta": "θ",
    "rate": "λ",
    "median": "Median life",
    "b10": "B10 life",
    "reliability": "R(t₀)",
    "mean": "Mean life",
    "shape": "Shape",
    "scale": "Scale",
}


def choose() -> tuple[Study, int]:
    """The study, and how many of the chosen estimators were left out of it.

    Every control is drawn before any is judged, so a wrong entry hides nothing.
    """
    st.subheader("Design", anchor=False)
    kind = controls.choice("design", "Design", KINDS, buttons=True, label_visibility="collapsed")
    problems: list[InputError] = []
    design = None
    try:
        design = _life_test() if kind == "life" else _stress_test()
    except InputError as error:
        problems.append(error)
    st.subheader("Estimators", anchor=False)
    chosen, refusals = estimators.choose(kind, design)
    _follow(kind, [estimator.name for estimator in chosen])
    st.subheader("Scoring", anchor=False)
    note = "How many samples each cell draws. Four times as many halve the error bars."
    replications = controls.count(
        f"{kind}.replications", "Replications", 2000, (2, 100_000), 10**9, note
    )
    with settings.drawer("Risk, reference, level and seed"):
        risk = pickers.loss(f"{kind}.risk", label="Loss that scores them (the risk)")
        names = {str(i): e.name for i, e in enumerate(chosen, 1)}
        note = "Efficiencies and relative MSEs refer to this estimator."
        reference = names.get(
            controls.choice(f"{kind}.reference", "Reference", names or {"1": "None"}, help=note), ""
        )
        level, seed = controls.level(f"{kind}.level"), controls.seed(f"{kind}.seed")
    if design is None:
        raise problems[0]
    if not chosen:
        advice = refusals[0] if refusals else "Add the MLE or a prior."
        raise InputError(f"There is nothing to compare. {advice}")
    study = Study(
        design=design,
        estimators=chosen,
        replications=replications,
        seed=seed,
        risk=risk,
        level=level,
        reference=reference,
    )
    return study, len(refusals)


def open_study(study: Study) -> None:
    """Set the controls to this study, unless it is too large for them."""
    runs.validate_cells(study)
    design = study.design
    if isinstance(design, LifeTest):
        kind = "life"
        times = [q.t0 for q in design.quantities if isinstance(q, Reliability)]
        named = [q.name if isinstance(q, Reliability) else str(q) for q in design.quantities]
        if [name for name, _ in groupby(named)].count(Reliability.name) > 1:
            named, times = list(map(str, design.quantities)), []  # or their order would change
        texts = {
            "theta": _joined(design.theta),
            "n": _joined(design.n),
            "model": design.model,
            "quantities": ";".join(dict.fromkeys(named)),
        }
        texts |= {"shape": _joined(design.shape)} if design.shape else {}
        texts |= ({"t0": _joined(times)} if times else {}) | pickers.entries(
            "scheme", design.scheme
        )
    else:
        kind = "stress"
        texts = {
            key: ";".join(_joined(row, ", ") for row in getattr(design, key))
            for key in ("shapes", "n")
        }
    names = [estimator.name for estimator in study.estimators]
    texts |= {key: str(getattr(study, key)) for key in ("replications", "seed", "level")}
    texts |= {"reference": str(names.index(study.reference) + 1)} | pickers.entries(
        "risk", study.risk
    )
    texts |= estimators.entries(study)
    settings.replace(
        (f"{kind}.", HIGHLIGHT), {"design": kind} | {f"{kind}.{k}": v for k, v in texts.items()}
    )


def _life_test() -> LifeTest:
    note = "The values of θ to simulate from. Pick some, or type your own."
    thetas = lists.numbers(
        "life.theta",
        "True θ",
        ["0.1", "0.25", "0.5", "1", "2", "4", "8"],
        ["0.5", "1", "2", "4", "8"],
        format_func=lambda entry: re.sub(r"(\.0*[1-9]\d{5})\d+", r"\1…", entry),
        help=note,
    )
    for_sizes = st.container()
    note = "What to estimate. For another life quantile, type it as `quantile:0.01`."
    named = lists.several(
        "life.quantities",
        "Quantities",
        list(_QUANTITIES),
        ["theta"],
        format_func=lambda key: _QUANTITIES.get(key, key),
        help=note,
    )
    times = (
        lists.numbers("life.t0", "Times t₀", ["0.5", "1", "1.5", "2", "3"], ["1"])
        if "reliability" in named
        else []
    )
    scheme = pickers.scheme("life.scheme")
    if isinstance(scheme, Progressive) and scheme.units:
        sizes = [str(scheme.units)]
        for_sizes.caption(
            f"The listed removals fix the sample size at {scheme.units:,}. To have your own sizes "
            "back, withdraw a share of n."
        )
    else:
        with for_sizes:
            offered = ["5", "10", "25", "50", "100", "250"]
            sizes = lists.numbers(
                "life.n", "Sample sizes", offered, ["10", "25", "100"], whole=True
            )
    model, shapes = _true_law()
    quantities: list[Any] = []
    for name in named:
        quantities += (
            map(Reliability, _numbers("Times t₀", times))
            if name == "reliability"
            else [Quantity.parse(name)]
        )
    return LifeTest(
        theta=_numbers("True θ", thetas),
        n=_numbers("Sample sizes", sizes),
        quantities=tuple(quantities),
        scheme=scheme,
        model=model,
        shape=() if shapes is None else _numbers("True shapes", shapes),
    )


def _true_law() -> tuple[str, list[str] | None]:
    """The law that the lives are drawn from, and its shapes if it has any."""
    with settings.drawer("True law"):
        note = "Under any law, θ fixes the median life m by 1/θ = m² ln 2."
        model = controls.choice("life.model", "Lives are drawn from", estimators.LAWS, help=note)
        if model != RAYLEIGH.name and settings.drawing():
            st.caption("Here θ only stands for the median. To compare laws, study a life or R(t₀).")
        if MODELS[model].shape:
            return model, None
        note = "Each is tried with every θ and every sample size."
        offered = ["0.5", "1", "1.5", "2", "3", "5"]
        return model, lists.numbers("life.shape", "True shapes", offered, ["1.5", "3"], help=note)


def _stress_test() -> StressTest:
    note = "Each entry lists the strength, the lower stress and any upper stress, with commas."
    offered = ["0.5, 0.92, 1.3", "1, 2, 0.5", "1.5, 12, 0.2"]
    shapes = lists.rows("stress.shapes", "True shapes", offered, offered, help=note)
    offered = [f"{n}, {n}, {n}" for n in (10, 25, 50, 150)]
    sizes = lists.rows("stress.n", "Sample sizes", offered, offered[:3], help=note)
    return StressTest(
        shapes=tuple(_numbers("True shapes", lists.cells(row)) for row in shapes),
        n=tuple(_numbers("Sample sizes", lists.cells(row)) for row in sizes),
    )


def _follow(kind: str, names: list[str]) -> None:
    """Settings that number an estimator stay with it when others are added or removed."""
    old_kind, old = st.session_state.get("estimators", ("", []))
    st.session_state["estimators"] = kind, names
    if old_kind != kind or len(old) == len(names):
        return
    moves = {str(i): str(names.index(name) + 1) for i, name in enumerate(old, 1) if name in names}
    for setting in (f"{kind}.reference", HIGHLIGHT):
        if not (text := settings.text_of(setting)) or settings.arrived(setting):
            continue
        if kept := [moves[place] for place in text.split(";") if place in moves]:
            settings.write(setting, ";".join(kept))
        else:
            settings.forget(setting)
            if setting != HIGHLIGHT:
                st.toast("The reference was removed, so the first estimator takes its place.")


def _numbers(label: str, entries: list[str]) -> tuple[Any, ...]:
    values = []
    for entry in entries:
        if entry.endswith(lists.DOUBT):
            raise InputError(
                f"In “{label}”, {quoted(entry[:-1])} can be read in more than one way. Remove it, "
                "and write one number as `1500` or `1.5`, and several as `1, 500`."
            )
        try:
            values.append(float(entry))
        except ValueError:
            raise InputError(
                f"“{label}” takes numbers, and {quoted(entry)} is not one. Remove that entry."
            ) from None
    if not values:
        raise InputError(f"“{label}” is empty. Pick or type at least one value.")
    return tuple(values)


def _joined(values: Iterable[float], separator: str = ";") -> str:
    return separator.join(map(exactly, values))
