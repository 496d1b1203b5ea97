"""The same sheets as .xlsx, .xls and .ods."""

import io
import zipfile
from datetime import date, timedelta

import openpyxl
import pytest
import xlwt

from irlib.data import AmbiguousDataError, BadRowsError, load_table, read_lifetimes, sheet_names
from irlib.errors import InputError
from irlib.model.lifetimes import Caution

LIVES = [["hours", "failed"], [120, True], [190.5, False], [240, True]]


def xlsx(*sheets, merged=(), hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"s{number}")
        for row in rows:
            sheet.append(row)
    for top, bottom, left, right in merged:
        sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    for row in hidden:
        sheet.row_dimensions[row + 1].hidden = True
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def xls(*sheets, merged=(), hidden=()):
    book = xlwt.Workbook()
    for number, rows in enumerate(sheets, 1):
        sheet = book.add_sheet(f"s{number}")
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                if isinstance(value, timedelta):
                    sheet.write(i, j, value / timedelta(1), xlwt.easyxf("", "[h]:mm"))
                elif isinstance(value, date):
                    sheet.write(i, j, value, xlwt.easyxf("", "yyyy-mm-dd"))
                elif value is not None:
                    sheet.write(i, j, value)
    sheet.merged_ranges.extend(merged)
    for row in hidden:
        sheet.row(row).hidden = True
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def ods_cell(value, spans):
    match value:
        case None:
            return "<table:table-cell/>"
        case bool():
            held = f'"boolean" office:boolean-value="{str(value).lower()}"'
        case date():
            held = f'"date" office:date-value="{value}"'
        case timedelta():
            hours, minutes = divmod(value // timedelta(minutes=1), 60)
            held = f'"time" office:time-value="PT{hours:02}H{minutes:02}M00S"'
        case str() if value.startswith("="):
            return f'<table:table-cell table:formula="of:{value}"/>'
        case str():
            held = '"string"'
        case _:
            held = f'"float" office:value="{value}"'
    opening = f"<table:table-cell {spans} office:value-type={held}>"
    return f"{opening}<text:p>{value}</text:p></table:table-cell>"


def ods(*sheets, merged=(), hidden=(), copies=1):
    span = 'table:number-rows-spanned="{}" table:number-columns-spanned="{}"'.format
    spans = {(a, c): span(b - a + 1, d - c + 1) for a, b, c, d in merged}
    blank = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    xml = "<office:document-content><office:body><office:spreadsheet>"
    for number, rows in enumerate(sheets, 1):
        xml += f'<table:table table:name="s{number}">'
        for i, row in enumerate(rows):
            xml += f'<table:table-row table:visibility="{"filter" if i in hidden else "visible"}"'
            xml += f' table:number-rows-repeated="{copies if i else 1}">'
            xml += "".join(ods_cell(v, spans.get((i, j), "")) for j, v in enumerate(row)) + blank
        xml += f'<table:table-row table:number-rows-repeated="1040000">{blank}</table:table>'
    xml += "</office:spreadsheet></office:body></office:document-content>"
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", xml)
    return saved.getvalue()


def edited(content, old, new):
    source = zipfile.ZipFile(io.BytesIO(content))
    assert any(old in source.read(name) for name in source.namelist())
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(old, new))
    return saved.getvalue()


def stored(content, value):
    """The workbook with this stored as the value of every formula."""
    empty = b"<v />" if b"<v />" in edited(content, b"<f>", b"<f>") else b"<v></v>"
    return edited(content, empty, b"<v>%s</v>" % value)


def cautions(data):
    return " ".join(note for note in data.notes if isinstance(note, Caution))


every_format = pytest.mark.parametrize("book", [xlsx, xls, ods])


@every_format
def test_numbers_flags_and_dates(book):
    data = read_lifetimes(book([["About"]], [], LIVES))
    assert (data.a.tolist(), data.failures, cautions(data)) == ([120, 190.5, 240], 2, "")
    assert read_lifetimes(book([["start", "end"], [date(2024, 1, 2), date(2024, 2, 1)]])).a == 30


@every_format
def test_a_choice_of_sheets(book):
    content = book(LIVES, [["hours"], [7]])
    assert sheet_names(content) == ("s1", "s2")
    with pytest.raises(AmbiguousDataError, match="--sheet"):
        read_lifetimes(content)
    assert read_lifetimes(content, sheet=2).a == 7


@every_format
def test_durations_are_written_as_a_spreadsheet_shows_them(book):
    content = book([["id", "time"], [1, timedelta(hours=90.5)], [2, timedelta(minutes=330)]])
    assert load_table(content).values("time") == ("90:30:00", "05:30:00")


@every_format
def test_a_merged_value_belongs_to_all_its_cells(book):
    rows = [["status", "hours"], ["failed", 12], [None, 19], ["running", 24], [None, 30]]
    data = read_lifetimes(book(rows, merged=[(1, 2, 0, 0), (3, 4, 0, 0)]))
    assert (data.units, data.failures) == (4, 2)
    rows = [["lower", "upper"], [5, None], [6, None], [7, 9]]
    assert read_lifetimes(book(rows, merged=[(1, 1, 0, 1)])).d.tolist() == [5, float("inf"), 9]


@every_format
def test_merging_for_looks_adds_nothing(book):
    rows = [["Life test"], ["id", "lot", "hours"], ["p", "A", 12], [], ["q", "B", 19]]
    merged = [(0, 0, 0, 2), (2, 3, 2, 2), (5, 5, 0, 1)]
    data = read_lifetimes(book([*rows, ["Total", None, 31]], merged=merged))
    assert data.a.tolist() == [12, 19]


