"""The Compare page, and the way to it from the published studies."""

from dataclasses import replace

import pytest

import irlib
from irlib import Estimator, LifeTest, StressTest, Study, losses, priors, schemes
from irlib.simulation.published.papers import PAPERS
from pages._ui.panels import runs
from tests.pages.visiting import (
    charts,
    click,
    go,
    link,
    pick,
    rerun,
    text,
    type_in,
    upload,
    visit,
    widget,
)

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
            seed=2**63 - 1,
        ),
        Study(
            design=LifeTest(
                theta=(1,),
                n=range(1, 151),
                quantities=(irlib.Reliability(2), irlib.Theta(), irlib.Reliability(1)),
            ),
            estimators=(Estimator(),),
            replications=2,
            seed=2**53 + 1,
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
    assert cells_run(visit("compare", link(at))) == set(study.split())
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


def numbers(count):
    return ";".join(map(str, range(1, count + 1)))


def estimators(at):
    return widget(at, "selectbox", "Reference").options


def test_too_many_cells_are_counted_in_the_refusal():
    at = visit("compare", {"life.theta": numbers(15), "life.n": numbers(14)})
    assert "has 210 cells" in at.error[0].value
    wide = Study(design=LifeTest(theta=[1], n=range(1, 1001)), estimators=[Estimator()])
    at = upload(visit("compare", SMALL), irlib.dump_study(wide).encode(), "study.toml")
    assert "has 1,000 cells" in at.error[0].value
    assert link(at) == SMALL


def test_a_huge_list_is_kept_but_not_drawn():
    at = visit("compare", SMALL | {"life.n": numbers(5000)})
    assert "has 10,000 cells" in at.error[0].value
    assert link(at)["life.n"] == numbers(5000)
    assert max(len(box.options) for box in at.multiselect) < 10
    assert not click(at, "Reset “Sample sizes”").error


@pytest.mark.parametrize("seed", ["-1", "1.5", "nan", "x", str(2**63), "1e999999999"])
def test_a_wrong_seed_is_named(seed):
    assert "“Random seed” cannot be" in text(visit("compare", SMALL | {"life.seed": seed}))


@pytest.mark.parametrize("design", [SMALL, STRESS | {"stress.replications": "20"}])
@pytest.mark.parametrize("noun", ["prior", "loss"])
def test_slots_are_added_without_repeats_and_a_middle_one_is_removed(design, noun):
    at = visit("compare", design | {"life.prior.count": "1"})
    for _ in range(7):
        click(at, f"Add a {noun}")
    before = estimators(at)
    assert len(before) == 9
    assert widget(at, "button", f"Add a {noun}").disabled
    for gone in (4, 1):
        del before[gone]
        assert estimators(click(at, f"Remove {noun} {gone}")) == before
    assert estimators(visit("compare", link(at))) == before


def test_the_reference_stays_with_its_estimator():
    at = visit("compare", SMALL | {"life.reference": "3"})
    reference = estimators(at)[2]
    for label in ("Add a loss", "Remove prior 1"):
        click(at, label)
        assert list(at.session_state["cells"])[-1].reference == reference
    assert "reference was removed" in click(at, "Remove loss 1").toast[0].value


def test_of_many_estimators_a_few_are_highlighted():
    def legend(at):
        return [trace["name"] for trace in charts(at)[0]["data"] if trace["showlegend"]]

    at = click(click(visit("compare", SMALL), "Add a loss"), "Add a loss")
    assert legend(at)[:2] == ["3 others", "MLE"]
    assert len(legend(at)) == 5
    rerun(widget(at, "multiselect", "Highlighted estimators").set_value(["2"]))
    assert legend(at) == ["6 others", "Jeffreys · Squared"]


def test_the_headline_says_who_is_best_where_and_by_how_much():
    # S/5 has the MSE θ²/5, and S/4 has 6θ²/16, so the first is 47% lower.
    link = {"life.n": "5", "life.prior.count": "1", "life.replications": "100000"}
    start, _, margin = visit("compare", link).title[0].value.partition(", by about ")
    assert start == "Maximum likelihood estimates the parameter θ best in all 5 settings"
    assert float(margin.removesuffix("%")) == pytest.approx(47, abs=1)


def last_study(at):
    return list(at.session_state["cells"])[-1]


def names(at):
    return [estimator.name for estimator in last_study(at).estimators]


def sidebar_warnings(at):
    return " ".join(warning.value for warning in at.sidebar.warning)


@pytest.mark.parametrize(
    ("typed", "kept"),
    [("18, 12", "10;12;18"), ("5 10", "5;10"), ("1,000", "10;1000"), ("12, x, 5", "5;10;12;x")],
)
def test_a_typed_list_is_split_and_sorted(typed, kept):
    at = visit("compare", SMALL | {"life.n": f"10;{typed}"})
    box = widget(at, "multiselect", "Sample sizes")
    assert link(rerun(box.set_value(box.value[::-1])))["life.n"] == kept
    if "x" in typed:
        assert "and `x` is not one" in at.error[0].value
    else:
        assert last_study(at).design.n == tuple(map(int, kept.split(";")))


def test_the_table_follows_the_quantity_in_ascending_order():
    chosen = {"life.quantities": "theta;b10", "at.quantity": "B10 life", "at.view": "table"}
    at = visit("compare", SMALL | chosen | {"life.theta": "2", "life.n": "100;15"})
    assert at.dataframe[0].value["n"].tolist() == 3 * ["15"] + 3 * ["100"]
    assert widget(at, "selectbox", "At the sample size").options == ["15", "100"]


def test_type_two_censoring_takes_a_share_of_each_size():
    stopped = SMALL | {"life.n": "5;20", "life.scheme": "stopped-after"}
    at = visit("compare", stopped | {"life.scheme.share": "0.6"})
    assert last_study(at).design.scheme == schemes.StoppedAfter(share=0.6)
    assert "cannot run to failure number 8" in visit("compare", stopped).error[0].value


def test_the_size_of_a_progressive_test_follows_from_its_removals():
    at = visit("compare", SMALL | {"life.scheme": "progressive"})
    box = "Units withdrawn at each failure"
    rerun(widget(at, "text_input", box).set_value("(2, 0 0, 6)"))
    assert last_study(at).design.n == (12,)
    rerun(widget(at, "text_input", box).set_value("2, x"))
    assert "Cannot read the removals" in at.error[0].value
    assert link(at)["life.scheme.removals"] == "2, x"
    assert last_study(pick(at, "How the test is observed", "complete")).design.n == (10,)


@pytest.mark.parametrize(
    ("scheme", "seen"),
    [
        ({"scheme": "progressive", "scheme.removals": "1,0,4"}, "8 units: 3 failed"),
        ({"scheme": "progressive", "scheme.at": "even", "n": "80"}, "80 units: 60 failed"),
        ({"scheme": "stopped-after", "scheme.share": "0.5"}, "30 units: 15 failed"),
        ({"scheme": "hybrid", "scheme.time": "20"}, "30 units: 8 failed"),
        ({"scheme": "lower-records", "n": "6"}, "6 lower records"),
    ],
)
def test_estimate_simulates_each_scheme(scheme, seen):
    at = visit("estimate", {"source": "simulate"} | scheme)
    assert seen in text(at)
    assert not at.sidebar.error


OTHER_LAW = SMALL | {
    "life.model": "weibull",
    "life.shape": "3;1.5",
    "life.quantities": "median",
    "life.fit": "ir;weibull",
    "life.prior.count": "1",
    "life.replications": "6",
}


@pytest.mark.parametrize("view", ["mse", "intervals", "winners", "shape", "table", "data"])
def test_every_view_takes_the_shape_axis(view):
    at = visit("compare", OTHER_LAW | {"at.view": view})
    assert "Weibull lives · 4 cells" in text(at)
    assert not at.error
    assert charts(at) or len(at.dataframe)
    if view == "mse":
        titles = [chart["layout"]["xaxis"]["title"]["text"] for chart in charts(at)]
        assert sorted(titles) == ["Sample size n", "True shape", "True θ"]


def test_an_estimator_that_does_not_apply_is_left_out_with_its_reason_and_comes_back():
    more = {"life.classical": "spacings", "life.method": "exact;lindley", "life.prior.count": "1"}
    at = visit("compare", SMALL | more | {"life.scheme": "hybrid"})
    assert names(at) == ["MLE", "Jeffreys · Squared", "Jeffreys · Squared · Lindley"]
    assert "needs a complete sample" in sidebar_warnings(at)
    assert "1 left out" in text(at)
    assert names(pick(at, "How the test is observed", "complete"))[1] == "Maximum spacings"
    assert not sidebar_warnings(at)


def test_an_estimator_that_cannot_exist_is_explained_beside_its_loss_and_not_drawn():
    at = visit("compare", SMALL | {"life.loss1": "linex", "life.loss1.a": "-0.75"})
    assert "no estimate of the parameter θ" in sidebar_warnings(at)
    assert "in some cells" not in text(at)
    assert [trace["name"] for trace in charts(at)[0]["data"] if trace["showlegend"]] == ["MLE"]


CROSSED = tuple(
    Estimator(model=model, **kind)
    for model in ("lognormal", "ir")
    for kind in ({}, {"method": "least-squares"})
)
LINDLEY = tuple(Estimator(prior=priors.Jeffreys(), method=m) for m in ("lindley", "exact"))


@pytest.mark.parametrize(
    ("design", "chosen", "by_controls"),
    [
        ({"model": "eir", "shape": (2, 0.7), "quantities": (irlib.Median(),)}, CROSSED, True),
        ({"scheme": schemes.Progressive(share=0.3, at="last")}, LINDLEY, True),
        ({"scheme": schemes.Progressive(removals=(3, 0, 2))}, LINDLEY, True),
        ({"scheme": schemes.StoppedAfter(share=0.625)}, LINDLEY, True),
        ({"scheme": schemes.Hybrid(failures=5, time=3)}, (*LINDLEY, CROSSED[0]), False),
        ({"scheme": schemes.LowerRecords()}, (Estimator(method="unbiased"),), True),
    ],
)
def test_a_study_file_keeps_its_law_scheme_and_methods(design, chosen, by_controls):
    study = Study(design=LifeTest(theta=(1,), n=(8,), **design), estimators=chosen, replications=9)
    at = upload(visit("compare", SMALL), irlib.dump_study(study).encode(), "study.toml")
    assert last_study(at) == last_study(visit("compare", link(at))) == study
    assert ("life.file" not in link(at)) == by_controls


def test_the_estimators_are_applied_to_an_example_and_to_ones_own_data():
    at = visit("compare", SMALL | {"at.view": "data"})
    assert "set them in the unit of the data" in at.warning[0].value
    at = visit("compare", SMALL | {"at.view": "data", "source": "paste"})
    rerun(at.text_area[0].set_value("0.5, 1, 1, 2"))
    # S = 4 + 1 + 1 + 1/4, so the MLE is S/4, and the mean under Jeffreys' prior S/3.
    estimates = [float(cell.split()[0]) for cell in at.dataframe[-1].value["Parameter θ"]]
    assert estimates[:2] == pytest.approx([6.25 / 4, 6.25 / 3], abs=1e-3)
    assert not at.warning
    assert {"CSV", "LaTeX"} <= {button.label for button in at.download_button}


def test_a_study_that_cannot_be_scored_under_another_law_says_what_to_try():
    # S = Σ 1/t² has no variance when the Weibull shape is 4 or less.
    at = visit("compare", SMALL | {"life.model": "weibull"})
    assert "can be scored" in at.title[0].value
    assert "Study a life or R(t₀)" in text(at)


def test_progressive_censoring_keeps_the_sizes():
    at = visit("compare", SMALL | {"life.n": "15;35;80"})
    design = last_study(pick(at, "How the test is observed", "progressive")).design
    assert (design.n, design.scheme) == ((15, 35, 80), schemes.Progressive(share=0.25, at="first"))
    assert last_study(visit("compare", link(at))).design == design
    assert "fix the sample size at 13" in text(pick(at, "Withdraw", "list"))


def enter(at, label, typed):
    box = widget(at, "multiselect", label)
    box.options.append(typed)
    return rerun(box.set_value([*box.value, typed]))


def test_more_true_values_change_no_loss_and_no_prior():
    at = visit("compare", SMALL | {"life.loss1": "linex", "life.prior1": "levy"})
    before = last_study(at).estimators
    after = last_study(enter(at, "True θ", "2000, 4000, 6000"))
    assert (after.design.theta[-1], after.estimators) == (6000, before)
    assert last_study(visit("compare", link(at))) == after


@pytest.mark.parametrize(
    ("label", "typed", "read"),
    [
        ("True θ", "0,75", "0.75;1;2"),
        ("True θ", "0,075 0.5,4", "0.075;0.5;1;2;4"),
        ("Sample sizes", "20,50,100 1,000", "10;20;50;100;1000"),
        ("True θ", "1,5", None),
        ("Sample sizes", "1,500", None),
        ("Sample sizes", "1 500", None),
        ("Sample sizes", "500,1,500", None),
    ],
)
def test_a_typed_comma_is_read_rightly_or_refused(label, typed, read):
    at = enter(visit("compare", SMALL), label, typed)
    if read:
        assert read in link(at).values()
    else:
        assert f"`{typed}` can be read in more than one way" in at.error[0].value


def test_a_row_with_two_kinds_of_comma_is_refused():
    at = enter(visit("compare", STRESS | {"stress.replications": "50"}), "True shapes", "1,5, 2")
    assert "more than one way" in at.error[0].value


def test_a_comma_in_a_link_still_parts_two_numbers():
    at = visit("compare", SMALL | {"life.n": "5,500"})
    assert last_study(enter(at, "Sample sizes", "7")).design.n == (5, 7, 500)


def test_a_stopped_study_opens_on_a_finished_cell():
    at = visit("compare", SMALL | {"life.theta": "1;2;4"})
    study = last_study(at)
    first = study.split()[0]
    at.session_state["cells"] = {first: irlib.simulate(first)}
    at.session_state["study/stopped"] = study
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(runs, "LONG", 0)
        rerun(at)
    assert at.title[0].value.startswith("Stopped after 1 of 3 settings.")
    assert widget(at, "selectbox", "At the true value").value == "1"
    assert len(charts(at)) == 2
