"""Which columns of a table, known to be a log of repairs, have which roles."""

from irlib.data.cells.vocabulary import names_group
from irlib.data.columns.roles import Roles, find_status
from irlib.data.errors import AmbiguousDataError, two_roles
from irlib.data.layouts.events import REPAIR, logs_events, read_events
from irlib.data.layouts.evidence import Evidence
from irlib.data.layouts.headers import Words, says_failed
from irlib.data.layouts.history import Log, unit_columns
from irlib.data.options import NONE
from irlib.data.values.status import RIGHT
from irlib.errors import InputError

_ENDED = Words("observed watched censor* last_seen current total until follow_up followup")
_COST = Words("cost* price* kosten* parts")
_QUESTIONS = {
    "system": "Which column, if any, names the system that each row belongs to?",
    "time": "Which column gives the age, or the date, at each repair?",
    "count": "Which column, if any, gives the number of repairs in each row?",
    "start": "Which column, if any, says when each system went into service?",
    "end": "Which column, if any, says up to when each system was watched?",
}


def repair_columns(evidence: Evidence) -> tuple[Log, str | None]:
    """The log, and the column of counts. It asks where more than one column could be meant."""
    roles = Roles({name: evidence.profiles[name] for name in evidence.having(lambda _: True)})
    for role in (*_QUESTIONS, "status"):
        if getattr(evidence.choices, role) == NONE:
            roles.declined.add(role)
        elif name := evidence.chosen(role):
            if name in roles.columns.values():
                raise two_roles(name)
            roles.give(role, name)
    units = unit_columns(evidence)
    _find_status(roles, evidence, units)
    _find_times(roles, units)
    _find_count(roles)
    _find_system(roles, evidence, units)
    if roles.questions:
        raise roles.questions[0]
    found = roles.columns.get
    log = Log(roles.columns["time"], found("system"), found("status"), found("start"), found("end"))
    return log, found("count")


def _pick(roles: Roles, role: str, names: list[str], *, sure: bool = True) -> None:
    if not (names and roles.unassigned(role)):
        return
    if len(names) > 1 or not sure:
        raise AmbiguousDataError(_QUESTIONS[role], role, names + [NONE] * (role != "time"))
    roles.give(role, names[0])


def _find_status(roles: Roles, evidence: Evidence, units: list[str]) -> None:
    if not roles.unassigned("status"):
        return None
    if worded := roles.having(lambda p: p.cells and logs_events(p)):
        return roles.pick("status", worded)
    # Numbers under `failures` are counts or ages, where a list of lifetimes would have flags.
    coded = roles.having(lambda p: not p.numeric or (p.flags and not _counts_repairs(p.header)))
    among = Roles({name: roles.free[name] for name in coded if name not in units})
    find_status(among, evidence.choices)
    if "status" not in among.columns and among.free:
        among.pick("status", among.having(lambda p: p.numeric and p.codes & {"0", "-1"}), NONE)
    roles.questions += among.questions
    return roles.give("status", among.columns["status"]) if "status" in among.columns else None


def _counts_repairs(header: str) -> bool:
    plural = header.lower().endswith("s")
    return (REPAIR(header) or says_failed(header)) and plural


def _find_times(roles: Roles, units: list[str]) -> None:
    """The time of each row, and any start and end, which are all dates or all ages."""
    dates = roles.having(lambda p: p.dates)
    numbers = roles.having(
        lambda p: p.numeric and p.name not in units and p.meaning not in ("id", "count", "count?")
    )
    ages = [n for n in numbers if roles.free[n].meaning in ("time", "time?", "end", "upper")]
    if time := roles.given.get(roles.columns.get("time", "")):
        dated = time.dates
    else:
        dated = any(roles.free[name].meaning != "start" for name in dates)
        if dated and ages:
            _pick(roles, "time", [*ages, *(n for n in dates if roles.free[n].meaning != "start")])
    pool = dates if dated else numbers
    _pick(roles, "start", [n for n in pool if roles.free[n].meaning in ("start", "lower", "entry")])
    pool = [name for name in pool if name in roles.free]
    ends = [name for name in pool if roles.free[name].meaning in ("end", "upper") or _ENDED(name)]
    others = [name for name in pool if name not in ends]
    named = [name for name in others if dated or name in ages]
    _pick(roles, "time", named or (ends if "start" in roles.columns else []) or others or ends)
    if "time" not in roles.columns:
        raise InputError("No column holds the ages or the dates of repairs. Choose a time column.")
    ends = [name for name in ends if name in roles.free]
    _pick(roles, "end", ends, sure=all(roles.free[n].meaning == "end" for n in ends))


def _find_count(roles: Roles) -> None:
    numeric = roles.having(lambda p: p.numeric and p.meaning != "time" and not _COST(p.header))
    named = [n for n in numeric if roles.free[n].meaning == "count" or _counts_repairs(n)]
    named += [name for name in numeric if name.lower() == "n"]
    _pick(roles, "count", named)
    _pick(roles, "count", roles.having(lambda p: p.meaning == "count?" and p.whole), sure=False)


def _find_system(roles: Roles, evidence: Evidence, units: list[str]) -> None:
    def different(name: str) -> int:
        return int(evidence.groups(name).max()) + 1

    rows = len(evidence.table)
    units = [name for name in units if name in roles.free]
    _pick(roles, "system", [name for name in units if different(name) < rows])
    if not roles.unassigned("system"):
        return
    if _ends(roles, evidence) > 1:  # One system would have one end.
        _pick(roles, "system", units)
        if roles.unassigned("system"):
            question = f"Several rows are ends. {_QUESTIONS['system']}"
            raise AmbiguousDataError(question, "system", [*roles.free, NONE])
    labels = roles.having(
        lambda p: (
            not p.dates
            and (not p.numeric or (p.whole and (p.meaning in (None, "id") or names_group(p.name))))
            and 1 < different(p.name) < rows
        )
    )
    _pick(roles, "system", [n for n in units if n in roles.free] + labels, sure=False)


def _ends(roles: Roles, evidence: Evidence) -> int:
    """How many rows say that watching ended, where rows are not spans."""
    start, time = (roles.given.get(roles.columns.get(role, "")) for role in ("start", "time"))
    if roles.questions or not time or (start and not start.dates):
        return 0
    if status := roles.columns.get("status"):
        return int((read_events(evidence, status)[0] == RIGHT).sum())
    return 0 if time.dates else int(evidence.numbers(time.name).above.sum())
