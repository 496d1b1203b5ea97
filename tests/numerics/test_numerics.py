"""The root finder and the quadrature, on problems with known answers."""

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from irlib import NoEstimateError
from irlib.numerics.optimize import maximise
from irlib.numerics.quadrature import adaptive_grid
from irlib.numerics.roots import newton, solve
from irlib.numerics.special import log1mexp, log_failed, loglog_complement


def log_gamma_grid(shape, start=0.0):
    return adaptive_grid(lambda x: shape * x - np.exp(x), start)


def test_newton_is_safe_where_the_plain_method_diverges():
    assert newton(lambda x: (np.arctan(x - 3), 1 / (1 + (x - 3) ** 2)), 500.0) == approx(3)


def test_newton_crosses_a_long_plateau_and_comes_back_down_the_cliff():
    def equation(x):
        return np.exp(x - 1400) - 1, np.exp(x - 1400)

    assert newton(equation, 0.0) == approx(1400, abs=1e-9)


def test_each_equation_in_an_array_is_solved_as_if_alone():
    targets = np.array([1e-8, 1.0, 1e8])
    together = solve(lambda x: np.sinh(x) - targets, np.zeros(3))
    assert together == approx(np.arcsinh(targets), rel=1e-9)
    assert together[1] == solve(lambda x: np.sinh(x) - 1.0, 0.0)


def test_with_no_root_the_nearer_bound_is_returned():
    assert solve(lambda x: x - 9, 0.0, low=-1, high=2) == approx(2)


@pytest.mark.parametrize("shape", [0.001, 0.5, 3, 1e4])
@pytest.mark.parametrize("start", [-300.0, 0.0, 40.0])
def test_quadrature_finds_long_tails_and_narrow_peaks_from_afar(shape, start):
    grid = log_gamma_grid(shape, start)
    assert grid.log_total == approx(special.gammaln(shape), abs=1e-9)
    assert grid.mean(grid.nodes) == approx(special.digamma(shape), rel=1e-9)


@pytest.mark.parametrize("shape", [0.5, 3, 1e4])
def test_quantiles_and_the_distribution_function_match_scipy(shape):
    grid, p = log_gamma_grid(shape), np.array([0.001, 0.3, 0.975])
    expected = stats.loggamma(shape).ppf(p)
    assert grid.quantile(p) == approx(expected, abs=1e-8)
    assert grid.cdf(expected) == approx(p, abs=1e-10)


@pytest.mark.parametrize("power", [-2.99, 1, 500])
def test_a_strong_tilt_is_given_nodes_of_its_own(power):
    expected = special.gammaln(3 + power) - special.gammaln(3)
    assert log_gamma_grid(3).log_mean(lambda x: power * x) == approx(expected, rel=1e-9)


def test_a_slight_tilt_keeps_its_digits():
    slope = log_gamma_grid(3).log_mean(lambda x: 1e-14 * x) / 1e-14
    assert slope == approx(special.digamma(3), rel=1e-9)


def test_a_gauss_rule_matches_hermites_for_the_normal_law():
    nodes, weights = adaptive_grid(lambda x: -(x**2) / 2, 0.0).gauss_rule(5)
    expected = special.roots_hermitenorm(5)
    assert nodes == approx(expected[0], abs=1e-9)
    assert weights == approx(expected[1] / np.sqrt(2 * np.pi))


def test_an_integral_that_will_not_settle_is_refused():
    with pytest.raises(NoEstimateError, match="too extreme"):
        adaptive_grid(lambda x: -(x**2) - 3 * (x > 0.3), 0.0)


@pytest.mark.parametrize("shape", [0.5, 3, 1e4])
def test_the_interpolated_density_holds_far_into_the_tails(shape):
    law = stats.loggamma(shape)
    x = np.append(law.ppf([1e-40, 1e-9, 1e-6, 0.025, 0.5]), law.isf([0.025, 1e-6, 1e-9, 1e-40]))
    assert log_gamma_grid(shape).interpolated_log_density(x) == approx(law.logpdf(x), abs=1e-6)


@pytest.mark.parametrize("y", [-700, -37.5, -36.5, -5, np.log(np.log(2)), 0, 3.6, 3.8, 6.5])
def test_the_special_functions_keep_their_digits_in_both_tails(y):
    with mpmath.workdps(400):
        expected = mpmath.log(1 - mpmath.exp(-mpmath.exp(y)))
        assert log_failed(y) == approx(float(expected), rel=1e-13, abs=0)
        assert log1mexp(np.exp(y)) == approx(float(expected), rel=1e-13, abs=0)
        assert loglog_complement(y) == approx(float(mpmath.log(-expected)), rel=1e-13, abs=0)


def test_the_log_of_no_chance_is_minus_infinity_whatever_the_sign_of_zero():
    assert log1mexp(np.array([0.0, -0.0, np.inf])).tolist() == [-np.inf, -np.inf, 0]


@pytest.mark.parametrize("size", [1, 2, 5])
def test_the_peak_of_a_quadratic_is_found_with_its_information(size):
    rng = np.random.default_rng(size)
    root, centre = rng.normal(size=(size + 3, size)), rng.normal(size=size)
    found = maximise(lambda x: -np.square((x - centre) @ root.T).sum(axis=1) / 2, np.zeros(size))
    assert found.is_peak
    np.testing.assert_allclose(found.point, centre, atol=1e-7)
    np.testing.assert_allclose(found.information, root.T @ root, atol=1e-6)
