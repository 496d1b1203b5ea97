"""irlib against other tools on the same data. Each answer must agree before it is timed."""

import logging
import shutil
import subprocess
import time
import warnings
from functools import partial

import arviz
import autograd.numpy as anp
import lifelines.fitters
import numpy as np
import pymc
import surpyval
from scipy import stats

import irlib
from benchmarks.measuring import Row, censored, duration, seconds
from irlib.inference.registry import AVERAGE
from irlib.numerics.arrays import Array, Mask
from irlib.simulation.published.papers import PAPERS


def run() -> list[Row]:
    warnings.simplefilter("ignore")
    logging.getLogger("pymc").setLevel(logging.ERROR)
    sizes = {100: 70, 100_000: 25}
    fits = [_mle(law, n, target) for law in _TOOLS for n, target in sizes.items()]
    return [
        *fits,
        *_survreg(100),
        *_survreg(100_000),
        _posterior(),
        *_laws_posteriors(),
        _study(),
    ]


def _irlib(times: Array, failed: Mask) -> float:
    return irlib.fit(irlib.Lifetimes.from_times(times, failed=failed)).mle(irlib.Scale())


def _scipy(times: Array, failed: Mask) -> float:
    data = stats.CensoredData.right_censored(times, ~failed)
    return stats.invweibull.fit(data, fc=2, floc=0, scale=np.median(times))[2]


def _surpyval(times: Array, failed: Mask) -> float:
    """It has no inverse Rayleigh, but 1/T² is exponential with the censoring on the left."""
    unit = np.median(times)
    return unit * surpyval.Exponential.fit(x=(unit / times) ** 2, c=failed - 1).params[0] ** 0.5


class _Fitter(lifelines.fitters.ParametricUnivariateFitter):
    _fitted_parameter_names = ("scale_",)

    def _cumulative_hazard(self, params: Array, times: Array) -> Array:
        return -anp.log(-anp.expm1(-((params[0] / times) ** 2)))


def _lifelines(times: Array, failed: Mask) -> float:
    unit = np.median(times)
    return unit * _Fitter().fit(times / unit, failed, timeline=[1.0]).scale_


def _weibull_irlib(times: Array, failed: Mask) -> float:
    data = irlib.Lifetimes.from_times(times, failed=failed)
    return irlib.fit(data, model="weibull").mle(irlib.Scale())


def _weibull_scipy(times: Array, failed: Mask) -> float:
    data = stats.CensoredData.right_censored(times, ~failed)
    return stats.weibull_min.fit(data, 1, floc=0, scale=np.median(times))[2]


def _weibull_surpyval(times: Array, failed: Mask) -> float:
    return surpyval.Weibull.fit(x=times, c=1 - failed).params[0]


def _weibull_lifelines(times: Array, failed: Mask) -> float:
    return lifelines.WeibullFitter().fit(times, failed, timeline=[1.0]).lambda_


_NAMES = "irlib", "SciPy", "SurPyval", "lifelines"
_TOOLS = {
    "inverse Rayleigh": (_irlib, _scipy, _surpyval, _lifelines),
    "Weibull": (_weibull_irlib, _weibull_scipy, _weibull_surpyval, _weibull_lifelines),
}
_SURVREG = """
library(survival)
d <- read.table(file("stdin"))
fit <- function() survreg(Surv(V1, V2) ~ 1, d)
best <- min(replicate(%d, {start <- Sys.time(); fit(); as.numeric(Sys.time() - start, "secs")}))
cat(exp(coef(fit())), best)
"""


def _mle(law: str, n: int, target: int) -> Row:
    calls = [partial(tool, *censored(n)) for tool in _TOOLS[law]]
    answers = [call() for call in calls]
    np.testing.assert_allclose(answers, answers[0], rtol=1e-3)
    times = seconds(*calls, rounds=5)
    ratio = min(times[1:]) / times[0]
    each = ", ".join(f"{name} {duration(t)}" for name, t in zip(_NAMES, times, strict=True))
    return f"Censored {law} MLE, n = {n:,}", f"{ratio:.0f}× ({each})", f"{target}×", ratio >= target


