"""The answer that leads never comes from a model that the data reject, unless it says so."""

import numpy as np
from pytest import approx

import irlib
from irlib import Lifetimes, fit, losses, priors
from irlib.analyses.life.analysis import Analysis
from tests.inference import reference

FANS = irlib.example("generator-fans")
LIVES = np.random.default_rng(0).weibull(3, 300) * np.repeat([40, 2000], [90, 210])


def test_a_rejected_model_keeps_its_estimates_and_gives_up_the_answer():
    analysis = Analysis(fit(FANS), 4000)
    assert analysis.answer.source == "weibull"
    assert analysis.answer.reliability == fit(FANS, model="weibull").bayes(irlib.Reliability(4000))
    assert analysis.estimates["reliability"].bayes == fit(FANS).bayes(irlib.Reliability(4000))


def test_the_prior_on_a_life_goes_with_the_answer_and_one_on_the_shape_is_said_not_to():
    prior = priors.MedianBetween(low=8000, high=60000)
    analysis = Analysis(fit(FANS, model="weibull", shape=6, prior=prior), 4000)
    assert analysis.answer.reliability == fit(FANS, model="weibull", prior=prior).bayes(
        analysis.reliability
    )
    assert "known shape 6" in analysis.source
    assert any("it is not used" in caution for caution in analysis.cautions)


def test_where_no_model_fits_the_answer_is_the_share_that_survived():
    analysis = Analysis(fit(Lifetimes.from_times(LIVES), model="auto"), 500, losses.Linex(2))
    assert analysis.answer.source == "model-free"
    assert analysis.answer.reliability == approx(np.mean(LIVES > 500))
    assert "play no part" in analysis.cautions[0]
    assert analysis.lives.startswith("As a rough guide")


def test_beyond_the_data_the_least_bad_model_is_called_a_rough_guide():
    analysis = Analysis(fit(reference.stopped(LIVES, 2000)), 3000)
    assert analysis.headline.startswith("Perhaps")
    assert "only a rough guide" in analysis.source


def test_models_that_fit_alike_but_extrapolate_apart_are_named():
    assert not any("disagree" in c for c in Analysis(fit(FANS, model="auto"), 4000).cautions)
    far = Analysis(fit(irlib.example("ball-bearings")), 400)
    assert any("the Weibull gives" in caution for caution in far.cautions)


def test_the_lives_are_by_the_answers_method_whatever_the_loss():
    fitted = fit(irlib.example("ball-bearings"), prior=priors.MedianBetween(low=90, high=110))
    median = fitted.bayes(irlib.Median(), losses.Absolute())
    lives = Analysis(fitted, 68, losses.Linex(2)).lives
    assert lives.startswith("By their posterior medians")
    assert f"half by {median:.3g}" in lives
