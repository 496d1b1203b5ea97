"""The commands that analyse data files: `fit` and `check`."""

import argparse
from dataclasses import asdict
from functools import reduce
from operator import mul
from typing import Any

import irlib
from irlib import tables
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.shared.words import kept_rows
from irlib.cli import output
from irlib.cli.files import file_choices
from irlib.inference.estimates import Attempts
from irlib.inference.registry import Model
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss
from irlib.model.priors import Prior


def fit(args: argparse.Namespace) -> None:
    loss, data = Loss.parse(args.loss), read(args.file, args)
    fitted = irlib.fit(data, **fit_options(args))
    t0 = data.typical_time if args.t0 is None else args.t0
    extra = tuple(irlib.LifeQuantile(p) for p in args.quantile)
    analysis = Analysis(fitted, t0, loss, args.level, args.method, extra, args.age)
    answer, free = analysis.answer, analysis.model_free
    verdicts = [
        check.message if check.fit is fitted else check.headline for check in analysis.checks
    ]
    notes = list(dict.fromkeys([*analysis.cautions, *analysis.notes, *data.notes]))
    if args.report:
        from irlib.report import Origin, report  # Plotly and Jinja are slow to import

        origin = Origin.file(args.file, file_choices(args))
        output.write_report(args.report, report(analysis, origin), [args.file])
    if not args.json:
        return output.print_text(
            described(data, args),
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
    data = read(args.file, args)
    checked = irlib.check(data, model=args.model, shape=args.shape, scale=args.scale)
    t0 = data.typical_time if args.t0 is None else args.t0
    notes = [checked.message, *checked.notes(t0=t0, level=args.level), *data.notes]
    if not args.json:
        table = tables.rivals(checked, t0, args.level)
        return output.print_text(described(data, args), notes[0], table, notes[1:])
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


def described(data: Lifetimes, args: argparse.Namespace) -> str:
    group = f", only {kept_rows(args.where)}" if args.where else ""
    return f"Read as {data.layout}{group}. {data.describe()}."


def _prior(names: list[str]) -> Prior:
    return reduce(mul, map(Prior.parse, names or ["jeffreys"]))


def read(path: str, args: argparse.Namespace) -> Lifetimes:
    return irlib.read_lifetimes(path, **file_choices(args).keywords())
