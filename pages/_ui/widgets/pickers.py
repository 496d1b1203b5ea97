"""Pickers for priors, losses and observation schemes, built from what their classes declare."""

import inspect
from dataclasses import Field, fields
from typing import Any, TypeVar

import streamlit as st

from irlib import InputError
from irlib.model.losses import Asymmetric, Loss, Squared
from irlib.model.named import Named
from irlib.model.priors import Double, Gamma, Jeffreys, Prior
from irlib.simulation.designs.schemes import FuzzySystem, Progressive, Scheme, StoppedAfter
from irlib.simulation.designs.schemes.censored import WITHDRAWN_AT
from irlib.text import exactly, number, sentence_case
from pages._ui.state import settings
from pages._ui.widgets import controls, corners

N = TypeVar("N", bound=Named)
PRIOR_HELP = "What you believed before seeing the data. If in doubt, keep Jeffreys."
LOSS_HELP = (
    "What an error costs, which decides the single best estimate. If in doubt, keep Squared."
)


def prior(name: str, unit: float = 1.0, default: Prior = Jeffreys(), label: str = "Prior") -> Prior:
    """Any prior on θ, or a product of two, with sliders that suit lifetimes near `unit`."""
    family = {key: member for key, member in Prior.family().items() if member.on_life}
    member = _member(name, label, family, default.name, PRIOR_HELP)
    first = _built(name, member, unit, default)
    times = f"{name}.times"
    if member is Jeffreys and not settings.read(times, "", lambda text: text.replace("none", "")):
        return first
    options = {"none": "No second prior"} | {key: m.title for key, m in family.items()}
    note = "A double prior is the product of two densities in θ, as in Al-obedy (2024)."
    second = controls.choice(times, "Multiplied by", options, help=note)
    return first if second == "none" else first * _built(times, family[second], unit)


def shape_prior(name: str, label: str) -> Prior:
    """A prior for the exponentiated law."""
    family: dict[str, type[Prior]] = {Jeffreys.name: Jeffreys, Gamma.name: Gamma}
    return _built(name, _member(name, label, family, Jeffreys.name, PRIOR_HELP), 1.0)


def loss(name: str, size: float = 1.0, default: Loss = Squared(), label: str = "Loss") -> Loss:
    """Any loss. A shape that has a unit gets a slider to suit a quantity near `size`."""
    member = _member(name, label, Loss.family(), default.name, LOSS_HELP)
    if not issubclass(member, Asymmetric):
        return member()
    (shape,), unit = fields(member), _shape_unit(member, size)
    most = 999 if member.relative else 1e140
    return member(
        controls.number(
            f"{name}.a",
            "Loss shape a",
            controls.rounded(getattr(default, "a", shape.metadata["typical"]) * unit),
            (-10 * unit, 10 * unit),
            step=unit / 4,
            limits=(-most, most),
            help=shape.metadata["help"],
        )
    )


def shape_reach(chosen: Loss, size: float) -> float:
    """How far the slider for this loss's shape goes either way."""
    return 10 * _shape_unit(type(chosen), size) if isinstance(chosen, Asymmetric) else 10


def scheme(name: str, unit: float = 1.0) -> Scheme:
    note = "Real tests often stop early, inspect at intervals, or record lives only roughly."
    linked = settings.arrived(name) is not None
    member = _member(name, "How the test is observed", Scheme.family(), "complete", note)
    if member is Progressive:
        return _progressive(name, linked)
    if member is StoppedAfter:
        return _stopped_after(name)
    return _fuzzy_system(f"{name}.sets") if member is FuzzySystem else _built(name, member, unit)


def every_prior(chosen: Prior, unit: float) -> list[Prior]:
    """The chosen prior, then a typical one of each other family."""
    others = (m for m in Prior.family().values() if m.on_life and not isinstance(chosen, m))
    return [chosen, *(m(**{f.name: _typical(f, unit) for f in fields(m)}) for m in others)]


