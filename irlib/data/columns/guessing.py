"""Which columns hold the lifetimes, going by their headers and a sample of their cells."""

from collections.abc import Callable
from dataclasses import replace

from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import may_count_failures, meaning, side, state, words
from irlib.data.columns.profiles import Profile, profiles
from irlib.data.columns.roles import QUESTIONS, Roles, find_count, find_interval_ends, find_status
from irlib.data.errors import AmbiguousDataError, listed, two_roles
from irlib.data.options import ALL, NONE, ROLES, Choices
from irlib.errors import InputError
from irlib.text import quoted

_LAYOUTS = (("time",), ("lower", "upper"), ("start", "end"))
_CORNERS = ("abcd", "abc", ("a1", "a2", "a3", "a4"), ("a1", "a2", "a3"))
_MOST_LEVELS = 6  # Of a stress, such as a temperature.
_PEAKS = {"mode", "peak", "likely", "mid", "middle"}


def guess_roles(table: Table, choices: Choices) -> dict[str, str | None]:
    """The best guess of the column for each role, even where `interpret` would ask."""
    columns = assign_roles(settle_split(table, choices), choices).columns
    return {role: columns.get(role) for role in ROLES}


def settle_split(table: Table, choices: Choices) -> Table:
    """The table, split as the choices imply where it could be one column or several."""
    if table.unsplit is None:
        return table
    decimal_comma = choices.decimal == "comma" and table.separator == ","
    if choices.columns == "one" or (decimal_comma and not choices.columns):
        return table.unsplit
    named = {getattr(choices, role) for role in (*ROLES, "entry", "mode")} - {None, NONE}
    later = set(map(str, named)) - {"1", table.columns[0], *table.unsplit.columns}
    return replace(table, unsplit=None) if choices.columns or later or choices.failed else table


def assign_roles(
    table: Table,
    choices: Choices,
    every: dict[str, Profile] | None = None,
    shape: str | None = None,
) -> Roles:
    """The role of each column, within one `shape` of table if that is given."""
    every = every or profiles(table)
    roles = Roles(dict(every))
    for column, _ in choices.where:
        roles.free.pop(table.find(column), None)
    for role in ROLES:
        choice = getattr(choices, role)
        if choice == NONE:
            roles.declined.add(role)
        elif role == "time" and choice == ALL:
            roles.columns[role] = ALL
        elif choice is not None:
            if (name := table.find(choice)) in roles.columns.values():
                raise two_roles(name)
            roles.give(role, name)
    if shape:
        _impose(roles, shape)
    if roles.columns.get("time") == ALL:
        return roles
    if not shape:
        _find_layout(roles, choices)
    if not shape and roles.columns.keys() == {"time"} and choices.failed is None:
        _find_tallies(roles)
    if "failures" not in roles.columns:
        if roles.unassigned("status") and (namesakes := _statuses_named_like_the_time(roles)):
            roles.pick("status", namesakes)
        if roles.unassigned("status"):
            find_status(roles, choices)
        else:
            find_interval_ends(roles)
        if roles.unassigned("status") and side(name := roles.columns.get("time", "")) == "right":
            question = (
                f"{quoted(name)} seems to list units still running. Choose a status column, "
                f"or {NONE} to take every time as a failure."
            )
            roles.questions.append(AmbiguousDataError(question, "status", [*roles.free, NONE]))
        if roles.unassigned("count"):
            find_count(roles, every.get(roles.columns.get("time", "")))
    return roles


def _impose(roles: Roles, shape: str) -> None:
    """Give columns the roles of one shape of table, whatever the headers suggest."""
    own = {"times": _LAYOUTS[0], "bounds": _LAYOUTS[1], "dates": _LAYOUTS[2]}.get(shape, ())
    numeric = roles.having(lambda p: p.numeric and not (p.flags or p.meaning in ("id", "count")))
    pool = (shape == "dates" and roles.having(lambda p: p.dates)) or numeric
    pooled = roles.columns.get("time") == ALL
    if pooled or roles.columns.keys() - {*own, "status", "count"}:
        raise InputError("The columns chosen belong to another layout.")
    if shape == "times":
        if "time" not in roles.columns:
            _find_time(roles, roles.having(_is_time), pool=False)
    elif own and len(pool) >= len(set(own) - roles.columns.keys()):
        for role, alike in zip(own, (("lower", "start"), ("upper", "end")), strict=True):
            if role not in roles.columns:
                left = [name for name in pool if name in roles.free]
                roles.pick(role, [n for n in left if roles.free[n].meaning in alike] or left)
    elif shape == "fuzzy" and len(numeric) in (3, 4):
        for corner, name in zip("abcd" if len(numeric) == 4 else "abd", numeric, strict=True):
            roles.give(corner, name)
    elif shape == "lists" and not roles.columns and len(numeric) == len(roles.free) > 1:
        if not _find_sides(roles, _is_list):
            roles.columns["time"] = ALL
    else:
        raise InputError("The table lacks the columns for this layout.")


