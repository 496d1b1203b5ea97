"""Time and memory of reading a clean CSV, against `pandas.read_csv`."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import Row, peak_megabytes, seconds
from irlib.data import read_lifetimes

ROWS = 1_000_000
COLUMNS = 1_000


def write_sample(path: Path, rows: int) -> None:
    rng = np.random.default_rng(0)
    hours = np.round(1000 / np.sqrt(rng.exponential(size=rows)), 2)
    pd.DataFrame({"hours": hours, "failed": rng.integers(2, size=rows)}).to_csv(path, index=False)


def wide_sample(columns: int) -> bytes:
    """A thousand lives, each with many measurements beside it."""
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(np.round(rng.uniform(1, 999, (1000, columns - 1)), 2)).add_prefix("v")
    frame.insert(1, "failed", rng.integers(2, size=len(frame)))
    return frame.rename(columns={"v0": "hours"}).to_csv(index=False).encode()


def run() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
        write_sample(small, ROWS // 10)
        write_sample(large, ROWS)
        peak = peak_megabytes(f"import irlib; irlib.read_lifetimes({str(large)!r})")
        ours, theirs, tenth = seconds(
            lambda: read_lifetimes(large), lambda: pd.read_csv(large), lambda: read_lifetimes(small)
        )
    wide, narrow = wide_sample(COLUMNS), wide_sample(COLUMNS // 10)
    many, few = seconds(lambda: read_lifetimes(wide), lambda: read_lifetimes(narrow), rounds=3)
    widening = many / few
    ratio, growth = ours / theirs, ours / tenth
    against = f"{ratio:.1f}× ({ours:.2f} s against {theirs:.2f} s)"
    return [
        (f"Reading {ROWS:,} rows, against pandas.read_csv", against, "at most 3×", ratio <= 3),
        (f"Peak memory in reading {ROWS:,} rows", f"{peak:.0f} MB", "under 500 MB", peak < 500),
        ("Reading ten times the rows", f"{growth:.1f}×", "about 10× (at most 13×)", growth <= 13),
        ("Reading ten times the columns", f"{widening:.1f}×", "at most 13×", widening <= 13),
    ]
