import numpy as np
import pytest
from scipy import stats

import irlib
from irlib import InputError, NoEstimateError, plan_test, priors
from irlib.analyses.plan.document import document

LAWS = {
    "ir": (None, stats.invweibull(2)),
    "inverse-weibull": (3, stats.invweibull(3)),
    "weibull": (1.5, stats.weibull_min(1.5)),
    "lognormal": (0.7, stats.lognorm(0.7)),
}
TARGET = {"t0": 1000, "reliability": 0.9}


def test_a_test_of_exactly_t0_gives_the_textbook_sizes_under_any_law():
    plans = [plan_test(**TARGET, test_time=1000, failures=r, model="weibull") for r in range(4)]
    assert [plan.units for plan in plans] == [29, 46, 61, 76]
    assert not plans[0].what_a_pass_shows


@pytest.mark.parametrize("model", LAWS)
@pytest.mark.parametrize("failures", [0, 2])
def test_a_product_on_the_target_passes_just_seldom_enough(model, failures):
    shape, law = LAWS[model]
    options = TARGET | {"model": model, "shape": shape, "failures": failures, "level": 0.8}

    def passing(units, time, reliability=0.9):
        return stats.binom.cdf(failures, units, law.cdf(law.isf(reliability) * time / 1000))

    plan = plan_test(**options, test_time=700)
    assert passing(plan.units, 700) <= 0.2 < passing(plan.units - 1, 700)
    assert plan.chance_of_passing(0.97) == pytest.approx(passing(plan.units, 700, 0.97))
    assert passing(6, plan_test(**options, units=6).test_time) == pytest.approx(0.2)


@pytest.mark.parametrize("seed", range(30))
def test_one_unit_fewer_would_not_do(seed):
    rng = np.random.default_rng(seed)
    risk, level = 10 ** rng.uniform(-7, -1e-3), rng.choice([0.01, 0.6, 0.95, 0.9999])
    r = int(rng.choice([0, 1, 7, 500]))
    n = irlib.plan_test(t0=1, reliability=1 - risk, level=level, test_time=1, failures=r).units
    passing = stats.binom.cdf(r, [n - 1, n], 1 - (1 - risk))
    assert passing[0] > 1 - level >= passing[1] - 1e-12


def test_a_level_that_is_met_exactly_costs_no_extra_unit():
    assert plan_test(t0=1, reliability=0.9, level=0.19, test_time=1).units == 2


def test_assurance_averages_the_chance_of_passing():
    plan, data = (
        plan_test(t0=30, reliability=0.8, test_time=35, failures=1),
        irlib.example("ball-bearings"),
    )

    def expected(shape, rate):
        rates = stats.gamma(shape, scale=1 / rate)
        return rates.expect(lambda x: stats.binom.cdf(1, plan.units, np.exp(-x / 35**2)))

    assert plan.assurance(priors.Gamma(shape=3, rate=1e-3)) == pytest.approx(
        expected(3, 1e-3), abs=1e-4
    )
    total = data.counts @ data.a**-2.0
    assert plan.assurance(irlib.fit(data)) == pytest.approx(expected(23, total), abs=1e-4)
    with pytest.raises(NoEstimateError, match="proper"):
        plan.assurance(priors.Jeffreys())


def test_it_says_what_a_pass_shows_under_another_shape():
    plan = plan_test(**TARGET, units=10, model="weibull", shape=3)
    shown = plan.what_a_pass_shows
    assert shown["Weibull with shape 3"] == pytest.approx(0.9)
    assert shown["Weibull with shape 2"] == pytest.approx(
        0.05 ** ((1000 / plan.test_time) ** 2 / 10)
    )
    assert "leans on" in document(plan, units_fixed=False).source.text


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "either"),
        ({"units": 3, "test_time": 5}, "either"),
        ({"units": 3, "reliability": 1}, "No test can show"),
        ({"units": 3, "reliability": 90}, "0.9 for 90%"),
        ({"test_time": 0}, "test_time"),
        ({"test_time": 10}, "Test for longer"),
        ({"units": 2, "failures": 2}, "cannot be failed"),
        ({"test_time": 500, "model": "weibull"}, "`shape`"),
        ({"test_time": 500, "shape": 2}, "no `shape`"),
        ({"test_time": 500, "model": "auto"}, "`model`"),
    ],
)
def test_bad_input_is_named(options, cause):
    with pytest.raises(InputError, match=cause):
        plan_test(**TARGET | options)


def test_an_exponential_plan_is_tried_under_other_weibull_shapes():
    plan = irlib.plan_test(t0=1000, reliability=0.9, test_time=2000, model="exponential")
    shown = plan.what_a_pass_shows["Weibull with shape 1.5"]
    assert shown == pytest.approx(0.05 ** (1 / (plan.units * 2**1.5)))
