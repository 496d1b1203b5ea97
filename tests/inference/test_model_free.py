"""Kaplan-Meier and Turnbull."""

import numpy as np
from pytest import approx
from scipy import optimize, stats

from irlib import Lifetimes
from irlib.inference.model_free import MOST_POINTS, empirical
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
