"""LaTeX tables: what they say, and that pdfLaTeX sets them within the page."""

import re
import shutil
import subprocess
from collections import Counter
from dataclasses import replace

import pandas as pd
import pytest

import irlib
from irlib import Estimator, LifeTest, StressTest, Study, losses, priors, schemes
from irlib.document.latex import escape
from irlib.simulation.display import tables
from irlib.simulation.display.latex.papers import paper_latex
from irlib.simulation.display.latex.studies import applied_latex, concise, study_latex
from irlib.simulation.display.tables import study_in_full, winner_summary
from irlib.simulation.engine import Results
from irlib.simulation.published.papers import PAPERS
from irlib.simulation.summary.measures import MEASURES

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
JEFFREYS = Estimator(prior=priors.Jeffreys())
TWIN = Estimator(prior=priors.Jeffreys(), loss=losses.Entropy(1))
"""Its estimate of θ is S/n, the MLE."""


def run(estimators, *, risk=losses.Squared(), replications=400, **design):
    design = LifeTest(**{"theta": [1], "n": [5]} | design)
    study = Study(
        design=design, estimators=estimators, replications=replications, seed=7, risk=risk
    )
    return irlib.simulate(study)


def rows(latex):
    bodies = re.findall(r"\\midrule\n(.*?)\\bottomrule", latex, re.DOTALL)
    lines = (line for body in bodies for line in body.splitlines() if "&" in line)
    return [line.removesuffix(r" \\").split(" & ") for line in lines]


def bold(latex):
    return [["textbf" in cell for cell in row[2:]] for row in rows(latex)]


def assert_fits(latex, folder):
    (folder / "tables.tex").write_text(latex)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tables.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-800:]
    log = (folder / "tables.log").read_text(errors="replace")
    assert not re.findall(r"Overfull.*|Float too large.*|Missing character.*", log)


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("β prior", r"$\beta$ prior"),
        ("n ≥ 2", r"n $\geq$ 2"),
        ("θ̂", r"$\hat{\theta}$"),
        ("Lévy", r"L\'{e}vy"),
        ("R(t₀)", r"$R$($t {}_{0}$)"),
        ("a = -1", "$a$ = $-$1"),
        ("2.5(12)e-7", r"$2.5(12){\times}10^{-7}$"),
        ("Al-obedy, chi-square", "Al-obedy, chi-square"),
        ("بيز", "بيز"),
    ],
)
def test_symbols_are_mathematics(text, latex):
    assert escape(text) == latex


@pytest.mark.parametrize(
    ("value", "error", "shown"),
    [
        (0.025741, 9.4e-4, "0.02574(94)"),
        (0.25, 0.00999, "0.250(10)"),
        (-1e-5, 0.0036, "0.0000(36)"),
        (12.34, 1.23, "12.3(1.2)"),
        (123456.0, 2345.0, "123500(2300)"),
        (2.5e-14, 3.1e-16, "2.500(31)e-14"),
        (1.0, 0.0, "1"),
        (pd.NA, pd.NA, "–"),
    ],
)
def test_the_error_is_that_of_the_last_digits(value, error, shown):
    assert concise(value, error) == shown


def test_each_quantity_and_measure_has_a_table_in_ascending_order():
    results = run(
        [Estimator(), JEFFREYS],
        theta=[2, 0.5],
        n=[100, 15],
        quantities=[irlib.Theta(), irlib.Reliability(1)],
        scheme=schemes.StoppedAfter(failures=8),
    )
    latex = study_latex(results, ["mse", "bias"])
    cells = [["0.5", "15"], ["0.5", "100"], ["2", "15"], ["2", "100"]]
    assert [row[:2] for row in rows(latex)] == 4 * cells
    assert latex.count("failure (failures 8); 400 replications; seed 7.") == 4
    query = "theta == 0.5 and n == 15 and measure == 'mse' and estimator == 'Jeffreys · Squared'"
    figure = re.search(r"[\d.]+", rows(latex)[0][3])[0]
    assert float(figure) == pytest.approx(results.table.query(query)["value"].iloc[0], rel=0.02)
    assert tables.study(results).iloc[::4, :2].to_numpy().tolist() == cells
    assert tables.winners(results).iloc[::2, :2].to_numpy().tolist() == cells


@pytest.mark.parametrize("risk", [losses.Squared(), losses.Absolute()])
def test_the_best_is_bold_with_all_that_tie(risk):
    # S/5 is unbiased with the MSE θ²/5, and S/4 has 6θ²/16. All three have the same interval.
    results = run([Estimator(), JEFFREYS, TWIN], risk=risk, replications=4000)
    latex = study_latex(results, ["mse", "bias", "efficiency", "coverage", "missing"])
    assert bold(latex) == [*3 * [[True, False, True]], 3 * [True], 3 * [False]]
    assert ("paired" in latex) == (risk == losses.Squared())


def test_an_estimator_that_does_not_exist_is_never_best_and_has_its_reason():
    latex = study_latex(
        run([Estimator(), Estimator(prior=priors.Jeffreys(), loss=losses.Linex(-1))]), ["mse"]
    )
    assert rows(latex)[0][3] == r"--\rlap{$^{a}$}"
    assert latex.count("$^{a}$") == 2


def test_another_script_is_kept_and_the_file_says_what_it_needs():
    latex = study_latex(run([Estimator(name="بيز")]), ["mse"])
    assert "بيز" in latex
    assert "XeLaTeX" in latex.splitlines()[0]


