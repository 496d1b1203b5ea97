import re

import numpy as np
import pytest

import irlib
from irlib.data.examples import EXAMPLES
from irlib.inference.registry import MODELS
from irlib.model.losses import Loss
from irlib.model.priors import MedianBetween, Prior, ShapeBetween
from tests.pages.visiting import charts, click, go, link, pick, text, type_in, visit, widget

BELIEF = {"prior.low": "90", "prior.high": "110"}


def test_the_answer_is_the_posterior_mean_of_the_reliability():
    times = irlib.example("ball-bearings").a
    expected = 1 - (1 + 1 / (np.sum(times**-2.0) * 50**2)) ** -len(times)
    at = type_in(click(visit("estimate"), "See the inverse Rayleigh"), "Time of interest t₀", 50)
    assert at.title[0].value == f"About {expected:.1%} of units last beyond 50 million revolutions"
    assert link(at) == {"t0": "50", "model": "ir"}


@pytest.mark.parametrize("example", EXAMPLES)
def test_whichever_model_is_chosen_no_rejected_one_makes_the_headline(example):
    data, headlines = irlib.example(example), {}
    for model in ("auto", "ir", "eir"):
        at = visit("estimate", {"example": example, "model": model})
        headlines[model] = at.title[0].value
        assert "nverse Rayleigh" in text(at)
        assert charts(at)
        if irlib.check(data, model=model).verdict == "rejected":
            assert headlines[model] == headlines["auto"]
            assert model == "auto" or "model would say" in text(at)
            assert any("(rejected)" in trace["name"] for trace in charts(at)[0]["data"])


@pytest.mark.parametrize("model", ["auto", *MODELS])
@pytest.mark.parametrize("view", ["priors", "hazard", "joint", "details"])
def test_every_model_has_every_view(model, view):
    at = visit("estimate", {"model": model, "view": view})
    assert len(charts(at)) + len(at.table) >= 3


def test_the_shape_may_be_bounded_or_known():
    data, r = irlib.example("generator-fans"), irlib.Reliability(4300)
    fans = {"example": "generator-fans", "model": "weibull"}
    bounded = irlib.fit(data, model="weibull", shape_prior=ShapeBetween(low=1, high=4)).bayes(r)
    assert (
        f"{bounded:.1%}"
        in visit("estimate", fans | {"shape-prior": "shape-between"}).title[0].value
    )
    known = irlib.fit(data, model="weibull", shape=1).bayes(r)
    assert (
        f"{known:.1%}"
        in visit("estimate", fans | {"shape-prior": "known", "shape": "1"}).title[0].value
    )


def test_a_unit_may_have_an_age():
    at = visit("estimate", {"age.given": "on", "age": "30", "t0": "20"})
    assert "aged 30 million revolutions last another 20 million" in at.title[0].value


@pytest.mark.parametrize("asked", [{"quantity": "theta"}, {"method": "tierney-kadane"}])
def test_a_link_that_asks_for_the_inverse_rayleighs_own_things_keeps_that_model(asked):
    assert link(visit("estimate", {"example": "generator-fans"} | asked))["model"] == "ir"


def test_every_prior_meets_every_loss():
    table = visit("estimate", {"view": "priors", "quantity": "theta"}).table[0].value
    assert table.shape == (len(Prior.family()) - 1, 1 + len(Loss.family()))
    s = np.sum(irlib.example("ball-bearings").a ** -2.0)
    assert float(table["Quadratic"][0]) == pytest.approx(s / 24, rel=1e-3)


def test_the_inverse_rayleigh_and_the_model_that_fits_are_one_click_apart():
    at = visit("estimate", {"example": "generator-fans"})
    assert "The inverse Rayleigh model would say 31.8%" in text(at)
    assert link(click(at, "See the inverse Rayleigh"))["model"] == "ir"
    assert "model" not in link(click(at, "Use the model that fits"))


def test_a_prior_in_the_wrong_unit_is_called_out():
    at = visit("estimate", {"prior": "inverse-chi-square"})
    assert any("prior overrides the data" in warning.value for warning in at.warning)


def test_bounds_in_the_wrong_order_are_explained_and_kept():
    at = type_in(visit("estimate", {"prior": "median-between"}), "Low", 500)
    assert "must be below" in at.error[0].value
    assert widget(at, "text_input", "Low, typed").value == "500"
    assert not charts(at)


def test_a_time_stays_when_the_data_change_with_a_way_back():
    at = type_in(visit("estimate"), "Time of interest t₀", 50)
    assert "beyond 50 hours" in pick(at, "Example", "generator-fans").title[0].value
    assert "beyond 4,300" in click(at, "Beyond the usual range. Back to 4,300").title[0].value


def test_a_typed_value_may_lie_beyond_the_slider():
    at = type_in(visit("estimate"), "Time of interest t₀", 1e5)
    assert "beyond 100,000" in at.title[0].value
    assert "far outside the data" in text(at)


def test_the_data_and_prior_follow_the_visitor_and_a_lesson_keeps_its_loss_to_itself():
    shared = {"example": "relief-times", "prior": "levy", "prior.scale": "2"}
    at = go(visit("estimate", shared | {"loss": "absolute"}), "losses")
    assert link(at) == shared
    click(at, "Never sell it short")
    assert link(go(go(at, "fuzzy"), "estimate")) == shared | {"loss": "absolute"}


