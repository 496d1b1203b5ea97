"""The arguments of each command, and the entry point."""

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from irlib import __version__
from irlib.analyses.stress_strength import ROLES
from irlib.cli import analyses, studies
from irlib.cli.files import add_file_options, add_repair_options, codes
from irlib.cli.launcher import launch, only_streamlit_flags
from irlib.cli.output import delivered, print_document, print_error
from irlib.cli.parsing import Parser
from irlib.cli.signals import Terminated, interruptible
from irlib.cli.stress_strength import stress_strength
from irlib.cli.terms import add_term_options
from irlib.document import Document
from irlib.errors import IrlibError
from irlib.inference.estimates import BOUNDS
from irlib.inference.fit import METHODS
from irlib.inference.forecast import FLEETS
from irlib.inference.registry import AUTO, AVERAGE, EXPONENTIATED, MODELS, RAYLEIGH
from irlib.model.losses import Loss
from irlib.model.named import Named
from irlib.model.priors import Gamma, Jeffreys, Prior
from irlib.simulation.published.papers import PAPERS

_NO_EFFECT = "--t0, --age, --loss, --method and --quantile have no effect here."


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Bad input gives one message on stderr, and the status 2."""
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] == ["app"]:
        return launch(words[1:])
    if only_streamlit_flags(words):
        return launch(words)
    try:
        with interruptible(), delivered(), suppress(SystemExit):  # after --help or --version
            args = _parser().parse_args(words)
            if document := args.run(args):
                print_document(document, args)
    except IrlibError as error:
        print_error(error)
        return 2
    except Terminated:
        return 143
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="irlib",
        description="Estimate reliability from lifetimes. With no command, start the dashboard.",
    )
    parser.add_argument("--version", action="version", version=f"irlib {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    commands.add_parser("app", help="start the dashboard; takes Streamlit's flags")

    def command(
        run: Callable[[argparse.Namespace], Document | None], text: str, *, report: bool = True
    ) -> argparse.ArgumentParser:
        name = run.__name__.replace("_", "-")
        sub = commands.add_parser(
            name,
            help=text,
            description=text,
            allow_abbrev=False,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        sub.set_defaults(run=run)
        sub.add_argument("--json", action="store_true", help="print JSON")
        sub.add_argument("--csv", action="store_true", help="print every figure as CSV")
        if report:
            sub.add_argument("--report", metavar="OUT.html", help="also write a report")
        else:
            sub.add_argument("--latex", action="store_true", help="print tables for a paper")
        return sub

    one = command(analyses.fit, "estimate reliability and life from a file of lifetimes")
    _fit(one)
    one.add_argument("--bound", choices=BOUNDS, help="give one-sided bounds, not intervals")
    _limited(one)
    one.add_argument(
        "--burn-in", type=float, metavar="T", help="with a limited share, a burn-in's length"
    )
    checked = command(analyses.check, "test whether the model fits, and rank its rivals")
    _one_sample(checked)
    _limited(checked)
    grouped = command(analyses.groups, "compare the lives of groups, such as suppliers or batches")
    grouped.add_argument("--by", required=True, metavar="COLUMN", help="which names the groups")
    grouped.add_argument("--baseline", metavar="NAME", help="default: the first with a failure")
    _fit(grouped, "--scale and --method do not apply here.")
    fleet = command(analyses.forecast, "forecast how many of the running units will fail")
    fleet.add_argument(
        "--within", type=float, required=True, metavar="T", help="the horizon, in the data's unit"
    )
    fleet.add_argument("--new-units", type=int, default=0, metavar="N", help="that start now")
    fleet.add_argument(
        "--fleet",
        choices=list(FLEETS),
        default="in-service",
        help="the data's units to forecast: those in service, every censored one, or only the new",
    )
    _periods(fleet)
    _fit(fleet, _NO_EFFECT)
    _limited(fleet)
    _repairs(command(analyses.repairs, "find the trend in a log of repairs, and forecast them"))
    _replacement(command(analyses.replacement, "find the age at which to replace a unit"))
    _plan(command(analyses.plan, "plan a test that demonstrates a reliability"))
    _system(command(stress_strength, "estimate P(lower < strength < upper)"))
    simulate = command(studies.simulate, "run a Monte Carlo study", report=False)
    simulate.add_argument("study", metavar="STUDY.toml")
    simulate.add_argument("--workers", type=int, default=1, metavar="N", help="processes to use")
    reproduce = command(studies.reproduce, "set a paper's tables beside exact values", report=False)
    reproduce.add_argument("name", metavar="NAME", help=", ".join(PAPERS))
    return parser


def _one_sample(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a CSV, text or Excel file")
    parser.add_argument(
        "--model",
        choices=(*MODELS, AUTO, AVERAGE),
        default=RAYLEIGH.name,
        help=f"the law; default {RAYLEIGH.name}; {AVERAGE} allows for doubt about it; {AUTO} takes "
        "one that fits as known",
    )
    parser.add_argument("--shape", type=float, metavar="B", help="a known shape")
    parser.add_argument("--scale", type=float, metavar="S", help="a known scale, for --model eir")
    parser.add_argument(
        "--t0", type=float, metavar="T", help="the time for R(t0); default near the data's middle"
    )
    _level(parser)
    add_term_options(parser)
    add_file_options(parser)


def _fit(parser: argparse.ArgumentParser, exceptions: str = "") -> None:
    if exceptions:
        parser.description = f"{parser.description}\n\n{exceptions}"
    priors = Prior.family().values()
    parser.epilog = (
        _listing("priors", (p for p in priors if p.on_life))
        + _listing("priors on the shape", (p for p in priors if p.on_shape))
        + _listing("losses", Loss.family().values())
    )
    _one_sample(parser)
    parser.add_argument(
        "--prior",
        action="append",
        default=[],
        metavar="P",
        help="see below; default jeffreys; give two for a double prior",
    )
    parser.add_argument("--shape-prior", default="jeffreys", metavar="P", help="see below")
    parser.add_argument(
        "--age", type=float, default=0.0, metavar="A", help="give R for a unit already this old"
    )
    _loss(parser)
    parser.add_argument("--method", choices=METHODS, default="exact", help="for Bayes estimates")
    parser.add_argument(
        "--quantile",
        type=float,
        action="append",
        default=[],
        metavar="P",
        help="also estimate the time by which the fraction P has failed",
    )


def _limited(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--limited",
        action=argparse.BooleanOptionalAction,
        help=f"whether only a share of the units can fail; {AVERAGE} decides, unless told",
    )


def _repairs(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _listing(
        "priors on the shape", (p for p in Prior.family().values() if p.on_shape)
    )
    parser.add_argument("file", metavar="FILE", help="with a row for each repair")
    parser.add_argument(
        "--t0", type=float, metavar="T", help="count repairs up to this age; default a middling end"
    )
    parser.add_argument(
        "--within", type=float, metavar="T", help="the horizon; default about a quarter of a watch"
    )
    parser.add_argument("--shape-prior", default="jeffreys", metavar="P", help="see below")
    _level(parser)
    add_repair_options(parser)


def _periods(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("by period")
    for flag, kind, metavar, text in (
        ("--periods", int, "N", "cut the horizon into so many equal periods"),
        ("--cost", float, "C", "of each failure, for a warranty reserve"),
        ("--cover-ends", float, "AGE", "leave out failures after this age"),
        ("--joining", int, "N", "new units that start at the beginning of each period"),
    ):
        group.add_argument(flag, type=kind, metavar=metavar, help=text)


def _replacement(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--cost-ratio",
        type=float,
        required=True,
        metavar="R",
        help="the whole cost of a failure, over that of a planned change",
    )
    _fit(parser, _NO_EFFECT)
    _limited(parser)


def _plan(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--t0", type=float, required=True, metavar="T", help="the target's time")
    parser.add_argument(
        "--reliability", type=float, required=True, metavar="R", help="to be shown, such as 0.9"
    )
    given = parser.add_mutually_exclusive_group(required=True)
    given.add_argument("--test-time", type=float, metavar="T", help="to get the units")
    given.add_argument("--units", type=int, metavar="N", help="to get the test time")
    parser.add_argument("--failures", type=int, default=0, metavar="K", help="allowed; default 0")
    parser.add_argument("--level", type=float, default=0.95, help="the confidence; default 0.95")
    parser.add_argument(
        "--model",
        choices=MODELS,
        help=f"default {RAYLEIGH.name}, with a warning if the law matters",
    )
    parser.add_argument("--shape", type=float, metavar="B", help="the law's assumed shape")
    parser.add_argument("--prior", metavar="P", help="also give the overall chance of passing")


def _system(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        _listing("priors on a life", (p for p in Prior.family().values() if p.on_life))
        + _listing(f"priors on a shape, for --model {EXPONENTIATED.name}", (Jeffreys, Gamma))
        + _listing("losses", Loss.family().values())
    )
    parser.add_argument(
        "--model",
        choices=(*MODELS, AUTO, AVERAGE),
        default=EXPONENTIATED.name,
        help=f"the law; the default, {EXPONENTIATED.name}, has one common scale; under any other "
        f"each sample has its own parameters, under {AUTO} its own law, and under {AVERAGE} its "
        "own average of laws",
    )
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="with columns named strength, stress and any upper"
    )
    for role, title in ROLES.items():
        group = parser.add_argument_group(title.lower())
        group.add_argument(f"--{role}", metavar="FILE", help="a file of its own")
        group.add_argument(f"--{role}-column", metavar="COLUMN", help="which holds the values")
        group.add_argument(f"--{role}-status", metavar="COLUMN", help="which marks the censored")
        group.add_argument(
            f"--{role}-prior",
            default="jeffreys",
            metavar="P",
            help="see below",
        )
    parser.add_argument("--scale", type=float, metavar="S", help="the common scale, if known")
    _loss(parser)
    _level(parser)
    parser.add_argument(
        "--failed", type=codes, metavar="VALUE[,VALUE]", help="the status values that mean exact"
    )
    parser.add_argument("--decimal", choices=("point", "comma"), help="the files' decimal mark")
    parser.add_argument("--skip-bad-rows", action="store_true", help="leave out unusable rows")


def _loss(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--loss", default="squared", metavar="L", help="see below; default squared")


def _level(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--level", type=float, default=0.95, help="of the intervals; default 0.95")


def _listing(title: str, members: Iterable[type[Named]]) -> str:
    return "".join([f"{title}:\n", *(f"  {member.usage()}\n" for member in members), "\n"])
