"""`irlib repairs`, and the way to it from the other commands."""

import pytest

import irlib
from irlib.data.examples import valve_seats


@pytest.fixture
def seats(samples):
    return samples / "valve_seats.csv"


def test_it_gives_the_librarys_answer_under_the_flags(run, seats):
    flags = "--t0 500 --within 365 --level 0.9 --shape-prior shape-between:low=1,high=2 --json"
    found = run("repairs", seats, *flags.split())
    prior = irlib.priors.ShapeBetween(low=1, high=2)
    answer = irlib.repairs(valve_seats(), shape_prior=prior, level=0.9).answer(365)
    assert (found["systems"], found["repairs"]) == (41, 48)
    assert found["mcf"]["mean"] == pytest.approx(0.8085, abs=5e-5)
    assert (found["answer"]["value"], *found["answer"]["interval"]) == (
        answer.value,
        *answer.interval,
    )


def test_a_system_with_no_end_is_warned_of_unless_there_is_an_as_of(run, tmp_path):
    (file := tmp_path / "log.csv").write_text("pump,days\nA,10\nA,50\nB,20\nB,30\nB,70\n")
    assert "No end is given" in run("repairs", file)
    assert "No end is given" not in run("repairs", file, "--as-of", 100, "--system", "pump")


def test_a_repair_after_the_end_is_a_bad_row(run, refusal, tmp_path):
    (file := tmp_path / "log.csv").write_text(
        "pump,days,event\nA,9,repair\nA,20,end\nA,30,repair\n"
    )
    assert "Row 4" in refusal("repairs", file)
    assert run("repairs", file, "--skip-bad-rows", "--json")["repairs"] == 1


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--t0 5000", "No system was watched beyond 761"),
        ("--t0 0", "t0"),
        ("--within -1", "within"),
        ("--within nan", "within"),
        ("--level 95", "level"),
        ("--shape-prior median-between:low=1,high=2", "shape"),
        ("--system nothing", "nothing"),
    ],
)
def test_bad_flags_are_named(refusal, seats, flags, cause):
    assert cause in refusal("repairs", seats, *flags.split())


@pytest.mark.parametrize("command", ["fit", "check", "forecast --within 100"])
def test_other_commands_lead_here(run, refusal, seats, command):
    assert "`irlib repairs`" in refusal(*command.split(), seats)
    found = run(*command.split(), seats, "--layout", "repairs", "--json")
    assert "pooled over repeated repairs" in found["answer"]["sentence"]
    assert "`irlib repairs`" in found["notes"][0] + found["notes"][1]


def test_any_question_about_a_log_leads_here_and_no_other(refusal, tmp_path):
    rows = "system,kilohours,event\n101,1.4,{0}\n101,2.9,{0}\n101,4.1,{0}\n101,5.5,{1}\n"
    (file := tmp_path / "log.csv").write_text(rows.format("repair", "end"))
    assert "`irlib repairs`" in refusal("fit", file)
    file.write_text("hours,status\n120,2\n190,1\n")
    assert "repairs" not in refusal("fit", file)


def test_groups_of_gaps_lead_here(run, tmp_path):
    rows = [
        f"{p},{t * k},repair,{p[0]}"
        for k, p in enumerate(["A1", "A2", "B1", "B2"], 3)
        for t in (9, 20, 45)
    ]
    (file := tmp_path / "log.csv").write_text("\n".join(["unit,days,event,site", *rows]))
    found = run("groups", file, "--by", "site", "--layout", "repairs", "--json")
    assert any("`irlib repairs`" in note for note in found["notes"])
