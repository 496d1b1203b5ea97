"""Kaplan-Meier and Turnbull."""

import numpy as np
from pytest import approx
from scipy import optimize, stats

from irlib import Lifetimes
from irlib.inference.nonparametric.model_free import MOST_POINTS, empirical, model_free
from tests.inference import reference
from tests.inference.reference import EXACT, FUZZY, GROUPED, INF


def test_kaplan_meier_with_ties_and_counts_matches_scipy():
    rng = np.random.default_rng(0)
    times, failed, counts = rng.integers(1, 15, 40), rng.random(40) < 0.6, rng.integers(1, 4, 40)
    curve = empirical(Lifetimes.from_times(times, failed=failed, counts=counts))
    censored = stats.CensoredData.right_censored(times.repeat(counts), ~failed.repeat(counts))
    assert curve.method == "Kaplan-Meier"
    assert curve.times.tolist() == sorted(set(times[failed]))
    assert curve.reliability == approx(stats.ecdf(censored).sf.evaluate(curve.times))


def test_a_complete_sample_is_plotted_at_the_quantiles_of_its_order_statistics():
    ranks = np.arange(1, 9)
    expected = stats.beta(ranks, 9 - ranks).ppf([[0.05], [0.5], [0.95]])
    assert np.array(empirical(EXACT).positions(0.9)) == approx(expected)


def test_turnbull_gives_the_observed_shares_of_disjoint_groups():
    curve = empirical(GROUPED)
    assert (curve.starts.tolist(), curve.times.tolist()) == ([0, 0.8, 1.2], [0.8, 1.2, 2])
    assert curve.reliability == approx(np.array([12, 7, 3]) / 15)


def test_turnbull_is_the_isotonic_regression_for_single_inspections():
    times, failed = np.arange(1.0, 7), np.array([1, 4, 2, 5, 9, 7])
    found_failed = Lifetimes.from_intervals(0 * times, times, counts=failed)
    curve = empirical(
        found_failed + Lifetimes.from_intervals(times, times + INF, counts=10 - failed)
    )
    expected = optimize.isotonic_regression(failed / 10).x
    steps = np.searchsorted(curve.times, times, "right") - 1
    assert 1 - curve.reliability[steps] == approx(expected, abs=1e-4)


def test_a_fuzzy_set_counts_as_its_cut_at_one_half():
    curve = empirical(FUZZY.select(slice(4)))
    assert curve.times.tolist() == [0.75, 1.5, 3]
    assert curve.reliability == approx(np.array([9, 4, 1]) / 11)


def test_with_no_failures_the_curve_has_no_steps():
    assert empirical(Lifetimes.from_times([1, 2], failed=[0, 0])).times.size == 0


def test_a_long_curve_is_thinned_but_keeps_its_ends():
    times = reference.draw(20_000, seed=0)
    curve = empirical(Lifetimes.from_times(times))
    assert len(curve.times) <= MOST_POINTS
    assert curve.times[[0, -1]].tolist() == [times.min(), times.max()]
    assert curve.reliability == approx(stats.ecdf(times).sf.evaluate(curve.times))


def test_many_distinct_intervals_give_nearly_the_true_curve():
    times = reference.draw(5000, seed=1)
    offsets = np.random.default_rng(2).random(5000)
    curve = empirical(
        Lifetimes.from_intervals(times * 0.95**offsets, times / 0.95 ** (1 - offsets))
    )
    assert curve.reliability == approx(stats.invweibull(2).sf(curve.times), abs=0.03)


def remission():
    """The 6-MP arm of Freireich and others (1963), in weeks."""
    relapsed = [6, 6, 6, 7, 10, 13, 16, 22, 23]
    censored = [6, 9, 10, 11, 17, 19, 20, 25, 32, 32, 34, 35]
    return Lifetimes.from_times(relapsed + censored, failed=[1] * 9 + [0] * 12)


def test_kaplan_meier_and_its_interval_match_the_textbook_figures():
    for t0, expected in ((6, (0.857, 0.620, 0.952)), (23, (0.448, 0.188, 0.680))):
        found = model_free(remission(), t0, 0, 0.95)
        assert (found.reliability, *found.confidence) == approx(expected, abs=1e-3)


