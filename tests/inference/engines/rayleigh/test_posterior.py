"""Bayes estimates and credible intervals under the inverse Rayleigh."""

from functools import cache

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from irlib import (
    B10,
    Lifetimes,
    Median,
    NoEstimateError,
    Rate,
    Reliability,
    Scale,
    Theta,
    fit,
)
from irlib.model.losses import (
    Absolute,
    Entropy,
    Linex,
    Precautionary,
    Quadratic,
    RelativeLinex,
    Squared,
)
from irlib.model.priors import Gamma, InverseChiSquare, InverseGamma, Jeffreys, Levy, MedianBetween
from tests.inference import reference
from tests.inference.reference import CENSORED, EXACT, INF, SAMPLES

PRIORS = [
    Jeffreys(),
    InverseGamma(shape=3, scale=4),
    Gamma(shape=2, rate=0.5),
    InverseChiSquare(df=4),
    Levy(scale=0.6),
    MedianBetween(low=0.8, high=2),
    InverseGamma(shape=3, scale=0.5) * Levy(scale=0.5),
]
SMOOTH_LOSSES = [
    *(Squared(), Precautionary(), Quadratic()),
    *(family(a) for family in (Linex, RelativeLinex, Entropy) for a in (-1.5, 0, 2)),
]
QUANTITIES = {
    Theta(): lambda rate: 1 / rate,
    Rate(): lambda rate: rate,
    Scale(): np.sqrt,
    Median(): lambda rate: np.sqrt(rate / np.log(2)),
    B10(): lambda rate: np.sqrt(rate / np.log(10)),
    Reliability(1.5): lambda rate: -np.expm1(-rate / 2.25),
}
CASES = [*(("exact", prior) for prior in PRIORS), *((kind, PRIORS[4]) for kind in [*SAMPLES][1:])]
each_case = pytest.mark.parametrize(("kind", "prior"), CASES, ids=str)


@cache
def brute_force(kind, prior):
    return reference.RatePosterior(SAMPLES[kind], prior)


def has_infinite_risk(quantity, loss):
    if quantity == Theta():
        return loss == Linex(-1.5)
    return loss == RelativeLinex(2)


@each_case
@pytest.mark.parametrize("quantity", QUANTITIES, ids=str)
def test_every_estimate_minimises_the_expected_loss(kind, prior, quantity):
    fitted, posterior = fit(SAMPLES[kind], prior=prior), brute_force(kind, prior)
    values = QUANTITIES[quantity](posterior.rate)
    for loss in SMOOTH_LOSSES:
        if has_infinite_risk(quantity, loss):
            with pytest.raises(NoEstimateError, match=r"is infinite\. Use"):
                fitted.bayes(quantity, loss)
        else:
            expected = reference.least_expected_loss(loss, values, posterior.weights)
            assert fitted.bayes(quantity, loss) == approx(expected, rel=1e-6), loss


@each_case
def test_the_absolute_loss_gives_the_median_of_every_quantity(kind, prior):
    fitted, posterior = fit(SAMPLES[kind], prior=prior), brute_force(kind, prior)
    median = optimize.brentq(lambda rate: posterior.cdf(rate) - 0.5, 0.3, 4)
    for quantity, value in QUANTITIES.items():
        assert fitted.bayes(quantity, Absolute()) == approx(value(median), rel=1e-8)


@each_case
def test_means_tails_and_densities_are_right_to_eight_digits(kind, prior):
    fitted, posterior = fit(SAMPLES[kind], prior=prior), brute_force(kind, prior)
    for quantity, value in QUANTITIES.items():
        assert fitted.bayes(quantity) == approx(posterior.weights @ value(posterior.rate), rel=1e-8)
    low, high = fitted.credible_interval(Rate(), level=0.99)
    assert (posterior.cdf(low), posterior.cdf(high)) == approx((0.005, 0.995), rel=1e-8)
    assert fitted.credible_interval(Theta(), level=0.99) == approx((1 / high, 1 / low))
    density = np.exp(posterior.log_density(np.float64(0)) - posterior.log_total)
    assert fitted.marginal(Rate()).density(1.0) == approx(density, rel=1e-8)


