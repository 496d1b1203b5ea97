"""The command line: arguments in, results out."""

from irlib.cli.commands import main

__all__ = ["main"]
