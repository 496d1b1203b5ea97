"""The Compare page, and the way to it from the published studies."""

from dataclasses import replace

import pytest

import irlib
from irlib import Estimator, LifeTest, StressTest, Study, losses, priors, schemes
from irlib.simulation.published.papers import PAPERS
from pages._ui.panels import runs
from tests.pages.visiting import charts, click, go, link, rerun, text, type_in, upload, visit

SMALL = {"life.theta": "1;2", "life.n": "10", "life.replications": "50"}
STRESS = {"design": "stress", "stress.shapes": "1,2", "stress.n": "10,10;20,20"}


def cells_run(at):
    return {cell for study in at.session_state["cells"] for cell in study.split()}


@pytest.mark.parametrize("design", [SMALL, SMALL | {"life.scheme": "fuzzy"}, STRESS])
@pytest.mark.parametrize("view", ["mse", "intervals", "winners", "shape", "table"])
def test_every_view_of_every_design_shows_something(design, view):
    at = visit("compare", design | {"at.view": view, "stress.replications": "50"})
    assert charts(at) or len(at.dataframe)
    assert not at.error


@pytest.mark.parametrize("name", PAPERS)
def test_a_published_design_opens_in_compare_and_in_its_link(name):
    at = visit("studies", {"paper": name})
    assert PAPERS[name].differences[0] in text(at)
    study = next(iter(PAPERS[name].studies.values()))
    unnamed = tuple(replace(estimator, name="") for estimator in study.estimators)
    cells = set(replace(study, estimators=unnamed, reference="").split())
    assert cells_run(go(click(at, "Open this design in Compare"), "compare")) == cells
    assert "life.file" not in link(at)
    assert cells_run(visit("compare", link(at))) == cells


@pytest.mark.parametrize(
    "study",
    [
        Study(
            design=LifeTest(
                theta=(2.5e-7,),
                n=(12,),
                quantities=(irlib.LifeQuantile(0.01),),
                scheme=schemes.StoppedAt(time=3000),
            ),
            estimators=(
                Estimator(prior=priors.MedianBetween(low=900, high=4000), loss=losses.Linex(0.001)),
            ),
            replications=30,
            risk=losses.Entropy(1),
            level=0.9,
            seed=77,
        ),
        Study(
            design=StressTest(shapes=((1, 2),), n=((5, 9),)),
            estimators=(Estimator(prior=priors.Jeffreys(), name="[a](b)"), Estimator()),
            replications=30,
            reference="MLE",
        ),
    ],
)
def test_a_study_file_is_run_as_written(study):
    at = upload(visit("compare", SMALL), irlib.dump_study(study).encode(), "study.toml")
    assert cells_run(at) >= set(study.split())
    assert "[a](b)" not in text(at).replace("`[a](b)`", "")


def test_a_wrong_study_file_names_its_key_and_changes_nothing():
    at = upload(visit("compare", SMALL), b"format = 1\nestimators = []\nseeds = 3", "study.toml")
    assert "`seeds`" in at.error[0].value
    assert link(at) == SMALL


def test_a_study_past_the_limit_is_refused_and_points_to_the_command_line():
    at = type_in(visit("compare", SMALL), "Replications", 10**9)
    assert "irlib simulate" in at.error[0].value
    assert at.download_button[0].label == "Study file"


def test_a_wrong_entry_is_named_and_kept():
    at = visit("compare", SMALL)
    rerun(at.multiselect[0].set_value([]))
    assert "“True θ” is empty" in at.error[0].value
    assert "`abc`" in visit("compare", {"life.n": "abc"}).error[0].value


def test_a_long_studys_finished_cells_are_not_run_again(monkeypatch):
    monkeypatch.setattr(runs, "LONG", 0)
    at, ran, simulate = visit("compare", SMALL), [], irlib.simulate
    monkeypatch.setattr(irlib, "simulate", lambda cell, **_: ran.append(cell) or simulate(cell))
    rerun(at.multiselect[0].select("4"))
    assert [cell.design.theta for cell in ran] == [(4,)]
