"""Ranges, such as `100-200`, `100 to 200` and `(100, 200]`, split into their two ends."""

import pyarrow as pa
import pyarrow.compute as pc

from irlib.data.cells.grid import Cells, matches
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
    usual = matches(cells, r"[\d.]+-[\d.]+")  # These need no rewriting, which is slow.
    others = pc.replace_substring(cells.filter(~usual), "|", "?")
    for pattern, replacement in _REWRITES:
        others = pc.replace_substring_regex(others, f"(?i){pattern}", replacement)
    cells = pc.replace_with_mask(pc.replace_substring(cells, "-", "|"), pa.array(~usual), others)
    ends = pc.split_pattern(cells, "|")
    offsets = ends.offsets.to_numpy()
    return ends.values.take(offsets[:-1]), ends.values.take(offsets[1:] - 1)
