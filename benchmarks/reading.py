"""Time and memory of reading a clean CSV, against `pandas.read_csv`.

Run it as `python benchmarks/reading.py`.
"""

import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from irlib.data import read_lifetimes

ROWS = 1_000_000
# On Linux, getrusage would report the parent's peak if that were higher.
PEAK = """
import re, resource, sys
from irlib.data import read_lifetimes

read_lifetimes(sys.argv[1])
if sys.platform == "linux":
    print(int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024 / 1e6)
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6)
"""


def write_sample(path: Path, rows: int) -> None:
    rng = np.random.default_rng(0)
    hours = np.round(1000 / np.sqrt(rng.exponential(size=rows)), 2)
    pd.DataFrame({"hours": hours, "failed": rng.integers(2, size=rows)}).to_csv(path, index=False)


def seconds(*reads: Callable[[], object]) -> list[float]:
    """The best time of each, taken in turns so that a busy moment slows them alike."""
    rounds = [[timeit.timeit(read, number=1) for read in reads] for _ in range(7)]
    return [min(times) for times in zip(*rounds, strict=True)]


def peak_megabytes(path: Path) -> float:
    """The peak resident size, imports included, of a new process that reads the file."""
    return float(subprocess.check_output([sys.executable, "-c", PEAK, path]))


def run() -> list[tuple[str, str, str, bool]]:
    """Rows of what was measured, its figure, its target, and whether that was met."""
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
        write_sample(small, ROWS // 10)
        write_sample(large, ROWS)
        peak = peak_megabytes(large)
        ours, theirs, tenth = seconds(
            lambda: read_lifetimes(large), lambda: pd.read_csv(large), lambda: read_lifetimes(small)
        )
    ratio, growth = ours / theirs, ours / tenth
    against = f"{ratio:.1f}× ({ours:.2f} s against {theirs:.2f} s)"
    return [
        (f"Reading {ROWS:,} rows, against pandas.read_csv", against, "at most 5×", ratio <= 5),
        (f"Peak memory in reading {ROWS:,} rows", f"{peak:.0f} MB", "under 500 MB", peak < 500),
        ("Reading ten times the rows", f"{growth:.1f}×", "about 10× (at most 13×)", growth <= 13),
    ]


if __name__ == "__main__":
    for what, measured, target, met in run():
        print(f"{what}: {measured}; target {target}: {'met' if met else 'missed'}")
