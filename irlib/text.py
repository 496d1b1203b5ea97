"""Numbers and users' words, as they appear in messages and tables."""

import math
import re

_UNIT = re.compile(
    r"(?i)(?:(?:time|life|lifetime|age|ttf)[ _(\[]+(?:in[ _])?)?((?:million[ _])?"
    r"(?:second|minute|hour|day|week|month|year|cycle|revolution|mile)s|km)[)\]]?"
)


def quoted(value: object, *, limit: int = 60) -> str:
    """A user's text in a code span, where Markdown shows it as text and nothing more."""
    text = "".join(c if c.isprintable() else " " for c in str(value)[: limit + 1])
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


def with_unit(time: float, label: str, digits: int = 6) -> str:
    """'2,000 hours', if the label of the data is plainly a unit, as in 'Life (hours)'."""
    unit = _UNIT.fullmatch(label)
    return number(time, digits) + (f" {unit[1].lower().replace('_', ' ')}" if unit else "")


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


def plural(count: float, noun: str) -> str:
    """'1 unit', '1,200 units'."""
    return f"{count:,.0f} {noun}{'' if count == 1 else 's'}"


def cell_text(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
