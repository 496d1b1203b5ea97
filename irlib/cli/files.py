"""The options that say how to read a data file."""

import argparse
from dataclasses import fields
from typing import Any

from irlib.data import LAYOUTS
from irlib.data.options import ALL, ALTERNATIVES, NONE, Choices

_COLUMNS = {
    "time": f"the lifetimes; '{ALL}' for every cell",
    "status": "whether each unit failed",
    "count": "the number of units in each row",
    "lower": "the lower bound of each life",
    "upper": "the upper bound of each life",
    "start": "when each unit went into service",
    "end": "when each unit came out of service",
    "entry": "the age or date at which each unit was first watched; or one date for all",
    "mode": "the cause of each failure, to fit the modes apart; it may be the status too",
}
_ALTERNATIVES = {
    "decimal": "the decimal mark, for numbers such as 1,234",
    "date_order": "for dates such as 01/02/2024",
    "columns": "for lines such as 120,5 under no header",
}
_TALLY = "whether counted failures fell at the time in their row, or since the row before"
_REPAIR_COLUMNS = {
    "system": "which system each row belongs to",
    "time": "the age or the date at each repair",
    "status": "whether each row is a repair, or the end of watching",
    "count": "the number of repairs in each row",
    "start": "from when each system was watched",
    "end": "up to when each system was watched",
}
_GROUP = "reading the file", f"A COLUMN is a header, a position from 1, or '{NONE}'."


def add_file_options(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each field of `Choices` but `keep`, which the terms fill."""
    group = parser.add_argument_group(*_GROUP)
    group.add_argument(
        "--layout",
        choices=LAYOUTS,
        metavar="NAME",
        help=f"the kind of table: {', '.join(n for n in LAYOUTS if LAYOUTS[n].readable)}",
    )
    _add_shared(group, _COLUMNS, "failure", "how far units with no end date have run")
    group.add_argument("--tally", choices=ALTERNATIVES["tally"], help=_TALLY)


def add_repair_options(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each option of `read_repairs`."""
    group = parser.add_argument_group(*_GROUP)
    group.add_argument(
        "--layout",
        choices=("repairs", "stints"),
        help="whether each time is the system's age, or the time since its row before",
    )
    as_of = "the date, or the age, to which systems with no end were watched"
    _add_shared(group, _REPAIR_COLUMNS, "a repair", as_of)


def _add_shared(group: Any, columns: dict[str, str], failure: str, as_of: str) -> None:
    for role, text in columns.items():
        group.add_argument(f"--{role}", metavar="COLUMN", help=text)
    group.add_argument(
        "--failed",
        type=codes,
        metavar="VALUE[,VALUE]",
        help=f"the status values that mean {failure}",
    )
    group.add_argument("--as-of", metavar="DATE", help=as_of)
    group.add_argument(
        "--where",
        type=assignment,
        action="append",
        metavar="COLUMN=VALUE",
        help="keep only these rows; may be repeated",
    )
    group.add_argument("--sheet", help="a workbook's sheet, by name or position")
    for option, text in _ALTERNATIVES.items():
        group.add_argument(f"--{option.replace('_', '-')}", choices=ALTERNATIVES[option], help=text)
    group.add_argument(
        "--skip-bad-rows", action="store_true", help="leave out rows that cannot be used"
    )


def file_choices(args: argparse.Namespace, kind: type[Choices] = Choices) -> Choices:
    """The choices made with the flags that the command has."""
    return kind(**{f.name: getattr(args, f.name) for f in fields(kind) if f.name in args})


def codes(text: str) -> tuple[str, ...]:
    return tuple(value.strip() for value in text.split(",") if value.strip())


def assignment(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals or not column.strip():
        raise argparse.ArgumentTypeError("write it as COLUMN=VALUE, such as lot=A")
    return column.strip(), value.strip()
