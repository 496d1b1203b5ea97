"""`--report` replaces only an earlier report, and all at once."""

import errno
import os
import sys

import pytest

RELEASED = (
    '<!doctype html>\n<html lang="en">\n<body>\n'
    '<p class="quiet">Made with irlib 0.1.0.</p>\n</body>\n</html>'
)


@pytest.fixture
def fit(samples):
    return "fit", samples / "ball_bearings.csv", "--report"


@pytest.mark.parametrize(
    "text", ["5\n7\n9\n", "<!doctype html><p>Made with irlib</p></html>", RELEASED + "My notes"]
)
def test_no_other_file_is_replaced(refusal, fit, tmp_path, text):
    target = tmp_path / "b.html"
    target.write_bytes(text.encode())
    assert "not an irlib report" in refusal(*fit, target)
    assert target.read_bytes() == text.encode()


def test_the_file_behind_stdin_is_not_replaced(refusal, tmp_path, monkeypatch):
    target = tmp_path / "in.csv"
    target.write_bytes(b"5\n7\n9\n")
    with target.open(encoding="utf-8") as stdin:
        monkeypatch.setattr(sys, "stdin", stdin)
        assert "overwrite" in refusal("fit", "-", "--report", target)
    assert target.read_bytes() == b"5\n7\n9\n"


@pytest.mark.parametrize("text", ["", RELEASED.replace("\n", "\r\n")])
def test_an_earlier_report_is_replaced_and_stays_private(run, fit, tmp_path, text):
    target = tmp_path / "r.html"
    target.write_bytes(text.encode())
    target.chmod(0o600)
    mode = target.stat().st_mode
    for t0 in ("51.5", "62.5"):
        run(*fit, target, "--t0", t0)
        assert f"R({t0})" in target.read_text("utf-8")
    assert target.stat().st_mode == mode and list(tmp_path.iterdir()) == [target]


def test_a_failed_write_changes_nothing(refusal, fit, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    target = tmp_path / "r.html"
    target.write_bytes(RELEASED.encode())
    monkeypatch.setattr(os, "fsync", full)
    assert "No space" in refusal(*fit, target)
    assert target.read_bytes() == RELEASED.encode() and list(tmp_path.iterdir()) == [target]
