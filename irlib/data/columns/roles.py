"""Which column has which role, and the guesses of status and count."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from irlib.data.cells.vocabulary import counts_units, polarity
from irlib.data.columns.profiles import Profile, interval_ends
from irlib.data.errors import AmbiguousDataError
from irlib.data.options import NONE, Choices
from irlib.errors import InputError

_MOST_CODES = 9  # A column with more different numbers is a measurement, not a status.
_PLAIN = re.compile(r"\d+(?:[.,]\d+)?")
QUESTIONS = {
    "time": "Which column holds the lifetimes?",
    "status": "Which column, if any, says whether a unit failed?",
    "count": "Which column, if any, gives the number of units in each row?",
    "lower": "Which column holds the lower bounds?",
    "upper": "Which column holds the upper bounds?",
    "start": "Which column says when each unit went into service?",
    "end": "Which column says when each unit came out of service?",
}


@dataclass
class Roles:
    """The columns given a role so far, and the questions that guessing them raised.

    Beside the roles in `Choices` there are the corners `a` to `d`, and `failures` and
    `survivors`: two lists of times, or two tallies if there is a time.
    """

    free: dict[str, Profile]
    columns: dict[str, str] = field(default_factory=dict)
    declined: set[str] = field(default_factory=set)
    questions: list[AmbiguousDataError] = field(default_factory=list)
    given: dict[str, Profile] = field(default_factory=dict)
    """The columns that are no longer free."""

    def unassigned(self, *roles: str) -> bool:
        return not any(role in self.columns or role in self.declined for role in roles)

    def having(self, test: Callable[[Profile], object]) -> list[str]:
        return [name for name, profile in self.free.items() if test(profile)]

    def give(self, role: str, name: str) -> None:
        self.columns[role] = name
        if name in self.free:
            self.given[name] = self.free.pop(name)

    def pick(self, role: str, names: Sequence[str], other: str | None = None) -> None:
        """Give the role to the first name, with a question if anything else could be meant."""
        if len(candidates := [*names, other] if other else names) > 1:
            self.questions.append(AmbiguousDataError(QUESTIONS[role], role, candidates))
        if names:
            self.give(role, names[0])


def find_status(roles: Roles, choices: Choices) -> None:
    """Find the status, and with it any second time that its intervals need."""
    left = roles.having(lambda p: p.flags and polarity(p.header) == "left")
    if len(left) == 1 and roles.having(lambda p: p.meaning == "status" and p.name not in left):
        del roles.free[left[0]]  # It is read with the other status.
    _pick_status(roles, choices)
    if "status" in roles.columns:
        find_interval_ends(roles)
    elif time := roles.given.get(roles.columns.get("time", "")):
        names = roles.having(lambda p: p.unknown_words and _marks_longest(p, time))
        roles.pick("status", names, NONE)


def find_interval_ends(roles: Roles) -> None:
    """Take the time and a second one as bounds, if the status has a tool's code for intervals."""
    every = roles.given | roles.free
    status = every.get(roles.columns.get("status", ""))
    ends = interval_ends(status, every.values()) if status else None
    if ends and roles.columns.get("time") in ends:
        del roles.columns["time"]
        roles.questions[:] = [asked for asked in roles.questions if asked.option != "time"]
        roles.give("lower", ends[0])
        roles.give("upper", ends[1])


def _marks_longest(column: Profile, time: Profile) -> bool:
    """Whether one word goes with the longest time and no other, as at the end of a test."""
    lives = {cell: float(cell.replace(",", ".")) for cell in time.cells if _PLAIN.fullmatch(cell)}
    longest = max(lives, key=lives.__getitem__, default=None)
    pairs = list(zip(column.sample, time.sample, strict=True))
    at_end = [word for word, life in pairs if life == longest]
    before = {word for word, life in pairs if life != longest}
    return len(at_end) > 1 and len(set(at_end)) == 1 and at_end[0] not in before


def _pick_status(roles: Roles, choices: Choices) -> None:
    def named(p: Profile) -> bool:
        return p.meaning == "status" and bool(p.cells) and not p.dates

    def possible(p: Profile) -> bool:
        misnamed = p.meaning in ("lower", "upper", "end") and p.yes_or_no  # As `left` may be.
        return (p.meaning in (None, "status?") or misnamed) and not (p.counting and len(p.top) > 2)

    for test, sure in (
        (lambda p: named(p) and (p.state_share == 1 or p.flags), True),
        (lambda p: p.state_share == 1 and p.meaning != "entry", True),
        (lambda p: named(p) and (not p.numeric or (p.whole and len(p.codes) <= _MOST_CODES)), True),
        (lambda p: p.meaning == "status" and p.starred, True),
        (lambda p: p.state_share >= 0.5 and p.meaning != "entry", True),
        (lambda p: p.meaning == "status?" and p.flags, True),
        (lambda p: not p.header and p.flags and "0" in p.codes and possible(p), True),
        (lambda p: named(p) or (possible(p) and (p.flags or p.state_share)), choices.failed),
        (lambda p: p.meaning == "status?" and p.cells and not p.numeric, choices.failed),
        (lambda p: p.marks or (p.meaning == "status" and not p.cells), choices.failed),
    ):
        if names := roles.having(test):
            return roles.pick("status", names, None if sure else NONE)
    if choices.failed is not None:
        if not roles.free:
            raise InputError("Codes for failure were given, but there is no status column.")
        roles.pick("status", list(roles.free))
    return None


def find_count(roles: Roles, time: Profile | None) -> None:
    if names := roles.having(lambda p: p.meaning == "count" and p.cells):
        return roles.pick("count", names, None if counts_units(names[0]) else NONE)
    if names := roles.having(lambda p: p.meaning == "count?" and p.numeric and p.whole):
        column = roles.free[names[0]]
        familiar = time is None or time.meaning in ("time", "time?")
        sure = familiar and not column.counting and counts_units(column.header)
        roles.pick("count", names, None if sure else NONE)
    return None
