"""Parts that several documents have."""

from collections.abc import Iterable
from typing import Any

from irlib.analyses.check.result import Check
from irlib.analyses.shared import words
from irlib.document import Block, Folded, Message, Step
from irlib.inference.estimates import Attempts
from irlib.inference.fit import Fit
from irlib.inference.registry import AUTO, AVERAGE, RAYLEIGH
from irlib.inference.selection import Selection
from irlib.model.losses import Loss
from irlib.text import quoted

NONE_FITS = "To see why, look for outliers, mixed groups or rounding."
INDEPENDENT = "The modes are taken as independent, which such data cannot test."
RELIABILITY_AND_B10 = (
    "R(t) is the share of units that last beyond the time t, and B10 is the time by which 10% have "
    "failed."
)


def source(selection: Selection[Fit], sentence: str) -> Message:
    """Where one sample's answer comes from, with the tests behind that, and the next step."""
    used = selection.used
    said = [
        Check(fit).in_brief
        for fit in judged(selection)
        if not (used.is_average and fit is used.leading)
    ]
    if not used.is_average and len(said) == 1 and used.verdict == "plausible":
        said = [f"{Check(used).evidence}."]
    if used.modes:
        said = [*each_verdict(used), INDEPENDENT]
    if selection.none_fits:
        said.append(NONE_FITS)
    elif not used.is_average:
        said.append(Check(used).advice or words.TAKEN_AS_KNOWN)
    elif not used.modes and (weights := Attempts()(getattr, used, "weights")):
        said.append(words.weights(weights))
    severity: Any = "good" if selection.trusted else "caution"
    return Message("source", sentence, severity, " ".join(said), next_step(selection))


def each_verdict(fit: Fit) -> list[str]:
    """On each mode's law, or the best of its laws."""
    return [f"For {quoted(name)}, {Check(own.leading).in_brief}" for name, own in fit.modes.items()]


def judged(selection: Selection[Fit]) -> list[Fit]:
    """The laws on which the answer turns: any passed over, and the best of those that are used."""
    fits = filter(None, [selection.passed_over, selection.used.leading])
    return list({(fit.model, fit.shape, fit.scale): fit for fit in fits}.values())


def next_step(selection: Selection[Any], setting: str = "model") -> Step | None:
    """From a law to the dashboard's Automatic, which is the average."""
    used, hint = selection.used.model, f"`--model {AVERAGE}` allows for doubt about the law."
    if selection.none_fits or selection.asked.model == AVERAGE:
        return None
    if not selection.substituted:
        return Step("Allow for other laws", {setting: AUTO}, hint=hint)
    own = f"`--model {used}` makes it the model."
    hint = own if used == AVERAGE else f"{own} {hint}"
    return Step("Use the model that fits", {setting: AUTO}, hint=hint, primary=True)


def to_the_rayleigh(fit: Fit) -> Step | None:
    step = Step(f"See the {RAYLEIGH.title}", {"model": RAYLEIGH.name})
    return None if fit.model == RAYLEIGH.name else step


def rejection(model: str) -> Message:
    return Message("rejected", words.rejected_figures(model), "bad")


def rejected(model: str, blocks: Iterable[Block]) -> list[Block]:
    """A rejected model's own figures, out of the way."""
    return [rejection(model), Folded("The rejected model's figures", list(blocks))]


def law_formula(fit: Fit) -> tuple[str, str]:
    return f"The {fit.title}{'' if fit.is_average else ' law'}:", fit.formula


def loss_formula(loss: Loss) -> tuple[str, str]:
    return f"The {loss.title} loss of an estimate d of g, and the best estimate:", loss.formula
