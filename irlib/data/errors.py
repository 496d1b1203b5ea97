"""The reader's errors and limits, and the phrases that its messages share."""

from collections.abc import Mapping, Sequence
from typing import Any

from irlib.errors import InputError
from irlib.text import quoted

MOST_BYTES = 50 * 2**20
MOST_ROWS = 1_000_000
MOST_COLUMNS = 1_000
MOST_CELLS = 25_000_000
# Patterns see only this many characters, so that one huge cell cannot make them slow.
DATE_LENGTH, VALUE_LENGTH, LABEL_LENGTH, LINE_LENGTH = 50, 100, 200, 2000
AS_MODE = "choose the column as the failure mode instead."
"""The end of a question that `mode` would also settle."""
HEAD_ROWS = 1_000
"""How many rows the reader looks at to find the separator and the header."""


class AmbiguousDataError(InputError):
    """The file can be read in more than one way.

    Each parameter is also an attribute, so that a program can ask its user and read again.

    Parameters
    ----------
    question : str
        What the reader needs to know.
    option : str
        The keyword of `read_lifetimes`, and the field of `Choices`, that takes the answer.
    candidates : sequence of str, optional
        The possible answers. If there are none, the answer is free text, such as a date.
    multiple : bool, default False
        Whether the answer may be several of the candidates.

    Examples
    --------
    >>> import irlib
    >>> content = b"hours,status\\n120,2\\n190,1"
    >>> try:
    ...     irlib.read_lifetimes(content)
    ... except irlib.data.AmbiguousDataError as error:
    ...     print(error.option, error.candidates)
    failed ('1', '2')
    >>> irlib.read_lifetimes(content, failed=2)
    <Lifetimes of 2 units: 1 failed, 1 still running>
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
        question = self.question.replace(AS_MODE, "give the column as `--mode` instead.")
        return f"{question} Answer with `{flag}` (`{self.option}=` in Python){among}."


class BadRowsError(InputError):
    """Some rows of the file cannot be used.

    Each parameter is also an attribute.

    Parameters
    ----------
    problem : str
        The first few bad rows, each with its number, its cells and the rule that it breaks.
    count : int
        The number of bad rows in all.
    rows : mapping of int to str, optional
        The number of every bad row, with the first rule that it breaks.

    Examples
    --------
    >>> import irlib
    >>> content = b"hours\\n120\\n-5\\n190"
    >>> try:
    ...     irlib.read_lifetimes(content)
    ... except irlib.data.BadRowsError as error:
    ...     print(error.problem)
    1 row cannot be used. Row 3 has `-5` in `hours`: a lifetime must be finite and above zero.
    >>> irlib.read_lifetimes(content, skip_bad_rows=True).units
    2
    """

    def __init__(self, problem: str, count: int, *, rows: Mapping[int, str] | None = None) -> None:
        super().__init__(problem, count)
        self.problem, self.count, self.rows = problem, count, dict(rows or {})

    def __str__(self) -> str:
        return f"{self.problem} Correct the file, or leave bad rows out with `--skip-bad-rows`."


class TooLargeError(InputError):
    """The data are past one of the reader's limits."""


def too_large(limit: str) -> InputError:
    return TooLargeError(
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


def two_roles(name: str) -> InputError:
    return InputError(f"{quoted(name)} was chosen for two roles. Give it only one.")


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


def causes_as_groups(name: str) -> InputError:
    return InputError(
        f"{quoted(name)} says why units failed, so each group would hold only its own failures, "
        "and lives would look too short. Fit it as failure modes instead: `--mode` with `fit`, "
        "`mode=` in Python, or the Modes page."
    )
