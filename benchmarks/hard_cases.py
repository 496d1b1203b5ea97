"""The slowest kinds of input: many distinct sets, and very few failures."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import irlib
from benchmarks.measuring import Row, duration, seconds
from irlib import Lifetimes
from irlib.inference.registry import MODELS


def corners(n: int) -> np.ndarray:
    """Trapezoids that reach up to 35% either side of an inverse Rayleigh life."""
    rng = np.random.default_rng(0)
    spread = np.exp(np.sort(rng.uniform(-0.3, 0.3, (n, 4))))
    return 1000 / np.sqrt(rng.exponential(size=(n, 1))) * spread


def run() -> list[Row]:
    few, many = corners(1000), corners(1_000_000)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "fuzzy.csv")
        pd.DataFrame(corners(100_000), columns=list("abcd")).to_csv(path, index=False)
        command = [sys.executable, "-m", "irlib", "fit", str(path), "--json"]
        budgets = {
            "Verdict, 1,000 distinct fuzzy sets": (
                lambda: _verdict(Lifetimes.from_fuzzy(few)),
                0.5,
            ),
            "Verdict, 1,000,000 distinct intervals": (
                lambda: _verdict(Lifetimes.from_intervals(many[:, 0], many[:, 3])),
                4,
            ),
            "`irlib fit`, 100,000 distinct fuzzy rows": (
                lambda: subprocess.check_output(command),
                6,
            ),
        }
        times = {what: (seconds(call, rounds=2)[0], most) for what, (call, most) in budgets.items()}
    slowest = max((seconds(lambda m=m, q=q: _hpd(m, q), rounds=2)[0], m, q.name) for m, q in _HPDS)
    times["The slowest HPD interval from two failures ({}, {})".format(*slowest[1:])] = (
        slowest[0],
        0.3,
    )
    return [
        (what, duration(t), f"under {duration(most)}", t < most)
        for what, (t, most) in times.items()
    ]


_HPDS = [
    (name, quantity)
    for name, model in MODELS.items()
    for quantity in (irlib.Reliability(150), irlib.B10(), irlib.Mean(), irlib.Shape())
    if not model.shape
]


def _verdict(data: Lifetimes) -> str:
    return irlib.check(data).verdict


def _hpd(model: str, quantity: object) -> object:
    return irlib.fit(Lifetimes.from_times([100, 250]), model=model).estimate(quantity).hpd
