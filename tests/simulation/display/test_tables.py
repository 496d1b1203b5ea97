import io

import pandas as pd
import pytest

import irlib
from irlib import text
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.life.tables import estimates_in_full
from irlib.analyses.shared.origin import Origin
from irlib.document.cells import measured, span
from irlib.document.csv import to_csv
from irlib.simulation.display import tables


def test_csv_keeps_every_digit_and_runs_no_formula():
    frame = pd.DataFrame(
        {"=name": ["=1+1", " @x", "-2", "plain"], "value": [-0.1, 1 / 3, 2.5e-7, 1]}
    )
    back = pd.read_csv(io.StringIO(to_csv(frame)), converters={"value": float})
    assert back["'=name"].tolist() == ["'=1+1", "' @x", "'-2", "plain"]
    assert back["value"].tolist() == frame["value"].tolist()


@pytest.mark.parametrize(
    ("value", "error", "exact", "shown"),
    [
        (0.025741, 9.4e-4, 0.025, "0.02574 ± 0.00094 [0.025]"),
        (-1e-5, 0.0036, -1.7e-16, "0.0000 ± 0.0036 [0]"),
        (123456.0, 2345.0, None, "123,500 ± 2,300"),
        (2.5e-14, 3.1e-16, 2.51e-14, "2.5e-14 ± 3.1e-16 [2.51e-14]"),
        (1.0, 0.0, 1.0, "1 [1]"),
        (pd.NA, pd.NA, pd.NA, "–"),
    ],
)
def test_a_simulated_figure_is_as_precise_as_its_error(value, error, exact, shown):
    assert measured(value, error, exact) == shown


def test_a_printed_table_marks_the_figure_that_differs():
    cells = (
        tables.printed("linex", irlib.reproduce("linex"), 1, "exact").to_numpy().ravel().tolist()
    )
    assert "1.1042" in cells
    assert any(cell.endswith("†") for cell in cells)


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (2244.4, "2,244"),
        (0.58549, "0.5855"),
        (2.5e-7, "2.5e-7"),
        (0.99999, "1"),
        (1.5e12, "1.5e12"),
    ],
)
def test_numbers_show_significant_digits(value, shown):
    assert text.number(value) == shown


@pytest.mark.parametrize(
    ("share", "shown"),
    [(0.3814, "38.1%"), (0.9996, "99.96%"), (1, "over 99.999%"), (1e-9, "under 0.001%")],
)
def test_a_percentage_never_rounds_to_certainty(share, shown):
    assert text.percent(share) == shown


@pytest.mark.parametrize(
    ("label", "shown"),
    [
        ("Hours", "5 hours"),
        ("Life (cycles)", "5 cycles"),
        ("time_in_days", "5 days"),
        ("thousands of hours", "5"),
        ("hours x1000", "5"),
        ("time", "5"),
    ],
)
def test_a_time_takes_its_unit_only_from_a_plain_label(label, shown):
    assert text.with_unit(5, label) == shown


def test_a_download_of_estimates_says_what_they_are():
    analysis = Analysis(irlib.fit(irlib.example("generator-fans")), 900, irlib.losses.Linex(2), 0.9)
    frame = estimates_in_full(analysis, analysis.fit, Origin("fans.csv", "")).set_index("quantity")
    said = frame.loc["b10", ["unit", "t0", "level", "prior", "loss", "model", "verdict", "data"]]
    assert said.tolist() == ["hours", 900, 0.9, "jeffreys", "linex:2", "ir", "rejected", "fans.csv"]
    assert "outside its own interval" in frame.loc["b10", "note"]


def test_a_reliability_never_rounds_to_certainty():
    assert span((0.99996, 0.99999991)) == "0.99996 to 0.99999991"
