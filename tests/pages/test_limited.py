"""The choice of a limited share, which follows the visitor through the pages."""

from tests.pages.visiting import go, rerun, text, visit

TAKEN_UP = "this takes it that only a limited share"


def test_a_limited_share_is_taken_up_and_can_be_refused_for_every_page():
    at = visit("estimate", {"example": "weak-share"})
    assert TAKEN_UP in text(at)
    at = rerun(next(b for b in at.button if b.label == "Let every unit fail").click())
    assert "no" in at.query_params["limited"]
    assert "limited law" not in text(go(at, "forecast"))


def test_a_limited_share_is_set_aside_for_modes():
    at = visit("forecast", {"example": "pump-modes", "limited": "yes"})
    assert "A limited share is not used with failure modes." in text(at)