def test_a_unit_of_some_age_gets_the_ratio_of_two_reliabilities():
    assert model_free(remission(), 17, 6, 0.95).reliability == approx(0.448 / 0.857, abs=1e-3)


def test_there_is_no_estimate_beyond_the_last_survivor():
    assert model_free(remission(), 36, 0, 0.95) is None
    assert model_free(GROUPED, 3, 0, 0.95) is None


def test_where_none_or_all_have_failed_the_interval_is_clopper_and_pearsons():
    for t0, running in ((0.1, 8), (9, 0)):
        expected = stats.binomtest(running, 8).proportion_ci(0.9)
        assert model_free(EXACT, t0, 0, 0.9).confidence == approx(tuple(expected))


def test_at_an_inspection_turnbulls_interval_is_the_binomial_likelihood_ratios():
    found = model_free(GROUPED, 1.2, 0, 0.95)
    fall = stats.binom.logpmf(7, 15, 7 / 15) - stats.binom.logpmf(7, 15, found.confidence)
    assert found.reliability == approx(7 / 15)
    assert 2 * fall == approx(stats.chi2(1).ppf(0.95), abs=0.01)


def test_between_inspections_the_interval_spans_the_whole_step():
    before, between, after = (model_free(GROUPED, t, 0, 0.95).confidence for t in (0.8, 1, 1.2))
    assert between == approx((after[0], before[1]), abs=1e-3)


def test_rounding_many_inspections_keeps_the_isotonic_regression():
    visits = np.sort(reference.draw(4000, seed=2))
    failed = reference.draw(4000, seed=3) < visits
    data = Lifetimes.from_intervals(np.where(failed, 0, visits), np.where(failed, visits, INF))
    curve, expected = empirical(data), optimize.isotonic_regression(1.0 * failed).x
    steps = np.searchsorted(curve.times, visits, "right")
    assert np.mean(abs(1 - np.append(1, curve.reliability)[steps] - expected)) < 0.01


LATE = Lifetimes.from_times(
    [2, 3, 5, 4, 5, 7, 6, 8, 9, 10],
    failed=[1, 0, 1, 1, 1, 0, 1, 1, 0, 1],
    entry=[0, 0, 0, 1, 2, 2, 3, 4, 5, 0],
)
SURVFIT = {  # R's survival package, with conf.type = "log-log"; entries tie with failures
    2: (0.800000000, 0.2038092633, 0.969179789),
    4: (0.666666667, 0.1946166368, 0.904434164),
    5: (0.444444444, 0.1135817609, 0.739104377),
    6: (0.355555556, 0.0821943546, 0.651843144),
    8: (0.237037037, 0.0352805263, 0.538148880),
}


def test_kaplan_meier_with_late_entry_matches_r():
    assert empirical(LATE).reliability == approx([r for r, *_ in SURVFIT.values()] + [0])
    for time, expected in SURVFIT.items():
        found = model_free(LATE, time, 0.0, 0.95)
        assert (found.reliability, *found.confidence) == approx(expected)


def test_turnbull_with_late_entry_is_the_actuarial_product():
    """Of 10 new units 2 fail by 1; of 8 + 12, 5 by 2; and of 15 + 5, 10 by 3."""
    data = Lifetimes.from_intervals(
        [0, 1, 1, 2, 2, 2, 3, 3, 3],
        [1, 2, 2, 3, 3, 3, INF, INF, INF],
        counts=[2, 2, 3, 3, 4, 3, 3, 5, 2],
        entry=[0, 0, 1, 0, 1, 2, 0, 1, 2],
    )
    expected = np.cumprod([8 / 10, 15 / 20, 10 / 20])
    assert empirical(data).reliability == approx(expected, abs=1e-4)

    def profile(r):
        def log_likelihood(p):
            return stats.binom.logpmf([8, 15], [10, 20], [p, r / p]).sum()

        return -optimize.minimize_scalar(lambda p: -log_likelihood(p), bounds=(r, 1)).fun

    for bound in model_free(data, 2, 0.0, 0.95).confidence:
        assert 2 * (profile(0.6) - profile(bound)) == approx(stats.chi2(1).ppf(0.95), abs=0.02)
