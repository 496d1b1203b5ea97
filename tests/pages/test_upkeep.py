"""Forecast's spares, and its tabs for periods and replacement."""

from unittest import mock

from irlib.inference import renewals
from tests.pages.visiting import link, pick, text, type_in, visit

FANS = {"example": "generator-fans", "model": "weibull"}


def test_a_link_holds_the_settings_of_both_tabs_whichever_is_open():
    given = FANS | {"periods": "4", "cost-ratio": "12", "periods.cost.given": "on"}
    given["periods.cost"] = "250"
    assert link(visit("forecast", given)).items() >= given.items()
    at = visit("forecast", given | {"forecast.view": "periods"})
    assert "Each period lasts 500 hours" in text(at)
    assert "At 250 a failure" in text(at)
    assert link(type_in(at, "Periods", 8))["periods"] == "8"


def test_a_complete_sample_has_an_age_and_a_low_ratio_is_explained():
    at = visit("forecast", {"example": "ball-bearings", "forecast.view": "replacement"})
    assert "Replace at an age of about" in text(at)
    assert text(at).count("This averages four laws") == 1
    assert "replacing early never pays" in text(type_in(at, "Cost ratio", 0.5))
    assert "Running to failure is as good" in text(type_in(at, "Cost ratio", 1.2))


def test_renewals_are_counted_again_only_when_they_change():
    at = visit("forecast", FANS | {"within": "2345"})
    with mock.patch.object(renewals, "cumulants", wraps=renewals.cumulants) as counted:
        type_in(at, "Chance that the spares last", 0.8)
        assert not counted.called
        for change in (
            lambda: type_in(at, "Horizon", 2346),
            lambda: pick(at, "Model", "lognormal"),
        ):
            counted.reset_mock()
            change()
            assert counted.called
