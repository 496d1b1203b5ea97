"""The design matrix: a sample's columns as the x's of its terms."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from irlib.caching import cached_property
from irlib.errors import InputError
from irlib.inference.cache import cached
from irlib.model.lifetimes import Caution, Lifetimes
from irlib.model.terms import Factor, Term
from irlib.numerics.arrays import Array, Mask
from irlib.text import plural, quoted
from irlib.validation import validate_between, validate_kind

MOST_COEFFICIENTS = 30
_COLLINEAR = 1e-7
"""A column is explained by others if they leave less than this share of its spread."""

Condition: TypeAlias = tuple[tuple[str, float | str], ...]
"""A value for the column of each term, in the terms' order."""


@dataclass(frozen=True)
class Slope:
    """One coefficient. It is fitted to (x - `centre`)/`spread`, so that no unit upsets a search."""

    term: Term
    level: str | None = None
    centre: float = 0.0
    spread: float = 1.0
    unbounded: bool = False
    """Whether nothing failed at its level, so that the data give it no upper limit."""

    @property
    def name(self) -> str:
        return self.term.column if self.level is None else f"{self.term.column}={self.level}"

    def x(self, values: Any) -> Array:
        if self.level is not None:
            return np.asarray(values == self.level, dtype=float)
        return (self.term.x(values) - self.centre) / self.spread


@dataclass(frozen=True, eq=False)
class Design:
    terms: tuple[Term, ...]
    values: Mapping[str, np.ndarray]
    """Each term's column: numbers, or a factor's levels as they were typed."""
    levels: Mapping[str, tuple[str, ...]]
    """Each factor's, from the one that the others are measured against."""
    slopes: tuple[Slope, ...]

    @cached_property
    def matrix(self) -> Array:
        """A row for each slope, and a column for each row of the sample."""
        return np.array([slope.x(self.values[slope.term.column]) for slope in self.slopes])

    def x(self, condition: Condition) -> Array:
        return np.array([slope.x(dict(condition)[slope.term.column]) for slope in self.slopes])

    def of_row(self, row: int) -> Condition:
        return tuple((name, values[row : row + 1].item()) for name, values in self.values.items())

    def condition(self, given: Mapping[str, Any], otherwise: Condition) -> Condition:
        """The values that were given, checked, with the rest filled in."""
        validate_kind("at", given, Mapping, "a mapping, such as `{'celsius': 40}`")
        found = dict(otherwise)
        for name, value in given.items():
            column = _named(name, list(self.values), "has a term")
            found[column] = self._value(column, value)
        return tuple(found.items())

    def _value(self, column: str, value: Any) -> float | str:
        if column not in self.levels:
            found = validate_between(
                f"The value of {quoted(column)}", _number(value), -1e100, 1e100
            )
            next(t for t in self.terms if t.column == column).x(found)  # which may refuse it
            return found
        levels = self.levels[column]
        for matches in (str(value).__eq__, lambda level: _number(level) == _number(value)):
            if level := next(filter(matches, levels), None):
                return level
        raise InputError(
            f"{quoted(value)} is not a level of {quoted(column)} in these data. Choose from "
            f"{', '.join(map(quoted, levels[:12]))}."
        )


def validate_terms(data: Lifetimes, terms: Any) -> tuple[Term, ...]:
    """The terms, each with its column's own name."""
    listed = [terms] if isinstance(terms, Term) else terms
    validate_kind("terms", listed, list | tuple, "a list of terms from `irlib.terms`")
    found: dict[str, Term] = {}
    for term in listed:
        if not isinstance(term, Term) or type(term) is Term:
            raise InputError(
                f"`terms` takes terms such as `irlib.terms.Power`, not {quoted(term)}."
            )
        column = _named(term.column, list(data.columns), "the reading left over")
        if column in found:
            raise InputError(f"{quoted(column)} has two terms. Keep one.")
        if not isinstance(term, Factor) and data.columns[column].dtype != float:
            text = next((v for v in data.columns[column] if v and isinstance(_number(v), str)), "")
            raise InputError(
                f"{quoted(column)} holds text{f', such as {quoted(text)}' if text else ''}, and "
                "this term needs numbers. Correct it, or make the column a factor."
            )
        found[column] = replace(term, column=column)
    if found and data.records:
        raise InputError("A series of records cannot take `terms`. Fit it without them.")
    return tuple(found.values())


