"""A visitor's file, read as a log of repairs. Its reading as lifetimes is left as it is."""

from dataclasses import dataclass, field, replace
from typing import Any

from irlib import InputError
from irlib.data import (
    AmbiguousDataError,
    BadRowsError,
    Choices,
    RepairChoices,
    Table,
    interpret_repairs,
)
from irlib.data.interpretation import gather_evidence
from irlib.data.layouts.repair_columns import repair_columns
from irlib.model.repairs import RepairLog
from pages._ui.state.uploads import Upload

_ALIKE = ("sheet", "where", "decimal", "date_order", "columns", "as_of", "time", "status", "failed")
"""The choices that mean the same, whichever way the file is read."""


def carried(upload: Upload) -> dict[str, Any]:
    return {key: value for key, value in upload.choices.keywords().items() if key in _ALIKE}


@dataclass
class RepairUpload(Upload):
    guessed: Choices = field(default_factory=RepairChoices)
    twin: str = ""
    """The key of the upload whose content this is."""
    taken: dict[str, Any] = field(default_factory=dict)
    """What was `carried` from that upload."""

    def log(self) -> RepairLog | InputError:
        found: RepairLog | InputError = self._interpret("log", interpret_repairs)
        return found

    def roles(self, table: Table) -> dict[str, str | None]:
        def guess() -> dict[str, str | None]:
            log, count = repair_columns(gather_evidence(table, self.choices)[0])
            return vars(log) | {"system": log.unit, "count": count}

        found = self._recall("roles", self.choices, guess)
        return vars(self.choices) if isinstance(found, InputError) else found

    def bad_rows(self, by: str | None = None) -> dict[int, str]:
        found, table = self.log(), self.table()
        if self.choices.skip_bad_rows and isinstance(table, Table):
            strict: Any = replace(self.choices, skip_bad_rows=False)
            found = self._recall("strict", strict, lambda: interpret_repairs(table, strict))
        return found.rows if isinstance(found, BadRowsError) else {}

    def choose(self, option: str, value: Any) -> None:
        if option == "layout":  # both layouts take every column, so no other choice lapses
            self.own[option] = value
            self._settle()
        else:
            super().choose(option, value)

    def _readable(self) -> bool:
        asked = dict(self.asked)
        found = self.log()
        self.asked = asked  # choices that are only being tried raise no questions
        return isinstance(found, RepairLog | AmbiguousDataError | BadRowsError)
