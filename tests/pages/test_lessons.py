"""The Learn pages' links and lesser sliders."""

import pytest

from tests.pages.visiting import link, moral, rerun, text, visit, widget


@pytest.mark.parametrize(
    ("page", "name", "value"),
    [
        ("distribution", "law.shape", "2.345"),
        ("updating", "update.n", "37"),
        ("losses", "loss.a", "-3.3"),
        ("fuzzy", "vague.words", "11"),
        ("censoring", "stop.time", "987"),
        ("wrong_model", "wrong.n", "123"),
    ],
)
def test_a_value_between_the_stops_opens_exactly(page, name, value):
    at = visit(page, {name: value})
    assert link(at) == {name: value}
    assert f'"value": "{value}"' in at.get("bidi_component")[0].proto.json
    assert moral(at)


def test_the_priors_guess_and_weight_move_apart():
    at = rerun(
        widget(visit("updating"), "select_slider", "Its weight, in failures").set_value("50")
    )
    assert "θ = 3, with the weight of 50 failures" in moral(at)
    rerun(widget(at, "select_slider", "The prior's guess of θ").set_value("0.7"))
    assert "θ = 0.7, with the weight of 50 failures" in moral(at)
    assert link(at) == {"update.prior.shape": "50", "update.prior.scale": "35"}


def test_the_losses_lesson_warns_of_a_rejected_fit():
    assert "exercise only" in text(visit("losses", {"example": "bladder-cancer-remission"}))
    assert "exercise only" not in text(visit("losses"))
