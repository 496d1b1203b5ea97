"""A Monte Carlo study from the sidebar's controls, and the controls from a study."""

import re
from collections.abc import Iterable
from functools import partial
from itertools import cycle, groupby, product
from typing import Any

import streamlit as st

import irlib
from irlib import Estimator, InputError, LifeTest, Reliability, StressTest, Study
from irlib.analysis.stress_strength import ROLES
from irlib.model.losses import Absolute, Entropy, Loss, Precautionary, Quadratic, Squared
from irlib.model.priors import Double, Gamma, InverseGamma, Jeffreys, Prior
from irlib.model.quantities import Quantity
from irlib.text import exactly, quoted
from pages._ui.panels import runs, slots
from pages._ui.state import settings
from pages._ui.widgets import controls, pickers

KINDS = {"life": "Life test", "stress": "Stress-strength"}
HIGHLIGHT = "at.highlight"
"""The setting that lists, by their numbers, the estimators that the charts bring forward."""
_SPARE_LOSSES = (
    Squared(),
    Precautionary(),
    Quadratic(),
    Entropy(1),
    Absolute(),
    *map(Entropy, (2, 3, 4)),
)
_QUANTITIES = {
    "theta": "θ",
    "rate": "λ",
    "median": "Median life",
    "b10": "B10 life",
    "reliability": "R(t₀)",
}


def choose() -> Study:
    """Every control is drawn before any is judged, so a wrong entry hides nothing."""
    st.subheader("Design", anchor=False)
    kind = controls.choice("design", "Design", KINDS, buttons=True, label_visibility="collapsed")
    problems: list[InputError] = []
    design = None
    try:
        design = _life_test() if kind == "life" else _stress_test()
    except InputError as error:
        problems.append(error)
    st.subheader("Estimators", anchor=False)
    estimators = _estimators(kind, design)
    _follow(kind, [estimator.name for estimator in estimators])
    st.subheader("Scoring", anchor=False)
    note = "How many samples each cell draws. Four times as many halve the error bars."
    replications = controls.count(
        f"{kind}.replications", "Replications", 2000, (2, 100_000), 10**9, note
    )
    with settings.drawer("Risk, reference, level and seed"):
        risk = pickers.loss(f"{kind}.risk", label="Loss that scores them (the risk)")
        names = {str(i): e.name for i, e in enumerate(estimators, 1)}
        note = "Efficiencies and relative MSEs refer to this estimator."
        reference = names.get(
            controls.choice(f"{kind}.reference", "Reference", names or {"1": "None"}, help=note), ""
        )
        level, seed = controls.level(f"{kind}.level"), controls.seed(f"{kind}.seed")
    if design is None:
        raise problems[0]
    if not estimators:
        raise InputError("There is nothing to compare. Add the MLE or a prior.")
    return Study(
        design=design,
        estimators=estimators,
        replications=replications,
        seed=seed,
        risk=risk,
        level=level,
        reference=reference,
    )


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
            "quantities": ";".join(dict.fromkeys(named)),
        }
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
    texts |= _estimator_entries(study)
    settings.replace(
        (f"{kind}.", HIGHLIGHT), {"design": kind} | {f"{kind}.{k}": v for k, v in texts.items()}
    )


def _life_test() -> LifeTest:
    note = "The values of θ to simulate from. Pick some, or type your own."
    thetas = controls.numbers(
        "life.theta",
        "True θ",
        ["0.1", "0.25", "0.5", "1", "2", "4", "8"],
        ["0.5", "1", "2", "4", "8"],
        format_func=lambda entry: re.sub(r"(\.0*[1-9]\d{5})\d+", r"\1…", entry),
        help=note,
    )
    sizes = controls.numbers(
        "life.n", "Sample sizes", ["5", "10", "25", "50", "100", "250"], ["10", "25", "100"]
    )
    note = "What to estimate. For another life quantile, type it as `quantile:0.01`."
    named = controls.several(
        "life.quantities",
        "Quantities",
        list(_QUANTITIES),
        ["theta"],
        format_func=lambda key: _QUANTITIES.get(key, key),
        help=note,
    )
    times = (
        controls.numbers("life.t0", "Times t₀", ["0.5", "1", "1.5", "2", "3"], ["1"])
        if "reliability" in named
        else []
    )
    scheme = pickers.scheme("life.scheme")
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
    )


def _stress_test() -> StressTest:
    note = "Each entry lists the strength, the lower stress and any upper stress, with commas."
    offered = ["0.5, 0.92, 1.3", "1, 2, 0.5", "1.5, 12, 0.2"]
    shapes = controls.several(
        "stress.shapes", "True shapes", offered, offered, tidy=controls.ascending, help=note
    )
    offered = [f"{n}, {n}, {n}" for n in (10, 25, 50, 150)]
    sizes = controls.several(
        "stress.n", "Sample sizes", offered, offered[:3], tidy=controls.ascending, help=note
    )
    return StressTest(
        shapes=tuple(_numbers("True shapes", row.split(",")) for row in shapes),
        n=tuple(_numbers("Sample sizes", row.split(",")) for row in sizes),
    )


