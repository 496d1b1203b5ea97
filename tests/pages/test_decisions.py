import pytest

from tests.pages.visiting import click, go, pick, rerun, text, type_in, upload, visit


def test_with_nothing_running_the_page_says_so_and_offers_new_units():
    at = visit("forecast")
    assert "No unit in these data is still running" in text(at)
    assert "of 7 new units" in type_in(at, "New units", 7).title[0].value
    assert "of 58 running units" in click(at, "See a fleet in service").title[0].value


def test_units_out_of_service_are_left_out_until_asked_for():
    at = visit("forecast", {"source": "upload", "model": "weibull"})
    upload(at, b"month,at risk,failed,withdrawn\n6,50,3,10\n12,37,6,9\n18,22,2,5")
    assert "of 15 running units" in at.title[0].value
    assert "of 39 running units" in click(at, "Forecast those too").title[0].value
    assert "of 100 new units" in pick(at, "Fleet", "new").title[0].value


def test_the_data_and_the_model_follow_from_estimate():
    at = visit("estimate", {"source": "upload", "model": "weibull"})
    upload(at, b"hours,status,count\n120,failed,2\n340,failed,3\n400,running,10000000\n")
    assert "of 10,000,000 running units" in go(at, "forecast").title[0].value
    assert "Model: Weibull" in text(at)


@pytest.mark.parametrize("belief", ["prior", "data"])
def test_a_belief_gives_the_overall_chance_of_passing(belief):
    at = visit("plan")
    assert at.title[0].value == "Test 29 units for a time of 1,000, with no failures"
    assert "overall chance of passing" in text(pick(at, "What you know of the product", belief))


def test_an_impossible_plan_keeps_its_settings():
    at = visit("plan", {"plan.given": "units", "plan.units": "2", "plan.failures": "2"})
    assert "cannot be failed" in text(at)
    assert "Test 2 units" in type_in(at, "Failures allowed", 1).title[0].value


def test_a_plan_from_earlier_data_says_that_its_link_leaves_them_out():
    at = upload(visit("plan", {"plan.belief": "data", "source": "upload"}), b"900\n1500\n2400\n")
    assert "Your own data are never in it" in text(at)


def test_one_click_names_the_law_of_a_plan():
    at = visit("plan", {"plan.time": "500"})
    assert "The safe end is 455 units, for shape 4" in text(at)
    (button,) = (b for b in at.button if b.label == "Assume the Weibull")
    assert "Test 114 units" in rerun(button.click()).title[0].value
