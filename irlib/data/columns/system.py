"""Which of a stress-strength system's samples a column or a file holds, from its name."""

from collections.abc import Iterable

from irlib.data.options import NONE, Choices

_HINTS = {
    "strength": ("strength",),
    "upper": ("upper", "high"),
    "lower": ("lower", "low", "stress", "load"),
}


def by_name(names: Iterable[str]) -> dict[str, str]:
    """For each role, the name that suggests it, if just one does."""
    suggested: dict[str, list[str]] = {}
    for name in names:
        roles = [role for role, words in _HINTS.items() if any(w in name.lower() for w in words)]
        suggested.setdefault(roles[0] if roles else "", []).append(name)
    return {role: found[0] for role, found in suggested.items() if role and len(found) == 1}


def side_by_side(column: str) -> Choices:
    """Read one of several samples in a table. A status or a count there could belong to any of
    them, so it is used only if the user names it."""
    return Choices(time=column, status=NONE, count=NONE)
