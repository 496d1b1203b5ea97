"""Parts that several documents have."""

from collections.abc import Iterable
from typing import Any

from irlib.analyses.check.result import Check
from irlib.analyses.shared import words
from irlib.document import Block, Folded, Message, Step
from irlib.inference.fit import Fit
from irlib.inference.registry import AUTO, RAYLEIGH
from irlib.inference.selection import Selection
from irlib.model.losses import Loss

NONE_FITS = "To see why, look for outliers, mixed groups or rounding."
RELIABILITY_AND_B10 = (
    "R(t) is the share of units that last beyond the time t, and B10 is the time by which 10% have "
    "failed."
)


def source(selection: Selection[Fit], sentence: str) -> Message:
    """Where one sample's answer comes from, with the tests behind that, and the next step."""
    checks = [Check(fit) for fit in judged(selection)]
    found = [check.in_brief for check in checks]
    used = Check(selection.used)
    advice = NONE_FITS if selection.none_fits else used.advice
    if len(checks) == 1 and used.verdict != "rejected":
        found = [] if advice else [f"{used.evidence}."]
    step = to_the_model_that_fits(selection)
    if not step and selection.asked.model != RAYLEIGH.name:
        step = Step(f"See the {RAYLEIGH.title}", {"model": RAYLEIGH.name})
    detail = " ".join([*found, advice]).strip()
    severity: Any = "good" if selection.trusted else "caution"
    return Message(
        "source", sentence, severity, detail, step or Step("See the check", page="check")
    )


def judged(selection: Selection[Fit]) -> list[Fit]:
    """The inverse Rayleigh, the model that was asked for and the one that is used, each once."""
    fits = (selection.asked.under(RAYLEIGH.name), selection.asked, selection.used)
    return list({(fit.model, fit.shape, fit.scale): fit for fit in fits}.values())


def to_the_model_that_fits(selection: Selection[Any], setting: str = "model") -> Step | None:
    if not selection.substituted or selection.none_fits:
        return None
    hint = f"To make it the model, use `--model {selection.used.model}`."
    return Step("Use the model that fits", {setting: AUTO}, hint=hint, primary=True)


def rejection(model: str) -> Message:
    return Message("rejected", words.rejected_figures(model), "bad")


def rejected(model: str, blocks: Iterable[Block]) -> list[Block]:
    """A rejected model's own figures, out of the way."""
    return [rejection(model), Folded("The rejected model's figures", list(blocks))]


def law_formula(fit: Fit) -> tuple[str, str]:
    return f"The {fit.title}{'' if fit.is_average else ' law'}:", fit.formula


def loss_formula(loss: Loss) -> tuple[str, str]:
    return f"The {loss.title} loss of an estimate d of g, and the best estimate:", loss.formula
