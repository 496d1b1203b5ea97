"""Ranges, such as `100-200`, `100 to 200` and `(100, 200]`, split into their two ends."""

import pyarrow.compute as pc

from irlib.data.cells.grid import Cells
from irlib.data.cells.patterns import BRACKETED, DASHED, ONWARDS, OVER, UNDER

_REWRITES = (
    (ONWARDS, r">\1"),
    (OVER, ">"),
    (UNDER, "<"),
    (rf"^{DASHED}$", r"\1|\2"),
    (rf"^{BRACKETED}$", r"\1|\2"),
    (r"^([^|]*)\|\+?inf(?:inity)?$", r">\1"),
    (r"^-inf\|", "<"),
)


def split_ranges(cells: Cells) -> tuple[Cells, Cells]:
    """Each cell's lower and upper end. An open range becomes `>400` or `<100`, at both ends."""
    for pattern, replacement in _REWRITES:
        cells = pc.replace_substring_regex(cells, f"(?i){pattern}", replacement)
    low = pc.replace_substring_regex(cells, r"^([^|]+)\|[^|]+$", r"\1")
    high = pc.replace_substring_regex(cells, r"^[^|]+\|([^|]+)$", r"\1")
    return low, high
