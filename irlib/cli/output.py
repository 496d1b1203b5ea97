"""Where results go: the terminal, and a report's file."""

import argparse
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from os.path import expanduser
from pathlib import Path
from typing import TextIO

from irlib.document import Document, csv, html, json, text
from irlib.errors import InputError, IrlibError
from irlib.text import printable, quoted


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
        print(printable(held.getvalue()), end="", flush=True)
    except OSError as error:
        _abandon(sys.stdout)
        if not isinstance(error, BrokenPipeError):  # a reader such as `head` has all that it wants
            raise InputError(
                f"Cannot write the output: {error.strerror}. Send it somewhere else."
            ) from None


def print_error(error: IrlibError) -> None:
    try:
        if sys.stderr is not None:
            print(printable(f"irlib: {error}"), file=sys.stderr, flush=True)
    except OSError:
        _abandon(sys.stderr)


def print_document(document: Document, args: argparse.Namespace) -> None:
    """In the format that the flags ask for, after writing any report."""
    if args.report:
        files = filter(None, map(vars(args).get, ("file", "strength", "lower", "upper")))
        write_report(args.report, html.render(document), files)
    print((json if args.json else csv if args.csv else text).render(document), end="")


def write_report(name: str, page: str, data_files: Iterable[str]) -> None:
    target = Path(name)
    files = [Path(file) for file in map(expanduser, data_files)]
    try:
        if target.exists() and any(file.exists() and target.samefile(file) for file in files):
            raise InputError("The report would overwrite a data file. Give it another name.")
        target.write_bytes(printable(page).encode())
    except OSError as error:
        raise InputError(
            f"Cannot write {quoted(target)}: {error.strerror}. Choose another path."
        ) from None


def _abandon(stream: TextIO) -> None:
    """Python would otherwise try the failed write again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