def test_tierney_kadane_stands_beside_the_exact_value():
    table = (
        visit("estimate", {"example": "fuzzy-reports", "method": "tierney-kadane"}).table[0].value
    )
    approximate, exact = (float(table[name][0]) for name in ("Tierney-Kadane", "Exact Bayes"))
    assert approximate != exact == pytest.approx(approximate, rel=1e-3)


def test_fuzzy_rows_show_their_memberships():
    at = visit("estimate", {"example": "fuzzy-reports", "view": "fuzzy"})
    assert len(charts(at)[-1]["data"]) == len(irlib.example("fuzzy-reports").a)


def test_a_loss_that_leaves_the_interval_is_marked_and_makes_no_headline():
    at = visit("estimate", {"model": "ir", "quantity": "b10", "loss": "linex", "loss.a": "2"})
    assert at.title[0].value.startswith("10% of units fail by somewhere from 24.9 million")
    assert "22.77 †" in text(at)
    assert "one shape suits only one quantity" in text(at)


def test_under_linex_the_lives_come_from_the_headlines_posterior():
    at = visit("estimate", {"model": "ir", "loss": "linex", "prior": "median-between"} | BELIEF)
    fit = irlib.fit(irlib.example("ball-bearings"), prior=MedianBetween(low=90, high=110))
    median = float(re.search(r"half by ([\d.]+)", text(at))[1])
    low, high = fit.estimate(irlib.Median()).credible
    assert at.title[0].value.startswith("About 62.1% of units last beyond 68")
    assert fit.mle(irlib.Median()) < 68 < low < median < high


def test_a_lesson_does_not_pass_off_a_suggested_prior_either():
    assert "taken from your data" in text(visit("losses", {"prior": "median-between"}))
    assert "taken from your data" not in text(visit("losses", {"prior": "median-between"} | BELIEF))


def test_the_chosen_quantity_leads_with_its_unit_and_interval():
    at = visit("estimate", {"example": "carbon-fibre-20mm", "quantity": "b10"})
    b10 = irlib.fit(irlib.example("carbon-fibre-20mm"), model="average").estimate(irlib.B10())
    assert at.title[0].value == f"10% of units fail by about {b10.bayes:.3g} GPa"
    assert "credible interval: {:.3g} GPa to {:.3g} GPa".format(*b10.credible) in text(at)


@pytest.mark.parametrize("example", ["ball-bearings", "generator-fans"])
def test_a_belief_is_one_click_away_and_is_not_passed_off_as_the_visitors(example):
    at = click(visit("estimate", {"example": example}), "Add what you know of the life")
    assert {"Prior", "Likelihood", "Posterior"} <= {t["name"] for t in charts(at)[1]["data"]}
    assert "taken from your data" in text(type_in(at, "Low", 30))
    assert "taken from your data" not in text(type_in(at, "High", 90_000))


@pytest.mark.parametrize(
    ("settings", "model", "said"),
    [
        ({"model": "weibull", "shape-prior": "known"}, "auto", "for the shape is not used"),
        ({"model": "eir", "scale.known": "on"}, "weibull", "known scale is not used"),
        ({"model": "ir", "method": "tierney-kadane"}, "weibull", "Tierney-Kadane is not offered"),
        ({"model": "ir", "quantity": "theta"}, "weibull", "“Look closely at” cannot be `theta`"),
    ],
)
def test_a_setting_that_another_model_cannot_use_is_named_and_kept(settings, model, said):
    at = pick(visit("estimate", settings), "Model", model)
    assert said in at.info[0].value
    assert link(pick(at, "Model", settings["model"])) == settings
    assert not click(pick(at, "Model", model), "Clear").info


def test_the_choice_for_one_sample_does_not_answer_for_the_next():
    at = visit("check", {"example": "generator-fans"})
    assert at.title[0].value == "The inverse Weibull model is plausible for these data"
    assert "lognormal model is plausible" in pick(at, "Example", "ball-bearings").title[0].value


def test_the_headline_gives_no_life_far_beyond_the_data():
    at = visit("estimate", {"example": "generator-fans", "model": "eir"})
    assert "the median life lies far beyond the data" in text(at)


def test_the_table_of_priors_names_one_that_swamps_the_data():
    assert "chi-square (df 4) overrides the data" in text(visit("estimate", {"view": "priors"}))


def test_check_names_the_beliefs_that_it_leaves_out():
    at = visit("estimate", {"prior": "median-between"} | BELIEF)
    assert "leaves out your prior" in text(go(at, "check"))
    assert "leaves out" not in text(visit("check"))


def test_a_one_sided_bound_and_a_remaining_life_can_lead():
    chosen = {"bound": "lower", "age.given": "on", "age": "30", "quantity": "remaining_median"}
    at = visit("estimate", chosen)
    fit = irlib.fit(irlib.example("ball-bearings"), model="average")
    low = fit.credible_interval(irlib.Median(age=30), level=0.9)[0]
    assert f"One-sided 95% credible bound: {low:.3g} million revolutions or more" in text(at)
    assert "B10 life, from new" in text(at)
