"""Renewals, periods and replacement, against unit-by-unit simulations and quadrature."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

import irlib
from irlib.inference.forecast import Fleet
from irlib.inference.renewals import cumulants
from irlib.model.laws.location_scale import Weibull

DRAWS = 20_000
BEARINGS, FANS = irlib.example("ball-bearings"), irlib.example("generator-fans")


def first_lives(forecast, rng):
    """Draws of the posterior, and under each the further life of every unit."""
    laws = forecast.posterior.draw(rng.random((forecast.posterior.dimensions, DRAWS)))
    ages = np.repeat(forecast.fleet.ages, forecast.fleet.counts.astype(int))[:, None]

    def lives(ages):
        so_far = laws.values(lambda law: -law.log_reliability(ages))
        hazards = np.log(so_far + rng.exponential(size=so_far.shape))
        found = np.empty_like(hazards)
        for i, block in enumerate(laws.blocks):
            found[:, laws.block_of == i] = block.time_at(hazards[:, laws.block_of == i])
        return found - ages

    return ages, lives


@pytest.mark.parametrize(
    ("data", "model", "within", "new"),
    [
        (BEARINGS, "weibull", 300, 1),
        (BEARINGS, "ir", 100, 3),
        (BEARINGS, "average", 200, 10),
        (irlib.Lifetimes.from_times(stats.weibull_min(0.6).ppf(np.r_[1:30] / 30)), "weibull", 2, 5),
        (FANS, "lognormal", 8000, 0),
    ],
)
def test_renewals_agree_with_a_simulation_unit_by_unit(data, model, within, new):
    forecast = irlib.fit(data, model=model).forecast(within=within, new_units=new)
    ages, lives = first_lives(forecast, np.random.default_rng(0))
    clock, counts = lives(ages), np.zeros(DRAWS)
    while (clock <= within).any():
        counts += (clock <= within).sum(axis=0)
        clock += lives(0 * ages)
    replaced = forecast.replaced
    assert replaced.expected == approx(counts.mean(), abs=4 * counts.std() / DRAWS**0.5)
    for chance in (0.05, 0.5, 0.95):
        spares = replaced.spares(chance)
        assert np.mean(counts < spares) - 0.012 < chance < np.mean(counts <= spares) + 0.012


@pytest.mark.parametrize(("within", "steps"), [(1e-3, 32), (3, 64), (100, 2048)])
def test_exponential_lives_renew_as_a_poisson_process(within, steps):
    law = Weibull(shape=np.ones(1), scale=np.ones(1))
    found = cumulants(Fleet(np.array([0, 2.0]), np.array([3, 4.0])), law, within, steps)
    assert found[:2, 0] == approx(7 * within, rel=0.01)


def test_many_ages_are_thinned_without_losing_failures():
    rng = np.random.default_rng(1)
    lives, ages = rng.weibull(3, 2000), rng.uniform(0, 0.8, 2000)
    data = irlib.Lifetimes.from_times(np.minimum(lives, ages), failed=lives < ages)
    forecast = irlib.fit(data, model="weibull").forecast(within=0.05)
    weights, (means, *_) = forecast.replaced._nodes
    assert weights @ means == approx(forecast.expected, rel=0.005)  # no spare fails so soon


def test_periods_with_a_cover_and_new_lots_agree_with_a_simulation():
    fit, rng = irlib.fit(FANS, model="weibull"), np.random.default_rng(2)
    periods = fit.forecast(within=6000).periods(3, cover=7000, joining=20)
    ages, lives = first_lives(fit.forecast(within=6000), rng)
    ages, starts = np.vstack([ages, np.zeros((60, 1))]), np.r_[0 * ages[:, 0], [0, 2e3, 4e3] * 20]
    further = lives(ages)
    when = np.where(ages + further <= 7000, further + starts[:, None], np.inf)
    for period in periods:
        own, total = (((when > t) & (when <= period.end)).sum(axis=0) for t in (period.start, 0))
        assert (period.expected, period.total) == approx((own.mean(), total.mean()), rel=0.02)
        assert period.interval == approx(np.quantile(own, [0.025, 0.975]), abs=1)
        assert period.total_interval == approx(np.quantile(total, [0.025, 0.975]), abs=1)


def test_periods_add_up_to_the_forecast():
    forecast = irlib.fit(FANS, model="average").forecast(within=5000)
    periods = forecast.periods(4)
    assert sum(p.expected for p in periods) == approx(forecast.expected, rel=1e-3)
    assert periods[-1].total_interval == forecast.interval


@pytest.mark.parametrize("ratio", [2, 10, 1e4])
def test_the_replacement_age_has_the_least_cost_by_quadrature(ratio):
    fit = irlib.fit(BEARINGS, model="weibull")
    law = stats.weibull_min(fit.mle(irlib.Shape()), scale=fit.mle(irlib.Scale()))

    def cost(age):
        return (1 + (ratio - 1) * law.cdf(age)) / integrate.quad(law.sf, 0, age)[0]

    best = optimize.minimize_scalar(cost, bounds=(0.01, 200), method="bounded").x
    assert fit.replacement(cost_ratio=ratio).age.mle == approx(best, rel=1e-3)


def test_the_saving_with_a_known_shape_is_that_by_quadrature():
    fit = irlib.fit(BEARINGS, model="weibull", shape=2)
    found = fit.replacement(cost_ratio=10)
    rates = stats.gamma(23, scale=1 / (BEARINGS.a**2 @ BEARINGS.counts)).ppf(np.r_[0.5:4000] / 4000)
    age, unplanned = found.age.bayes, 20 * np.sqrt(rates / np.pi)
    served = np.sqrt(np.pi / rates) * (stats.norm.cdf(age * np.sqrt(2 * rates)) - 0.5)
    costs = (10 - 9 * np.exp(-rates * age**2)) / served
    assert found.pays and found.saving.expected == approx(1 - costs.mean() / unplanned.mean(), 1e-3)


def test_without_wear_out_there_is_no_age():
    found = irlib.fit(BEARINGS, model="exponential").replacement(cost_ratio=50)
    assert (found.age.mle, found.age.bayes, found.saving, found.pays) == (None, None, None, False)


def test_a_ratio_of_one_is_explained():
    with pytest.raises(irlib.InputError, match="run to failure"):
        irlib.fit(BEARINGS).replacement(cost_ratio=1)


def test_over_very_many_lives_the_renewals_are_the_time_over_the_mean_life():
    forecast = irlib.fit(BEARINGS, model="exponential").forecast(within=1e30, new_units=1)
    rate = stats.gamma(23, scale=1 / (BEARINGS.a @ BEARINGS.counts))
    assert forecast.replaced.expected == approx(1e30 * rate.mean(), rel=0.01)
    assert forecast.replaced.interval == approx(1e30 * np.array(rate.interval(0.95)), rel=0.03)
