"""The words that people and their tools use for columns and for a unit's state."""

import re
from functools import lru_cache

from irlib.data.cells import languages
from irlib.data.cells.patterns import latin, plain
from irlib.data.errors import LABEL_LENGTH


def _set(text: str) -> frozenset[str]:
    return frozenset(plain(text).split())


UNITS = _set("""h hr hrs hour hours min mins minute minutes s sec secs second seconds ms d day days
    wk week weeks month months yr yrs year years cycle cycles km mi miles revs std stunden tage
    heures jours horas dias ore giorni""")
_DECIMAL_COMMA_TIME = _set("""zeit laufzeit lebensdauer ausfallzeit dauer stunden betriebsstunden
    tage zyklen lastwechsel durée temps heures jours tiempo duración horas dias ciclos tempo durata
    ore tijd czas время наработка""")
_WHOLE_TIME = _set("cycles revolutions miles mileage km kilometers kilometres")
_TIME = (
    _DECIMAL_COMMA_TIME
    | _WHOLE_TIME
    | _set(languages.TIME)
    | _set("""time times time1 time2 timeline lifetime lifetimes life lives duration durations ttf
    tbf survival futime runtime hours hrs minutes seconds days weeks months years kilocycles
    distance الوقت 时间 時間 寿命""")
)
_MAYBE_TIME = UNITS - _set("s d h min") | _set(f"age value values strength {languages.MAYBE_TIME}")
_FAILED = _set("""failed fail fails failure failures dead death deaths died deceased event events
    broken broke fracture fractured observed ausfall ausgefallen defekt panne défaillance défaillant
    fallo falla falha guasto отказ churn churned""") | _set(languages.FAILED)
_RUNNING = _set("""censored suspended suspension suspensions susp survived survivor survivors
    surviving alive living running runout runouts unfailed working operating zensiert censuré
    suspendu censurado suspendido censurato intakt läuft durchläufer""") | _set(languages.RUNNING)
_STATUS = _set("status state outcome zustand état statut estado stato статус состояние 状态 الحالة")
_STATUS |= _set(languages.STATUS)
_MAYBE_STATUS = _set(f"mode result cause {languages.MAYBE_STATUS}")
_NOT = _set(f"not no non {languages.NOT}")
_UNSETTLED = _set("""censor censoring cens cnsr censure censura zensur zensierung indicator flag
    delta tag""")
_NEGATIONS = _NOT - {"no"} | _set("free without never frei libre")  # `No.` is also a number.
# Words that leave the sense of `failed` or `censored` as it is.
_NEUTRAL = _STATUS | _set("""is was has had did have been still already ever the of in on at during
    flag indicator ind binary bool yn y n true occurred happened recorded confirmed new any all
    right test study service unit units item part component device machine equipment system
    specimen sample pump engine motor bearing drive disk patient subject customer os pfs dfs rfs
    efs dss ist est es 是否 フラグ 여부""")
_COUNT = _set("""count counts freq frequency qty quantity multiplicity weights anzahl häufigkeit
    nombre effectif quantité cantidad frecuencia quantidade количество""")
_MAYBE_COUNT = _set(f"n nobs number num units weight wt {languages.COUNT}")
_COUNTED = _set("""of no in state unit item items parts specimens samples cases obs observations
    total""")
_SHARES = _set("percent percentage pct proportion fraction share probability anteil prozent")
_ID = _set("""id serial sn no nr row index idx obs unit item specimen sample subject patient part
    rank order unnamed""")
_GROUP = _set("""group grp lot batch plant site rig line sex gender arm treatment trt type model
    stress load voltage temp temperature supplier gruppe charge groupe grupo""")
_LABELS = _set(f"""vendor manufacturer maker make brand material design colour color region country
    location customer product machine operator shift category class name {languages.GROUP}""")
_ENTRY = _set("entry enter truncation truncated trunc tl tr delayed")
_LOWER = _set("lower left l lo low lb from xl min minimum last von untere tmin")
_UPPER = _set("upper right u r hi high ub to xr max maximum bis obere tmax")
_START = _set("""start started starting begin installed install installation commissioned shipped
    sold in birth inbetriebnahme einbau début inicio""")