def complete_rows(data: Lifetimes, terms: Iterable[Term]) -> Lifetimes:
    """The rows that have a value for every term, with a caution that names the others."""
    columns = tuple(term.column for term in terms)
    return _without_missing(data, columns) or data


@cached
def _without_missing(data: Lifetimes, columns: tuple[str, ...]) -> Lifetimes | None:
    gaps = {name: _missing(data.columns[name]) for name in columns}
    if not (missing := np.any(list(gaps.values()), axis=0)).any():
        return None
    names = " or ".join(quoted(name) for name in columns if gaps[name].any())
    if missing.all():
        raise InputError(f"Every row lacks a value of {names}. Choose other columns.")
    lines = np.unique(data.columns.lines[missing]).tolist()
    shown = ", ".join(map(str, lines[:8])) + (f" and {len(lines) - 8:,} more" if lines[8:] else "")
    note = (
        f"Left out {plural(data.counts[missing].sum(), 'unit')} with no value of {names}, in "
        f"row{'s' * (len(lines) > 1)} {shown}."
    )
    notes = (*data.notes, Caution(note))
    return replace(data.select(~missing), unstarted=data.unstarted, notes=notes)


@cached
def design(data: Lifetimes, terms: tuple[Term, ...]) -> Design:
    """For `complete_rows`. Refuses columns from which no coefficient can be told."""
    values, levels, slopes, failed = {}, {}, [], data.d < np.inf
    for term in terms:
        name, is_factor = term.column, isinstance(term, Factor)
        values[name] = column = data.columns.text(name) if is_factor else data.columns[name]
        if (column == column[0]).all():
            raise InputError(
                f"{quoted(name)} is constant, so nothing can be said of its effect. Leave it out."
            )
        if is_factor:
            bounded = set(pd.unique(column[failed]))
            ordered = list(pd.unique(column))
            first = next((level for level in ordered if level in bounded), ordered[0])
            levels[name] = (first, *(level for level in ordered if level != first))
            slopes += [Slope(term, v, unbounded=v not in bounded) for v in levels[name][1:]]
        else:
            x = term.x(column)
            gaps = x - (centre := x.sum() / len(x))
            slopes.append(Slope(term, centre=centre, spread=np.sqrt(gaps @ gaps / len(x))))
        if len(slopes) > MOST_COEFFICIENTS:
            raise InputError(
                f"With {quoted(name)} there are {len(slopes):,} coefficients, and at most "
                f"{MOST_COEFFICIENTS} can be fitted. Merge some levels, or leave out a column."
            )
    found = Design(terms, values, levels, tuple(slopes))
    _require_independent(found)
    return found


def _require_independent(found: Design) -> None:
    """Each x must have a part that the earlier ones do not explain."""
    centred = found.matrix - found.matrix.mean(axis=1, keepdims=True)
    products = centred @ centred.T
    correlations = products / np.sqrt(np.outer(products.diagonal(), products.diagonal()))
    if np.linalg.eigvalsh(correlations)[0] > _COLLINEAR:
        return
    for j in range(1, len(correlations)):
        shares = np.linalg.solve(correlations[:j, :j], correlations[:j, j])
        if 1 - shares @ correlations[:j, j] < _COLLINEAR:
            slopes = [
                s for s, share in zip(found.slopes, shares, strict=False) if abs(share) > 1e-6
            ]
            names = dict.fromkeys(quoted(s.term.column) for s in [*slopes, found.slopes[j]])
            raise InputError(
                f"{' and '.join(names)} are collinear: they change together, so their effects "
                "cannot be told apart. Leave one out."
            )


def _named(name: Any, columns: list[str], kind: str) -> str:
    alike = [column for column in columns if column.casefold() == str(name).strip().casefold()]
    if name in alike or len(alike) == 1:
        return name if name in alike else alike[0]
    known = f"Choose from {', '.join(map(quoted, columns[:12]))}." if columns else "There is none."
    raise InputError(f"There is no column called {quoted(name)} that {kind}. {known}")


def _number(value: Any) -> Any:
    """Text as the number that it spells, if it spells one."""
    try:
        return float(value) if isinstance(value, str) else value
    except ValueError:
        return value


def _missing(values: np.ndarray) -> Mask:
    return np.isnan(values) if values.dtype == float else values == ""
