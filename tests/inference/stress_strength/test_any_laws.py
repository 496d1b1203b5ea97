"""R under any laws, against closed forms and adaptive quadrature."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

from irlib.inference.stress_strength.any_laws import log_odds
from irlib.model.laws import InverseWeibull, Lognormal, Scaled, Weibull


@pytest.mark.parametrize("ratio", [1e-4, 0.1, 1, 30, 1e4])
def test_two_lognormals_keep_their_digits_however_narrow_or_far_apart(ratio):
    z = np.linspace(-9, 9, 73)
    laws = [Scaled.of(Lognormal, 0.2, z * np.hypot(0.2, 0.2 * ratio))]
    laws.append(Scaled.of(Lognormal, 0.2 * ratio, 0.0))
    assert log_odds(laws) == approx(special.log_ndtr(z) - special.log_ndtr(-z), abs=1e-3)


def test_three_weibulls_of_one_shape_race_as_exponentials():
    x, t, z = np.exp(np.random.default_rng(0).uniform(-12, 12, (3, 300)))
    laws = [Scaled.of(Weibull, 7.0, -np.log(rate) / 7) for rate in (x, t, z)]
    odds = t * x / ((x + z) ** 2 + t * z)
    assert log_odds(laws) == approx(np.log(odds), abs=1e-3)


def test_three_different_laws_match_quadrature():
    x, t, z = stats.weibull_min(40, scale=3), stats.invweibull(1.5), stats.lognorm(0.1, scale=3.3)
    r = integrate.quad(lambda v: x.pdf(v) * t.cdf(v) * z.sf(v), 1, 4, points=[2.5, 3, 3.2])[0]
    laws = [(Weibull, 40.0, np.log(3)), (InverseWeibull, 1.5, 0.0), (Lognormal, 0.1, np.log(3.3))]
    assert special.expit(log_odds([Scaled.of(*law) for law in laws])) == approx(r, abs=5e-5)
