"""Clocks and scales that the benchmarks share."""

import subprocess
import sys
import timeit
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from irlib.text import number

Row: TypeAlias = tuple[str, str, str, bool]
"""What was measured, its figure, its target, and whether that was met."""

# On Linux, getrusage would report the parent's peak if that were higher.
_PEAK = """
import re, resource, sys
if sys.platform == "linux":
    print(int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024 / 1e6)
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6)
"""


def seconds(*calls: Callable[[], object], rounds: int = 7) -> list[float]:
    """The best time of each, taken in turns so that a busy moment slows them alike."""
    times = [[_best(call) for call in calls] for _ in range(rounds)]
    return [min(each) for each in zip(*times, strict=True)]


def _best(call: Callable[[], object]) -> float:
    """Of as many calls as fit in a tenth of a second."""
    times: list[float] = []
    while sum(times) < 0.1:
        times.append(timeit.timeit(call, number=1))
    return min(times)


def peak_megabytes(code: str) -> float:
    """The peak resident size, imports included, of a new process that runs the code."""
    return float(subprocess.check_output([sys.executable, "-c", code + _PEAK]))


def duration(time: float) -> str:
    return f"{number(time, 2)} s" if time >= 1 else f"{number(1000 * time, 2)} ms"


def censored(n: int, share: float = 0.3) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """Inverse Rayleigh times near 1,000, of which about `share` are cut short at random."""
    lives, ends = 1000 / np.sqrt(np.random.default_rng(0).exponential(size=(2, n)))
    ends *= np.sqrt((1 - share) / max(share, 1e-30))
    return np.minimum(lives, ends), lives <= ends