def _statuses_named_like_the_time(roles: Roles) -> list[str]:
    """The status of the same endpoint as the time, as `OS_STATUS` is of `OS_MONTHS`."""
    said = words(roles.columns.get("time", ""))
    stem = {word for word in said if meaning(word) is None} - {"to", "of", "in", "on", "at"}
    return roles.having(
        lambda p: (
            stem
            and stem <= set(words(p.header))
            and p.meaning == "status"
            and (p.flags or p.state_share or p.marks)
        )
    )


def _find_layout(roles: Roles, choices: Choices) -> None:
    chosen = [layout for layout in _LAYOUTS if any(role in roles.columns for role in layout)]
    if len(chosen) > 1:
        raise InputError(
            "Choose a time column, or lower and upper bounds, or a start and an end: "
            "only one of the three."
        )
    if chosen:
        for role in chosen[0]:
            if role not in roles.columns:
                _complete_pair(roles, role)
        return
    times = [] if "time" in roles.declined else roles.having(_is_time)
    if _find_corners(roles):
        if rivals := [name for name in times if name in roles.free]:
            _ask_for_time(roles, [roles.columns[c] for c in "abcd" if c in roles.columns], rivals)
        return
    tallied = any(not side(name) for name in times)
    tallied = tallied or _counts_by_period(roles)
    if not tallied and "status" not in roles.columns and _find_sides(roles, _is_list):
        return
    if not _find_pair(roles, times, choices):
        _find_time(roles, times)


def _ask_for_time(roles: Roles, together: list[str], times: list[str], hint: str = "") -> None:
    question = (
        f"Do {listed(together)} give the lifetimes together, or does one column hold them? "
        f"Choose that column, or {NONE} to take them together.{hint}"
    )
    roles.questions.append(AmbiguousDataError(question, "time", [*times, NONE]))


def _is_time(profile: Profile) -> bool:
    clock = all(":" in cell for cell in profile.cells)
    return profile.meaning == "time" and not (profile.dates or clock or profile.state_share)


def _only_lettered(roles: Roles, times: list[str]) -> bool:
    """Whether no more than a letter marks the time: `x`, or a `T` with a temperature's levels."""
    if len(times) != 1:
        return False
    time = roles.free[times[0]]
    levels = len(time.codes) <= min(_MOST_LEVELS, len(time.cells) / 2)
    return words(time.header) == ["x"] or (words(time.header) == ["t"] and levels)


def _measures(roles: Roles) -> list[str]:
    """The columns of numbers that nothing marks as other than lifetimes."""
    return roles.having(
        lambda p: p.numeric and not (p.flags or p.counting) and p.meaning in (None, "time?")
    )


def _counts_by_period(roles: Roles) -> bool:
    """Whether the failures and survivors are full columns of counts, beside one such as `day`."""
    sides = [profile for profile in roles.free.values() if side(profile.header)]
    periods = roles.having(lambda p: p.meaning == "time?" and p.numeric and not side(p.header))
    return bool(periods) and all(profile.whole and not profile.gaps for profile in sides)


def _is_list(profile: Profile) -> bool:
    coded = profile.flags or {"indicator", "code", "status"} & set(words(profile.header))
    return not profile.cells or (profile.numeric and not coded)


def _complete_pair(roles: Roles, role: str) -> None:
    alike = {"lower": "start", "upper": "end"}.get(role)
    names = roles.having(lambda p: p.meaning in (role, alike or role))
    usable = roles.having(lambda p: p.numeric or p.dates or not p.cells)
    if any(p.dates for p in roles.given.values()):  # A date is paired with a date.
        usable = roles.having(lambda p: p.dates or not p.cells) or usable
    if role in roles.declined or not (names or usable):
        raise InputError(f"The {role} column is missing. Choose both columns of the pair.")
    if not names and len(usable) == 1 and not roles.free[usable[0]].dates:
        roles.questions.append(AmbiguousDataError(QUESTIONS[role], role, usable))
    roles.pick(role, names or usable)


def _find_corners(roles: Roles) -> bool:
    by_header = {roles.free[n].header.lower(): n for n in roles.having(lambda p: not p.state_share)}
    names = next(([by_header[c] for c in cs] for cs in _CORNERS if set(cs) <= set(by_header)), [])
    if names and "e" in by_header and not roles.free[by_header["e"]].flags:
        return False  # Samples A to E, side by side.
    if not names:
        lower = roles.having(lambda p: p.meaning == "lower")
        upper = roles.having(lambda p: p.meaning == "upper")
        peak = roles.having(lambda p: p.numeric and not p.flags and _PEAKS & set(words(p.header)))
        if any(len(found) != 1 for found in (lower, peak, upper)):
            return False
        names = [*lower, *peak, *upper]
    for corner, name in zip("abcd" if len(names) == 4 else "abd", names, strict=True):
        roles.give(corner, name)
    return True


def _find_sides(roles: Roles, suits: Callable[[Profile], bool]) -> bool:
    failures = roles.having(lambda p: side(p.header) == "failed" and suits(p))
    survivors = roles.having(lambda p: side(p.header) == "right" and suits(p))
    if found := len(failures) == len(survivors) == 1:
        roles.give("failures", failures[0])
        roles.give("survivors", survivors[0])
    return found


