"""Where to start: a term for each column, a use condition, and the ranges of their sliders."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from irlib.errors import IrlibError
from irlib.inference.cache import cached
from irlib.inference.fit import build
from irlib.inference.registry import WEIBULL
from irlib.inference.regression.design import complete_rows, validate_terms
from irlib.inference.regression.model import longest_lived
from irlib.model.causes import names_causes
from irlib.model.lifetimes import Lifetimes
from irlib.model.terms import Arrhenius, Factor, Linear, Power, Term

_HEAT = r"(?<!at)temp(?!l|or|er(?!at))|celsius|centigrade|kelvin|fahrenheit"
_HEAT += r"|°|\bdeg(rees?)? ?[cfk]?\b|\boven"
_STRESS = (
    r"volt|\bk?v\b|load|stress|strain|pressure|force|current|torque|stroke|\b([mk]pa|[kp]si)\b"
)
_MOST_LEVELS = 12
_ROOM = {"celsius": 20.0, "kelvin": 293.0, "fahrenheit": 68.0}


def term_for(data: Lifetimes, column: str) -> Term:
    """Arrhenius for a temperature, a power for a stress, a factor for text, and else a line."""
    values = data.columns[column]
    if values.dtype != float:
        return Factor(column)
    header = column.lower().replace("_", " ")
    if re.search(_HEAT, header):
        return Arrhenius(column)
    return (
        Power(column) if re.search(_STRESS, header) and not (values <= 0).any() else Linear(column)
    )


@cached
def suggested(data: Lifetimes) -> tuple[Term, ...]:
    """Terms for the stresses and for the columns that bear on life, or else for the first that can
    take one. Together they can be fitted."""
    usable = {column: term_for(data, column) for column in data.columns if _usable(data, column)}
    stresses = [term for term in usable.values() if isinstance(term, Arrhenius | Power)]
    found: tuple[Term, ...] = ()
    for term in stresses:
        found = _with(data, found, term)
    while True:  # a strong term can hide a weaker one, so those that are left are tested again
        bearing = build(data, WEIBULL.name, terms=found).matters
        longer = (_with(data, found, usable[b.column]) for b in bearing if b.column in usable)
        if not (more := next((each for each in longer if each != found), None)):
            return found or tuple([*stresses, *usable.values()][:1])
        found = more


def _usable(data: Lifetimes, column: str) -> bool:
    most = {"number": np.inf, "text": _MOST_LEVELS}.get(data.columns.kind(column), 0)
    return most > 1 and 1 < len(levels(data, column)) <= most and not names_causes(data, column)


def _with(data: Lifetimes, terms: tuple[Term, ...], term: Term) -> tuple[Term, ...]:
    """One more term, unless it cannot be told from the others."""
    with suppress(IrlibError):
        build(data, WEIBULL.name, terms=[*terms, term])
        return (*terms, term)
    return terms


def levels(data: Lifetimes, column: str) -> list[str]:
    return [level for level in pd.unique(data.columns.text(column)) if level]


def use_condition(data: Lifetimes, terms: Sequence[Term]) -> dict[str, float | str]:
    """The longest-lived condition in the data, whichever law is chosen. If the terms cannot be
    fitted, it is the first value of each column."""
    try:
        plain = validate_terms(data, terms)
        return dict(longest_lived(complete_rows(data, plain), plain, WEIBULL.family()))
    except IrlibError:
        return {
            term.column: next(iter(levels(data, term.column)), "")
            if isinstance(term, Factor)
            else extent(data, term.column)[0]
            for term in terms
        }


def extent(data: Lifetimes, column: str) -> tuple[float, float]:
    values = data.columns[column][~np.isnan(data.columns[column])]
    return (float(values.min()), float(values.max())) if values.size else (1.0, 1.0)


def reach(data: Lifetimes, term: Term) -> tuple[tuple[float, float], float | None]:
    """The conditions worth sliding through, with a round step unless they are in logs."""
    low, high = extent(data, term.column)
    if isinstance(term, Power) and low > 0:
        return (low / 10, high * 2), None
    width = high - low or abs(high) or 1.0
    start = max(low - width, 0.0) if low >= 0 else low - width
    if isinstance(term, Arrhenius):
        start = min(max(start, low / 2), _ROOM[term.unit] - 20, low)
    steps = 10 ** np.floor(np.log10((high + width / 2 - start) / 100)) * np.array([1, 2, 5, 10])
    return (start, high + width / 2), float(steps[steps >= (high + width / 2 - start) / 100][0])


def slope_bounds(data: Lifetimes, term: Term) -> tuple[float, float, tuple[float, float], float]:
    """Wide starting bounds for a prior on the slope, then their slider's span and step."""
    if isinstance(term, Arrhenius):
        return 0.3, 1.2, (0, 2.5), 0.05
    if isinstance(term, Power):
        return -10, -1, (-30, 10), 0.5
    size = 1.0
    if isinstance(term, Linear):
        low, high = extent(data, term.column)
        size = float(f"1e{-round(np.log10(high - low or 1))}")
    return -2 * size, 2 * size, (-5 * size, 5 * size), size / 10
