"""What is typed is used as it was meant, or refused with a reason."""

import pytest

from irlib import InputError
from pages._ui.widgets import typed
from tests.pages.visiting import click, go, link, pick, rerun, type_in, visit, widget

ANY, T0 = (-1e9, 1e9), "Time of interest t₀"


@pytest.mark.parametrize(
    ("entry", "value"),
    {
        "365,5": 365.5,
        "0,75": 0.75,
        "0,750": 0.75,
        "1234,567": 1234.567,
        "1.500": 1.5,
        "1,500.5": 1500.5,
        "1.500,5": 1500.5,
        "1,500,000": 1.5e6,
        "1\N{NO-BREAK SPACE}500,5": 1500.5,
        "\N{MINUS SIGN}2,5e-1": -0.25,
    }.items(),
)
def test_a_number_is_read_with_either_decimal_mark(entry, value):
    assert typed.read(entry, ANY) == value


@pytest.mark.parametrize("entry", ["1,500", "1,2,3", "12 5", "5 h", "nan", "inf", "1e10"])
def test_a_doubtful_number_is_refused(entry):
    with pytest.raises(InputError):
        typed.read(entry, ANY)


def test_a_count_has_no_decimals():
    assert typed.read("1,500", ANY, whole=True) == typed.read("1.500", ANY, whole=True) == 1500
    with pytest.raises(InputError, match="whole"):
        typed.read("1,5", ANY, whole=True)


def test_a_refused_entry_stays_in_its_box_with_the_reason():
    at = type_in(type_in(visit("estimate"), T0, "365,5"), T0, "1,500")
    assert "could be 1500 or 1.5" in at.sidebar.error[0].value
    assert widget(at, "text_input", f"{T0}, typed").value == "1,500"
    assert link(at) == {"t0": "365.5"}
    assert not type_in(at, T0, "1500").error


def test_bounds_in_the_wrong_order_give_no_answer_and_no_report():
    at = type_in(type_in(visit("estimate", {"prior": "median-between"}), "Low", 2000), "High", 1000)
    assert "Low 2,000 and High 1,000" in at.error[0].value
    assert not at.title
    assert not at.get("download_button")
    assert type_in(at, "High", 3000).title


def test_each_kind_of_prior_keeps_its_own_bounds():
    median = {"prior": "median-between", "prior.low": "50", "prior.high": "90"}
    at = pick(visit("estimate", median), "Prior", "life-between")
    assert link(at) == {"prior": "life-between"}
    assert link(pick(type_in(at, "Low", 10), "Prior", "median-between")) == median


def test_a_links_bounds_belong_to_its_prior_on_every_page():
    b10 = {"prior": "life-between", "prior.low": "10", "prior.high": "30"}
    at = go(visit("estimate", b10), "forecast")
    assert link(at) == b10
    at = click(pick(at, "Prior", "jeffreys"), "Add what you know of the life")
    assert link(at) == {"prior": "median-between"}


def test_a_box_that_lags_behind_its_slider_does_not_undo_it_but_can_be_typed_back():
    at = visit("estimate", {"t0": "60"})
    rerun(widget(at, "select_slider", T0).set_value("55"))
    widget(at, "select_slider", T0).set_value("50")
    assert link(type_in(at, T0, 60)) == {"t0": "50"}
    widget(at, "select_slider", T0).set_value("45")
    assert link(type_in(at, T0, 55)) == {"t0": "45"}
    assert link(type_in(at, T0, 60)) == {"t0": "60"}
