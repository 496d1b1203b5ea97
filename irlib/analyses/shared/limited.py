"""What an analysis adds where only a share of the units can fail."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from irlib.analyses.shared import words
from irlib.document import Block, Message, Section, Step
from irlib.inference import limited
from irlib.inference.estimates import Attempts, Estimate, to_record
from irlib.inference.fit import SQUARED, Fit
from irlib.inference.forecast import Forecast, members
from irlib.model.lifetimes import LONGEST
from irlib.model.quantities import Quantity, Reliability, Share, Weeded
from irlib.text import as_level, count, percent, plural, with_unit

NONEXISTENT = "Does not exist"
_MOST_ROWS = 5000
"""Beyond this, a named law is not kept waiting while a limited share is tried."""


def notes(fit: Fit, asked: Fit) -> Iterator[Message]:
    """That the limited form was taken up unasked, or that it should be."""
    if not asked.limited_if_due or fit.terms or fit.modes:
        return
    if fit.limited:
        hint = "`--no-limited` lets every unit fail."
        yield Message(
            "limited",
            "The failures die away, so this takes it that only a limited share of the units can "
            "fail, and that the rest never fail from this cause.",
            "info",
            f"That lowers the AIC by {limited.lead(fit.data):.0f}. Wear that starts after the data "
            "end would not show in them.",
            Step("Let every unit fail", {"limited": "no"}, hint=hint),
        )
    elif len(fit.data.counts) <= _MOST_ROWS and not fit.scale and limited.is_called_for(fit.data):
        hint = "`--limited` allows for that."
        yield Message(
            "limited",
            "The failures die away, as if only a limited share of the units can fail. This answer "
            "lets every unit fail, so it may expect far too many failures.",
            step=Step("Fit a limited share", {"limited": "yes"}, hint=hint),
        )


def sections(fit: Fit, level: float, t0: float = 0, length: float | None = None) -> list[Section]:
    """With a `t0`, it also says what a burn-in of this `length` would do."""
    blocks = partial(_blocks, fit, level, t0, length)
    return [Section("limited", "Share that can fail", blocks, "tab", True)] if fit.limited else []


def usual_burn_in(fit: Fit) -> float:
    """A round time, about that of the last failure."""
    data = fit.data
    return float(f"{data.midpoints[data.d < float('inf')].max(initial=data.span[0]):.1g}")


def record(fit: Fit, level: float, t0: float, length: float | None) -> dict[str, Any]:
    if not fit.limited:
        return {}
    length, ever = length or usual_burn_in(fit), _to_come(fit, level)
    figures = {
        name: next(iter(to_record([e], "mle", "bayes", "credible").values()))
        for name, e in _burn_in(fit, level, t0, length).items()
    }
    return {
        "to_come": ever and {"expected": ever.expected, "interval": ever.interval},
        "burn_in": {"length": length, **figures},
    }


def _to_come(fit: Fit, level: float) -> Forecast | None:
    if not (members(fit.data).any() or fit.data.unstarted):
        return None
    return Attempts()(fit.forecast, within=LONGEST / 10, level=level)


def _burn_in(fit: Fit, level: float, t0: float, length: float) -> dict[str, Estimate]:
    wanted: dict[str, Quantity] = {
        "removed": Weeded(length),
        "reliability": Reliability(t0, age=length),
    }
    return {name: fit.estimate_briefly(q, SQUARED, level) for name, q in wanted.items()}


def _blocks(fit: Fit, level: float, t0: float, length: float | None) -> Iterator[Block]:
    share, label = fit.estimate_briefly(Share(), SQUARED, level), fit.data.label
    if share.value is None:
        yield " ".join(share.notes)
        return
    yield (
        f"The share of units that can ever fail is {_figure(share)}. Any shape, scale or prior "
        f"is that of these weak units alone. Brackets hold {as_level(level)} intervals."
    )
    if ever := _to_come(fit, level):
        yield (
            f"Failures still to come among the {plural(ever.running, 'running unit')}, however "
            f"long they run: {count(ever.expected)} expected ({words.counts(ever.interval)})."
        )
    if not t0:
        return
    length = length or usual_burn_in(fit)
    removed, after = _burn_in(fit, level, t0, length).values()
    before = fit.estimate_briefly(Reliability(t0), SQUARED, level)
    if None not in (removed.value, after.value, before.value):
        yield (
            f"A burn-in of {with_unit(length, label)} would remove {_figure(removed)} of the weak "
            f"units. Of the units that pass it, {_figure(after)} would last another "
            f"{with_unit(t0, label)}, against {_figure(before)} of new ones."
        )


def _figure(e: Estimate) -> str:
    return percent(e.value or 0) + (f" ({words.span(*e.bounds)})" if e.bounds else "")
