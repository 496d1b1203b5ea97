"""The `stress-strength` command."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import Any

import irlib
from irlib import tables
from irlib.analysis.stress_strength import ROLES, SystemAnalysis
from irlib.cli import output
from irlib.data import Choices
from irlib.errors import InputError
from irlib.inference.estimates import Attempts
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from irlib.text import quoted


def stress_strength(args: argparse.Namespace) -> None:
    loss, given = Loss.parse(args.loss), vars(args)
    samples: dict[str, Any] = {role: _read(role, args) for role in ROLES if given[role] is not None}
    priors: dict[str, Any] = {f"{r}_prior": Prior.parse(given[f"{r}_prior"]) for r in ROLES}
    system = irlib.stress_strength(**samples, **priors, model=args.model, scale=args.scale)
    analysis = SystemAnalysis(system, loss, args.level)
    if args.report:
        _write_report(analysis, args)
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


def _choices(role: str, args: argparse.Namespace) -> Choices:
    return Choices(
        time=getattr(args, f"{role}_column"),
        status=getattr(args, f"{role}_status"),
        failed=args.failed,
        decimal=args.decimal,
        skip_bad_rows=args.skip_bad_rows,
    )


def _read(role: str, args: argparse.Namespace) -> Lifetimes:
    try:
        return irlib.read_lifetimes(getattr(args, role), **_choices(role, args).keywords())
    except InputError as error:
        message = str(error)
        for plain, own in (("time", "column"), ("status", "status")):
            message = message.replace(f"`--{plain}`", f"`--{role}-{own}`")
        raise InputError(f"{ROLES[role]}: {message}") from None


def _write_report(analysis: SystemAnalysis, args: argparse.Namespace) -> None:
    from irlib.report import Origin  # Plotly and Jinja are slow to import
    from irlib.report.stress_strength import report

    target, files = Path(args.report), {r: getattr(args, r) for r in analysis.system.samples}
    if target.exists() and any(map(target.samefile, files.values())):
        raise InputError("The report would overwrite a data file. Give it another name.")
    html = report(analysis, {r: Origin.file(path, _choices(r, args)) for r, path in files.items()})
    try:
        target.write_text(html, encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"Cannot write {quoted(target)}: {error.strerror}. Choose another path."
        ) from None
