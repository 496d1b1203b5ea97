"""What each column seems to be, from its header and a sample of its cells."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from irlib.caching import cached_property
from irlib.data.cells.patterns import (
    are_dates,
    is_duration,
    is_error,
    is_missing,
    is_number,
    is_open_range,
    is_range,
)
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import (
    code,
    is_flag,
    meaning,
    mentions_state,
    names_group,
    names_second_time,
    state,
    words,
)
from irlib.data.errors import VALUE_LENGTH

_SAMPLE = 100  # Rows from the top, and as many again from further down.
_TIME_OF_DAY = re.compile(r"(?:[01]?\d|2[0-3]):\d\d(?::[\d.]+)?")
_FIRST_TIMES = (["y"], ["y1"], ["t1"], ["x1"])
_WIDE = 50  # From this many columns, the sample is smaller.


@dataclass(frozen=True)
class Profile:
    """A column's name and header, with the filled cells at its top and some from all over it."""

    name: str
    header: str
    top: tuple[str, ...]
    cells: tuple[str, ...]
    gaps: bool
    starred: bool
    """Whether it holds only `*` and blanks, as where a paper marks the survivors."""
    meaning: str | None
    sample: tuple[str, ...] = ()
    """Its cells with their blanks, from the same rows in every column."""
    measures: bool | None = None
    """Whether it counts as numbers, where the other columns decide: spans may, codes do not."""

    @cached_property
    def codes(self) -> set[str]:
        """Its different values. A formula's error is a bad row, and no sign of what it holds."""
        cells = {cell for cell in set(self.cells) if not is_error(cell)} or set(self.cells)
        return {code(cell[:VALUE_LENGTH]) for cell in cells}

    @cached_property
    def dates(self) -> bool:
        return are_dates(self.cells)

    @cached_property
    def numeric(self) -> bool:
        mostly = 2 * sum(map(is_number, self.cells)) >= max(len(self.cells), 1)
        return (mostly and not self.dates) if self.measures is None else self.measures

    @cached_property
    def whole(self) -> bool:
        return all(map(_is_whole, self.codes))

    @cached_property
    def flags(self) -> bool:
        """Whether it holds only small codes, such as 0/1 and 1/2, or yes/no."""
        expected = self.meaning == "status"
        return bool(self.codes) and all(is_flag(value, expected=expected) for value in self.codes)

    @cached_property
    def yes_or_no(self) -> bool:
        """Whether it holds both answers to a question, and nothing else."""
        return {"false" if v == "f" else state(v) for v in self.codes} == {"true", "false"}

    @cached_property
    def counting(self) -> bool:
        """Whether it numbers the rows."""
        values = [code(cell[:VALUE_LENGTH]) for cell in self.top[:30]]
        runs = ([str(first + i) for i in range(len(values))] for first in (0, 1))
        return len(values) > 1 and values in runs

    @cached_property
    def state_share(self) -> float:
        """The share of its values that are words for a unit's state, such as `failed`."""
        if self.numeric:
            return 0.0
        known = [v for v in self.codes if state(v) in ("failed", "right", "left", "interval")]
        # F and M, L and R, or A, B and C are more often a sex, a side or a lot.
        telling = any(len(v) > 2 and v not in ("left", "right") for v in known)
        if not telling and "f" not in known:
            return 0.0
        if not telling and len(known) < min(2, len(self.codes)):
            return 0.0
        if not telling and self.codes >= set("abcdef"):
            return 0.0
        return len(known) / len(self.codes)

    @cached_property
    def marks(self) -> bool:
        """Whether it may single some units out, with a sign or a remark on their state."""
        signs = self.gaps and self.codes in ({"+"}, {">"}, {"x"})
        return signs or self.starred or (not self.numeric and any(map(mentions_state, self.codes)))

    @cached_property
    def unknown_words(self) -> bool:
        """Whether it holds two or three words that could be a status in some language."""
        if self.meaning not in (None, "id") or not 2 <= len(self.codes) <= 3:
            return False
        worded = not any(char.isdigit() for value in self.codes for char in value)
        lettered = self.codes <= set("abc") or self.codes == {"f", "m"}
        repeated = len(self.cells) > len(self.codes)
        return worded and repeated and not lettered and not names_group(self.header)


