"""P(T < X < Z) and P(T < X), against simulation."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special, stats

from irlib import InputError, Lifetimes, NoEstimateError, example, stress_strength
from irlib.inference.stress_strength.posterior import (
    StressStrengthMarginal,
    stress_strength_reliability,
)
from irlib.model.losses import Entropy, Linex, Precautionary, Quadratic, RelativeLinex, Squared
from irlib.model.priors import Gamma, Jeffreys, Levy
from tests.inference import reference
from tests.inference.reference import GROUPED, Exponentiated

DRAWS = 200_000
ROLES = ("strength", "lower", "upper")
PAPERS_PRIORS = {
    "strength_prior": Gamma(shape=4, rate=2.2),
    "lower_prior": Gamma(shape=3.8, rate=2.7),
    "upper_prior": Gamma(shape=5.39, rate=2.09),
}


def samples(*shapes, size=15, end=np.inf):
    return {
        role: reference.stopped(reference.draw(size, seed=seed, shape=shape, scale=0.5), end)
        for seed, (role, shape) in enumerate(zip(ROLES, shapes, strict=False))
    }


def posterior_draws(data, options):
    """R at scales drawn from a fine grid, and at shapes drawn given each scale."""
    rng = np.random.default_rng(9)
    scales = np.array([options["scale"]] if "scale" in options else np.geomspace(0.05, 1.5, 3000))
    log_mass, gammas = 0, []
    for role, sample in data.items():
        a0, b0 = options.get(f"{role}_prior", Jeffreys()).kernel
        z = (scales[:, None] / sample.a) ** 2
        log_r = np.where(z < 1, np.log(-np.expm1(-z)), np.log1p(-np.exp(-z.clip(1))))
        shape, rate = a0 + sample.failures, b0 - log_r.sum(axis=1)
        log_mass += (np.log(z) - z - log_r) @ sample.masks["exact"] - shape * np.log(rate)
        gammas.append((shape, rate))
    chosen = rng.choice(len(scales), DRAWS, p=special.softmax(log_mass))
    return stress_strength_reliability(
        *(rng.gamma(shape, 1 / rate[chosen]) for shape, rate in gammas)
    )


CASES = {
    "known scale": (samples(0.5, 0.92, 1.3), {"scale": 0.5}),
    "gamma priors": (samples(0.5, 0.92, 1.3), {"scale": 0.5, **PAPERS_PRIORS}),
    "free scale": (samples(1, 3, 0.4), {}),
    "censored": (samples(1, 3, 0.4, size=25, end=0.9), {}),
    "two samples": (samples(1, 3), {}),
    "remote lower stress": (samples(1, 1e4, 0.3), {}),
    "remote upper stress": (samples(20, 50, 0.05), {}),
}


@pytest.mark.parametrize("shapes", [(0.5, 0.92, 1.3), (1, 6, 0.3), (2, 5)])
def test_the_formula_is_the_share_of_simulated_values_in_order(shapes):
    x, t, *z = (reference.draw(DRAWS, seed=i, shape=shape) for i, shape in enumerate(shapes))
    inside = (t < x) & (x < z[0]) if z else t < x
    assert stats.binomtest(inside.sum(), DRAWS, stress_strength_reliability(*shapes)).pvalue > 0.001


def test_the_formula_gives_the_papers_value():
    assert stress_strength_reliability(0.5, 0.92, 1.3) == approx(0.09395425, abs=5e-9)


@pytest.mark.parametrize(("data", "options"), CASES.values(), ids=CASES)
def test_the_posterior_matches_monte_carlo(data, options):
    result, r = stress_strength(**data, **options), posterior_draws(data, options)

    def assert_mean(values, expected):
        assert values.mean() == approx(expected, abs=4 * values.std() / np.sqrt(DRAWS))

    low, high = result.credible_interval(level=0.9)
    assert_mean(r < low, 0.05)
    assert_mean(r < high, 0.95)
    # At each estimate the slope of the expected loss is zero.
    for loss in (Squared(), Precautionary(), Quadratic(), Linex(5), Entropy(2), RelativeLinex(-1)):
        d = result.bayes(loss)
        assert_mean(loss(d * 1.0001, r) - loss(d * 0.9999, r), 0)
    g = np.linspace(low, high, 201)
    assert np.trapezoid(result.marginal.density(g), g) == approx(0.9, abs=1e-4)


@pytest.mark.parametrize(
    ("log_rates", "falls_with"), [((0, -40, 0), "upper"), ((0, 0, 40), "lower")]
)
def test_a_stress_out_of_reach_leaves_a_beta_posterior(log_rates, falls_with):
    marginal = StressStrengthMarginal(
        [6, 9, 4], lambda v: [np.full(1, float(x)) for x in log_rates]
    )
    expected = stats.beta(6, 4) if falls_with == "upper" else stats.beta(9, 6)
    p = np.array([0.001, 0.025, 0.5, 0.975])
    assert marginal.quantile(p) == approx(expected.ppf(p), rel=1e-7)
    assert marginal.density(expected.ppf(p)) == approx(expected.pdf(expected.ppf(p)), rel=1e-7)


def test_the_joint_mle_matches_a_direct_search():
    data = CASES["censored"][0]

    def cost(x):
        *shapes, scale = np.exp(x)
        laws = (Exponentiated(shape, scale) for shape in shapes)
        return -sum(map(reference.log_likelihood, data.values(), laws))

    found = optimize.minimize(cost, np.log([1, 3, 0.4, 0.5]))
    *shapes, scale = np.exp(found.x)
    result = stress_strength(**data)
    assert result.log_likelihood == approx(-found.fun)
    assert result.summary().mle.tolist() == approx(
        [stress_strength_reliability(*shapes), scale, *shapes], rel=1e-4
    )


def test_results_are_the_same_on_every_run_and_in_any_unit():
    data = CASES["free scale"][0]
    first = stress_strength(**data).estimates()
    assert stress_strength(**data).estimates() == first
    for unit in (1e-30, 1e9):
        scaled = {role: reference.in_unit(sample, unit) for role, sample in data.items()}
        r = stress_strength(**scaled).estimates()[0]
        assert (r.mle, r.bayes, *r.credible) == approx(
            (first[0].mle, first[0].bayes, *first[0].credible)
        )


def test_the_model_free_proportion_counts_triples():
    data = samples(1, 3, 0.4, size=8)
    triples = product(*(sample.a for sample in data.values()))
    assert stress_strength(**data).proportion == approx(np.mean([t < x < z for x, t, z in triples]))
    assert stress_strength(**CASES["censored"][0]).proportion is None


def test_ties_count_as_halves():
    strength, lower = Lifetimes.from_times([1, 2], counts=[1, 3]), Lifetimes.from_times([1, 2])
    assert stress_strength(strength=strength, lower=lower).proportion == (0.25 + 3 * 0.75) / 4


def test_different_scales_draw_a_warning():
    data = samples(2, 2, size=40)
    assert stress_strength(**data).cautions() == []
    data["strength"] = reference.in_unit(data["strength"], 3)
    assert "reject a common scale" in stress_strength(**data).cautions()[0]


def test_an_overriding_prior_draws_a_warning():
    result = stress_strength(**samples(1, 3), scale=0.5, strength_prior=Gamma(shape=500, rate=5))
    assert "priors override the data" in result.cautions()[-1]


def test_the_carbon_fibres_are_answered_near_their_model_free_proportion():
    result = stress_strength(
        strength=example("carbon-fibre-10mm"), lower=example("carbon-fibre-20mm")
    )
    r = result.estimates()[0]
    assert r.credible[0] < result.proportion < r.credible[1]


def test_the_quadratic_loss_needs_three_values_a_sample():
    assert stress_strength(**samples(1, 3, 0.4, size=3), scale=0.5).bayes(Quadratic()) > 0
    r = stress_strength(**samples(1, 3, 0.4, size=2), scale=0.5).estimates(loss=Quadratic())[0]
    assert r.bayes is None
    assert "Add failures, use a stronger prior" in r.notes[0]


@pytest.mark.parametrize(
    ("strength", "lower", "message"),
    [([3, 3], [2, 2], "Give a known scale"), ([3, 3.0001], [3, 3.0002], "runs off to infinity")],
)
def test_a_scale_that_cannot_be_estimated_gives_the_cause(strength, lower, message):
    data = {"strength": Lifetimes.from_times(strength), "lower": Lifetimes.from_times(lower)}
    with pytest.raises(NoEstimateError, match=message):
        stress_strength(**data).estimates()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"lower": GROUPED}, "lower stress sample has .* exact or right-censored"),
        ({"upper": Lifetimes.from_times([1], failed=[0])}, "at least one exact value"),
        ({"upper": np.array([1.0, 2.0])}, "from_times"),
        ({"lower_prior": Levy(scale=1)}, "use `jeffreys` or `gamma"),
        ({"scale": 0}, "scale must be"),
    ],
)
def test_bad_arguments_say_what_to_try(change, message):
    with pytest.raises(InputError, match=message):
        stress_strength(**samples(1, 3) | change)
