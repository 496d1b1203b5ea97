"""The one quadrature, against exact posteriors, the closed forms and a brute-force grid."""

import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

import irlib
from irlib import (
    B10,
    Lifetimes,
    Mean,
    Median,
    NoEstimateError,
    Rate,
    Reliability,
    Scale,
    Shape,
    Theta,
    fit,
    losses,
)
from irlib.inference import curves
from irlib.priors import Gamma, InverseGamma, LifeBetween, MedianBetween, ShapeBetween
from tests.inference import reference
from tests.inference.reference import CENSORED, EXACT, FAMILIES, MIXED, SAMPLES

LOSSES = [
    losses.Squared(),
    losses.Linex(3),
    losses.Entropy(0),
    losses.Entropy(2),
    losses.Quadratic(),
    losses.RelativeLinex(-1),
    losses.Precautionary(),
]


def weibull_below(data, p, life):
    """P(the p-quantile < life). Given its shape β, a Weibull's scale^-β is gamma."""
    x, failed = np.log(data.a / data.a.max()), data.masks["exact"]
    v = np.linspace(-30, 12, 20_001)
    shape, r = np.exp(v), failed.sum()
    log_sum = special.logsumexp(shape[:, None] * x, axis=1)
    weights = special.softmax((r - 1) * v + shape * x[failed].sum() - r * log_sum)
    log_g = np.log(-np.log1p(-p)) + log_sum - shape * np.log(life / data.a.max())
    return weights @ special.gammaincc(r, np.exp(np.minimum(log_g, 700)))


@pytest.mark.parametrize("seed", range(12))
def test_weibull_intervals_match_the_gamma_mixture_in_any_unit(seed):
    rng = np.random.default_rng(seed)
    times = rng.weibull(rng.choice([0.4, 1, 3, 20]), 40) * 10.0 ** rng.integers(-9, 10)
    data = reference.stopped(times, np.sort(times)[rng.integers(1, 15)])
    fitted = fit(data, model="weibull")
    for p in (0.001, 0.5):
        ends = fitted.credible_interval(irlib.LifeQuantile(p))
        assert [weibull_below(data, p, end) for end in ends] == approx([0.025, 0.975], abs=1e-6)
    high = fitted.credible_interval(Reliability(data.a.max()))[1]
    assert weibull_below(data, 1 - high, data.a.max()) == approx(0.975, abs=1e-6)


def test_a_complete_lognormal_sample_has_the_t_and_chi_square_intervals():
    x, fitted = np.log(EXACT.a), fit(EXACT, model="lognormal")
    n, s = len(x), x.std(ddof=1)
    assert np.log(fitted.credible_interval(Median())) == approx(
        stats.t(n - 1, x.mean(), s / n**0.5).interval(0.95), abs=1e-6
    )
    assert fitted.credible_interval(Shape()) == approx(
        s * np.sqrt((n - 1) / stats.chi2(n - 1).ppf([0.975, 0.025])), rel=1e-6
    )
    predictive = stats.t(n - 1, x.mean(), s * np.sqrt(1 + 1 / n))
    assert fitted.bayes(Reliability(9)) == approx(predictive.sf(np.log(9)), rel=1e-6)


@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize("quantity", [Theta(), Rate(), B10(), Mean(), Reliability(1.5)], ids=str)
def test_it_agrees_with_the_inverse_rayleighs_closed_forms(kind, quantity):
    fitted = fit(SAMPLES[kind], prior=InverseGamma(shape=3, scale=2) * MedianBetween(low=1, high=3))
    general = fitted.posterior.marginal(quantity)
    assert general.interval(0.95) == approx(fitted.credible_interval(quantity), rel=1e-6)
    for loss in LOSSES if kind in ("exact", "mixed") else ():
        assert loss.estimate(general) == approx(fitted.bayes(quantity, loss), rel=1e-6)


@pytest.mark.parametrize("quantity", [Theta(), Rate(), B10(), Reliability(1.5)], ids=str)
def test_it_finds_the_same_moments_infinite_as_the_closed_forms(quantity):
    fitted = fit(CENSORED)
    general, exact = fitted.posterior.marginal(quantity).tails, fitted.marginal(quantity).tails
    for name in ("lowest", "highest", "growth", "inverse_growth"):
        found, wanted = (np.clip(getattr(tails, name), -1e4, 1e4) for tails in (general, exact))
        assert found == approx(wanted, rel=1e-4, abs=1e-6), name


