"""Repairs, against sums written out in full, closed forms and published figures."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import irlib
from irlib.model.repairs import RepairLog


def fleet(seed, systems=12, late=False):
    rng = np.random.default_rng(seed)
    end = rng.integers(10, 30, systems).astype(float)
    start = rng.integers(0, 6, systems) * late * 1.0
    system = np.repeat(np.arange(systems), rng.poisson(3, systems))
    age = np.ceil(rng.uniform(start[system], end[system]))  # whole days, so that repairs tie
    return RepairLog(system, age, rng.integers(1, 3, len(age)) * 1.0, end, start=start)


def one_system(ages, end):
    return RepairLog(
        np.zeros(len(ages), int), np.array(ages, float), np.ones(len(ages)), np.r_[end]
    )


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("t0", [4, 9.5, 17])
def test_the_mean_cumulative_function_is_the_sum_written_out(t0, late):
    log, mean = fleet(1, late=late), 0
    residuals = np.zeros(log.systems)
    for day in np.unique(log.age[log.age <= t0]):
        watched = (log.start <= day) & (day <= log.end)
        repairs = np.bincount(log.system, log.count * (log.age == day), log.systems)
        mean += repairs.sum() / watched.sum()
        residuals += watched * (repairs - repairs.sum() / watched.sum()) / watched.sum()
    found = irlib.repairs(log).mcf(t0)
    assert (found.mean, found.standard_error) == approx((mean, np.linalg.norm(residuals)))
    assert found.confidence[0] < mean < found.confidence[1]


def test_the_curve_agrees_with_each_age_alone():
    found = irlib.repairs(fleet(2))
    curve = found.curve()
    assert curve.standard_error == approx([found.mcf(t).standard_error for t in curve.ages])


def test_one_system_gets_the_exact_poisson_interval():
    found = irlib.repairs(one_system([1, 2, 4, 5, 9], 10.0)).mcf(10)
    assert found.confidence == approx((1.6235, 11.6683), abs=1e-4)  # Garwood's, for a count of 5


def test_the_power_law_has_crows_closed_form_with_ties_and_counts():
    log = fleet(3)
    log = RepairLog(log.system, log.age, log.count, np.full(log.systems, 30.0))
    logs = log.count @ np.log(30 / log.age)
    model = irlib.repairs(log).power_law
    assert model.shape.mle == approx(log.repairs / logs, rel=1e-5)
    assert (30 / model.scale.mle) ** model.shape.mle == approx(log.repairs / log.systems, rel=1e-5)
    shape = stats.gamma(log.repairs - 1, scale=1 / logs)
    assert model.shape.credible == approx(shape.interval(0.95), rel=1e-4)

    def cdf(k):  # given the shape, the count is negative binomial
        return integrate.quad(
            lambda b: shape.pdf(b) * stats.nbinom.cdf(k, log.repairs, (30 / 40) ** b), 0, 5
        )[0]

    low, high = model.forecast(10).interval
    assert cdf(low - 1) < 0.025 <= cdf(low) and cdf(high - 1) < 0.975 <= cdf(high)


def test_laplaces_test_and_the_trend():
    found = irlib.repairs(one_system([7, 8, 9, 9.5, 10], 10.0))
    assert found.laplace.statistic == approx((8.7 - 5) / (10 / np.sqrt(60)))
    assert found.trend == 1
    assert irlib.repairs(one_system([3, 2, 1, 0.5, 0.1], 10.0)).trend == -1
    assert irlib.repairs(one_system([1, 3, 5, 7, 9], 10.0)).trend == 0


def test_no_repairs_give_a_bound():
    found = irlib.repairs(one_system([], 10.0))
    answer = found.answer(10)
    assert (answer.value, answer.bound, found.laplace) == (None, "upper", None)
    assert answer.interval == (0, stats.nbinom.ppf(0.95, 1, 0.5))
    assert found.mcf(10).confidence == approx((0, -np.log(0.025)))


def test_a_rate_that_falls_and_rises_is_no_power_law():
    ages = np.r_[np.linspace(0.01, 1, 40), 3, 5, 7, np.linspace(9, 10, 40)]
    found = irlib.repairs(one_system(ages, 10.0))
    answer = found.answer(1)
    assert found.misfits and answer.rough
    assert found.power_law.forecast(1).interval[1] < 40 < answer.interval[1]  # 40 came in the last


def test_unequal_systems_widen_the_forecast():
    rng, end = np.random.default_rng(4), np.linspace(1, 10, 10)
    system = np.repeat(np.arange(10), rng.poisson(np.resize([30, 150], 10) * end))
    found = irlib.repairs(RepairLog(system, rng.uniform(0, end[system]), np.ones(len(system)), end))
    assert found.systems_differ
    assert np.ptp(found.answer(3).interval) > 2 * np.ptp(found.power_law.forecast(3).interval)


def test_an_age_that_nobody_reached_is_refused():
    with pytest.raises(irlib.InputError, match="No system was watched beyond 10"):
        irlib.repairs(one_system([1], 10.0)).mcf(11)


def test_a_power_law_is_fitted_though_no_system_was_watched_from_new():
    log = one_system(10 * np.linspace(0, 1, 201)[1:] ** 0.5, 10.0).since(5)
    found = irlib.repairs(log)
    low, high = found.power_law.shape.credible
    assert low < 2 < high and found.answer(1).value == approx(42, rel=0.05)


def test_a_power_law_that_explodes_gives_way_to_a_steady_rate():
    answer = irlib.repairs(one_system([9.99, 9.999, 10], 10.0)).answer(1)
    assert answer.is_model_free and answer.value == approx(0.3)