def shape_knowledge(name: str) -> tuple[Prior, float | None]:
    """What is known of a law's shape: a prior, or the shape itself."""
    family = {key: member for key, member in Prior.family().items() if member.on_shape}
    titles = {key: member.title for key, member in family.items()}
    titles |= {Jeffreys.name: "Nothing (Jeffreys)", "known": "Its exact value (Weibayes)"}
    note = (
        "Experience of the failure mode often bounds the shape, which helps most when failures are "
        "few. A Weibull shape is below 1 for early failures, and above 1 for wear-out."
    )
    chosen = controls.choice(name, "What you know of the shape", titles, help=note)
    if chosen in family:
        return _built(name, family[chosen], 1.0), None
    return Jeffreys(), controls.number("shape", "Known shape", 2, (0.2, 20), limits=(1e-3, 1e6))


def trend_prior(name: str) -> Prior:
    """A prior on the shape of a power-law process."""
    family = {key: member for key, member in Prior.family().items() if member.on_shape}
    note = "The shape is 1 for a steady rate of repairs, and above 1 if they grow more frequent."
    return _built(name, _member(name, "Prior on the shape", family, Jeffreys.name, note), 1.0)


def every_loss(chosen: Loss, size: float) -> list[Loss]:
    """A loss of each family: the chosen one, and otherwise a typical one."""

    def typical(member: type[Loss]) -> Loss:
        if not issubclass(member, Asymmetric):
            return member()
        shape = chosen.a if isinstance(chosen, Asymmetric) and chosen.relative else 2
        return member(controls.rounded(shape * _shape_unit(member, size), 6))

    return [chosen if isinstance(chosen, m) else typical(m) for m in Loss.family().values()]


def entries(name: str, value: Named) -> dict[str, str]:
    """The settings under which a picker of this name gives this value."""
    if isinstance(value, Double):
        return entries(name, value.first) | entries(f"{name}.times", value.second)
    if isinstance(value, FuzzySystem):
        return {name: value.name, f"{name}.sets": str(value).partition(":")[2]}
    if isinstance(value, Progressive) and value.share and value.at:
        rule = {f"{name}.at": value.at, f"{name}.withdrawn": exactly(value.share)}
        return {name: value.name} | rule
    if isinstance(value, Progressive):
        return {name: value.name, f"{name}.removals": ", ".join(map(str, value.removals))}
    return {name: value.name} | {
        f"{name}.{f.name}": exactly(getattr(value, f.name)) for f in value.given_fields()
    }


def _member(name: str, label: str, family: dict[str, type[N]], default: str, help: str) -> type[N]:
    notes = (
        f"- **{m.title}**: {(inspect.getdoc(m) or '').splitlines()[0]}" for m in family.values()
    )
    titles = {key: member.title for key, member in family.items()}
    kind = controls.choice(name, label, titles, default, help="\n".join([help, *notes]))
    if issubclass(family[kind], Prior):  # bounds on the median are no belief about B10
        parts = {key: [f.name for f in fields(member)] for key, member in family.items()}
        settings.keep_apart(name, kind, parts)
    return family[kind]


def _built(name: str, member: type[N], unit: float, default: Named | None = None) -> N:
    """A slider for each field. Values that make no sense together end the page, with no answer."""
    typical = {
        f.name: getattr(default, f.name) if type(default) is member else _typical(f, unit)
        for f in fields(member)
    }
    chosen = {f.name: _slider(f"{name}.{f.name}", f, typical[f.name], unit) for f in fields(member)}
    try:
        return member(**chosen)
    except InputError as error:
        given = " and ".join(f"{sentence_case(k)} {number(v, 12)}" for k, v in chosen.items())
        raise InputError(f"{error} “{member.title}” now has {given}: change one.") from None


def suggested(name: str, chosen: Prior) -> bool:
    """Whether any of a prior's times or scales is still the one suggested from the data."""
    if isinstance(chosen, Double):
        return suggested(name, chosen.first) or suggested(f"{name}.times", chosen.second)
    scaled = (f.name for f in fields(chosen) if f.metadata["time_power"])
    return not all(settings.is_set(f"{name}.{field}") for field in scaled)


