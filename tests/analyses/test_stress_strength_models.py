"""Stress-strength where each sample has its own parameters, and the figure that leads."""

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from irlib import InputError, Lifetimes, NoEstimateError, example, stress_strength
from irlib.analyses.stress_strength import SystemAnalysis
from irlib.analyses.stress_strength.document import document
from irlib.losses import Entropy, Linex, Precautionary, Quadratic, RelativeLinex
from irlib.priors import Gamma, InverseGamma, MedianBetween, ShapeBetween
from irlib.text import unit

FIBRES = {"strength": example("carbon-fibre-10mm"), "lower": example("carbon-fibre-20mm")}


def rayleigh(n, seed=0, **scales):
    rng = np.random.default_rng(seed)
    return {r: Lifetimes.from_times(s / rng.exponential(size=n) ** 0.5) for r, s in scales.items()}


@pytest.mark.parametrize(("n", "scale"), [(30, 300), (8, 100), (30, 3), (200, 1e4)])
def test_two_inverse_rayleigh_samples_match_their_closed_form(n, scale):
    data = rayleigh(n, strength=scale, lower=100)
    system = stress_strength(**data, model="ir", lower_prior=InverseGamma(shape=3, scale=2e-4))
    x, t = ((sample.a**-2).sum() for sample in data.values())
    assert system.mle() == approx(t / (x + t), rel=1e-4)
    odds = stats.betaprime(n, n + 3, scale=(t + 2e-4) / x)  # a ratio of two gamma rates
    r = special.expit(np.log(odds.ppf((np.arange(20_000) + 0.5) / 20_000)))
    ends = special.expit(np.log(odds.interval(0.95)))
    assert system.credible_interval() == approx(ends, abs=5e-4)
    assert special.logit(system.credible_interval()) == approx(special.logit(ends), abs=5e-3)
    assert system.bayes() == approx(r.mean(), rel=1e-3)
    assert system.bayes(Precautionary()) == approx(np.mean(r**2) ** 0.5, rel=1e-3)
    assert system.bayes(Quadratic()) == approx(np.mean(1 / r) / np.mean(r**-2), rel=2e-3)
    assert system.bayes(Entropy(0)) == approx(np.exp(np.log(r).mean()), rel=1e-3)
    assert system.bayes(Linex(3)) == approx(-np.log(np.exp(-3 * r).mean()) / 3, rel=1e-3)
    g = np.linspace(*ends, 201)
    assert np.trapezoid(system.marginal.density(g), g) == approx(0.95, abs=2e-3)


def test_lognormal_samples_match_their_normal_posteriors():
    rng, means, variances = np.random.default_rng(1), [], []
    for data in FIBRES.values():
        y, n = np.log(data.a), data.units
        variances.append(n * y.var() / rng.chisquare(n - 1, 10**6))
        means.append(rng.normal(y.mean(), np.sqrt(variances[-1] / n)))
    r = special.ndtr((means[0] - means[1]) / np.sqrt(sum(variances)))
    system = stress_strength(**FIBRES, model="lognormal")
    assert system.bayes() == approx(r.mean(), abs=2e-4)
    assert system.credible_interval() == approx(np.quantile(r, [0.025, 0.975]), abs=1e-3)


def test_intervals_cover_the_truth():
    hits = []
    for seed in range(40):
        system = stress_strength(**rayleigh(10, seed, strength=3, lower=1), model="ir")
        low, high = system.credible_interval(level=0.8)
        hits.append(low < 0.9 < high)
    assert stats.binomtest(sum(hits), len(hits), 0.8).pvalue > 0.01


@pytest.mark.parametrize("loss", [Quadratic(), Entropy(3), RelativeLinex(1)])
def test_an_infinite_expected_loss_is_refused(loss):
    with pytest.raises(NoEstimateError, match="infinite"):
        stress_strength(**rayleigh(2, strength=1, lower=1), model="ir").bayes(loss)


def test_a_level_beyond_the_draws_is_refused():
    with pytest.raises(NoEstimateError, match="lower level"):
        stress_strength(**FIBRES, model="weibull").credible_interval(level=0.99999)


def test_a_rejected_common_scale_gives_way_to_the_automatic_choice():
    data = rayleigh(60, strength=300, lower=100)
    analysis = SystemAnalysis(stress_strength(**data, lower_prior=Gamma(shape=1, rate=1)))
    assert analysis.answer == stress_strength(**data, model="auto").answer()
    assert analysis.answer.interval[0] < 0.9 < analysis.answer.interval[1]
    assert "reject a common scale" in document(analysis, {}).source.text
    assert [message.topic for message in analysis.cautions] == ["set-aside"]


@pytest.mark.parametrize("end", [np.inf, 105])
def test_a_mixture_is_counted_if_it_can_be(end):
    x = np.random.default_rng(0).normal([[10], [100]], [[1], [5]], (2, 50)).ravel()
    strength = Lifetimes.from_times(x.clip(max=end), failed=x < end)
    system = stress_strength(strength=strength, **rayleigh(30, lower=20), model="weibull")
    assert SystemAnalysis(system).answer.rough == (end < np.inf)
    assert (system.answer().source == "model-free") == (end == np.inf)


@pytest.mark.parametrize("name", ["cracked-parts", "fuzzy-reports", "generator-fans"])
def test_any_observations_are_even_odds_against_themselves(name):
    system = stress_strength(strength=example(name), lower=example(name), model="weibull")
    assert (system.mle(), system.bayes()) == approx((0.5, 0.5), abs=1e-3)


def test_a_prior_settles_a_sample_with_no_exact_value():
    data = {"strength": Lifetimes.from_times([5, 6], failed=[0, 0]), **rayleigh(9, lower=2)}
    with pytest.raises(NoEstimateError, match=r"Strength: .*improper"):
        stress_strength(**data, model="ir").answer()
    prior = MedianBetween(low=5, high=20)
    assert stress_strength(**data, model="ir", strength_prior=prior).answer().reliability > 0.5


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"upper_prior": Gamma(shape=1, rate=1)}, "`upper_prior`"),
        ({"model": np.ones(2)}, "`model`"),
        ({"model": "auto", "scale": 2}, "`scale`"),
        ({"model": "weibull", "lower_prior": ShapeBetween(low=1, high=2)}, "`lower_prior`"),
    ],
)
def test_a_wrong_argument_is_named(options, name):
    with pytest.raises(InputError, match=name):
        stress_strength(**FIBRES, **options)


def test_units_are_found_in_column_names():
    labels = ["MPa", "strength_gpa", "Load (kN)", "strength", "n"]
    assert list(map(unit, labels)) == ["MPa", "GPa", "kN", "", ""]