@pytest.mark.parametrize("kind", ["exact", "censored", "fuzzy"])
@pytest.mark.parametrize("quantity", [Theta(), Median(), Reliability(1.5)], ids=str)
def test_the_hpd_interval_holds_its_level_between_equal_densities(kind, quantity):
    fitted, posterior = fit(SAMPLES[kind]), brute_force(kind, Jeffreys())
    value = QUANTITIES[quantity]
    ends = fitted.credible_interval(quantity, level=0.9, hpd=True)
    u = np.array([optimize.brentq(lambda u, g=g: value(np.exp(u)) - g, -5, 5) for g in ends])
    slopes = abs(value(np.exp(u + 1e-5)) - value(np.exp(u - 1e-5)))
    low, high = np.exp(posterior.log_density(u)) / slopes
    assert low / high == approx(1)
    assert abs(posterior.cdf(np.exp(u[1])) - posterior.cdf(np.exp(u[0]))) == approx(0.9)


def test_the_hpd_interval_of_a_falling_density_starts_at_zero():
    bounds = fit(Lifetimes.from_times([1])).credible_interval(Rate(), hpd=True)
    assert bounds == approx((0, stats.expon.ppf(0.95)))


def test_the_hpd_interval_of_a_huge_sample_is_the_equal_tailed_one():
    corners = np.array([[0.5, 1, 1, 2], [0, 0, 1, 1], [1, 1, INF, INF]]) * 1e55
    fitted = fit(Lifetimes.from_fuzzy(corners, counts=[1e12, 1e11, 1e11]))
    expected = fitted.credible_interval(Theta(), level=0.9999)
    found = fitted.credible_interval(Theta(), level=0.9999, hpd=True)
    assert found == approx(expected, rel=1e-5, abs=0)


@pytest.mark.parametrize("a", [-4, 40, 900])
def test_a_strong_loss_is_integrated_where_it_acts(a):
    """With one survivor the posterior is a difference of two gamma kernels."""
    data = Lifetimes.from_times([1, 1, 2], counts=[2, 3, 1], failed=[1, 1, 0])

    def integral(power, tilt=0):
        return mp.gamma(power) * (mp.mpf(5 + tilt) ** -power - mp.mpf(5.25 + tilt) ** -power)

    linex = -mp.log(integral(5, a) / integral(5)) / a
    entropy = (integral(5 + a) / integral(5)) ** (-1 / mp.mpf(a))
    assert fit(data).bayes(Rate(), Linex(a)) == approx(float(linex), rel=1e-8)
    assert fit(data).bayes(Theta(), Entropy(a)) == approx(float(entropy), rel=1e-8)


@pytest.mark.parametrize("a", [-900, -10, 10, 100, 900])
def test_a_strong_relative_linex_loss_treats_narrow_sets_as_exact_times(a):
    vague = Lifetimes.from_fuzzy(np.outer(EXACT.a, [1 - 1e-13, 1, 1 + 1e-13]))
    expected = fit(EXACT).bayes(Theta(), RelativeLinex(a))
    assert fit(vague).bayes(Theta(), RelativeLinex(a)) == approx(expected, rel=1e-7)


@pytest.mark.parametrize("data", [EXACT, CENSORED], ids=["exact", "censored"])
@pytest.mark.parametrize("family", [Linex, RelativeLinex, Entropy])
def test_a_shape_can_slide_through_zero(data, family):
    quantity = Theta() if family is RelativeLinex else B10()
    estimates = [fit(data).bayes(quantity, family(a)) for a in (-1e-6, -1e-9, 0, 1e-9, 1e-6)]
    assert estimates == approx([estimates[2]] * 5, rel=1e-6)


@pytest.mark.parametrize(
    ("quantity", "loss", "least_order"),
    [
        (Theta(), Squared(), 2),
        (Theta(), Precautionary(), 3),
        (Theta(), Entropy(-4), 5),
        (Rate(), Quadratic(), 3),
        (Rate(), RelativeLinex(-1), 2),
        (Median(), Quadratic(), 2),
        (Median(), Entropy(6), 4),
        (Reliability(1), Quadratic(), 3),
        (Reliability(1), Entropy(3), 4),
    ],
    ids=str,
)
def test_an_estimate_exists_from_the_sample_size_that_the_tails_require(
    quantity, loss, least_order
):
    def exact(n):
        return Lifetimes.from_times([1], counts=[n])

    def grouped(n):
        return Lifetimes.from_intervals([1, 0], [2, 3], counts=[n, 4])

    for sample in (exact, grouped):
        assert fit(sample(least_order)).bayes(quantity, loss) > 0
        with pytest.raises(NoEstimateError, match=r"does not exist.*infinite.*Add failures"):
            fit(sample(least_order - 1)).bayes(quantity, loss)