@pytest.mark.parametrize(
    "options", [{}, {"scale": 1.2}, {"prior": Gamma(shape=3, rate=2)}], ids=str
)
@pytest.mark.parametrize("data", [EXACT, CENSORED, Lifetimes.from_times([1, 3])], ids=repr)
def test_it_agrees_with_the_exponentiated_laws_closed_forms(data, options):
    fitted = fit(data, model="eir", **options)
    for quantity in (Shape(), B10(), Reliability(1.5)):
        general = fitted.posterior.marginal(quantity)
        assert general.interval(0.8) == approx(
            fitted.credible_interval(quantity, level=0.8), rel=1e-5
        )
    assert general.mean() == approx(fitted.bayes(quantity), rel=1e-6)


def test_trillions_of_units_give_the_confidence_interval():
    edges = [0, 0.5, 1, 1.5, 2.5, np.inf]
    counts = np.rint(1e12 * np.diff(stats.weibull_min(2).cdf(edges)))
    fitted = fit(Lifetimes.from_intervals(edges[:-1], edges[1:], counts=counts), model="weibull")
    assert fitted.credible_interval(B10()) == approx(fitted.confidence_interval(B10()), rel=1e-6)


@pytest.mark.parametrize("model", FAMILIES)
def test_every_law_prior_and_kind_of_row_matches_a_brute_force_grid(model):
    prior, belief = LifeBetween(p=0.1, low=0.3, high=0.9), ShapeBetween(low=0.5, high=2.5)
    fitted = fit(MIXED, model=model, prior=prior, shape_prior=belief)
    u, v = (
        x[..., None] for x in np.meshgrid(np.linspace(-1.3, 1.3, 61), np.linspace(-1.6, 1.8, 61))
    )
    laws = FAMILIES[model](np.exp(v), np.exp(u))
    a0, b0 = prior.kernel
    rate = laws.ppf(0.1)[..., 0] ** 2 * np.log(10)
    log_prior = a0 * np.log(rate) - b0 * rate
    log_prior += stats.norm(np.log(1.25) / 2, np.log(5) / 2 / stats.norm.ppf(0.95)).logpdf(
        v[..., 0]
    )
    weights = special.softmax(
        np.nan_to_num(reference.log_likelihood(MIXED, laws), nan=-1e9) + log_prior
    ).ravel()
    aged = (laws.sf(np.array([2.5])) / np.maximum(laws.sf(np.array([1.0])), 1e-300)).ravel()
    for loss in LOSSES:
        expected = reference.least_expected_loss(
            loss, aged[weights > 1e-16], weights[weights > 1e-16]
        )
        found = fitted.estimate(Reliability(1.5, age=1), loss=loss)
        assert found.bayes == approx(expected, rel=2e-6) or "infinite" in found.notes[0]
    assert fitted.bayes(Reliability(1.5, age=1)) == approx(weights @ aged, rel=1e-6)


def test_a_weibulls_aged_reliability_is_a_power_of_a_new_units():
    fitted = fit(MIXED, model="weibull", shape=1.5)
    new = np.array(fitted.credible_interval(Reliability(1)))
    assert fitted.credible_interval(Reliability(1, age=2)) == approx(
        new ** (3**1.5 - 2**1.5), rel=1e-6
    )


@pytest.mark.parametrize("model", FAMILIES)
def test_the_mean_is_the_area_under_the_reliability(model):
    fitted = fit(EXACT, model=model)
    area = integrate.quad(FAMILIES[model](fitted.law.shape, fitted.law.scale).sf, 1e-9, np.inf)[0]
    assert fitted.mle(Mean()) == approx(area, rel=1e-6)


def test_a_mean_that_may_be_infinite_has_an_open_interval():
    fitted = fit(Lifetimes.from_times([1, 1.5, 3, 4, 9]), model="inverse-weibull")
    assert fitted.credible_interval(Shape())[0] < 1
    assert fitted.credible_interval(Mean())[1] == np.inf
    with pytest.raises(NoEstimateError, match="infinite"):
        fit(Lifetimes.from_times([1, 20, 300, 9000]), model="inverse-weibull").mle(Mean())


def test_an_inverse_weibull_of_shape_two_is_the_inverse_rayleigh():
    for quantity in (Scale(), B10(), Mean(), Reliability(2)):
        known = fit(EXACT, model="inverse-weibull", shape=2).estimate(
            quantity, loss=losses.Entropy(2)
        )
        assert known == fit(EXACT).estimate(quantity, loss=losses.Entropy(2))


