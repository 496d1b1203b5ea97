"""What a document is made of. Text is Markdown, with users' words in code spans."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import pandas as pd

from irlib.document.style import Figure
from irlib.model.answer import Answer

Severity: TypeAlias = Literal["good", "info", "caution", "bad"]


@dataclass(frozen=True)
class Step:
    """What to do next: a button that changes settings or the page, or in the shell a `hint`."""

    label: str
    settings: Mapping[str, str] = field(default_factory=dict)
    page: str = ""
    hint: str = ""
    primary: bool = False


@dataclass(frozen=True)
class Message:
    """Something that must be noticed. Its `topic` names it, whatever its wording."""

    topic: str
    text: str
    severity: Severity = "caution"
    detail: str = ""
    step: Step | None = None

    def __str__(self) -> str:
        return f"{self.text} {self.detail}".strip()


@dataclass(frozen=True)
class Notes:
    """A list in small print."""

    items: Sequence[str]


@dataclass(frozen=True)
class Chart:
    """If `draw` raises `NoEstimateError`, its reason is shown instead."""

    name: str
    draw: Callable[[], Figure]


@dataclass(frozen=True)
class Table:
    """Cells of text. With a `name` it is a download too, of the `full` figures if it has them."""

    name: str
    cells: Callable[[], pd.DataFrame]
    full: Callable[[], pd.DataFrame] | None = None
    users_text: bool = False
    """Whether a cell may hold a user's words, unquoted."""


@dataclass(frozen=True)
class Folded:
    """Blocks that a page keeps closed until they are asked for."""

    title: str
    blocks: Sequence["Block"]


Block: TypeAlias = str | Message | Notes | Chart | Table | Folded
"""Plain text is a caption."""


@dataclass(frozen=True)
class Section:
    """Blocks that are worked out only when they are shown.

    The report has every section. On a page it is drawn `always`, as a `tab` or `never`. The
    terminal and the JSON's notes have those that are `printed`.
    """

    name: str
    title: str
    blocks: Callable[[], Iterable[Block]]
    page: Literal["always", "tab", "never"] = "always"
    printed: bool = False


@dataclass(frozen=True, kw_only=True)
class Document:
    """One analysis, as its page, report, terminal, JSON, CSV and script all give it."""

    name: str
    """The stem of its report's file."""
    title: str
    context: str
    """What was analysed."""
    headline: str
    detail: str
    answer: Answer
    source: Message
    """Where the answer comes from."""
    beside: str = ""
    """The figure of a law that does not give the answer, but must stay in sight."""
    beside_step: Step | None = None
    messages: Sequence[Message] = ()
    sections: Sequence[Section] = ()
    formulas: Sequence[tuple[str, str]] = ()
    """Sentences, each with its LaTeX."""
    reading: Sequence[str] = ()
    """How the data were read."""
    table: Table
    """The one that `--csv` prints."""
    record: Callable[[], dict[str, Any]]
    """The JSON, less the `notes` and what every `answer` has."""
    script: Callable[[], Iterable[str]]
    """Lines of Python that end by printing the answer."""
