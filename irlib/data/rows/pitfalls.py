"""Signs that a table would be misread: mixed units, an unlabelled total, an ignored column."""

import numpy as np

from irlib.data.cells.patterns import is_missing, unit_of
from irlib.data.cells.table import Table
from irlib.data.cells.vocabulary import meaning, words
from irlib.data.errors import listed
from irlib.data.rows.bad_rows import Violation
from irlib.errors import InputError
from irlib.numerics.arrays import Array
from irlib.text import quoted

_SAMPLE = 20  # Enough rows to tell whether a column holds only units.


def validate_units(table: Table, ignored: list[str]) -> None:
    """Refuse times whose unit, given in a column of its own, changes from row to row."""
    for name in ignored:
        top = [cell for cell in table.select(slice(_SAMPLE)).cells(name).to_pylist() if cell]
        if not top or not all(map(unit_of, top)):
            continue
        values = [value for value in table.values(name) if not is_missing(value)]
        if len({unit_of(value) for value in values} - {None}) > 1:
            raise InputError(
                f"{quoted(name)} mixes the units {listed(values)}. Convert the times to one "
                "unit, or keep only the rows with one of them."
            )


def unlabelled_total(table: Table, name: str, times: Array) -> tuple[list[Violation], list[str]]:
    """A last time that is the sum of the others: a bad row if set apart, else a caution."""
    with np.errstate(all="ignore"):
        if len(times) < 4 or not np.isclose(times[-1], np.nansum(times[:-1]), rtol=1e-9, atol=0):
            return [], []
    end = table.grid.select(slice(-3, None))
    steps, labelled = np.diff(end.numbers), end.filled(0, table.places[table.columns[0]] + 1)
    if (steps[0] == 1 and steps[1] > 1) or labelled.tolist() == [True, True, False]:
        last = np.arange(len(times)) == len(times) - 1
        reason = "it is the sum of the times above it, so seems a total"
        return [Violation(last, [name], reason)], []
    return [], [
        f"Row {end.numbers[-1]} was read as a lifetime, but equals the sum of the times above it. "
        "If it is a total, delete it."
    ]


def ignored_column_cautions(table: Table, roles: dict[str, str], ignored: list[str]) -> list[str]:
    """Cautions on ignored columns that would have changed the result."""
    cautions = []
    entries = [name for name in ignored if meaning(table.header(name)) == "entry"]
    if meaning(roles.get("time", "")) == "end":
        entries += [name for name in ignored if meaning(table.header(name)) == "start"]
    if entries:
        cautions.append(
            f"Late entry (truncation), as in {listed(entries)}, is not modelled. This biases the "
            "result: units that failed before they could enter are missing, so lives look longer."
        )
    at_risk = [name for name in ignored if "risk" in words(name) and {"at", "n"} & set(words(name))]
    if at_risk and not roles.keys() & {"status", "survivors"}:
        cautions.append(
            f"Units still running are not worked out from {listed(at_risk)}. If there are any, "
            "add a column that counts them, or lives will look shorter than they are."
        )
    return cautions