_END = _set("end ended ending stop removed removal retired returned replaced out ausbau ende fin")
_FILLER = _set("""bound limit interval inspection inspected of the at date service t is was has
    still value age on""")

_STATES = {
    "failed": _FAILED
    | _set(languages.FAILED_VALUES)
    | _set("""f exact uncensored complete notcensored faulty ruptured cracked burst burntout
        burnedout wornout brokendown breakdown relapsed recurred progressed defaulted"""),
    "right": _RUNNING
    | _set(languages.RUNNING_VALUES)
    | _set("""inuse stillinuse inoperation operational functioning stillworking stillalive
        stillinservice stillactive ontest unbroken didnotfail noevent eventfree diseasefree
        losttofollowup retained subscribed notchurned""")
    | _set("""s c r rc right rightcensored cens censor suspend survive survival ok pass passed
        stillrunning notfailed nofailure inservice active intact + >"""),
    "left": _set("l lc left leftcensored <"),
    "interval": _set("i ic interval intervalcensored"),
    "true": _set("1 true t yes y ja oui si sim wahr vrai verdadero vero verdadeiro да истина")
    | _set(languages.YES),
    "false": _set("0 false no n nein non não falsch faux falso нет ложь") | _set(languages.NO),
}
_RARE_FLAGS = _set(f"{languages.YES} {languages.NO}")
# Chinese, Japanese and Korean join their words, so a header is cut at the ones that are known.
_KNOWN = _TIME | _STATUS | _FAILED | _RUNNING | _MAYBE_STATUS | _MAYBE_COUNT | _LABELS | _NOT
_JOINED = re.compile(
    "|".join(sorted((w for w in _KNOWN if w >= "\u1100"), key=lambda w: (-len(w), w)))
)


def words(header: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:LABEL_LENGTH])
    spaced = re.sub(r"# ?(?=fail|susp|cens|surv|of |units)", "number ", plain(spaced))
    if not spaced.isascii():
        spaced = _JOINED.sub(r" \g<0> ", spaced)
    return re.findall(r"[^\W_]+", spaced.replace("run-out", "runout"))


def code(cell: str) -> str:
    """A status or group value in the form in which it is compared: `1.0` is `1`, `F` is `f`."""
    return re.sub(r"^(-?\d+)[.,]0*(e\+0+)?$", r"\1", plain(latin(cell.strip())))


@lru_cache(maxsize=4096)
def state(cell: str) -> str | None:
    """'failed', 'right', 'left' or 'interval'; 'true' or 'false' for a flag; else None."""
    word = re.sub(r"(?<=[^\W\d])[-_. ]+", "", code(cell[:40]))
    word = re.sub(r"^\d ?[:=] ?(?=[^\W\d])", "", word)  # As in `1:DECEASED`.
    return next((name for name, known in _STATES.items() if word in known), None)


def is_flag(value: str, *, expected: bool) -> bool:
    """Whether a code is a small number, yes or no; in a rarer language, only where expected."""
    yes_or_no = state(value) in ("true", "false") and (expected or value not in _RARE_FLAGS)
    return yes_or_no or value in ("-1", "2", "f")


def names_censoring(header: str) -> bool:
    """Whether the header asks how a time is censored, so that `none` under it is a failure."""
    return any(word.startswith(("cens", "zens")) for word in words(header))


def names_group(header: str) -> bool:
    """Whether the header names a way to sort units, such as their supplier."""
    return bool(set(words(header)) & (_GROUP | _LABELS))


def names_second_time(header: str) -> bool:
    """Whether it is R's `time2` or the like, which closes an interval that another time opens."""
    return re.fullmatch(r"(?:time|t|y|x)2", "".join(words(header))) is not None


def _below_detection(header: str) -> bool:
    """Whether it flags values that are only known to lie below a detection limit."""
    limit = "l?lo[dq]|m?dl|(?:limitof)?detection(?:limit)?"
    joined = "".join(words(header.replace("<", "below ")))
    pattern = f"(?:is)?(?:(?:below|under|lessthan)(?:{limit})|bdl|blq|nondetects?)(?:flag)?"
    return re.fullmatch(pattern, joined) is not None


def _names_share(header: str) -> bool:
    return "%" in header or not _SHARES.isdisjoint(words(header))


