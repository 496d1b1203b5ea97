"""What the user may say about a file, where the reader would otherwise guess or ask."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

from irlib.errors import InputError
from irlib.text import quoted

NONE = "(none)"
"""In place of a column: the file has no column with this role."""

ALL = "(all)"
"""In place of the time column: every cell of the table is a lifetime."""

ROLES = ("time", "status", "count", "lower", "upper", "start", "end")
ALTERNATIVES = {
    "decimal": ("point", "comma"),
    "date_order": ("day-first", "month-first", "year-first"),
    "columns": ("one", "several"),
    "tally": ("at", "since"),
}


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The options of `read_lifetimes`, as one hashable value.

    `None` leaves an option to the reader. For a column, `NONE` says that there is none.
    """

    time: str | int | None = None
    status: str | int | None = None
    count: str | int | None = None
    lower: str | int | None = None
    upper: str | int | None = None
    start: str | int | None = None
    end: str | int | None = None
    entry: str | int | None = None
    mode: str | int | None = None
    failed: tuple[str, ...] | None = None
    as_of: str | None = None
    where: tuple[tuple[str | int, str], ...] = ()
    sheet: str | int | None = None
    decimal: str | None = None
    date_order: str | None = None
    columns: str | None = None
    layout: str | None = None
    tally: str | None = None
    skip_bad_rows: bool = False
    keep: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for option, allowed in ALTERNATIVES.items():
            if (value := getattr(self, option)) not in (None, *allowed):
                raise InputError(f"`{option}` must be {' or '.join(allowed)}, not {quoted(value)}.")
        if not isinstance(self.layout, str | None):
            raise InputError(f"`layout` must be the name of a layout, not {quoted(self.layout)}.")
        object.__setattr__(self, "failed", _codes(self.failed))
        object.__setattr__(self, "keep", _codes(self.keep) or ())
        object.__setattr__(self, "where", _pairs(self.where))
        object.__setattr__(self, "as_of", None if self.as_of is None else str(self.as_of))

    def keywords(self) -> dict[str, Any]:
        """The options that differ from their defaults, as keywords of `read_lifetimes`."""
        values = ((field, getattr(self, field.name)) for field in fields(self))
        return {field.name: value for field, value in values if value != field.default}

    def answer(self, option: str, value: str | Sequence[str]) -> Self:
        """These choices, with the answer to an `AmbiguousDataError`."""
        if option != "failed" and not isinstance(value, str):
            (value,) = value
        change: dict[str, Any] = {option: value}
        return replace(self, **change)


def _codes(failed: object) -> tuple[str, ...] | None:
    if failed is None:
        return None
    several = isinstance(failed, Iterable) and not isinstance(failed, str)
    return tuple(map(str, failed if several else [failed]))  # type: ignore[call-overload]


def _pairs(where: Any) -> tuple[tuple[str | int, str], ...]:
    try:
        pairs = where.items() if isinstance(where, Mapping) else where or ()
        if any(isinstance(pair, str) for pair in pairs):
            raise TypeError
        return tuple((column, str(value)) for column, value in pairs)
    except (TypeError, ValueError):
        raise InputError(
            f"`where` takes columns with values, as in `{{'lot': 'A'}}`, not {quoted(where)}."
        ) from None
