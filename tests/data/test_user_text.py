"""Markdown, HTML and formulas in a file name, a header or a cell stay text."""

import io
import re

import openpyxl
import pytest

from irlib.data import load_table, read_lifetimes
from irlib.errors import InputError

pytestmark = pytest.mark.parametrize(
    "text", ["**EVIL** <img src=x>", "`[EVIL](x)`", "=HYPERLINK(EVIL)", "$EVIL$ :red[x]"]
)


def assert_only_in_code_spans(message):
    assert "EVIL" in message
    assert "\n" not in message
    assert not re.search(r"[*<\[`$]|EVIL", re.sub("`[^`]*`", "", message))


def test_notes_quote_titles_headers_and_cells(text):
    for content, options in [
        (f"{text}\ntime,lot\n5,A", {}),
        (f"{text}\n5\n6", {}),
        (f'time,"{text}\n\nx"\n5,A', {}),
        (f"time,status\n5,{text}\n6,S", {"failed": text}),
        (f"time,lot\n5,{text}\n6,B", {"where": {"lot": text}}),
        (f"time\n5\n6\n{text}", {"skip_bad_rows": True}),
    ]:
        assert_only_in_code_spans(" ".join(read_lifetimes(content.encode(), **options).notes))


def test_refusals_quote_file_names_headers_cells_and_options(text, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path_factory.getbasetemp())
    for source, options in [
        (f"{text}.csv", {}),
        (f"{text},{text}\n5,6".encode(), {}),
        (f"time\n5\n6\n{text}".encode(), {}),
        (f"time,status\n5,{text}".encode(), {}),
        (f"time,unit {text}\n5,h\n6,min".encode(), {}),
        (b"time,lot\n5,A", {"time": text}),
        (b"time,lot\n5,A", {"sheet": text}),
        (b"time,lot\n5,A", {"where": {"lot": text}}),
        (b"time,status\n5,F\n6,S", {"failed": text}),
        (b"start,end\n2024-01-01,2024-02-01\n2024-01-01,", {"as_of": text}),
    ]:
        with pytest.raises(InputError) as refused:
            read_lifetimes(source, **options)
        assert_only_in_code_spans(str(refused.value))


def test_a_sheet_name_is_quoted(text):
    book = openpyxl.Workbook()
    book.active.title = re.sub(r"[*\[\]:]", "", text)  # Excel allows none of these in a name.
    book.active.append([5])
    book.save(saved := io.BytesIO())
    assert_only_in_code_spans(" ".join(read_lifetimes(saved.getvalue()).notes))


def test_the_preview_holds_the_text_unchanged(text):
    preview = load_table(f"time,{text}\n5,{text}".encode()).preview()
    assert preview[text].tolist() == [text]
