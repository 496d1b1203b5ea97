"""The model and the priors, which follow the visitor through the Analyse pages."""

from dataclasses import replace
from typing import Any

import streamlit as st

from irlib.analyses.shared.limited import usual_burn_in
from irlib.analyses.shared.origin import Origin
from irlib.document import Message
from irlib.inference.fit import METHODS, Fit, build
from irlib.inference.fits.law import LawFit
from irlib.inference.registry import AUTO, AVERAGE, MODELS, RAYLEIGH
from irlib.inference.selection import select
from irlib.model.losses import Squared
from irlib.model.priors import Jeffreys, MedianBetween
from pages._ui.panels import terms
from pages._ui.panels.sources import Sample
from pages._ui.state import settings
from pages._ui.widgets import controls, pickers

MODEL_HELP = (
    "Automatic averages the Weibull, lognormal, log-logistic and inverse Weibull laws, each by how "
    "well it fits. The inverse Rayleigh is the last of these with shape 2. Choose a model by name "
    "to take it as known, or to say what you know of its shape."
)
LIMITED = {"auto": "Automatic", "yes": "Only a limited share", "no": "All of them"}
LIMITED_HELP = (
    "If only some units have a defect, the failures die away. The Automatic model assumes so only "
    "where the data clearly call for it."
)


def model(sample: Sample, label: str = "Model") -> str:
    """A model's name, or `AVERAGE`. Simulated data start on the law that they were drawn from."""
    of_rayleigh = settings.arrived("quantity") in [q.name for q in RAYLEIGH.parameters]
    if not settings.is_set("model") and (of_rayleigh or settings.arrived("method") in METHODS[1:]):
        settings.write("model", RAYLEIGH.name)
    titles = {AUTO: "Automatic"} | {name: m.short_title for name, m in MODELS.items()}
    default = RAYLEIGH.name if sample.truth else AUTO
    if settings.text_of("model") == AVERAGE:  # links call it by its place in the menu
        settings.write("model", AUTO)
    name = controls.choice("model", label, titles, default, help=MODEL_HELP)
    return AVERAGE if name == AUTO else name


def fit(sample: Sample, **dependence: Any) -> Fit:
    """Draw the controls, and give the fit that they describe."""
    return build(sample.data, **options(sample), **dependence)


def dependence(sample: Sample) -> dict[str, Any]:
    """Any `terms` and `at` that the visitor has set, with their controls and a way to drop them."""
    if not terms.chosen(sample):
        return {}
    st.subheader("Life depends on", anchor=False)
    found = terms.controls(sample)
    st.button(
        "Pool all the rows",
        icon=":material/undo:",
        width="stretch",
        on_click=settings.replace,
        args=(("term.", "use.", "degrees.", "slope."), {}),
    )
    return found


def limited(sample: Sample) -> bool | None:
    """Whether only a share can fail. The fit needs it before `which_can_fail` is drawn."""
    with settings.undrawn():
        return which_can_fail(sample)


def which_can_fail(sample: Sample) -> bool | None:
    spec = MODELS.get(settings.text_of("model") or "")
    obstacles = {
        "terms": terms.chosen(sample),
        "failure modes": sample.data.mode,
        "records": sample.data.records,
        "a known scale": spec and spec.takes_scale and settings.text_of("scale.known") == "on",
    }
    if obstacle := next((name for name, found in obstacles.items() if found), None):
        if settings.text_of("limited") == "yes":
            settings.set_aside("limited", f"A limited share is not used with {obstacle}.")
        return None
    chosen = controls.choice("limited", "Units that can fail", LIMITED, help=LIMITED_HELP)
    return {"yes": True, "no": False}.get(chosen)


def burn_in(sample: Sample, fit: Fit) -> float | None:
    if not (used := select(fit).used).limited:
        return None
    usual, note = usual_burn_in(used), "The tab “Share that can fail” says what it would remove."
    span = (min(usual / 100, sample.unit), max(usual * 10, sample.unit))
    return controls.number("burn-in", "Burn-in", usual, span, limits=(1e-59, 1e59), help=note)


def at_condition(sample: Sample, fit: Fit) -> Sample:
    """The sample that times on a slider should suit."""
    return replace(sample, data=select(fit).used.sample) if fit.terms else sample


def options(sample: Sample, *, with_scale: bool = True, prior_in: str = "prior") -> dict[str, Any]:
    """Draw the controls, and give the model, the priors and any known parameter."""
    name, prior = model(sample), pickers.prior(prior_in, sample.unit)
    if prior == Jeffreys():
        st.button(
            "Add what you know of the life",
            icon=":material/add:",
            width="stretch",
            on_click=settings.write,
            args=(prior_in, MedianBetween.name),
        )
    chosen: dict[str, Any] = {"model": name, "prior": prior, "fallback": AVERAGE}
    spec = MODELS.get(name)
    under = f"under the {spec.title} model" if spec else "under Automatic"
    if spec and not spec.shape:
        chosen["shape_prior"], chosen["shape"] = pickers.shape_knowledge("shape-prior")
    elif settings.text_of("shape-prior") not in (None, Jeffreys.name):
        settings.set_aside("shape-prior", f"What you set for the shape is not used {under}.")
    if spec and spec.takes_scale and with_scale:
        chosen["scale"] = controls.known_scale("scale", sample.unit)
    elif settings.text_of("scale.known") == "on":
        settings.set_aside(
            "scale.known", f"Your known scale is not used {under if with_scale else 'here'}."
        )
    return chosen


def approximation(fit: Fit) -> str:
    if isinstance(fit, LawFit) and fit.spec.approximates and not (fit.terms or fit.limited):
        return controls.method("method")
    if settings.text_of("method") in METHODS[1:]:
        case = "terms" if fit.terms else fit.named
        why = f"Tierney-Kadane is not offered for {case}, so these are exact."
        settings.set_aside("method", why)
    return METHODS[0]


def origin(sample: Sample, fit: Fit, prior_in: str = "prior") -> Origin:
    """The data's origin. A prior that the visitor has not set must not pass for their belief."""
    if sample.truth or not pickers.suggested(prior_in, fit.prior):
        return sample.origin
    said = (
        "This prior's starting values were taken from your data, and are no independent belief. "
        "Enter your own in the sidebar."
    )
    return sample.origin.noting(Message("suggested-prior", said))


def without_beliefs(sample: Sample) -> Origin:
    """For a page that weighs the data alone: it names what Estimate adds to them."""
    kept = {
        "prior": ("prior", Jeffreys.name),
        "shape-prior": ("knowledge of the shape", Jeffreys.name),
        "scale.known": ("known scale", "off"),
        "loss": ("loss", Squared.name),
        "age.given": ("unit's age", "off"),
    }
    unused = [
        what for name, (what, none) in kept.items() if settings.text_of(name) not in (None, none)
    ]
    said = (
        f"This page weighs the data alone, and leaves out your {' and '.join(unused)}. So its "
        "figure may differ from Estimate's."
    )
    return sample.origin.noting(Message("data-alone", said, "info")) if unused else sample.origin


def age(sample: Sample) -> float:
    note = "For a unit already in service: the chance that it lasts another t₀."
    if not controls.switch("age.given", "The unit has already run", help=note):
        return 0.0
    span = (sample.unit / 20, sample.unit * 10)
    return controls.number("age", "Its age", sample.unit, span, limits=(1e-59, 1e59))
