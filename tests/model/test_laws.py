"""One battery over both laws and their rivals."""

from dataclasses import replace

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from irlib import ExponentiatedInverseRayleigh, InputError, InverseRayleigh
from irlib.model.laws import InverseWeibull, Lognormal, Weibull
from tests.model import reference

LAWS = [
    InverseRayleigh(theta=0.4),
    ExponentiatedInverseRayleigh(shape=0.05, scale=1.5),
    ExponentiatedInverseRayleigh(shape=3.6, scale=1.5),
    ExponentiatedInverseRayleigh(shape=1e12, scale=8),
    InverseWeibull(shape=0.8, scale=2),
    Weibull(shape=1.7, scale=2),
    Lognormal(shape=0.6, scale=2),
]
each_law = pytest.mark.parametrize("law", LAWS, ids=repr)


@each_law
@pytest.mark.parametrize("t", [1e-3, 0.03, 0.4, 1.5, 7, 1e4, 1e20])
def test_every_function_matches_the_definition_in_both_tails(law, t):
    with mp.workdps(60):
        log_r, hazard = reference.log_reliability(law, t), reference.hazard(law, t)
        expected = {
            "log_reliability": log_r,
            "log_cdf": reference.log_complement(log_r),
            "log_density": mp.log(hazard) + log_r,
            "reliability": mp.exp(log_r),
            "cdf": -mp.expm1(log_r),
            "density": hazard * mp.exp(log_r),
            "hazard": hazard,
            "log_hazard": mp.log(hazard),
        }
    for name, value in expected.items():
        assert getattr(law, name)(t) == approx(float(value), rel=1e-11, abs=1e-300), name


@each_law
@pytest.mark.parametrize("p", [1e-200, 1e-9, 0.1, 0.5, 0.999])
def test_a_quantile_has_that_fraction_failed(law, p):
    failed = -mp.expm1(reference.log_reliability(law, law.quantile(p)))
    assert float(failed) == approx(p, rel=1e-10, abs=0)


@each_law
def test_the_ends_of_time_are_exact(law):
    ends = np.array([-1, 0, np.inf])
    assert law.cdf(ends).tolist() == [0, 0, 1]
    assert law.reliability(ends).tolist() == [1, 1, 0]
    assert law.density(ends).tolist() == [0, 0, 0]
    assert law.quantile(np.array([0, 1])).tolist() == [0, np.inf]


@each_law
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_a_change_of_unit_changes_nothing_else(law, unit):
    plain = isinstance(law, InverseRayleigh)
    other = replace(law, **{"theta": law.theta / unit**2} if plain else {"scale": law.scale * unit})
    p = np.array([1e-6, 0.3, 0.99])
    t = law.quantile(p)
    assert other.quantile(p) / unit == approx(t, rel=1e-12)
    assert other.reliability(t * unit) == approx(1 - p, rel=1e-11)
    assert other.hazard(t * unit) * unit == approx(law.hazard(t), rel=1e-11, abs=0)


@each_law
def test_samples_follow_the_law(law):
    sample = law.sample(5000, rng=np.random.default_rng(0))
    assert stats.kstest(sample, law.cdf).pvalue > 0.001


@each_law
def test_a_number_in_gives_a_number_out(law):
    for function in (law.density, law.cdf, law.reliability, law.hazard, law.quantile):
        assert isinstance(function(0.5), float)
        assert function(np.full((2, 3), 0.5)).shape == (2, 3)


@pytest.mark.parametrize(
    ("law", "order"), [(LAWS[0], 1), (LAWS[0], -2), (LAWS[1], -1), (LAWS[2], 1), (LAWS[2], 5)]
)
def test_moments_match_integration(law, order):
    expected = integrate.quad(lambda t: t**order * law.density(t), 0, np.inf)[0]
    assert law.moment(order) == approx(expected, rel=1e-7)


def test_divergent_moments_are_infinite():
    assert InverseRayleigh(theta=1).moment(2) == np.inf
    assert ExponentiatedInverseRayleigh(shape=0.5, scale=1).moment(1) == np.inf


def test_shape_one_is_the_plain_law_as_scipy_has_it():
    t = np.array([0.5, 2, 30])
    expected = stats.invweibull(c=2, scale=2).pdf(t)
    assert InverseRayleigh.from_rate(4).density(t) == approx(expected)
    assert ExponentiatedInverseRayleigh(shape=1, scale=2).density(t) == approx(expected)


def test_the_hazard_peaks_just_after_the_scale():
    law = InverseRayleigh.from_rate(9)
    top = optimize.minimize_scalar(lambda t: -law.hazard(t), bracket=(1, 3, 9)).x
    assert top / law.scale == approx(1.069523, abs=1e-6)


@pytest.mark.parametrize("bad", [0, -1, np.nan, np.inf, "two", None])
def test_a_bad_parameter_is_named(bad):
    with pytest.raises(InputError, match="theta must be"):
        InverseRayleigh(theta=bad)
    with pytest.raises(InputError, match="shape must be"):
        ExponentiatedInverseRayleigh(shape=bad, scale=1)


def test_bad_arguments_are_refused():
    with pytest.raises(InputError, match="NaN"):
        LAWS[0].cdf(np.nan)
    with pytest.raises(InputError, match="between 0 and 1"):
        LAWS[0].quantile(1.5)
