"""The `stress-strength` command."""

import argparse
from dataclasses import asdict, replace
from typing import Any

import irlib
from irlib import tables
from irlib.analyses.stress_strength import ROLES, SystemAnalysis
from irlib.cli import output
from irlib.data import AmbiguousDataError, Choices, load_table
from irlib.data.columns.system import by_name, side_by_side
from irlib.errors import InputError
from irlib.inference.estimates import Attempts
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from irlib.text import quoted


def stress_strength(args: argparse.Namespace) -> None:
    loss, given = Loss.parse(args.loss), vars(args)
    sources = _sources(args)
    samples: dict[str, Any] = {role: _read(role, *source) for role, source in sources.items()}
    priors: dict[str, Any] = {f"{r}_prior": Prior.parse(given[f"{r}_prior"]) for r in ROLES}
    system = irlib.stress_strength(**samples, **priors, model=args.model, scale=args.scale)
    analysis = SystemAnalysis(system, loss, args.level)
    if args.report:
        from irlib.report import Origin  # Plotly and Jinja are slow to import
        from irlib.report.stress_strength import report

        origins = {role: Origin.file(*source) for role, source in sources.items()}
        files = [path for path, _ in sources.values()]
        output.write_report(args.report, report(analysis, origins), files)
    if not args.json:
        parts: list[Any] = []
        for each in analysis.tabulated:
            table = tables.system(each.estimates, args.level)
            parts += [f"{each.rejection} {each.settings}".strip(), table, each.notes]
        return output.print_text(
            f"{analysis.headline}. {analysis.uncertainty}\n{analysis.source}",
            analysis.cautions,
            *parts,
            [*analysis.verdicts, *analysis.readings],
        )
    notes = [*analysis.verdicts, analysis.source, *analysis.cautions, *analysis.notes]
    return output.print_json(
        {
            "model": system.model,
            "models": {role: check.model for role, check in system.checks.items()},
            "loss": str(loss),
            "level": args.level,
            "log_likelihood": Attempts()(lambda: system.log_likelihood),
            "data": {role: output.counts(data) for role, data in samples.items()},
            "verdicts": {role: check.verdict for role, check in system.checks.items()},
            "common_scale_p_value": system.common_scale_p_value,
            "proportion": system.proportion,
            "answer": asdict(analysis.answer),
            "estimates": output.estimates(analysis.estimates, "mle", "bayes", "credible"),
            "notes": [*notes, *analysis.readings],
        }
    )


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
