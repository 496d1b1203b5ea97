"""The likelihood of every kind of observation."""

import numpy as np
import pytest
from pytest import approx

from irlib import InverseRayleigh, Lifetimes
from irlib.inference.engines.rayleigh import fuzzy
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.likelihood import observe
from irlib.model.laws import Lognormal
from tests.inference import reference
from tests.inference.reference import FUZZY, INF, SAMPLES
from tests.model.reference import log_set_probability

each_sample = pytest.mark.parametrize("data", SAMPLES.values(), ids=SAMPLES)

SETS = {
    "triangle": [0.5, 1, 1, 2],
    "trapezoid": [0.8, 1, 1.5, 1.6],
    "hair's breadth": [1 - 1e-12, 1, 1, 1 + 1e-12],
    "narrow": [0.9999, 1, 1.0001, 1.0003],
    "on the edge of narrow": [0.851, 1, 1, 1.177],
    "from zero": [0, 1, 1, 3],
    "falling only": [0, 0, 0, 2],
    "open below": [0, 0, 0.5, 1],
    "open above": [2, 4, INF, INF],
    "upright on one side": [1, 1, 1, 1.5],
    "six decades wide": [1e-3, 1, 1, 1e3],
}
RATES = [1e-30, 1e-8, 0.01, 0.45, 1, 7, 290, 2000, 1e8]


@pytest.mark.parametrize("corners", SETS.values(), ids=SETS)
def test_a_fuzzy_probability_matches_mpmath_however_narrow_or_far_out(corners):
    expected = [log_set_probability(InverseRayleigh.from_rate(rate), corners) for rate in RATES]
    found = fuzzy.log_probability(np.array(RATES), np.array(corners, dtype=float)[:, None])
    assert found[:, 0] == approx(expected, rel=1e-12, abs=1e-10)


@pytest.mark.parametrize("corners", SETS.values(), ids=SETS)
@pytest.mark.parametrize("rate", [0.01, 0.45, 7, 2000])
def test_the_rule_for_any_law_matches_mpmath_to_five_digits(corners, rate):
    sample = observe(Lifetimes.from_fuzzy([corners]))
    found = sample.log_likelihood(InverseRayleigh.from_rate(np.array([[rate]])))
    assert found == approx(log_set_probability(InverseRayleigh.from_rate(rate), corners), abs=1e-5)


def test_a_law_far_narrower_than_a_set_gives_the_membership_at_its_centre():
    spike = Lognormal(shape=np.array([[1e-6]]), scale=np.array([[1.3]]))
    sample = observe(Lifetimes.from_fuzzy([[0.5, 1, 2]]))
    assert np.exp(sample.log_likelihood(spike)) == approx(0.7)


def test_memberships_of_a_partition_sum_to_one():
    corners = np.array([FUZZY.a, FUZZY.b, FUZZY.c, FUZZY.d])[:, :4]
    assert fuzzy.membership(np.array([0.75]), corners).tolist() == [[0.5, 0.5, 0, 0]]
    assert fuzzy.membership(np.geomspace(0.01, 100, 50), corners).sum(axis=1) == approx(1)


@each_sample
def test_the_likelihood_is_the_product_of_its_rows(data):
    rates = np.array([0.2, 1, 3])
    expected = reference.rate_log_likelihood(data, rates)
    assert Likelihood.of(data)(np.log(rates)) == approx(expected, abs=1e-9)
    law = InverseRayleigh.from_rate(rates[:, None])
    assert observe(data).log_likelihood(law) == approx(expected, abs=1e-6)


@each_sample
def test_the_derivatives_match_differences(data):
    before, here, after = reference.rate_log_likelihood(data, np.exp([0.499, 0.5, 0.501]))
    expected = (after - before) / 2e-3, (after - 2 * here + before) / 1e-6
    assert Likelihood.of(data).derivatives(np.float64(0.5)) == approx(expected, rel=1e-5)


@each_sample
def test_the_order_and_the_decay_are_the_slopes_of_the_tails(data):
    likelihood = Likelihood.of(data)
    assert likelihood(-60.0) - likelihood(-61.0) == approx(likelihood.order)
    assert likelihood.derivatives(np.float64(-5000))[0] == approx(likelihood.order)
    assert -likelihood(np.log(1e12)) / 1e12 == approx(likelihood.decay)


def test_a_set_that_rises_from_zero_counts_as_half_a_failure():
    assert Likelihood.of(Lifetimes.from_fuzzy([[0, 1, 2]])).order == 0.5


@pytest.mark.parametrize("sets", [SAMPLES["grouped"], FUZZY], ids=["crisp", "fuzzy"])
def test_replications_of_counts_match_separate_samples(sets):
    counts = np.array([sets.counts, sets.counts[::-1]])
    corners = np.array([sets.a, sets.b, sets.c, sets.d]).T
    samples = [Lifetimes.from_fuzzy(corners, counts=row) for row in counts]
    expected = [reference.rate_log_likelihood(data, np.exp(0.3)) for data in samples]
    assert Likelihood.grouped(sets, counts)(np.full(2, 0.3)) == approx(expected)
