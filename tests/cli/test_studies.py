"""`irlib simulate` and `irlib reproduce`."""

import csv
import json
from importlib.resources import files

import pytest

import irlib
from irlib import losses, schemes
from irlib.cli import main
from irlib.simulation.published.papers import PAPERS
from tests.simulation.helpers import INFORMED, MLE, life_study


@pytest.fixture
def run(capsys, tmp_path):
    """The output of a command, in which a study stands for its file."""

    def run(command, subject, *options):
        if isinstance(subject, irlib.Study):
            path = tmp_path / "study.toml"
            path.write_text(irlib.dump_study(subject), encoding="utf-8")
            subject = str(path)
        assert main([command, subject, *options]) == 0
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("name", PAPERS)
def test_reproduce_extends_each_line_of_the_printed_file(run, name):
    printed = (
        (files("irlib.simulation.published") / "printed" / f"{name}.csv")
        .read_text("utf-8")
        .splitlines()
    )
    lines = run("reproduce", name, "--csv").splitlines()
    assert [line.rsplit(",", 4)[0] for line in lines] == printed
    assert lines[0].endswith(",exact,simulated,mcse,verdict")


def test_reproduce_shows_every_printed_digit_with_the_verdict_and_the_differences(run):
    text = run("reproduce", "stress-strength")
    assert "0.0008124976" in text
    assert "All 108 printed figures agree" in text
    assert "- Equations 23 and 37" in text


def test_reproduce_gives_json_with_null_for_a_blank(run):
    first = json.loads(run("reproduce", "entropy-loss", "--json"))["rows"][0]
    assert (first["n"], first["loss_shape"], first["published"]) == (15, None, 2.0065)
    assert first["exact"] == pytest.approx(2)


def test_simulate_gives_the_table_as_csv_to_the_last_digit(run):
    study = life_study(MLE, INFORMED)
    found = list(csv.DictReader(run("simulate", study, "--csv").splitlines()))
    table = irlib.simulate(study).table
    added = {"scheme": "complete", "replications": "1000", "seed": "1", "risk": "squared"}
    added |= {"level": "0.95", "reference": "MLE", "model": "ir"}
    assert list(found[0]) == [*table, *added, "standing", "cells_finished", "cells_planned"]
    assert all(added.items() <= row.items() for row in found)
    assert [float(row["value"]) for row in found] == list(table["value"])


def test_simulate_gives_json_with_null_and_a_note_for_an_infinite_moment(run):
    rows = json.loads(run("simulate", life_study(MLE, n=2, quantity=irlib.Rate()), "--json"))[
        "rows"
    ]
    mse = next(row for row in rows if row["measure"] == "mse")
    assert (mse["n"], mse["value"], mse["exact"]) == (2, None, None)
    assert "infinite" in mse["note"]


def test_simulate_shows_errors_and_exact_values_as_text(run):
    text = run("simulate", life_study(MLE, INFORMED))
    assert " ± " in text and "[0.1]" in text and "Lowest risk" in text
    assert "no estimate" not in text


def test_simulate_shows_the_chosen_risk_and_whose_estimates_are_missing(run):
    scheme = schemes.StoppedAt(time=0.8)
    study = life_study(INFORMED, MLE, n=3, scheme=scheme, risk=losses.Absolute(), replications=200)
    header, *lines = run("simulate", study).splitlines()
    assert "Risk" in header and "Replications with no estimate" in header
    assert any(line.startswith("- MLE (missing): A sample with no failures") for line in lines)


def test_workers_change_no_character(run):
    study = life_study(MLE, INFORMED, replications=250_000)
    assert run("simulate", study, "--csv", "--workers", "2") == run("simulate", study, "--csv")


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["reproduce", "dey"], "Choose from double-priors"),
        (["simulate", "absent.toml"], "Cannot open `absent.toml`"),
        (["simulate", "absent.toml", "--workers", "0"], "`--workers` must be"),
    ],
)
def test_bad_input_exits_with_one_plain_line(words, complaint, capsys):
    assert main(words) == 2
    out, err = capsys.readouterr()
    assert complaint in err and err.count("\n") == 1 and not out


def test_a_study_of_too_many_cells_loads_but_is_refused_unsplit(tmp_path, capsys, monkeypatch):
    monkeypatch.delattr(irlib.LifeTest, "split")
    design = irlib.LifeTest(theta=range(1, 3001), n=range(1, 3001))
    path = tmp_path / "wide.toml"
    path.write_text(irlib.dump_study(irlib.Study(design=design, estimators=[MLE])))
    study = irlib.load_study(path)
    for use in (study.split, lambda: study.work, lambda: irlib.simulate(study)):
        with pytest.raises(irlib.InputError, match=r"9,000,000 cells.*limit is 100,000"):
            use()
    assert main(["simulate", str(path)]) == 2
    assert "9,000,000 cells" in capsys.readouterr().err


def test_both_commands_print_latex(run):
    design = irlib.LifeTest(theta=[1], n=[10])
    study = irlib.Study(design=design, estimators=[MLE, INFORMED], risk=losses.Absolute())
    captions = [
        line for line in run("simulate", study, "--latex").splitlines() if "caption" in line
    ]
    assert len(captions) == 5
    assert "Risk under absolute loss" in captions[-1]
    assert r"0.0973\rlap{$^{a}$} & \textbf{0.0976}" in run("reproduce", "linex", "--latex")
