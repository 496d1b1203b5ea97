"""A sample with several modes of failure, as one sample for each mode.

With exact and right-censored times the likelihood factors: to each mode, the others' failures are
units that were taken away while still running.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from irlib.errors import InputError
from irlib.inference.cache import cached
from irlib.model.causes import MOST_MODES
from irlib.model.lifetimes import Lifetimes
from irlib.text import quoted

FEWEST_FOR_A_MODE = 3
"""Rarer modes are pooled. If that still leaves fewer, they are given a constant failure rate."""
OTHER, UNKNOWN = "other", "unknown"


@cached
def causes(data: Lifetimes) -> dict[str, list[str]]:
    """Each mode, with the labels that it stands for. The commonest comes first."""
    if not data.only("exact", "right") or data.records:
        raise InputError(
            "Modes need an exact time for each failure, since it is not known how long the other "
            "modes were at risk between two inspections. Give exact times, or drop the modes."
        )
    failed = data.d < np.inf
    labels = data.columns.text(data.mode)[failed]
    sizes = pd.Series(data.counts[failed]).groupby(labels, sort=False).sum()
    if len(sizes) > MOST_MODES:
        raise InputError(
            f"{quoted(data.mode)} has {len(sizes):,} different entries, and at most {MOST_MODES} "
            "modes can be fitted. If it is free text, code it as a few causes first."
        )
    found: dict[str, list[str]] = {}
    for label, size in sizes.sort_values(ascending=False, kind="stable").items():
        name = UNKNOWN if label == "" else str(label) if size >= FEWEST_FOR_A_MODE else OTHER
        found.setdefault(name, []).append(str(label))
    return found


@cached
def split(data: Lifetimes) -> dict[str, Lifetimes]:
    """Each mode's sample."""
    labels, samples = pd.Series(data.columns.text(data.mode)), {}
    for name, own in causes(data).items():
        end = np.where(labels.isin(own), data.d, np.inf)
        samples[name] = replace(data, c=end, d=end, mode="", removed=data.removed | (data.d < end))
    return samples
