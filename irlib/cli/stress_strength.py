"""The `stress-strength` command."""

import argparse
from typing import Any

import irlib
from irlib import tables
from irlib.analysis.stress_strength import ROLES
from irlib.cli import output
from irlib.cli.analyses import _prior
from irlib.errors import InputError
from irlib.inference.estimates import notes_of
from irlib.model.losses import Loss


def stress_strength(args: argparse.Namespace) -> None:
    loss, given = Loss.parse(args.loss), vars(args)
    samples: dict[str, Any] = {}
    read = []
    for role in (role for role in ROLES if given[role]):
        options = {"time": given[f"{role}_column"], "status": given[f"{role}_status"]}
        options |= {
            "failed": args.failed,
            "decimal": args.decimal,
            "skip_bad_rows": args.skip_bad_rows,
        }
        try:
            samples[role] = irlib.read_lifetimes(given[role], **options)
        except InputError as error:
            message = str(error)
            for plain, own in (("time", "column"), ("status", "status")):
                message = message.replace(f"`--{plain}`", f"`--{role}-{own}`")
            raise InputError(f"{ROLES[role]}: {message}") from None
        read.append(f"{ROLES[role]}, {samples[role].describe()}. {' '.join(samples[role].notes)}")
    priors: dict[str, Any] = {f"{role}_prior": _prior([given[f"{role}_prior"]]) for role in ROLES}
    system = irlib.stress_strength(**samples, **priors, scale=args.scale)
    rows = system.estimates(loss=loss, level=args.level)
    verdicts = [f"{ROLES[role]}: {check.message}" for role, check in system.checks.items()]
    other = system.second_opinion(args.level) if system.doubted else None
    instead = [f"Without this model: {'. '.join(other)}"] if other else []
    notes = [*verdicts, *system.cautions(), *instead, *notes_of(rows), *read]
    if not args.json:
        answer = ". ".join(system.answer(rows[0], args.level))
        return output.print_text(answer, tables.system(rows, args.level), notes)
    return output.print_json(
        {
            "model": "eir",
            "loss": str(loss),
            "level": args.level,
            "log_likelihood": system.log_likelihood,
            "data": {role: output.counts(data) for role, data in samples.items()},
            "verdicts": {role: check.verdict for role, check in system.checks.items()},
            "common_scale_p_value": system.common_scale_p_value,
            "proportion": system.proportion,
            "estimates": output.estimates(rows, "mle", "bayes", "credible"),
            "notes": notes,
        }
    )
