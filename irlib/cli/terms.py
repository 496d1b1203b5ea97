"""The options that say what life depends on."""

import argparse
from dataclasses import replace
from typing import Any

from irlib.cli.files import assignment
from irlib.errors import InputError
from irlib.model.terms import TERMS, SlopePrior, Term
from irlib.text import quoted

_HELP = {
    "arrhenius": "a temperature; Celsius, unless its name says otherwise",
    "power": "a stress, of which life is a power",
    "linear": "a number, in which ln life is linear",
    "factor": "names or codes, each with a life of its own",
}


def add_term_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("what life depends on", "Each may be repeated.")
    for name, kind in TERMS.items():
        group.add_argument(
            f"--{name}",
            dest="terms",
            type=kind,
            action="append",
            metavar="COLUMN",
            help=_HELP[name],
        )
    for flag, metavar, text in (
        ("--at", "COLUMN=VALUE", "the use condition; default the longest-lived in the data"),
        ("--slope-prior", "COLUMN=P", "such as celsius=slope-between:low=0.5,high=0.8"),
    ):
        group.add_argument(flag, type=assignment, action="append", metavar=metavar, help=text)


def term_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords `terms` and `at` of `irlib.fit`."""
    terms: list[Term] = args.terms or []
    for column, text in _once("--slope-prior", args.slope_prior).items():
        names = [term.column.casefold() for term in terms]
        if column.casefold() not in names:
            raise InputError(
                f"`--slope-prior` names {quoted(column)}, which has no term. Give it one."
            )
        place, prior = names.index(column.casefold()), SlopePrior.parse(text)
        terms[place] = replace(terms[place], prior=prior)  # type: ignore[arg-type]
    return {"terms": terms, "at": _once("--at", args.at) or None}


def _once(flag: str, pairs: list[tuple[str, str]] | None) -> dict[str, str]:
    found = dict(pairs or ())
    for column, value in pairs or ():
        if found[column] != value:
            raise InputError(f"`{flag}` gives {quoted(column)} two values. Keep one.")
    return found
