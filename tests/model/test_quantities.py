"""Every route to a quantity gives the same value."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from irlib import (
    B10,
    InputError,
    InverseRayleigh,
    LifeQuantile,
    Median,
    Rate,
    Reliability,
    Scale,
    Theta,
)
from irlib.inference.engines.rayleigh.quantities import at_rate, invert, log_at

SCIPY = stats.invweibull(c=2, scale=3)
AT_RATE_9 = {
    Theta(): 1 / 9,
    Rate(): 9,
    Scale(): 3,
    Median(): SCIPY.median(),
    B10(): SCIPY.ppf(0.1),
    LifeQuantile(0.999): SCIPY.ppf(0.999),
    Reliability(4): SCIPY.sf(4),
}


@pytest.mark.parametrize(("quantity", "value"), AT_RATE_9.items(), ids=str)
def test_a_quantity_agrees_with_scipy_by_every_route(quantity, value):
    assert quantity.of(InverseRayleigh.from_rate(9)) == approx(value)
    assert at_rate(quantity, 9) == approx(value)
    assert log_at(quantity, np.log(9)) == approx(np.log(value))


@pytest.mark.parametrize(("quantity", "value"), AT_RATE_9.items(), ids=str)
def test_inverting_gives_the_log_rate_and_its_slope(quantity, value):
    u, stretch = invert(quantity, value)
    slope = (at_rate(quantity, 9 * np.exp(1e-6)) - at_rate(quantity, 9 * np.exp(-1e-6))) / 2e-6
    assert (u, stretch) == approx((np.log(9), 1 / abs(slope)))


def test_log_reliability_survives_a_rate_that_underflows():
    assert log_at(Reliability(1), -5000.0) == -5000


def test_labels_show_the_argument():
    assert (LifeQuantile(0.01).label, Reliability(2500).label) == ("B1 life", "R(2,500)")


@pytest.mark.parametrize("bad", [0, -1, np.nan, np.inf, 1e300, "soon"])
def test_a_bad_argument_is_refused(bad):
    with pytest.raises(InputError, match="t0 must be"):
        Reliability(bad)
    with pytest.raises(InputError, match="fraction failed `p` must be"):
        LifeQuantile(bad)