def test_linex_for_the_rate_exists_until_the_shape_cancels_the_decay():
    fitted = fit(Lifetimes.from_times([1, 2], failed=[1, 0]))
    expected = np.log((1 / 0.001 - 1 / 0.251) / (1 - 1 / 1.25)) / 0.999
    assert fitted.bayes(Rate(), Linex(-0.999)) == approx(expected, rel=1e-8)
    with pytest.raises(NoEstimateError, match="tail of λ is too long"):
        fitted.bayes(Rate(), Linex(-1))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (Lifetimes.from_times([1, 2], failed=[0, 0]), "no failures"),
        (Lifetimes.from_intervals([0, 0], [1, 2]), "already failed"),
    ],
)
def test_data_with_no_peak_need_a_proper_prior(data, cause):
    with pytest.raises(NoEstimateError, match=f"improper.*{cause}.*proper prior"):
        fit(data).bayes(Median())
    prior = Gamma(shape=3, rate=2)
    posterior = reference.RatePosterior(data, prior)
    summary = fit(data, prior=prior).summary(t0=1)
    assert summary.bayes["rate"] == approx(posterior.weights @ posterior.rate, rel=1e-8)
    assert summary.filter(regex="bayes|credible|hpd").notna().all(axis=None)
    assert summary.mle.isna().all()


@pytest.mark.parametrize("survivors", [500, 10**6, 10**10])
def test_crowds_of_survivors_leave_the_posterior_accurate(survivors):
    """With one inspection and an exponential prior to match, R(1) has a beta posterior."""
    data = Lifetimes.from_intervals([0, 1], [1, INF], counts=[2, survivors])
    low, high = fit(data, prior=Gamma(shape=1, rate=1)).credible_interval(Rate())
    assert (low, high) == approx(
        -np.log(stats.beta(3, survivors + 1).ppf([0.975, 0.025])), rel=1e-8
    )


def test_a_vague_prior_and_no_failures_leave_a_plateau_that_can_be_integrated():
    """The posterior of ln λ is nearly flat from the survivors' cliff up to the prior's."""
    data = Lifetimes.from_times([1e-30], failed=[0], counts=[10**6])

    def integral(power):
        def integrand(u):
            return mp.exp(power * u - mp.exp(u)) * (-mp.expm1(-mp.exp(u) * 1e60)) ** 10**6

        return mp.quad(integrand, [-137, -136, -135.5, -135, -134, -130, -20, -5, 0, 2, 5])

    found = fit(data, prior=Gamma(shape=0.001, rate=1)).bayes(Rate())
    assert found == approx(float(integral(1.001) / integral(0.001)), rel=1e-8)


def test_a_probability_is_never_rounded_above_one():
    data = Lifetimes.from_times([700, 2000], failed=[0, 0], counts=[10**6, 10**6])
    for loss in (Squared(), Linex(-0.5), Entropy(-2), Precautionary(), Quadratic()):
        assert 1 - 1e-12 < fit(data, prior=Levy(scale=1e-6)).bayes(Reliability(300), loss) <= 1


def test_a_band_over_many_times_matches_each_time_alone():
    times = np.array([0.5, 1, 4])
    band = np.array(fit(CENSORED).credible_interval(Reliability(times))).T
    assert band == approx(
        np.array([fit(CENSORED).credible_interval(Reliability(t)) for t in times])
    )


def test_only_a_proper_prior_can_be_drawn():
    marginal = fit(EXACT, prior=InverseGamma(shape=3, scale=4)).prior_marginal(Theta())
    assert marginal.density(1.7) == approx(stats.invgamma(3, scale=4).pdf(1.7))
    assert fit(EXACT).prior_marginal(Theta()) is None
