import pytest

from tests.pages.visiting import charts, click, go, link, pick, rerun, text, visit, widget

STRENGTH, STRESS = [5.1, 6.3, 4.2, 7.7, 9.4, 3.9], [2.2, 3.1, 4.4, 2.8, 1.9, 3.5]


def csv(**columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def add(at, **files):
    return rerun(
        at.file_uploader[0].set_value([(f"{k}.csv", v, "text/csv") for k, v in files.items()])
    )


def upload(**files):
    return add(visit("stress_strength", {"ss.source": "upload"}), **files)


def away_and_back(at):
    return go(go(at, "fuzzy"), "stress_strength")


def roles(at):
    return [box.value for box in at.selectbox if box.label.endswith(" file")]


def test_the_papers_shapes_give_its_true_reliability():
    at = click(visit("stress_strength"), "Use the shapes of Oqbah and Al-Rassam")
    assert "Truth 0.094" in [trace["name"] for trace in charts(at)[1]["data"]]


def test_the_fibres_start_on_automatic_and_a_rejected_model_gives_the_same_answer():
    automatic = visit("stress_strength", {"ss.source": "fibres"})
    common = visit("stress_strength", {"ss.source": "fibres", "ss.model": "eir"})
    assert automatic.success
    assert "reject a common scale" in text(common)
    assert common.title[0].value == automatic.title[0].value
    assert click(common, "Use the model that fits").success


@pytest.mark.parametrize("link", [{"ss.scale.known": "on"}, {"ss.lower.prior": "gamma"}])
def test_a_link_that_sets_the_scale_or_a_shape_keeps_the_exponentiated_model(link):
    assert "one common scale" in text(visit("stress_strength", {"ss.source": "fibres", **link}))


@pytest.mark.parametrize(
    "files",
    [
        {"both": csv(stress=STRESS, strength=STRENGTH)},
        {"load": csv(mpa=STRESS), "strength": csv(mpa=STRENGTH)},
    ],
)
def test_samples_are_found_by_name_and_survive_a_change_of_page(files):
    at = go(go(upload(**files), "fuzzy"), "stress_strength")
    assert "the samples give 94.4%" in text(at)  # 34 of the 36 pairs are in order


def test_unnamed_files_are_asked_about():
    at = upload(a=csv(mpa=STRESS), b=csv(mpa=STRENGTH))
    assert not charts(at)
    assert "94.4%" in text(pick(pick(at, "Strength file", "b.csv"), "Lower stress file", "a.csv"))


def test_one_sample_is_not_compared_with_itself():
    assert "the same values" in text(upload(only=csv(mpa=STRESS)))


def test_tied_samples_are_explained():
    at = upload(both=csv(stress=[2] * 5, strength=[3] * 5))
    assert "distinct" in pick(at, "Model", "eir").error[0].value


def test_a_link_to_the_counted_share_opens_on_it():
    at = visit("stress_strength", {"ss.source": "fibres", "ss.answer": "free"})
    assert "77.0%" in at.title[0].value
    assert "credible" in text(click(at, "Back to the model's answer"))


def test_files_added_later_join_those_whose_roles_were_set_by_hand():
    at = upload(a=csv(mpa=STRESS), b=csv(mpa=STRENGTH))
    pick(pick(at, "Strength file", "b.csv"), "Lower stress file", "a.csv")
    add(away_and_back(at), upper=csv(mpa=[x + 5 for x in STRENGTH]))
    assert roles(at) == ["b.csv", "a.csv", "upper.csv"]
    add(away_and_back(at), strength=csv(mpa=[x + 1 for x in STRENGTH]))
    assert roles(at) == ["b.csv", "a.csv", "upper.csv"]
    assert "Not in use: `strength.csv`" in text(at)
    rerun(at.button(key="remove/b.csv").click())
    assert roles(at) == ["strength.csv", "a.csv", "upper.csv"]


def test_files_given_one_at_a_time_find_their_roles():
    at = add(away_and_back(upload(stress=csv(mpa=STRESS))), strength=csv(mpa=STRENGTH))
    assert "94.4%" in text(at)


def test_removed_files_are_out_of_use():
    at = upload(load=csv(mpa=STRESS), strength=csv(mpa=STRENGTH))
    assert not charts(add(at, load=csv(mpa=STRESS)))
    assert rerun(at.file_uploader[0].clear()).title[0].value.startswith("Upload your")


def test_roles_and_choices_outlast_a_mended_file_and_travel_in_the_link():
    files = {"a": csv(mpa=STRESS), "b": csv(mpa=[*STRENGTH, -1])}
    at = pick(pick(upload(**files), "Strength file", "b.csv"), "Lower stress file", "a.csv")
    assert "94.4%" in text(click(at, "Leave out 1 bad row"))
    files["b"] = csv(mpa=[*STRENGTH, -2])
    assert "94.4%" in text(add(away_and_back(at), b=files["b"]))
    assert widget(at, "toggle", "Leave out bad rows").value
    assert "94.4%" in text(add(visit("stress_strength", link(at)), **files))
    assert ".csv" not in str(link(at))
