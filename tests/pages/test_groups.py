from importlib.resources import files

import numpy as np
import pytest

from tests.pages.visiting import click, go, link, pick, text, upload, visit

FLUID = (files("irlib.data") / "samples" / "insulating_fluid.csv").read_bytes()


def test_estimate_says_that_it_pooled_and_the_file_follows_to_groups():
    at = upload(visit("estimate", {"source": "upload"}), FLUID)
    assert "pools the 2 groups in `group`" in text(at)
    assert go(at, "groups").title[0].value.startswith("`30 kV` lasts about")
    assert pick(at, "Measure against", "30 kV").title[0].value.startswith("`30 kV` lasts about")
    assert "the other way up" in text(at)


@pytest.mark.parametrize("view", ["table", "probability", "next"])
def test_groups_with_too_little_data_neither_lead_nor_break_a_view(view):
    rows = [
        *(f"{row},1" for row in FLUID.decode().splitlines()[1:]),
        "9,lone,1",
        "80,ok,0",
        "70,,1",
    ]
    at = visit("groups", {"source": "upload", "groups.view": view})
    upload(at, "\n".join(["minutes,group,failed", *rows]).encode())
    assert at.title[0].value.startswith("`30 kV`")


def test_simulated_data_give_way_to_an_example_with_a_word_and_are_kept():
    at = go(visit("estimate", {"source": "simulate"}), "groups")
    assert "Simulated data have no groups" in at.info[0].value
    assert link(go(at, "estimate")) == {"source": "simulate"}


def test_an_age_follows_from_estimate_to_each_groups_reliability():
    at = go(visit("estimate", {"age.given": "on", "age": "5", "t0": "10"}), "groups")
    assert any("R(10 | age 5)" in column for column in at.dataframe[0].value)


@pytest.mark.parametrize(
    ("model", "kind"), [("ir", "gamma"), ("inverse-weibull", "median-between")]
)
def test_a_carried_prior_waits_for_new_data_survives_a_reload_and_stays_out_of_groups(model, kind):
    lives = 100 / np.sqrt(-np.log((np.arange(12) + 0.5) / 12))
    rows = [f"{t * k:.1f},lot {k}" for k in (1, 2, 3, 4) for t in lives]
    at = visit("groups", {"source": "upload", "groups.view": "next", "model": model})
    before = upload(at, "\n".join(["hours,batch", *rows]).encode()).title[0].value
    click(at, "Use this prior for a new batch on Estimate")
    go(at, "estimate")
    assert at.title[0].value == "Give the new batch"
    reloaded = visit("estimate", link(at))
    assert "The prior from your groups is set" in text(reloaded)
    assert link(upload(reloaded, b"hours\n150\n210\n380"))["prior"] == kind
    assert "last beyond" in reloaded.title[0].value
    assert go(at, "groups").title[0].value == before
    assert "count the groups twice" in text(at)
    assert link(at)["prior"] == kind
