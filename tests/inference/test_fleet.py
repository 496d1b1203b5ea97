"""Who is in a fleet: a censored unit need not be in service."""

from dataclasses import replace

import numpy as np
import pytest

import irlib
from irlib import Lifetimes
from irlib.errors import InputError

TIMES, FAILED, COUNTS = [100, 150, 220, 120, 180, 200], [1, 1, 1, 0, 0, 0], [1, 1, 1, 7, 2, 3]
PLAIN = Lifetimes.from_times(TIMES, failed=FAILED, counts=COUNTS)
DATA = Lifetimes.from_times(TIMES, failed=FAILED, counts=COUNTS, removed=[1, 0, 0, 1, 0, 0])


def test_removed_units_are_censored_in_the_fit_and_left_out_of_the_forecast():
    fit = irlib.fit(DATA)
    rate = fit.law.rate
    assert rate == irlib.fit(PLAIN).law.rate
    ages = np.array([180, 200])
    chances = 1 - np.expm1(-rate / (ages + 50) ** 2) / np.expm1(-rate / ages**2)
    forecast = fit.forecast(within=50)
    assert (forecast.running, forecast.plug_in) == (5, pytest.approx(chances @ [2, 3]))


def test_the_fleet_can_be_chosen():
    fit = irlib.fit(replace(DATA, unstarted=4))
    sizes = {
        fleet: fit.forecast(within=50, new_units=10, fleet=fleet).running
        for fleet in ("in-service", "censored", "new")
    }
    assert sizes == {"in-service": 19, "censored": 26, "new": 14}
    with pytest.raises(InputError, match="`fleet` must be"):
        fit.forecast(within=50, fleet="all")


def test_an_empty_fleet_says_why():
    with pytest.raises(InputError, match="out of service"):
        irlib.fit(DATA.select(slice(4))).forecast(within=50)
    with pytest.raises(InputError, match="needs a number of new units"):
        irlib.fit(DATA).forecast(within=50, fleet="new")


def test_removals_survive_selecting_and_joining_and_change_the_digest():
    assert DATA.describe() == "15 units: 3 failed, 5 still running, 7 out of service"
    assert DATA.kinds == PLAIN.kinds
    assert (DATA.select(slice(3)) + DATA.select(slice(3, None))).digest == DATA.digest
    waiting = replace(DATA, unstarted=4)
    assert len({PLAIN.digest, DATA.digest, waiting.digest}) == 3
    assert (waiting + waiting).unstarted == 8


@pytest.mark.parametrize("removed", [[1], [2] * 6, "yes", [np.nan] * 6])
def test_bad_flags_are_refused(removed):
    with pytest.raises(InputError, match="`removed`"):
        Lifetimes.from_times(TIMES, failed=FAILED, removed=removed)
