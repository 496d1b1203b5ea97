"""A study's estimators from the sidebar's controls, and the controls from its estimators."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import cycle, product
from typing import Any, TypeAlias

import streamlit as st

import irlib
from irlib import Estimator, InputError, LifeTest, StressTest, Study
from irlib.analyses.stress_strength import ROLES
from irlib.inference.registry import MODELS, RAYLEIGH
from irlib.model.losses import Absolute, Entropy, Loss, Precautionary, Quadratic, Squared
from irlib.model.priors import Double, Gamma, InverseGamma, Jeffreys, Prior
from irlib.simulation.display.tables import listed, target
from irlib.simulation.methods import METHODS
from pages._ui.panels import slots
from pages._ui.state import settings
from pages._ui.widgets import controls, lists, pickers

Design: TypeAlias = LifeTest | StressTest
LAWS = {name: model.short_title for name, model in MODELS.items()}
_CLASSICAL = {name: method.title for name, method in METHODS.items() if method.bayes is False}
_BAYES = {"exact": "Exact"} | {name: m.title for name, m in METHODS.items() if m.bayes}
_SPARE_LOSSES = (
    Squared(),
    Precautionary(),
    Quadratic(),
    Entropy(1),
    Absolute(),
    *map(Entropy, (2, 3, 4)),
)


@dataclass(frozen=True)
class _Choices:
    """Each law is fitted by each classical method, and with each prior, loss and Bayes method."""

    laws: Sequence[str]
    classical: Sequence[str]
    priors: Sequence[Any]
    losses: Sequence[Loss]
    methods: Sequence[str]

    def crossed(self) -> tuple[list[Estimator], list[str]]:
        """The estimators, and why any combination makes none."""
        made, refusals = [], []
        for arguments in self._combinations():
            try:
                made.append(Estimator(**arguments))
            except InputError as error:
                refusals.append(str(error))
        return made, refusals

    def _combinations(self) -> Iterator[dict[str, Any]]:
        for law in self.laws:
            yield from ({"model": law, "method": method} for method in self.classical)
            for prior, loss, method in product(self.priors, self.losses, self.methods):
                yield {"model": law, "method": method, "prior": prior, "loss": loss}


def choose(kind: str, design: Design | None) -> tuple[tuple[Estimator, ...], list[str]]:
    """The estimators that apply to the design, and the reason for each that is left out."""
    beside_loss: dict[Loss | None, Any] = {}
    if file := settings.read(f"{kind}.file", None, lambda text: irlib.load_study(text.encode())):
        st.caption(f"{len(file.estimators)} estimators, as the study file lists them.")
        st.button(
            "Choose priors and losses instead", on_click=settings.replace, args=(f"{kind}.file", {})
        )
        wanted, refusals, beside = list(file.estimators), list[str](), st.container()
    else:
        mle = controls.switch(f"{kind}.mle", "Maximum likelihood (MLE)", True)
        priors = _priors(kind, design)
        losses = _losses(kind, design, beside_loss) if priors else []
        laws, classical, methods = _more() if kind == "life" else ([RAYLEIGH.name], [], ["exact"])
        beside = st.container()
        made, refusals = _Choices(
            laws, ["exact"] * mle + classical, priors, losses, methods
        ).crossed()
        wanted = list({e.name: e for e in made}.values())
        if len(wanted) < len(made):
            st.info("Two priors or two losses are the same, so they count once.")
    kept = []
    for estimator in wanted:
        try:
            if isinstance(design, LifeTest):
                design.validate((estimator,), Squared())
            kept.append(estimator)
        except InputError as error:
            refusals.append(str(error))
    for reason in dict.fromkeys(refusals):
        beside.warning(f"**Left out.** {reason}")
    for (loss, text), those in _without_estimates(design, kept).items() if design else ():
        beside_loss.get(loss, beside).warning(f"{listed(those)}: {text}")
    return tuple(kept), refusals


def entries(study: Study) -> dict[str, str]:
    """The settings that give a study's estimators: the study itself, if no controls can."""
    every, life = study.estimators, isinstance(study.design, LifeTest)
    bayes = [e for e in every if e.priors]
    classical = _distinct(e.method for e in every if not e.priors)
    chosen = _Choices(
        laws=_distinct(e.model for e in every),
        classical=sorted(classical, key=lambda method: method != "exact"),
        priors=_distinct(e.priors if len(set(e.priors)) > 1 else e.priors[0] for e in bayes),
        losses=_distinct(e.loss for e in bayes),
        methods=_distinct(e.method for e in bayes) or ["exact"],
    )
    factors = (
        f for e in bayes for p in e.priors if isinstance(p, Double) for f in (p.first, p.second)
    )
    if (
        max(len(chosen.priors), len(chosen.losses)) > slots.MOST
        or chosen.crossed() != (list(every), [])
        or any(isinstance(f, Double) for f in factors)
    ):
        return {"file": irlib.dump_study(study)}
    texts = {
        "mle": "on" if "exact" in classical else "off",
        "classical": ";".join(method for method in classical if method != "exact"),
        "method": ";".join(chosen.methods),
        "fit": ";".join(chosen.laws),
        "prior.count": str(len(chosen.priors)),
        "loss.count": str(len(chosen.losses) or 1),
    }
    for i, prior in enumerate(chosen.priors, 1):
        texts |= _prior_entries(life, f"prior{i}", prior)
    for i, loss in enumerate(chosen.losses, 1):
        texts |= pickers.entries(f"loss{i}", loss)
    return texts