@every_format
def test_a_merged_header_of_two_rows(book):
    rows = [["Hours", "Number"], [None, "failed", "suspended"], [100, 2, 0], [200, 5, 1]]
    content = book(rows, merged=[(0, 1, 0, 0), (0, 0, 1, 2)])
    assert load_table(content).columns == ("Hours", "Number failed", "Number suspended")
    assert read_lifetimes(content).units == 8


@every_format
def test_hidden_rows_are_read_with_a_warning(book):
    data = read_lifetimes(book(LIVES, hidden=[2, 9]))
    assert data.units == 3
    assert "with the rest: row 3." in cautions(data)


@every_format
def test_another_sheet_does_not_count_towards_a_limit(book):
    content = book(LIVES, [*[[]] * 25_000, [*[None] * 250, 1]])
    assert not cautions(read_lifetimes(content, sheet=1))
    assert "`s2` was not read" in cautions(read_lifetimes(content))
    with pytest.raises(InputError, match=r"`s2` .* 5,000,000 cells"):
        read_lifetimes(content, sheet=2)


def test_repeated_rows_are_counted_before_they_are_made():
    assert read_lifetimes(ods(LIVES, copies=4)).units == 12
    with pytest.raises(InputError, match="over the limit"):
        read_lifetimes(ods(LIVES, copies=10**9))


@pytest.mark.parametrize("book", [xlsx, ods])
def test_a_far_formula_that_shows_nothing_is_no_part_of_the_table(book):
    assert read_lifetimes(book([*LIVES, *[[]] * 5_000, [*[None] * 2000, "=Z1"]])).units == 3


@pytest.mark.parametrize("book", [xlsx, ods, lambda rows: stored(xlsx(rows), b"0")])
def test_formulas_never_worked_out(book):
    for rows in ([["hours", "failed"], [5, "=1"], [7, "=1"]], [["hours"], ["=5"], ["=7"]]):
        with pytest.raises(InputError, match="never worked out"):
            read_lifetimes(book(rows))
    with pytest.raises(BadRowsError, match=r"Row 3 .*FORMULA"):
        read_lifetimes(book([["hours"], [5], ["=7"]]))
    data = read_lifetimes(book([["hours", "cost"], [5, "=1"], [7, "=1"]]))
    assert data.units == 2
    assert "`cost`" in cautions(data)


def test_a_stored_value_is_trusted_unless_it_is_a_placeholder():
    content = xlsx([["hours", "censored"], [5, "=0"], [7, 1]])
    assert read_lifetimes(edited(stored(content, b"0"), b'fullCalcOnLoad="1"', b"")).failures == 1
    assert read_lifetimes(stored(content, b"1")).failures == 0


def styled(kind, header, values, style):
    """A workbook of one column, whose cells have this number format."""
    saved = io.BytesIO()
    if kind == "xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("s")
        sheet.write(0, 0, header)
        for i, value in enumerate(values, 1):
            sheet.write(i, 0, value, xlwt.easyxf("", style))
    else:
        book = openpyxl.Workbook()
        book.active.append([header])
        for i, value in enumerate(values, 2):
            book.active.cell(i, 1, value).number_format = style
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize("kind", ["xls", "xlsx"])
@pytest.mark.parametrize("style", ["h:mm", "hh:mm:ss", 'h "d" mm', "[$-F400]h:mm:ss AM/PM"])
def test_a_clock_format_hides_no_whole_days(kind, style):
    hours = [12.25, 24, 36.5, 2000]
    assert read_lifetimes(styled(kind, "life", [h / 24 for h in hours], style)).a.tolist() == hours


@pytest.mark.parametrize("kind", ["xls", "xlsx"])
@pytest.mark.parametrize(
    ("value", "style", "text"),
    [(20240101, "yyyy-mm-dd", "20240101"), (45292.5, "h:mm", "2024-01-01 12:00:00")],
)
def test_a_date_survives_a_format_that_does_not_suit_it(kind, value, style, text):
    assert load_table(styled(kind, "installed", [value], style)).values(1) == (text,)


def test_an_xls_file_that_lists_a_sector_twice_is_read():
    content = bytearray(xls(LIVES))
    root = content.index("Root Entry".encode("utf-16-le"))
    # The stream of short sectors now claims the workbook's first one.
    content[root + 116 : root + 124] = content[root + 244 : root + 252]
    assert read_lifetimes(bytes(content)).a.tolist() == [120, 190.5, 240]


@pytest.mark.parametrize("shown", ["#DIV/0!", "#N/A", "#WERT!", "Err:502"])
@pytest.mark.parametrize("header", ["failed", "count"])
def test_an_error_that_is_only_shown_is_no_value(header, shown):
    content = ods([["hours", header], [5, 1], [6, 0], [7, 1]])
    with pytest.raises(BadRowsError, match="Row 3"):
        read_lifetimes(edited(content, b">0<", f">{shown}<".encode()))


@pytest.mark.parametrize(
    ("cells", "times"),
    [
        (["120,5", "2.400"], [120.5, 2400]),
        (["1.510,5", "2.401", 36.5], [1510.5, 2401, 36.5]),
        (["120,5", 2.401], [120.5, 2.401]),
    ],
)
def test_thousands_points_in_text_are_told_from_real_numbers(cells, times):
    assert read_lifetimes(xlsx([["hours"], *([cell] for cell in cells)])).a.tolist() == times