def polarity(header: str) -> str | None:
    """What a true flag means under this header: 'failed', 'right' or 'left'.

    It is None unless every word is known, since one more can reverse it, as in `event free`.
    """
    said = set(words(header))
    if re.fullmatch(r"(?:is)?left?cens(?:or|ored|oring)?(?:flag)?", "".join(words(header))):
        return "left"
    if _below_detection(header):
        return "left"
    if said in ({"e"}, {"status"}):
        return "failed"
    if not (core := said - _NEUTRAL):
        return None
    return "failed" if core <= _FAILED else "right" if core <= _RUNNING else None


def meaning(header: str) -> str | None:
    """The role that a header suggests. A role ending in '?' is only a hint."""
    every = set(words(header))
    said = set(words(re.sub(r"[(\[].*", "", header[:LABEL_LENGTH]))) or every
    core = said - _FILLER - _TIME - (UNITS - {"min"})
    if _names_share(header) and said & (_FAILED | _RUNNING) and not said & _TIME:
        return None
    rules = (
        ("entry", said & _ENTRY),
        ("lower", core and core <= _LOWER),
        ("upper", core and core <= _UPPER and (core != {"to"} or "time" not in said)),
        ("start", core and core <= _START and (core != {"in"} or not said & (_TIME | UNITS))),
        ("end", core and core - {"state"} and core - {"state"} <= _END),
        ("time", (said & _TIME and not said & (_STATUS | {"indicator"})) or said in ({"t"}, {"x"})),
        ("time", said in ({"event", "at"}, {"failed", "at"}, {"cycle", "count"}, {"t", "obs"})),
        ("count", said & _COUNT or said == {"n", "obs"}),
        ("count", said & _MAYBE_COUNT and said & (_FAILED | _RUNNING | {"of", "state"})),
        ("status", said & (_STATUS | _FAILED | _RUNNING | _UNSETTLED) or said == {"e"}),
        ("status", said in ({"leftcensored"}, {"leftcens"}) or _below_detection(header)),
        ("status?", said & _MAYBE_STATUS or said in ({"c"}, {"d"})),
        ("count?", said and said <= _MAYBE_COUNT),
        ("id", said & _ID or header == "#" or "number" in said),
        ("time", (every - said) & (_TIME | UNITS)),
        ("group", said & _GROUP),
        ("time?", said & _MAYBE_TIME),
    )
    return next((role for role, applies in rules if applies), None)


def side(header: str) -> str | None:
    """'failed' or 'right', if the header could name a list or a tally of such units."""
    said = set(words(header))
    if "left" in said or _names_share(header):
        return None
    if said & _TIME:  # Operating hours are those of any unit.
        said -= {"operating", "running", "working"}
    if said & _NEGATIONS:  # `not failed` counts survivors, but a `failure-free time` is a life.
        return "right" if said & _FAILED and not said & (_TIME | _RUNNING) else None
    if said & (_RUNNING | {"censoring"}) or said == {"n", "censor"}:
        return "right"
    return "failed" if said & _FAILED else None


def may_count_failures(header: str) -> bool:
    """Whether numbers under this header could be of failures, and not codes for their kind."""
    coded = set(words(header)) & (_UNSETTLED | _set("mode type code cause or 0 1 2"))
    return side(header) == "failed" and not coded


def counts_units(header: str) -> bool:
    """Whether a header counts units, and not something else, as `number of repairs` does."""
    said = set(words(header))
    other = said - _COUNT - _MAYBE_COUNT - _COUNTED - _FAILED - _RUNNING
    return not other and not said & {"weight", "wt"}


def is_measure(text: str) -> bool:
    """Whether the words could follow `Total` or `Mean` in a summary, as `hours` could."""
    return set(words(text)) <= _TIME | UNITS | _COUNTED | _MAYBE_COUNT | {"to", "failures"}


def mentions_state(cell: str) -> bool:
    """Whether a remark says something of failure or survival."""
    return bool(set(words(cell)) & (_FAILED | _RUNNING))


def suggests_thousands(header: str) -> bool:
    """Whether `1.200` under this header might well be 1200, by its unit or its language."""
    return bool(set(words(header)) & (_WHOLE_TIME | _DECIMAL_COMMA_TIME))
