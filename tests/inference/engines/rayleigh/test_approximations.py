"""Al-Sultany's modified Newton and Tierney-Kadane methods."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize

from irlib import (
    InputError,
    Lifetimes,
    NoEstimateError,
    Rate,
    Reliability,
    Theta,
    fit,
    modified_newton,
)
from irlib.inference.engines.rayleigh.quantities import at_rate
from irlib.model.losses import Absolute, Precautionary, Squared
from irlib.model.priors import InverseChiSquare
from tests.inference import reference
from tests.inference.reference import EXACT, FUZZY, INF

METHOD = {"method": "tierney-kadane"}


def test_the_start_is_exact_for_times_at_their_median_ranks():
    ranks = (np.arange(1, 10) - 0.3) / 9.4
    data = Lifetimes.from_times(np.sqrt(5 / -np.log(ranks))[::-1])
    assert modified_newton(data).rates[0] == approx(5)


@pytest.mark.parametrize("multiplier", [0.5, 1, 1.5])
def test_modified_newton_reaches_the_peak(multiplier):
    trace = modified_newton(FUZZY, multiplier=multiplier)
    assert trace.converged
    assert trace.rates[-1] == approx(reference.best_rate(FUZZY), rel=1e-7)


@pytest.mark.parametrize("multiplier", [0.3, 1.6])
def test_each_step_multiplies_the_error_by_one_minus_the_multiplier(multiplier):
    errors = np.array(modified_newton(FUZZY, multiplier=multiplier).rates) - fit(FUZZY).mle(Rate())
    assert errors[16] / errors[15] == approx(1 - multiplier, abs=1e-3)


@pytest.mark.parametrize("multiplier", [2.2, 50])
def test_a_multiplier_above_two_does_not_converge(multiplier):
    trace = modified_newton(FUZZY, multiplier=multiplier)
    assert not trace.converged
    assert min(trace.rates) > 0


def test_modified_newton_says_why_it_cannot_start():
    with pytest.raises(InputError, match="multiplier must be"):
        modified_newton(FUZZY, multiplier=0)
    with pytest.raises(NoEstimateError, match="no failures"):
        modified_newton(Lifetimes.from_times([1], failed=[0]))


def laplace(log_f):
    top = optimize.minimize_scalar(lambda x: -log_f(x), bounds=(0.1, 9), options={"xatol": 1e-9}).x
    curvature = (2 * log_f(top) - log_f(top - 1e-3) - log_f(top + 1e-3)) / 1e-6
    return np.exp(log_f(top)) / np.sqrt(curvature)


@pytest.mark.parametrize("data", [EXACT, FUZZY], ids=["exact", "fuzzy"])
@pytest.mark.parametrize(("loss", "power"), [(Squared(), 1), (Precautionary(), 2)], ids=str)
@pytest.mark.parametrize("quantity", [Rate(), Theta(), Reliability(1.5)], ids=str)
def test_tierney_kadane_is_a_ratio_of_laplace_integrals_in_the_rate(data, loss, power, quantity):
    def log_posterior(rate):
        return reference.rate_log_likelihood(data, rate) - np.log(rate)

    tilted = laplace(lambda rate: log_posterior(rate) + power * np.log(at_rate(quantity, rate)))
    found = fit(data).bayes(quantity, loss, **METHOD)
    assert found**power == approx(tilted / laplace(log_posterior), rel=1e-5)
    assert found == approx(fit(data).bayes(quantity, loss), rel=0.01)


def test_tierney_kadane_finds_a_peak_sixty_decades_from_the_prior():
    """The prior is λ e^-2λ, so θ²'s integrand 1/λ is held up by the survivors alone."""
    data = Lifetimes.from_intervals([1e-30], [INF], counts=[10**10])
    found = fit(data, prior=InverseChiSquare(df=4)).bayes(Theta(), Precautionary(), **METHOD)
    z = optimize.brentq(lambda z: 1e10 * z / np.expm1(z) - 1, 1, 100)
    tilted = np.exp(1e10 * np.log1p(-np.exp(-z))) / np.sqrt(z - 1)
    assert found**2 == approx(tilted / (0.5 * np.exp(-1) / 2), rel=1e-6)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: fit(FUZZY).bayes(Rate(), Absolute(), **METHOD), "squared and precautionary"),
        (lambda: fit(Lifetimes.from_times([1])).bayes(Rate(), **METHOD), "needs a peak"),
        (lambda: fit(Lifetimes.from_times([1, 2])).bayes(Theta(), **METHOD), "needs a peak"),
    ],
)
def test_tierney_kadane_says_when_it_has_no_answer(ask, message):
    with pytest.raises(NoEstimateError, match=message):
        ask()
