"""Numbers and users' words, as they appear in messages and tables."""

import math
import re

_COUNTED = "second minute hour day week month year cycle revolution mile kilometre kilometer"
_COUNTED += " landing flight start operation round shot stroke actuation page request kilocycle"
_TIMES = "s ms µs μs ns sec min h hr hrs yr yrs"
_SYMBOLS = f"{_TIMES} km mi N kN Nm kgf lbf Pa kPa MPa GPa psi ksi bar V kV kWh MWh".split()
_KNOWN = {word.lower(): word for word in _SYMBOLS} | {"mileage": "miles", "revs": "revs"}
_KNOWN |= {f"{word}s": f"{word}s" for word in _COUNTED.split()}
_KNOWN |= {word: f"{word}s" for word in ("hour", "day", "week", "month", "year", "cycle")}
_SIZES = ("thousand", "million", "billion")
_SAFE = r"(?:[^\W_]|[ °%/.·^-])"
"""What a unit from a user's header may hold, as it goes into Markdown and charts unquoted."""


def quoted(value: object, *, limit: int = 60) -> str:
    """A user's text in a code span, where Markdown shows it as text and nothing more."""
    text = "".join(
        c if c.isprintable() or c in "\u200c\u200d" else " " for c in str(value)[: limit + 1]
    )
    text = text.replace("`", "'").strip()
    if len(text) > limit:
        text = text[:limit] + "…"
    return f"`{text}`" if text else "(blank)"


def number(value: float, digits: int = 4) -> str:
    """A number to so many significant digits: 2,244 and 0.5855, but 2.5e-7."""
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0 or 1e-3 <= abs(rounded) < 1e7:
        return f"{rounded:,.12g}"
    mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
    return f"{float(mantissa):.12g}e{int(exponent)}"


def unit(label: str) -> str:
    """The unit that a column's name gives, as in 'Life (hours)' or 'strength_gpa', if any."""
    label = label.strip()[:200]
    if label.lower() in _KNOWN and (len(label) > 1 or label in _SYMBOLS):
        return _spelt(label)
    bracketed = re.search(rf"[(\[] ?(?:in )?({_SAFE}{{1,24}}) ?[)\]]$", label)
    if bracketed and (" " not in bracketed[1].strip() or _last_unit(bracketed[1])):
        return _spelt(bracketed[1].strip())
    return _last_unit(label)


def with_unit(time: float, label: str, digits: int = 6) -> str:
    """'2,000 hours', if the label of the data gives a unit."""
    return f"{number(time, digits)} {unit(label)}".strip()


def in_units(label: str, units: str) -> str:
    return f"{label} ({units})" if units else label


def _last_unit(label: str) -> str:
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z])", " ", label))
    if re.search(r"(?i)(hundred|thousand|million|billion)s|\d00|10\^|\de\d", label):
        return ""  # the times are some multiple of the unit
    for i, word in reversed(list(enumerate(words))):
        # A short symbol counts only at the end: in 's_time' or 'min_life' it is no unit.
        if word.lower() in _KNOWN and (
            len(word) > 3 or i == len(words) - 1 or word.lower() == "km"
        ):
            if len(word) == 1 and word not in _SYMBOLS:
                continue
            size = [w.lower() for w in words[max(i - 1, 0) : i] if w.lower() in _SIZES]
            return " ".join([*size, _spelt(word)])
    return ""


def _spelt(word: str) -> str:
    """A unit as it is written. One whose case matters, such as ms or mW, is left as typed."""
    return word if word in _SYMBOLS else _KNOWN.get(word.lower(), word)


def exactly(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")


def percent(share: float) -> str:
    """A probability as a percentage that never rounds to certainty."""
    if share > 0.99999:
        return "over 99.999%"
    if share < 0.00001:
        return "under 0.001%"
    decimals = max(1, -math.floor(math.log10(100 * min(share, 1 - share))))
    return f"{100 * share:.{decimals}f}%"


def as_level(level: float) -> str:
    """An interval's level, as '95%'."""
    return f"{number(100 * level, 6)}%"


def p_value(p: float) -> str:
    return "p ≤ 0.001" if p <= 0.001 else "p > 0.99" if p > 0.99 else f"p = {number(p, 2)}"


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def about(share: float) -> str:
    """The start of a sentence: 'About 58.6%', or 'Over 99.999%'."""
    text = percent(share)
    return f"About {text}" if text[0].isdigit() else sentence_case(text)


def count(expected: float) -> str:
    """An expected number of failures: 0.37, 7.8 or 1,250."""
    return number(expected, 2) if expected < 10 else number(round(expected), 4)


def plural(size: float, noun: str) -> str:
    """'1 unit', '1,200 units'."""
    return f"{size:,.0f} {noun}{'' if size == 1 else 's'}"


def printable(text: str) -> str:
    """A file's name need not be Unicode. Any byte of it that is not becomes a question mark."""
    return text.encode(errors="replace").decode()


def cell_text(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
