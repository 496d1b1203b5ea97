"""The `stress-strength` command."""

import argparse
from dataclasses import replace
from typing import Any

import irlib
from irlib.analyses.shared.origin import Origin
from irlib.analyses.stress_strength import ROLES, SystemAnalysis
from irlib.analyses.stress_strength.document import document
from irlib.data import AmbiguousDataError, Choices, load_table
from irlib.data.columns.system import by_name, side_by_side
from irlib.document import Document
from irlib.errors import InputError
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from irlib.text import quoted


def stress_strength(args: argparse.Namespace) -> Document:
    loss, given = Loss.parse(args.loss), vars(args)
    sources = _sources(args)
    samples: dict[str, Any] = {role: _read(role, *source) for role, source in sources.items()}
    priors: dict[str, Any] = {f"{r}_prior": Prior.parse(given[f"{r}_prior"]) for r in ROLES}
    system = irlib.stress_strength(**samples, **priors, model=args.model, scale=args.scale)
    origins = {role: Origin.file(*source) for role, source in sources.items()}
    return document(SystemAnalysis(system, loss, args.level), origins)


def _sources(args: argparse.Namespace) -> dict[str, tuple[str, Choices]]:
    """Each sample's file, and how to read it. In a file that they share, columns go by name."""
    given, sources = vars(args), {}
    paths = {role: given[role] or args.file for role in ROLES}
    for role, path in paths.items():
        column, status = given[f"{role}_column"], given[f"{role}_status"]
        choices = Choices(time=column)
        if path and column is None and (path == args.file or list(paths.values()).count(path) > 1):
            named = by_name(load_table(path).columns).get(role)
            if named is None and role == "upper" and not args.upper:
                continue
            if named is None:
                raise InputError(
                    f"No single column of {quoted(path)} is named like the {ROLES[role].lower()}. "
                    f"Choose one with `--{role}-column`."
                )
            choices = side_by_side(named)
        if path:
            shared = {key: given[key] for key in ("failed", "decimal", "skip_bad_rows")}
            sources[role] = path, replace(choices, status=status or choices.status, **shared)
        elif role != "upper":
            raise InputError(
                "Give one file with a column for each sample, or `--strength` and `--lower`."
            )
    return sources


def _read(role: str, path: str, choices: Choices) -> Lifetimes:
    try:
        return irlib.read_lifetimes(path, **choices.keywords())
    except AmbiguousDataError as error:
        own = {"time": f"{role}_column", "status": f"{role}_status"}.get(error.option, error.option)
        question = f"{ROLES[role]}: {error.question}"
        raise AmbiguousDataError(question, own, error.candidates, error.multiple) from None
    except InputError as error:
        raise InputError(f"{ROLES[role]}: {error}") from None
