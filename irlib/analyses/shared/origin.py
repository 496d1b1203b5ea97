"""Where data came from, for people and for the script that reads them again."""

from dataclasses import dataclass, replace
from typing import Any, Self

from irlib.analyses.shared.words import kept_rows
from irlib.data import Choices, RepairChoices
from irlib.data.decode.text import read_file
from irlib.document import Message
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.model.named import Named
from irlib.text import printable, quoted


@dataclass(frozen=True)
class Origin:
    """A name for people, and an expression in Python that gives the data again."""

    name: str
    code: str
    group: str = ""
    """The rows that were kept, if not all."""
    private: bool = False
    """Whether the data, and so their name, are the user's own."""
    messages: tuple[Message, ...] = ()
    """What a reader should know of how the data and the settings came about."""

    @property
    def title(self) -> str:
        return f"{self.name}, only {self.group}" if self.group else self.name

    def noting(self, *messages: Message) -> Self:
        return replace(self, messages=(*self.messages, *messages))

    @property
    def named(self) -> str:
        """The `title` as Markdown."""
        name = quoted(self.name) if self.private else self.name
        group = f", only {quoted(self.group, limit=120)}" if self.group else ""
        return f"{name}{group}"

    def caption(self, data: Lifetimes) -> str:
        return f"{self.named} · {data.describe()}"

    @classmethod
    def file(cls, path: str, choices: Choices, by: str | None = None) -> Self:
        """With `by`, the file is read as groups."""
        if path == "-":
            return cls._read("Standard input", read_file(path), choices, by)
        return cls._read(printable(path), path, choices, by)

    @classmethod
    def pasted(cls, content: bytes, choices: Choices, by: str | None = None) -> Self:
        return cls._read("Pasted data", content, choices, by)

    @classmethod
    def _read(cls, name: str, source: str | bytes, choices: Choices, by: str | None) -> Self:
        options: dict[str, Any] = choices.keywords() | ({} if by is None else {"by": by})
        keywords = "".join(f", {key}={value!r}" for key, value in options.items())
        reader = "lifetimes" if by is None else "groups"
        reader = "repairs" if isinstance(choices, RepairChoices) else reader
        code = f"irlib.read_{reader}({source!r}{keywords})"
        return cls(name, code, kept_rows(choices.where), private=True)

    @classmethod
    def example(cls, name: str, title: str) -> Self:
        return cls(title, f"irlib.example({name!r})")

    @classmethod
    def simulated(cls, scheme: Named, law: Law, n: int, seed: int) -> Self:
        chosen = f"irlib.schemes.Scheme.parse({str(scheme)!r})"
        return cls("Simulated data", f"{chosen}.sample(irlib.{law!r}, {n}, seed={seed})")

    @classmethod
    def edited(cls, data: Lifetimes) -> Self:
        corners = repr(data.corners.T.tolist()).replace("inf", "float('inf')")
        code = f"irlib.Lifetimes.from_fuzzy({corners}, counts={list(map(int, data.counts))})"
        return cls("Edited rows", code, private=True)