@needs_latex
@pytest.mark.parametrize("name", PAPERS)
def test_a_published_study_fits_the_page(name, tmp_path):
    frame = irlib.reproduce(name)
    latex = paper_latex(name, frame)
    decimals = PAPERS[name].decimals
    printed = [cell for row in rows(latex) for cell in row[:0:-1][1::2]]
    found = Counter(re.search(r"[\d.]+|$", cell)[0] for cell in printed)
    assert Counter(f"{value:.{decimals}f}" for value in frame["published"]) <= found
    assert_fits(latex, tmp_path)


@needs_latex
def test_a_large_study_is_split_and_loses_nothing(tmp_path):
    product = priors.InverseGamma(shape=3, scale=0.5) * priors.InverseChiSquare(df=10)
    shapes = (-2, -1, 1, 2, 3, 4)
    estimators = [
        Estimator(),
        *(Estimator(prior=product, loss=losses.Entropy(a)) for a in shapes),
        *(Estimator(prior=priors.Jeffreys(), loss=losses.Linex(a)) for a in shapes[1:3]),
    ]
    results = run(estimators, theta=[1e-9, 1, 3000], n=range(1, 19), replications=20)
    latex = study_latex(results, list(MEASURES))
    assert sum(len(row) - 2 for row in rows(latex)) == len(results.table)
    assert_fits(latex, tmp_path)


@needs_latex
def test_awkward_names_and_wide_cells_fit_the_page(tmp_path):
    names = [
        "αβγδεζηθικλμνξοπρςστυφχψω ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
        "n ≥ 2, σ² ≠ µ₁ ± ½ → ∞ θ̂ χ²₁ x²³",
        r"[50%] \input{x} & $a_b^c$ #1 ~ * <|> “Erdős” Çağ ß",
        "W" * 60,
        "* [a] * [b] * [c] * [d] * [e]",
    ]
    design = StressTest(shapes=[(0.123456, 12.3456, 1234.56)], n=[(1000, 1000, 1000)])
    study = Study(design=design, estimators=[Estimator(name=n) for n in names], replications=20)
    results = irlib.simulate(study)
    latex = study_latex(results, ["mean", "mse", "efficiency"])
    assert latex.isascii()
    assert_fits(latex, tmp_path)


@needs_latex
def test_other_laws_and_real_data_fit_the_page(tmp_path):
    estimators = [
        Estimator(),
        Estimator(model="weibull"),
        Estimator(method="spacings", model="weibull"),
        JEFFREYS,
        Estimator(prior=priors.Jeffreys(), method="lindley"),
    ]
    quantities = [irlib.Median(), irlib.Reliability(2)]
    results = run(
        estimators,
        model="weibull",
        shape=[3, 1.5],
        n=[30, 10],
        quantities=quantities,
        replications=20,
    )
    latex = study_latex(results, ["mean", "mse"])
    assert [row[1:3] for row in rows(latex)[:3]] == [["1.5", "10"], ["1.5", "30"], ["3", "10"]]
    assert "Weibull lives; complete samples" in latex
    assert_fits(latex, tmp_path)
    data = irlib.example("ball-bearings")
    latex = applied_latex(results.study, results.study.apply(data), "23 bearings.")
    median = irlib.fit(data, model="weibull").mle(irlib.Median())
    assert float(rows(latex)[0][3]) == pytest.approx(median, abs=0.01)
    assert_fits(latex, tmp_path)


def test_a_stopped_study_says_so_everywhere():
    whole = run([Estimator(), JEFFREYS], n=[4, 5, 6])
    part = Results.join(whole.study, [irlib.simulate(cell) for cell in whole.study.split()[:2]])
    headline, _ = winner_summary(part, irlib.Theta().label)
    assert headline.startswith("Stopped after 2 of 3 settings.")
    assert "all 2 finished settings" in headline
    assert "stopped after 2 of its 3 cells" in study_latex(part, ["mse"])
    assert study_in_full(part).loc[0, ["cells_finished", "cells_planned"]].tolist() == [2, 3]
    assert "stopped" not in study_latex(whole, ["mse"])


@pytest.mark.parametrize(
    ("won", "said"),
    [(["a", "b", "ab"], "2 are each best in 1 of 3"), (["a", "ab", "ab"], "tie in 2 of 3")],
)
def test_a_tie_is_said_everywhere(won, said):
    results = run([Estimator(name="a"), replace(JEFFREYS, name="b")], n=[4, 5, 6])
    results = replace(results, winners=results.winners.assign(winners=list(map(tuple, won))))
    assert said in winner_summary(results, irlib.Theta().label)[0]
    standings = study_in_full(results).query("measure == 'risk' and n != 5")["standing"]
    assert standings.tolist() == ["best", "", "tied", "tied"]
    assert "are a tie" in study_latex(results, ["mse"])


def test_a_name_is_printed_as_it_was_written():
    names = ["lot 1e3", "lot\N{NO-BREAK SPACE}2", "\u0645\u06cc\u200c\u0634\u0648\u062f"]
    results = run([Estimator(name=name) for name in names])
    latex = study_latex(results, ["efficiency"])
    assert latex.count("lot 1e3") == 2
    assert "lot~2" in latex and names[2] in latex
    assert irlib.load_study(irlib.dump_study(results.study).encode()) == results.study
    with pytest.raises(irlib.InputError, match=r"U\+000A"):
        Estimator(name="a\nb")
