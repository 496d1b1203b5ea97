"""Stress-strength studies against `irlib.stress_strength`, SciPy and samples drawn in full."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import irlib
from irlib import Estimator, losses, priors
from irlib.simulation.summary import caveats
from tests.simulation.helpers import JEFFREYS, MLE, rows, stress_study

GAMMAS = tuple(priors.Gamma(shape=a, rate=b) for a, b in ((4, 2.2), (3.8, 2.7), (5.39, 2.09)))
LOSSES = ["squared", "absolute", "linex:4", "relative-linex:-1", "entropy:1", "precautionary"]
SHAPES, SIZES = (0.5, 0.92, 1.3), (12, 20, 15)


def with_exposure(total, n):
    """n equal values for which -Σ ln(1 - exp(-1/t²)) is `total`."""
    return irlib.Lifetimes.from_times([(-np.log(-np.expm1(-total / n))) ** -0.5], counts=[n])


@pytest.mark.parametrize("samples", [2, 3])
@pytest.mark.parametrize("loss", [*LOSSES, "quadratic"])
def test_batched_estimates_are_those_of_stress_strength(samples, loss):
    shapes, sizes, loss = SHAPES[:samples], SIZES[:samples], losses.Loss.parse(loss)
    design = irlib.StressTest(shapes=[shapes], n=[sizes])
    estimators = (MLE, Estimator(prior=GAMMAS[:samples], loss=loss))
    found = design.replicate(estimators, 0.6, 4, np.random.default_rng(1))
    rng = np.random.default_rng(1)
    exposures = np.array([rng.gamma(n, 1 / a, 4) for n, a in zip(sizes, shapes, strict=True)])
    for k, totals in enumerate(exposures.T):
        given = {}
        for i, role in enumerate(["strength", "lower", "upper"][:samples]):
            given |= {role: with_exposure(totals[i], sizes[i]), f"{role}_prior": GAMMAS[i]}
        system = irlib.stress_strength(**given, scale=1)
        assert found.values[:, 0, k] == approx([system.mle(), system.bayes(loss)], rel=1e-6)
        if samples == 2:
            low, high = system.credible_interval(level=0.6)
            assert found.widths[1, 0, k] == approx(high - low, rel=1e-6)
            assert found.covered[1, 0, k] == (low <= design.truths["R"] <= high)


def test_the_study_matches_samples_drawn_by_inversion():
    rng, estimates, draws = np.random.default_rng(1), [], []
    for shape, n in zip(SHAPES, SIZES, strict=True):
        x = 0.5 / np.sqrt(-np.log1p(-(rng.random((20_000, n)) ** (1 / shape))))
        estimates.append(-n / np.log(-np.expm1(-((0.5 / x) ** 2))).sum(axis=1))
        draws.append(x[:, :12])
    (a, a1, a2), (x, t, z) = estimates, draws
    mle = a * a1 / ((a + a2) * (a + a1 + a2))
    found = rows(stress_study(MLE, shapes=SHAPES, n=SIZES))
    assert found.loc["mean", "truth"] == approx(np.mean((t < x) & (x < z)), abs=0.002)
    assert abs(found.loc["mean", "exact"] - mle.mean()) < 3 * stats.sem(mle)


@pytest.mark.parametrize("n", [(1, 1), (1, 4), (2, 2), (3, 30), (25, 25), (10**6, 5)], ids=str)
@pytest.mark.parametrize("shapes", [(1, 2), (1000, 1), (1, 1e5)], ids=str)
def test_an_exact_value_is_the_integral_over_the_f_law_or_is_not_claimed(shapes, n):
    odds, law = shapes[1] / shapes[0], stats.f(2 * n[0], 2 * n[1])
    u = np.linspace(-60, 60, 12_001)
    mle, weights = odds / (odds + np.exp(-u)), np.exp(law.logpdf(np.exp(u)) + u)
    expected = [integrate.trapezoid(g * weights, u) for g in (mle, (mle - odds / (1 + odds)) ** 2)]
    found = rows(stress_study(MLE, shapes=shapes, n=n, replications=2)).loc[
        ["mean", "mse"], "exact"
    ]
    for value, integral in zip(found, expected, strict=True):
        assert value == approx(integral, rel=1e-4, abs=0) or (np.isnan(value) and min(n) <= 5)


@pytest.mark.parametrize("samples", [2, 3])
@pytest.mark.parametrize("loss", LOSSES[:3])
def test_simulated_values_are_within_their_errors_of_exact(samples, loss):
    estimator = Estimator(prior=GAMMAS[0], loss=losses.Loss.parse(loss))
    design = {"shapes": SHAPES[:samples], "n": (25, 50, 25)[:samples], "replications": 300}
    found = rows(stress_study(estimator, risk=losses.Quadratic(), **design))
    found = found.loc[["mean", "mse", "risk"]]
    assert (abs(found["value"] - found["exact"]) < 4 * found["mcse"]).all()


def test_jeffreys_intervals_cover_at_their_level_with_two_samples():
    found = rows(stress_study(JEFFREYS, shapes=(1, 3), n=(3, 8), replications=4000, level=0.8))
    assert abs(found.loc["coverage", "value"] - 0.8) < 3 * found.loc["coverage", "mcse"]


def test_three_samples_get_no_interval_and_a_note():
    coverage = rows(stress_study(MLE, shapes=SHAPES, n=SIZES)).loc["coverage"]
    assert np.isnan(coverage["value"]) and coverage["note"] == caveats.NO_INTERVAL


def test_samples_too_small_for_the_quadratic_loss_say_so():
    estimator = Estimator(prior=priors.Jeffreys(), loss=losses.Quadratic())
    missing = rows(stress_study(estimator, shapes=SHAPES, n=(2, 9, 9))).loc["missing"]
    assert missing["value"] == missing["exact"] == 1000
    assert "Add failures" in missing["note"]
