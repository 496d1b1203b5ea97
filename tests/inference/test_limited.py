"""A limited share that can fail, against a plain grid of SciPy's densities."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import irlib
from irlib import B10, Lifetimes, Mean, NoEstimateError, Reliability, Share
from irlib.inference.registry import MODELS


def sample(end, weak=25, units=1000):
    lives = 30 * stats.weibull_min(0.9).ppf((np.arange(weak) + 0.5) / weak)
    early = lives[lives < end]
    return Lifetimes.from_times(early) + Lifetimes.from_times(
        [end], failed=[0], counts=[units - len(early)]
    )


def log_likelihood(data, p, scale, shape):
    law = stats.weibull_min(shape, scale=scale)
    failures = sum(np.log(p) + law.logpdf(t) for t in data.a[:-1])
    return failures + data.counts[-1] * np.log1p(-p * law.cdf(data.a[-1]))


@pytest.mark.parametrize("end", [1000, 60], ids=["after the plateau", "before it"])
def test_the_posterior_of_the_share_agrees_with_a_grid(end):
    data = sample(end)
    p, scale, shape = np.ix_(
        np.geomspace(0.005, 1, 150), np.geomspace(3, 1e7, 110), np.geomspace(0.2, 3, 40)
    )
    with np.errstate(all="ignore"):
        logs = log_likelihood(data, p, scale, shape) + np.log(p)
    weights = np.exp(logs - logs.max()).sum(axis=(1, 2)) * np.r_[0.5, np.ones(148), 0.5]
    below = np.append(0, np.cumsum(weights)) / weights.sum()
    edges = np.r_[0.005, np.sqrt(p.ravel()[1:] * p.ravel()[:-1]), 1]
    ends = irlib.fit(data, model="weibull", limited=True).credible_interval(Share(), level=0.8)
    assert np.interp(ends, edges, below) == approx([0.1, 0.9], abs=0.01)


def test_a_rare_defect_always_has_an_interval():
    rng = np.random.default_rng(0)
    for _ in range(12):
        lives = np.where(rng.random(4000) < 0.007, rng.weibull(0.5, 4000), 48)
        times, counts = np.unique(lives.clip(max=48), return_counts=True)
        data = Lifetimes.from_times(times, failed=times < 48, counts=counts)
        low, high = irlib.fit(data, model="weibull", limited=True).credible_interval(Share())
        assert low < data.failures / 4000 < high


def test_the_maximum_and_the_interval_agree_with_scipy():
    data = sample(1000)
    fit = irlib.fit(data, model="weibull", limited=True)

    def best(p):
        found = optimize.minimize(
            lambda x: -log_likelihood(data, p, *np.exp(x)), [3, 0], method="Nelder-Mead"
        )
        return -found.fun

    assert fit.mle(Share()) == approx(0.025, rel=1e-5)
    assert fit.log_likelihood == approx(best(0.025), abs=1e-5)
    falls = [fit.log_likelihood - best(p) for p in fit.confidence_interval(Share())]
    assert falls == approx([1.9207] * 2, abs=1e-3)


@pytest.mark.parametrize("model", [*MODELS, "auto", "average"])
def test_lives_beyond_the_share_do_not_exist(model):
    fit = irlib.fit(sample(1000), model=model, limited=True)
    assert 1 - fit.bayes(Reliability(1000)) == approx(0.026, abs=0.002)
    assert fit.bayes(irlib.LifeQuantile(0.01)) < 100
    for life in (irlib.LifeQuantile(0.9), Mean()):
        with pytest.raises(NoEstimateError, match="does not exist"):
            fit.bayes(life)


def test_the_average_takes_it_up_only_where_the_data_call_for_it():
    fit = irlib.fit(sample(1000), model="average")
    assert fit.limited
    assert fit.answer(Reliability(1e6)).value == approx(0.974, abs=0.002)
    assert fit.forecast(within=1000).expected < 0.3
    assert not irlib.fit(sample(1000), model="average", limited=False).limited
    assert not irlib.fit(irlib.example("generator-fans"), model="average").limited


def test_where_all_can_fail_the_maximum_is_the_plain_laws():
    data = irlib.example("ball-bearings")
    fit, plain = (irlib.fit(data, model="weibull", limited=each) for each in (True, False))
    assert (fit.mle(Share()), fit.mle(B10())) == approx((1, plain.mle(B10())), rel=1e-4)
    assert fit.credible_interval(Share()) == approx(stats.beta(24, 1).interval(0.95), abs=0.003)