def _slider(name: str, field: Field[Any], default: float, unit: float) -> float:
    label = sentence_case(field.name).replace("Df", "Degrees of freedom")
    note = field.metadata["help"]
    if field.metadata["whole"]:
        return controls.count(name, label, int(default), (1, 50), 10**6, note)
    reach, middle = 10.0 ** (1 if field.metadata["time_power"] == 1 else 2), _typical(field, unit)
    span = (middle / reach, min(middle * reach, field.metadata["most"]))
    return controls.number(name, label, default, span, help=note)


def _typical(field: Field[Any], unit: float) -> float:
    return controls.rounded(field.metadata["typical"] * unit ** field.metadata["time_power"])


def _shape_unit(member: type[Asymmetric], size: float) -> float:
    return 1.0 if member.relative else controls.rounded(1 / max(size, 1e-100), 1)


def _stopped_after(name: str) -> StoppedAfter:
    """One r for every n, or a share of n. A link that holds only a share means the share."""
    share_only = settings.is_set(f"{name}.share") and not settings.is_set(f"{name}.failures")
    if share_only and not settings.is_set(f"{name}.by"):
        settings.write(f"{name}.by", "share")
    options = {"failures": "A number", "share": "A share of n"}
    failures, share = fields(StoppedAfter)
    if controls.choice(f"{name}.by", "r is", options, buttons=True) == "failures":
        return StoppedAfter(
            failures=_slider(f"{name}.failures", failures, _typical(failures, 1), 1)
        )
    usual, note = _typical(share, 1), share.metadata["help"]
    fails = controls.number(
        f"{name}.share",
        "Share that fails",
        usual,
        (0.05, 1),
        step=0.05,
        limits=(1e-9, 1),
        help=note,
    )
    return StoppedAfter(share=fails)


def _progressive(name: str, linked: bool) -> Progressive:
    """A rule, which keeps the sample sizes. But a link that names no rule means a list."""
    if not settings.is_set(f"{name}.at"):
        listed = settings.is_set(f"{name}.removals") or linked
        settings.write(f"{name}.at", "list" if listed else "first")
    options = {key: f"A share of n, {words}" for key, words in WITHDRAWN_AT.items()}
    at = controls.choice(f"{name}.at", "Withdraw", options | {"list": "As I list them"}, "list")
    if at == "list":
        return _removals(f"{name}.removals")
    share = controls.number(
        f"{name}.withdrawn", "Share withdrawn", 0.25, (0.05, 0.95), step=0.05, limits=(1e-9, 0.9999)
    )
    return Progressive(share=share, at=at)


def _removals(name: str) -> Progressive:
    usual = "0, 0, 3, 0, 5"
    typed = settings.read(name, usual, str)
    note = (
        "A number for each failure, in order, with `0*9` for nine zeros. They fix the sample size."
    )
    settings.bind(st.text_input, name, typed, label="Units withdrawn at each failure", help=note)

    def parse(text: str) -> Progressive:
        return Progressive(**Progressive._arguments(text))

    try:
        plan = parse(typed)
    except InputError as error:
        plan = parse(usual)
        st.error(f"{error} Until then, this page uses {usual}.")
    if plan.units:
        failed, gone = len(plan.removals), sum(plan.removals)
        st.caption(f"So n = {plan.units:,}: {failed:,} failed and {gone:,} withdrawn.")
    return plan


def _fuzzy_system(name: str) -> FuzzySystem:
    system = settings.read(
        name, FuzzySystem(), lambda text: FuzzySystem(**FuzzySystem._arguments(text))
    )

    def keep(rows: corners.Rows) -> None:
        settings.write(name, str(FuzzySystem(sets=tuple(rows))).partition(":")[2])

    st.caption("Each row is a set. It must rise just where the one before it falls.")
    corners.editor(name, system.sets, keep)
    return system