def _find_tallies(roles: Roles) -> None:
    """Beside a time, the numbers of units that failed then, or that failed and survived."""
    tallies = [p for p in roles.free.values() if side(p.header) and p.numeric and p.whole]
    flags = len(tallies) == 2 and all(p.flags and "2" not in p.codes for p in tallies)
    both_set = flags and ("1", "1") in zip(*(p.top for p in tallies), strict=False)
    if both_set and roles.unassigned("status"):
        roles.pick("status", [p.name for p in tallies], NONE)
    elif not _find_sides(roles, lambda p: p in tallies and p.meaning != "time"):
        counts = [p.name for p in tallies if _is_tally(p)]
        if counts and roles.unassigned("count", "status"):
            roles.pick("count", counts, NONE)


def _is_tally(profile: Profile) -> bool:
    """Whether a column of failures holds numbers too large to be flags."""
    flags = {"0", "1"} if profile.header.lower().endswith("s") else {"0", "1", "2"}
    failures = profile.meaning != "count" and may_count_failures(profile.header)
    return failures and not profile.codes <= flags


def _is_flag(profile: Profile) -> bool:
    """Whether a column tells failures from survivors, and says no more."""
    two_states = profile.state_share and set(map(state, profile.codes)) <= {"failed", "right"}
    return bool(two_states) or (profile.meaning == "status" and profile.flags)


def _find_pair(roles: Roles, times: list[str], choices: Choices) -> bool:
    """Bounds, or the dates or meter readings in and out of service."""
    dates = roles.having(lambda p: p.dates)
    lower = roles.having(lambda p: p.meaning in ("lower", "start") and (p.numeric or not p.cells))
    upper = roles.having(lambda p: p.meaning in ("upper", "end") and (p.numeric or not p.cells))
    if times:  # Beside a time, `tmin` and `tmax` are temperatures.
        lower = [name for name in lower if words(name) != ["tmin"]]
        upper = [name for name in upper if not roles.free[name].yes_or_no]
    if lower and upper and not dates:
        said = set(words(lower[0]))
        bound = roles.free[lower[0]].meaning == "lower" or said & {"start", "begin", "starting"}
        plain = bound and not said & {"date", "year"}
        first, second = ("lower", "upper") if plain else ("start", "end")
        if not roles.unassigned(first, second):
            return False
        # Start, stop and event is how survival packages write late entry.
        closed = not roles.free[upper[0]].gaps and "inf" not in roles.free[upper[0]].codes
        begins = roles.free[lower[0]].meaning == "start" and plain and closed
        hint = ""
        if begins and (roles.having(_is_flag) or "status" in roles.columns):
            times = [*times, *upper]
            hint = f" If watching began at the age in {listed(lower)}, choose {listed(upper)}."
        if times and roles.unassigned("time"):
            _ask_for_time(roles, [lower[0], upper[0]], times, hint)
        roles.pick(first, lower)
        roles.pick(second, upper)
        return True
    timed = times and choices.as_of is None
    if not dates or (timed and not _only_lettered(roles, times)):
        return False
    if not roles.unassigned("start", "end"):
        return False
    starts = [name for name in dates if roles.free[name].meaning in ("start", "lower")]
    ends = roles.having(
        lambda p: (p.dates or not p.cells) and (p.meaning in ("end", "upper") or side(p.header))
    )
    if len({*dates, *ends}) < 2:
        return False
    if timed:
        _ask_for_time(roles, list(dict.fromkeys([*dates, *ends])), [*times, *_measures(roles)])
    roles.pick("start", starts or [name for name in dates if name not in ends] or dates)
    roles.pick("end", [n for n in ends if n in roles.free] or roles.having(lambda p: p.dates))
    return True


def _find_time(roles: Roles, named: list[str], *, pool: bool = True) -> None:
    numeric = roles.having(lambda p: p.numeric)
    if _only_lettered(roles, named):
        named = [*_measures(roles), *named]
    # Beside counts of failures, weeks 1, 2, 3 are times and no row numbers.
    tallied = roles.having(lambda p: p.numeric and p.whole and _is_tally(p))
    likely = roles.having(
        lambda p: (
            p.numeric
            and not (p.flags or (p.counting and not (tallied and p.meaning == "time?")))
            and p.meaning not in ("id", "count", "entry")
            and (p.meaning != "count?" or not roles.having(lambda q: q.meaning == "time?"))
        )
    )
    likely.sort(key=lambda name: roles.free[name].meaning != "time?")
    names = named or likely or numeric or list(roles.free)
    if not names or "time" in roles.declined:
        raise InputError("No column is left for the lifetimes. Choose a time column.")
    if not named and len(names) == 1 and len(roles.free) > 1:
        only = roles.free[names[0]]
        others = ("id", "count", "entry", "group", "start", "lower", "upper")
        if only.counting or only.meaning in others:
            names = [*names, *(name for name in roles.free if name not in names)]
    pooled = len(names) > 1 and len(numeric) == len(roles.free) and not roles.columns
    roles.pick("time", names, ALL if pooled and pool else None)