def _estimators(kind: str, design: LifeTest | StressTest | None) -> tuple[Estimator, ...]:
    """The MLE and every prior with every loss, unless a file brought a list of its own."""
    if from_file := settings.read(
        f"{kind}.file", None, lambda text: irlib.load_study(text.encode())
    ):
        st.caption(f"{len(from_file.estimators)} estimators, as the study file lists them.")
        st.button(
            "Choose priors and losses instead", on_click=settings.replace, args=(f"{kind}.file", {})
        )
        return from_file.estimators
    mle = controls.switch(f"{kind}.mle", "Maximum likelihood (MLE)", True)
    unit, size, samples = 1.0, 1.0, 3
    if isinstance(design, LifeTest):
        law = irlib.InverseRayleigh(theta=sorted(design.theta)[len(design.theta) // 2])
        unit = controls.unit_near(law.scale)
        size = (
            1.0
            if design.quantities[0].bounded
            else controls.unit_near(design.quantities[0].of(law))
        )
    elif design:
        samples = len(design.n[0])

    def prior(name: str, i: int) -> Prior | tuple[Prior, ...]:
        if kind == "life":
            return pickers.prior(
                name, unit, InverseGamma(shape=3, scale=4) if i > 1 else Jeffreys(), f"Prior {i}"
            )
        each = tuple(
            pickers.shape_prior(f"{name}.{role}", f"Prior {i}: {ROLES[role].lower()}")
            for role in list(ROLES)[:samples]
        )
        return each if len(set(each)) > 1 else each[0]

    def loss(name: str, i: int) -> Loss:
        first, later = (Squared(), Quadratic()) if kind == "life" else (Quadratic(), Squared())
        return pickers.loss(name, size, first if i == 1 else later, f"Loss {i}")

    spares: list[Any] = [Jeffreys(), *(Gamma(shape=a, rate=a) for a in range(2, 2 + slots.MOST))]
    if kind == "life":
        spares = pickers.every_prior(Jeffreys(), unit)
        spares += [InverseGamma(shape=a + 1, scale=a * unit**2) for a in range(1, slots.MOST)]
    priors = slots.several(
        f"{kind}.prior",
        "prior",
        default=2 if kind == "life" else 1,
        fewest=0,
        pick=prior,
        entries=partial(_prior_entries, kind == "life"),
        spares=spares,
    )
    losses: list[Loss] = []
    if priors:
        losses = slots.several(
            f"{kind}.loss",
            "loss",
            default=1,
            fewest=1,
            pick=loss,
            entries=pickers.entries,
            spares=_SPARE_LOSSES,
        )
    method = controls.method("life.method") if kind == "life" and priors else "exact"
    estimators = _crossed(mle, priors, losses, method)
    if len(estimators) < int(mle) + len(priors) * len(losses):
        st.info("Two priors or two losses are the same, so they count once.")
    return estimators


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


def _prior_entries(life: bool, slot: str, prior: Prior | tuple[Prior, ...]) -> dict[str, str]:
    names = [slot] if life else [f"{slot}.{role}" for role in ROLES]
    pairs = zip(names, cycle(prior if isinstance(prior, tuple) else [prior]))
    return {key: text for pair in pairs for key, text in pickers.entries(*pair).items()}


def _crossed(
    mle: bool, priors: Iterable[Any], losses: Iterable[Loss], method: str
) -> tuple[Estimator, ...]:
    bayes = (Estimator(prior=p, loss=loss, method=method) for p, loss in product(priors, losses))
    estimators = (Estimator(), *bayes) if mle else bayes
    return tuple({e.name: e for e in estimators}.values())


def _estimator_entries(study: Study) -> dict[str, str]:
    bayes = [e for e in study.estimators if e.prior is not None]
    priors, losses = (
        list(dict.fromkeys(e.priors for e in bayes)),
        list(dict.fromkeys(e.loss for e in bayes)),
    )
    mle, method = len(bayes) < len(study.estimators), bayes[0].method if bayes else "exact"
    factors = (
        f for each in priors for p in each if isinstance(p, Double) for f in (p.first, p.second)
    )
    crossed = _crossed(
        mle, (each if len(set(each)) > 1 else each[0] for each in priors), losses, method
    )
    if (
        crossed != study.estimators
        or max(len(priors), len(losses)) > slots.MOST
        or any(isinstance(f, Double) for f in factors)
    ):
        return {"file": irlib.dump_study(study)}
    texts = {"mle": "on" if mle else "off", "method": method}
    texts |= {"prior.count": str(len(priors)), "loss.count": str(len(losses) or 1)}
    for i, each in enumerate(priors, 1):
        texts |= _prior_entries(isinstance(study.design, LifeTest), f"prior{i}", each)
    for i, loss in enumerate(losses, 1):
        texts |= pickers.entries(f"loss{i}", loss)
    return texts


def _numbers(label: str, entries: list[str]) -> tuple[Any, ...]:
    values = []
    for entry in entries:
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
