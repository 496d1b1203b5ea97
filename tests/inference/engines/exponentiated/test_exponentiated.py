"""The exponentiated model, against plain integration over both of its parameters."""

from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

from irlib import (
    B10,
    InputError,
    Lifetimes,
    Median,
    NoEstimateError,
    Reliability,
    Scale,
    Shape,
    Theta,
    check,
    example,
    fit,
)
from irlib.model.losses import Absolute, Entropy, Linex, Precautionary, Quadratic, Squared
from irlib.model.priors import Gamma, Jeffreys, Levy
from tests.inference import reference
from tests.inference.reference import CENSORED, EXACT, GROUPED, Exponentiated

COMPLETE = Lifetimes.from_times(reference.draw(25, seed=4, shape=2))
STOPPED = reference.stopped(reference.draw(40, seed=5, shape=2), 1.1)
each_case = pytest.mark.parametrize(
    ("data", "prior"),
    [(COMPLETE, Jeffreys()), (STOPPED, Jeffreys()), (STOPPED, Gamma(shape=4, rate=2.2))],
    ids=["complete", "censored", "gamma prior"],
)
NODES, WEIGHTS = np.polynomial.legendre.leggauss(160)


def rule(low, high):
    """Gauss's nodes and weights along a new last axis."""
    low, high = np.asarray(low)[..., None], np.asarray(high)[..., None]
    return low + (high - low) * (NODES + 1) / 2, (high - low) * WEIGHTS / 2


def masses(data, prior, *, most_shape=lambda scale: np.inf * scale, most_scale=3.0):
    """Laws at the nodes of a rule over a region of (ln σ, ln α), and their posterior masses."""
    v, outer = rule(-3, np.log(most_scale))
    with np.errstate(divide="ignore"):
        w, inner = rule(-4, np.clip(np.log(most_shape(np.exp(v))), -4, 6))
    shape, scale = np.exp(w), np.exp(v)[:, None]
    a0, b0 = prior.kernel
    logs = reference.log_likelihood(data, Exponentiated(shape[..., None], scale[..., None]))
    return Exponentiated(shape, scale), np.exp(logs + a0 * w - b0 * shape) * inner * outer[:, None]


whole = cache(masses)


def chance(data, prior, **region):
    return masses(data, prior, **region)[1].sum() / whole(data, prior)[1].sum()


def shape_with(reliability, t):
    """For each scale, the shape at which R(t) has this value."""
    return lambda scale: np.log(reliability) / np.log1p(-np.exp(-((scale / t) ** 2)))


@each_case
def test_credible_intervals_leave_the_right_mass_in_each_tail(data, prior):
    fitted = fit(data, model="eir", prior=prior)
    regions = {
        Scale(): lambda g: {"most_scale": g},
        Shape(): lambda g: {"most_shape": lambda scale: g + 0 * scale},
        B10(): lambda g: {"most_shape": shape_with(0.9, g)},
        Median(): lambda g: {"most_shape": shape_with(0.5, g)},
        Reliability(1.2): lambda g: {"most_shape": shape_with(g, 1.2)},
    }
    for quantity, region in regions.items():
        points = *fitted.credible_interval(quantity), fitted.bayes(quantity, Absolute())
        found = sorted(chance(data, prior, **region(g)) for g in points)
        assert found == approx([0.025, 0.5, 0.975], abs=1e-7), quantity


@each_case
def test_reliability_estimates_minimise_the_expected_loss(data, prior):
    laws, mass = whole(data, prior)
    values, weights = laws.sf(0.9).ravel(), mass.ravel() / mass.sum()
    weights[values == 0] = 0
    for loss in (Squared(), Linex(-8), Linex(8), Precautionary(), Entropy(0), Quadratic()):
        expected = reference.least_expected_loss(loss, values, weights)
        found = fit(data, model="eir", prior=prior).bayes(Reliability(0.9), loss)
        assert found == approx(expected, rel=1e-6), loss


@pytest.mark.parametrize("quantity", [Shape(), Scale(), B10(), Reliability(1.2)], ids=str)
def test_the_density_integrates_to_the_level_over_the_hpd_interval(quantity):
    fitted = fit(STOPPED, model="eir")
    low, high = fitted.credible_interval(quantity, level=0.9, hpd=True)
    density = fitted.marginal(quantity).density
    assert integrate.fixed_quad(density, low, high, n=200)[0] == approx(0.9)
    assert density(low) == approx(density(high), rel=1e-5)


def test_two_failures_give_a_proper_posterior_with_a_very_long_tail():
    times = np.array([1.0, 2.0])

    def marginal(v):
        y = 2 * (v - np.log(times))
        log_r = np.where(y < -30, y, np.log(-np.expm1(-np.exp(np.maximum(y, -30)))))
        return np.exp(np.sum(y - np.exp(y) - log_r)) / log_r.sum() ** 2

    median = np.log(fit(Lifetimes.from_times(times), model="eir").bayes(Scale()))
    below = integrate.quad(marginal, -np.inf, median)[0]
    assert below == approx(integrate.quad(marginal, median, 2)[0], rel=1e-6)


