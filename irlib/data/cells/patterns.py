"""What a single cell looks like: a number, a date, a missing value or a comment."""

import re
import unicodedata
from collections.abc import Sequence

from irlib.data.errors import DATE_LENGTH, LABEL_LENGTH, VALUE_LENGTH

_SIGNS = {"٫": ".", "٬": "'", "’": "'", "−": "-", "–": "-", "．": ".", "，": ",", "＋": "+"}
_SIGNS |= {"＊": "*", "∗": "*", "〜": "~", "～": "~", "：": ":"}
_SIGNS |= {"·": ".", "＞": ">", "＜": "<"}
_SIGNS |= {"≥": ">", "≤": "<", "∞": "inf", "⁺": "+"} | dict.fromkeys("\xa0\u2009\u202f\u2007", "'")

EXPONENT = r"(?:[ed][-+]?\d+)?"
MISSING = (
    r"|na|n/a|n\.a\.|#n/a|<na>|nan|nat|null|none|\*|\.|'?-+|—|–"
    r"|\[?not (?:available|applicable|evaluated|reported|recorded)\]?|\[unknown\]"
)
_UNITS = {
    "seconds": r"secs?|seconds?|sekunden",
    "minutes": r"mins?|minutes?|minuten",
    "hours": r"h|hrs?|hours?|std|stunden|heures?|horas?",
    "days": r"(?-i:d)|days?|tage?|jours?|d[ií]as?",
    "weeks": r"wks?|weeks?|wochen",
    "months": r"months?|monate|mois",
    "years": r"yrs?|years?|jahre|ans",
    "cycles": r"cycles?|zyklen|ciclos",
    "km": r"km",
    "miles": r"mi|miles?",
}
UNIT = rf" ?(?:{'|'.join(_UNITS.values())})\.?"
COMMENT = (
    r"(?:#+\s|#+(?-i:[A-Za-z][a-z])|##|//|% ).*|(?:Name: .*)?dtype: .*|[(\[]\d+ rows?\b.*[)\]]"
)
RULE = r"[-=_+:| ]*[-=_]{2}[-=_+:| ]*|<(?:dbl|int|chr|fct|lgl|date)>.*"
_REMARK = re.compile(f"{COMMENT}|{RULE}|", re.IGNORECASE)
INFINITE = r"\+?inf(?:inity)?"

_AMOUNT = r"\d+(?:\.\d+)?"
_CLOCK = r"\d+:[0-5]\d(?::[0-5]\d(?:\.\d+)?)?"
ONE_PART = rf"{_AMOUNT} ?(?:w|weeks?|d|days?|h|hrs?|hours?|m|mins?|minutes?|s|secs?|seconds?)"
_ISO_TIME = rf"T(?:{_AMOUNT}[HMS])+"  # Years and months have no fixed length, so are refused.
DURATION = (
    rf"(?:\d+ ?(?:d|days?),? )?{_CLOCK}|P(?:{_AMOUNT}[WD])+(?:{_ISO_TIME})?|P{_ISO_TIME}"
    rf"|{ONE_PART}(?:,? ?{ONE_PART})+"
)
TO = r" ?(?:--?|—|~|to|bis|à|a|até|tot|do|до) ?"
_END = r"\d(?:[\d.,' ]*\d)?(?:e[-+]?\d+)?"
DASHED = rf"({_END})(?:{TO}|\.\.)<?({_END}|inf)"
OVER = r"^(?:over|above|more than) "
UNDER = r"^(?:under|below|less than|up to) "
ONWARDS = rf"^(.*\d)(?:{TO}| (?:and|or|&) (?:over|more|above|up|longer))$"
BRACKETED = rf"[(\[\]] ?({_END}|-inf) ?[,;] ?({_END}|{INFINITE}) ?[)\]\[]"


def number_pattern(point: str) -> str:
    """An unsigned number with this decimal mark, and any thousands separators in their places."""
    group = "[,' ]" if point == "." else "[.' ]"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if point == "." else ""
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+{lakhs})"
    return rf"(?:{whole}(?:[{point}]\d*)?|[{point}]\d+){EXPONENT}"


