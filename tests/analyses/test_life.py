"""The answer that leads never comes from a model that the data reject, unless it says so."""

import numpy as np
from pytest import approx

import irlib
from irlib import Lifetimes, fit, losses, priors
from irlib.analyses.life import words
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.life.document import document
from irlib.analyses.shared.origin import Origin
from irlib.document import text
from tests.inference import reference

FANS = irlib.example("generator-fans")
LIVES = np.random.default_rng(0).weibull(3, 300) * np.repeat([40, 2000], [90, 210])


def topics(analysis):
    return [message.topic for message in analysis.cautions]


def test_a_rejected_model_keeps_its_estimates_and_gives_up_the_answer():
    analysis = Analysis(fit(FANS), 4000)
    assert analysis.answer.source == "weibull"
    assert analysis.answer.reliability == fit(FANS, model="weibull").bayes(irlib.Reliability(4000))
    assert analysis.estimates(analysis.fit)["reliability"].bayes == fit(FANS).bayes(
        irlib.Reliability(4000)
    )


def test_the_prior_on_a_life_goes_with_the_answer_and_one_on_the_shape_is_said_not_to():
    prior = priors.MedianBetween(low=8000, high=60000)
    analysis = Analysis(fit(FANS, model="weibull", shape=6, prior=prior), 4000)
    assert analysis.answer.reliability == fit(FANS, model="weibull", prior=prior).bayes(
        analysis.reliability
    )
    assert "known shape 6" in words.source(analysis)
    assert "set-aside" in topics(analysis)


def test_where_no_model_fits_the_answer_is_the_share_that_survived():
    analysis = Analysis(fit(Lifetimes.from_times(LIVES), model="auto"), 500, losses.Linex(2))
    assert analysis.answer.source == "model-free"
    assert analysis.answer.reliability == approx(np.mean(LIVES > 500))
    assert topics(analysis) == ["no-prior-needed"]
    median = analysis.answer_on(irlib.Median())
    assert (median.source, median.value) == ("model-free", np.sort(LIVES)[149])
    assert f"half by {median.value:,.0f}"[:-2] in words.lives(analysis)


def test_beyond_the_data_the_least_bad_model_is_called_a_rough_guide():
    analysis = Analysis(fit(reference.stopped(LIVES, 2000)), 3000)
    assert analysis.answer.rough
    assert words.headline(analysis, analysis.subject).startswith("Perhaps")
    assert "only a rough guide" in words.source(analysis)


def test_models_that_fit_alike_but_extrapolate_apart_are_named():
    assert not topics(Analysis(fit(FANS, model="auto"), 4000))
    far = Analysis(fit(irlib.example("ball-bearings")), 400)
    assert any("the Weibull gives" in caution.text for caution in far.cautions)


def test_the_lives_are_by_the_answers_method_whatever_the_loss():
    fitted = fit(irlib.example("ball-bearings"), prior=priors.MedianBetween(low=90, high=110))
    median = fitted.bayes(irlib.Median(), losses.Absolute())
    lives = words.lives(Analysis(fitted, 68, losses.Linex(2)))
    assert lives.startswith("By their posterior medians")
    assert f"half by {median:.3g}" in lives


def test_a_life_that_overflows_is_one_blank_cell_with_its_reason():
    data = Lifetimes.from_times(
        [0.1, 0.2, 1, 5, 20, 150, 600, 1370], failed=[1] * 7 + [0], counts=[1] * 7 + [10**6]
    )
    analysis = Analysis(fit(data, model="inverse-weibull"), 1000)
    assert analysis.estimates(analysis.fit)["mean"].bayes is None
    assert analysis.answer.value == approx(1 - 7e-6, abs=1e-6)
    assert "Mean life: " in text.render(document(analysis, Origin("Circuits", "")))
