"""Exact values against closed forms and SciPy's quadrature, and where they are infinite."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, special, stats

import irlib
from irlib import Estimator, losses, priors, schemes
from irlib.inference.engines.rayleigh.quantities import at_rate
from irlib.simulation.summary import caveats
from tests.simulation.helpers import INFORMED, JEFFREYS, MLE, life_study, rows


def exact(*estimators, **design):
    return rows(life_study(*estimators, replications=2, **design))["exact"]


@settings(derandomize=True, database=None, deadline=None, max_examples=60)
@given(
    n=st.sampled_from([1, 2, 3, 10, 150, 10**4, 10**9]),
    theta=st.sampled_from([1e-29, 1e-7, 1, 40, 1e29]),
    shape=st.sampled_from([0.5, 3, 1e4]),
    scale=st.sampled_from([1e-9, 4, 1e9]),
)
def test_a_linear_estimator_of_theta_has_its_textbook_mean_and_mse(n, theta, shape, scale):
    prior = priors.InverseGamma(shape=shape, scale=scale)
    found = exact(Estimator(prior=prior), n=n, theta=theta)
    k = 1 / (shape + n - 1)
    bias = k * (scale + (1 - shape) * theta)
    assert found["mean"] == approx(k * (scale + n * theta), rel=1e-8, abs=0)
    assert found["mse"] == approx(n * (k * theta) ** 2 + bias**2, rel=1e-7, abs=0)


@pytest.mark.parametrize("n", [3, 4, 30])
@pytest.mark.parametrize("theta", [1e-20, 1, 1e20])
def test_the_mle_of_the_rate_has_inverse_gamma_moments(n, theta):
    found = exact(MLE, n=n, theta=theta, quantity=irlib.Rate())
    assert found["mean"] * theta == approx(n / (n - 1), rel=1e-8)
    assert found["mse"] * theta**2 == approx((n + 2) / ((n - 1) * (n - 2)), rel=1e-8)


@pytest.mark.parametrize(("n", "a"), [(1, -3), (1, 0.9), (5, 4.5), (5, -40), (200, 100)])
def test_relative_linex_risk_has_its_closed_form_even_near_divergence(n, a):
    risk = np.exp(-a) * (1 - a / n) ** -n - 1
    assert exact(MLE, n=n, risk=losses.RelativeLinex(a))["risk"] == approx(risk, rel=1e-7)


@pytest.mark.parametrize("a", [-2, -2.7, -2.9, -2.99])
def test_a_slowly_converging_risk_is_right_or_not_claimed(a):
    risk = special.poch(3, a) / 3**a - a * (special.digamma(3) - np.log(3)) - 1
    found = exact(MLE, n=3, risk=losses.Entropy(a))["risk"]
    assert found == approx(risk, rel=1e-6) or (a < -2.8 and np.isnan(found))


@pytest.mark.parametrize(
    ("quantity", "loss", "risk"),
    [
        (irlib.Reliability(1.5), losses.Linex(-4), losses.Precautionary()),
        (irlib.Reliability(0.7), losses.Entropy(1), losses.Linex(3)),
        (irlib.Median(), losses.Absolute(), losses.Absolute()),
        (irlib.Rate(), losses.Precautionary(), losses.Entropy(-1)),
    ],
    ids=str,
)
def test_exact_values_are_scipys_integrals_of_fit_over_s(quantity, loss, risk):
    n, theta, truth = 6, 2.0, at_rate(quantity, 0.5)

    def integrand(s):
        data = irlib.Lifetimes.from_times([(n / s) ** 0.5], counts=[n])
        fit = irlib.fit(data, prior=INFORMED.prior)
        d, (low, high) = fit.bayes(quantity, loss), fit.credible_interval(quantity)
        density = np.exp(special.xlogy(n - 1, s / theta) - s / theta) / special.gamma(n) / theta
        return density * np.array([d, (d - truth) ** 2, risk(d, truth), high - low])

    expected = integrate.quad_vec(integrand, 0, 100, epsrel=1e-7)[0]
    estimator = Estimator(prior=INFORMED.prior, loss=loss)
    found = exact(estimator, n=n, theta=theta, quantity=quantity, risk=risk)
    tolerance = 1e-4 if risk == losses.Absolute() else 1e-6
    assert list(found[["mean", "mse", "risk", "width"]]) == approx(expected, rel=tolerance)


@pytest.mark.parametrize("estimator", [MLE, JEFFREYS], ids=["pivot", "credible"])
def test_intervals_without_prior_information_cover_at_their_level(estimator):
    assert exact(estimator, n=4, level=0.8)["coverage"] == approx(0.8)


def test_a_wrong_prior_loses_coverage():
    low, high = stats.gamma(3 + 10).ppf([0.025, 0.975]) - 4 / 0.3
    expected = stats.gamma(10).cdf(high) - stats.gamma(10).cdf(low)
    assert expected < 0.3
    assert exact(INFORMED, theta=0.3)["coverage"] == approx(expected)


@pytest.mark.parametrize(
    ("measure", "design"),
    [
        ("mean", {"n": 1, "quantity": irlib.Rate()}),
        ("mse", {"n": 2, "quantity": irlib.Rate()}),
        ("rmse", {"n": 1, "quantity": irlib.Median()}),
        ("risk", {"n": 5, "risk": losses.RelativeLinex(5)}),
        ("risk", {"n": 3, "risk": losses.Entropy(-3)}),
        ("risk", {"n": 1, "risk": losses.Precautionary()}),
        ("risk", {"n": 100, "quantity": irlib.Rate(), "risk": losses.Linex(0.1)}),
        ("mse", {"n": 2, "quantity": irlib.Rate(), "scheme": schemes.StoppedAfter(failures=1)}),
    ],
)
def test_an_infinite_moment_gets_no_average(measure, design):
    row = rows(life_study(MLE, replications=100, **design)).loc[measure]
    assert np.isnan(row["value"]) and np.isnan(row["mcse"])
    assert (row["exact"], row["note"]) == (np.inf, caveats.INFINITE)


def test_stopping_at_a_time_bounds_the_rate_and_so_keeps_its_mse_finite():
    study = life_study(MLE, n=2, quantity=irlib.Rate(), scheme=schemes.StoppedAt(time=3))
    assert rows(study).loc["mse", "value"] > 0


def test_an_infinite_reference_gives_no_efficiency_and_cannot_win():
    study = life_study(MLE, INFORMED, n=2, quantity=irlib.Rate())
    found = rows(study)
    assert found.loc["mse", "value"] > 0
    assert found.loc["efficiency", ["value", "exact"]].isna().all()
    assert found.loc["efficiency", "note"] == caveats.NO_RATIO
    assert irlib.simulate(study).winners["winners"].item() == (INFORMED.name,)


@pytest.mark.parametrize(("n", "warned"), [(4, True), (30, False)])
def test_an_mse_without_a_fourth_moment_warns_of_its_standard_error(n, warned):
    note = rows(life_study(MLE, n=n, quantity=irlib.Rate())).loc["mse", "note"]
    assert note == (caveats.ERRATIC if warned else "")


def test_rounding_in_a_bounded_quantity_is_not_taken_for_divergence():
    swamping = Estimator(prior=priors.InverseGamma(shape=1e8, scale=1e-9))
    found = exact(swamping, theta=3, n=20, quantity=irlib.Reliability(3**-0.5))
    assert found["mean"] == approx(1)
    assert not np.isinf(found).any()