def _is_whole(value: str) -> bool:
    if re.fullmatch(r"\d(?:[.,]\d+)?e\+?\d\d?", value):
        return float(value.replace(",", ".")).is_integer()
    return re.fullmatch(r"\d+([,.' ]\d{3})*", value) is not None


def interval_ends(status: Profile, columns: Iterable[Profile]) -> tuple[str, str] | None:
    """A time and a second one, which differs from it only where the status says `interval`.

    That is how R's `Surv` (code 3), SurPyval and brms (code 2, or the word) give an interval.
    """
    marks = {value for value in status.codes if state(value) == "interval"}
    if not marks and (status.codes <= set("0123") or status.codes <= {"-1", "0", "1", "2"}):
        marks = {max(status.codes, default="")} & {"2", "3"}
    if not marks:
        return None
    others = [p for p in columns if p.name != status.name and p.numeric]
    inside = [code(cell[:VALUE_LENGTH]) in marks for cell in status.sample]
    for second in filter(_may_close, others):
        for first in others:
            if first.meaning not in ("time", "lower") and words(first.header) not in _FIRST_TIMES:
                continue
            pairs = zip(first.sample, second.sample, strict=True)
            closed = [
                not (is_missing(a) or is_missing(b) or code(b) in (code(a), "0", "inf"))
                for a, b in pairs
            ]
            if closed == inside and any(inside):
                return first.name, second.name
    return None


def _may_close(column: Profile) -> bool:
    return names_second_time(column.header) or column.meaning == "upper"


def profiles(table: Table) -> dict[str, Profile]:
    size = _SAMPLE if len(table.columns) < _WIDE else _SAMPLE // 5
    top = table.select(slice(size))
    spread = table.select(slice(size, None, len(table) // size + 1))
    found: dict[str, Profile] = {}
    for name in table.columns:
        first, later = (part.cells(name).to_pylist() for part in (top, spread))
        sample = (*first, *later)
        if len(table) > 2 * size and sum(map(bool, later)) < size / 5:
            # A sample would miss the few remarks in a column that is mostly blank.
            later += table.cells(name).unique()[:size].to_pylist()
        head, rest = (tuple(c for c in cells if not is_missing(c)) for cells in (first, later))
        gaps = len(head + rest) < len(first + later)
        starred = set(first + later) == {"*", ""}
        header = table.header(name)
        row_names = not found and table.unnamed == {name} and len(table.columns) > 1
        role = "id" if row_names else meaning(header)
        if role == "status" and {cell.lower() for cell in sample} == {"none"}:
            head, gaps = tuple(first), False
        found[name] = Profile(name, header, head, head + rest, gaps, starred, role, sample)
    every = list(found.values())
    paired = any(map(_may_close, every))
    for column in every:
        if _holds_spans(column, every):
            found[column.name] = replace(column, measures=True)
        elif paired and column.meaning == "status" and interval_ends(column, every):
            found[column.name] = replace(column, measures=False)
    return found


def _holds_spans(column: Profile, every: Iterable[Profile]) -> bool:
    """Whether a column has durations or ranges, and not times of day or classes of age."""
    if column.numeric or column.meaning in ("id", "group") or column.dates:
        return False
    forms = {cell for cell in set(column.cells) if is_duration(cell) or is_range(cell)}
    spans = sum(cell in forms for cell in column.cells)
    others = (is_number(cell) or is_open_range(cell) for cell in column.cells)
    if not spans or 2 * (spans + sum(others)) < len(column.cells):
        return False
    clock = all(map(_TIME_OF_DAY.fullmatch, column.cells))
    if clock and (column.meaning in ("start", "end") or any(p.dates for p in every)):
        return False
    if column.meaning in (None, "time", "lower", "upper") and not clock:
        return True
    return not any(
        p.numeric and not (p.flags or p.counting) and p.meaning in (None, "time", "time?")
        for p in every
    )
