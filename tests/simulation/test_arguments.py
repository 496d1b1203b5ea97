"""A value of the wrong type, in any place, is refused by name."""

import re

import numpy as np
import pandas as pd
import pytest

import irlib
from irlib import Estimator, Lifetimes, losses, priors, schemes

LAW = irlib.InverseRayleigh(theta=1)
EXPONENTIATED = irlib.ExponentiatedInverseRayleigh(shape=2, scale=1)
DESIGN = irlib.LifeTest(theta=[1], n=[5])
SETTINGS = {"design": DESIGN, "estimators": [Estimator()], "replications": 2, "seed": 1}
STUDY = irlib.Study(**SETTINGS)
JEFFREYS, SQUARED, COMPLETE = priors.Jeffreys(), losses.Squared(), schemes.Complete()
CALLS = [
    (irlib.Study, SETTINGS | {"risk": SQUARED, "level": 0.9, "reference": "MLE"}),
    (irlib.LifeTest, {"theta": [1], "n": [5], "quantities": [irlib.B10()], "scheme": COMPLETE}),
    (irlib.StressTest, {"shapes": [(1, 2)], "n": [(5, 5)]}),
    (Estimator, {"prior": JEFFREYS, "loss": SQUARED, "method": "exact", "name": "Bayes"}),
    (irlib.simulate, {"study": STUDY, "executor": None, "progress": None}),
    (irlib.dump_study, {"study": STUDY}),
    (irlib.load_study, {"source": irlib.dump_study(STUDY).encode()}),
    (irlib.reproduce, {"name": "linex"}),
    (irlib.modified_newton, {"data": Lifetimes.from_times([1, 2]), "multiplier": 1, "steps": 5}),
    (schemes.StoppedAt, {"time": 1}),
    (schemes.StoppedAfter, {"failures": 1}),
    (schemes.StoppedAfter, {"share": 0.5}),
    (schemes.Hybrid, {"failures": 1, "time": 1}),
    (schemes.Progressive, {"removals": [1, 0]}),
    (STUDY.apply, {"data": Lifetimes.from_times([1, 2])}),
    (Estimator, {"model": "weibull"}),
    (irlib.LifeTest, {"theta": [1], "n": [5], "model": "weibull", "shape": [2]}),
    (schemes.Inspected, {"every": 1, "times": 2}),
    (schemes.FuzzySystem, {"sets": schemes.FuzzySystem().sets}),
    (COMPLETE.sample, {"law": LAW, "n": 3, "seed": 1}),
    *((base.parse, {"text": ""}) for base in (schemes.Scheme, priors.Prior, losses.Loss)),
    (Lifetimes.from_times, {"times": [1], "failed": [1], "counts": [1]}),
    (Lifetimes.from_intervals, {"lower": [1], "upper": [2], "counts": [1]}),
    (Lifetimes.from_fuzzy, {"corners": [(1, 2, 3)], "counts": [1]}),
    (irlib.InverseRayleigh, {"theta": 1}),
    (irlib.InverseRayleigh.from_rate, {"rate": 1}),
    (irlib.ExponentiatedInverseRayleigh, {"shape": 1, "scale": 1}),
    *((curve, {"t": 1}) for curve in (LAW.density, LAW.cdf, LAW.reliability, LAW.hazard)),
    (LAW.quantile, {"p": 0.5}),
    *((law.moment, {"order": 1}) for law in (LAW, EXPONENTIATED)),
    (LAW.sample, {"size": 1, "rng": np.random.default_rng(1)}),
    (irlib.LifeQuantile, {"p": 0.5}),
    (irlib.Reliability, {"t0": 1}),
    (priors.MedianBetween, {"low": 1, "high": 2}),
    (priors.InverseGamma, {"shape": 1, "scale": 1}),
    (priors.Gamma, {"shape": 1, "rate": 1}),
    (priors.InverseChiSquare, {"df": 1}),
    (priors.Levy, {"scale": 1}),
    (priors.Double, {"first": JEFFREYS, "second": JEFFREYS}),
    *((loss, {"a": 1}) for loss in (losses.Linex, losses.RelativeLinex, losses.Entropy)),
    (SQUARED.__call__, {"d": 1, "g": 1}),
]
WRONG = [object(), np.array(["a", "b"]), pd.Series(["a", "b"]), {"a": "b"}, [["a"], []], 1j]


@pytest.mark.parametrize(
    ("call", "arguments", "name"),
    [
        pytest.param(call, arguments, name, id=f"{call.__qualname__}-{name}")
        for call, arguments in CALLS
        for name in arguments
    ],
)
def test_a_wrong_type_is_refused_by_name(call, arguments, name):
    for wrong in WRONG:
        with pytest.raises(irlib.InputError, match=rf"\b{re.escape(name)}\b"):
            call(**arguments | {name: wrong})


def test_an_array_is_refused_where_one_value_is_needed():
    pair = np.array([1.0, 2.0])
    with pytest.raises(irlib.InputError, match="`reference`"):
        irlib.Study(**SETTINGS, reference=pair)
    with pytest.raises(irlib.InputError, match="`law`"):
        COMPLETE.sample(irlib.InverseRayleigh(theta=pair), 3, seed=1)
    with pytest.raises(irlib.InputError, match="`shape`"):
        irlib.ExponentiatedInverseRayleigh(shape=pair, scale=1).moment(1)
    with pytest.raises(irlib.InputError, match="`g`"):
        SQUARED([1, 2, 3], pair)
