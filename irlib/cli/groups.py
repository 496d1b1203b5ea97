"""The `groups` command."""

import argparse
from dataclasses import asdict, replace
from typing import Any

import irlib
from irlib import tables
from irlib.analyses.groups import GroupsAnalysis
from irlib.analyses.groups.words import QUESTIONS
from irlib.analyses.life.analysis import MODEL_FREE
from irlib.cli import output
from irlib.cli.analyses import fit_options
from irlib.cli.files import file_choices
from irlib.errors import InputError
from irlib.inference.estimates import notes_of
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss
from irlib.model.quantities import LifeQuantile
from irlib.text import quoted


def groups(args: argparse.Namespace) -> None:
    options, choices, loss = fit_options(args), file_choices(args), Loss.parse(args.loss)
    if options.pop("scale") is not None or args.method != "exact":
        raise InputError(
            "Groups have a scale each, and exact estimates. Drop `--scale` or `--method`."
        )
    samples = irlib.read_groups(args.file, by=args.by, **choices.keywords())
    if len(samples) < 2:
        raise InputError(
            f"{quoted(args.by)} has only one group. Choose another column, or use `fit`."
        )
    compared = irlib.compare_groups(samples, baseline=args.baseline, **options)
    t0 = Lifetimes.joined(compared.samples).typical_time if args.t0 is None else args.t0
    analysis = GroupsAnalysis(compared, t0, loss, args.level, args.age)
    notes = list(dict.fromkeys([*analysis.cautions, *analysis.notes, *compared.setup.data.notes]))
    if args.report:
        from irlib.report import Origin  # Plotly and Jinja are slow to import
        from irlib.report.groups import report

        origin = Origin.file(args.file, choices).by(args.by)
        output.write_report(args.report, report(analysis, origin), [args.file])
    if args.json:
        extra = [irlib.LifeQuantile(p) for p in args.quantile]
        return output.print_json(_result(analysis, extra) | {"notes": [analysis.source, *notes]})
    if args.quantile:
        notes.append("Each group's `--quantile` is given only with `--json`.")
    standing = analysis.standing
    return output.print_text(
        f"{'. '.join(analysis.lead)}\n{analysis.source}",
        analysis.settings,
        tables.groups(analysis),
        tables.group_tests(analysis),
        standing.fitted_prior
        if standing.comparison.empirical_prior and not standing.rejected
        else "",
        analysis.rejection,
        tables.groups(analysis, rejected=True) if analysis.rejected else "",
        notes,
    )


def _result(analysis: GroupsAnalysis, extra: list[LifeQuantile]) -> dict[str, Any]:
    own, standing = analysis.comparison, analysis.standing
    each = {}
    for name, fit in own.fits.items():
        wanted = {q.name: q for q in fit.quantities(analysis.t0, analysis.age)} | {
            str(q): q for q in extra
        }
        rows = [
            replace(fit.estimate_briefly(q, analysis.loss, analysis.level), name=key)
            for key, q in wanted.items()
        ]
        each[name] = {
            "data": output.counts(fit.data),
            "estimates": output.estimates(rows, "mle", "confidence", "bayes", "credible"),
            "notes": notes_of(rows),
        }
    tests = {name: getattr(own, name) for name in QUESTIONS}
    return {
        "model": own.model,
        "baseline": own.baseline,
        "t0": analysis.t0,
        "level": analysis.level,
        "loss": str(analysis.loss),
        "verdict": own.verdict,
        "answer": {
            "source": MODEL_FREE if standing.rejected else standing.comparison.model,
            "measure": "ratio" if analysis.has_ratio else "reliability",
            "group": analysis.leader,
            "sentence": ". ".join(analysis.lead),
        },
        "groups": each,
        **{name: _fields(test, "statistic", "p_value") for name, test in tests.items()},
        "ratios": {name: asdict(ratio) for name, ratio in analysis.ratios.items()},
        "empirical_prior": _fields(own.empirical_prior, "shape", "rate"),
    }


def _fields(value: object, *names: str) -> dict[str, Any]:
    return {name: getattr(value, name, None) for name in names}
