"""The reader's errors and limits, and the phrases that its messages share."""

from collections.abc import Sequence
from typing import Any

from irlib.errors import InputError
from irlib.text import quoted

MOST_BYTES = 50 * 2**20
MOST_ROWS = 1_000_000
MOST_COLUMNS = 1_000
MOST_CELLS = 25_000_000
HEAD_ROWS = 1_000
"""How many rows the reader looks at to find the separator and the header."""


class AmbiguousDataError(InputError):
    """The file can be read in more than one way.

    `question` asks which, and the field `option` of `Choices` takes the answer: one of the
    `candidates`, several if `multiple`, or free text if there are none.
    """

    def __init__(
        self, question: str, option: str, candidates: Sequence[str] = (), multiple: bool = False
    ) -> None:
        super().__init__(question, option, candidates, multiple)
        self.question, self.option = question, option
        self.candidates, self.multiple = tuple(candidates), multiple

    def __str__(self) -> str:
        flag = f"--{self.option.replace('_', '-')}"
        among = f": {listed(self.candidates, 'or', most=12)}" if self.candidates else ""
        return f"{self.question} Answer with `{flag}` (`{self.option}=` in Python){among}."


class BadRowsError(InputError):
    """`count` rows cannot be used. `problem` names the first few, without any flag."""

    def __init__(self, problem: str, count: int) -> None:
        super().__init__(problem, count)
        self.problem, self.count = problem, count

    def __str__(self) -> str:
        return f"{self.problem} Correct the file, or leave bad rows out with `--skip-bad-rows`."


def too_large(limit: str) -> InputError:
    return InputError(
        f"The data are over the limit of {limit}. Keep only the columns you need, "
        "or group equal times and give a count column."
    )


def validate_size(*, size: int = 0, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    """Refuse data past any limit."""
    for amount, most, limit in (
        (size, MOST_BYTES, "50 MB"),
        (rows, MOST_ROWS, f"{MOST_ROWS:,} rows"),
        (columns, MOST_COLUMNS, f"{MOST_COLUMNS:,} columns"),
        (cells, MOST_CELLS, f"{MOST_CELLS:,} cells"),
    ):
        if amount > most:
            raise too_large(limit)


def no_data(cause: str = "The file is empty, or no cell holds just a number") -> InputError:
    return InputError(f"{cause}, so there are no data. Give one lifetime a row, under a header.")


def listed(values: Sequence[object], word: str = "and", *, most: int = 8) -> str:
    """The user's values, quoted: '`a`, `b` and 3 more'."""
    return _joined([quoted(value) for value in values[:most]], len(values), word)


def rows_named(numbers: Any, *, most: int = 5) -> str:
    """'row 3', 'row 3 and row 7', or the first few and how many more."""
    return _joined([f"row {number}" for number in numbers[:most]], len(numbers), "and")


def _joined(shown: list[str], total: int, word: str) -> str:
    if total > len(shown):
        shown = [*shown, f"{total - len(shown):,} more"]
    return f"{', '.join(shown[:-1])} {word} {shown[-1]}" if len(shown) > 1 else "".join(shown)
