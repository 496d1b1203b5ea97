"""Paths, workbooks and the limits on their size."""

import io
import subprocess
import sys
import zipfile
from datetime import date, timedelta

import openpyxl
import pytest

from irlib.data import AmbiguousDataError, BadRowsError, read_lifetimes, sheet_names
from irlib.errors import InputError


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def with_cells(cells, shared=""):
    """A workbook whose sheet holds this XML."""
    parts = {
        "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{cells}</sheetData></worksheet>",
        "xl/sharedStrings.xml": f"<sst><si><t>{shared}</t></si></sst>",
    }
    source = zipfile.ZipFile(io.BytesIO(workbook(data=[["time"]])))
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in {*source.namelist(), *parts}:
            archive.writestr(name, parts.get(name) or source.read(name))
    return saved.getvalue()


def test_a_file_is_known_by_its_content_and_not_its_extension(tmp_path):
    (path := tmp_path / "LIVES.CSV").write_bytes(workbook(data=[["time"], [5], [1.234]]))
    assert read_lifetimes(path).a.tolist() == read_lifetimes(str(path)).a.tolist() == [5, 1.234]


def test_the_only_sheet_with_data_is_read():
    content = workbook(about=[["Seal test"]], data=[[], [None, "time", "failed"], [None, 5, True]])
    assert sheet_names(content) == ("about", "data")
    assert read_lifetimes(content).failures == 1
    assert sheet_names(b"time\n5") == ()


def test_several_sheets_with_data_raise_a_question():
    content = workbook(one=[["time"], [5]], two=[["time"], [7]])
    with pytest.raises(AmbiguousDataError, match="--sheet"):
        read_lifetimes(content)
    assert read_lifetimes(content, sheet="two").a == read_lifetimes(content, sheet=2).a == 7


def test_real_numbers_keep_their_point_beside_text_with_a_decimal_comma():
    content = workbook(data=[["time"], [1.234], ["2,5"]])
    assert read_lifetimes(content).a.tolist() == [1.234, 2.5]


def test_date_cells_need_no_order():
    content = workbook(data=[["start", "end"], [date(2024, 1, 2), date(2024, 2, 1)]])
    assert read_lifetimes(content).a == 30


def test_duration_cells_are_read_in_hours_and_say_so():
    data = read_lifetimes(workbook(data=[["time"], [timedelta(hours=30.5)], [timedelta(days=2)]]))
    assert data.a.tolist() == pytest.approx([30.5, 48])
    assert any("hours" in note for note in data.notes)


@pytest.mark.parametrize("cell", ["#DIV/0!", "=A4*2"])
def test_a_cell_without_a_value_is_not_an_open_bound(cell):
    with pytest.raises(BadRowsError, match="Row 4"):
        read_lifetimes(workbook(data=[[], ["lower", "upper"], [1, 2], [3, cell]]))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"time,status\n", "no data"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" * 9, "not text"),
        (b"%PDF-1.4\n12\n19", "not text"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (workbook(data=[[5]])[:900], "damaged"),
        ([5, 6], "from_times"),
    ],
    ids=range(7),
)
def test_what_is_no_table_is_refused_with_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read_lifetimes(content)


def test_a_missing_file_and_a_folder_are_told_apart(tmp_path):
    with pytest.raises(InputError, match="no file"):
        read_lifetimes(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_lifetimes(tmp_path)


CAPPED = """
import resource, sys
from irlib.data import read_lifetimes
from irlib.errors import InputError

read_lifetimes(b"time\\n5")
held = next(line for line in open("/proc/self/status") if line.startswith("VmData"))
resource.setrlimit(resource.RLIMIT_DATA, (1024 * int(held.split()[1]) + 600 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (120, 120))  # Stops a runaway; it measures nothing.
for path in sys.argv[1:]:
    try:
        print(read_lifetimes(path).describe())
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")
def test_the_limits_hold_under_a_cap_on_memory_and_time(tmp_path):
    number = '<row r="{1}"><c r="{0}{1}"><v>5</v></c></row>'.format
    cases = [
        (b"time,failed\n" + b"12.5,1\n" * 1_000_000, "1,000,000 units"),
        (b"time\n" + b"5\n" * 1_000_001, "1,000,000 rows"),
        (b"5\n" * 20_000_000, "1,000,000 rows"),
        (b"5, " * 10_000_000, "1,000,000 rows"),
        (b"5" * (50 * 2**20 + 1), "50 MB"),
        (b"time,id\n5" + b"," * 40_000_000 + b"x", "cells"),
        (b"time;id\n5" + b";x" * 5_000 + b"\n5;x" * 200_000, "1,000 columns"),
        (with_cells(" " * (51 * 2**20)), "once unpacked"),
        (with_cells(number("A", 1) + number("ALL", 900_000)), "cells"),
        (with_cells('<row><c t="s"><v>0</v></c></row>' * 50_000, "x" * 30_000), "50 MB"),
    ]
    paths = [tmp_path / str(i) for i in range(len(cases))]
    for path, (content, _) in zip(paths, cases, strict=True):
        path.write_bytes(content)
    command = [sys.executable, "-c", CAPPED, *paths]
    run = subprocess.run(command, capture_output=True, text=True, timeout=600)
    for path in paths:
        path.unlink()
    assert run.returncode == 0, run.stderr
    for line, (_, expected) in zip(run.stdout.splitlines(), cases, strict=True):
        assert expected in line
