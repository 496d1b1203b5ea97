import json
from importlib.resources import files

import pytest

from irlib.cli import main


@pytest.fixture
def samples():
    return files("irlib.data") / "samples"


@pytest.fixture
def run(capsys):
    """Run a command that succeeds; with `--json`, parse what it prints."""

    def run(*words):
        assert main(list(map(str, words))) == 0
        out, err = capsys.readouterr()
        assert not err
        return json.loads(out) if "--json" in words else out

    return run


@pytest.fixture
def refusal(capsys):
    def refusal(*words):
        assert main(list(map(str, words))) == 2
        out, err = capsys.readouterr()
        assert not out
        assert err.count("\n") == 1
        return err

    return refusal
