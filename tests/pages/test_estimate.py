import numpy as np
import pytest

import irlib
from irlib.data.examples import EXAMPLES
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from tests.pages.visiting import charts, click, go, link, pick, text, type_in, visit, widget


def test_the_answer_is_the_posterior_mean_of_the_reliability():
    times = irlib.example("ball-bearings").a
    expected = 1 - (1 + 1 / (np.sum(times**-2.0) * 50**2)) ** -len(times)
    at = type_in(visit("estimate"), "Time of interest t₀", 50)
    assert at.title[0].value == f"About {expected:.1%} of units last beyond 50 million revolutions"
    assert link(at) == {"t0": "50"}


@pytest.mark.parametrize("example", EXAMPLES)
@pytest.mark.parametrize("model", ["ir", "eir"])
def test_every_example_has_a_verdict_and_a_curve(example, model):
    at = visit("estimate", {"example": example, "model": model, "view": "priors"})
    assert irlib.check(irlib.example(example), model=model).headline in text(at)
    assert charts(at)


def test_every_prior_meets_every_loss():
    table = visit("estimate", {"view": "priors", "quantity": "theta"}).table[0].value
    assert table.shape == (len(Prior.family()), 1 + len(Loss.family()))
    s = np.sum(irlib.example("ball-bearings").a ** -2.0)
    assert float(table["Quadratic"][0]) == pytest.approx(s / 24, rel=1e-3)


def test_a_rejection_offers_the_next_model_in_one_click():
    at = visit("estimate", {"example": "generator-fans"})
    assert "does not fit" in at.error[0].value
    click(at, "Use the exponentiated model")
    assert "exponentiated inverse Rayleigh model is plausible" in at.success[0].value


def test_a_prior_in_the_wrong_unit_is_called_out():
    at = visit("estimate", {"prior": "inverse-chi-square"})
    assert any("prior overrides the data" in warning.value for warning in at.warning)


def test_bounds_in_the_wrong_order_are_explained_and_kept():
    at = type_in(visit("estimate", {"prior": "median-between"}), "Low", 500)
    assert "must be below" in at.sidebar.error[0].value
    assert widget(at, "number_input", "Low, typed").value == 500
    assert charts(at)


def test_a_time_waits_for_the_data_that_it_suits():
    at = type_in(visit("estimate"), "Time of interest t₀", 50)
    assert "beyond 4,300" in pick(at, "Example", "generator-fans").title[0].value
    assert "beyond 50" in pick(at, "Example", "ball-bearings").title[0].value


def test_a_typed_value_may_lie_beyond_the_slider():
    at = type_in(visit("estimate"), "Time of interest t₀", 1e5)
    assert "beyond 100,000" in at.title[0].value
    assert "far outside the data" in text(at)


def test_the_data_prior_and_loss_follow_the_visitor():
    settings = {"example": "relief-times", "prior": "levy", "prior.scale": "2", "loss": "absolute"}
    at = go(visit("estimate", settings), "losses")
    assert link(at) == settings
    assert link(go(go(at, "fuzzy"), "estimate")) == settings


def test_tierney_kadane_stands_beside_the_exact_value():
    table = (
        visit("estimate", {"example": "fuzzy-reports", "method": "tierney-kadane"}).table[0].value
    )
    approximate, exact = (float(table[name][0]) for name in ("Tierney-Kadane", "Exact Bayes"))
    assert approximate != exact == pytest.approx(approximate, rel=1e-3)


def test_fuzzy_rows_show_their_memberships():
    at = visit("estimate", {"example": "fuzzy-reports", "view": "fuzzy"})
    assert len(charts(at)[-1]["data"]) == len(irlib.example("fuzzy-reports").a)


def test_a_loss_that_leaves_the_interval_does_not_make_the_headline():
    at = visit("estimate", {"quantity": "theta", "loss": "linex"})
    assert at.title[0].value.startswith("From 26.5% to 50.5%")
    assert "one shape suits only one quantity" in text(at)


def test_the_rival_of_one_sample_does_not_answer_for_the_next():
    at = click(visit("estimate", {"example": "bladder-cancer-remission"}), "Get the Weibull answer")
    assert "By the Weibull model" in text(go(at, "check"))
    at = pick(at, "Example", "ball-bearings")
    assert "By the inverse Rayleigh model" in text(at)


def test_the_headline_gives_no_life_far_beyond_the_data():
    at = visit("estimate", {"example": "generator-fans", "model": "eir"})
    assert "the median life lies far beyond the data" in text(at)


def test_the_table_of_priors_names_one_that_swamps_the_data():
    assert "chi-square (df 4) overrides the data" in text(visit("estimate", {"view": "priors"}))