def _survreg(n: int) -> list[Row]:
    """Timed inside R, so that its start and its reading are left out. No row without R."""
    if not shutil.which("Rscript"):
        return []
    times, failed = censored(n)
    rows = "".join(f"{t} {int(f)}\n" for t, f in zip(times, failed, strict=True))
    script = _SURVREG % (500 if n < 1000 else 7)
    printed = subprocess.check_output(["Rscript", "-e", script], input=rows, text=True)
    scale, theirs = map(float, printed.split())
    np.testing.assert_allclose(_weibull_irlib(times, failed), scale, rtol=1e-5)
    (own,) = seconds(partial(_weibull_irlib, times, failed))
    measured = f"{theirs / own:.1f}× (irlib {duration(own)}, survreg {duration(theirs)})"
    return [(f"The same against R's survreg, n = {n:,}", measured, "4×", theirs / own >= 4)]


def _posterior() -> Row:
    times, failed = censored(100)

    def ours() -> tuple[float, ...]:
        fit = irlib.fit(irlib.Lifetimes.from_times(times, failed=failed))
        return fit.bayes(irlib.Rate()), *fit.credible_interval(irlib.Rate())

    def nuts() -> tuple[float, Array]:
        with pymc.Model():
            u = pymc.Flat("u", initval=np.log(1e6))
            z = pymc.math.exp(u) / times**2
            terms = pymc.math.switch(failed, u - z, pymc.math.log1mexp(-z))
            pymc.Potential("likelihood", terms.sum())
            start = time.perf_counter()
            trace = pymc.sample(
                1000, chains=4, random_seed=0, progressbar=False, compute_convergence_checks=False
            )
        return time.perf_counter() - start, np.exp(trace.posterior["u"].to_numpy())

    theirs, rates = min((nuts() for _ in range(3)), key=lambda pair: pair[0])  # the first compiles
    error = rates.std() / np.sqrt(arviz.ess(rates))
    mean, *interval = ours()
    np.testing.assert_allclose(rates.mean(), mean, atol=4 * error)
    np.testing.assert_allclose(np.quantile(rates, [0.025, 0.975]), interval, atol=12 * error)
    (own,) = seconds(ours, rounds=20)
    measured = f"{theirs / own:,.0f}× (irlib {duration(own)}, PyMC NUTS {duration(theirs)})"
    return "Censored posterior mean and interval, n = 100", measured, "300×", theirs / own >= 300


def _laws_posteriors() -> list[Row]:
    """The Weibull's posterior of R, and the average's. NUTS gives no marginal likelihood, so PyMC
    is spared that work: its four laws' draws are pooled with irlib's weights."""
    lives, ends = 1000 * np.random.default_rng(0).weibull(2, (2, 100))
    times, failed = np.minimum(lives, 1.5 * ends), lives <= 1.5 * ends
    r = irlib.Reliability(700)

    def ours(model: str) -> tuple[float, ...]:
        fit = irlib.fit(irlib.Lifetimes.from_times(times, failed=failed), model=model)
        return fit.bayes(r), *fit.credible_interval(r)

    weights = irlib.fit(irlib.Lifetimes.from_times(times, failed=failed), model=AVERAGE).weights
    nuts, draws = {}, {}
    for law in weights:  # the first run compiles
        runs = (_nuts(law, times, failed, r.t0) for _ in range(2))
        nuts[law], draws[law] = min(runs, key=lambda pair: pair[0])
    _assert_agree(ours("weibull"), draws, {"weibull": 1})
    _assert_agree(ours(AVERAGE), draws, weights)
    weibull, average, point = seconds(
        partial(ours, "weibull"),
        partial(ours, AVERAGE),
        lambda: surpyval.Weibull.fit(x=times, c=1 - failed),
        rounds=20,
    )
    return [
        (
            f"{whose} posterior of R, n = 100, against {peer}",
            f"{theirs / own:,.1f}× (irlib {duration(own)}, {duration(theirs)})",
            f"{goal}×",
            theirs / own >= goal,
        )
        for whose, own, peer, theirs, goal in (
            ("The Weibull's", weibull, "SurPyval's point fit", point, 1),
            ("The Weibull's", weibull, "PyMC NUTS", nuts["weibull"], 300),
            ("The average's", average, "its four laws in PyMC NUTS", sum(nuts.values()), 300),
        )
    ]


