"""A strength and its stresses in plain sentences."""

from collections.abc import Iterable, Mapping

from irlib.analyses.shared.origin import Origin
from irlib.model.lifetimes import Lifetimes
from irlib.model.priors import Prior
from irlib.text import plural, quoted

ROLES = {"strength": "Strength", "lower": "Lower stress", "upper": "Upper stress"}
POSTERIOR_MEDIAN = "The Bayes estimate is the posterior median, whatever the loss."
_KINDS = {
    "exact": "exact",
    "right": "right-censored",
    "left": "left-censored",
    "interval": "in an interval",
    "fuzzy": "fuzzy",
}


def values(kinds: Mapping[str, int]) -> str:
    """'30 values', or '30 values: 28 exact, 2 right-censored'."""
    total = sum(kinds.values())
    parts = ", ".join(f"{n:,} {_KINDS[kind]}" for kind, n in kinds.items() if n)
    return plural(total, "value") + ("" if kinds["exact"] == total else f": {parts}")


def context(origins: Mapping[str, Origin]) -> str:
    return " · ".join(f"{ROLES[role]}: {quoted(each.title)}" for role, each in origins.items())


def reading(role: str, data: Lifetimes) -> str:
    """How a sample was read. The reader's notes speak of lifetimes, and these are values."""
    text = " ".join([f"{ROLES[role]}, {values(data.kinds)}.", *data.notes])
    text = text.replace("every time is a failure", "every value is exact")
    return text.replace("` as the time", "` as the value")


def does_not_fit(model: str, roles: Iterable[str], *, rejected: bool = True) -> str:
    if rejected:
        return f"the {model} model does not fit {listed(roles)}"
    return f"the {model} model fits {listed(roles)} much less well"


def settings(model: str, priors: Mapping[str, Prior], loss: str, *, mle: bool) -> str:
    alike = {prior.label for prior in priors.values()}
    each = "; ".join(f"{ROLES[role].lower()}, {prior.label}" for role, prior in priors.items())
    stresses = ", T the lower stress and Z the upper" if "upper" in priors else " and T the stress"
    return (
        f"Model: {model}. Priors: {alike.pop() if len(alike) == 1 else each}. Loss: {loss}. X is "
        f"the strength{stresses}.{' MLE is the maximum likelihood estimate.' * mle}"
    )


def listed(roles: Iterable[str]) -> str:
    *others, last = (f"the {ROLES[role].lower()}" for role in roles)
    return f"{', '.join(others)} or {last}" if others else last
