"""The verdict, and the rival models."""

import gc
import weakref

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from irlib import Lifetimes, check, example
from tests.inference import reference
from tests.inference.reference import CENSORED, EXACT, FAMILIES, GROUPED, MIXED


def rejections(samples, **options):
    return sum(check(data, **options).verdict == "rejected" for data in samples)


def candidate(data, name):
    return next(c for c in check(data).candidates if c.name == name)


def test_about_five_percent_of_true_samples_are_rejected():
    samples = map(Lifetimes.from_times, reference.draw((150, 50), seed=0))
    assert stats.binomtest(rejections(samples), 150, 0.05).pvalue > 0.01


@pytest.mark.parametrize("shape", [1, 2])
def test_nearly_all_weibull_samples_of_fifty_are_rejected(shape):
    samples = np.random.default_rng(2).weibull(shape, (60, 50))
    assert rejections(map(Lifetimes.from_times, samples)) >= 54


def test_anderson_darling_matches_scipys_test_of_the_exponential_inverse_squares():
    times = example("relief-times").a
    expected = stats.goodness_of_fit(
        stats.expon, times**-2, known_params={"loc": 0}, statistic="ad", random_state=0
    )
    test = check(example("relief-times")).test
    assert test.statistic == approx(expected.statistic)
    assert test.p_value == approx(expected.pvalue, abs=0.01)


def test_counts_weigh_in_the_statistic_as_repeated_rows():
    counts = np.arange(1, 9)
    counted = check(Lifetimes.from_times(EXACT.a, counts=counts)).test
    repeated = check(Lifetimes.from_times(EXACT.a.repeat(counts))).test
    assert (counted.statistic, counted.p_value) == approx((repeated.statistic, repeated.p_value))


def test_other_data_get_the_smooth_test():
    test = check(MIXED).test
    assert test.name == "Neyman's smooth"
    assert test.p_value == approx(stats.chi2(2).sf(test.statistic))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("kind", ["exact", "censored", "grouped", "fuzzy"])
def test_each_rival_is_at_the_peak_of_its_likelihood(family, kind):
    data = reference.SAMPLES[kind]
    shape, scale, height = reference.best_law(data, family)
    found = candidate(data, family)
    assert (found.law.shape, found.law.scale) == approx((shape, scale), rel=1e-5)
    assert found.aic == approx(4 - 2 * height, abs=1e-5)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_rivals_interval_is_where_its_profile_likelihood_falls_away(family):
    data, law = reference.stopped(reference.draw(20, seed=3), 2), FAMILIES[family]

    def profile(b10):
        def cost(log_shape):
            shape = np.exp(log_shape)
            return -reference.log_likelihood(data, law(shape, b10 / law(shape, 1).ppf(0.1)))

        return -optimize.minimize_scalar(cost, bounds=(-2, 2)).fun

    row = check(data).summary(level=0.9).loc[family]
    for end in (row.b10_low, row.b10_high):
        assert 2 * (row.log_likelihood - profile(end)) == approx(stats.chi2(1).ppf(0.9), abs=1e-3)
    assert row.b10_low < row.b10 < row.b10_high


def test_the_bladder_cancer_data_reject_every_law_of_the_automatic_choice():
    result = check(example("bladder-cancer-remission"))
    aic = result.summary().aic
    assert (round(aic["ir"]), round(aic["weibull"])) == (1551, 832)
    assert aic.is_monotonic_increasing
    assert result.verdict == "rejected"
    assert result.alternative.name == "log-logistic" and "No model" not in result.title
    for model, dist in (("weibull", stats.gumbel_l), ("lognormal", stats.norm)):
        found = stats.goodness_of_fit(
            dist,
            np.log(result.data.a.repeat(result.data.counts.astype(int))),
            statistic="ad",
            n_mc_samples=1,
        )
        assert found.statistic > 0.757  # Stephens' 5% points are 0.757 and 0.752
        assert result.of(model).verdict == "rejected"
    assert "does not fit" in result.message


def test_the_exponentiated_model_is_offered_when_it_fits():
    result = check(example("carbon-fibre-10mm"))
    assert (result.verdict, result.alternative.name) == ("rejected", "eir")


def test_a_plausible_model_needs_no_advice():
    assert (check(EXACT).verdict, check(EXACT).advice) == ("plausible", "")


def test_fewer_than_five_failures_leave_the_verdict_undecided():
    assert check(CENSORED).verdict == "undecided"
    assert "needs 5 failures, and the data have 4" in check(CENSORED).message


def test_too_few_groups_leave_the_verdict_undecided():
    one_inspection = Lifetimes.from_intervals([0, 5], [5, np.inf], counts=[20, 30])
    three_groups = Lifetimes.from_intervals([0, 1, 2], [1, 2, np.inf], counts=[9, 9, 9])
    for result in (check(one_inspection), check(three_groups, model="eir")):
        assert result.verdict == "undecided"
        assert "distinct times" in result.message
    assert check(GROUPED, model="eir").verdict == "plausible"


def test_a_rival_that_cannot_be_fitted_gets_a_reason_and_breaks_nothing():
    summary = check(Lifetimes.from_times([1000, 1000.1, 1000.2, 1000.4, 1000.5])).summary()
    assert summary.index[-1] == "eir"
    assert "runs off to infinity" in summary.note["eir"]
    assert summary.drop("eir").b10_low.notna().all()


def test_all_ties_reject_the_model_and_fit_no_rival():
    result = check(Lifetimes.from_times([5], counts=[20]))
    assert result.verdict == "rejected"
    assert [c.name for c in result.candidates if c.law] == ["ir", "exponential"]
    assert "outliers, mixed groups or rounding" in result.message


def test_with_no_failures_every_model_says_why_it_is_missing():
    summary = check(Lifetimes.from_times([5, 6], failed=[0, 0])).summary()
    assert summary.aic.isna().all()
    assert summary.note.str.contains("failures").all()


def test_the_work_is_kept_with_the_data_and_freed_with_them():
    data = Lifetimes.from_times([5, 5, 5])  # some fits fail, and that is cached too
    assert check(data).test is check(data).test
    alive = weakref.ref(data)
    del data
    gc.collect()
    assert alive() is None
