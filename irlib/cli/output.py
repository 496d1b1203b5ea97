"""Results as readable text or as JSON."""

import io
import json
import math
import os
import sys
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import asdict
from os.path import expanduser
from pathlib import Path
from typing import Any, TextIO

import pandas as pd

from irlib.analyses.check.result import Check
from irlib.errors import InputError, IrlibError
from irlib.inference.estimates import Estimate
from irlib.model.lifetimes import Lifetimes
from irlib.text import quoted

WIDTH = 100


@contextmanager
def delivered() -> Iterator[None]:
    """Hold what a command prints until it ends, so that a failure to write is known as one."""
    if sys.stdout is None:
        raise InputError("Cannot write the output, which is closed. Send it to a file.")
    with redirect_stdout(io.StringIO()) as held:
        yield
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding.lower() != "utf-8":
        sys.stdout.reconfigure(encoding="utf-8")  # a legacy code page has no θ
    try:
        print(_unicode(held.getvalue()), end="", flush=True)
    except OSError as error:
        _abandon(sys.stdout)
        if not isinstance(error, BrokenPipeError):  # a reader such as `head` has all that it wants
            raise InputError(
                f"Cannot write the output: {error.strerror}. Send it somewhere else."
            ) from None


def print_error(error: IrlibError) -> None:
    try:
        if sys.stderr is not None:
            print(_unicode(f"irlib: {error}"), file=sys.stderr, flush=True)
    except OSError:
        _abandon(sys.stderr)


def print_json(result: dict[str, Any]) -> None:
    print(json.dumps(_plain(result), indent=2, allow_nan=False))


def print_text(*parts: str | pd.DataFrame | list[str]) -> None:
    """Paragraphs, tables of text and bulleted lists, with blank lines between them."""
    blocks = []
    for part in parts:
        if isinstance(part, pd.DataFrame):
            blocks.append(_aligned(part))
        elif isinstance(part, list):
            blocks.append("\n".join(_wrapped(note, "- ") for note in part))
        else:
            blocks.append("\n".join(map(_wrapped, part.splitlines())))
    print("\n\n".join(filter(None, blocks)))


def write_report(name: str, html: str, data_files: Iterable[str]) -> None:
    target = Path(name)
    files = [Path(file) for file in map(expanduser, data_files)]
    try:
        if target.exists() and any(file.exists() and target.samefile(file) for file in files):
            raise InputError("The report would overwrite a data file. Give it another name.")
        target.write_bytes(_unicode(html).encode())
    except OSError as error:
        raise InputError(
            f"Cannot write {quoted(target)}: {error.strerror}. Choose another path."
        ) from None


def counts(data: Lifetimes) -> dict[str, int]:
    return {"units": data.units, **data.kinds, "late": data.late}


def estimates(rows: Iterable[Estimate], *keys: str) -> dict[str, dict[str, Any]]:
    return {row.name: {key: asdict(row)[key] for key in keys} for row in rows}


def verdict(check: Check) -> dict[str, Any]:
    """The verdict, with the test that gave it; the other test is null."""
    tests: dict[str, Any] = {"anderson_darling": None, "likelihood_ratio": None}
    if check.test:
        tests[check.test.key] = {"statistic": check.test.statistic, "p_value": check.test.p_value}
    return {"verdict": check.verdict, **tests}


def _abandon(stream: TextIO) -> None:
    """Python would otherwise try the failed write again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _unicode(text: str) -> str:
    """A file's name need not be Unicode. Any byte of it that is not becomes a question mark."""
    return text.encode(errors="replace").decode()


def _plain(value: Any) -> Any:
    """JSON has no infinity, so an unbounded end of an interval is null."""
    if isinstance(value, str):
        return _unicode(value)
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _wrapped(text: str, bullet: str = "") -> str:
    indent = " " * len(bullet)
    return textwrap.fill(
        text, WIDTH, initial_indent=bullet, subsequent_indent=indent, break_on_hyphens=False
    )


def _aligned(table: pd.DataFrame) -> str:
    rows = [list(table.columns), *table.astype(str).to_numpy().tolist()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
