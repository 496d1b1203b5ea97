"""Each law's verdict, and the automatic choice."""

import numpy as np
import pytest
from scipy import stats

from irlib import Lifetimes, check, fit
from irlib.inference.diagnostics.verdicts import ranked
from irlib.inference.registry import MODELS
from irlib.inference.selection import choose, select
from tests.inference import reference
from tests.inference.reference import EXACT, INF


def ideal(law, size):
    return law.ppf((np.arange(size) + 0.5) / size)


def verdicts(data):
    return {check(data, model=model).verdict for model in MODELS}


TIMES = ideal(stats.weibull_min(2), 30)
MIXTURE = np.append(ideal(stats.weibull_min(3, scale=0.1), 30), ideal(stats.weibull_min(3), 70))
SURVIVOR = Lifetimes.from_times([1], failed=[0])


@pytest.mark.parametrize("end", [INF, 1.5, 1])
def test_a_mixture_of_weak_and_strong_units_rejects_every_law(end):
    data = reference.stopped(MIXTURE, end)
    assert verdicts(data) == {"rejected"}
    assert select(fit(data)).none_fits
    assert choose([data]) is ranked(data)[0].model


@pytest.mark.parametrize("age", [1e-6, 0.5, 2, 50])
def test_one_survivor_does_not_overturn_a_rejection(age):
    assert verdicts(Lifetimes.from_times(MIXTURE) + reference.in_unit(SURVIVOR, age)) == {
        "rejected"
    }


def test_inspected_weibull_lives_mostly_reject_the_inverse_rayleigh():
    edges = np.append(0.3 * np.arange(7), INF)
    groups = np.searchsorted(edges, np.random.default_rng(0).weibull(2, (40, 50)))
    samples = (Lifetimes.from_intervals(edges[g - 1], edges[g]) for g in groups)
    assert sum(check(data).verdict == "rejected" for data in samples) >= 30


@pytest.mark.parametrize(
    "data",
    [
        Lifetimes.from_times([*TIMES, 1e-12]),
        Lifetimes.from_times([*TIMES, 1e-12]) + SURVIVOR,
        Lifetimes.from_times([*TIMES, 1e12]) + SURVIVOR,
        Lifetimes.from_times(TIMES) + Lifetimes.from_fuzzy([[1e-9, 2e-9, 3e-9], [1e5, 2e5, 3e5]]),
        Lifetimes.from_times(TIMES, failed=TIMES < 1, counts=[1e10] * 30),
        Lifetimes.from_times([5, 6, 7], failed=[1, 1, 0], counts=[200, 200, 30]),
    ],
    ids=["early", "early, censored", "late, censored", "fuzzy", "huge counts", "ties"],
)
@pytest.mark.filterwarnings("error")
def test_wild_data_get_a_finite_test(data):
    for model in MODELS:
        test = check(data, model=model).test
        assert np.isfinite(test.statistic)
        assert 0 <= test.p_value <= 1
    assert check(data).verdict == "rejected"


@pytest.mark.parametrize(
    "data",
    [
        Lifetimes.from_intervals([0, 5], [5, INF], counts=[20, 30]),
        Lifetimes.from_intervals(0 * TIMES, TIMES),
        Lifetimes.from_times(TIMES, failed=TIMES < 0.3),
    ],
    ids=["one inspection", "all found failed", "three failures"],
)
def test_data_that_cannot_be_tested_are_undecided(data):
    assert verdicts(data) == {"undecided"}


@pytest.mark.parametrize(
    ("times", "model"),
    [
        (EXACT.a, "ir"),
        (ideal(stats.expon, 80), "weibull"),
        (ideal(stats.lognorm(1), 200), "lognormal"),
    ],
)
def test_the_automatic_choice_finds_the_law(times, model):
    assert choose([Lifetimes.from_times(times)]).name == model
