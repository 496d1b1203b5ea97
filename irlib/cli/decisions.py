"""The commands that look ahead: `forecast` and `plan`."""

import argparse
from dataclasses import asdict

import irlib
from irlib import tables
from irlib.analyses.forecast import words as forecasts
from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.plan import words as plans
from irlib.cli import output
from irlib.cli.analyses import described, fit_options, read
from irlib.cli.files import file_choices
from irlib.errors import InputError
from irlib.model.losses import Loss, Squared
from irlib.model.priors import Prior

_FIGURES = ("running", "expected", "interval", "chance_of_any", "plug_in")


def forecast(args: argparse.Namespace) -> None:
    data = read(args.file, args)
    if data.failures == data.units and not args.new_units:
        raise InputError(
            "No unit is still running, so there is no fleet to forecast. Add the survivors to the "
            "file, or give `--new-units N`."
        )
    fitted = irlib.fit(data, **fit_options(args))
    analysis = ForecastAnalysis(fitted, args.within, args.level, args.new_units, args.level)
    answer, own, lives = analysis.forecast, analysis.own, analysis.lifetime
    notes = list(dict.fromkeys([*analysis.cautions, *analysis.notes, *_unused(args), *data.notes]))
    if args.report:
        from irlib.report import Origin  # Plotly and Jinja are slow to import
        from irlib.report.forecast import report

        origin = Origin.file(args.file, file_choices(args))
        output.write_report(args.report, report(analysis, origin), [args.file])
    if not args.json:
        if own and own is not answer:
            notes.append(forecasts.rejected(fitted.spec.title, own.expected, own.interval))
        lead = f"{'. '.join(analysis.lead)}\n{analysis.source} {lives.evidence}"
        table = tables.spares(analysis)
        return output.print_text(described(data, args), lead, analysis.settings, table, notes)
    return output.print_json(
        {
            "model": fitted.model,
            "within": answer.within,
            "level": answer.level,
            "data": output.counts(data),
            **output.verdict(lives.check),
            **{key: getattr(own, key, None) for key in _FIGURES},
            "answer": {"source": analysis.standing.model, "spares": answer.spares(args.level)}
            | {key: getattr(answer, key) for key in _FIGURES},
            "notes": [lives.check.message, analysis.source, *notes],
        }
    )


def _unused(args: argparse.Namespace) -> list[str]:
    """A command line can be reused from `fit`, but what has no effect here is named."""
    given = {
        "--t0": args.t0 is not None,
        "--age": args.age,
        "--loss": Loss.parse(args.loss) != Squared(),
        "--method": args.method != "exact",
        "--quantile": args.quantile,
    }
    return [f"`{flag}` has no effect on a forecast." for flag, is_set in given.items() if is_set]


def plan(args: argparse.Namespace) -> None:
    keys = ("t0", "reliability", "level", "test_time", "units", "failures", "model", "shape")
    found = irlib.plan_test(**{key: getattr(args, key) for key in keys})
    assurance = found.assurance(Prior.parse(args.prior)) if args.prior else None
    caution = found.caution
    notes = [caution or plans.NO_LAW_NEEDED]
    if assurance is not None:
        notes.append(plans.assurance(assurance, "this prior"))
    if args.json:
        return output.print_json(asdict(found) | {"assurance": assurance, "notes": notes})
    return output.print_text(
        ". ".join(found.lead),
        tables.plans(found, units_fixed=args.units is not None),
        notes,
        tables.other_laws(found) if caution else "",
    )
