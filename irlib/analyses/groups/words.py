"""A comparison of groups in plain sentences. A group's name is the user's text, and is quoted."""

from collections.abc import Sequence

from irlib.analyses.shared.words import Bounds
from irlib.text import as_level, number, p_value, percent, quoted

NO_COMPARISON = "These groups cannot be compared yet"
SEE_REASONS = "The notes below say what each one lacks."
NO_LAW = "No model fits these groups, so their reliabilities are compared straight from the data."
OUT_OF_REACH = "Its data do not reach this time. Choose an earlier one."
NO_SETTINGS = "Each reliability is Kaplan-Meier's or Turnbull's, with no prior or loss."
FITTED_ALONE = "Each reliability is from that group alone."
RATIO_IS_MEDIAN = "The ratios take one shape for all, and are posterior medians."
QUESTIONS = {
    "log_rank": "Do the curves differ? (log-rank, no model)",
    "equal_lives": "Do the lives differ? (equal lives)",
    "equal_shapes": "Do the shapes differ? (equal shapes)",
}


def ratio(group: str, baseline: str, value: float | None, bounds: Bounds) -> str:
    size = f"about {number(value, 3)}" if value else " to ".join(number(b, 3) for b in bounds)
    return f"{quoted(group)} lasts {size} times as long as {quoted(baseline)}"


def ratio_doubt(bounds: Bounds, chance: float, level: float) -> str:
    low, high = bounds
    unclear = " These data do not show which is better." if low < 1 < high else ""
    return (
        f"{as_level(level)} credible interval: {number(low, 3)} to {number(high, 3)} times. "
        f"The chance that it lasts longer is {percent(chance)}.{unclear}"
    )


def shares(group: str, share: float, baseline: str, other: float, subject: str) -> str:
    first, second = ("all" if p == 1 else "none" if p == 0 else percent(p) for p in (share, other))
    return f"In {quoted(group)}, {first} {subject}, against {second} in {quoted(baseline)}"


def shares_doubt(own: Bounds | None, other: Bounds | None, kind: str, level: float) -> str:
    if own is None or other is None:
        return "The data are too few for intervals."
    first, second = (" to ".join(map(percent, bounds)) for bounds in (own, other))
    return f"{as_level(level)} {kind} intervals: {first}, against {second}."


def chance_higher(chance: float) -> str:
    size = "over 99.9%" if chance > 0.999 else "under 0.1%" if chance < 0.001 else percent(chance)
    return f" The chance that the first is higher is {size}."


def best_of(others: int) -> str:
    picked = (
        f" Of the {others} groups set against the baseline it has the highest lower bound, and "
        "picking it out flatters it."
    )
    return picked if others > 1 else ""


def shapes_differ(p: float) -> str:
    return (
        f"The groups' shapes differ ({p_value(p)}), so no one ratio describes their lives, and "
        "their reliabilities are compared instead."
    )


def in_group(name: str, message: str) -> str:
    return in_groups([name], message)


def in_groups(names: Sequence[str], message: str) -> str:
    more = f" and {len(names) - 5} more" if len(names) > 5 else ""
    return f"{', '.join(map(quoted, names[:5]))}{more}: {message}"


def fitted_prior(shape: float, rate: float, groups: int) -> str:
    return (
        f"The {groups} groups' rates λ look like draws from a gamma law with shape {number(shape)} "
        f"and rate {number(rate)}, which weighs as much as {number(shape, 2)} failures. Under it, "
        "each group's estimate shrinks toward the rest, most where its failures are few. The "
        "intervals leave out the uncertainty of this prior, so they are a little narrow."
    )


def pooled(column: str, groups: int) -> str:
    return f"This pools the {groups} groups in {quoted(column)}."
