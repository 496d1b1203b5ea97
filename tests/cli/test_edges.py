"""Flags that conflict, output that cannot be written, and names that are not Unicode."""

import errno
import os
import sys
from pathlib import Path

import pytest

from irlib.cli import commands, main


@pytest.fixture
def file(samples):
    return samples / "ball_bearings.csv"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("fit a.csv --t0 100 --t0 200", "`--t0` takes one value"),
        ("check a.csv --level 0.95 --level=0.9", "`--level` takes one value"),
        ("fit a.csv --time a --time b", "`--time` takes one value"),
        ("stress-strength --lower a --lower b", "`--lower` takes one value"),
        ("reproduce linex --csv --json", "not both. See `irlib reproduce --help`"),
        ("simulate a.toml --json --csv", "not both"),
        ("simulate a.toml --latex --csv", "not both"),
        ("--json fit a.csv", "command comes first"),
        ("--t0=1.5 fit a.csv", "command comes first"),
        ("--json", "command comes first"),
        ("--server.port 8000 fit a.csv", "Streamlit's flag"),
    ],
)
def test_no_flag_is_dropped(refusal, words, message):
    assert message in refusal(*words.split())


def test_a_value_may_be_repeated(run, file):
    assert run("fit", file, "--t0", "50", "--t0", "50.0", "--json", "--json")["t0"] == 50


@pytest.mark.parametrize(
    "words", ["", "--server.port 8000 --server.headless=true", "--server.baseUrlPath check"]
)
def test_streamlits_flags_need_no_command(monkeypatch, words):
    monkeypatch.setattr(commands, "launch", lambda flags: flags)
    assert main(words.split()) == words.split()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a full device")
def test_output_that_cannot_be_written(refusal, monkeypatch, file):
    for report in ("/dev/full", "x" * 5000):
        assert "Cannot write" in refusal("fit", file, "--report", report)
    for words in (["fit", file], ["--help"]):
        with Path("/dev/full").open("w") as full, monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", full)
            assert "Cannot write the output" in refusal(*words)
    with Path("/dev/full").open("w") as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", full)
        assert main(["fit"]) == 2


@pytest.mark.parametrize(("platform", "status"), [("win32", 0), ("linux", 2)])
def test_windows_calls_a_closed_pipe_an_invalid_argument(monkeypatch, tmp_path, platform, status):
    def closed(text):
        raise OSError(errno.EINVAL, "Invalid argument")

    with (tmp_path / "out").open("w", encoding="utf-8") as out, monkeypatch.context() as patch:
        patch.setattr(out, "write", closed)
        patch.setattr(sys, "stdout", out)
        patch.setattr(sys, "platform", platform)
        assert main(["--version"]) == status


def test_closed_output(refusal, monkeypatch, file):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        assert "closed" in refusal("fit", file)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
@pytest.mark.parametrize("command", ["fit", "stress-strength"])
@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_name_that_is_not_unicode(run, refusal, file, tmp_path, command, flags):
    data, report = (tmp_path / os.fsdecode(b"caf\xe9" + end) for end in (b".csv", b".html"))
    words = [data] if command == "fit" else ["--strength", data, "--lower", file]
    assert "no file" in refusal(command, *words, *flags)
    data.write_bytes(file.read_bytes())
    assert "\\udce9" not in repr(run(command, *words, *flags, "--report", report))
    assert report.read_text(encoding="utf-8").rstrip().endswith("</html>")
