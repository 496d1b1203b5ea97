"""Standard input, the home folder and open files."""

import io

import pytest

from irlib.data import read_lifetimes
from irlib.errors import InputError

TEXT = "durée\n120\n190\n"


def test_every_way_to_give_a_file(tmp_path, monkeypatch):
    (path := tmp_path / "a.csv").write_text(TEXT, encoding="utf-8")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode("utf-16"))))
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        held = io.StringIO(TEXT), io.BytesIO(TEXT.encode())
        for source in ("-", "-", "~/a.csv", binary, text, *held):
            data = read_lifetimes(source)
            assert (data.label, data.a.tolist()) == ("durée", [120, 190])


def test_an_open_file_that_cannot_be_read_says_why():
    with pytest.raises(InputError, match="encoding"):
        read_lifetimes(io.TextIOWrapper(io.BytesIO(TEXT.encode()), "ascii"))
    (file := io.StringIO(TEXT)).read()
    with pytest.raises(InputError, match="already read"):
        read_lifetimes(file)
    file.close()
    with pytest.raises(InputError, match="open for reading"):
        read_lifetimes(file)


def test_an_endless_stream_is_refused():
    class Endless:
        def read(self, size):
            return b"5" * size

    with pytest.raises(InputError, match="50 MB"):
        read_lifetimes(Endless())
