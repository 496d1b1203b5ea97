"""A visitor's own file, with their choices about it. It lives only in their session."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import uuid4

from irlib import InputError, Lifetimes
from irlib.data import (
    LAYOUTS,
    AmbiguousDataError,
    BadRowsError,
    Choices,
    Table,
    guess_roles,
    interpret,
    load_table,
    possible_layouts,
    sheet_names,
)
from irlib.data.groups import likely_groups
from irlib.data.interpretation import interpret_groups
from irlib.data.options import ROLES


def to_link(choices: Choices) -> str:
    given = choices.keywords()
    return json.dumps(given, ensure_ascii=False, separators=(",", ":")) if given else ""


def from_link(text: str) -> Choices:
    try:
        choices = Choices(**json.loads(text))
        hash(choices)
    except (TypeError, RecursionError):
        raise ValueError(text) from None
    return choices


@dataclass
class Upload:
    name: str
    content: bytes
    choices: Choices = field(default_factory=Choices)
    key: str = field(default_factory=lambda: uuid4().hex)
    asked: dict[str, AmbiguousDataError] = field(default_factory=dict)
    """The questions that the file has raised, kept so that the answers can be changed."""
    grouping: str | None = None
    """The column from which a group is about to be chosen."""
    earlier: Choices = field(default_factory=Choices)
    """Choices that a link, or the file before, brought with it."""
    _memory: dict[str, tuple[Any, Any]] = field(default_factory=dict)

    def table(self) -> Table | InputError:
        sheet = self.choices.sheet
        return self._recall("table", sheet, lambda: load_table(self.content, sheet=sheet))

    def read(self, by: str | None = None) -> Lifetimes | InputError:
        """All the rows. A column that names the groups is kept from any other role."""
        if by:
            groups = self.read_groups(by)
            if isinstance(groups, InputError):
                return groups
            return self._recall(
                "pooled", (self.choices, by), lambda: Lifetimes.joined(list(groups.values()))
            )
        return self._interpret("data", interpret)

    def read_groups(self, by: str) -> dict[str, Lifetimes] | InputError:
        return self._interpret("grouped", interpret_groups, by)

    def _interpret(self, name: str, reader: Callable[..., Any], *more: str) -> Any:
        table = self.table()
        if isinstance(table, InputError):
            return table
        found = self._recall(
            name, (self.choices, *more), lambda: reader(table, self.choices, *more)
        )
        if isinstance(found, AmbiguousDataError):
            self.asked[found.option] = found
        return found

    def pooled(self) -> dict[str, int]:
        """The columns whose groups are read together, likeliest first, with their sizes."""
        table = self.table()
        if isinstance(table, InputError):
            return {}
        filters = [column for column, _ in self.choices.where]
        used = [str(name) for name in (*self.roles(table).values(), *filters)]
        return self._recall(
            "likely", (self.choices.sheet, used), lambda: likely_groups(table, used)
        )

    def roles(self, table: Table) -> dict[str, str | None]:
        """The column for each role: the user's choice, or else the reader's guess."""
        found = self._recall("roles", self.choices, lambda: guess_roles(table, self.choices))
        return vars(self.choices) if isinstance(found, InputError) else found

    def layouts(self, table: Table) -> list[str]:
        """Those that could read the table, whatever layout and columns have been chosen."""
        rows_only: dict[str, Any] = dict.fromkeys((*ROLES, "layout", "tally"))
        choices = replace(self.choices, **rows_only)
        return self._recall("layouts", choices, lambda: possible_layouts(table, choices))

    def sheets(self) -> tuple[str, ...]:
        found = self._recall("sheets", None, lambda: tuple(sheet_names(self.content)))
        return () if isinstance(found, InputError) else found

    def groups(self, table: Table) -> list[str]:
        """The columns with few enough values to filter by."""
        columns = table.columns[:50]
        return self._recall(
            "groups", table, lambda: [c for c in columns if len(table.values(c)) > 1]
        )

    def try_choices(self, choices: Choices) -> None:
        """Take choices that were made earlier, if the file can be read with them."""
        self.earlier = self.choices = choices
        found = self.read()
        if isinstance(found, InputError) and not isinstance(
            found, AmbiguousDataError | BadRowsError
        ):
            self.choices = Choices()

    def start_over(self) -> None:
        self.choices = self.earlier = Choices()
        self.asked, self.grouping = {}, None

    def choose(self, option: str, value: Any) -> None:
        self.earlier = Choices()
        if option == "sheet":  # every other choice was about the old sheet's columns
            self.start_over()
        if option == "layout" and value:  # columns chosen for another layout would count against it
            unused: dict[str, Any] = {r: None for r in ROLES if r not in LAYOUTS[value].takes}
            self.choices = replace(self.choices, **unused, tally=None)
        if option == "status":
            self.asked.pop("failed", None)
            self.choices = replace(self.choices, failed=None)
        change: dict[str, Any] = {option: None if value in ("", []) else value}
        self.choices = replace(self.choices, **change)

    def _recall(self, name: str, key: Any, compute: Callable[[], Any]) -> Any:
        """The latest result of each stage, be it a value or a refusal."""
        if name not in self._memory or self._memory[name][0] != key:
            try:
                self._memory[name] = key, compute()
            except InputError as error:
                self._memory[name] = key, error.with_traceback(None)
        return self._memory[name][1]
