"""Competing modes, against closed forms and plain simulation."""

import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import irlib
from irlib import B10, InputError, Lifetimes, Mean, Reliability
from irlib.inference.nonparametric.incidence import incidence


def sample(n=120, seed=0, end=300):
    rng = np.random.default_rng(seed)
    lives = np.array([450 * rng.weibull(0.7, n), 340 * rng.weibull(4, n), np.full(n, end)])
    causes = np.array(["surge", "wear", ""])[lives.argmin(axis=0)]
    return with_causes(lives.min(axis=0), causes, causes != "")


def with_causes(times, causes, failed=None, **more):
    return Lifetimes.from_times(times, failed=failed, columns={"why": causes}, mode="why", **more)


DATA = sample()


def test_exponential_modes_have_a_gamma_posterior_for_their_total_rate():
    data = with_causes(
        [5, 9, 20, 30], ["a", "b", "a", ""], [1, 1, 1, 0], counts=[2, 4, 3, 6], entry=[0, 4, 0, 10]
    )
    fit, exposure = irlib.fit(data, model="exponential"), 2 * 5 + 4 * 5 + 3 * 20 + 6 * 20
    for whole, failures in ((fit, 9), (fit.without("a"), 4)):
        rate = stats.gamma(failures, scale=1 / exposure)
        assert whole.mle(Mean()) == approx(exposure / failures, rel=1e-5)
        assert whole.bayes(Reliability(10)) == approx(
            rate.expect(lambda r: np.exp(-10 * r)), rel=1e-3
        )
        assert 1 / np.array(whole.credible_interval(Mean())[::-1]) == approx(
            rate.interval(0.95), abs=0.05 * rate.std()
        )
    pooled = irlib.fit(
        Lifetimes.from_times(data.a, failed=data.d < np.inf, counts=data.counts, entry=data.entry),
        model="exponential",
    )
    assert fit.confidence_interval(B10()) == approx(pooled.confidence_interval(B10()), rel=1e-3)


def test_the_whole_unit_is_the_product_of_its_modes():
    fit = pickle.loads(pickle.dumps(irlib.fit(DATA, model="weibull")))
    laws = []
    for name in fit.modes:
        censored = stats.CensoredData.right_censored(DATA.a, DATA.columns["why"] != name)
        laws.append(stats.weibull_min(*stats.weibull_min.fit(censored, 1, floc=0, scale=400)))

    def reliability(t):
        return np.prod([law.sf(t) for law in laws])

    assert reliability(fit.mle(B10())) == approx(0.9, rel=1e-4)
    assert fit.mle(Mean()) == approx(integrate.quad(reliability, 0, 2000)[0], rel=1e-4)
    remaining = integrate.quad(reliability, 200, 2000)[0] / reliability(200)
    assert fit.mle(Mean(age=200)) == approx(remaining, rel=1e-4)


def test_under_the_average_each_mode_has_its_own_weights_and_the_means_multiply():
    fit, r = irlib.fit(DATA, model="average"), Reliability(200)
    surge, wear = fit.modes["surge"], fit.modes["wear"]
    assert surge.weights != wear.weights
    assert fit.bayes(r) == approx(surge.bayes(r) * wear.bayes(r), abs=5e-4)
    assert fit.gain("wear", r).mean() == approx(surge.bayes(r) - fit.bayes(r), abs=5e-4)
    running = DATA.units - DATA.failures
    lasting = np.prod([mode.bayes(Reliability(100, age=300)) for mode in (surge, wear)])
    assert fit.forecast(within=100).expected == approx(running * (1 - lasting), rel=3e-3)


def test_the_incidence_is_the_share_that_failed_so_where_none_left_early():
    fit = irlib.fit(DATA, model="weibull")
    curves = fit.incidence(np.geomspace(0.01, 250, 100))
    for name, mode in fit.modes.items():
        counted = np.mean((DATA.columns["why"] == name) & (DATA.a <= 250))
        assert incidence(DATA, mode.data, 250) == approx(counted)
        assert curves[name][-1] == approx(counted, abs=0.04)
    assert incidence(DATA, mode.data, 301) is None


@pytest.mark.parametrize("model", ["ir", "weibull", "auto", "average"])
def test_a_rare_or_an_unknown_cause_breaks_no_other(model):
    data = DATA + with_causes([50, 70, 90], ["flood", "fire", ""])
    fit = irlib.fit(data, model=model)
    assert {name: mode.data.failures for name, mode in fit.modes.items()}.items() >= {
        "other": 2,
        "unknown": 1,
    }.items()
    low, high = fit.answer(Reliability(200)).interval
    assert low < np.mean(data.a > 200) < high


def test_what_cannot_be_modes_is_refused():
    with pytest.raises(InputError, match="`why` has 30 different entries"):
        irlib.fit(with_causes(np.arange(1, 31), [f"note {i}" for i in range(30)]))
    with pytest.raises(InputError, match="exact time"):
        irlib.fit(DATA + Lifetimes.from_intervals([1], [2]))
    with pytest.raises(InputError, match="not both"):
        irlib.fit(DATA, limited=True)
