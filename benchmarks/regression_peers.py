"""A Weibull regression against other tools, in processor time. The answers must agree first."""

import logging
import shutil
import subprocess
import time
import timeit
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

import irlib
from benchmarks.measuring import Row, duration, peak_megabytes
from irlib.inference.fit import Fit
from irlib.numerics.arrays import Array, Mask

_SURVREG = """
library(survival)
d <- read.table(file("stdin"))
fit <- function() survreg(Surv(V1, V2) ~ ., d)
calls <- %d
best <- min(replicate(5, sum(system.time(for (i in 1:calls) fit())[1:2]))) / calls
cat(format(c(coef(fit())[1], best), digits = 12))
"""


def run() -> list[Row]:
    warnings.simplefilter("ignore")
    return [*_survreg(200, 3), *_survreg(100_000, 10), _lifelines(), *_large(), _moved(), _pymc()]


def sample(rows: int, terms: int) -> tuple[Array, Mask, Array]:
    """About 40% of the times are censored."""
    rng = np.random.default_rng(0)
    x = rng.normal(size=(terms, rows))
    lives = 1000 * np.exp(0.3 * x.sum(axis=0)) * rng.weibull(2, rows)
    ends = 1200 * rng.lognormal(size=rows)
    return np.minimum(lives, ends), lives <= ends, x


def fitted(times: Array, failed: Mask, x: Array) -> Fit:
    columns = {f"x{j}": values for j, values in enumerate(x)}
    data = irlib.Lifetimes.from_times(times, failed=failed, columns=columns)
    terms = [irlib.terms.Linear(name) for name in columns]
    return irlib.fit(data, model="weibull", terms=terms, at=dict.fromkeys(columns, 0))


def _mle(times: Array, failed: Mask, x: Array) -> float:
    return fitted(times, failed, x).mle(irlib.Scale())


def posterior(times: Array, failed: Mask, x: Array) -> tuple[float, float]:
    return fitted(times, failed, x).credible_interval(irlib.Scale())


def _seconds(call: Callable[[], object], calls: int = 1, rounds: int = 5) -> float:
    return min(timeit.repeat(call, timer=time.process_time, number=calls, repeat=rounds)) / calls


def _against(what: str, peer: str, own: float, theirs: float, goal: int) -> Row:
    measured = f"{theirs / own:,.1f}× (irlib {duration(own)}, {peer} {duration(theirs)})"
    return what, measured, f"{goal}×", theirs / own >= goal


def _survreg(rows: int, terms: int) -> list[Row]:
    """Timed inside R, so that its start and its reading are left out. No row without R."""
    if not shutil.which("Rscript"):
        return []
    data, calls = sample(rows, terms), 100 if rows < 1000 else 1
    table = "".join(" ".join(map(str, row)) + "\n" for row in np.vstack(data).T.tolist())
    printed = subprocess.check_output(["Rscript", "-e", _SURVREG % calls], input=table, text=True)
    intercept, theirs = map(float, printed.split())
    np.testing.assert_allclose(_mle(*data), np.exp(intercept), rtol=1e-6)
    own = _seconds(partial(_mle, *data), calls)
    return [_against(f"MLE, {rows:,} rows and {terms} terms", "survreg", own, theirs, 2)]


def _lifelines() -> Row:
    import lifelines
    import pandas as pd

    times, failed, x = data = sample(200, 3)
    frame = pd.DataFrame(x.T, columns=list("abc")).assign(time=times, failed=failed)

    def peer() -> float:
        found = lifelines.WeibullAFTFitter().fit(frame, "time", "failed")
        return float(np.exp(found.params_["lambda_", "Intercept"]))

    np.testing.assert_allclose(_mle(*data), peer(), rtol=1e-3)
    own = _seconds(partial(_mle, *data), 100)
    return _against("MLE, 200 rows and 3 terms", "lifelines", own, _seconds(peer), 50)


def _large() -> list[Row]:
    what = "Posterior, 100,000 rows and 10 terms"
    own = _seconds(partial(posterior, *sample(100_000, 10)), rounds=2)
    peak = peak_megabytes(f"from {__name__} import *; posterior(*sample(100_000, 10))")
    return [(what, duration(own), "5 s", own <= 5), (what, f"{peak:.0f} MB", "500 MB", peak <= 500)]


def _moved() -> Row:
    fit = fitted(*sample(100_000, 10))
    fit.credible_interval(irlib.B10())
    own = _seconds(lambda: fit.at({"x0": 1}).credible_interval(irlib.B10()))
    return "The same at another condition", duration(own), "100 ms", own <= 0.1


def _pymc() -> Row:
    import arviz
    import pymc

    logging.getLogger("pymc").setLevel(logging.ERROR)
    times, failed, x = data = sample(200, 3)

    def nuts() -> tuple[float, Array]:
        with pymc.Model():
            u, v = pymc.Flat("u", initval=7.0), pymc.Flat("v", initval=0.5)
            y = pymc.math.exp(v) * (np.log(times) - u - pymc.Flat("slopes", shape=3) @ x)
            pymc.Potential("likelihood", (failed * (v + y) - pymc.math.exp(y)).sum())
            start = time.process_time()
            quiet = {"progressbar": False, "compute_convergence_checks": False}
            trace = pymc.sample(1000, chains=4, cores=1, random_seed=0, **quiet)
        return time.process_time() - start, np.exp(trace.posterior["u"].to_numpy())

    theirs, scales = min((nuts() for _ in range(2)), key=lambda pair: pair[0])  # the first compiles
    error = scales.std() / np.sqrt(arviz.ess(scales))
    ends = np.quantile(scales, [0.025, 0.975])
    np.testing.assert_allclose(posterior(*data), ends, atol=12 * error)
    own = _seconds(partial(posterior, *data))
    return _against("Posterior, 200 rows and 3 terms", "PyMC NUTS", own, theirs, 20)
