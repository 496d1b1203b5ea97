"""`irlib stress-strength` finds its samples in one file by their columns' names."""

import pytest

TABLE = (
    "id,Load (MPa),Strength (MPa){}\n1,2.2,5.1{}\n2,3.1,6.3{}\n3,4.4,4.2{}\n4,2.8,7.7{}\n5,1.9,{}\n"
)


@pytest.fixture
def two(tmp_path):
    (tmp_path / "two.csv").write_text(TABLE.format(*[""] * 6))
    return tmp_path / "two.csv"


def test_named_columns_need_no_flags(run, two):
    for words in ([two], ["--strength", two, "--lower", two]):
        result = run("stress-strength", *words, "--json")
        assert {role: data["units"] for role, data in result["data"].items()} == {
            "strength": 4,
            "lower": 5,
        }
        assert result["proportion"] == pytest.approx(19 / 20)


def test_an_upper_stress_is_used_if_there_is_one(run, tmp_path):
    (tmp_path / "three.csv").write_text(
        TABLE.format(",upper_stress", ",9", ",8", ",7", ",12", ",10")
    )
    assert run("stress-strength", tmp_path / "three.csv", "--json")["data"]["upper"]["units"] == 5


def test_a_missing_sample_is_asked_for(refusal, tmp_path):
    (tmp_path / "one.csv").write_text("strength,x\n1,2\n3,4\n")
    assert "--lower-column" in refusal("stress-strength", tmp_path / "one.csv")
    assert "Give one file" in refusal("stress-strength")
