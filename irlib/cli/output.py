"""Where results go: the terminal, and a report's file."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import TextIO

from irlib.cli.reports import write_report
from irlib.document import Document, csv, html, json, text
from irlib.errors import InputError, IrlibError
from irlib.text import printable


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
        if not _reader_left(error):  # a reader such as `head` has all that it wants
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
        write_report(args.report, html.render(document))
    print((json if args.json else csv if args.csv else text).render(document), end="")


def _reader_left(error: OSError) -> bool:
    on_windows = sys.platform == "win32"
    return isinstance(error, BrokenPipeError) or (on_windows and error.errno == errno.EINVAL)


def _abandon(stream: TextIO) -> None:
    """Python would otherwise try the failed write again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
