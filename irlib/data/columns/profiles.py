"""What each column seems to be, from its header and a sample of its cells."""

import re
from dataclasses import dataclass
from functools import cached_property

from irlib.data.cells.patterns import are_dates, is_missing, is_number
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import code, meaning, mentions_state, state
from irlib.data.errors import VALUE_LENGTH

_SAMPLE = 100  # Rows from the top, and as many again from further down.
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

    @cached_property
    def codes(self) -> set[str]:
        return {code(cell[:VALUE_LENGTH]) for cell in set(self.cells)}

    @cached_property
    def dates(self) -> bool:
        return are_dates(self.cells)

    @cached_property
    def numeric(self) -> bool:
        return 2 * sum(map(is_number, self.cells)) >= max(len(self.cells), 1) and not self.dates

    @cached_property
    def whole(self) -> bool:
        return all(re.fullmatch(r"\d+([,.' ]\d{3})*", value) for value in self.codes)

    @cached_property
    def flags(self) -> bool:
        """Whether it holds only small codes, such as 0/1 and 1/2, or yes/no."""
        return bool(self.codes) and all(
            value in ("-1", "2", "f") or state(value) in ("true", "false") for value in self.codes
        )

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
        return len(known) / len(self.codes)

    @cached_property
    def marks(self) -> bool:
        """Whether it may single some units out, with a sign or a remark on their state."""
        signs = self.gaps and self.codes in ({"+"}, {">"}, {"x"})
        return signs or self.starred or (not self.numeric and any(map(mentions_state, self.codes)))


def profiles(table: Table) -> dict[str, Profile]:
    size = _SAMPLE if len(table.columns) < _WIDE else _SAMPLE // 5
    top = table.select(slice(size))
    spread = table.select(slice(size, None, len(table) // size + 1))
    found: dict[str, Profile] = {}
    for name in table.columns:
        first, later = (part.cells(name).to_pylist() for part in (top, spread))
        if len(table) > 2 * size and sum(map(bool, later)) < size / 5:
            # A sample would miss the few remarks in a column that is mostly blank.
            later += table.cells(name).unique()[:size].to_pylist()
        head, rest = (tuple(c for c in cells if not is_missing(c)) for cells in (first, later))
        gaps = len(head + rest) < len(first + later)
        starred = set(first + later) == {"*", ""}
        header = table.header(name)
        row_names = not found and table.unnamed == {name} and len(table.columns) > 1
        role = "id" if row_names else meaning(header)
        found[name] = Profile(name, header, head, head + rest, gaps, starred, role)
    return found
