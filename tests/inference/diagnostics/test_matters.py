from dataclasses import replace

import numpy as np
import pytest

import irlib
from irlib import Lifetimes
from irlib.inference.diagnostics.matters import matters
from irlib.inference.nonparametric.log_rank import log_rank, trend_test

MOTORS = irlib.example("motor-insulation")


def sample(rng, n, kind, effect=0.0):
    columns = {"volts": rng.exponential(size=n), "lot": rng.choice(list("abcd"), n)}
    columns["oven"] = rng.choice([80, 120], n, p=[0.85, 0.15])
    lives = rng.weibull(1.5, n) * np.exp(effect * (columns["lot"] == "a"))
    if kind == "inspected":
        return Lifetimes.from_intervals(np.floor(3 * lives), np.ceil(3 * lives), columns=columns)
    ends = rng.uniform(0.3, 2, n) if kind == "censored" else np.inf
    return Lifetimes.from_times(np.minimum(lives, ends), failed=lives < ends, columns=columns)


def names(found):
    return [each.column for each in found]


def test_the_temperature_of_the_motors_matters_until_it_has_a_term():
    assert names(irlib.fit(MOTORS).matters) == ["celsius"]
    assert irlib.fit(MOTORS, terms=[irlib.terms.Arrhenius("celsius")]).matters == []


@pytest.mark.parametrize("kind", ["complete", "censored", "inspected"])
def test_a_lot_that_lives_three_times_as_long_is_found(kind):
    assert names(matters(sample(np.random.default_rng(0), 150, kind, np.log(3)))) == ["lot"]


def test_the_trend_over_two_values_is_the_log_rank_test():
    rng = np.random.default_rng(0)
    data = sample(rng, 60, "censored")
    data = replace(data, entry=data.a * rng.uniform(-1, 0.8, 60).clip(0))
    hot = data.columns["oven"] > 100
    expected = log_rank([data.select(hot), data.select(~hot)]).statistic
    assert trend_test(data, 1.0 * hot).statistic == pytest.approx(expected)


def test_columns_that_follow_from_the_lives_are_not_causes_of_them():
    data = sample(np.random.default_rng(0), 100, "censored")
    failed = data.d < np.inf
    derived = {
        "minutes": 60 * data.a,
        "cost": np.where(failed, 9 * data.a**2 + data.columns["volts"], np.nan),
    }
    derived["cause"] = np.where(failed, np.where(data.a < 0.4, "surge", "wear"), "none")
    assert matters(replace(data, columns=derived)) == []


def test_a_batch_that_failed_together_counts_once():
    rng = np.random.default_rng(0)
    lives, idle = rng.weibull(2, 30), rng.normal(size=(5, 30))
    columns = {"load": rng.normal(-np.log(lives), 0.3), **dict(zip("abcde", idle, strict=True))}
    data = Lifetimes.from_times(lives, counts=np.full(30, 50), columns=columns)
    assert [each.column for each in matters(data)] == ["load"]
