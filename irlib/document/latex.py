"""Plain text as LaTeX, and the room that it takes."""

import re
import unicodedata

from irlib.document.cells import ABSENT

_GREEK = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho"
_GREEK += " varsigma sigma tau upsilon varphi chi psi omega"
_CAPITALS = "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma T Upsilon Phi X Psi Omega"
_SIGNS = {
    **dict(zip("αβγδεζηθικλμνξοπρςστυφχψω", _GREEK.split(), strict=True)),
    **dict(zip("ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ", _CAPITALS.split(), strict=True)),
    **{"µ": "mu", "ϵ": "epsilon", "ϑ": "vartheta", "ϕ": "phi", "ℓ": "ell", "∂": "partial"},
    **{"±": "pm", "×": "times", "·": "cdot", "÷": "div", "∞": "infty", "√": "surd", "∑": "Sigma"},
    **{"≤": "leq", "≥": "geq", "≠": "neq", "≈": "approx", "∼": "sim", "∝": "propto", "∈": "in"},
    **{"→": "to", "←": "gets", "†": "dagger", "‡": "ddagger", "•": "bullet"},
}
_MATHS = (
    {sign: f"\\{name}" if name[1:] else rf"\mathrm{{{name}}}" for sign, name in _SIGNS.items()}
    | {"<": "<", ">": ">", "|": "|", "−": "-", "′": "{}'", "″": "{}''", "°": r"{}^\circ"}
    | {"½": r"\frac12", "¼": r"\frac14", "¾": r"\frac34"}
    | {low: f"{{}}_{{{c}}}" for low, c in zip("₀₁₂₃₄₅₆₇₈₉₊₋ᵢₙ", "0123456789+-in", strict=True)}
    | {up: f"{{}}^{{{c}}}" for up, c in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n", strict=True)}
)
_TEXT = (
    {c: f"\\{c}" for c in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"[": "{[}", "]": "{]}", "*": "{*}", '"': "''", "`": "'", "\N{NO-BREAK SPACE}": "~"}
    | {ABSENT: "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "…": r"\dots{}"}
    | {"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}"}
    | dict.fromkeys("\N{WORD JOINER}\N{SOFT HYPHEN}\u200b\u200e\u200f\u061c", "")
    | {joiner: joiner for joiner in "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"}
    | {"æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}"}
)
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc",
        strict=True)
)  # fmt: skip
_MATH_ACCENTS = {"\u0301": "acute", "\u0302": "hat", "\u0303": "tilde", "\u0304": "bar"}
_PIECES = re.compile(
    r"(?<![\w.])(?P<mantissa>-?\d+(?:\.\d+)?(?:\([\d.]+\))?)e(?P<power>-?\d+)\b"
    r"|(?<![\w)-])(?P<minus>-)(?=[\d∞])"
    r"|(?<![^\s(])(?P<variable>[a-zR](?=\s=|[₀-₉])|R(?=\()|^[anR]$)"
    r"|.[\u0300-\u036f]?",
    re.DOTALL,
)
_EM = 9.25
"""Points, at the `\\small` size of a 10 pt article."""
_WIDTHS = (
    dict.fromkeys(".,:;!'|il", 0.28)
    | dict.fromkeys(" \N{NO-BREAK SPACE}fj-", 0.34)
    | dict.fromkeys("()[]rstI", 0.4)
    | dict.fromkeys("0123456789acegoz", 0.5)
    | dict.fromkeys("bdhknpquvxyθλ–†", 0.57)
)


def escape(text: str) -> str:
    """LaTeX that prints this text, with symbols and powers of ten as mathematics.

    Scripts other than Latin and Greek are left as they are, for XeLaTeX or LuaLaTeX.
    """
    spelt = ""
    for piece in _PIECES.finditer(unicodedata.normalize("NFC", text)):
        maths, latex = _spell(piece)
        if maths and spelt.endswith("\0"):  # neighbours share one formula
            spelt = f"{spelt[:-1]} {latex}\0"
        else:
            spelt += f"${latex}\0" if maths else latex
    return spelt.replace("\0", "$")


def literal(text: str) -> str:
    """A user's words, marked so that `escape` finds no power of ten in `lot 1e3`."""
    return re.sub(r"(?<=[\d)])(?=e-?\d)", "\N{WORD JOINER}", text)


def width(text: str) -> float:
    """The text's width in points, in Computer Modern, erring on the wide side."""
    powers = sum(bool(piece["power"]) for piece in _PIECES.finditer(text))
    ems = sum(_WIDTHS.get(c, 1.03 if c in "MW@…—∞" else 0.84) for c in text)
    return _EM * (ems + 1.1 * powers)


def _spell(piece: re.Match[str]) -> tuple[bool, str]:
    """Whether the piece is mathematics, and its LaTeX."""
    if piece["power"]:
        return True, rf"{piece['mantissa']}{{\times}}10^{{{piece['power']}}}"
    if piece["minus"] or piece["variable"]:
        return True, piece[0]
    if piece[0] in _MATHS:
        return True, _MATHS[piece[0]]
    letter, *marks = list(unicodedata.normalize("NFD", piece[0]))
    if letter in _MATHS:
        accent = _MATH_ACCENTS.get("".join(marks))
        return True, rf"\{accent}{{{_MATHS[letter]}}}" if accent else _MATHS[letter]
    if marks and letter.isascii() and letter.isalpha():
        for mark in marks:
            letter = rf"\{_ACCENTS[mark]}{{{letter}}}" if mark in _ACCENTS else letter
        return False, letter
    return False, "".join(_TEXT.get(c, c if c.isprintable() else " ") for c in piece[0])
