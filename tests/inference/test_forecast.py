import pickle

import numpy as np
import pytest
from scipy import special, stats

import irlib
from irlib import InputError, Lifetimes, NoEstimateError, Reliability
from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.shared.words import source
from irlib.inference.registry import MODELS

FANS, BEARINGS = irlib.example("generator-fans"), irlib.example("ball-bearings")


def weibull_draws(data, size, rng):
    """Given the shape b, the rate η^-b is gamma under the reference prior."""
    b, failed = np.geomspace(1e-4, 12, 20_000), data.masks["exact"]
    totals = (data.a ** b[:, None] - data.entry ** b[:, None]) @ data.counts
    logs = np.log(data.a[failed]) @ data.counts[failed]
    weights = special.softmax(
        (data.failures - 1) * np.log(b) + b * logs - data.failures * np.log(totals)
    )
    rows = rng.choice(len(b), size, p=weights)
    return b[rows, None], rng.gamma(data.failures, 1 / totals[rows])[:, None]


@pytest.mark.parametrize(
    ("data", "within"),
    [
        (FANS, 5000),
        (Lifetimes.from_times([3, 5, 8, 4, 9], failed=[1, 1, 1, 0, 0], entry=[0, 2, 0, 3, 1]), 4),
        (
            Lifetimes.from_times(
                [3, 5, 6, 8, 4, 9], failed=[1] * 4 + [0] * 2, counts=[2] * 4 + [5e6] * 2
            ),
            300,
        ),
    ],
)
def test_it_matches_a_simulation_of_the_fleet(data, within):
    rng, running = np.random.default_rng(0), data.masks["right"]
    (shape, rate), ages = weibull_draws(data, 200_000, rng), data.a[running]
    chances = -np.expm1(rate * (ages**shape - (ages + within) ** shape))
    counts = rng.binomial(data.counts[running].astype(int), chances).sum(axis=1)
    forecast = irlib.fit(data, model="weibull").forecast(within=within)
    assert forecast.expected == pytest.approx(counts.mean(), abs=4 * stats.sem(counts))
    assert forecast.chance_of_any == pytest.approx(np.mean(counts > 0), abs=0.004)
    for k in np.quantile(counts, [0.025, 0.2, 0.5, 0.8, 0.975]).astype(int):
        assert forecast.count.cdf(k) == pytest.approx(np.mean(counts <= k), abs=0.004)


@pytest.mark.parametrize("units", [10, 1000, 10**7])
def test_new_inverse_rayleigh_units_match_an_integral_over_the_gamma_posterior(units):
    rates = stats.gamma(23, scale=1 / (BEARINGS.counts @ BEARINGS.a**-2.0))
    chances = np.exp(-rates.ppf((np.arange(100_000) + 0.5) / 100_000) / 40**2)
    forecast = irlib.fit(BEARINGS).forecast(within=40, level=0.9, new_units=units)
    assert forecast.expected == pytest.approx(units * chances.mean(), rel=1e-5)
    for k, tail in zip(forecast.interval, (0.05, 0.95), strict=True):
        before, at = (stats.binom.cdf(j, units, chances).mean() for j in (k - 1, k))
        assert before - 2e-5 < tail < at + 2e-5


@pytest.mark.parametrize("model", MODELS)
def test_one_unit_fails_with_the_chance_that_its_reliability_leaves(model):
    vague = Lifetimes.from_fuzzy([(20, 30, 45, 60), (70, 90, np.inf, np.inf)])
    fit = irlib.fit(BEARINGS + vague, model=model)
    forecast, r = fit.forecast(within=25), Reliability(25, age=80)
    assert forecast.running == 1
    assert forecast.chance_of_any == pytest.approx(1 - fit.bayes(r), rel=1e-5)
    assert forecast.plug_in == pytest.approx(1 - fit.mle(r))
    assert pickle.loads(pickle.dumps(forecast)).interval == (0, 1)


def test_binning_many_ages_keeps_the_sum():
    rng = np.random.default_rng(1)
    lives, ages = 1000 * rng.weibull(4, 5000), rng.uniform(1, 900, 5000)
    fit = irlib.fit(
        Lifetimes.from_times(np.minimum(lives, ages), failed=lives < ages), model="weibull"
    )
    forecast, ages = fit.forecast(within=50), ages[lives > ages]
    each = 1 - fit.law.reliability(ages + 50) / fit.law.reliability(ages)
    assert (forecast.running, forecast.plug_in) == (len(ages), pytest.approx(each.sum(), rel=1e-6))


def test_with_no_failures_a_prior_decides():
    data = Lifetimes.from_times([500], failed=[0], counts=[80])
    with pytest.raises(NoEstimateError, match="proper prior"):
        irlib.fit(data).forecast(within=100)
    prior = irlib.priors.MedianBetween(low=1000, high=5000)
    forecast = irlib.fit(data, prior=prior, model="weibull", shape=2).forecast(within=100)
    assert forecast.plug_in is None
    assert 0 < forecast.expected < forecast.interval[1]


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (BEARINGS, {"within": 5}, "still running"),
        (FANS, {"within": 0}, "horizon"),
        (FANS, {"within": 5, "level": 95}, "level"),
        (FANS, {"within": 5, "new_units": -1}, "new_units"),
    ],
)
def test_bad_input_is_named(data, options, cause):
    with pytest.raises(InputError, match=cause):
        irlib.fit(data).forecast(**options)


def test_the_headline_is_never_a_rejected_laws_without_a_word():
    analysis = ForecastAnalysis(irlib.fit(FANS), 1000)
    assert analysis.answer.source == "weibull"
    assert analysis.forecast.expected < analysis.own.expected / 5
    assert "inverse Rayleigh model does not fit" in source(analysis.selection)
    unfit = ForecastAnalysis(irlib.fit(irlib.example("bladder-cancer-remission")), 5, new_units=50)
    assert unfit.answer.rough
    assert "rough guide" in source(unfit.selection)


def test_a_horizon_far_past_the_data_is_warned_of():
    def warned(within):
        return "far past" in " ".join(
            map(str, ForecastAnalysis(irlib.fit(FANS, model="auto"), within).cautions)
        )

    assert (warned(5000), warned(20_000)) == (False, True)