_STANDARD = {
    "weibull": (lambda z: z - np.exp(z), lambda z: -np.exp(z)),
    "lognormal": (lambda z: -(z**2) / 2, lambda z: np.log(pymc.math.erfc(z / 2**0.5) / 2)),
    "log-logistic": (lambda z: z - 2 * np.log1p(np.exp(z)), lambda z: -np.log1p(np.exp(z))),
    "inverse-weibull": (lambda z: -z - np.exp(-z), lambda z: pymc.math.log1mexp(-np.exp(-z))),
}
"""The log density, up to a constant, and the log reliability of z = shape × ln(t / scale)."""


def _nuts(law: str, times: Array, failed: Mask, t0: float) -> tuple[float, Array]:
    """The time to sample, and each chain's draws of R(t0)."""
    log_density, log_reliability = _STANDARD[law]
    with pymc.Model():
        u, v = pymc.Flat("u", initval=7.0), pymc.Flat("v", initval=0.5)
        z, running = (pymc.math.exp(v) * (np.log(t) - u) for t in (times[failed], times[~failed]))
        pymc.Potential("likelihood", (v + log_density(z)).sum() + log_reliability(running).sum())
        start = time.perf_counter()
        trace = pymc.sample(
            1000, chains=4, random_seed=0, progressbar=False, compute_convergence_checks=False
        )
        taken = time.perf_counter() - start
    u, v = (pymc.math.constant(trace.posterior[name].to_numpy()) for name in "uv")
    return taken, np.exp(log_reliability(np.exp(v) * (np.log(t0) - u)).eval())


def _assert_agree(
    ours: tuple[float, ...], draws: dict[str, Array], weights: dict[str, float]
) -> None:
    """Our mean and interval, against those of the laws' pooled draws."""
    pooled = np.array([draws[law] for law in weights])
    shares = np.broadcast_to(np.reshape([*weights.values()], (-1, 1, 1)), pooled.shape)
    errors = (w * draws[law].std() / np.sqrt(arviz.ess(draws[law])) for law, w in weights.items())
    error = sum(errors)  # the laws share a seed, so their errors may add up
    ends = np.quantile(pooled, [0.025, 0.975], weights=shares, method="inverted_cdf")
    np.testing.assert_allclose(np.average(pooled, weights=shares), ours[0], atol=4 * error)
    np.testing.assert_allclose(ends, ours[1:], atol=12 * error)


def _loop() -> Array:
    """The double-priors study as a paper programs it: the MSEs, one replication at a time."""
    rng, t0, mse = np.random.default_rng(0), np.array([0.5, 1.5, 2.5, 3.5]), []
    kernels = [(9, 5.5), (4.5, 0.75), (6.5, 5.25)]
    for theta in (0.5, 1.5, 2.5):
        for n in (25, 50, 100, 150):
            estimates = np.empty((5000, 4, 4))
            for i in range(5000):
                s = np.sum(1 / (1 / np.sqrt(-theta * np.log(rng.random(n)))) ** 2)
                estimates[i, 0] = 1 - np.exp(-n / (s * t0**2))
                for j, (a0, b0) in enumerate(kernels, 1):
                    estimates[i, j] = 1 - (1 + 1 / ((b0 + s) * t0**2)) ** -(a0 + n)
            mse.append(((estimates - 1 + np.exp(-1 / (theta * t0**2))) ** 2).mean(axis=0).T)
    return np.ravel(mse)


def _study() -> Row:
    ours = partial(irlib.simulate, PAPERS["double-priors"].studies[2])
    table = ours().table.query("measure == 'mse'")
    exact, error = (table[name].to_numpy(float) for name in ("exact", "mcse"))
    assert np.all(abs(_loop() - exact) < 5 * error)
    own, theirs = seconds(ours, _loop, rounds=4)
    measured = f"{theirs / own:.0f}× (irlib {duration(own)}, NumPy loop {duration(theirs)})"
    return "The `double-priors` study, with exact values", measured, "25×", theirs / own >= 25
