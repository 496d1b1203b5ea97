"""Regression, against closed forms, the exact two-group posterior, and SciPy's optimiser."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import irlib
from irlib import B10, InputError, Lifetimes, Median, NoEstimateError, Reliability, priors
from irlib.inference.registry import MODELS
from irlib.inference.regression import checks
from irlib.terms import Arrhenius, Factor, Linear, Power

MOTORS, HOT = irlib.example("motor-insulation"), Arrhenius("celsius")
RNG = np.random.default_rng(0)
X = RNG.normal(size=(3, 25))
LOGS = 5 + [0.5, -1, 0] @ X + 0.4 * RNG.normal(size=25)
SAMPLE = Lifetimes.from_times(np.exp(LOGS), columns=dict(zip("abc", X, strict=True)))
LINES = [Linear(name) for name in "abc"]


def labelled(**groups):
    return Lifetimes.joined(
        [replace(d, columns={"lot": [k] * len(d.a)}) for k, d in groups.items()]
    )


def test_complete_lognormal_lives_have_students_posterior():
    design, at = np.vstack([np.ones(25), X]).T, np.array([1, 2, -1, 0.5])
    line, (squares,), *_ = np.linalg.lstsq(design, LOGS)
    covariance = squares / 21 * np.linalg.inv(design.T @ design)
    fit = irlib.fit(
        SAMPLE, model="lognormal", terms=LINES, at=dict(zip("abc", at[1:], strict=True))
    )
    median = stats.t(21, at @ line, np.sqrt(at @ covariance @ at))
    found = np.log(fit.credible_interval(Median()))
    assert found == approx(median.interval(0.95), abs=0.05 * median.std())
    for j, e in enumerate(fit.coefficients.values(), 1):
        slope = stats.t(21, line[j], np.sqrt(covariance[j, j]))
        assert e.mle == approx(line[j], abs=1e-6)
        assert e.credible == approx(slope.interval(0.95), abs=0.05 * slope.std())
        # The likelihood ratio of a slope is n ln(1 + t²/(n - p)).
        reach = np.sqrt(21 * np.expm1(stats.chi2(1).ppf(0.95) / 25) * covariance[j, j])
        assert e.confidence == approx([line[j] - reach, line[j] + reach], abs=1e-4)


@pytest.mark.parametrize("model", [*MODELS, "average"])
def test_a_factor_gives_the_exact_two_group_ratio_for_every_kind_of_row(model):
    def sample(k, times):
        exact = Lifetimes.from_times(k * times, failed=times < 9, entry=k * (times > 5))
        between = Lifetimes.from_intervals([0, 3 * k], [2 * k, 5 * k], counts=[1, 2])
        return exact + between + Lifetimes.from_fuzzy(k * np.array([[2.0, 3, 4]]))

    old, new = sample(1, np.array([1.5, 2, 4, 6, 7, 9, 9])), sample(2, np.array([2, 3, 3.5, 8, 9]))
    exact = irlib.compare_groups({"old": old, "new": new}, model=model).ratio("new")
    found = irlib.fit(labelled(old=old, new=new), model=model, terms=[Factor("lot")])
    e, ends = found.coefficients["lot=new"], np.log(exact.credible)
    assert e.credible == approx(ends, abs=0.05 * np.ptp(ends) / 4)
    assert model == "average" or e.mle == approx(np.log(exact.mle), abs=1e-4)


def test_the_motors_agree_with_survreg_and_their_interval_with_a_profile():
    fit = irlib.fit(MOTORS, model="weibull", terms=[HOT], at={"celsius": 130})
    assert fit.coefficients["celsius"].mle == approx(0.837939, rel=1e-5)
    assert fit.log_likelihood == approx(-146.2543, abs=1e-4)
    x = 11604.518 / (MOTORS.columns["celsius"] + 273.15) - 11604.518 / 403.15

    def cost(point, b10):
        shape = np.exp(point[1])
        law = stats.weibull_min(
            shape, scale=b10 * np.exp(point[0] * x) / (-np.log(0.9)) ** (1 / shape)
        )
        return -np.where(MOTORS.d < np.inf, law.logpdf(MOTORS.a), law.logsf(MOTORS.a)).sum()

    for end in fit.confidence_interval(B10()):
        best = optimize.minimize(cost, [0.8, 1], (end,), method="Nelder-Mead")
        assert 2 * (fit.log_likelihood + best.fun) == approx(3.8415, abs=2e-3)


def test_the_default_condition_is_the_longest_lived_and_moving_it_gives_the_same_digits():
    fit = irlib.fit(MOTORS, model="average", terms=[HOT])
    there = pickle.loads(
        pickle.dumps(irlib.fit(MOTORS, model="average", terms=[HOT], at={"celsius": 130}))
    )
    assert fit.condition == (("celsius", 150),)
    assert fit.at({"celsius": 130}).answer(B10()) == there.answer(B10())


def test_a_prior_on_a_life_speaks_of_the_use_condition():
    prior = priors.LifeBetween(p=0.1, low=29_900, high=30_100)
    fit = irlib.fit(MOTORS, model="weibull", terms=[HOT], at={"celsius": 130}, prior=prior)
    assert fit.credible_interval(B10(), level=0.9) == approx((29_900, 30_100), rel=3e-4)
    assert fit.at({"celsius": 190}).bayes(B10()) < 2000


def test_a_prior_on_the_slope_settles_a_test_that_failed_at_one_temperature_only():
    data = MOTORS.select(MOTORS.columns["celsius"] < 180)
    with pytest.raises(NoEstimateError, match="prior on its slope"):
        irlib.fit(data, model="weibull", terms=[HOT]).answer(B10())
    known = Arrhenius("celsius", prior=priors.SlopeBetween(low=0.79, high=0.81))
    found = irlib.fit(data, model="weibull", terms=[known]).coefficients["celsius"]
    assert (found.mle, found.bayes) == (None, approx(0.8, abs=0.002))


def test_a_fleet_is_forecast_at_each_units_own_condition():
    fit = irlib.fit(MOTORS, model="weibull", terms=[HOT], at={"celsius": 130})
    running = MOTORS.select(MOTORS.d == np.inf)
    chances = [
        [1 - fit.at({"celsius": c}).mle(r), 1 - fit.at({"celsius": c}).bayes(r)]
        for c, r in zip(
            running.columns["celsius"], (Reliability(500, age=a) for a in running.a), strict=True
        )
    ]
    forecast = fit.forecast(within=500)
    assert [forecast.plug_in, forecast.expected] == approx(np.sum(chances, axis=0), rel=1e-6)


def test_a_level_with_no_failures_has_a_bound_and_spares_the_rest():
    old, new = (Lifetimes.from_times(k * np.array([3.0, 4, 6, 9, 11])) for k in (1, 2))
    best = Lifetimes.from_times([20], failed=[0], counts=[8])
    fit = irlib.fit(
        labelled(best=best, old=old, new=new), model="exponential", terms=[Factor("lot")]
    )
    assert fit.coefficients["lot=new"].mle == approx(np.log(2))
    assert fit.coefficients["lot=best"].confidence[1] == np.inf
    answer = fit.at({"lot": "best"}).answer(Reliability(20))
    assert (answer.value, answer.interval) == (None, approx((0.05 ** (1 / 8), 1), rel=1e-4))


def test_rows_with_a_missing_value_are_counted_and_named():
    gaps = replace(SAMPLE, columns={"a": np.where(np.isin(np.arange(25), [2, 6]), np.nan, X[0])})
    data = irlib.fit(gaps, terms=[Linear("a")]).data
    assert (data.units, data.cautions) == (
        23,
        ["Left out 2 units with no value of `a`, in rows 3, 7."],
    )


def test_a_temperature_in_any_unit_gives_one_activation_energy():
    celsius = MOTORS.columns["celsius"]
    columns = {"oven (K)": celsius + 273.15, "deg_F": 1.8 * celsius + 32, "temp": celsius}
    data = replace(MOTORS, columns=columns)
    found = [irlib.fit(data, terms=[Arrhenius(name)]).coefficients[name].mle for name in columns]
    assert found == approx([0.8953246] * 3, rel=1e-5)


@pytest.mark.parametrize(
    ("terms", "at", "cause"),
    [
        ([Linear("same")], None, "`same` is constant"),
        ([Linear("a"), Linear("b"), Linear("sum")], None, "`a` and `b` and `sum` are collinear"),
        ([Arrhenius("a")], {"a": -300}, "absolute zero"),
        ([Power("a")], None, "positive values"),
        ([Factor("lot")], {"lot": "z"}, "`z` is not a level of `lot`"),
        ([Linear("lot")], None, "holds text, such as `x`"),
        ([Factor("a"), Factor("b")], None, "at most 30"),
        ([Linear("volts")], None, "no column called `volts`"),
        ([Linear("a"), Power("a")], None, "two terms"),
        ([Linear("a")], {"b": 1}, "no column called `b` that has a term"),
        ([], {"a": 1}, "needs `terms`"),
        (["a"], None, "`terms` takes"),
    ],
)
def test_bad_input_is_refused_with_its_cause(terms, at, cause):
    columns = {
        "a": X[0],
        "b": X[1],
        "sum": X[0] + X[1],
        "same": [1] * 25,
        "lot": list("xy" * 13)[:25],
    }
    with pytest.raises(InputError, match=cause):
        irlib.fit(replace(SAMPLE, columns=columns), terms=terms, at=at)


@pytest.mark.parametrize("model", ["weibull", "average"])
def test_too_few_failures_are_named(model):
    with pytest.raises(NoEstimateError, match="too few failures, 4 for 5"):
        irlib.fit(SAMPLE.select(slice(4)), model=model, terms=LINES).answer(B10())


def test_the_checks_find_a_bent_relation_and_unequal_shapes():
    def p_values(scales, shapes):
        volts = np.repeat([1.0, 2, 4], 40)
        lives = np.repeat(scales, 40) * np.random.default_rng(0).weibull(np.repeat(shapes, 40))
        data, terms = Lifetimes.from_times(lives, columns={"v": volts}), (Power("v"),)
        model = MODELS["weibull"]
        tests = (
            checks.relation(data, terms, model.family()),
            checks.common_shape(data, terms, model, model.family()),
        )
        return [test.p_value < 0.01 for test in tests]

    assert p_values([16, 4, 1], [2, 2, 2]) == [False, False]
    assert p_values([16, 12, 1], [2, 2, 2]) == [True, False]
    assert p_values([16, 4, 1], [1, 2, 4])[1]


def test_conditions_without_failures_do_not_vouch_for_the_relation():
    volts = np.repeat([1.0, 2, 8, 16], 20)
    lives = np.random.default_rng(0).weibull(3, 80) * (16 / volts) ** 2
    data = Lifetimes.from_times(np.minimum(lives, 5), failed=lives < 5, columns={"v": volts})
    with pytest.raises(irlib.NoEstimateError, match="Too few conditions have failures"):
        checks.relation(data, (Power("v"),), MODELS["weibull"].family())
