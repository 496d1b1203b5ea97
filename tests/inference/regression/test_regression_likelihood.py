"""The shortcuts of a regression, against the general likelihood and Student's posterior."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import irlib
from irlib.inference.registry import MODELS
from irlib.inference.regression.likelihood import Analytic, General, likelihood_of
from irlib.numerics.importance import importance_sample


@pytest.mark.parametrize(
    "name", ["ir", "weibull", "lognormal", "log-logistic", "inverse-weibull", "exponential"]
)
def test_analytic_derivatives_equal_differences_of_the_one_likelihood(name):
    rng, family = np.random.default_rng(0), MODELS[name].family()
    x, times = rng.normal(size=(2, 40)), rng.lognormal(1, 0.6, 40)
    failed, late = rng.random((2, 40)) < 0.6
    data = irlib.Lifetimes.from_times(
        times, failed=failed, entry=late * times / 2, counts=rng.integers(1, 4, 40)
    )
    quick, general = likelihood_of(data, x, family), General(data, x, family)
    vectors = np.array([[1, 0.2, -0.1, 0.3], [0.5, 0, 0.4, -0.4]])
    if family.shape:
        vectors[:, -1] = np.log(family.shape)
    assert isinstance(quick, Analytic)
    assert quick.log_likelihood(vectors) == approx(general.log_likelihood(vectors), rel=1e-12)
    free = slice(-1 if family.shape else None)
    for vector in vectors:
        (value, gradient, information), own = general.curved(vector), quick.curved(vector)
        assert own[0] == approx(value, rel=1e-12)
        assert own[1][free] == approx(gradient[free], rel=1e-5)
        assert own[2][free, free] == approx(information[free, free], rel=1e-4, abs=1e-4)


@pytest.mark.parametrize(("failures", "spared"), [(5, False), (50_000, True)])
def test_a_parabola_stands_in_for_a_costly_density_only_if_it_fits(failures, spared):
    calls = []

    def log_gamma(points):
        calls.append(len(points))
        return failures * (points - np.exp(points)).sum(axis=1)

    found = importance_sample(log_gamma, np.zeros(3), failures * np.eye(3), cost=1e5)
    order, law = found.points[:, 0].argsort(), stats.loggamma(failures, -np.log(failures))
    ends = np.interp([0.025, 0.975], found.weights[order].cumsum(), found.points[order, 0])
    assert ends == approx(law.interval(0.95), abs=0.05 * law.std())
    assert (sum(calls) < 1000) == spared


def test_thirty_slopes_have_students_posterior_and_a_weibull_one():
    rng = np.random.default_rng(0)
    x, logs = rng.normal(size=(30, 120)), rng.normal(size=120)
    data = irlib.Lifetimes.from_times(np.exp(logs), columns=dict(enumerate(x)))
    terms, at = [irlib.terms.Linear(name) for name in data.columns], dict.fromkeys(data.columns, 0)
    design = np.vstack([np.ones(120), x]).T
    line, (squares,), *_ = np.linalg.lstsq(design, logs)
    median = stats.t(89, line[0], np.sqrt(squares / 89 * np.linalg.inv(design.T @ design)[0, 0]))
    lognormal, weibull = (
        np.log(irlib.fit(data, model=m, terms=terms, at=at).credible_interval(irlib.Median()))
        for m in ("lognormal", "weibull")
    )
    assert lognormal == approx(median.interval(0.95), abs=0.05 * median.std())
    assert weibull[0] < 0 < weibull[1]


def test_late_entry_is_named_when_it_leaves_no_posterior():
    times, x = np.random.default_rng(0).weibull(2, (2, 30))
    data = irlib.Lifetimes.from_times(times, entry=times / 2, columns={"x": x})
    with pytest.raises(irlib.NoEstimateError, match="improper"):
        irlib.fit(data, terms=[irlib.terms.Linear("x")]).bayes(irlib.B10())
