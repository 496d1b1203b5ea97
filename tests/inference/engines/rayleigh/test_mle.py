"""Maximum likelihood under the inverse Rayleigh, and its confidence intervals."""

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy import stats

from irlib import (
    InputError,
    Lifetimes,
    Median,
    NoEstimateError,
    Rate,
    Reliability,
    Scale,
    Shape,
    Theta,
    fit,
)
from tests.inference import reference
from tests.inference.reference import EXACT, INF, SAMPLES


@pytest.mark.parametrize("data", SAMPLES.values(), ids=SAMPLES)
def test_the_estimate_is_the_peak_of_the_likelihood(data):
    rate = reference.best_rate(data)
    assert fit(data).mle(Rate()) == approx(rate, rel=1e-7)
    assert fit(data).log_likelihood == approx(reference.rate_log_likelihood(data, rate))


def test_a_censored_estimate_agrees_with_scipy():
    times = reference.draw(60, seed=1)
    censored = stats.CensoredData.right_censored(np.minimum(times, 1.5), times > 1.5)
    scale = stats.invweibull.fit(censored, fc=2, floc=0)[2]
    assert fit(reference.stopped(times, 1.5)).mle(Scale()) == approx(scale, rel=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_a_censored_estimate_zeroes_the_score_at_any_unit_count_and_spread(seed):
    rng = np.random.default_rng(seed)
    n, unit, spread = rng.choice([2, 30]), 10.0 ** rng.integers(-30, 30), rng.choice([0.01, 1, 15])
    times, counts = unit * np.exp(spread * rng.normal(size=n)), rng.choice([1, 3, 10**11], n)
    failed = np.append([True, False], rng.random(n - 2) < 0.5)
    rate = fit(Lifetimes.from_times(times, failed=failed, counts=counts)).mle(Rate())

    def score(factor):
        z = [mpmath.mpf(rate * factor) / mpmath.mpf(t) ** 2 for t in times]
        terms = (1 - x if f else x / mpmath.expm1(x) for x, f in zip(z, failed, strict=True))
        return mpmath.fdot(terms, map(int, counts))

    with mpmath.workdps(40):
        assert score(1 - 1e-9) > 0 > score(1 + 1e-9)


def test_exact_times_get_the_chi_square_interval():
    expected = stats.chi2(16).ppf([0.05, 0.95]) / (2 * np.sum(EXACT.a**-2))
    assert fit(EXACT).confidence_interval(Rate(), level=0.9) == approx(expected)
    assert fit(EXACT).confidence_interval(Theta(), level=0.9) == approx(1 / expected[::-1])


def test_the_exact_interval_covers_at_its_level_with_two_failures():
    truth = stats.invweibull(2).sf(1.5)
    samples = map(Lifetimes.from_times, reference.draw((1000, 2), seed=2))
    bounds = [fit(data).confidence_interval(Reliability(1.5), level=0.8) for data in samples]
    covered = sum(low < truth < high for low, high in bounds)
    assert stats.binomtest(covered, 1000, 0.8).pvalue > 0.001


@pytest.mark.parametrize("kind", ["censored", "grouped", "fuzzy", "mixed"])
@pytest.mark.parametrize("level", [0.5, 0.95, 0.9999])
def test_other_data_get_the_likelihood_ratio_interval(kind, level):
    data = SAMPLES[kind]
    low, high = fit(data).confidence_interval(Rate(), level=level)
    top, *ends = reference.rate_log_likelihood(data, np.array([fit(data).mle(Rate()), low, high]))
    assert low < high
    assert 2 * (top - np.array(ends)) == approx(stats.chi2(1).ppf(level))


def test_with_no_failures_only_a_lower_bound_is_given():
    fitted = fit(Lifetimes.from_times([100], failed=[0], counts=[29]))
    with pytest.raises(NoEstimateError, match=r"no failures.*one-sided"):
        fitted.mle(Median())
    success_run = 0.05 ** (1 / 29)
    assert fitted.confidence_interval(Reliability(100)) == approx((success_run, 1))
    assert fitted.confidence_interval(Median())[1] == INF


def test_with_only_left_censored_rows_only_an_upper_bound_is_given():
    fitted = fit(Lifetimes.from_intervals([0], [100], counts=[5]))
    with pytest.raises(NoEstimateError, match="already failed when first seen"):
        fitted.mle(Median())
    assert fitted.confidence_interval(Reliability(100)) == approx((0, 1 - 0.05 ** (1 / 5)))


@pytest.mark.parametrize("count", [1, 50, 10**12])
def test_one_failure_or_all_ties_put_the_scale_at_that_time(count):
    assert fit(Lifetimes.from_times([7], counts=[count])).mle(Scale()) == approx(7)


@pytest.mark.parametrize("survivors", [1, 500, 10**6, 10**12])
def test_one_inspection_reproduces_the_fraction_failed(survivors):
    data = Lifetimes.from_intervals([0, 40], [40, INF], counts=[1, survivors])
    assert fit(data).law.cdf(40) == approx(1 / (1 + survivors), rel=1e-8, abs=0)


def test_an_interval_is_found_across_a_plateau_a_hundred_decades_wide():
    data = Lifetimes.from_intervals([1e-55, 0], [INF, 1e55])
    floor = np.exp(-stats.chi2(1).ppf(0.95) / 2)
    expected = -np.log1p(-floor) * 1e-110, -np.log(floor) * 1e110
    assert fit(data).confidence_interval(Rate()) == approx(expected, rel=1e-7, abs=0)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: fit([1, 2, 3]), "from_times"),
        (lambda: fit(EXACT, prior="jeffreys"), "takes a prior from `irlib.priors`"),
        (lambda: fit(EXACT, model="gompertz"), "Choose from ir, eir"),
        (lambda: fit(EXACT, scale=2), "Choose model eir"),
        (lambda: fit(EXACT).mle(Shape()), "no quantity `shape`. Try theta"),
        (lambda: fit(EXACT).bayes(Theta(), method="mcmc"), "exact or tierney-kadane, not `mcmc`"),
        (lambda: fit(EXACT).bayes(Theta(), "linex:2"), "takes a loss from `irlib.losses`"),
        (lambda: fit(EXACT).confidence_interval(Theta(), level=95), "0.95 for 95%"),
        (lambda: fit(EXACT).credible_interval(Theta(), level=0), "0.95 for 95%"),
    ],
)
def test_bad_arguments_say_what_to_try(ask, message):
    with pytest.raises(InputError, match=message):
        ask()