_NUMBER = re.compile(
    rf"(?:[<>]=? ?)?[-+]?(?:{number_pattern('.')}|{number_pattern(',')}|inf(?:inity)?)"
    rf"(?: ?[+*]|-)?(?:(?<!\.){UNIT})?",
    re.IGNORECASE,
)
_DURATION = re.compile(rf"(?:[<>]=? ?)?(?:{DURATION})(?: ?[+*])?", re.IGNORECASE)
_RANGE = re.compile(f"(?:{DASHED}|{BRACKETED})(?:{UNIT})?", re.IGNORECASE)
_YEARS = re.compile(r"(?:19|20)\d[1-9]-\d+|0\d.*|.*-0\d+")  # And other labels, such as 12-007.
_POWER = re.compile(r"\s*[×x·]\s*10(?:\^([-−+]?\d+)|(⁻?[⁰¹²³⁴-⁹]+))")
_MISSING = re.compile(MISSING, re.IGNORECASE)
ERROR = re.compile(r"#[¡¿]?[^\W\d][\w/]{1,14}[!?]|#N/?[ADV]|#Н/Д|Err: ?\d{3}")
"""What a spreadsheet shows for a formula that failed, in any language."""
DATE = re.compile(
    r"(?:(\d{1,4})(?:st|nd|rd|th)?|([^\W\d]{3,10}))[-/., ]+"
    r"(?:(\d{1,2})(?:st|nd|rd|th)?|([^\W\d]{3,10}))[-/., ]+(\d{1,4})\.?"
    r"(?:(?:T|,? +)(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)?"
    r" ?(?:Z|UTC|([-+]\d\d):?(\d\d)?)?)?",
    re.IGNORECASE,
)
COMPACT_DATE = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)")
_DATE_SHAPE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d|\d{1,2}\. \d{1,2}\. \d|.*\d{4}|\d+-\w+-\d")


def folded(name: str) -> str:
    """A name without its letter case, its spacing, or the way in which its accents are stored."""
    return unicodedata.normalize("NFC", " ".join(name.split()).casefold())


def is_error(cell: str) -> bool:
    """Whether it is the text of an error. `#N/A` is left out, since people type it for a blank."""
    return ERROR.fullmatch(cell) is not None and not is_missing(cell)


def latin(cell: str) -> str:
    """The cell with digits and signs of any script in ASCII."""
    if cell.isascii():
        return cell
    digits = "".join(str(unicodedata.decimal(c, c)) for c in cell[:VALUE_LENGTH])
    digits = _POWER.sub(lambda m: "e" + unicodedata.normalize("NFKC", m[1] or m[2]), digits)
    return "".join(_SIGNS.get(c, c) for c in digits) + cell[VALUE_LENGTH:]


def is_number(cell: str) -> bool:
    return len(cell) < VALUE_LENGTH and _NUMBER.fullmatch(latin(cell)) is not None


def is_date(cell: str) -> bool:
    found = len(cell) < DATE_LENGTH and DATE.fullmatch(latin(cell))
    if not found or not _DATE_SHAPE.match(found[0]):
        return False
    if name := found[2] or found[4]:
        return month_number(name) is not None
    return re.match(r"\d+(?:([-/.])\d+\1|\. \d+\. )\d", found[0]) is not None


def are_dates(cells: Sequence[str]) -> bool:
    """Whether most of these cells are dates, or all are written like 20240131."""
    mostly = 2 * sum(map(is_date, cells)) >= len(cells)
    return bool(cells) and (mostly or all(map(COMPACT_DATE.fullmatch, cells)))


def is_duration(cell: str) -> bool:
    return len(cell) < DATE_LENGTH and _DURATION.fullmatch(latin(cell)) is not None


def is_range(cell: str) -> bool:
    found = len(cell) < DATE_LENGTH and _RANGE.fullmatch(latin(cell))
    return bool(found) and not _YEARS.fullmatch(cell)


def is_open_range(cell: str) -> bool:
    return bool(re.search(rf"(?i){OVER}\d|{UNDER}\d|{ONWARDS}", latin(cell[:DATE_LENGTH])))


def is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell) or is_duration(cell) or is_range(cell)


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


def is_remark(line: str) -> bool:
    """Whether a line is a comment, a rule or blank."""
    return _REMARK.fullmatch(line.strip()[:LABEL_LENGTH]) is not None


def unit_of(text: str) -> str | None:
    """The unit that a word names: 'hours' for `h` and for `Hrs.`."""
    word = text.strip(" .")
    return next((u for u, names in _UNITS.items() if re.fullmatch(names, word, re.I)), None)


def unit_pattern(unit: str) -> str:
    """Any spelling of the unit, at the end of a cell."""
    return rf" ?(?:{_UNITS[unit]})\.?$"


def plain(text: str) -> str:
    """Text in lower case, without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().replace("\u0131", "i"))
    return "".join(c for c in letters if not unicodedata.combining(c))


_MONTHS = (
    "jan|ene|gen",
    "feb|fev",
    "mar|mrz",
    "apr|avr|abr",
    "ma[yig]",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|aou|ago",
    "se[pt]",
    "o[ckut]t",
    "nov",
    "de[cz]|dic",
)


def month_number(name: str) -> int | None:
    return next((i for i, month in enumerate(_MONTHS, 1) if re.match(month, plain(name))), None)
