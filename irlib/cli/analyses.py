"""The commands that analyse data. Each turns its flags into a document."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import reduce
from operator import mul
from pathlib import Path
from typing import Any

import irlib
from irlib.analyses.check import document as checks
from irlib.analyses.forecast import document as forecasts
from irlib.analyses.forecast import fleet as fleets
from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.forecast.periods import Schedule
from irlib.analyses.groups import GroupsAnalysis
from irlib.analyses.groups import document as comparisons
from irlib.analyses.life import document as lives
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.plan import document as plans
from irlib.analyses.repairs import document as logs
from irlib.analyses.repairs.analysis import RepairsAnalysis, usual_age, usual_horizon
from irlib.analyses.replacement import document as replacements
from irlib.analyses.replacement.analysis import ReplacementAnalysis
from irlib.analyses.shared import pooling
from irlib.analyses.shared.origin import Origin
from irlib.cli.files import file_choices
from irlib.cli.terms import term_options
from irlib.data import AmbiguousDataError, BadRowsError, RepairChoices, load_table
from irlib.document import Document, Message
from irlib.errors import InputError
from irlib.inference.registry import RAYLEIGH
from irlib.inference.selection import select
from irlib.model.lifetimes import LONGEST, SHORTEST, Lifetimes
from irlib.model.losses import Loss, Squared
from irlib.model.priors import Prior
from irlib.text import quoted
from irlib.validation import validate_between


def fit(args: argparse.Namespace) -> Document:
    loss, (data, origin) = Loss.parse(args.loss), _read(args)
    fitted, extra = irlib.fit(data, **_options(args), limited=args.limited), _quantiles(args)
    if args.burn_in is not None:
        validate_between("`--burn-in`", args.burn_in, SHORTEST, LONGEST)
        if not select(fitted).used.limited:
            raise InputError("`--burn-in` needs a limited share that can fail. Add `--limited`.")
    analysis = Analysis(
        fitted,
        _t0(args, select(fitted).used.sample),
        loss,
        args.level,
        args.method,
        extra,
        args.age,
        bound=args.bound,
        burn_in=args.burn_in,
    )
    document = lives.document(analysis, origin)
    # Under the exponentiated law a gamma prior moves to the shape, but is recorded as typed.
    return replace(document, record=lambda: document.record() | {"prior": str(_prior(args))})


def check(args: argparse.Namespace) -> Document:
    data, origin = _read(args)
    known = {"model": args.model, "shape": args.shape, "scale": args.scale}
    fitted = irlib.fit(data, **known, **term_options(args), limited=args.limited)
    t0 = _t0(args, select(fitted).used.sample)
    return checks.document(Analysis(fitted, t0, level=args.level), origin)


def groups(args: argparse.Namespace) -> Document:
    options, choices, loss = _options(args), file_choices(args), Loss.parse(args.loss)
    if [options.pop("terms"), options.pop("at")] != [[], None]:
        raise InputError("Groups take no terms. Use `fit` with those terms and `--factor`.")
    if options.pop("scale") is not None or args.method != "exact":
        raise InputError(
            "Groups have a scale each, and exact estimates. Drop `--scale` or `--method`."
        )
    with _pointing_to_repairs(args):
        samples = irlib.read_groups(args.file, by=args.by, **choices.keywords())
    if len(samples) < 2:
        raise InputError(
            f"{quoted(args.by)} has only one group. Choose another column, or use `fit`."
        )
    compared = irlib.compare_groups(samples, baseline=args.baseline, **options)
    t0, origin = (
        _t0(args, Lifetimes.joined(compared.samples)),
        Origin.file(args.file, choices, args.by),
    )
    if args.quantile and not args.json:
        origin = origin.noting(
            Message("flag", "Each group's `--quantile` is only in `--json`.", "info")
        )
    origin = origin.noting(*pooling.repeated(next(iter(samples.values()))))
    analysis = GroupsAnalysis(compared, t0, loss, args.level, args.age)
    return comparisons.document(analysis, origin, _quantiles(args))


def forecast(args: argparse.Namespace) -> Document:
    data, origin = _read(args)
    if fleets.is_empty(data, args.fleet) and not args.new_units:
        if args.joining:
            raise InputError(
                "`--joining` adds to a fleet, and there is none yet. Give `--new-units N` as well: "
                "they start now, besides those that join in the first period."
            )
        if args.fleet == "new":
            raise InputError("`--fleet new` needs a number of units. Give `--new-units N`.")
        first = "Add the survivors to the file"
        if data.out_of_service:
            first = "Count the units that are out of service with `--fleet censored`"
        raise InputError(
            f"No unit is still running, so there is no fleet to forecast. {first}, or give "
            "`--new-units N`."
        )
    unused = _unused(args, "a forecast")
    fitted = irlib.fit(data, **_options(args), limited=args.limited)
    analysis = ForecastAnalysis(
        fitted, args.within, args.level, args.new_units, args.level, args.fleet, _schedule(args)
    )
    return forecasts.document(analysis, origin.noting(*unused))


def repairs(args: argparse.Namespace) -> Document:
    choices, prior = file_choices(args, RepairChoices), Prior.parse(args.shape_prior)
    log = irlib.read_repairs(args.file, **choices.keywords())
    analysis = RepairsAnalysis(
        irlib.repairs(log, shape_prior=prior, level=args.level),
        usual_age(log) if args.t0 is None else args.t0,
        usual_horizon(log) if args.within is None else args.within,
    )
    return logs.document(analysis, Origin.file(args.file, choices))


def replacement(args: argparse.Namespace) -> Document:
    data, origin = _read(args)
    fitted = irlib.fit(data, **_options(args), limited=args.limited)
    analysis = ReplacementAnalysis(fitted, args.cost_ratio, args.level)
    return replacements.document(analysis, origin.noting(*_unused(args, "the age to replace at")))


def plan(args: argparse.Namespace) -> Document:
    keys = ("t0", "reliability", "level", "test_time", "units", "failures", "shape")
    model = args.model or RAYLEIGH.name
    found = irlib.plan_test(model=model, **{key: getattr(args, key) for key in keys})
    belief = Prior.parse(args.prior) if args.prior else None
    if belief:
        found.assurance(belief)  # refuses an improper prior
    outline = plans.document if args.model else plans.warned
    return outline(found, units_fixed=args.units is not None, belief=belief)


def _read(args: argparse.Namespace) -> tuple[Lifetimes, Origin]:
    choices = replace(file_choices(args), keep=tuple(term.column for term in args.terms or ()))
    with _pointing_to_repairs(args):
        data = irlib.read_lifetimes(args.file, **choices.keywords())
    return data, Origin.file(args.file, choices)


@contextmanager
def _pointing_to_repairs(args: argparse.Namespace) -> Iterator[None]:
    try:
        yield
    except (AmbiguousDataError, BadRowsError) as refusal:
        table = None
        if args.file == "-" or Path(args.file).is_file():  # a named pipe cannot be read again
            with suppress(InputError):
                table = load_table(args.file, sheet=args.sheet)
        if pooling.may_be_repairs(refusal, table):
            raise InputError(f"{refusal} {pooling.TO_REPAIRS.hint}") from None
        raise


def _schedule(args: argparse.Namespace) -> Schedule | None:
    """Without `--periods`, its other flags are for the horizon as one period."""
    if (args.periods, args.cost, args.cover_ends, args.joining) == (None,) * 4:
        return None
    number = 1 if args.periods is None else args.periods
    return Schedule(number, args.cost, args.cover_ends, args.joining or 0)


def _unused(args: argparse.Namespace, result: str) -> list[Message]:
    """A command line can be reused from `fit`, but what has no effect is named."""
    given = {
        "--t0": args.t0 is not None,
        "--age": args.age,
        "--loss": Loss.parse(args.loss) != Squared(),
        "--method": args.method != "exact",
        "--quantile": args.quantile,
    }
    return [Message("flag", f"`{f}` has no effect on {result}.", "info") for f in given if given[f]]


def _options(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `irlib.fit`."""
    known = {"model": args.model, "shape": args.shape, "scale": args.scale}
    return (
        known
        | term_options(args)
        | {"prior": _prior(args), "shape_prior": Prior.parse(args.shape_prior)}
    )


def _prior(args: argparse.Namespace) -> Prior:
    return reduce(mul, map(Prior.parse, args.prior or ["jeffreys"]))


def _t0(args: argparse.Namespace, data: Lifetimes) -> float:
    return data.typical_time if args.t0 is None else args.t0


def _quantiles(args: argparse.Namespace) -> tuple[irlib.LifeQuantile, ...]:
    return tuple(map(irlib.LifeQuantile, args.quantile))