def _more() -> tuple[list[str], list[str], list[str]]:
    with settings.drawer("More methods and laws"):
        note = "Estimators that need no prior, to set beside the MLE."
        classical = lists.subset("life.classical", "Classical estimators", _CLASSICAL, help=note)
        note = "Pick Exact and an approximation to see what the approximation costs."
        methods = lists.subset("life.method", "Bayes estimates", _BAYES, ["exact"], help=note)
        note = "Every estimator is tried with each of these laws, whichever law is true."
        laws = lists.subset("life.fit", "Laws that they fit", LAWS, [RAYLEIGH.name], help=note)
    return laws, classical, methods


def _priors(kind: str, design: Design | None) -> list[Any]:
    unit, samples = 1.0, len(design.n[0]) if isinstance(design, StressTest) else 3
    if isinstance(design, LifeTest):
        unit = controls.unit_near(irlib.InverseRayleigh(theta=_middle_theta(design)).scale)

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

    spares: list[Any] = [Jeffreys(), *(Gamma(shape=a, rate=a) for a in range(2, 2 + slots.MOST))]
    if kind == "life":
        spares = pickers.every_prior(Jeffreys(), unit)
        spares += [InverseGamma(shape=a + 1, scale=a * unit**2) for a in range(1, slots.MOST)]
    return slots.several(
        f"{kind}.prior",
        "prior",
        default=2 if kind == "life" else 1,
        fewest=0,
        pick=prior,
        entries=partial(_prior_entries, kind == "life"),
        spares=spares,
        unit=unit,
    )


def _losses(kind: str, design: Design | None, beside: dict[Loss | None, Any]) -> list[Loss]:
    """The losses. Under the control of each, `beside` gains a place for warnings."""
    size = 1.0
    if isinstance(design, LifeTest) and not design.quantities[0].bounded:
        middle = replace(design, theta=(_middle_theta(design),))
        size = controls.unit_near(next(iter(middle.truths.values())))

    def loss(name: str, i: int) -> Loss:
        first, later = (Squared(), Quadratic()) if kind == "life" else (Quadratic(), Squared())
        chosen = pickers.loss(name, size, first if i == 1 else later, f"Loss {i}")
        beside[chosen] = st.container()
        return chosen

    return slots.several(
        f"{kind}.loss",
        "loss",
        default=1,
        fewest=1,
        pick=loss,
        entries=pickers.entries,
        spares=_SPARE_LOSSES,
        unit=size,
    )


def _middle_theta(design: LifeTest) -> float:
    return sorted(design.theta)[len(design.theta) // 2]


def _without_estimates(
    design: Design, estimators: Sequence[Estimator]
) -> dict[tuple[Loss | None, str], list[Estimator]]:
    """The estimators that cannot exist, by their loss and the reason."""
    found: dict[tuple[Loss | None, str], list[Estimator]] = defaultdict(list)
    for estimator in estimators:
        reasons = _impossible(design, estimator)
        for reason in dict.fromkeys(reasons.values()):
            labels = [target(label) for label in reasons if reasons[label] == reason]
            text = f"**no estimate of {' or '.join(labels[:3])}** in any cell. {reason}"
            found[estimator.loss if estimator.priors else None, text].append(estimator)
    return found


@lru_cache(maxsize=256)
def _impossible(design: Design, estimator: Estimator) -> dict[str, str]:
    return design.impossible(estimator)


def _distinct(values: Iterator[Any]) -> list[Any]:
    return list(dict.fromkeys(values))


def _prior_entries(life: bool, slot: str, prior: Prior | tuple[Prior, ...]) -> dict[str, str]:
    names = [slot] if life else [f"{slot}.{role}" for role in ROLES]
    pairs = zip(names, cycle(prior if isinstance(prior, tuple) else [prior]))
    return {key: text for pair in pairs for key, text in pickers.entries(*pair).items()}
