"""The average over laws, against a plain grid of SciPy's densities."""

import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import irlib
from irlib import B10, InputError, Lifetimes, NoEstimateError, Reliability, losses, priors

TIMES = np.array([31.0, 44, 52, 60, 71, 83, 90, 90, 90, 90])
FAILED, ENTRY = np.arange(10) < 7, np.array([0, 0, 20, 0, 0, 35, 0, 0, 50, 0.0])
DATA = Lifetimes.from_times(TIMES, failed=FAILED, entry=ENTRY)
STANDARD = {
    "weibull": (3, stats.gumbel_l),
    "lognormal": (1, stats.norm),
    "log-logistic": (1, stats.logistic),
    "inverse-weibull": (1, stats.gumbel_r),
}
NONE_FAILED = Lifetimes.from_times([1000], failed=[0], counts=[20])


def grid(log_prior=lambda median: 0):
    """Each node's weight and, for each law, its distribution of ln T there."""
    u, spread = np.meshgrid(np.linspace(1, 8, 500), np.geomspace(0.04, 8, 300))
    weights, laws = [], []
    for prior_weight, standard in STANDARD.values():
        law = standard(u.ravel(), spread.ravel())
        x = np.log(TIMES)[:, None]
        with np.errstate(all="ignore"):
            logs = np.where(FAILED[:, None], law.logpdf(x), law.logsf(x)).sum(axis=0)
            logs -= law.logsf(np.log(ENTRY[ENTRY > 0])[:, None]).sum(axis=0)
            logs += log_prior(np.exp(law.median()))
            weights.append(prior_weight * np.nan_to_num(np.exp(logs), posinf=0))
        laws.append(law)
    return np.array(weights) / np.sum(weights), laws


@pytest.mark.parametrize("prior", [priors.Jeffreys(), priors.Gamma(shape=2, rate=1e-3)])
def test_the_weights_the_losses_and_the_interval_agree_with_a_grid(prior):
    a, b = prior.kernel
    weights, laws = grid(lambda m: a * np.log(m**2) - b * m**2 * np.log(2))
    fit = irlib.fit(DATA, model="average", prior=prior)
    with np.errstate(all="ignore"):
        r = np.array([law.sf(np.log(40)) for law in laws])
    assert list(fit.weights.values()) == approx(weights.sum(axis=1), abs=2e-3)
    assert fit.bayes(Reliability(40)) == approx(np.sum(weights * r), abs=1e-3)
    linex = -np.log(np.sum(weights * np.exp(-5 * r))) / 5
    assert fit.bayes(Reliability(40), losses.Linex(5)) == approx(linex, abs=1e-3)
    b10 = np.exp([law.ppf(0.1) for law in laws])
    ends = fit.credible_interval(B10())
    assert [weights[b10 < end].sum() for end in ends] == approx([0.025, 0.975], abs=2e-3)


def test_the_weights_are_the_same_in_any_unit():
    scaled = Lifetimes.from_times(1e9 * TIMES, failed=FAILED, entry=1e9 * ENTRY)
    fit = pickle.loads(pickle.dumps(irlib.fit(scaled, model="average")))
    assert fit.weights == approx(irlib.fit(DATA, model="average").weights, rel=1e-5)


def test_a_forecast_is_the_weighted_mean_of_the_laws_own():
    fit = irlib.fit(DATA, model="average")
    own = [
        w * irlib.fit(DATA, model=m).forecast(within=30).expected for m, w in fit.weights.items()
    ]
    assert fit.forecast(within=30).expected == approx(sum(own), rel=1e-5)


def test_it_has_no_shape_and_no_mle():
    fit = irlib.fit(DATA, model="average")
    with pytest.raises(NoEstimateError, match="Each law has its own"):
        fit.mle(B10())
    for quantity in (irlib.Shape(), irlib.Scale(), irlib.Theta()):
        with pytest.raises(InputError, match="no quantity"):
            fit.bayes(quantity)
    with pytest.raises(InputError, match="Name the `model`"):
        irlib.fit(DATA, model="average", shape=2)


@pytest.mark.parametrize("failures", [0, 1])
def test_a_test_with_hardly_a_failure_gives_the_binomial_bound(failures):
    data = NONE_FAILED + Lifetimes.from_times([300], failed=[failures])
    answer = irlib.fit(data, model="average").answer(Reliability(500))
    exact = stats.binomtest(20, 20 + failures, alternative="greater").proportion_ci(0.95)
    assert (answer.source, answer.value) == ("model-free", None)
    assert answer.interval == approx(tuple(exact))


def test_beyond_the_time_run_it_is_the_least_weibayes_bound():
    answer = irlib.fit(NONE_FAILED, model="average").answer(Reliability(1500))
    assert answer.source == "weibayes"
    assert answer.interval == approx((0.05 ** (1.5**4 / 20), 1))


@pytest.mark.parametrize("model", ["ir", "weibull", "average"])
def test_a_one_sided_bound_leaves_all_of_the_risk_on_one_side(model):
    fit = irlib.fit(irlib.example("ball-bearings"), model=model)
    low, high = fit.credible_interval(B10(), level=0.8)
    assert fit.credible_interval(B10(), level=0.9, bound="lower") == approx((low, np.inf))
    assert fit.answer(B10(), level=0.9, bound="upper").interval == approx((0, high))
    low = fit.confidence_interval(Reliability(50), level=0.8)[0]
    assert fit.confidence_interval(Reliability(50), level=0.9, bound="lower") == approx((low, 1))


def test_a_bound_that_is_one_sided_already_keeps_its_level():
    fit = irlib.fit(NONE_FAILED, model="weibull", shape=2)
    assert fit.confidence_interval(Reliability(1000), bound="lower")[0] == approx(0.05 ** (1 / 20))
    with pytest.raises(InputError, match="lower or upper"):
        fit.estimate(B10(), bound="left")
