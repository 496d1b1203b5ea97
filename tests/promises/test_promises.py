"""Whatever a recorded release gave is still given. docs/compatibility.md says what is promised."""

import json
import re
import shutil
import tomllib
from urllib.parse import parse_qsl

import pytest

import irlib
from tests.promises import observing
from tests.promises.comparing import lost

RELEASES = sorted(path for path in observing.RELEASES.iterdir() if path.is_dir())
WORDED = {"priors-and-losses.csv", "samples.csv", "group-tests.csv", "other-laws.csv"}
"""Downloads of a table as it is shown. Their columns are promised, but their cells are wording."""
AUTOMATIC = {"stress-strength-automatic.csv", "samples-automatic.csv"}
"""So are the columns of these, whose figures are those of the model that the dashboard chooses."""


def entries(index):
    """Run a test for each release, with each key and value in this file of it."""
    found = [
        pytest.param(release, key, value, id=f"{release.name}-{key}")
        for release in RELEASES
        for key, value in json.loads(read(release / index)).items()
    ]
    return pytest.mark.parametrize(("release", "key", "recorded"), found)


def files(pattern):
    found = sorted(observing.RELEASES.glob(f"*/{pattern}"))
    return pytest.mark.parametrize("path", found, ids=lambda p: f"{p.parents[1].name}-{p.name}")


def read(path):
    return path.read_text("utf-8-sig")


@entries("names.json")
def test_a_public_name_takes_the_same_arguments(release, key, recorded):
    found = observing.interface(observing.evaluate(key))
    assert lost(recorded, found) == []
    if "arguments" in recorded:
        required = {name for name, how in found["arguments"].items() if "default" not in how}
        assert required <= recorded["arguments"].keys()


@entries("values.json")
def test_a_call_gives_the_same_figures(release, key, recorded):
    assert lost(recorded, observing.plain(observing.evaluate(key))) == []


@files("programs/*.txt")
def test_a_program_from_the_manual_or_a_report_runs(path, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(observing.INPUTS, tmp_path / "inputs"))
    exec(compile(read(path), path, "exec"), {"__name__": "manual"})
    printed = capsys.readouterr().out.splitlines()
    shown = re.findall(r"^print\(.*\)  # → (.*)", read(path), re.MULTILINE)
    assert [line for line in shown if line not in printed] == []


@entries("flags.json")
def test_a_command_keeps_its_flags(release, key, recorded):
    assert set(recorded.split()) <= set(observing.flags(key))


@entries("commands.json")
def test_a_command_gives_the_same_keys_columns_and_figures(release, key, recorded):
    old, new = read(release / "outputs" / key), observing.command(recorded, release)
    assert lost(observing.parse(key, old), observing.parse(key, new)) == []


@files("studies/*.toml")
def test_a_study_file_loses_nothing_when_opened_and_saved(path):
    saved = irlib.dump_study(irlib.load_study(path))
    assert lost(tomllib.loads(read(path)), tomllib.loads(saved)) == []


@entries("templates.json")
def test_an_exported_data_file_is_read_whole(release, key, recorded):
    data = irlib.read_lifetimes(release / "templates" / key)
    assert lost(recorded, observing.plain(data)) == []


@entries("links.json")
def test_a_link_keeps_its_settings_chart_and_downloads(release, key, recorded):
    settings, chart, downloads = observing.visit(key)
    assert lost(dict(parse_qsl(key.partition("?")[2])), settings) == []
    assert chart or settings.get("source") == "upload"  # which waits for its file
    for path in sorted((release / recorded).iterdir()) if recorded else ():
        assert path.name in downloads
        text = observing.fetch(downloads[path.name]).decode("utf-8-sig")
        assert lost(promised(path, read(path)), promised(path, text), path.name) == []


def promised(path, text):
    """The part of a download that later releases must keep."""
    if path.suffix == ".toml":
        return tomllib.loads(text)
    table = observing.table(text)
    if path.name in WORDED | AUTOMATIC or path.parent.name == "templates":
        return dict.fromkeys(table["rows"][0])
    return table
