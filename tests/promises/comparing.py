"""What a release gave and today's code does not. More is fine, less is not."""

import math

TOLERANCE = 2e-4
"""Relative. The least accurate quadrature is good to about 1e-4."""
MAY_CHANGE = {"note", "notes", "reason", "sentence", "verdict", "verdicts"}
MAY_CHANGE |= {"anderson_darling", "likelihood_ratio"}
"""These keys must stay, but what they hold is wording, a verdict, or the test behind one."""


def lost(old, new, place=""):
    """A sentence for each loss. A value that did not exist, `None`, may now be anything."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [loss for key in old for loss in _lost_under(key, old, new, f"{place}/{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        pairs = enumerate(zip(old, new, strict=True))
        return [loss for i, pair in pairs for loss in lost(*pair, f"{place}/{i}")]
    if isinstance(old, float) and isinstance(new, int | float):
        kept = math.isclose(old, new, rel_tol=TOLERANCE, abs_tol=1e-12)
    else:
        kept = old is None or old == new
    return [] if kept else [f"{place} was {old!r}, and is {new!r}"]


def _lost_under(key, old, new, place):
    if key not in new:
        return [f"{place} is gone"]
    if key == "rows":
        return [loss for row in old[key] for loss in _lost_from_row(row, new[key], place)]
    return [] if key in MAY_CHANGE else lost(old[key], new[key], place)


def _lost_from_row(row, rows, place):
    """Rows may be added or reordered, so a row is compared with the nearest that has its labels."""
    labels = {k: v for k, v in row.items() if isinstance(v, str) and k not in MAY_CHANGE}
    place = f"{place}[{', '.join(labels.values())}]"
    namesakes = (other for other in rows if labels.items() <= other.items())
    return min(
        (lost(row, other, place) for other in namesakes), key=len, default=[f"{place} is gone"]
    )
