"""The losses as costs. Their Bayes estimates are tested with the posteriors."""

import math

import pytest
from pytest import approx

from irlib import InputError
from irlib.model.losses import Entropy, Linex, Loss, RelativeLinex

COSTS_OF_3_FOR_2 = {
    "squared": 1,
    "absolute": 1,
    "linex:2": math.e**2 - 3,
    "relative-linex:2": math.e - 2,
    "entropy:2": 1.25 - math.log(2.25),
    "precautionary": 1 / 3,
    "quadratic": 0.25,
}


@pytest.mark.parametrize(("name", "cost"), COSTS_OF_3_FOR_2.items())
def test_costs_match_values_worked_by_hand(name, cost):
    loss = Loss.parse(name)
    assert loss(3.0, 2.0) == approx(cost)
    assert loss(2.0, 2.0) == 0
    assert str(loss) == name


@pytest.mark.parametrize("family", [Linex, RelativeLinex, Entropy])
def test_a_positive_shape_punishes_overestimates(family):
    assert family(2)(3.0, 2.0) > family(-2)(3.0, 2.0)
    assert family(2)(1.0, 2.0) < family(-2)(1.0, 2.0)


@pytest.mark.parametrize("family", [Linex, RelativeLinex, Entropy])
def test_shape_zero_is_the_limit_of_its_family(family):
    assert family(1e-9)(3.0, 2.0) / 0.5e-18 == approx(family(0)(3.0, 2.0), rel=1e-8)


def test_the_log_cost_survives_where_the_cost_overflows():
    assert Linex(5).log(1001.0, 1.0) == 5000


def test_mlinex_is_another_name_for_the_entropy_loss():
    assert Loss.parse("mlinex:-1.5") == Entropy(-1.5)


@pytest.mark.parametrize("text", ["linex", "linex:nan", "linex:inf", "entropy:1e6", "squared:2"])
def test_a_bad_shape_is_refused(text):
    with pytest.raises(InputError, match=r"shape `a` must be|Write it as"):
        Loss.parse(text)
