"""The Anderson-Darling test and its simulated null laws."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from irlib import Lifetimes, check
from irlib.inference.diagnostics import nulls
from irlib.inference.registry import MODELS
from irlib.model.laws import ExponentiatedInverseRayleigh
from tests.inference import reference

TIMES = np.random.default_rng(0).gamma(3, size=25)


def test_the_lognormal_matches_scipys_test_of_normal_logarithms():
    logs = np.log(TIMES)
    # SciPy divides by n - 1, so its statistic differs a little, and its null law with it.
    expected = stats.goodness_of_fit(stats.norm, logs, statistic="ad", random_state=0)
    test = check(Lifetimes.from_times(TIMES), model="lognormal").test
    assert test.p_value == approx(expected.pvalue, abs=0.03)


@pytest.mark.parametrize(("model", "sign"), [("weibull", -1), ("inverse-weibull", 1)])
def test_the_weibull_laws_match_scipys_statistic_for_gumbel_logarithms(model, sign):
    expected = stats.goodness_of_fit(
        stats.gumbel_r, sign * np.log(TIMES), statistic="ad", n_mc_samples=1, random_state=0
    )
    test = check(Lifetimes.from_times(TIMES), model=model).test
    assert test.statistic == approx(expected.statistic, rel=1e-4)


@pytest.mark.parametrize(
    ("model", "shape", "point", "factor"),
    [
        ("weibull", None, 0.757, 1 + 0.2 / 40**0.5),
        ("weibull", 2, 1.321, 1 + 0.6 / 40),
        ("lognormal", None, 0.752, 1 + 0.75 / 40 + 2.25 / 40**2),
    ],
)
def test_five_percent_lie_beyond_stephens_critical_points(model, shape, point, factor):
    entry = MODELS[model]
    null = entry.anderson_darling(40, entry.family(shape), None)
    assert np.mean(null * factor > point) == approx(0.05, abs=0.01)


@pytest.mark.parametrize("shape", [0.3, 3])
def test_the_exponentiated_null_law_matches_a_plain_bootstrap(shape):
    def statistic(times):
        def at(log_scale):
            log_r = np.log(-np.expm1(-((np.exp(log_scale) / times) ** 2)))
            return reference.Exponentiated(-1 / log_r.mean(), np.exp(log_scale))

        best = optimize.minimize_scalar(lambda u: -np.log(at(u).pdf(times)).sum(), bounds=(-1, 1))
        r = at(best.x).sf(np.sort(times))
        return -20 - np.arange(1, 40, 2) @ (np.log1p(-r) + np.log(r[::-1])) / 20

    plain = [statistic(times) for times in reference.draw((300, 20), seed=1, shape=shape)]
    law = ExponentiatedInverseRayleigh(shape=shape, scale=1)
    assert stats.ks_2samp(plain, nulls.exponentiated(20, MODELS["eir"].family(), law)).pvalue > 0.01