def test_weibayes_has_its_gamma_posterior_and_its_bound_with_no_failures():
    total = (CENSORED.a**3).sum()
    fitted = fit(CENSORED, model="weibull", shape=3)
    assert fitted.bayes(Reliability(1), losses.Entropy(2)) == approx((1 - 2 / total) ** 2, rel=1e-6)
    with pytest.raises(NoEstimateError, match="infinite"):
        fitted.bayes(Scale(), losses.Entropy(-12))
    running = fit(Lifetimes.from_times(CENSORED.a, failed=[0] * 6), model="weibull", shape=3)
    assert running.confidence_interval(Reliability(1)) == approx((0.05 ** (1 / total), 1))


@pytest.mark.parametrize("model", FAMILIES)
@pytest.mark.parametrize(
    "data",
    [
        Lifetimes.from_times([5, 9], failed=[1, 0], counts=[1, 8]),
        Lifetimes.from_intervals([0, 0, 3, 6], [4, 7, np.inf, np.inf], counts=[1, 3, 5, 2]),
        Lifetimes.from_intervals([1, 2], [5, 6], counts=[4, 4]),
        Lifetimes.from_times([5], counts=[4]),
    ],
    ids=["one failure", "left and right", "overlapping", "tied"],
)
def test_an_improper_posterior_names_the_prior_that_settles_it(model, data):
    with pytest.raises(NoEstimateError, match=r"improper.*Shape between"):
        fit(data, model=model).bayes(Reliability(4))
    settled = fit(data, model=model, shape_prior=ShapeBetween(low=1, high=4))
    assert 0 < settled.bayes(Reliability(4)) < 1


def test_a_loss_whose_expectation_is_infinite_at_large_shapes_gives_no_number():
    with pytest.raises(NoEstimateError, match="infinite"):
        fit(EXACT, model="weibull").bayes(Reliability(6), losses.Quadratic())


@pytest.mark.parametrize("model", FAMILIES)
def test_what_was_stated_is_what_the_prior_says(model):
    priors = {
        "prior": LifeBetween(p=0.1, low=2, high=30),
        "shape_prior": ShapeBetween(low=1.5, high=3),
    }
    fitted = fit(EXACT, model=model, **priors)
    assert fitted.prior_marginal(B10()).interval(0.9) == approx((2, 30))
    assert fitted.prior_marginal(Shape()).interval(0.9) == approx((1.5, 3))
    assert fitted.prior_marginal(Reliability(30)).quantile(0.95) == approx(0.9)


@pytest.mark.parametrize("model", FAMILIES)
def test_the_charts_bands_and_regions_hold_what_they_claim(model):
    fitted, times = fit(MIXED, model=model), np.array([0.7, 1.5, 4])
    low, _, high = curves.reliability_band(fitted, times, 0.9)
    assert np.array([low, high]) == approx(
        np.array(fitted.credible_interval(Reliability(times), level=0.9)), abs=2e-3
    )
    hazards = -np.log(fitted.credible_interval(Reliability(1e-4, age=1.5), level=0.9)) / 1e-4
    assert curves.hazard_band(fitted, times, 0.9)[[2, 0], 1] == approx(hazards, rel=0.01)
    ((life, shape),) = curves.regions(fitted, B10(), [0.8])
    (laws,) = fitted.posterior.draw(np.random.default_rng(0).random((2, 4000))).blocks
    angles = np.angle(
        np.log(life / laws.quantile(0.1)[:, None]) + 1j * np.log(shape / laws.shape[:, None])
    )
    assert np.mean(abs(np.diff(np.unwrap(angles)).sum(axis=1)) > 1) == approx(0.8, abs=0.025)


@pytest.mark.parametrize("model", ["ir", *FAMILIES])
def test_a_used_fit_can_be_pickled(model):
    fitted = fit(CENSORED, model=model)
    summary = fitted.summary(t0=1)
    assert pickle.loads(pickle.dumps(fitted)).summary(t0=1).equals(summary)


@pytest.mark.parametrize("model", ["weibull", "inverse-weibull"])
def test_a_ridge_at_an_inspection_is_followed_in_any_unit(model):
    def reliability(u):
        data = Lifetimes.from_intervals([0, u], [u, 2 * u], counts=[7, 1])
        prior = irlib.priors.LifeBetween(p=0.1, low=0.1 * u, high=2 * u)
        return irlib.fit(data, model=model, prior=prior).bayes(irlib.Reliability(0.8 * u))

    assert [reliability(u) for u in (3, 10, 1e9)] == pytest.approx([reliability(1)] * 3, rel=1e-5)
