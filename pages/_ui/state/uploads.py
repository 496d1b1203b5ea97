"""A visitor's own file, with their choices about it. It lives only in their session."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import uuid4

from irlib import InputError, Lifetimes
from irlib.data import (
    AmbiguousDataError,
    Choices,
    Table,
    guess_roles,
    interpret,
    load_table,
    sheet_names,
)

SHAPES = {
    "One time": {"time": "Time"},
    "Two bounds": {"lower": "Lower bound", "upper": "Upper bound"},
    "Two dates": {"start": "Into service", "end": "Out of service"},
}
PLACING = [role for roles in SHAPES.values() for role in roles]


@dataclass
class Upload:
    name: str
    content: bytes
    choices: Choices = field(default_factory=Choices)
    key: str = field(default_factory=lambda: uuid4().hex)
    asked: dict[str, AmbiguousDataError] = field(default_factory=dict)
    """The questions that the file has raised, kept so that the answers can be changed."""
    shape: str | None = None
    _memory: dict[str, tuple[Any, Any]] = field(default_factory=dict)

    def table(self) -> Table | InputError:
        sheet = self.choices.sheet
        return self._recall("table", sheet, lambda: load_table(self.content, sheet=sheet))

    def read(self) -> Lifetimes | InputError:
        table = self.table()
        if isinstance(table, InputError):
            return table
        found = self._recall("data", self.choices, lambda: interpret(table, self.choices))
        if isinstance(found, AmbiguousDataError):
            self.asked[found.option] = found
        return found

    def roles(self, table: Table) -> dict[str, str | None]:
        """The column for each role: the user's choice, or else the reader's guess."""
        found = self._recall("roles", self.choices, lambda: guess_roles(table, self.choices))
        return vars(self.choices) if isinstance(found, InputError) else found

    def sheets(self) -> tuple[str, ...]:
        found = self._recall("sheets", None, lambda: tuple(sheet_names(self.content)))
        return () if isinstance(found, InputError) else found

    def groups(self, table: Table) -> list[str]:
        """The columns with few enough values to filter by."""
        columns = table.columns[:50]
        return self._recall(
            "groups", table, lambda: [c for c in columns if len(table.values(c)) > 1]
        )

    def choose(self, option: str, value: Any) -> None:
        if option == "sheet":  # every other choice was about the old sheet's columns
            self.choices, self.asked, self.shape = Choices(), {}, None
        if option == "status":
            self.asked.pop("failed", None)
            self.choices = replace(self.choices, failed=None)
        change: dict[str, Any] = {option: None if value in ("", []) else value}
        self.choices = replace(self.choices, **change)

    def reshape(self, shape: str) -> None:
        cleared: dict[str, Any] = dict.fromkeys(PLACING)
        self.shape, self.choices = shape, replace(self.choices, **cleared)

    def _recall(self, name: str, key: Any, compute: Callable[[], Any]) -> Any:
        """The latest result of each stage, be it a value or a refusal."""
        if name not in self._memory or self._memory[name][0] != key:
            try:
                self._memory[name] = key, compute()
            except InputError as error:
                self._memory[name] = key, error.with_traceback(None)
        return self._memory[name][1]
