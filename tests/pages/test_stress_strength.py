import pytest

from tests.pages.visiting import charts, click, go, pick, rerun, text, visit

STRENGTH, STRESS = [5.1, 6.3, 4.2, 7.7, 9.4, 3.9], [2.2, 3.1, 4.4, 2.8, 1.9, 3.5]


def csv(**columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def upload(**files):
    at = visit("stress_strength", {"ss.source": "upload"})
    return rerun(
        at.file_uploader[0].set_value([(f"{k}.csv", v, "text/csv") for k, v in files.items()])
    )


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
