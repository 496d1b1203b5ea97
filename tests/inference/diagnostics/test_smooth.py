"""Neyman's smooth test."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from irlib import Lifetimes, check
from irlib.inference.diagnostics.smooth import bartlett_factor
from irlib.inference.registry import MODELS
from tests.inference import reference
from tests.inference.reference import FAMILIES, INF, MIXED

LAWS = {"ir": stats.invweibull(2), **{name: law(1.5, 1) for name, law in FAMILIES.items()}}
LAWS["exponential"] = stats.expon()


def grouped(inspections, counts):
    return Lifetimes.from_intervals([0, *inspections], [*inspections, INF], counts=counts)


@pytest.mark.parametrize("model", ["ir", *FAMILIES])
@pytest.mark.parametrize("spare", [1, 2])
def test_with_few_groups_it_is_the_g_test(model, spare):
    size = 1 if model == "ir" else 2
    inspections = np.array([0.8, 1.2, 1.7, 2.5][: size + spare])
    counts = np.array([210, 260, 190, 150, 170][: size + spare + 1])
    data = grouped(inspections, counts)
    if model == "ir":
        law = reference.Exponentiated(1, reference.best_rate(data) ** 0.5)
    else:
        law = FAMILIES[model](*reference.best_law(data, model)[:2])
    expected = -np.diff([1, *law.sf(inspections), 0]) * counts.sum()
    g = stats.power_divergence(counts, expected, lambda_="log-likelihood").statistic
    test = check(data, model=model).test
    assert test.statistic * bartlett_factor(data) == approx(g, abs=2e-3)
    assert test.p_value == approx(stats.chi2(spare).sf(test.statistic))


@pytest.mark.parametrize("model", MODELS)
def test_a_billion_fuzzy_reports_in_their_expected_shares_show_no_misfit(model):
    sets = [[0, 0, 0.5, 1], [0.5, 1, 1, 1.5], [1, 1.5, 1.5, 2], [1.5, 2, 2, 4], [2, 4, INF, INF]]
    ramps = [(0.5, 1), (1, 1.5), (1.5, 2), (2, 4)]
    beyond = [integrate.quad(LAWS[model].sf, a, b)[0] / (b - a) for a, b in ramps]
    data = Lifetimes.from_fuzzy(sets, counts=np.rint(-1e9 * np.diff([1, *beyond, 0])))
    assert check(data, model=model).test.statistic < 0.01


@pytest.mark.parametrize("model", MODELS)
def test_many_censored_rows_at_the_laws_own_quantiles_show_no_misfit(model):
    times = LAWS[model].ppf((np.arange(20_000) + 0.5) / 20_000)
    assert check(reference.stopped(times, 1.3), model=model).test.statistic < 0.1


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_of_time_does_not_matter(model, unit):
    scaled = check(reference.in_unit(MIXED, unit), model=model).test
    assert scaled.statistic == approx(check(MIXED, model=model).test.statistic, abs=1e-3)


def test_counts_weigh_as_repeated_rows():
    repeated = Lifetimes.from_fuzzy(MIXED.corners.T.repeat(MIXED.counts.astype(int), axis=0))
    assert check(repeated).test.statistic == approx(check(MIXED).test.statistic)


def test_a_lack_of_survivors_counts_against_a_law_that_expects_many():
    data = Lifetimes.from_intervals([1, 2, 3], [2, 3, 4], counts=[20, 3, 20])
    assert check(data).test.p_value < 0.05


@pytest.mark.parametrize(("size", "share"), [(500, 0.02), (40, 0.6)])
def test_the_p_values_of_true_censored_samples_are_uniform(size, share):
    end = LAWS["ir"].ppf(share)
    samples = (reference.stopped(t, end) for t in reference.draw((60, size), seed=4))
    p_values = [check(data).test.p_value for data in samples]
    assert stats.kstest(p_values, "uniform").pvalue > 0.01
