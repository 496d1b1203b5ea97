"""An argument of an unexpected type gives the right number, or a message that says what to pass."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import irlib
from irlib import B10, InputError, Lifetimes, Reliability, losses, priors, schemes
from tests.inference.reference import CENSORED, EXACT

FIT, LAW = irlib.fit(CENSORED), irlib.InverseRayleigh(theta=1)
TIMES = np.array([1.0, 2.0])
STUDY = irlib.Study(design=irlib.LifeTest(theta=[1], n=[5]), estimators=[irlib.Estimator()])


@pytest.mark.parametrize("kind", [int, np.int64, np.float32])
def test_any_type_of_number_is_computed_with_as_a_float(kind):
    t0 = kind(2**33)  # its square overflows a 64-bit integer
    fitted = irlib.fit(Lifetimes.from_times([t0]))
    assert fitted.mle(Reliability(t0)) == approx(1 - math.exp(-1), rel=1e-12)
    law = irlib.ExponentiatedInverseRayleigh(shape=kind(2), scale=t0)
    assert law.reliability(np.array([t0])) == approx([(1 - math.exp(-1)) ** 2], rel=1e-12)
    assert losses.Squared()(t0, kind(0)) == 2.0**66


def test_a_cost_takes_lists_and_is_infinite_at_its_poles():
    assert losses.Quadratic()([1, 3], 2) == approx([0.25, 0.25])
    for loss in (losses.Precautionary(), losses.Entropy(2), losses.Entropy(-2)):
        assert loss(0, 1) == math.inf


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: Lifetimes.from_times(pd.date_range("2020", periods=2)), "Subtract the start"),
        (lambda: Lifetimes.from_times(pd.to_timedelta([1, 2], unit="h")), "divide a duration"),
        (lambda: Lifetimes.from_times(np.ma.array(TIMES, mask=[0, 1])), "Row 2"),
        (lambda: EXACT + [1, 2], "takes a Lifetimes"),  # noqa: RUF005
        (lambda: irlib.modified_newton([1, 2]), "takes a Lifetimes"),
        (lambda: irlib.modified_newton(EXACT, steps=2.5), "whole number"),
        (lambda: irlib.stress_strength(strength=EXACT, lower=[1, 2]), "`lower` takes a Lifetimes"),
        (lambda: irlib.stress_strength(strength=EXACT, lower=EXACT).bayes("squared"), "a loss"),
        (lambda: FIT.mle(B10), r"Call it, as in `B10\(…\)`"),
        (lambda: FIT.bayes(Reliability(TIMES)), "each time in turn"),
        (lambda: FIT.credible_interval(Reliability(TIMES), hpd=True), "each time in turn"),
        (lambda: FIT.summary(t0=TIMES), "each time in turn"),
        (lambda: irlib.check(EXACT).summary(t0=TIMES), "each time in turn"),
        (lambda: FIT.confidence_interval(B10(), level=[0.9, 0.95]), "a number between"),
        (lambda: FIT.credible_interval(B10(), level="0.9"), "not the text `0.9`"),
        (lambda: priors.Gamma(shape=TIMES, rate=1), "shape must be a finite number"),
        (lambda: priors.Jeffreys() * "levy:scale=1", "takes a prior"),
        (lambda: priors.Prior.parse(None), "a name as text"),
        (lambda: losses.Entropy(1)(-1, 2), "positive estimate"),
        (lambda: LAW.density("soon"), "must be numbers"),
        (lambda: LAW.moment(math.nan), "order must be a finite number"),
        (lambda: LAW.sample(3, rng=1), "default_rng"),
        (lambda: schemes.Complete().sample(LAW, 5, seed=-1), "`seed` must be"),
        (lambda: irlib.simulate(STUDY, executor=4), "Executor"),
        (lambda: irlib.simulate(STUDY, progress=True), "takes a function"),
        (lambda: irlib.dump_study(STUDY.design), "takes a Study"),
        (lambda: irlib.load_study(irlib.dump_study(STUDY)), "encode"),
    ],
)
def test_an_argument_of_the_wrong_type_is_refused_with_advice(ask, message):
    with pytest.raises(InputError, match=message):
        ask()
