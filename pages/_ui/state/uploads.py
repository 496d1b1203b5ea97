"""A visitor's own file, with their choices about it. It lives only in their session."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import combinations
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
from irlib.data.modes import likely_mode, mode_column, possible_modes
from irlib.data.options import ALL, NONE, ROLES

_MOST_DROPPED = 3
"""If more earlier choices than this stand in the way of a reading, all are set aside."""


def to_link(choices: Choices) -> str:
    given = choices.keywords()
    return json.dumps(given, ensure_ascii=False, separators=(",", ":")) if given else ""


def from_link(text: str, kind: type[Choices] = Choices) -> Choices:
    try:
        choices = kind(**json.loads(text))
        hash(choices)
    except (TypeError, RecursionError):
        raise ValueError(text) from None
    return choices


@dataclass
class Upload:
    name: str
    content: bytes
    guessed: Choices = field(default_factory=Choices)
    """What the page takes for granted, until the visitor says otherwise."""
    earlier: dict[str, Any] = field(default_factory=dict)
    """Choices that a link, or the file before, brought. Each is in force whenever it suits."""
    own: dict[str, Any] = field(default_factory=dict)
    """Choices that were made for this file. They are in force even if it is then refused."""
    choices: Choices = field(init=False)
    """Those in force."""
    key: str = field(default_factory=lambda: uuid4().hex)
    asked: dict[str, AmbiguousDataError] = field(default_factory=dict)
    """The questions that the file has raised, kept so that the answers can be changed."""
    grouping: str | None = None
    """The column from which a group is about to be chosen."""
    _memory: dict[str, tuple[Any, Any]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._settle()

    @property
    def wished(self) -> Choices:
        """All that the visitor has chosen, in force or not: what a link or the next file gets."""
        return type(self.guessed)(**self.earlier | self.own)

    @property
    def unsuited(self) -> dict[str, Any]:
        """The earlier choices that are not in force."""
        return {k: v for k, v in self.earlier.items() if getattr(self.choices, k) != v}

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
        data = self._recall("data", (self.choices,), lambda: interpret(table, self.choices))
        if isinstance(data, Lifetimes):
            causes = data.mode or self._recall("mode", self.choices, lambda: likely_mode(data))
            used += [causes] if causes else []
        return self._recall(
            "likely", (self.choices.sheet, used), lambda: likely_groups(table, used)
        )

    def mode(self, table: Table) -> str | None:
        """The column of causes that is chosen, if the table has it."""
        return mode_column(table, self.choices) if self._has("mode", self.choices.mode) else None

    def causes(self, table: Table) -> list[str]:
        """The columns that could name the causes of failure."""
        possible = self._recall("causes", table, lambda: possible_modes(table))
        return list(dict.fromkeys([*possible, *filter(None, [self.mode(table)])]))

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

    def bad_rows(self, by: str | None = None) -> dict[int, str]:
        """The rule that each bad row breaks, whether or not such rows are being left out."""
        table, strict = self.table(), replace(self.choices, skip_bad_rows=False)
        if isinstance(table, InputError):
            return {}
        found = self.read(by)
        if self.choices.skip_bad_rows:
            found = self._recall(
                "strict",
                (strict, by),
                lambda: interpret_groups(table, strict, by) if by else interpret(table, strict),
            )
        return found.rows if isinstance(found, BadRowsError) else {}

    def forget(self, *options: str) -> None:
        for option in options:
            self.earlier.pop(option, None)
            self.own.pop(option, None)
        self._settle()

    def choose(self, option: str, value: Any) -> None:
        change = {option: None if value in ("", []) else value}
        if option == "sheet":  # the other choices were about the old sheet, and may not suit this
            self.earlier, self.own = self.wished.keywords(), {}
            self.guessed, self.asked, self.grouping = type(self.guessed)(), {}, None
        if option == "layout" and value:  # columns chosen for another layout would count against it
            change |= dict.fromkeys(r for r in (*ROLES, "tally") if r not in LAYOUTS[value].takes)
        if option == "status" or (option == "mode" and self._is_status(value)):
            self.asked.pop("failed", None)
            change["failed"] = None
        self.earlier = {k: v for k, v in self.earlier.items() if k not in change}
        self.own |= change
        self._settle()

    def _is_status(self, value: Any) -> bool:
        """Whether the old or the new column of causes is the status, so that its codes lapse."""
        table = self.table()
        if isinstance(table, InputError):
            return True
        return self.roles(table).get("status") in (None, value, self.choices.mode)

    def _settle(self) -> None:
        """Put in force the visitor's own choices, and the most earlier ones that the file suits."""
        self._put_in_force(self.earlier)
        if not self.earlier or self._readable():
            return
        if isinstance(self.table(), InputError):
            self._put_in_force({k: v for k, v in self.earlier.items() if k != "sheet"})
        possible = [k for k, v in self.earlier.items() if self._has(k, v)]
        for size in range(min(len(possible), _MOST_DROPPED) + 1):
            for dropped in combinations(possible, size):
                self._put_in_force({k: self.earlier[k] for k in possible if k not in dropped})
                if self._readable():
                    return
        self._put_in_force({})

    def _put_in_force(self, earlier: dict[str, Any]) -> None:
        self.choices = replace(self.guessed, **earlier | self.own)

    def _readable(self) -> bool:
        """Whether the file is read, or would be after an answer or without its bad rows."""
        table = self.table()
        if isinstance(table, InputError):
            return False
        found = self._recall("data", (self.choices,), lambda: interpret(table, self.choices))
        return isinstance(found, Lifetimes | AmbiguousDataError | BadRowsError)

    def _has(self, option: str, value: Any) -> bool:
        """False for a choice of a column that the table lacks, which need not be tried."""
        table = self.table()
        of_column = option in (*ROLES, "mode") and value not in (None, NONE, ALL)
        if not of_column or isinstance(table, InputError):
            return True
        try:
            return bool(table.doubt() or table.find(value))
        except InputError:
            return False

    def _recall(self, name: str, key: Any, compute: Callable[[], Any]) -> Any:
        """The latest result of each stage, be it a value or a refusal."""
        if name not in self._memory or self._memory[name][0] != key:
            try:
                self._memory[name] = key, compute()
            except InputError as error:
                self._memory[name] = key, error.with_traceback(None)
        return self._memory[name][1]
