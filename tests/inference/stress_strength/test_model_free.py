import numpy as np
import pytest
from pytest import approx
from scipy import stats

from irlib import Lifetimes, stress_strength
from irlib.inference.stress_strength.model_free import proportion, proportion_interval


def weibull_samples(rng, n, **scales):
    return {role: Lifetimes.from_times(s * rng.weibull(3, n)) for role, s in scales.items()}


@pytest.mark.parametrize("upper", [{}, {"upper": 3}])
def test_the_proportions_interval_covers_the_truth_about_as_often_as_it_says(upper):
    x, t, z = 2.0**-3, 1, upper.get("upper", np.inf) ** -3  # cubed, the values are exponential
    truth, rng = t / (x + t + z) * x / (x + z), np.random.default_rng(0)
    draws = (weibull_samples(rng, 30, strength=2, lower=1, **upper) for _ in range(600))
    low, high = np.transpose([proportion_interval(samples, 0.9) for samples in draws])
    assert np.mean((low <= truth) & (truth <= high)) == approx(0.9, abs=3 * np.sqrt(0.09 / 600))


def test_samples_that_do_not_overlap_still_leave_doubt():
    samples = {"strength": Lifetimes.from_times([5, 6, 7]), "lower": Lifetimes.from_times([1, 2])}
    assert proportion(samples) == 1
    wilson = stats.binomtest(2, 2).proportion_ci(method="wilson")
    assert proportion_interval(samples, 0.95) == approx(tuple(wilson))


def test_censored_samples_get_their_best_models_answer():
    lives = np.random.default_rng(0).weibull(3, (2, 400)) * [[2], [1]]
    strength, lower = (Lifetimes.from_times(x.clip(max=2.5), failed=x < 2.5) for x in lives)
    system = stress_strength(strength=strength, lower=lower)
    assert system.verdict == "rejected"
    assert system.answer().source == "weibull"
    assert system.answer().reliability == approx(8 / 9, abs=0.035)
