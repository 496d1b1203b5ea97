"""The commands that analyse data files: `fit`, `check` and `stress-strength`."""

import argparse
from dataclasses import asdict
from functools import reduce
from operator import mul
from pathlib import Path
from typing import Any

import irlib
from irlib import tables
from irlib.analysis.lifetime import Analysis
from irlib.analysis.stress_strength import ROLES
from irlib.cli import output
from irlib.cli.files import file_choices
from irlib.errors import InputError
from irlib.inference.estimates import Attempts, notes_of
from irlib.inference.models import Model
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from irlib.text import quoted


def fit(args: argparse.Namespace) -> None:
    loss, data = Loss.parse(args.loss), _read(args.file, args)
    fitted = irlib.fit(data, **fit_options(args))
    t0 = data.typical_time if args.t0 is None else args.t0
    extra = tuple(irlib.LifeQuantile(p) for p in args.quantile)
    analysis = Analysis(fitted, t0, loss, args.level, args.method, extra, args.age)
    answer, free = analysis.answer, analysis.model_free
    verdicts = [
        check.message if check.fit is fitted else check.headline for check in analysis.checks
    ]
    notes = [*analysis.cautions, *analysis.notes, *data.notes]
    if args.report:
        _write_report(analysis, args)
    if not args.json:
        return output.print_text(
            f"{data.describe()}.",
            f"{analysis.headline}. {analysis.uncertainty} {analysis.lives}\n{analysis.source}",
            "\n".join(verdicts) + _next_step(analysis.check.alternative),
            f"{analysis.rejection} {analysis.settings}".strip(),
            tables.estimates(analysis),
            notes,
        )
    rows = analysis.estimates.values()
    estimates = output.estimates(rows, "mle", "confidence", "bayes", "credible", "hpd")
    if args.method != "exact":
        for name, value in analysis.exact.items():
            estimates[name]["exact"] = value
    return output.print_json(
        {
            "model": fitted.model,
            "prior": str(_prior(args.prior)),
            "shape_prior": str(fitted.shape_prior),
            "loss": str(loss),
            "method": args.method,
            "t0": t0,
            "age": args.age,
            "level": args.level,
            "log_likelihood": Attempts()(lambda: fitted.log_likelihood),
            "data": output.counts(data),
            **output.verdict(analysis.check),
            "answer": asdict(answer),
            "model_free": {key: getattr(free, key, None) for key in ("reliability", "confidence")},
            "estimates": estimates,
            "notes": [*verdicts, analysis.source, *notes],
        }
    )


def check(args: argparse.Namespace) -> None:
    data = _read(args.file, args)
    checked = irlib.check(data, model=args.model, shape=args.shape, scale=args.scale)
    t0 = data.typical_time if args.t0 is None else args.t0
    notes = [checked.message, *checked.notes(t0=t0, level=args.level), *data.notes]
    if not args.json:
        table = tables.rivals(checked, t0, args.level)
        return output.print_text(f"{data.describe()}.", notes[0], table, notes[1:])
    models: dict[str, Any] = {}
    for c in checked.candidates:
        each = checked.of(c.name)
        rows = each.estimates(t0=t0, level=args.level)
        models[c.name] = {"log_likelihood": c.log_likelihood, "aic": c.aic, **output.verdict(each)}
        models[c.name] |= {"estimates": output.estimates(rows, "mle", "confidence")}
        models[c.name] |= {"reason": c.reason or None}
    return output.print_json(
        {
            "model": checked.model,
            "t0": t0,
            "level": args.level,
            "data": output.counts(data),
            **output.verdict(checked),
            "models": models,
            "notes": notes,
        }
    )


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


def fit_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `irlib.fit`, from the flags."""
    known = {"model": args.model, "shape": args.shape, "scale": args.scale}
    return known | {"prior": _prior(args.prior), "shape_prior": Prior.parse(args.shape_prior)}


def _next_step(better: Model | None) -> str:
    return (
        f"\nFor the {better.title} model's full table, use `--model {better.name}`."
        if better
        else ""
    )


def _prior(names: list[str]) -> Prior:
    return reduce(mul, map(Prior.parse, names or ["jeffreys"]))


def _read(path: str, args: argparse.Namespace) -> Lifetimes:
    return irlib.read_lifetimes(path, **file_choices(args).keywords())


def _write_report(analysis: Analysis, args: argparse.Namespace) -> None:
    from irlib.report import Origin, report  # Plotly and Jinja are slow to import

    target = Path(args.report)
    if target.exists() and target.samefile(args.file):
        raise InputError("The report would overwrite the data file. Give it another name.")
    html = report(analysis, Origin.file(args.file, file_choices(args)))
    try:
        target.write_text(html, encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"Cannot write {quoted(target)}: {error.strerror}. Choose another path."
        ) from None
