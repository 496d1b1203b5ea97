"""Each prior is the density that its name promises."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from irlib import InputError
from irlib.model.priors import (
    Gamma,
    InverseChiSquare,
    InverseGamma,
    Jeffreys,
    Levy,
    MedianBetween,
    Prior,
)

THETA = np.array([0.2, 0.7, 1.3, 6])
LOG_DENSITIES = {
    Jeffreys(): -np.log(THETA),
    InverseGamma(shape=3, scale=4): stats.invgamma(3, scale=4).logpdf(THETA),
    Gamma(shape=2, rate=5): stats.gamma(2, scale=1 / 5).logpdf(1 / THETA) - 2 * np.log(THETA),
    InverseChiSquare(df=7): stats.chi2(7).logpdf(7 / THETA) - 2 * np.log(THETA),
    Levy(scale=0.6): stats.levy(scale=0.6).logpdf(THETA),
}


def log_density(prior):
    a0, b0 = prior.kernel
    return -(a0 + 1) * np.log(THETA) - b0 / THETA


@pytest.mark.parametrize("prior", LOG_DENSITIES, ids=str)
def test_the_kernel_is_proportional_to_the_named_density(prior):
    assert np.ptp(log_density(prior) - LOG_DENSITIES[prior]) < 1e-12


@pytest.mark.parametrize("first", LOG_DENSITIES, ids=str)
def test_a_double_prior_multiplies_the_densities_in_theta(first):
    for second, expected in LOG_DENSITIES.items():
        assert np.ptp(log_density(first * second) - LOG_DENSITIES[first] - expected) < 1e-12


@pytest.mark.parametrize(("low", "high"), [(50, 80), (1, 1.001), (1e-9, 1e-3), (1e30, 3e30)])
def test_median_between_leaves_five_percent_on_each_side(low, high):
    a0, b0 = MedianBetween(low=low, high=high).kernel
    rates = np.log(2) * np.array([low, high]) ** 2
    assert stats.gamma(a0).cdf(b0 * rates) == approx([0.05, 0.95], abs=1e-9)


@pytest.mark.parametrize(
    "prior", [*LOG_DENSITIES, MedianBetween(low=1, high=2) * Levy(scale=1e-7)], ids=str
)
def test_a_prior_reads_back_from_its_name(prior):
    assert Prior.parse(str(prior)) == prior


def test_names_may_be_typed_loosely():
    assert Prior.parse(" Inverse-Gamma: 3, scale = 4 ") == InverseGamma(shape=3, scale=4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("flat", "no prior called `flat`. Choose from jeffreys"),
        ("gamma:2", "Write it as `gamma:shape=…,rate=…`"),
        ("levy:scale=wide", "Cannot read"),
        ("levy:1,2", "Cannot read"),
        ("levy:0", "scale must be a finite number above 0"),
        ("levy:nan", "scale must be"),
        ("median-between:5,2", "low bound must be below"),
        ("median-between:1,1.0000000001", "too extreme"),
        ("median-between:1e-200,1e200", "too extreme"),
        ("gamma:1e30,1", "too extreme"),
    ],
)
def test_a_bad_prior_says_what_is_wrong(text, message):
    with pytest.raises(InputError, match=message):
        Prior.parse(text)
