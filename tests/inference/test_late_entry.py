"""Late entry under every law, against a plain likelihood, direct search and a grid."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special, stats

import irlib
from irlib import Lifetimes, Median, NoEstimateError, Reliability, priors
from irlib.analyses.shared.cautions import about_entry
from irlib.inference.diagnostics.smooth import smooth_test
from irlib.inference.diagnostics.verdicts import candidate
from irlib.inference.nonparametric.model_free import empirical
from irlib.inference.registry import RAYLEIGH
from tests.inference import reference
from tests.inference.reference import FAMILIES, INF

T0 = 1.3


def and_late(data, fractions):
    """The rows, and a copy that entered at these fractions of their earliest possible lives."""
    return data + replace(data, entry=np.resize(fractions, len(data.a)) * data.a)


SAMPLES = {
    name: and_late(replace(data, counts=3 * data.counts), [0.5, 0.9, 0.7])
    for name, data in reference.SAMPLES.items()
    if name != "mixed"
}
ALL_LATE = Lifetimes.from_times([10.5, 11, 12, 12.5, 13, 14], entry=[10, 10, 9, 11, 10, 12])


@np.errstate(all="ignore")
def log_likelihood(data, law):
    late = data.entry > 0
    reached = np.log(law.sf(data.entry[late])) @ data.counts[late]
    value = reference.log_likelihood(data, law) - reached
    return np.where(np.isfinite(value), value, -INF)


def search(data, model):
    def law(x):
        return FAMILIES["eir"](1, np.exp(x[0])) if model == "ir" else FAMILIES[model](*np.exp(x))

    found = optimize.minimize(
        lambda x: -log_likelihood(data, law(x)),
        [0.2] if model == "ir" else [0.2, 0.2],
        method="Nelder-Mead",
        options={"xatol": 1e-6, "fatol": 1e-10},
    )
    return law(found.x), found.x, -found.fun


def grid(data, model, peak):
    """R(T0) and the weights of a posterior that is flat in the logarithms."""
    if model == "ir":
        law = FAMILIES["eir"](1, np.exp(peak + np.linspace(-2, 2, 400))[:, None])
    else:
        steps = np.linspace(-1.6, 1.6, 65)
        shape, scale = np.exp(np.meshgrid(peak[0] + steps, peak[1] + steps * 0.75))
        law = FAMILIES[model](shape.reshape(-1, 1), scale.reshape(-1, 1))
    return law.sf(T0)[:, 0], special.softmax(log_likelihood(data, law))


@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize("model", ["ir", *FAMILIES])
def test_the_peak_and_the_posterior_match_brute_force(model, kind):
    data = SAMPLES[kind]
    fit, (law, peak, height) = irlib.fit(data, model=model), search(data, model)
    assert fit.log_likelihood == approx(height, abs=1e-3 if kind == "fuzzy" else 1e-7)
    assert fit.mle(Reliability(T0)) == approx(law.sf(T0), rel=2e-5)
    assert fit.mle(Median()) == approx(law.ppf(0.5), rel=2e-5)
    r, weights = grid(data, model, peak)
    assert fit.bayes(Reliability(T0)) == approx(weights @ r, rel=2e-5)
    precautionary = fit.bayes(Reliability(T0), irlib.losses.Precautionary())
    assert precautionary == approx(np.sqrt(weights @ r**2), rel=2e-5)


def test_the_inverse_rayleighs_interval_ends_where_the_likelihood_ratio_does():
    data = SAMPLES["censored"]
    fit = irlib.fit(data)
    for scale in fit.confidence_interval(irlib.Scale()):
        fall = fit.log_likelihood - log_likelihood(data, FAMILIES["eir"](1, scale))
        assert 2 * fall == approx(stats.chi2(1).ppf(0.95), rel=1e-5)


def test_an_exponential_life_is_the_time_watched_over_the_failures():
    fit = irlib.fit(ALL_LATE, model="weibull", shape=1)
    assert fit.mle(irlib.Scale()) == approx(11 / 6)
    expected = stats.invgamma(6, scale=11).ppf([0.025, 0.975])
    assert fit.credible_interval(irlib.Scale()) == approx(expected, rel=1e-5)


def test_a_failure_by_some_age_fell_after_the_entry():
    found = Lifetimes.from_intervals([0, 1, 2], [2, 3, INF], entry=[1, 0, 1])
    assert found.a.tolist() == [1, 1, 2]
    assert found.kinds["left"] == 0


@pytest.mark.parametrize("ask", ["mle", "bayes"])
def test_the_inverse_rayleigh_has_no_answer_when_every_unit_came_late(ask):
    scales = np.geomspace(1e-2, 1e2, 50)[:, None]
    assert (np.diff(log_likelihood(ALL_LATE, FAMILIES["eir"](1, scales))) < 0).all()
    with pytest.raises(NoEstimateError, match="entered late"):
        getattr(irlib.fit(ALL_LATE), ask)(Median())


def test_a_proper_prior_settles_it():
    prior = priors.Gamma(shape=3, rate=0.05)
    u = np.linspace(-10, 8, 2000)
    law = FAMILIES["eir"](1, np.exp(u / 2)[:, None])
    a0, b0 = prior.kernel
    weights = special.softmax(log_likelihood(ALL_LATE, law) + a0 * u - b0 * np.exp(u))
    found = irlib.fit(ALL_LATE, prior=prior).bayes(Reliability(12))
    assert found == approx(weights @ law.sf(12)[:, 0], rel=1e-5)


def test_a_failure_among_few_early_entrants_brings_a_warning():
    rest = Lifetimes.from_times(np.linspace(5, 9, 30), entry=4)
    thin = Lifetimes.from_times([2, 6], entry=1) + rest
    first, second = map(str, about_entry(thin, Reliability(7)))
    assert "Only 2 units had entered and not yet left when one failed at 2." in first
    assert "No unit was watched before the age 1." in second
    assert not any(about_entry(thin, Reliability(3, age=4)))
    assert not any(about_entry(Lifetimes.from_times(np.linspace(2, 6, 40)) + rest, Reliability(7)))


def test_the_smooth_test_allows_for_entry():
    """Under the true law the p-values are uniform; with the entries dropped they are not."""
    rng, law = np.random.default_rng(0), stats.invweibull(2)
    allowed, ignored = [], []
    for _ in range(150):
        entry = law.ppf(rng.uniform(0.3, 0.8, 80)) * (np.arange(80) >= 20)
        lives = law.isf(law.sf(entry) * rng.random(80))
        data = Lifetimes.from_times(np.minimum(lives, 4), failed=lives <= 4, entry=entry)
        for found, sample in ((allowed, data), (ignored, replace(data, entry=0 * entry))):
            own = candidate(sample, RAYLEIGH, RAYLEIGH.family())
            found.append(stats.chi2.sf(*smooth_test(sample, own.family, own.law)))
    assert stats.kstest(allowed, "uniform").pvalue > 0.01
    assert stats.binomtest(sum(p < 0.05 for p in allowed), 150, 0.05).pvalue > 0.01
    assert stats.kstest(ignored, "uniform").pvalue < 0.01


def test_a_curve_that_reaches_zero_before_others_enter_ends_there():
    steps = empirical(Lifetimes.from_times([1, 5, 6, 8], entry=[0, 2, 3, 4]))
    assert steps.times.tolist() == [1]
    assert steps.positions()[1] == pytest.approx([0.5])
