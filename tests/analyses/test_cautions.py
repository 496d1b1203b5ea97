"""Warnings that the fit test does not give."""

import numpy as np
import pytest

from irlib import Lifetimes, example, fit
from irlib.analyses.shared.cautions import about_fit, early_failure
from irlib.model.priors import Gamma, InverseGamma, MedianBetween
from irlib.model.quantities import Reliability
from irlib.text import number
from tests.inference import reference
from tests.inference.reference import EXACT


def cautions(fitted, reliability):
    return [message.text for message in about_fit(fitted, reliability)]


def test_an_ordinary_fit_draws_none():
    assert cautions(fit(EXACT, prior=MedianBetween(low=0.5, high=3)), Reliability(1)) == []


def test_a_prior_for_lives_near_one_overrides_data_in_other_units():
    fitted = fit(example("ball-bearings"), prior=InverseGamma(shape=3, scale=4))
    [caution] = cautions(fitted, Reliability(50))
    assert caution.startswith("The prior overrides the data")
    assert "time unit" in caution


def test_a_prior_on_the_shape_can_override_the_data():
    [caution] = cautions(fit(EXACT, model="eir", prior=Gamma(shape=500, rate=5)), Reliability(1))
    assert "pulls the estimate of the shape α to" in caution


def test_one_early_failure_is_named_with_the_answer_without_it():
    [caution] = cautions(fit(EXACT + Lifetimes.from_times([0.05])), Reliability(1))
    without = -np.expm1(-8 / np.sum(EXACT.a**-2))
    assert "One early failure, at 0.05, supplies 98." in caution
    assert f"R(1) would be {number(without)} instead of" in caution


@pytest.mark.parametrize("size", [2, 5, 30])
def test_true_samples_mostly_escape_the_early_failure_warning(size):
    samples = map(Lifetimes.from_times, reference.draw((300, size), seed=size))
    assert np.mean([any(early_failure(fit(data), Reliability(1))) for data in samples]) < 0.4


@pytest.mark.parametrize(("t0", "warned"), [(0.3, True), (0.32, False), (10, False), (11, True)])
def test_a_time_far_outside_the_data_is_an_extrapolation(t0, warned):
    assert any("far outside the data" in c for c in cautions(fit(EXACT), Reliability(t0))) == warned


def test_with_no_failures_the_prior_is_said_to_decide():
    data = Lifetimes.from_times([100, 200], failed=[0, 0])
    (caution,) = cautions(fit(data, prior=MedianBetween(low=300, high=900)), Reliability(150))
    assert "the answer rests on the prior" in caution
