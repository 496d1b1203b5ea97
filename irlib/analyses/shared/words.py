"""Answers, and where they come from, in plain sentences."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from irlib.inference.base import JEFFREYS, Priors
from irlib.inference.estimates import Estimate
from irlib.inference.fit import Fit
from irlib.inference.registry import AVERAGE, MODELS
from irlib.inference.selection import Selection
from irlib.model.answer import Answer
from irlib.model.terms import TEMPERATURES, Arrhenius, Term
from irlib.text import about, as_level, percent, quoted, unit, with_unit

BY_LIKELIHOOD = "The estimate is by maximum likelihood."
TAKEN_AS_KNOWN = "Its interval takes that law as known."
VERDICTS = {
    "plausible": "is plausible for these data",
    "rejected": "does not fit these data",
    "undecided": "cannot be checked on these data",
}
_SHORTCOMINGS = {
    "rejected": VERDICTS["rejected"],
    "outdone": "fits these data much less well",
    "unfitted": "cannot be fitted to these data",
}


def outlasting(t0: float, age: float, label: str) -> str:
    """What follows a share, as in '… of units last beyond 50 hours'."""
    if age:
        return f"of units aged {with_unit(age, label)} last another {with_unit(t0, label)}"
    return f"of units last beyond {with_unit(t0, label)}"


def share(answer: Answer) -> str:
    """The start of a headline. Where there is no single figure to give, it gives the bounds."""
    value = answer.value
    if answer.interval is None or (value is not None and 0 < value < 1):
        assert value is not None
        return f"Perhaps {percent(value)}" if answer.rough else about(value)
    low, high = answer.interval
    if high == 1 and low < 0.99999:
        return f"At least {percent(low)}"
    if low == 0 and high > 0.00001:
        return f"At most {percent(high)}"
    return (
        about(low) if percent(low) == percent(high) else f"From {percent(low)} to {percent(high)}"
    )


def size(answer: Answer, show: Callable[[float], str]) -> str:
    """The end of a headline on a life or a parameter. With no single figure, the bounds."""
    if answer.value is not None or answer.interval is None:
        return f"{'perhaps' if answer.rough else 'about'} {show(answer.value or 0)}"
    low, high = answer.interval
    return (
        span(low, high, show)
        if high == math.inf or not low
        else f"somewhere from {span(low, high, show)}"
    )


def span(low: float, high: float, show: Callable[[float], str] = percent) -> str:
    """'3 to 5', '3 or more' or '5 or less'."""
    if high == math.inf or (high == 1 and show is percent and show(low) != show(high)):
        return f"{show(low)} or more"
    if not low and not show(high).startswith("under"):
        return f"{show(high)} or less"
    return " to ".join(dict.fromkeys(map(show, (low, high))))


def interval(answer: Answer, level: float, show: Callable[[float], str] = percent) -> str:
    if answer.interval is None:
        return "The data are too few for an interval."
    if answer.bound:
        upper = answer.bound == "upper"
        end = f"{show(answer.interval[upper])} or {'less' if upper else 'more'}"
        return f"One-sided {as_level(level)} {answer.kind} bound: {end}."
    return f"{as_level(level)} {answer.kind} interval: {span(*answer.interval, show)}."


def uncertainty(
    e: Estimate, level: float, show: Callable[[float], str] = percent, *, span: bool = False
) -> str:
    """An estimate's interval in a sentence, with its method if that is not the usual one.

    With `span`, a confidence interval is the span of several laws'.
    """
    if e.mle is None and not e.credible and e.confidence:
        if span:
            return f"That spans the {as_level(level)} confidence intervals of the laws that fit."
        return f"A one-sided {as_level(level)} confidence bound is all that these data give."
    text = interval(e.answer(""), level, show)
    if e.bayes is not None and e.outside_interval:
        return f"{text} The loss pulls the estimate outside it, to {show(e.bayes)}."
    if e.bayes is None and e.credible:
        return f"{text} This loss gives no single estimate."
    return f"{text} {BY_LIKELIHOOD}" if e.bayes is None else text


def source(selection: Selection[Any]) -> str:
    """Which model answers and why, for fits that have a `title` and an `assessment`."""
    used, other = selection.used, selection.passed_over
    is_average = used.model == AVERAGE
    model = f"the {used.title}" if is_average else f"the {used.title} model"
    if selection.none_fits:
        return (
            "This is only a rough guide: it needs a model, none fits these data, and it comes from "
            f"{model}{'' if is_average else ', the least bad'}."
        )
    has_modes = bool(getattr(used, "modes", None))
    if other and (selection.substituted or not has_modes):  # each mode makes its own choice
        cause = f"the {other.title} model {_SHORTCOMINGS[other.assessment.shortcoming]}"
        return f"This comes from {model}, because {cause}."
    if is_average and used.verdict == "plausible":
        laws = "four laws for each mode" if has_modes else "four laws"
        laws = "four limited laws" if getattr(used, "limited", False) else laws
        return f"This averages {laws}, so its interval allows for doubt about which is true."
    return f"This comes from {model}, which {VERDICTS[used.verdict]}."


def weights(found: Mapping[str, float]) -> str:
    """Such as 'Weights: Weibull 45%, lognormal 27%…'."""
    heaviest = sorted(found, key=found.__getitem__, reverse=True)
    return f"Weights: {', '.join(f'{MODELS[name].title} {found[name]:.0%}' for name in heaviest)}."


def rejected_figures(model: str) -> str:
    return f"The figures below come from {model}, which the data reject. Do not rely on them."


def settings(fit: Fit) -> str:
    """The model and the priors, in a line."""
    shape = "" if fit.shape_prior == JEFFREYS else f" On the shape: {fit.shape_prior.label}."
    prior = fit.prior.label
    if fit.has_free_shape and fit.priors == Priors():
        prior += " (the reference prior, flat in the logs of the scale and the shape)"
    terms = f" Terms: {'; '.join(map(term, fit.terms))}." if fit.terms else ""
    return f"Model: {fit.title}.{terms} Prior: {prior}.{shape}"


def term(each: Term) -> str:
    """Such as 'Arrhenius in `oven`, taken as °C'."""
    unit = f", taken as {TEMPERATURES[each.unit]}" if isinstance(each, Arrhenius) else ""
    prior = f", with the prior {each.prior.label}" if each.prior else ""
    kind = each.title if isinstance(each, Arrhenius) else each.name
    return f"{kind} in {quoted(each.column)}{unit}{prior}"


def condition(fit: Fit) -> str:
    """Such as 'at 130 °C and `volts` = 5'. With no terms it is empty."""
    values = [t.describe(value) for t, (_, value) in zip(fit.terms, fit.condition, strict=True)]
    return f"at {listed(values)}" if values else ""


def listed(items: Sequence[str]) -> str:
    """'a', 'a and b' or 'a, b and c'."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def kept_rows(where: Iterable[tuple[object, str]]) -> str:
    """A filter in words, such as 'Supplier = Borg or Acme'."""
    values: dict[object, list[str]] = {}
    for column, value in where:
        values.setdefault(column, []).append(value or "(blank)")
    return " and ".join(f"{column} = {' or '.join(kept)}" for column, kept in values.items())


def would_say(fit: Any, figure: str) -> str:
    """For a law that does not give the answer."""
    said = f"The {fit.title} model would say {figure}"
    if fit.verdict == "plausible":
        return f"{said}, and it {VERDICTS[fit.verdict]}."
    return f"{said}, but it {VERDICTS[fit.verdict]}."


def counts(bounds: tuple[int, int]) -> str:
    return " to ".join(f"{end:,}" for end in dict.fromkeys(bounds))


def in_the_next(time: float, label: str) -> str:
    """A horizon. Where the data name no unit, it says that it is a time."""
    if time == 1 and unit(label) in ("hours", "days", "weeks", "months", "years"):
        return f"in the next {unit(label)[:-1]}"
    return (
        f"in the next {with_unit(time, label)}"
        if unit(label)
        else f"in a further time of {with_unit(time, label)}"
    )
