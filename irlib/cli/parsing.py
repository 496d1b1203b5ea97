"""A parser that drops no flag in silence. Every command inherits its rules."""

import argparse
from collections.abc import Iterable
from functools import partial
from typing import Any, NoReturn

from irlib.errors import InputError
from irlib.text import quoted

_FORMATS = ("csv", "json", "latex")
_ALONE = ("-h", "--help", "--version")


class Parser(argparse.ArgumentParser):
    """Refuses two values for one flag, two formats of output, and flags before the command."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.given: dict[str, Any] = {}
        for name in (None, "store"):
            self.register("action", name, _StoreOnce)
        self.register("type", float, partial(_read, float, "a number, with no unit or commas"))
        self.register("type", int, partial(_read, int, "a whole number, with no commas"))

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")

    def parse_args(self, args: Iterable[str] | None = None, namespace: Any = None) -> Any:
        words = list(args or ())
        flag = words[0].partition("=")[0] if words else ""
        if flag.startswith("-") and flag not in _ALONE:
            self.error(
                f"{quoted(flag)} is Streamlit's flag, so it goes only with others of Streamlit's"
                if "." in flag
                else f"The command comes first, and flags such as {quoted(flag)} after it"
            )
        return super().parse_args(words, namespace)

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        self.given.clear()
        found, rest = super().parse_known_args(args, namespace)
        formats = [f"`--{name}`" for name in _FORMATS if getattr(found, name, None) is True]
        if len(formats) > 1:
            self.error(f"Give {' or '.join(formats[:2])}, not both")
        return found, rest


def _read(kind: type[float], wanted: str, text: str) -> float:
    try:
        return kind(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"give {wanted}, not {quoted(text)}") from None


class _StoreOnce(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, flag: str | None = None) -> None:
        first = parser.given.setdefault(self.dest, values)
        if first is not values and first != values:
            parser.error(
                f"`{flag}` takes one value, but was given {quoted(first)} and {quoted(values)}. "
                "Keep one, or run the command once for each"
            )
        setattr(namespace, self.dest, values)
