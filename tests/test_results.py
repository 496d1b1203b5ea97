"""What holds for every public result: it pickles, takes any shape of t0, and names a bad input."""

import inspect
import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import irlib
from irlib import Reliability
from irlib.inference.registry import MODELS

DATA = irlib.example("ball-bearings")
STRESS = irlib.Lifetimes.from_times([12, 19, 24, 33, 41, 28, 22, 52])
KNOWN = [{"model": m, "shape": 2} for m in MODELS if not MODELS[m].shape] + [
    {"model": "eir", "scale": 50}
]
OPTIONS = [{"model": m} for m in (*MODELS, "auto")] + KNOWN


def copied(result):
    return pickle.loads(pickle.dumps(result))


def assert_pickles(result):
    fresh, expected = copied(result), result.summary()
    for twin in (fresh, copied(result)):
        pd.testing.assert_frame_equal(twin.summary(), expected)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("make", [irlib.fit, irlib.check])
def test_fits_and_checks_pickle_before_and_after_use(make, options):
    assert_pickles(make(DATA, **options))


@pytest.mark.parametrize("options", [*OPTIONS[: -len(KNOWN)], {"scale": 30}], ids=str)
def test_systems_pickle_before_and_after_use(options):
    system = irlib.stress_strength(strength=DATA, lower=STRESS, **options)
    fresh, answer = copied(system), system.answer()
    assert fresh.mle() == system.mle()
    assert copied(system).answer() == copied(answer) == answer


@pytest.mark.parametrize("kind", ["fuzzy", "stress-strength"])
def test_study_results_pickle(kind, request):
    study = irlib.load_study(request.path.parent / f"promises/releases/4997d1f/studies/{kind}.toml")
    results = irlib.simulate(replace(study, replications=10))
    fresh, table = copied(results), results.table
    for twin in (fresh, copied(results)):
        pd.testing.assert_frame_equal(twin.table, table)


@pytest.mark.parametrize("kind", [list, tuple, np.array, lambda t: pd.Series(t, index=[7, 3])])
def test_t0_may_be_any_sequence(kind):
    curve, same = Reliability(kind([10, 20])), Reliability(np.array([10.0, 20.0]))
    assert len({curve, same, copied(curve)}) == 1
    assert (str(curve), curve.label) == ("reliability:[10; 20]", "R([10; 20])")
    assert curve not in (Reliability(10), Reliability([[10, 20]]), Reliability([10, 20], age=1))
    rate = 23 / np.sum(DATA.a**-2.0 * DATA.counts)
    assert irlib.fit(DATA).mle(curve) == pytest.approx(1 - np.exp(-rate / np.array([100, 400])))


def test_a_curve_keeps_its_own_times():
    times = np.array([10.0, 20.0])
    curve = Reliability(times)
    times[0] = 5
    assert curve == Reliability([10, 20])


@pytest.mark.parametrize("t0", [[], [10, None], [10, -1], [[1], [2, 3]], ["soon"], {1: 2}, "10"])
def test_a_bad_sequence_of_times_is_named(t0):
    with pytest.raises(irlib.InputError, match="t0 must be"):
        Reliability(t0)


@pytest.mark.parametrize("age", [0, 25])
@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("data", [DATA, irlib.example("cracked-parts")], ids=["exact", "censored"])
def test_a_table_of_times_gives_what_each_time_does(data, options, age):
    fit, times = irlib.fit(data, **options), np.array([[20, 30, 45], [60, 80, 110]])
    for method in (fit.mle, fit.confidence_interval, fit.credible_interval):
        found = np.array(method(Reliability(times, age=age)))
        assert found.shape[-2:] == times.shape
        for row, column in ((0, 2), (1, 0)):
            alone = method(Reliability(times[row, column], age=age))
            assert found[..., row, column] == pytest.approx(alone, abs=1e-3)


@pytest.mark.parametrize(
    "bounds", [([1, 2], [3, None]), ([1, 2], [3, np.nan]), ([1, None], [3, 4])]
)
def test_a_missing_bound_is_told_how_to_write_an_open_end(bounds):
    with pytest.raises(irlib.InputError, match="0 below or `inf` above"):
        irlib.Lifetimes.from_intervals(*bounds)


def calls():
    fit, check = irlib.fit(DATA), irlib.check(DATA)
    system = irlib.stress_strength(strength=DATA, lower=STRESS)
    yield from ((make, {"data": DATA}) for make in (irlib.fit, irlib.check))
    yield irlib.stress_strength, {"strength": DATA, "lower": STRESS}
    for method in (
        fit.mle,
        fit.bayes,
        fit.confidence_interval,
        fit.credible_interval,
        fit.estimate,
    ):
        yield method, {"quantity": irlib.B10()}
    for method in (fit.summary, check.summary, check.estimates, system.summary, system.answer):
        yield method, {}
    yield from ((method, {}) for method in (system.bayes, system.credible_interval))
    yield fit.answer, {"quantity": irlib.B10()}


@pytest.mark.parametrize(
    "wrong", [np.array([1.0, 2.0]), [1, 2], None, "x", np.nan, pd.NA], ids=repr
)
def test_a_wrong_argument_is_named(wrong):
    for call, valid in calls():
        for name, parameter in inspect.signature(call).parameters.items():
            if wrong is not parameter.default:
                with pytest.raises(irlib.InputError, match=name):
                    call(**valid | {name: wrong})
    with pytest.raises(irlib.InputError, match="age"):
        Reliability(50, age=wrong)
    with pytest.raises(irlib.InputError, match="model"):
        irlib.check(DATA).of(wrong)
