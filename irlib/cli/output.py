"""Results as readable text or as JSON."""

import json
import math
import textwrap
from collections.abc import Iterable
from dataclasses import asdict
from os.path import expanduser
from pathlib import Path
from typing import Any

import pandas as pd

from irlib.analysis.check import Check
from irlib.errors import InputError
from irlib.inference.estimates import Estimate
from irlib.model.lifetimes import Lifetimes
from irlib.text import quoted

WIDTH = 100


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
    if target.exists() and any(file.exists() and target.samefile(file) for file in files):
        raise InputError("The report would overwrite a data file. Give it another name.")
    try:
        target.write_bytes(html.encode(errors="replace"))  # a file's name need not be Unicode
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


def _plain(value: Any) -> Any:
    """JSON has no infinity, so an unbounded end of an interval is null."""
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