@pytest.mark.parametrize("prior", [Jeffreys(), Gamma(shape=4, rate=2.2)], ids=str)
@pytest.mark.parametrize(
    "data", [CENSORED, Lifetimes.from_times(np.linspace(0.9, 1.1, 20))], ids=["censored", "tight"]
)
def test_a_known_scale_gives_a_gamma_posterior(data, prior):
    fitted = fit(data, model="eir", scale=1, prior=prior)
    exposure = -np.log(Exponentiated(1, 1).sf(data.a)).sum()
    a0, b0 = prior.kernel
    shape = stats.gamma(a0 + data.failures, scale=1 / (b0 + exposure))
    assert fitted.mle(Shape()) == approx(data.failures / exposure)
    assert fitted.bayes(Shape()) == approx(shape.mean())
    expected = shape.expect(lambda a: Exponentiated(a, 1).sf(2))
    assert fitted.bayes(Reliability(2)) == approx(expected)
    p = np.array([0.001, 0.01, 0.3, 0.5, 0.7, 0.99, 0.999])
    laws = Exponentiated(shape.isf(p), 1)
    assert fitted.marginal(B10()).quantile(p) == approx(laws.ppf(0.1))
    assert fitted.marginal(Median()).quantile(p) == approx(laws.ppf(0.5))
    assert fitted.marginal(Reliability(2)).quantile(p) == approx(laws.sf(2))


def test_with_trillions_of_units_the_credible_interval_is_the_confidence_interval():
    data = Lifetimes.from_times(COMPLETE.a * 1e55, counts=np.full(25, 2e11))
    fitted = fit(data, model="eir")
    for quantity in (Shape(), Scale(), B10()):
        expected = fitted.confidence_interval(quantity, level=0.9999)
        assert fitted.credible_interval(quantity, level=0.9999) == approx(expected, rel=1e-5)


def test_a_known_scale_and_a_gamma_prior_need_no_failures():
    data = Lifetimes.from_times([2], failed=[0], counts=[10])
    fitted = fit(data, model="eir", scale=1, prior=Gamma(shape=2, rate=3))
    assert fitted.bayes(Shape()) == approx(2 / (3 - 10 * np.log(-special.expm1(-0.25))))


def test_the_carbon_fibres_have_their_reference_answer():
    fitted = fit(example("carbon-fibre-10mm"), model="eir")
    assert (fitted.mle(Shape()), fitted.mle(Scale())) == approx((11.353719, 5.0389924))
    assert fitted.credible_interval(Reliability(2.5)) == approx((0.7340317, 0.8868852))


def test_lives_get_the_posterior_median_and_a_note():
    fitted = fit(EXACT, model="eir")
    estimate = fitted.estimate(B10(), loss=Precautionary())
    assert estimate.bayes == approx(fitted.marginal(B10()).quantile(0.5))
    assert "posterior median" in estimate.notes[0]


def test_a_life_too_long_to_represent_is_explained_and_the_rest_is_given():
    data = Lifetimes.from_times([1, 2, 3, 4], failed=[1, 1, 1, 0], counts=[1, 1, 1, 10**5])
    summary = fit(data, model="eir").summary(t0=4)
    assert "far beyond what the data can show" in summary.note["median"]
    assert 1 - summary.mle["reliability"] == approx(3e-5, rel=1e-3)


def test_grouped_data_get_the_mle():
    mle = fit(GROUPED, model="eir").mle(Shape())
    assert mle == approx(reference.best_law(GROUPED, "eir")[0], rel=1e-5)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (Lifetimes.from_times([3, 3, 3]), {}, "two or more distinct times. Give a known scale"),
        (Lifetimes.from_times([3, 4], failed=[1, 0]), {}, "distinct times"),
        (Lifetimes.from_times([3], failed=[0]), {"prior": Gamma(shape=2, rate=2)}, "no failures"),
        (Lifetimes.from_times([3], failed=[0]), {"scale": 1}, "no failures"),
        (Lifetimes.from_times([1000, 1000.1, 1000.2]), {}, "runs off to infinity.*lognormal"),
        (EXACT, {"scale": 1000}, "far above the data"),
    ],
)
def test_a_fit_that_does_not_exist_gives_the_cause(data, options, message):
    fitted = fit(data, model="eir", **options)
    with pytest.raises(NoEstimateError, match=message):
        fitted.mle(Median())
    with pytest.raises(NoEstimateError, match=f"improper.*Choose a .*prior|{message}"):
        fitted.bayes(Median())


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: fit(EXACT, model="eir", shape_prior=Levy(scale=1)), "`jeffreys`.*`gamma"),
        (lambda: fit(EXACT, model="eir", scale=-1), "scale must be"),
        (lambda: fit(EXACT, model="eir").mle(Theta()), "no quantity `theta`. Try shape"),
        (lambda: fit(EXACT, model="eir").bayes(B10(), method="tierney-kadane"), "exact method"),
    ],
)
def test_bad_arguments_say_what_to_try(ask, message):
    with pytest.raises(InputError, match=message):
        ask()


def test_a_check_with_a_known_scale_gives_the_estimates_at_that_scale():
    times = np.array([1, 1.4, 1.7, 2, 2.2, 3, 4.5])
    shape = len(times) / -np.log(-np.expm1(-((0.5 / times) ** 2))).sum()
    row = check(Lifetimes.from_times(times), model="eir", scale=0.5).summary(t0=2).loc["eir"]
    assert (row["scale"], row["shape"]) == approx((0.5, shape))
    assert row["reliability"] == approx((1 - np.exp(-1 / 16)) ** shape)


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_shortest_interval_starts_at_a_spike_too_near_zero_to_represent(unit):
    fitted = fit(Lifetimes.from_times([unit, 3 * unit]), model="eir")
    low, high = fitted.credible_interval(Scale(), hpd=True)
    assert low == 0
    assert high == approx(fitted.credible_interval(Scale(), level=0.9)[1], rel=1e-6, abs=0)
