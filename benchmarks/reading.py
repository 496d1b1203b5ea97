"""Time and memory of reading a clean CSV, against `pandas.read_csv`.

Run it as `python benchmarks/reading.py`.
"""

import multiprocessing
import resource
import sys
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from irlib.data import read_lifetimes

ROWS = 1_000_000


def write_sample(path: Path, rows: int) -> None:
    rng = np.random.default_rng(0)
    hours = np.round(1000 / np.sqrt(rng.exponential(size=rows)), 2)
    pd.DataFrame({"hours": hours, "failed": rng.integers(2, size=rows)}).to_csv(path, index=False)


def seconds(read: Callable[[Path], object], path: Path) -> float:
    return min(timeit.repeat(lambda: read(path), number=1, repeat=5))


def peak_megabytes(path: Path) -> float:
    """The peak resident size of this process, imports included, once it has read the file."""
    read_lifetimes(path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
        # A child inherits its parent's peak, so start it while the parent is still small.
        with multiprocessing.get_context("spawn").Pool(1) as fresh:
            write_sample(small, ROWS // 10)
            write_sample(large, ROWS)
            peak = fresh.apply(peak_megabytes, [large])
        ours, theirs = seconds(read_lifetimes, large), seconds(pd.read_csv, large)
        tenth = seconds(read_lifetimes, small)
    print(f"{ROWS:,} rows: read_lifetimes {ours:.3f} s, pandas.read_csv {theirs:.3f} s")
    print(f"ratio to pandas     {ours / theirs:6.1f}     (target: at most 5)")
    print(f"peak memory         {peak:6.0f} MB  (target: under 500)")
    print(f"ten times the rows  {ours / tenth:6.1f}     (target: about 10)")


if __name__ == "__main__":
    main()
