"""A strength and its stresses in plain sentences. Models come as their titles."""

from collections.abc import Iterable, Mapping

from irlib.text import number, p_value, plural

ROLES = {"strength": "Strength", "lower": "Lower stress", "upper": "Upper stress"}
POSTERIOR_MEDIAN = "The Bayes estimate is the posterior median, whatever the loss."
COUNTED_ON_REQUEST = "This is counted straight from the samples, with no model, as you asked."
NO_INTERVAL = "There is no interval."
_KINDS = {
    "exact": "exact",
    "right": "right-censored",
    "left": "left-censored",
    "interval": "in an interval",
    "fuzzy": "fuzzy",
}


def subject(has_upper: bool) -> str:
    """What follows a share, as in '… of units have a strength above the stress'."""
    place = "between the two stresses" if has_upper else "above the stress"
    return f"of units have a strength {place}"


def symbols(has_upper: bool) -> str:
    stresses = ", T the lower stress and Z the upper" if has_upper else " and T the stress"
    return f"X is the strength{stresses}. MLE is the maximum likelihood estimate."


def values(kinds: Mapping[str, int]) -> str:
    """'30 values', or '30 values: 28 exact, 2 right-censored'."""
    total = sum(kinds.values())
    parts = ", ".join(f"{n:,} {_KINDS[kind]}" for kind, n in kinds.items() if n)
    return plural(total, "value") + ("" if kinds["exact"] == total else f": {parts}")


def reading(role: str, kinds: Mapping[str, int], notes: Iterable[str]) -> str:
    """How a sample was read. The reader's notes speak of lifetimes, and these are values."""
    text = " ".join([f"{ROLES[role]}, {values(kinds)}.", *notes])
    text = text.replace("every time is a failure", "every value is exact")
    return text.replace("` as the time", "` as the value")


def axis(units: Iterable[str]) -> str:
    named = set(units) - {""}
    return "Strength or stress" + (f" ({named.pop()})" if len(named) == 1 else "")


def units_differ(units: Mapping[str, str]) -> str:
    found = ", ".join(f"`{name}` for the {ROLES[role].lower()}" for role, name in units.items())
    return f"The columns name different units: {found}. Nothing is converted, so give all in one."


def common_scale_model(title: str) -> str:
    return f"the {title} model with one common scale"


def separate_models(titles: Mapping[str, str]) -> str:
    """'the Weibull model', or 'a law for each sample (Weibull strength, …)'."""
    if len(distinct := set(titles.values())) == 1:
        return f"the {distinct.pop()} model fitted to each sample"
    each = ", ".join(f"{title} {ROLES[role].lower()}" for role, title in titles.items())
    return f"a law for each sample ({each})"


def does_not_fit(model: str, roles: Iterable[str], *, rejected: bool = True) -> str:
    if rejected:
        return f"the {model} model does not fit {_listed(roles)}"
    return f"the {model} model fits {_listed(roles)} much less well"


def scale_rejected(scale: float | None) -> str:
    which = "a common scale" if scale is None else f"the common scale {number(scale)}"
    return f"the data reject {which}"


def scale_caution(scale: float | None, p: float) -> str:
    return (
        f"T{scale_rejected(scale)[1:]} (likelihood-ratio test, {p_value(p)}). "
        "The exponentiated model's formula for R assumes it, so its estimate may be far off."
    )


def from_own_model(model: str, unchecked: list[str]) -> str:
    verdict = f"cannot be checked on {_listed(unchecked)}" if unchecked else "is plausible"
    return f"This comes from {model}, which {verdict}."


def from_rival(model: str, cause: str) -> str:
    return f"This comes from {model}, because {cause}."


def from_data(unfitted: Iterable[str]) -> str:
    return (
        "This is counted straight from the samples, because none of the models fits "
        f"{_listed(unfitted)}."
    )


def from_least_bad(model: str, unfitted: Iterable[str]) -> str:
    return (
        f"This is only a rough guide: no model fits {_listed(unfitted)}, values that are not exact "
        f"cannot be counted, and it comes from the least bad choice, {model}."
    )


def counted(share: float) -> str:
    return f"With no model, the samples give {number(100 * share, 3)}%."


def rejected_figures(model: str) -> str:
    return f"The figures below come from {model}, which the data reject. Do not rely on them."


def priors_override(low: float, high: float) -> str:
    return (
        f"The priors override the data, which alone put R from {number(low)} to "
        f"{number(high)} (99%). Check their values, or use Jeffreys priors."
    )


def settings(model: str, priors: Mapping[str, str], loss: str) -> str:
    each = "; ".join(f"{ROLES[role].lower()}, {prior}" for role, prior in priors.items())
    alike = set(priors.values())
    return f"Model: {model}. Priors: {alike.pop() if len(alike) == 1 else each}. Loss: {loss}."


def _listed(roles: Iterable[str]) -> str:
    *others, last = (f"the {ROLES[role].lower()}" for role in roles)
    return f"{', '.join(others)} or {last}" if others else last
